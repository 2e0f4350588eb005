//! What was built for shared nodes, so that a result shares as its source does.
//!
//! Without `'static`, only a type that is a member of the family can be put away and taken out
//! again. So a pointer straight to members, as in `Rc<Expr>` and `Arc<[Expr]>`, is kept itself. Of any
//! other, such as `Rc<Spanned<Expr>>`, the members behind it are kept, and each holder gets a new
//! pointer to clones of them. Those clones share all that is further down.

use super::bound::{Unifiable, UnifyFamily};
use crate::deep::{Deep, Deeps, clone_by};
use crate::layer::kept::KeptPointers;
use crate::layer::tagged::Tagged;
use crate::plumbing::{Place, Seen};
use crate::repr::code::{Pointer, Typed};
use crate::repr::{Family, Index, Stored};

/// A pointer to a `C` in a value of family `F`, or room for one.
pub(in crate::unify) type Slot<C, F> = Option<Pointer<<C as Typed>::Stored<Stored<F>>>>;

pub(in crate::unify) struct Shelf<F: Family> {
    pointers: KeptPointers<F>,
    members: Seen<Tagged<F, Deeps<F>>>,
}

impl<F: Family> Default for Shelf<F> {
    #[inline]
    fn default() -> Self {
        Self { pointers: KeptPointers::default(), members: Seen::new() }
    }
}

impl<F: UnifyFamily> Shelf<F> {
    pub fn exchange<C: Typed>(&mut self, place: Place, slot: &mut Slot<C, F>) -> bool {
        self.pointers.exchange::<C>(place, slot)
    }

    pub fn keep_member<N: Index>(&mut self, place: Place, value: &F::Member<N>) {
        self.members.insert(place, Tagged::new::<N>(Deep::new(clone_by::<Unifiable, _>(value))));
    }

    pub fn member<N: Index>(&self, place: Place) -> Option<F::Member<N>> {
        Some(clone_by::<Unifiable, F::Member<N>>(self.members.get(place)?.get::<N>()?))
    }
}
