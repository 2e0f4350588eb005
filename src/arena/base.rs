//! The arena itself, and its nodes one by one.

use core::fmt;

use super::id::{Finder, Id, Ids, refuse_id};
use super::intern::{Intern, Interner};
use super::nodes::Nodes;
use crate::doc::example;
use crate::layer::slotted::{lend_layer, take_layer};
use crate::layer::{Borrowing, LayerWith, Owning};
use crate::plumbing::Stack;
use crate::repr::Repr;

/// The named layer of `U`, with ids for its children.
type IdLayer<'a, U, H> = LayerWith<'a, U, H, Ids<<U as Repr>::Family>>;

/// Terms of any members of the family of `T`, as nodes with small ids. A node never changes.
///
/// From [`new`](Self::new) it interns: two ids are equal exactly if their terms are, as [`deep::eq`](crate::deep::eq) sees
/// it. So of terms that differ only in ignored fields, such as spans, it keeps the first.
///
/// # Panics
///
/// Each method does if it gets an id that the arena does not [contain](Self::contains), or would add more than 2^31 nodes.
///
/// ```
#[doc = example!(arena)]
/// let sum = arena.insert(&add(Expr::Num(1), Expr::Num(1)));
/// let one = arena.build(ExprF::Num(1));
/// assert_eq!(arena.build(ExprF::Add(one, one)), sum);
/// assert!(matches!(arena.inspect(sum), ExprF::Add(left, _) if left == one));
/// ```
pub struct Arena<T: Repr> {
    pub(super) nodes: Nodes<T::Family>,
}

impl<T: Repr> Arena<T> {
    /// An arena that keeps equal subterms once.
    #[must_use]
    pub fn new() -> Self
    where
        T: Intern,
    {
        Self { nodes: Nodes::new(Some(Interner::new())) }
    }

    /// An arena that adds each node as it comes, and so needs no `Eq` or `Hash`: for floats, and for trees whose spans matter.
    ///
    /// Nodes are then shared only where an id is used twice, or where an inserted value shared them.
    #[must_use]
    pub fn without_interning() -> Self {
        Self { nodes: Nodes::without_interning() }
    }

    /// The number of nodes, of all members.
    #[must_use]
    pub fn len(&self) -> usize {
        self.nodes.runs.len()
    }

    /// Whether it has no node.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether `id` is of a node here, and not from another arena or from before a [`retain`](Self::retain).
    #[must_use]
    pub fn contains<U>(&self, id: Id<U>) -> bool {
        self.nodes.ids.find(id.number()).is_some()
    }

    #[inline]
    #[track_caller]
    pub(super) fn node<U>(&self, id: Id<U>) -> u32 {
        self.nodes.ids.node(id.number())
    }

    /// The node with this layer, which owns its constants and has ids for its children.
    #[inline]
    #[track_caller]
    pub fn build<'a>(&mut self, layer: IdLayer<'a, T, Owning>) -> Id<T>
    where
        T: 'a,
    {
        self.build_of::<T>(layer)
    }

    /// [`build`](Self::build) for the member `U`.
    #[inline]
    #[track_caller]
    pub fn build_of<'a, U: Repr<Family = T::Family> + 'a>(&mut self, layer: IdLayer<'a, U, Owning>) -> Id<U>
    where
        T: 'a,
    {
        // Here the family has no other name than that of `U`.
        #[inline]
        #[track_caller]
        fn build<'a, U: Repr + 'a>(nodes: &mut Nodes<U::Family>, layer: IdLayer<'a, U, Owning>) -> Id<U> {
            let mut finder = Finder { blocks: &nodes.ids, has_met_foreign: false };
            let layer = take_layer::<U::Family, U::Index, Ids<U::Family>>(layer, &mut finder);
            if finder.has_met_foreign {
                refuse_id();
            }
            let node = nodes.add::<U::Index>(layer);
            nodes.ids.id(node)
        }
        build::<U>(&mut self.nodes, layer)
    }

    /// The layer of a node, with references to its constants and ids for its children.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn inspect<'a, U: Repr<Family = T::Family> + 'a>(&'a self, node: Id<U>) -> IdLayer<'a, U, Borrowing> {
        #[inline]
        fn inspect<U: Repr>(nodes: &Nodes<U::Family>, node: u32) -> IdLayer<'_, U, Borrowing> {
            let layer = nodes.stock.get::<U::Index>(node);
            lend_layer::<U::Family, U::Index, Ids<U::Family>>(layer, Stack::LAZY, &nodes.ids)
        }
        inspect::<U>(&self.nodes, self.node(node))
    }
}

impl<T: Intern> Default for Arena<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Repr> fmt::Debug for Arena<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Arena").field("len", &self.len()).finish_non_exhaustive()
    }
}
