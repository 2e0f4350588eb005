//! Containers that this crate does not know.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::hash::Hash;
use core::marker::PhantomData;
use core::ops::RangeInclusive;

use typenum::{B0, B1};

use super::maps::with_key;
use crate::plumbing::digest;
use crate::repr::Bit;
use crate::repr::code::{
    Collection, Copier, Entry, Keyed, Mismatch, Style, Unique, Unkeyed, align_by_hash, reorder,
};

/// A container that traversals may pass through.
///
/// Implement it for your container with [`Hole`](crate::code::Hole) as its item. If the container belongs to another
/// crate, implement it for a tag type of your own and name that in the field with [`Via`]. A
/// generic type of your own is simpler to derive `Repr` for.
///
/// All three iterators must give the same items in the same order, and `from_items` must invert
/// `into_iter`. Which error unification reports follows that order, so do not let a hasher decide it.
///
/// ```
/// use polytypic::prelude::*;
/// use polytypic::{ByPosition, Container, Via};
///
/// mod other_crate {
///     pub struct NonEmpty<T> { pub first: Box<T>, pub rest: Vec<T> }
/// }
/// use other_crate::NonEmpty;
///
/// enum NonEmptyTag {}
/// impl Container for NonEmptyTag {
///     type Of<T> = NonEmpty<T>;
///     type Items = ByPosition;
///     const NAME: &'static str = "NonEmpty";
///     const LENGTHS: std::ops::RangeInclusive<usize> = 1..=usize::MAX;
///
///     fn iter<'a, T: 'a>(items: &'a NonEmpty<T>) -> impl Iterator<Item = &'a T> {
///         std::iter::once(&*items.first).chain(&items.rest)
///     }
///     fn iter_mut<'a, T: 'a>(items: &'a mut NonEmpty<T>) -> impl Iterator<Item = &'a mut T> {
///         std::iter::once(&mut *items.first).chain(&mut items.rest)
///     }
///     fn into_iter<T>(items: NonEmpty<T>) -> impl Iterator<Item = T> {
///         std::iter::once(*items.first).chain(items.rest)
///     }
///     fn from_items<T>(mut rest: Vec<T>) -> NonEmpty<T> {
///         NonEmpty { first: Box::new(rest.remove(0)), rest }
///     }
/// }
///
/// #[derive(Repr)]
/// enum Expr {
///     Num(i64),
///     Max(#[polytypic(as = Via<NonEmptyTag, Expr>)] NonEmpty<Expr>),
/// }
///
/// let expr = Expr::Max(NonEmpty { first: Box::new(Expr::Num(1)), rest: vec![Expr::Num(5)] });
/// let value: i64 = expr.cata(|layer| match layer {
///     ExprF::Num(n) => *n,
///     ExprF::Max(values) => values.rest.into_iter().fold(*values.first, i64::max),
/// });
/// assert_eq!(value, 5);
/// ```
#[diagnostic::on_unimplemented(
    message = "polytypic cannot look inside `{Self}`",
    note = "`HashMap` needs polytypic's feature `std`, `SmallVec` the feature `smallvec`, and `IndexMap` the feature `indexmap`",
    note = "for another container, implement `polytypic::Container`"
)]
pub trait Container: Sized {
    /// The container with items of type `T`.
    type Of<T>;
    /// [`ByPosition`] if the iterators give plain items, [`ByKey`] if they give `(key, item)`.
    type Items: Items;
    /// The name for reflection.
    const NAME: &'static str;
    /// How many items it can hold. Generated test values keep to this.
    const LENGTHS: RangeInclusive<usize> = 0..=usize::MAX;

