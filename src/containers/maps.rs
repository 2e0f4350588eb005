//! Collections whose items have keys. The keys are constants, and two maps are paired by them.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::marker::PhantomData;

use typenum::B0;

use crate::repr::code::{Collection, Copier, Entry, Hole, Keyed, Mismatch, Style, Unique, reorder};

fn align_sorted<'a, K: Ord + 'a>(
    left: impl Iterator<Item = &'a K>,
    right: impl Iterator<Item = &'a K>,
) -> Result<Option<Vec<usize>>, Mismatch> {
    if left.eq(right) { Ok(None) } else { Err(Mismatch::Keys) }
}

pub(super) fn with_key<K, T>((key, item): Entry<K, T>) -> (K, T) {
    (key.expect("a walk that builds a map is given its keys"), item)
}

macro_rules! map {
    (
        [$($generics:tt)*] $tag:ty => $($map:ident)::+ <K, _ $(, $hasher:ident)?>,
        $name:literal, $style:ident, $align:path;
        $($rest:tt)*
    ) => {
        impl<$($generics)*> Collection for $tag {
            type Of<T> = $($map)::+<K, T $(, $hasher)?>;
            type Key = K;
            type Sharing = Unique;
            type Plain = B0;
            type Bare = Self;
            type Lent<'a> = $($map)::+<&'a K, Hole $(, $hasher)?> where Self: 'a;
            const NAME: &'static str = $name;
            const STYLE: Style = Style::$style;

            fn lend_key<'a>(key: &'a K) -> &'a K where Self: 'a {
                key
            }
            fn len<T>(map: &Self::Of<T>) -> usize {
                map.len()
            }
            fn iter<'a, T: 'a>(map: &'a Self::Of<T>) -> impl Iterator<Item = Entry<&'a K, &'a T>> where Self: 'a {
                map.iter().map(|(key, item)| (Some(key), item))
            }
            fn iter_mut<'a, T: 'a>(map: &'a mut Self::Of<T>, _: Copier<T>) -> impl Iterator<Item = &'a mut T>
            where
                Self: 'a,
            {
                map.values_mut()
            }
            fn into_iter<T>(map: Self::Of<T>, _: Copier<T>) -> impl Iterator<Item = Entry<K, T>> {
                map.into_iter().map(|(key, item)| (Some(key), item))
            }
            fn build<T, E>(
                len: usize,
                next: impl FnMut() -> Option<Result<Entry<K, T>, E>>,
                discard: impl Fn(T),
            ) -> Result<Self::Of<T>, E> {
                Self::gather(len, next, with_key, |(_, item)| discard(item)).map(FromIterator::from_iter)
            }
            fn take<T>(map: &mut Self::Of<T>) -> Option<Self::Of<T>> {
                Some(core::mem::take(map))
            }
            fn align<'a>(
                left: impl Iterator<Item = &'a K>,
                right: impl Iterator<Item = &'a K>,
            ) -> Result<Option<Vec<usize>>, Mismatch> where Self: 'a {
                $align(left, right)
            }
            fn aligned<T>(items: impl Iterator<Item = T>, order: Option<Vec<usize>>) -> impl Iterator<Item = T> {
                reorder(items, order)
            }
            $($rest)*
        }
    };
}

map! { [K: Ord] BTreeMap<K, Hole> => BTreeMap<K, _>, "BTreeMap", SortedMap, align_sorted;
    type Keys = Keyed;
    type Seed = core::convert::Infallible;
}

/// The map `M`, whose hasher is not `Clone`: a copy gets the hasher's `Default`.
#[derive(Debug)]
pub struct Reseeded<M: ?Sized>(PhantomData<M>);

#[cfg(any(feature = "std", feature = "indexmap"))]
macro_rules! hashed_map {
    ($($map:ident)::+, $($rest:tt)*) => {
        hashed_map!(@ $($map)::+<K, Hole, S>, crate::repr::code::Hashed, $($map)::+, $($rest)*);
        hashed_map!(@ Reseeded<$($map)::+<K, Hole, S>>, Keyed, $($map)::+, $($rest)*);
    };
    (@ $tag:ty, $keys:ty, $($map:ident)::+, $name:literal, shuffles = $shuffles:literal) => {
        map! {
            [K: core::hash::Hash + Eq, S: core::hash::BuildHasher + Default] $tag => $($map)::+<K, _, S>,
            $name, Map, crate::repr::code::align_by_hash;

            type Keys = $keys;
            type Seed = S;
            const SHUFFLES: bool = $shuffles;

            fn seed<T>(map: &Self::Of<T>) -> Option<&S> {
                Some(map.hasher())
            }
            fn build_with<T, E>(
                seed: S,
                len: usize,
                next: impl FnMut() -> Option<Result<Entry<K, T>, E>>,
                discard: impl Fn(T),
            ) -> Result<Self::Of<T>, E> {
                let entries = Self::gather(len, next, with_key, |(_, item)| discard(item))?;
                let mut map = <Self::Of<T>>::with_hasher(seed);
                map.extend(entries);
                Ok(map)
            }
            fn key_hash(key: &K) -> u64 {
                crate::plumbing::digest(key)
            }
        }
    };
}

#[cfg(feature = "std")]
hashed_map!(std::collections::HashMap, "HashMap", shuffles = true);
#[cfg(feature = "indexmap")]
hashed_map!(indexmap::IndexMap, "IndexMap", shuffles = false);
