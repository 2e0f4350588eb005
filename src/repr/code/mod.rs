//! The codes: types that describe the structure of other types.
//!
//! A datatype's code is a [`Sum`] of constructors, each a [`Prod`] of fields. A field is a child
//! ([`Rec`]), a type parameter ([`Par`]), a constant ([`Const`]), or a container of fields
//! ([`Comp`]). Nest sums and products as balanced trees: a wide type overflows rustc's recursion
//! limit otherwise.
//!
//! | declaration | code |
//! | --- | --- |
//! | `enum List<A> { Nil, Cons(A, Box<List<A>>) }` | `Sum<Unit, Prod<Par, Boxed<Rec>>>` |
//! | `struct Rose<A>(A, Box<List<Rose<A>>>)` | `Prod<Par, Boxed<Comp<List<Hole>, HList![Rec]>>>` |
//! | `struct Block(String, Vec<Block>)` | `Prod<Const<String>, Comp<Vec<Hole>, Rec>>` |
//!
//! Codes have no values of their own. [`Functor::Value`] is the type of one layer: [`Either`] for
//! a sum, a pair for a product.

mod align;
mod codes;
mod collection;
mod columns;
mod dictionary;
mod dispose;
mod field;
mod form;
mod functor;
mod gauge;
mod landmarks;
mod leftovers;
mod lending;
mod outline;
mod pointer;
mod wrapper;

use alloc::boxed::Box;
use core::marker::PhantomData;

use typenum::U0;

pub(crate) use align::{align_by_hash, reorder};
#[doc(hidden)]
pub use codes::{Codes, One};
pub(crate) use collection::CopySeed;
pub(crate) use collection::Gathered;
pub use collection::Mismatch;
#[doc(hidden)]
pub use collection::{Collection, Copier, Counted, Entry, Hashed, Keyed, Seed, Style, Unique, Unkeyed};
#[doc(hidden)]
pub use columns::Columns;
pub(crate) use dispose::{Disposal, Dispose, dispose_layer, dispose_member};
pub use field::Field;
#[doc(hidden)]
pub use field::{AtLeaf, Loan, Nowhere, Role, Scope, Typed};
pub(crate) use form::Pair;
#[doc(hidden)]
pub use form::{
    Borrowed, BorrowedMut, Both, Datatypes, Form, Held, Lent, Mode, Moved, Mut, Nothing, Own, Ref,
};
#[doc(hidden)]
pub use functor::FieldMap;
pub use functor::{Either, Functor};
#[doc(hidden)]
pub use gauge::Gauge;
pub(crate) use gauge::{clone_guarded, clone_measured, drop_measured};
#[doc(hidden)]
pub use leftovers::Leftovers;
#[doc(hidden)]
pub use lending::{Anonymous, Lending, LentArgs, Naming, Nested};
#[doc(hidden)]
pub use outline::{Alternative, Outline};
pub(crate) use pointer::alone_at;
#[doc(hidden)]
pub use pointer::{Owners, Pointer};
#[doc(hidden)]
pub use wrapper::{Args, Group, Inner, Instances, StoredArgs, Wrapper};

/// No constructors: an empty enum.
#[derive(Debug)]
pub enum Void {}

/// A constructor without fields.
#[derive(Debug)]
pub enum Unit {}

/// The constructors of `L`, then those of `R`.
#[derive(Debug)]
pub struct Sum<L, R>(PhantomData<(L, R)>);

/// The fields of `L`, then those of `R`.
#[derive(Debug)]
pub struct Prod<L, R>(PhantomData<(L, R)>);

/// A child: member `N` of the family. A type that is alone in its family is member `U0`.
#[derive(Debug)]
pub struct Rec<N = U0>(PhantomData<N>);

/// Type parameter `N`. The role `R` is [`Compared`] or [`Ignored`].
#[derive(Debug)]
pub struct Par<N = U0, R = Compared>(PhantomData<(N, R)>);

/// A `K` that traversals do not enter. The role `R` is [`Compared`], [`Ignored`], [`Opaque`] or [`Fixed`].
#[derive(Debug)]
pub struct Const<K, R = Compared>(PhantomData<(K, R)>);

/// A type constructor applied to codes.
///
/// - A pointer or [`Container`](crate::Container) takes one code: `Comp<Vec<Hole>, Rec>`.
/// - A tuple, `Result` or [`Generic`](crate::Generic) type takes an `HList` of them:
///   `Comp<(Hole, Hole), HList![Const<String>, Rec]>`.
#[derive(Debug)]
pub struct Comp<Constructor, Arguments>(PhantomData<(Constructor, Arguments)>);

/// A `Box` of `C`.
pub type Boxed<C> = Comp<Box<Hole>, C>;

/// The place of an argument in a type constructor: `Vec<Hole>` names `Vec` itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Hole {}

/// A whole field that holds parameters but no child, such as a `Vec<A>`.
///
/// Folds pass it on untouched, like a constant; `fmap` and `flatten` enter it.
#[derive(Debug)]
pub struct Data<C>(PhantomData<C>);

/// A constructor with any number of fields, each a `C` under a string key.
///
/// It describes, in a hand-written impl, a map type that exists for one value type only. Its value
/// is a `Vec<(Cow<str>, _)>`, so each view of it allocates. Zip and unify pair the fields by key.
#[derive(Debug)]
pub struct Dictionary<C>(PhantomData<C>);

/// The whole code of a type that implements `Drop`. Schemes that move fields refuse it.
#[derive(Debug)]
pub struct HasDrop<C>(PhantomData<C>);

/// The role of an ordinary constant or parameter.
#[derive(Debug)]
pub enum Compared {}

/// The role of a field that equality, hashing, zip and unification pass over, such as a span.
#[derive(Debug)]
pub enum Ignored {}

/// The role of a constant that may hide values of a type parameter, such as a `HashSet<A>`.
/// `fmap` and `flatten` would miss them, so they refuse the type.
#[derive(Debug)]
pub enum Opaque {}

/// Role `R`, for a constant whose type mentions a type parameter. `fmap` leaves it as it is, and
/// the type that holds it cannot carry another type's recursion.
#[derive(Debug)]
pub struct Fixed<R = Compared>(PhantomData<R>);
