//! Iterators. An iterator cannot recurse, so it keeps the nodes that it has yet to open in a list.

use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::params::TransparentFamily;
use super::pointwise::Pick;
use super::{Query, always};
use crate::code::{Data, Nothing, Par, Ref, Role};
use crate::layer::Scan;
use crate::plumbing::Index;
use crate::repr::{Family, MemberOf, Repr, Stored};
use crate::stack::Stack;
use crate::walk::{Evidence, In, Pass, Reachable, Reads, Step, WalkField, Walker};

/// A node of any member, searched for values of the member `U`.
trait Searchable<U> {
    fn found(&self) -> Option<&U>;
    fn push_children<'a>(&'a self, pending: &mut Vec<&'a (dyn Searchable<U> + 'a)>);
}

impl<T: Repr, U: MemberOf<T::Family>> Searchable<U> for T {
    fn found(&self) -> Option<&U> {
        self.as_member()
    }

    fn push_children<'a>(&'a self, pending: &mut Vec<&'a (dyn Searchable<U> + 'a)>) {
        struct Push<'p, 'a, U>(&'p mut Vec<&'a (dyn Searchable<U> + 'a)>);
        impl<'a, F: Family + 'a, U: MemberOf<F>> Step<'a, Scan<Stored<F>, Infallible>> for Push<'_, 'a, U> {
            const RECURSES: bool = false;

            #[inline]
            fn child<N: Index>(
                walker: &mut Walker<Scan<Stored<F>, Infallible>, Self>,
                child: &'a F::Member<N>,
            ) -> Result<(), Infallible> {
                walker.step.0.push(child);
                Ok(())
            }
        }
        let start = pending.len();
        let mut walker = Walker::new(Scan::<Stored<T::Family>, Infallible>::default(), Push(pending));
        always(walker.top_layer(self));
        pending[start..].reverse();
    }
}

/// An iterator over the values of `U` inside another; see [`Query::descendants`].
#[must_use = "iterators are lazy"]
pub struct Descendants<'a, U> {
    /// The next node is last.
    pending: Vec<&'a (dyn Searchable<U> + 'a)>,
    /// Whether the search goes on below a `U`.
    deep: bool,
}

impl<'a, U> Descendants<'a, U> {
    pub(super) fn all_in<T: Repr>(root: &'a T) -> Self
    where
        U: MemberOf<T::Family>,
    {
        Self { pending: vec![root], deep: true }
    }

    pub(super) fn nearest_below<T: Repr>(root: &'a T) -> Self
    where
        U: MemberOf<T::Family>,
    {
        let mut pending = Vec::new();
        root.push_children(&mut pending);
        Self { pending, deep: false }
    }
}

impl<'a, U> Iterator for Descendants<'a, U> {
    type Item = &'a U;

    fn next(&mut self) -> Option<&'a U> {
        loop {
            let node = self.pending.pop()?;
            let found = node.found();
            if self.deep || found.is_none() {
                node.push_children(&mut self.pending);
            }
            if found.is_some() {
                return found;
            }
        }
    }
}

impl<U> FusedIterator for Descendants<'_, U> {}

impl<U> Clone for Descendants<'_, U> {
    fn clone(&self) -> Self {
        Self { pending: self.pending.clone(), deep: self.deep }
    }
}

impl<U> fmt::Debug for Descendants<'_, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Descendants").finish_non_exhaustive()
    }
}

/// An iterator over the values of type parameters; see [`MapParams::flatten`](crate::MapParams::flatten).
#[must_use = "iterators are lazy"]
pub struct Flatten<'a, Item, Picker> {
    /// The next is last.
    pending: Vec<Pending<'a, Item, Picker>>,
}

enum Pending<'a, Item, Picker> {
    Item(Item),
    Node(&'a (dyn Expand<'a, Item, Picker> + 'a)),
}

trait Expand<'a, Item, Picker> {
    fn expand(&'a self, pending: &mut Vec<Pending<'a, Item, Picker>>);
}

impl<'a, T: Repr<Family: TransparentFamily> + 'a, Picker: Pick<'a, T::Params>>
    Expand<'a, Picker::Item, Picker> for T
{
    fn expand(&'a self, pending: &mut Vec<Pending<'a, Picker::Item, Picker>>) {
        let start = pending.len();
        always(Walker::new(Gather::<T::Family, Picker>(pending, PhantomData), PushNode).top_layer(self));
        pending[start..].reverse();
    }
}

struct Gather<'p, 'a, F: Family + 'a, Picker: Pick<'a, F::Params>>(
    &'p mut Vec<Pending<'a, Picker::Item, Picker>>,
    PhantomData<F>,
);

impl<'a, F: Family + 'a, Picker: Pick<'a, F::Params>> Pass<'a> for Gather<'_, 'a, F, Picker> {
    type Source = Ref<Stored<F>>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = Reachable;
    type Error = Infallible;

    fn constant<K: 'a, R: Role>(&mut self, _: &'a K, _: Evidence<Reachable, K>) -> Result<(), Infallible> {
        Ok(())
    }
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Infallible> {
        self.0.extend(Picker::pick::<N>(param).map(Pending::Item));
        Ok(())
    }
    fn data<C: WalkField<Reachable, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), Infallible> {
        walker.enter_data::<C>(data)
    }
}

struct PushNode;

impl<'p, 'a, F: TransparentFamily + 'a, Picker: Pick<'a, F::Params>> Step<'a, Gather<'p, 'a, F, Picker>>
    for PushNode
{
    const RECURSES: bool = false;

    fn child<N: Index>(
        walker: &mut Walker<Gather<'p, 'a, F, Picker>, Self>,
        child: &'a F::Member<N>,
    ) -> Result<(), Infallible> {
        walker.pass.0.push(Pending::Node(child));
        Ok(())
    }
}

impl<'a, Item, Picker> Flatten<'a, Item, Picker> {
    pub(super) fn new<T: Repr<Family: TransparentFamily>>(root: &'a T) -> Self
    where
        Picker: Pick<'a, T::Params, Item = Item>,
    {
        Self { pending: vec![Pending::Node(root)] }
    }
}

impl<Item, Picker> Iterator for Flatten<'_, Item, Picker> {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        loop {
            match self.pending.pop()? {
                Pending::Item(item) => return Some(item),
                Pending::Node(node) => node.expand(&mut self.pending),
            }
        }
    }
}

impl<Item, Picker> FusedIterator for Flatten<'_, Item, Picker> {}

impl<Item: Clone, Picker> Clone for Flatten<'_, Item, Picker> {
    fn clone(&self) -> Self {
        let pending = self.pending.iter().map(|pending| match pending {
            Pending::Item(item) => Pending::Item(item.clone()),
            Pending::Node(node) => Pending::Node(*node),
        });
        Self { pending: pending.collect() }
    }
}

impl<Item, Picker> fmt::Debug for Flatten<'_, Item, Picker> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Flatten").finish_non_exhaustive()
    }
}
