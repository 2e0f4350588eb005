//! A map from the variables of all members of a family to values.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::marker::PhantomData;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::bound::{Nameable, UnifyFamily, name_of};
use crate::layer::Refs;
use crate::layer::tagged::Tagged;
use crate::repr::{Env, Family, Index, Members, NameOf, Names, WithMember};

/// How a map holds its variables.
pub(crate) trait Keys<F: Family> {
    type Key<N: Index>: Borrow<F::Member<N>>;
}

pub(crate) enum OwnedKeys {}

impl<F: Family> Keys<F> for OwnedKeys {
    type Key<N: Index> = F::Member<N>;
}

pub(in crate::unify) struct BorrowedKeys<'a>(PhantomData<&'a ()>);

impl<'a, F: Family + 'a> Keys<F> for BorrowedKeys<'a> {
    type Key<N: Index> = &'a F::Member<N>;
}

pub(crate) struct Entries<F, K, Values>(PhantomData<(F, K, Values)>);

impl<F: Family, K: Keys<F>, Values: Env> Env for Entries<F, K, Values> {
    type At<N: Index> = (K::Key<N>, Values::At<N>);
}

/// Variables with their values, in the order of insertion.
pub(crate) struct NameMap<F: Family, K: Keys<F>, Values: Env> {
    /// Each with the position of its member.
    entries: Vec<(u32, Entry<F, K, Values>)>,
    /// A bit for each name's hash. Most names that are sought are not there, and fail this test.
    filter: u64,
    /// Only once there have been more than a few entries.
    index: Option<Box<Hashed>>,
}

type Entry<F, K, Values> = Tagged<F, Entries<F, K, Values>>;

#[derive(Default)]
struct Hashed {
    hasher: DefaultHashBuilder,
    /// Positions of entries.
    table: HashTable<u32>,
    hashes: Vec<u64>,
}

/// So many entries are searched without hashing.
const FEW: usize = 12;

impl<F: Family, K: Keys<F>, Values: Env> Default for NameMap<F, K, Values> {
    #[inline]
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl<F: Family, K: Keys<F>, Values: Env> NameMap<F, K, Values> {
    #[inline]
    pub fn with_capacity(entries: usize) -> Self {
        Self { entries: Vec::with_capacity(entries), filter: 0, index: None }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The member that the variable at `position` belongs to.
    pub fn sort(&self, position: usize) -> usize {
        self.entries[position].0 as usize
    }

    #[inline]
    pub fn variable<N: Index>(&self, position: usize) -> Option<&F::Member<N>> {
        Some(self.entries[position].1.get::<N>()?.0.borrow())
    }

    /// The entry at `position`, which belongs to member `N`.
    pub fn entry<N: Index>(&self, position: usize) -> &(K::Key<N>, Values::At<N>) {
        self.entries[position].1.expect::<N>()
    }

    /// The entries of member `N`.
    pub fn iter<N: Index>(&self) -> impl Iterator<Item = &(K::Key<N>, Values::At<N>)> {
        self.entries.iter().filter_map(|(_, entry)| entry.get::<N>())
    }

    pub fn truncate(&mut self, len: usize) {
        if let Some(Hashed { table, hashes, .. }) = self.index.as_deref_mut() {
            let kept = len.min(hashes.len());
            for (hash, position) in hashes.drain(kept..).zip(kept as u32..) {
                _ = table.find_entry(hash, |&other| other == position).map(|entry| entry.remove());
            }
        }
        self.entries.truncate(len);
    }
}

impl<F: UnifyFamily, K: Keys<F>, Values: Env> NameMap<F, K, Values> {
    #[inline]
    fn bit<N: Index>(name: &NameOf<F::Member<N>>) -> u64 {
        let hash = <F as Names<Nameable>>::proof::<N>().2(name);
        1 << (hash % 64)
    }

    #[inline(always)]
    pub fn position<N: Index>(&self, name: &NameOf<F::Member<N>>) -> Option<usize> {
        if self.filter & Self::bit::<N>(name) != 0 { self.search::<N>(name) } else { None }
    }

    /// `position` that looks at `guess` and the next first. Names tend to come again in runs and in
    /// order, and a large index misses the cache.
    #[inline]
    pub fn position_near<N: Index>(&self, name: &NameOf<F::Member<N>>, guess: usize) -> Option<usize> {
        let mut near = guess..self.len().min(guess + 2);
        near.find(|&position| self.is_at::<N>(position, name)).or_else(|| self.position::<N>(name))
    }

    #[inline]
    fn is_at<N: Index>(&self, position: usize, name: &NameOf<F::Member<N>>) -> bool {
        let own = self.variable::<N>(position).and_then(name_of);
        own.is_some_and(|own| <F as Names<Nameable>>::proof::<N>().0(own, name))
    }

    fn search<N: Index>(&self, name: &NameOf<F::Member<N>>) -> Option<usize> {
        let (hash, is_at) =
            (<F as Names<Nameable>>::proof::<N>().1, |position| self.is_at::<N>(position, name));
        let Some(Hashed { hasher, table, .. }) = self.index.as_deref() else {
            return (0..self.len()).find(|&position| is_at(position));
        };
        table
            .find(hash(hasher, name), |&position| is_at(position as usize))
            .map(|&position| position as usize)
    }

    #[inline]
    pub fn get<N: Index>(&self, name: &NameOf<F::Member<N>>) -> Option<&Values::At<N>> {
        Some(&self.entry::<N>(self.position::<N>(name)?).1)
    }

    /// Adds a variable that the map lacks.
    #[inline(always)]
    pub fn insert<N: Index>(&mut self, variable: K::Key<N>, value: Values::At<N>) {
        if self.entries.capacity() == 0 {
            self.entries = Vec::with_capacity(FEW);
        }
        self.filter |= name_of(variable.borrow()).map_or(0, Self::bit::<N>);
        self.entries.push((N::VALUE as u32, Tagged::new::<N>((variable, value))));
        if self.len() > FEW || self.index.is_some() {
            self.index_the_rest();
        }
    }

    #[inline(never)]
    fn index_the_rest(&mut self) {
        struct Hash<'m, F: Family, K: Keys<F>, Values: Env>(&'m Entry<F, K, Values>, &'m DefaultHashBuilder);
        impl<F: UnifyFamily, K: Keys<F>, Values: Env> WithMember for Hash<'_, F, K, Values> {
            type Output = u64;

            fn call<N: Index>(self) -> u64 {
                let name = name_of(self.0.expect::<N>().0.borrow()).expect("only variables are keys");
                <F as Names<Nameable>>::proof::<N>().1(self.1, name)
            }
        }
        let Hashed { hasher, table, hashes } = &mut **self.index.get_or_insert_default();
        if hashes.is_empty() {
            hashes.reserve(self.entries.capacity());
            *table = HashTable::with_capacity(self.entries.capacity());
        }
        for (sort, entry) in &self.entries[hashes.len()..] {
            let hash = F::dispatch(*sort as usize, Hash(entry, hasher));
            table.insert_unique(hash, hashes.len() as u32, |&position| hashes[position as usize]);
            hashes.push(hash);
        }
    }
}

/// Borrowed variables, each bound to a borrowed term.
pub(in crate::unify) type Bound<'a, F> = NameMap<F, BorrowedKeys<'a>, Refs<'a, Members<F>>>;
