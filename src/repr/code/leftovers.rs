//! Dropping where no stack can grow: below some levels, what is still to go waits on the heap.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::needs_drop;

use super::{Codes, Datatypes, Disposal, Field, FieldMap, Functor, Nothing, Own, Rec, Scope, Typed};
use crate::repr::Index;

type Work<'t> = Box<dyn FnOnce(&mut Leftovers<'t>) + 't>;

/// The parts of a value whose type lasts for `'t`. They go in the order of the compiler's own drop: the next is last.
#[allow(missing_debug_implementations)]
pub struct Leftovers<'t>(Vec<Work<'t>>);

impl<'t> Leftovers<'t> {
    #[inline(never)]
    pub(super) fn drop_member<D: Datatypes + 't, N: Index>(value: <Rec<N> as Typed>::Stored<D>) {
        let mut leftovers = Self(Vec::new());
        leftovers.member::<D, N>(value);
        leftovers.run();
    }

    fn run(&mut self) {
        while let Some(work) = self.0.pop() {
            let first = self.0.len();
            work(self);
            self.0[first..].reverse();
        }
    }

    /// Has `work` take `part` apart when its turn comes.
    pub(crate) fn later<T: 't>(&mut self, part: T, work: fn(T, &mut Self)) {
        if needs_drop::<T>() {
            self.0.push(Box::new(move |leftovers| work(part, leftovers)));
        }
    }

    /// Adds member `N` of `D`.
    pub(crate) fn member<D: Datatypes + 't, N: Index>(&mut self, value: <Rec<N> as Typed>::Stored<D>) {
        self.later(value, <<D::Codes as Codes>::At<N> as Functor>::Movable::leave::<D, N>);
    }
}

impl<'t, E: Scope + 't> FieldMap<'t, Own<E>, Nothing> for Leftovers<'t> {
    fn field<C: Field + 't>(&mut self, field: C::Stored<E>) {
        C::leave::<E>(field, self);
    }
}

impl Drop for Leftovers<'_> {
    // After a panic in a user's `Drop`.
    fn drop(&mut self) {
        self.run();
    }
}
