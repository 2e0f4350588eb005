//! What was built for shared nodes, so that a result shares as its source does.
//!
//! Without `'static`, only a type that is a member of the family can be put away and taken out
//! again. So a pointer straight to members, as in `Rc<Expr>` and `Arc<[Expr]>`, is kept itself. Of any
//! other, such as `Rc<Spanned<Expr>>`, the members behind it are kept, and each holder gets a new
//! pointer to clones of them. Those clones share all that is further down.

use core::cell::Cell;
use core::marker::PhantomData;

use super::bound::{Unifiable, UnifyFamily};
use crate::deep::{Deep, clone_by};
use crate::layer::kept::{Pointers, keep};
use crate::layer::tagged::Tagged;
use crate::plumbing::{Place, Seen};
use crate::repr::code::{AtLeaf, Pointer, Typed};
use crate::repr::{Env, Family, Index, Stored};

/// A pointer to a `C` in a value of family `F`, or room for one.
pub(in crate::unify) type Slot<C, F> = Option<Pointer<<C as Typed>::Stored<Stored<F>>>>;

pub(in crate::unify) struct Shelf<F: Family> {
    pointers: Seen<Tagged<F, Pointers<F>>>,
    members: Seen<Tagged<F, Deeps<F>>>,
}

impl<F: Family> Default for Shelf<F> {
    #[inline]
    fn default() -> Self {
        Self { pointers: Seen::new(), members: Seen::new() }
    }
}

impl<F: UnifyFamily> Shelf<F> {
    /// Keeps a full `slot` for `place`, or fills an empty one from it. `false` if it keeps no such pointers.
    pub fn exchange<C: Typed>(&mut self, place: Place, slot: &mut Slot<C, F>) -> bool {
        let mut exchange = Exchange { shelf: self, place, done: false };
        C::at_leaf::<Stored<F>, _>(Cell::from_mut(slot), &mut exchange);
        exchange.done
    }

    pub fn keep_member<N: Index>(&mut self, place: Place, value: &F::Member<N>) {
        self.members.insert(place, Tagged::new::<N>(Deep::new(clone_by::<Unifiable, _>(value))));
    }

    pub fn member<N: Index>(&self, place: Place) -> Option<F::Member<N>> {
        Some(clone_by::<Unifiable, F::Member<N>>(self.members.get(place)?.get::<N>()?))
    }
}

struct Exchange<'s, F: Family> {
    shelf: &'s mut Shelf<F>,
    place: Place,
    done: bool,
}

impl<F: Family> AtLeaf<Stored<F>> for Exchange<'_, F> {
    type Of<T> = Cell<Option<Pointer<T>>>;

    fn member<N: Index>(&mut self, slot: &Self::Of<F::Member<N>>) {
        self.done = true;
        match slot.take() {
            Some(pointer) => self.shelf.pointers.insert(self.place, keep::<F, N>(pointer)),
            None => slot.set(
                self.shelf.pointers.get(self.place).and_then(|kept| Some(kept.get::<N>()?.get().clone())),
            ),
        }
    }
}

pub(in crate::unify) struct Deeps<F>(PhantomData<F>);

impl<F: Family> Env for Deeps<F> {
    type At<N: Index> = Deep<F::Member<N>>;
}
