//! How a derived map comes by the proof that one of its fields can be walked.
//!
//! A scheme has a proof for the whole code, which rustc would go through for each field if the map
//! mentioned it. Most fields need none. The derive gives a route to each distinct one of the others, and
//! its map gets a proof for just those.

use core::marker::PhantomData;

use crate::repr::code::{Functor, Prod, Unit};
use crate::repr::walk::{Access, Bound, Walk};

/// A way down through the sums and products of a code.
pub trait Route {
    type End<C: Functor>: Functor;
    type Proof<B: Bound, A: Access, C: Functor, X: Walk<B, A, C>>: Walk<B, A, Self::End<C>>;
}

pub enum Here {}
/// Into the left half, or into a `HasDrop`.
pub struct OnLeft<Rest>(PhantomData<Rest>);
pub struct OnRight<Rest>(PhantomData<Rest>);

impl Route for Here {
    type End<C: Functor> = C;
    type Proof<B: Bound, A: Access, C: Functor, X: Walk<B, A, C>> = X;
}

impl<Rest: Route> Route for OnLeft<Rest> {
    type End<C: Functor> = Rest::End<C::LeftCode>;
    type Proof<B: Bound, A: Access, C: Functor, X: Walk<B, A, C>> = Rest::Proof<B, A, C::LeftCode, X::Left>;
}

impl<Rest: Route> Route for OnRight<Rest> {
    type End<C: Functor> = Rest::End<C::RightCode>;
    type Proof<B: Bound, A: Access, C: Functor, X: Walk<B, A, C>> = Rest::Proof<B, A, C::RightCode, X::Right>;
}

// Several routes lead to the product of their ends.
impl<L: Route, R: Route> Route for Prod<L, R> {
    type End<C: Functor> = Prod<L::End<C>, R::End<C>>;
    type Proof<B: Bound, A: Access, C: Functor, X: Walk<B, A, C>> =
        Prod<L::Proof<B, A, C, X>, R::Proof<B, A, C, X>>;
}

impl Route for Unit {
    type End<C: Functor> = Self;
    type Proof<B: Bound, A: Access, C: Functor, X: Walk<B, A, C>> = Self;
}

/// A [`Walk`] of the code `C`, in which a map can look up its parts without naming `C` each time.
pub trait Proofs<B: Bound, A: Access, C: Functor> {
    type Of<R: Route>: Walk<B, A, R::End<C>>;
}

impl<B: Bound, A: Access, C: Functor, X: Walk<B, A, C>> Proofs<B, A, C> for X {
    type Of<R: Route> = R::Proof<B, A, C, X>;
}
