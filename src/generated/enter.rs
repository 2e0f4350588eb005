//! The code of `Foo<..>`, for a derive that does not know what kind of type `Foo` is.

use core::convert::Infallible;
use core::marker::PhantomData;

use frunk::{HCons, HList, HNil};

use crate::repr::code::{Collection, Comp, Const, Field, Hole};

/// The code of `K`, a type with holes, at the [`Arguments`] `A`.
pub type Enter<K, A> = <K as Enterable>::Code<A>;

/// A type with holes that traversals pass through.
#[diagnostic::on_unimplemented(
    message = "polytypic cannot look inside `{Self}`",
    label = "not a known container",
    note = "derive `Repr` for it (with no bounds on its parameters), implement `polytypic::Container` for it, \
            or mark the field `#[polytypic(constant)]` if it should not be entered"
)]
pub trait Enterable {
    type Code<A: Arguments>: Field;
}

impl<K: Collection> Enterable for K {
    type Code<A: Arguments> = Comp<K, A::Item>;
}

impl<T, E> Enterable for Result<T, E> {
    type Code<A: Arguments> =
        Comp<Result<Hole, Hole>, HList![A::First<Const<T>>, <A::Rest as Arguments>::First<Const<E>>]>;
}

/// The arguments as they were written, but for lifetimes. `HCons` gives the code for a hole.
pub trait Arguments {
    /// The code of the first argument, or `Kept` if that is no hole.
    type First<Kept: Field>: Field;
    /// What is left after a type parameter has taken its argument.
    type Rest: Arguments;
    /// What is left after a const parameter has. An alias may have supplied that one.
    type AfterConst: Arguments;
    /// The code of a collection's items.
    type Item: Field;
}

/// An argument that is no hole, then the others. Syntax does not tell a type from a named constant.
pub struct Kept<const MAY_BE_CONST: bool, Rest>(PhantomData<Rest>);
/// An `Array` of holes with the code `Item`, as `SmallVec` takes one, then the other arguments.
pub struct Backing<Array, Item, Rest>(PhantomData<(Array, Item, Rest)>);

impl Arguments for HNil {
    type First<Kept: Field> = Kept;
    type Rest = Self;
    type AfterConst = Self;
    type Item = Const<Infallible>;
}

impl<Head: Field, Rest: Arguments> Arguments for HCons<Head, Rest> {
    type First<Kept: Field> = Head;
    type Rest = Rest;
    type AfterConst = Self;
    type Item = Head;
}

impl<Array: Collection, Item: Field, Rest: Arguments> Arguments for Backing<Array, Item, Rest> {
    type First<Kept: Field> = Comp<Array, Item>;
    type Rest = Rest;
    type AfterConst = Self;
    type Item = Item;
}

impl<Rest: Arguments> Arguments for Kept<false, Rest> {
    type First<Kept: Field> = Kept;
    type Rest = Rest;
    type AfterConst = Self;
    type Item = Rest::Item;
}

impl<Rest: Arguments> Arguments for Kept<true, Rest> {
    type First<Kept: Field> = Kept;
    type Rest = Rest;
    type AfterConst = Rest;
    type Item = Rest::Item;
}
