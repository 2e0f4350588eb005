//! The search for a member in a type `T` that was taken for a constant:
//! `(&Search::<T, Linked<F>>::NEW).search()`. Method lookup tries `Hit` before `Miss`.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::rc::{self, Rc};
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::{self, Arc};
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell, RefCell};
use core::marker::PhantomData;

use frunk::HCons;

use crate::repr::Repr;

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

/// What a search looks for: a member of the family `F`.
pub struct Goal<F, const MUST_BE_OWNED: bool>(PhantomData<F>);
/// A member of the family `F`, even behind a reference or a `Weak`.
pub type Linked<F> = Goal<F, false>;
/// A member of the family `F` that the searched type owns.
pub type Owning<F> = Goal<F, true>;

/// The [`Goal`] `F` is in `Self`, by `Way`. The compiler infers the way, and so tries them all.
pub trait Reaches<F, Fuel, Way> {}

pub struct Step<Rest>(PhantomData<Rest>);
/// A way through part `N` of something.
pub struct Part<const N: usize, Rest>(PhantomData<Rest>);
pub struct InParams<Rest>(PhantomData<Rest>);
/// A way through the constants of a derived type. The derive writes these impls.
pub struct InFields<Rest>(PhantomData<Rest>);
/// Two types to search.
pub struct Fork<L: ?Sized, R: ?Sized>(PhantomData<L>, PhantomData<R>);
/// Only the fields of `T` are searched, if it is derived; its arguments are searched by themselves.
pub struct FieldsOf<T: ?Sized>(PhantomData<T>);
/// `T` is searched only for an [`Owning`] goal.
pub struct Owned<T: ?Sized>(PhantomData<T>);

impl<T: Repr<Family = F>, F, const MUST_BE_OWNED: bool, Fuel> Reaches<Goal<F, MUST_BE_OWNED>, Fuel, ()>
    for T
{
}
impl<T: ?Sized + Reaches<F, Fuel, InFields<Way>>, F, Fuel, Way> Reaches<F, Fuel, Part<0, Way>>
    for FieldsOf<T>
{
}
impl<T: Repr<Params: Reaches<F, Fuel, Way>>, F, Fuel, Way> Reaches<F, Fuel, InParams<Way>> for T {}

/// For each type, lets the search for the goal into the parameter before the `in`.
macro_rules! reaches {
    (for $goal:ty; $($(#[$cfg:meta])* $part:literal: $inner:ident in [$($generics:tt)*] $outer:ty;)*) => {$(
        $(#[$cfg])*
        impl<F, Fuel, Way, $($generics)*> Reaches<$goal, Fuel, Part<$part, Way>> for $outer
        where
            $inner: Reaches<$goal, Fuel, Way>,
        {
        }
    )*};
}

reaches! {
    for Owning<F>;
    0: T in [T: ?Sized] Owned<T>;
}

reaches! {
    for Linked<F>;
    0: T in [T: ?Sized] &T;
    0: T in [T: ?Sized] &mut T;
    0: T in [T: ?Sized] rc::Weak<T>;
    #[cfg(target_has_atomic = "ptr")] 0: T in [T: ?Sized] sync::Weak<T>;
}

reaches! {
    for F;
    0: L in [L: ?Sized, R: ?Sized] Fork<L, R>;
    1: R in [L: ?Sized, R: ?Sized] Fork<L, R>;
    0: L in [L, R] HCons<L, R>;
    1: R in [L, R] HCons<L, R>;

    0: T in [T: ?Sized] Box<T>;
    0: T in [T: ?Sized] Rc<T>;
    #[cfg(target_has_atomic = "ptr")] 0: T in [T: ?Sized] Arc<T>;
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
        reaches! { for F; 0: $first in [$first, $($rest),*] ($first, $($rest),*); }
        impl<F, Fuel, Way, $first, $($rest),*> Reaches<F, Fuel, Part<1, Way>> for ($first, $($rest),*)
        where
            ($($rest,)*): Reaches<F, Fuel, Way>,
        {
        }
        reaches_tuples!($($rest)*);
    };
}

reaches_tuples!(T0 T1 T2 T3 T4 T5 T6 T7 T8 T9 T10 T11);
