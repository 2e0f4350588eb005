//! The compiler's answers as types, and the codes that depend on them.

use super::{Arguments, Enter, Enterable};
use crate::code::{Const, Field, Opaque, Rec};
use crate::repr::Repr;

/// The derive gives each answer an alias, so that it is worked out once.
///
/// If working it out fails, the compiler reports nothing more about the types that mention it.
pub enum Answer<const YES: bool> {}

impl<const YES: bool> Answer<YES> {
    pub const YES: bool = YES;
}

pub type If<A, Then, Else> = <A as Choosing>::Type<Then, Else>;
/// [`Enter`] if the answer `A` is yes, and otherwise the constant `Written`.
pub type EnterIf<A, K, Args, Written> = <K as Entering<A>>::Code<Args, Written>;
/// The code of a child of type `T` if the answer `A` is yes, and otherwise that of a constant.
pub type RecIf<A, T, Role> = <T as Recurring<A>>::Code<Role>;

pub trait Choosing {
    type Type<Then: ?Sized, Else: ?Sized>: ?Sized;
}

impl Choosing for Answer<true> {
    type Type<Then: ?Sized, Else: ?Sized> = Then;
}

impl Choosing for Answer<false> {
    type Type<Then: ?Sized, Else: ?Sized> = Else;
}

pub trait Entering<A> {
    type Code<Args: Arguments, Written>: Field;
}

impl<K: Enterable> Entering<Answer<true>> for K {
    type Code<Args: Arguments, Written> = Enter<K, Args>;
}

impl<K: ?Sized> Entering<Answer<false>> for K {
    type Code<Args: Arguments, Written> = Const<Written, Opaque>;
}

pub trait Recurring<A> {
    type Code<Role>;
}

impl<T: Repr> Recurring<Answer<true>> for T {
    type Code<Role> = Rec<T::Index>;
}

impl<T> Recurring<Answer<false>> for T {
    type Code<Role> = Const<T, Role>;
}
