//! A number for some of an arena's nodes, at a cost that is linear in those.

use alloc::vec::Vec;

use hashbrown::HashMap;

/// It is a hash map until a list would be paid for.
pub(super) struct NodeMap {
    few: HashMap<u32, u32>,
    /// One more than the number, or 0.
    many: Vec<u32>,
    nodes: usize,
}

impl NodeMap {
    /// For nodes that are mostly among the first so many.
    pub fn below(nodes: u32) -> Self {
        Self { few: HashMap::new(), many: Vec::new(), nodes: nodes as usize }
    }

    #[inline]
    pub fn get(&self, node: u32) -> Option<u32> {
        match self.many.get(node as usize) {
            Some(number) => number.checked_sub(1),
            None => self.few.get(&node).copied(),
        }
    }

    #[inline]
    pub fn insert(&mut self, node: u32, number: u32) {
        match self.many.get_mut(node as usize) {
            Some(room) => *room = number + 1,
            None => self.insert_among_few(node, number),
        }
    }

    fn insert_among_few(&mut self, node: u32, number: u32) {
        self.few.insert(node, number);
        if self.many.len() < self.nodes && (self.few.len() + 3) * 64 >= self.nodes {
            self.many = alloc::vec![0; self.nodes];
            for (node, number) in core::mem::take(&mut self.few) {
                self.insert(node, number);
            }
        }
    }
}