    /// The items by reference.
    fn iter<'a, T: 'a>(items: &'a Self::Of<T>) -> impl Iterator<Item = <Self::Items as Items>::Ref<'a, T>>
    where
        Self: 'a;
    /// The items by mutable reference, without keys.
    fn iter_mut<'a, T: 'a>(items: &'a mut Self::Of<T>) -> impl Iterator<Item = &'a mut T>;
    /// The items by value.
    fn into_iter<T>(items: Self::Of<T>) -> impl Iterator<Item = <Self::Items as Items>::Owned<T>>;
    /// The container of these items.
    fn from_items<T>(items: Vec<<Self::Items as Items>::Owned<T>>) -> Self::Of<T>;
}

/// The [`Container`] `Tag` with items of type `T`. In a field, it tells the derive which impl to use.
pub type Via<Tag, T> = <Tag as Container>::Of<T>;

/// How a [`Container`] tells its items apart: [`ByPosition`] or [`ByKey`]. Sealed.
pub trait Items: Sized {
    /// An item by value.
    type Owned<T>;
    /// An item by reference.
    type Ref<'a, T: 'a>
    where
        Self: 'a;

    #[doc(hidden)]
    type Key: Hash + Eq;
    #[doc(hidden)]
    type Keys;
    #[doc(hidden)]
    type Plain: Bit;
    #[doc(hidden)]
    type Lent<'a, C: Container<Items = Self> + 'a>: Collection
    where
        Self: 'a;
    #[doc(hidden)]
    const STYLE: Style;

    #[doc(hidden)]
    fn lend_key<'a, C: Container<Items = Self> + 'a>(
        key: &'a Self::Key,
    ) -> <Self::Lent<'a, C> as Collection>::Key
    where
        Self: 'a;
    #[doc(hidden)]
    fn pack<T>(entry: Entry<Self::Key, T>) -> Self::Owned<T>;
    #[doc(hidden)]
    fn unpack<T>(item: Self::Owned<T>) -> Entry<Self::Key, T>;
    #[doc(hidden)]
    fn unpack_ref<'a, T: 'a>(item: Self::Ref<'a, T>) -> Entry<&'a Self::Key, &'a T>
    where
        Self: 'a;
}

/// Items are `T` and `&T`, and two containers are paired by position.
#[derive(Debug)]
pub enum ByPosition {}

/// Items are `(K, T)` and `(&K, &T)`, and two containers are paired by key.
///
/// In the layer of a borrowed fold, such a container arrives as a `Vec<(&K, R)>`.
#[derive(Debug)]
pub struct ByKey<K>(PhantomData<K>);

impl Items for ByPosition {
    type Owned<T> = T;
    type Ref<'a, T: 'a> = &'a T;
    type Key = Infallible;
    type Keys = Unkeyed;
    type Plain = B1;
    type Lent<'a, C: Container<Items = Self> + 'a> = C;
    const STYLE: Style = Style::Sequence;

    fn lend_key<'a, C: Container<Items = Self> + 'a>(key: &'a Infallible) -> Infallible
    where
        Self: 'a,
    {
        *key
    }
    fn pack<T>((_, item): Entry<Infallible, T>) -> T {
        item
    }
    fn unpack<T>(item: T) -> Entry<Infallible, T> {
        (None, item)
    }
    fn unpack_ref<'a, T: 'a>(item: &'a T) -> Entry<&'a Infallible, &'a T>
    where
        Self: 'a,
    {
        (None, item)
    }
}

impl<K: Hash + Eq> Items for ByKey<K> {
    type Owned<T> = (K, T);
    type Ref<'a, T: 'a>
        = (&'a K, &'a T)
    where
        Self: 'a;
    type Key = K;
    type Keys = Keyed;
    type Plain = B0;
    type Lent<'a, C: Container<Items = Self> + 'a>
        = Pairs<&'a K>
    where
        Self: 'a;
    const STYLE: Style = Style::Map;

    fn lend_key<'a, C: Container<Items = Self> + 'a>(key: &'a K) -> &'a K
    where
        Self: 'a,
    {
        key
    }
    fn pack<T>(entry: Entry<K, T>) -> (K, T) {
        with_key(entry)
    }
    fn unpack<T>((key, item): (K, T)) -> Entry<K, T> {
        (Some(key), item)
    }
    fn unpack_ref<'a, T: 'a>((key, item): (&'a K, &'a T)) -> Entry<&'a K, &'a T>
    where
        Self: 'a,
    {
        (Some(key), item)
    }
}

/// A list of keys and items.
#[derive(Debug)]
pub struct Pairs<K>(PhantomData<K>);

impl<K: Hash + Eq> Container for Pairs<K> {
    type Of<T> = Vec<(K, T)>;
    type Items = ByKey<K>;
    const NAME: &'static str = "Pairs";

    fn iter<'a, T: 'a>(items: &'a Vec<(K, T)>) -> impl Iterator<Item = (&'a K, &'a T)>
    where
        Self: 'a,
    {
        items.iter().map(|(key, item)| (key, item))
    }
    fn iter_mut<'a, T: 'a>(items: &'a mut Vec<(K, T)>) -> impl Iterator<Item = &'a mut T> {
        items.iter_mut().map(|(_, item)| item)
    }
    fn into_iter<T>(items: Vec<(K, T)>) -> impl Iterator<Item = (K, T)> {
        items.into_iter()
    }
    fn from_items<T>(items: Vec<(K, T)>) -> Vec<(K, T)> {
        items
    }
}

impl<C: Container> Collection for C {
    type Of<T> = C::Of<T>;
    type Key = <C::Items as Items>::Key;
    type Keys = <C::Items as Items>::Keys;
    type Seed = Infallible;
    type Sharing = Unique;
    type Plain = <C::Items as Items>::Plain;
    type Bare = Self;
    type Lent<'a>
        = <C::Items as Items>::Lent<'a, C>
    where
        Self: 'a;
    const NAME: &'static str = C::NAME;
    const STYLE: Style = C::Items::STYLE;
    const LENGTHS: RangeInclusive<usize> = C::LENGTHS;

    fn lend_key<'a>(key: &'a Self::Key) -> <Self::Lent<'a> as Collection>::Key
    where
        Self: 'a,
    {
        C::Items::lend_key::<C>(key)
    }
    fn key_hash(key: &Self::Key) -> u64 {
        digest(key)
    }
    fn len<T>(items: &C::Of<T>) -> usize {
        <C as Container>::iter(items).count()
    }
    fn iter<'a, T: 'a>(items: &'a C::Of<T>) -> impl Iterator<Item = Entry<&'a Self::Key, &'a T>>
    where
        Self: 'a,
    {
        <C as Container>::iter(items).map(C::Items::unpack_ref)
    }
    fn iter_mut<'a, T: 'a>(items: &'a mut C::Of<T>, _: Copier<T>) -> impl Iterator<Item = &'a mut T>
    where
        Self: 'a,
    {
        <C as Container>::iter_mut(items)
    }
    fn into_iter<T>(items: C::Of<T>, _: Copier<T>) -> impl Iterator<Item = Entry<Self::Key, T>> {
        <C as Container>::into_iter(items).map(C::Items::unpack)
    }
    fn build<T, E>(
        len: usize,
        next: impl FnMut() -> Option<Result<Entry<Self::Key, T>, E>>,
        discard: impl Fn(T),
    ) -> Result<C::Of<T>, E> {
        Self::gather(len, next, C::Items::pack, |item| discard(C::Items::unpack(item).1)).map(C::from_items)
    }
    fn align<'a>(
        left: impl Iterator<Item = &'a Self::Key>,
        right: impl Iterator<Item = &'a Self::Key>,
    ) -> Result<Option<Vec<usize>>, Mismatch>
    where
        Self: 'a,
    {
        if C::Items::STYLE == Style::Map { align_by_hash(left, right) } else { Ok(None) }
    }
    fn aligned<T>(items: impl Iterator<Item = T>, order: Option<Vec<usize>>) -> impl Iterator<Item = T> {
        reorder(items, order)
    }
}
