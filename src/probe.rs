//! The questions that the derive asks the compiler. A macro sees only names, and a name may be an
//! alias, a renamed import, or another module's type.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::rc::{self, Rc};
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::{self, Arc};
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell, RefCell};
use core::convert::Infallible;
use core::marker::PhantomData;

use frunk::HCons;

use crate::code::{Args, Const, Constructor, Field, Opaque, Rec};
use crate::plumbing::Index;
use crate::repr::Repr;

// Names for types that may be private.

/// One of the types that the derive works out for `Self`.
///
/// An associated type may not name a type that is less visible than `Self`, but a where-clause
/// may. So the impl is generic in `As`, and pins it with [`Identity`].
pub trait Described<Part> {
    type As;
}

pub enum TheCode {}
pub enum TheFamily {}
pub enum TheMembers {}
pub enum TheName {}

pub trait Identity {
    type This;
}

impl<T> Identity for T {
    type This = T;
}

/// `Self` again, in a way that counts as a use of `Unused`.
pub trait Keep<Unused: ?Sized> {
    type This;
}

impl<T, Unused: ?Sized> Keep<Unused> for T {
    type This = T;
}

/// The position of `Member` in a family, for members whose names do not tell them apart.
#[diagnostic::on_unimplemented(
    message = "`{Member}` is not a member of `{Self}`",
    note = "add it to the list in the `family!`"
)]
pub trait Lists<Member> {
    type Index: Index;
}

// Questions with an answer that is a constant. An inherent `HOLDS` that applies wins over the trait's.

pub trait Otherwise {
    const HOLDS: bool = false;
}

impl<T> Otherwise for T {}

/// Is `T` a member of the family `F`?
pub struct Membership<T: ?Sized, F>(PhantomData<F>, PhantomData<T>);

impl<F, T: Repr<Family = F>> Membership<T, F> {
    pub const HOLDS: bool = true;
}

/// Can `K`, a type with holes, be entered?
pub struct Entrance<K: ?Sized>(PhantomData<K>);

impl<K: Constructor> Entrance<K> {
    pub const HOLDS: bool = true;
}

// Codes that depend on an answer.

/// The code of the type with holes `K`, at the arguments `A`, of which number `Last` is the last hole.
pub type Enter<K, A, Last> = <K as Constructor>::Code<A, <A as Args>::Or<Last, Const<Infallible>>>;
/// [`Enter`] if `YES`, and otherwise the constant `Written`.
pub type EnterIf<const YES: bool, K, A, Last, Written> = <K as Entering<YES>>::Code<A, Last, Written>;
/// The code of a child of type `T` if `YES`, and otherwise that of a constant.
pub type RecIf<const YES: bool, T, Role> = <T as Recurring<YES>>::Code<Role>;
pub type If<const YES: bool, Then, Else> = <(Then, Else) as Choosing<YES>>::Code;

pub trait Entering<const YES: bool> {
    type Code<A: Args, Last: Index, Written>: Field;
}

impl<K: Constructor> Entering<true> for K {
    type Code<A: Args, Last: Index, Written> = Enter<K, A, Last>;
}

impl<K> Entering<false> for K {
    type Code<A: Args, Last: Index, Written> = Const<Written, Opaque>;
}

pub trait Recurring<const YES: bool> {
    type Code<Role>;
}

impl<T: Repr> Recurring<true> for T {
    type Code<Role> = Rec<T::Index>;
}

impl<T> Recurring<false> for T {
    type Code<Role> = Const<T, Role>;
}

pub trait Choosing<const YES: bool> {
    type Code;
}

impl<Then, Else> Choosing<true> for (Then, Else) {
    type Code = Then;
}

impl<Then, Else> Choosing<false> for (Then, Else) {
    type Code = Else;
}

// The search for a member of `F` in a type `T` that was taken for a constant:
// `(&Search::<T, F>::NEW).search()`. Method lookup tries `Hit` before `Miss`.

pub struct Search<T: ?Sized, F>(PhantomData<F>, PhantomData<T>);

impl<T: ?Sized, F> Search<T, F> {
    pub const NEW: Self = Self(PhantomData, PhantomData);
}

pub trait Hit<Way> {
    fn search(&self) -> Found {
        Found
    }
}

impl<T: ?Sized + Reaches<F, Fuel, Way>, F, Way> Hit<Way> for Search<T, F> {}

pub trait Miss {
    fn search(&self) -> NotFound {
        NotFound
    }
}

impl<T: ?Sized, F> Miss for &Search<T, F> {}

pub struct Found;
pub struct NotFound;

#[diagnostic::on_unimplemented(
    message = "the children in `{Field}` would be skipped: `{Constant}` leads back to this type or its family",
    label = "taken for a constant",
    note = "if that is an alias or a renamed import, write the field's type out with `#[polytypic(as = ..)]`",
    note = "if the types are mutually recursive, put them in one `#[polytypic::module]` or one `polytypic::family!`",
    note = "if the field should not be entered, mark it `#[polytypic(constant)]`"
)]
pub trait Childless<Field, Constant: ?Sized> {}

