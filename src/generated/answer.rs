//! The compiler's answers as types, and the codes that depend on them.

use super::{Arguments, Enter, Enterable};
use crate::repr::Repr;
use crate::repr::code::{Comp, Const, Field, Opaque, Rec};
use core::marker::PhantomData;
use frunk::{HCons, HNil};

/// The derive gives each answer an alias, so that it is worked out once.
///
/// If working it out fails, the compiler reports nothing more about the types that mention it.
pub enum Answer<const YES: bool> {}

impl<const YES: bool> Answer<YES> {
    pub const YES: bool = YES;
}

pub type If<A, Then, Else> = <A as Choosing>::Type<Then, Else>;
/// [`Enter`] if the answer `A` is yes, and otherwise the constant `Written`.
pub type EnterIf<A, K, Args, Written> = <K as Given<A, AsContainer<Args, Written>>>::Code;
/// [`Enter`] for a container of one `Item`. rustc takes a step for each function that has the code in it, and
/// takes only one if the answer `A` says that `K` is a simple collection.
pub type EnterSimple<A, K, Item> = <K as Given<A, AsSimple<Item>>>::Code;
/// The code of a child of type `T` if the answer `A` is yes, and otherwise that of a constant.
pub type RecIf<A, T, Role> = <T as Given<A, AsMember<Role>>>::Code;

pub trait Choosing {
    type Type<Then: ?Sized, Else: ?Sized>: ?Sized;
}

impl Choosing for Answer<true> {
    type Type<Then: ?Sized, Else: ?Sized> = Then;
}

impl Choosing for Answer<false> {
    type Type<Then: ?Sized, Else: ?Sized> = Else;
}

/// The code of `Self`, given the answer `A` to whether it can be read in the way `As`.
pub trait Given<A, As> {
    type Code;
}

pub struct AsContainer<Args, Written>(PhantomData<(Args, Written)>);
pub struct AsSimple<Item>(PhantomData<Item>);
pub struct AsMember<Role>(PhantomData<Role>);

impl<K: Enterable, Args: Arguments, Written> Given<Answer<true>, AsContainer<Args, Written>> for K {
    type Code = Enter<K, Args>;
}

impl<K: ?Sized, Args, Written> Given<Answer<false>, AsContainer<Args, Written>> for K {
    type Code = Const<Written, Opaque>;
}

impl<K, Item> Given<Answer<true>, AsSimple<Item>> for K {
    type Code = Comp<K, Item>;
}

impl<K: Enterable, Item: Field> Given<Answer<false>, AsSimple<Item>> for K {
    type Code = Enter<K, HCons<Item, HNil>>;
}

impl<T: Repr, Role> Given<Answer<true>, AsMember<Role>> for T {
    type Code = Rec<T::Index>;
}

impl<T, Role> Given<Answer<false>, AsMember<Role>> for T {
    type Code = Const<T, Role>;
}
