//! What an iterator has yet to give.
//!
//! An iterator's type names only its items, so only those can make it `Send`, and it may hold nothing
//! else. All other nodes are therefore searched at once. What is found behind a shared pointer is
//! listed once, and referred to from then on.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::mem::{replace, take};
use core::ops::Range;

use crate::plumbing::{Place, Seen, Stack, always};
use crate::repr::code::{Codes, Collection, Data, Nothing, Nowhere, Owners, Par, Pointer, Ref, Role, Typed};
use crate::repr::walk::{Bound, Evidence, In, Pass, Reads, Step, WalkAll, WalkField, Walker};
use crate::repr::{Env, Family, Index, Repr, Stored};

/// So many members deep a search recurses. What is further down waits on the heap.
const LEVELS: u32 = 8;

#[derive(Clone, Copy)]
enum Entry<Item> {
    Item(Item),
    /// The number of a part.
    Part(usize),
}

#[derive(Clone)]
pub(super) struct Rope<Item> {
    /// The next is last.
    pending: Vec<Entry<Item>>,
    /// How many of those are parts.
    waiting: usize,
    /// Where each part is in `entries`.
    parts: Vec<Range<usize>>,
    entries: Vec<Entry<Item>>,
}

/// What an iterator looks for in values of family `F`.
pub(super) trait Sought<'a, F: Family + 'a>: 'a {
    type Item;
    type Bound: Bound;
    /// Whether parameters can be items.
    const PARAMS: bool;

    /// The item that a member is. The search does not go below one.
    fn member<N: Index>(_: &'a F::Member<N>) -> Option<Self::Item> {
        None
    }
    fn param<N: Index>(_: &'a <F::Params as Env>::At<N>) -> Option<Self::Item> {
        None
    }
}

impl<Item> Rope<Item> {
    pub fn of(item: Option<Item>) -> Self {
        let pending = item.map(Entry::Item).into_iter().collect();
        Self { pending, waiting: 0, parts: Vec::new(), entries: Vec::new() }
    }

    /// Takes the next item. `copy` is for one that is listed once and given often.
    #[inline]
    pub fn next(&mut self, copy: impl Fn(&Item) -> Item) -> Option<Item> {
        loop {
            match self.pending.pop()? {
                Entry::Item(item) => return Some(item),
                Entry::Part(part) => self.open(part, &copy),
            }
        }
    }

    fn open(&mut self, part: usize, copy: &dyn Fn(&Item) -> Item) {
        self.pending.extend(self.entries[self.parts[part].clone()].iter().rev().map(|entry| match *entry {
            Entry::Item(ref item) => Entry::Item(copy(item)),
            Entry::Part(part) => {
                self.waiting += 1;
                Entry::Part(part)
            }
        }));
        self.waiting -= 1;
        if self.waiting == 0 {
            self.parts.clear();
            self.entries.clear();
        }
    }

    /// Puts what is sought below `root` in front of all that is pending.
    #[inline]
    pub fn search_below<'a, T: Repr + 'a, S: Sought<'a, T::Family, Item = Item>>(&mut self, root: &'a T)
    where
        <T::Family as Family>::Codes: WalkAll<S::Bound, Reads>,
    {
        let start = self.pending.len();
        let mut search = Search::<T::Family, S> {
            found: take(&mut self.pending),
            levels: LEVELS,
            is_shared: false,
            first: self.parts.len(),
            later: Vec::new(),
            seen: Seen::new(),
        };
        search = search.below::<T::Index>(root);
        self.pending = take(&mut search.found);
        self.pending[start..].reverse();
        if !search.later.is_empty() {
            self.waiting +=
                self.pending[start..].iter().filter(|entry| matches!(entry, Entry::Part(_))).count();
            search.found = take(&mut self.entries);
            while let Some(&node) = search.later.get(self.parts.len() - search.first) {
                let start = search.found.len();
                search = node.search(search);
                self.parts.push(start..search.found.len());
            }
            self.entries = search.found;
        }
    }
}

struct Search<'a, F: Family + 'a, S: Sought<'a, F>> {
    found: Vec<Entry<S::Item>>,
    levels: u32,
    /// Whether the walk is just behind a shared pointer.
    is_shared: bool,
    /// The number of the part that the first of `later` will be.
    first: usize,
    later: Vec<&'a (dyn Later<'a, F, S> + 'a)>,
    /// The part of each member behind a shared pointer.
    seen: Seen<usize>,
}

trait Later<'a, F: Family + 'a, S: Sought<'a, F>> {
    fn search(&'a self, search: Search<'a, F, S>) -> Search<'a, F, S>;
}

impl<'a, T: Repr<Family: Family<Codes: WalkAll<S::Bound, Reads>>> + 'a, S: Sought<'a, T::Family>>
    Later<'a, T::Family, S> for T
{
    fn search(&'a self, search: Search<'a, T::Family, S>) -> Search<'a, T::Family, S> {
        search.below::<T::Index>(self)
    }
}

impl<'a, F: Family<Codes: WalkAll<S::Bound, Reads>> + 'a, S: Sought<'a, F>> Search<'a, F, S> {
    #[inline]
    fn below<N: Index>(self, node: &'a F::Member<N>) -> Self {
        let mut walker = Walker::lean::<F>(self, Descend);
        always(walker.fields::<F, N>(node));
        walker.pass
    }

    fn postpone<N: Index>(&mut self, node: &'a F::Member<N>) {
        let mut new_part = || {
            self.later.push(node);
            self.first + self.later.len() - 1
        };
        let part = if self.is_shared {
            *self.seen.get_or_insert(Place::of(node, N::VALUE), new_part)
        } else {
            new_part()
        };
        self.found.push(Entry::Part(part));
    }
}

struct Descend;

impl<'a, F: Family<Codes: WalkAll<S::Bound, Reads>> + 'a, S: Sought<'a, F>> Step<'a, Search<'a, F, S>>
    for Descend
{
    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Search<'a, F, S>, Self>,
        node: &'a F::Member<N>,
    ) -> Result<(), Infallible> {
        let search = &mut walker.pass;
        if let Some(item) = S::member::<N>(node) {
            search.found.push(Entry::Item(item));
        } else if search.levels == 0 || F::Codes::SHARES && search.is_shared {
            search.postpone::<N>(node);
        } else {
            search.levels -= 1;
            walker.fields::<F, N>(node)?;
            walker.pass.levels += 1;
        }
        Ok(())
    }
}

impl<'a, F: Family + 'a, S: Sought<'a, F>> Pass<'a> for Search<'a, F, S> {
    type Source = Ref<Stored<F>>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = S::Bound;
    type Error = Infallible;
    const NOTICES_SHARING: bool = S::PARAMS || F::SIZE > 1;

    #[inline]
    fn constant<K: 'a, R: Role>(&mut self, _: &'a K, _: Evidence<S::Bound, K>) -> Result<(), Infallible> {
        Ok(())
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Infallible> {
        self.found.extend(S::param::<N>(param).map(Entry::Item));
        Ok(())
    }
    #[inline]
    fn data<C: WalkField<S::Bound, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), Infallible> {
        if const { S::PARAMS } { walker.enter_data::<C>(data) } else { Ok(()) }
    }
    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) -> Option<u64> {
        let is_shared = self.is_shared || owners.are_several();
        Some(replace(&mut self.is_shared, is_shared).into())
    }
    #[inline]
    fn depart<K: Collection, C: Typed>(
        &mut self,
        _: Owners,
        was_shared: u64,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) {
        self.is_shared = was_shared != 0;
    }
}