#[diagnostic::do_not_recommend]
impl<Field, Constant: ?Sized> Childless<Field, Constant> for NotFound {}

/// How many other datatypes the search passes through. Their cycles make a limit necessary.
type Fuel = Step<Step<Step<()>>>;

/// A member of `F` is in `Self`, by `Way`. The compiler infers the way, and so tries them all.
pub trait Reaches<F, Fuel, Way> {}

pub struct Step<Rest>(PhantomData<Rest>);
/// A way through part `N` of something.
pub struct Part<const N: usize, Rest>(PhantomData<Rest>);
pub struct InParams<Rest>(PhantomData<Rest>);
/// A way through the constants of a derived type. The derive writes these impls.
pub struct InFields<Rest>(PhantomData<Rest>);
/// Two types to search.
pub struct Fork<L: ?Sized, R: ?Sized>(PhantomData<L>, PhantomData<R>);

impl<T: Repr<Family = F>, F, Fuel> Reaches<F, Fuel, ()> for T {}
impl<T: Repr<Params: Reaches<F, Fuel, Way>>, F, Fuel, Way> Reaches<F, Fuel, InParams<Way>> for T {}

/// For each type, lets the search into the parameter before the `in`.
macro_rules! reaches {
    ($($(#[$cfg:meta])* $part:literal: $inner:ident in [$($generics:tt)*] $outer:ty;)*) => {$(
        $(#[$cfg])*
        impl<F, Fuel, Way, $($generics)*> Reaches<F, Fuel, Part<$part, Way>> for $outer
        where
            $inner: Reaches<F, Fuel, Way>,
        {
        }
    )*};
}

reaches! {
    0: L in [L: ?Sized, R: ?Sized] Fork<L, R>;
    1: R in [L: ?Sized, R: ?Sized] Fork<L, R>;
    0: L in [L, R] HCons<L, R>;
    1: R in [L, R] HCons<L, R>;

    0: T in [T: ?Sized] &T;
    0: T in [T: ?Sized] &mut T;
    0: T in [T: ?Sized] Box<T>;
    0: T in [T: ?Sized] Rc<T>;
    #[cfg(target_has_atomic = "ptr")] 0: T in [T: ?Sized] Arc<T>;
    0: T in [T: ?Sized] rc::Weak<T>;
    #[cfg(target_has_atomic = "ptr")] 0: T in [T: ?Sized] sync::Weak<T>;
    0: T in [T: ?Sized] Cell<T>;
    0: T in [T: ?Sized] RefCell<T>;
    0: T in [T] OnceCell<T>;
    0: T in [T] core::pin::Pin<T>;
    0: T in [T: ?Sized + alloc::borrow::ToOwned] alloc::borrow::Cow<'_, T>;
    0: T in [T] [T];
    0: T in [T, const N: usize] [T; N];
    0: T in [T] Option<T>;
    0: T in [T, E] Result<T, E>;
    1: E in [T, E] Result<T, E>;
    0: T in [T] Vec<T>;
    0: T in [T] VecDeque<T>;
    0: T in [T] LinkedList<T>;
    0: T in [T] BTreeSet<T>;
    0: T in [T] BinaryHeap<T>;
    0: K in [K, V] BTreeMap<K, V>;
    1: V in [K, V] BTreeMap<K, V>;
    #[cfg(feature = "std")] 0: T in [T: ?Sized] std::sync::Mutex<T>;
    #[cfg(feature = "std")] 0: T in [T: ?Sized] std::sync::RwLock<T>;
    #[cfg(feature = "std")] 0: T in [T] std::sync::OnceLock<T>;
    #[cfg(feature = "std")] 0: T in [T, S] std::collections::HashSet<T, S>;
    #[cfg(feature = "std")] 0: K in [K, V, S] std::collections::HashMap<K, V, S>;
    #[cfg(feature = "std")] 1: V in [K, V, S] std::collections::HashMap<K, V, S>;
    #[cfg(feature = "indexmap")] 0: K in [K, V, S] indexmap::IndexMap<K, V, S>;
    #[cfg(feature = "indexmap")] 1: V in [K, V, S] indexmap::IndexMap<K, V, S>;
    #[cfg(feature = "smallvec")] 0: A in [A: smallvec::Array] smallvec::SmallVec<A>;
}

/// Searches a tuple as its first element and the tuple of the others.
macro_rules! reaches_tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        reaches! { 0: $first in [$first, $($rest),*] ($first, $($rest),*); }
        impl<F, Fuel, Way, $first, $($rest),*> Reaches<F, Fuel, Part<1, Way>> for ($first, $($rest),*)
        where
            ($($rest,)*): Reaches<F, Fuel, Way>,
        {
        }
        reaches_tuples!($($rest)*);
    };
}

reaches_tuples!(T0 T1 T2 T3 T4 T5 T6 T7 T8 T9 T10 T11);
