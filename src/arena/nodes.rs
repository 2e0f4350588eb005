//! The nodes of an arena, by their positions. Each comes after its children, and has their positions in its slots.

use alloc::vec::Vec;

use super::id::Blocks;
use super::intern::Interner;
use super::plan::{Plan, Visit};
use super::runs::Runs;
use crate::layer::slotted::{Owned, each_slot};
use crate::layer::stock::Stock;
use crate::repr::{Family, Index, WithMember};

pub(crate) struct Nodes<F: Family> {
    pub(crate) stock: Stock<F, false>,
    pub(super) runs: Runs,
    pub(super) ids: Blocks,
    pub(super) interner: Option<Interner<F>>,
}

impl<F: Family> Nodes<F> {
    pub(super) fn new(interner: Option<Interner<F>>) -> Self {
        Self { stock: Stock::new(), runs: Runs::default(), ids: Blocks::default(), interner }
    }

    pub(crate) fn without_interning() -> Self {
        Self::new(None)
    }

    /// The position of the node with this layer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn add<'a, N: Index>(&mut self, layer: Owned<'a, F, N>) -> u32
    where
        F: 'a,
    {
        let node = self.runs.next();
        // A user's `Hash` or `Eq` has panicked.
        if self.stock.len() > node as usize {
            self.take_back(node);
        }
        self.stock.push::<N>(layer);
        if let Some(interner) = &mut self.interner {
            let first = interner.first_equal(&self.stock, node);
            if first != node {
                self.take_back(node);
                return first;
            }
        }
        let mut run = self.runs.begin();
        each_slot::<F, N>(self.stock.get::<N>(node), &mut run);
        run.end();
        self.ids.extend();
        node
    }

    fn take_back(&mut self, node: u32) {
        self.stock.truncate(node as usize);
    }

    pub(super) fn list_children(&self, node: u32, children: &mut Vec<u32>) {
        struct List<'n, F: Family>(&'n Nodes<F>, u32, &'n mut Vec<u32>);
        impl<F: Family> WithMember for List<'_, F> {
            type Output = ();

            #[inline]
            fn call<N: Index>(self) {
                each_slot::<F, N>(self.0.stock.get::<N>(self.1), self.2);
            }
        }
        F::dispatch(self.stock.member(node), List(self, node, children));
    }

    /// The plan for these `roots`, and their visits.
    pub(super) fn plan(&self, roots: &[u32], visit: Option<&dyn Fn(u32) -> Visit>) -> (Plan, Vec<u32>) {
        Plan::new(roots, visit, &self.runs, &|node, children| self.list_children(node, children))
    }
}
