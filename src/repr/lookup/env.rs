//! Environments: a type for each index.

use core::convert::Infallible;
use core::marker::PhantomData;

use frunk::{HCons, HNil};

use super::{Bit, Index};
use crate::plumbing::Stack;
use crate::repr::code::{Gauge, Leftovers};

/// A type for each position: the parameters of a type, or one result type per family member.
///
/// An `HList` is one, with `Infallible` past its end. So is [`Same`].
pub trait Env {
    /// The type at position `N`.
    type At<N: Index>;

    /// Drops a value that a failed traversal leaves behind. Trees override it, so as not to overflow.
    #[doc(hidden)]
    #[inline]
    fn dispose<N: Index>(value: Self::At<N>, _: &mut Stack) {
        drop(value);
    }

    /// `dispose` without recursion.
    #[doc(hidden)]
    fn leave<'t, N: Index>(value: Self::At<N>, leftovers: &mut Leftovers<'t>)
    where
        Self: 't,
    {
        leftovers.later(value, |value, _| Self::dispose::<N>(value, &mut Stack::new()));
    }

    /// Shows the gauge how deep the compiler's own recursion over `value` would go.
    #[doc(hidden)]
    fn measure<'v, 't: 'v, N: Index>(_: &'v Self::At<N>, _: &mut Gauge<'v, 't>)
    where
        Self: 't,
    {
    }
}

/// The environment with `T` at every position.
#[derive(Debug)]
pub struct Same<T>(PhantomData<fn() -> T>);

impl<T> Env for Same<T> {
    type At<N: Index> = T;
}

impl Env for HNil {
    type At<N: Index> = Infallible;
}

impl<Head, Tail: Env> Env for HCons<Head, Tail> {
    type At<N: Index> = <N::IsZero as Bit>::If<Head, Tail::At<N::Pred>>;
}
