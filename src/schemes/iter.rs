//! Iterators. An iterator cannot recurse, so it keeps what is yet to come in a list.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::pointwise::Pick;
use super::rope::{Rope, Sought};
use super::{Query, Transparent};
use crate::repr::walk::{Any, Reachable};
use crate::repr::{Env, Family, Index, MemberOf, Repr};

/// An iterator over the values of `U` inside another; see [`Query::descendants`].
///
/// It is `Send` and `Sync` if `U` is `Sync`. For that it holds no other member: it searches those as
/// soon as it meets them, down to the nearest values of `U`.
#[must_use = "iterators are lazy"]
pub struct Descendants<'a, U> {
    rope: Rope<&'a U>,
    /// How the search goes on below a `U`, if it does.
    below: Option<for<'x> fn(&mut Rope<&'x U>, &'x U)>,
}

struct Members<U>(PhantomData<U>);

impl<'a, F: Family + 'a, U: MemberOf<F> + 'a> Sought<'a, F> for Members<U> {
    type Item = &'a U;
    type Bound = Any;
    const PARAMS: bool = false;

    #[inline]
    fn member<N: Index>(node: &'a F::Member<N>) -> Option<&'a U> {
        node.as_member()
    }
}

impl<'a, U> Descendants<'a, U> {
    pub(super) fn all_in<T: Repr>(root: &'a T) -> Self
    where
        U: MemberOf<T::Family>,
    {
        let rope =
            root.as_member().map_or_else(|| Self::nearest_below(root).rope, |root| Rope::of(Some(root)));
        Self { rope, below: Some(|rope, node| rope.search_below::<U, Members<U>>(node)) }
    }

    pub(super) fn nearest_below<T: Repr>(root: &'a T) -> Self
    where
        U: MemberOf<T::Family>,
    {
        let mut rope = Rope::of(None);
        rope.search_below::<T, Members<U>>(root);
        Self { rope, below: None }
    }
}

impl<'a, U> Iterator for Descendants<'a, U> {
    type Item = &'a U;

    fn next(&mut self) -> Option<&'a U> {
        let node = self.rope.next(|&node| node)?;
        if let Some(below) = self.below {
            below(&mut self.rope, node);
        }
        Some(node)
    }
}

impl<U> FusedIterator for Descendants<'_, U> {}

impl<U> Clone for Descendants<'_, U> {
    fn clone(&self) -> Self {
        Self { rope: self.rope.clone(), below: self.below }
    }
}

impl<U> fmt::Debug for Descendants<'_, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Descendants").finish_non_exhaustive()
    }
}

/// An iterator over the values of type parameters; see [`MapParams::flatten`](crate::MapParams::flatten).
///
/// It is `Send` and `Sync` if they are `Sync`. For that it finds them all when it is made, in time
/// and memory linear in the graph.
#[must_use = "iterators are lazy"]
pub struct Flatten<'a, Item, Picker> {
    rope: Rope<Item>,
    copy: fn(&Item) -> Item,
    picker: PhantomData<fn() -> (&'a (), Picker)>,
}

struct Params<Picker>(PhantomData<Picker>);

impl<'a, F: Family + 'a, Picker: Pick<'a, F::Params>> Sought<'a, F> for Params<Picker> {
    type Item = Picker::Item;
    type Bound = Reachable;
    const PARAMS: bool = true;

    #[inline]
    fn param<N: Index>(param: &'a <F::Params as Env>::At<N>) -> Option<Picker::Item> {
        Picker::pick::<N>(param)
    }
}

impl<'a, Item, Picker> Flatten<'a, Item, Picker> {
    pub(super) fn new<T: Transparent>(root: &'a T) -> Self
    where
        Picker: Pick<'a, T::Params, Item = Item>,
    {
        let mut rope = Rope::of(None);
        rope.search_below::<T, Params<Picker>>(root);
        Self { rope, copy: Picker::copy, picker: PhantomData }
    }
}

impl<Item, Picker> Iterator for Flatten<'_, Item, Picker> {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        self.rope.next(self.copy)
    }
}

impl<Item, Picker> FusedIterator for Flatten<'_, Item, Picker> {}

impl<Item: Clone, Picker> Clone for Flatten<'_, Item, Picker> {
    fn clone(&self) -> Self {
        Self { rope: self.rope.clone(), ..*self }
    }
}

impl<Item, Picker> fmt::Debug for Flatten<'_, Item, Picker> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Flatten").finish_non_exhaustive()
    }
}
