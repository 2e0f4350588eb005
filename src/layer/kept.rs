//! Counted pointers to members, put away for later.

use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use core::marker::PhantomData;

use super::tagged::Tagged;
use crate::plumbing::{Guarded, Stack};
use crate::repr::code::{Codes, Collection, Comp, Field, Hole, Pointer, Rec, Scope};
use crate::repr::{Env, Family, Index, Members, Stored};

pub(crate) struct Pointers<F>(PhantomData<F>);

impl<F: Family> Env for Pointers<F> {
    type At<N: Index> = Kept<F::Member<N>>;
}

// As a scope, it has pointers even where the family's own values have none.
impl<F: Family> Scope for Pointers<F> {
    type Params = F::Params;
    type Recs = Members<F>;
    type Storage<K: Collection> = K;
    type Data = Stored<F>;
}

/// After a failure it is the last owner of something deep. The function is a value, so that it is
/// compiled only for a family that has such pointers.
pub(crate) type Kept<T> = Guarded<Pointer<T>, fn(Pointer<T>)>;

pub(crate) fn keep<F: Family, N: Index>(pointer: Pointer<F::Member<N>>) -> Tagged<F, Pointers<F>> {
    let kept: Kept<F::Member<N>> = Guarded::new(pointer, dispose::<F, N>);
    Tagged::new::<N>(kept)
}

fn dispose<F: Family, N: Index>(pointer: Pointer<F::Member<N>>) {
    let stack = &mut Stack::lean(F::Codes::WIDEST);
    match pointer {
        Pointer::Rc(item) => Comp::<Rc<Hole>, Rec<N>>::dispose::<Pointers<F>>(item, stack),
        Pointer::RcSlice(items) => Comp::<Rc<[Hole]>, Rec<N>>::dispose::<Pointers<F>>(items, stack),
        #[cfg(target_has_atomic = "ptr")]
        Pointer::Arc(item) => Comp::<Arc<Hole>, Rec<N>>::dispose::<Pointers<F>>(item, stack),
        #[cfg(target_has_atomic = "ptr")]
        Pointer::ArcSlice(items) => Comp::<Arc<[Hole]>, Rec<N>>::dispose::<Pointers<F>>(items, stack),
    }
}
