//! A map from the variables of all members of a family to values.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::marker::PhantomData;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::bound::{Nameable, UnifyFamily, name_of};
use crate::layer::Refs;
use crate::layer::tagged::Tagged;
use crate::repr::{Env, Family, Index, Members, NameOf, Names};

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
    /// Finds all entries but the first few. Most maps never need it.
    later: Option<Box<Hashed>>,
}

type Entry<F, K, Values> = Tagged<F, Entries<F, K, Values>>;

#[derive(Default)]
struct Hashed {
    hasher: DefaultHashBuilder,
    /// Positions among `hashes`.
    table: HashTable<u32>,
    hashes: Vec<u64>,
}

/// So many entries are searched without hashing.
const FEW: usize = 12;

impl<F: Family, K: Keys<F>, Values: Env> Default for NameMap<F, K, Values> {
    #[inline]
    fn default() -> Self {
        Self { entries: Vec::new(), later: None }
    }
}

impl<F: Family, K: Keys<F>, Values: Env> NameMap<F, K, Values> {
    #[inline]
    pub fn with_capacity(entries: usize) -> Self {
        Self { entries: Vec::with_capacity(entries), later: None }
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
        if let Some(Hashed { table, hashes, .. }) = self.later.as_deref_mut() {
            let kept = len.saturating_sub(FEW).min(hashes.len());
            for (hash, position) in hashes.drain(kept..).zip(kept as u32..) {
                _ = table.find_entry(hash, |&other| other == position).map(|entry| entry.remove());
            }
        }
        self.entries.truncate(len);
    }
}

impl<F: UnifyFamily, K: Keys<F>, Values: Env> NameMap<F, K, Values> {
    #[inline]
    pub fn position<N: Index>(&self, name: &NameOf<F::Member<N>>) -> Option<usize> {
        let (eq, hash) = <F as Names<Nameable>>::proof::<N>();
        let is_at =
            |position| self.variable::<N>(position).and_then(name_of).is_some_and(|own| eq(own, name));
        (0..self.len().min(FEW)).find(|&position| is_at(position)).or_else(|| {
            let Hashed { hasher, table, .. } = self.later.as_deref()?;
            table
                .find(hash(hasher, name), |&later| is_at(FEW + later as usize))
                .map(|&later| FEW + later as usize)
        })
    }

    #[inline]
    pub fn get<N: Index>(&self, name: &NameOf<F::Member<N>>) -> Option<&Values::At<N>> {
        Some(&self.entry::<N>(self.position::<N>(name)?).1)
    }

    /// Adds a variable that the map lacks.
    #[inline]
    pub fn insert<N: Index>(&mut self, variable: K::Key<N>, value: Values::At<N>) {
        if self.len() >= FEW {
            self.index_next::<N>(variable.borrow());
        } else if self.entries.capacity() == 0 {
            self.entries = Vec::with_capacity(FEW);
        }
        self.entries.push((N::VALUE as u32, Tagged::new::<N>((variable, value))));
    }

    #[inline(never)]
    fn index_next<N: Index>(&mut self, variable: &F::Member<N>) {
        let Hashed { hasher, table, hashes } = &mut **self.later.get_or_insert_default();
        let name = name_of(variable).expect("only variables are keys");
        let hash = <F as Names<Nameable>>::proof::<N>().1(hasher, name);
        table.insert_unique(hash, hashes.len() as u32, |&later| hashes[later as usize]);
        hashes.push(hash);
    }
}

/// Borrowed variables, each bound to a borrowed term.
pub(in crate::unify) type Bound<'a, F> = NameMap<F, BorrowedKeys<'a>, Refs<'a, Members<F>>>;
