//! What copies nodes with other children: dropping what is not needed, and cloning.

use alloc::vec::Vec;
use core::fmt;

use hashbrown::HashMap;

use super::base::Arena;
use super::id::{AnyId, Id};
use super::nodes::Nodes;
use crate::deep::DeepClone;
use crate::doc::example;
use crate::layer::Cloneable;
use crate::layer::shape::{Code, Slots};
use crate::layer::slotted::{InTurn, Owned, copy_layer};
use crate::plumbing::Stack;
use crate::repr::code::{Codes, Functor, Moved};
use crate::repr::walk::Supports;
use crate::repr::{Family, Index, Repr, WithMember};

/// The new ids of the nodes that a [`retain`](Arena::retain) has kept.
#[derive(Clone)]
pub struct Renumbering(HashMap<u64, u64>);

impl Renumbering {
    /// The id that the node at `old` has now, unless it was dropped.
    #[must_use]
    pub fn get<T>(&self, old: Id<T>) -> Option<Id<T>> {
        self.number(old.number()).map(Id::new)
    }

    pub(super) fn number(&self, old: u64) -> Option<u64> {
        self.0.get(&old).copied()
    }
}

impl<T: Repr> Arena<T> {
    /// Drops all nodes that none of the `roots` reaches, and gives each root its new id. Linear in the nodes that stay.
    ///
    /// All other ids are void afterwards; the result tells their successors. For roots of several members,
    /// write `[expr.as_mut(), stmt.as_mut()]`. What stays is cloned, in the order that folds are fastest in.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let old = arena.insert(&add(Expr::Num(1), Expr::Num(2)));
    /// let mut root = arena.insert(&Expr::Num(2));
    /// arena.retain([&mut root]);
    /// assert_eq!((arena.len(), arena.extract(root), arena.contains(old)), (1, Expr::Num(2), false));
    /// ```
    #[track_caller]
    pub fn retain<'r, Root: AsMut<AnyId> + 'r>(
        &mut self,
        roots: impl IntoIterator<Item = &'r mut Root>,
    ) -> Renumbering
    where
        T: DeepClone,
    {
        self.retain_ids(roots.into_iter().map(Root::as_mut).collect())
    }

    #[track_caller]
    fn retain_ids(&mut self, roots: Vec<&mut AnyId>) -> Renumbering
    where
        T: DeepClone,
    {
        let (old, mut nodes) = (&self.nodes, Vec::new());
        for root in &roots {
            nodes.push(old.ids.node(root.0));
        }
        let (plan, visits) = old.plan(&nodes, None);
        let mut kept = Nodes::new(old.interner.as_ref().map(|interner| interner.blank()));
        let (mut operands, mut children, mut new) = (plan.operands.iter(), Vec::new(), Vec::new());
        Stack::lean(<T::Family as Family>::Codes::WIDEST).for_many(|| {
            for &node in &plan.nodes {
                children.clear();
                old.list_children(node, &mut children);
                children
                    .iter_mut()
                    .zip(&mut operands)
                    .for_each(|(child, &visit)| *child = new[visit as usize]);
                new.push(Nodes::copy(Some(old), node, &children, &mut kept));
            }
        });
        for (root, visit) in roots.into_iter().zip(visits) {
            root.0 = kept.ids.number(new[visit as usize]);
        }
        let pairs =
            plan.nodes.iter().zip(new).map(|(&node, new)| (old.ids.number(node), kept.ids.number(new)));
        let renumbering = Renumbering(pairs.collect());
        self.nodes = kept;
        renumbering
    }
}

impl<F: Supports<Cloneable>> Nodes<F> {
    /// Adds a copy of a node `from` other nodes, or else from the same.
    pub(super) fn copy(from: Option<&Self>, node: u32, children: &[u32], into: &mut Self) -> u32 {
        struct Copying<'n, F: Family>(Option<&'n Nodes<F>>, u32, &'n [u32], &'n mut Nodes<F>);
        impl<F: Supports<Cloneable>> WithMember for Copying<'_, F> {
            type Output = u32;

            fn call<N: Index>(self) -> u32 {
                let Self(from, node, children, into) = self;
                let (layer, slots) =
                    (from.unwrap_or(into).stock.get::<N>(node), InTurn(children.iter().copied()));
                let copy = copy_layer::<F, N, Slots<F>, Cloneable, false>(layer, Stack::LAZY, slots);
                // Only without a lifetime can it outlast the borrow.
                let kept = <Code<F, N>>::keep::<Slots<F>>(copy);
                let copy: Owned<'_, F, N> = <Code<F, N>>::spread::<Moved, Slots<F>>(kept);
                into.add::<N>(copy)
            }
        }
        F::dispatch(from.unwrap_or(into).stock.member(node), Copying(from, node, children, into))
    }
}

/// The clone takes the ids that the original has so far. Later ones of either are foreign to the other.
impl<T: DeepClone> Clone for Arena<T> {
    fn clone(&self) -> Self {
        let (old, mut nodes, mut children) = (&self.nodes, Nodes::without_interning(), Vec::new());
        Stack::lean(<T::Family as Family>::Codes::WIDEST).for_many(|| {
            for node in 0..self.len() as u32 {
                children.clear();
                old.list_children(node, &mut children);
                Nodes::copy(Some(old), node, &children, &mut nodes);
            }
        });
        (nodes.ids, nodes.interner) = (old.ids.branch(), old.interner.clone());
        Self { nodes }
    }
}

impl fmt::Debug for Renumbering {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Renumbering").field("len", &self.0.len()).finish_non_exhaustive()
    }
}
