//! The one interface behind every pointer, sequence and map.

use alloc::vec::Vec;
use core::fmt;
use core::ops::RangeInclusive;

use super::{Owners, Pointer, Scope, Typed};
use crate::plumbing::{Stack, always};
use crate::repr::Bit;

/// How two values differ in shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mismatch {
    /// They have different constructors.
    Constructors,
    /// They hold constants or parameters that are not equal.
    Constants,
    /// They hold sequences of different lengths.
    Lengths,
    /// They hold maps with different keys.
    Keys,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Constructors => "the constructors differ",
            Self::Constants => "the constants differ",
            Self::Lengths => "the lengths differ",
            Self::Keys => "the keys differ",
        })
    }
}

impl core::error::Error for Mismatch {}

/// What kind of thing a container is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// Exactly one item: `Box`, `Rc`, `Arc`.
    Pointer,
    /// `Option`.
    Optional,
    /// `PhantomData`, which has no item.
    Phantom,
    /// Items by position.
    Sequence,
    /// Items by key; equal maps list them in the same order.
    SortedMap,
    /// Items by key, in an order that equal maps need not share.
    Map,
}

/// An item with its key. Sequences have no keys, and a mutable walk is given none.
pub type Entry<Key, T> = (Option<Key>, T);

/// How to copy an item out of a shared pointer, if that is allowed.
pub type Copier<T> = Option<fn(&T) -> T>;

/// The hasher that a copy of a map is to have, and how to get one more.
#[doc(hidden)]
pub type Seed<K> = Option<(<K as Collection>::Seed, CopySeed<<K as Collection>::Seed>)>;

pub(crate) type CopySeed<S> = fn(&S) -> Option<S>;

/// A type constructor with one hole. Users implement the simpler [`Container`](crate::Container).
#[doc(hidden)]
pub trait Collection: Sized {
    type Of<T>;
    /// `Infallible` if there are no keys.
    type Key;
    /// [`Unkeyed`], [`Keyed`] or [`Hashed`].
    type Keys;
    /// The hasher of a map; `Infallible` if there is none.
    type Seed;
    /// [`Unique`] or [`Counted`].
    type Sharing;
    /// Whether it has no keys, and its items can be moved out again.
    type Plain: Bit;
    /// What a layer of results uses in its place.
    type Bare: Collection<Key = Self::Key, Seed = Self::Seed>;
    /// The same, with keys by reference.
    type Lent<'a>: Collection
    where
        Self: 'a;

    const NAME: &'static str;
    const STYLE: Style;
    const LENGTHS: RangeInclusive<usize> = 0..=usize::MAX;
    const SHARED: bool = false;
    /// Whether a walk needs nothing of it: no proof for keys, and no right to copy what is shared.
    const IS_WALKED_FREELY: bool =
        !Self::SHARED && matches!(Self::STYLE, Style::Pointer | Style::Optional | Style::Sequence);
    /// Tells the counted pointers apart. They count from the top, as the members of a family do from 0.
    const KIND: usize = usize::MAX;
    /// Whether the hasher decides the order of the items.
    const SHUFFLES: bool = false;

