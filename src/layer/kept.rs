//! Counted pointers to members, put away for later.

use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use core::cell::Cell;
use core::marker::PhantomData;

use super::tagged::Tagged;
use crate::plumbing::{Guarded, Place, Seen, Stack};
use crate::repr::code::{AtLeaf, Codes, Collection, Comp, Field, Hole, Pointer, Rec, Scope, Typed};
use crate::repr::{Env, Family, Index, Members, Stored};

#[derive(Debug)]
pub struct Pointers<F>(PhantomData<F>);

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

/// A pointer for each place so far. Without `'static`, it can keep only those straight to members, as in `Rc<Expr>`.
pub(crate) struct KeptPointers<F: Family>(Seen<Tagged<F, Pointers<F>>>);

impl<F: Family> Default for KeptPointers<F> {
    #[inline]
    fn default() -> Self {
        Self(Seen::new())
    }
}

impl<F: Family> KeptPointers<F> {
    /// Whether it keeps pointers to a `C`.
    pub fn keeps<C: Typed>() -> bool {
        Self::default().exchange::<C>(Place::at(0, 0), &mut None)
    }

    /// The first item of the pointer for `place`.
    pub fn first<N: Index>(&self, place: Place) -> Option<&F::Member<N>> {
        self.0.get(place)?.get::<N>()?.get().items().first()
    }

    /// Keeps a full `slot` for `place`, or fills an empty one from it. `false` if it keeps no such pointers.
    pub fn exchange<C: Typed>(
        &mut self,
        place: Place,
        slot: &mut Option<Pointer<C::Stored<Stored<F>>>>,
    ) -> bool {
        let mut exchange = Exchange { kept: self, place, done: false };
        C::at_leaf::<Stored<F>, _>(Cell::from_mut(slot), &mut exchange);
        exchange.done
    }
}

struct Exchange<'k, F: Family> {
    kept: &'k mut KeptPointers<F>,
    place: Place,
    done: bool,
}

impl<F: Family> AtLeaf<Stored<F>> for Exchange<'_, F> {
    type Of<T> = Cell<Option<Pointer<T>>>;

    fn member<N: Index>(&mut self, slot: &Self::Of<F::Member<N>>) {
        self.done = true;
        match slot.take() {
            Some(pointer) => self.kept.0.insert(self.place, keep::<F, N>(pointer)),
            None => {
                slot.set(self.kept.0.get(self.place).and_then(|kept| Some(kept.get::<N>()?.get().clone())))
            }
        }
    }
}
