//! The codes of a whole family.

use core::marker::PhantomData;

use super::Functor;
use crate::repr::{Bit, Index};

/// The codes of all members of a family.
#[doc(hidden)]
pub trait Codes {
    type At<N: Index>: Functor;
    type Plain: Bit;
    type Portable: Bit;
    const SHARES: bool;
    /// The most constructors that a member has.
    const WIDEST: usize;
}

/// The codes of a family of one.
#[derive(Debug)]
pub struct One<C>(PhantomData<C>);

impl<C: Functor> Codes for One<C> {
    type At<N: Index> = C;
    type Plain = C::Plain;
    type Portable = C::Portable;
    const SHARES: bool = C::SHARES;
    const WIDEST: usize = C::VARIANTS;
}