    fn lend_key<'a>(key: &'a Self::Key) -> <Self::Lent<'a> as Collection>::Key
    where
        Self: 'a;
    fn len<T>(items: &Self::Of<T>) -> usize;
    fn iter<'a, T: 'a>(items: &'a Self::Of<T>) -> impl Iterator<Item = Entry<&'a Self::Key, &'a T>>
    where
        Self: 'a;
    fn iter_mut<'a, T: 'a>(items: &'a mut Self::Of<T>, copy: Copier<T>) -> impl Iterator<Item = &'a mut T>
    where
        Self: 'a;
    fn into_iter<T>(items: Self::Of<T>, copy: Copier<T>) -> impl Iterator<Item = Entry<Self::Key, T>>;

    /// Collects the `len` entries of `next`. On an error or a panic, those so far go to `discard`.
    fn build<T, E>(
        len: usize,
        next: impl FnMut() -> Option<Result<Entry<Self::Key, T>, E>>,
        discard: impl Fn(T),
    ) -> Result<Self::Of<T>, E>;

    /// `build` for a sequence, with an item for each of the `sources`. A large item that comes in no
    /// `Option` is moved in one piece.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn build_each<Source, T, E>(
        len: usize,
        sources: &mut impl Iterator<Item = Source>,
        mut item: impl FnMut(Source) -> Result<T, E>,
        discard: impl Fn(T),
    ) -> Result<Self::Of<T>, E> {
        Self::build(len, || Some(item(sources.next()?).map(|item| (None, item))), discard)
    }

    // Short cuts. An iterator of entries is many functions to compile, and to call if unoptimised.

    #[inline]
    fn keyless<'a, T: 'a>(items: &'a Self::Of<T>) -> impl Iterator<Item = &'a T>
    where
        Self: 'a,
    {
        Self::iter(items).map(|(_, item)| item)
    }
    /// The first item. This and the next three are for a collection of at most one, that nobody shares.
    #[inline]
    fn sole_item<'a, T: 'a>(items: &'a Self::Of<T>) -> Option<&'a T>
    where
        Self: 'a,
    {
        Self::keyless(items).next()
    }
    #[inline]
    fn sole_item_mut<'a, T: 'a>(items: &'a mut Self::Of<T>) -> Option<&'a mut T>
    where
        Self: 'a,
    {
        Self::iter_mut(items, None).next()
    }
    #[inline]
    fn into_sole_item<T>(items: Self::Of<T>) -> Option<T> {
        Self::into_iter(items, None).next().map(|(_, item)| item)
    }
    #[inline]
    fn from_sole_item<T>(mut item: Option<T>) -> Self::Of<T> {
        always(Self::build(item.is_some().into(), || Some(Ok((None, item.take()?))), drop))
    }

    /// Leaves an empty map in the place of this one, if there is such a thing.
    fn take<T>(_: &mut Self::Of<T>) -> Option<Self::Of<T>> {
        None
    }

    fn seed<T>(_: &Self::Of<T>) -> Option<&Self::Seed> {
        None
    }

    /// `build` with this hasher.
    fn build_with<T, E>(
        _: Self::Seed,
        len: usize,
        next: impl FnMut() -> Option<Result<Entry<Self::Key, T>, E>>,
        discard: impl Fn(T),
    ) -> Result<Self::Of<T>, E> {
        Self::build(len, next, discard)
    }

    /// The [`digest`](crate::plumbing::digest) of a key, if keys are hashed.
    fn key_hash(_: &Self::Key) -> u64 {
        0
    }

    /// Gives each item that nobody else owns to `each`, or fails if they cannot be moved out.
    #[inline]
    fn release<T>(items: Self::Of<T>, mut each: impl FnMut(T)) -> Result<(), Self::Of<T>> {
        for (_, item) in Self::into_iter(items, None) {
            each(item);
        }
        Ok(())
    }

    /// Drops a field that `release` gave back. Only a counted slice is ever given back.
    fn drop_whole<C: Typed, E: Scope>(_: C::Stored<E>, _: &mut Stack) {}

    /// The owners of a counted pointer. An empty slice has none that matter.
    #[inline]
    fn owners<T>(_: &Self::Of<T>) -> Option<Owners> {
        None
    }

    /// Another owner of a counted pointer.
    #[inline]
    fn share<T>(_: &Self::Of<T>) -> Option<Pointer<T>> {
        None
    }

    /// The inverse of `share`.
    #[inline]
    fn restore<T>(_: Pointer<T>) -> Option<Self::Of<T>> {
        None
    }

    /// Whether `into_iter`, if `moving`, or else `iter_mut` would give copies of the items.
    #[inline]
    fn copies<T>(_: &Self::Of<T>, _moving: bool) -> bool {
        false
    }

    /// For each left key, the position of the equal right one; `None` if the orders agree.
    /// Both sides have the same length.
    #[inline]
    fn align<'a>(
        _left: impl Iterator<Item = &'a Self::Key>,
        _right: impl Iterator<Item = &'a Self::Key>,
    ) -> Result<Option<Vec<usize>>, Mismatch>
    where
        Self: 'a,
    {
        Ok(None)
    }

    /// The right side's items in the order that `align` found.
    #[inline]
    fn aligned<T>(items: impl Iterator<Item = T>, _order: Option<Vec<usize>>) -> impl Iterator<Item = T> {
        items
    }

    /// `build` for the collections that are made from a `Vec`.
    #[inline]
    fn gather<Item, T, E>(
        len: usize,
        mut next: impl FnMut() -> Option<Result<Entry<Self::Key, T>, E>>,
        pack: impl Fn(Entry<Self::Key, T>) -> Item,
        discard: impl Fn(Item),
    ) -> Result<Vec<Item>, E> {
        let mut done = Gathered(Vec::with_capacity(len), discard);
        loop {
            match next() {
                Some(Ok(entry)) => done.0.push(pack(entry)),
                Some(Err(error)) => return Err(error),
                None => return Ok(core::mem::take(&mut done.0)),
            }
        }
    }
}

/// Items, and what discards them if no more come.
pub(crate) struct Gathered<Item, Discard: Fn(Item)>(pub Vec<Item>, pub Discard);

impl<Item, Discard: Fn(Item)> Drop for Gathered<Item, Discard> {
    #[inline]
    fn drop(&mut self) {
        if !self.0.is_empty() {
            for item in core::mem::take(&mut self.0) {
                self.1(item);
            }
        }
    }
}

#[derive(Debug)]
#[doc(hidden)]
pub enum Keyed {}
#[derive(Debug)]
#[doc(hidden)]
pub enum Unkeyed {}
#[derive(Debug)]
#[doc(hidden)]
pub enum Hashed {}
#[derive(Debug)]
#[doc(hidden)]
pub enum Unique {}
#[derive(Debug)]
#[doc(hidden)]
pub enum Counted {}
