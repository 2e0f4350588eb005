//! For a pass that goes behind counted pointers by itself, so that it can choose between reading,
//! writing and putting another pointer in their place.

use super::{Access, Bound, Fits, Pass, Step, WalkField, Walker};
use crate::plumbing::Stack;
use crate::repr::code::{Field, Held, Mode, Nothing, Scope, Typed};

/// A counted pointer, as the source of the walk holds it.
#[derive(Debug)]
pub enum Reached<'x, T> {
    Ref(&'x T),
    Mut(&'x mut T),
}

/// The code of what a counted pointer holds. Any pass can walk it, in a borrow of any length.
pub trait Pointee<B: Bound, A: Access>: Typed {
    fn walk_item<'x, M: Mode<'x>, E: Scope + 'x, P, S: Step<'x, P>>(
        walker: &mut Walker<P, S>,
        item: M::Of<Self::Stored<E>>,
    ) -> Result<(), P::Error>
    where
        Self: 'x,
        A: Fits<E>,
        P: Pass<'x, Source = Held<M, E>, Target = Nothing, Bound = B, Access = A>;

    /// Drops the item without overflow.
    fn dispose_item<E: Scope>(item: Self::Stored<E>, stack: &mut Stack);
}

impl<B: Bound, A: Access, C: Field + WalkField<B, A>> Pointee<B, A> for C {
    #[inline(always)]
    fn walk_item<'x, M: Mode<'x>, E: Scope + 'x, P, S: Step<'x, P>>(
        walker: &mut Walker<P, S>,
        item: M::Of<C::Stored<E>>,
    ) -> Result<(), P::Error>
    where
        Self: 'x,
        A: Fits<E>,
        P: Pass<'x, Source = Held<M, E>, Target = Nothing, Bound = B, Access = A>,
    {
        C::walk_field(walker, item)
    }
    #[inline]
    fn dispose_item<E: Scope>(item: C::Stored<E>, stack: &mut Stack) {
        C::dispose::<E>(item, stack);
    }
}
