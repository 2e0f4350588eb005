//! The order in which to take what a node reaches. It has no types, so it is compiled once.

use alloc::vec::Vec;

use hashbrown::HashMap;

/// What a plan does with a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Visit {
    Once,
    /// For each way to it.
    Anew,
    /// Nothing: its result is at hand.
    Never,
}

/// Stands among the operands for a node that is not visited.
pub(super) const AT_HAND: u32 = u32::MAX;

/// The visits of a walk that takes children first, left to right.
#[derive(Default)]
pub(super) struct Plan {
    /// The node of each visit.
    pub nodes: Vec<u32>,
    /// The visits of their children, one list after the other.
    pub operands: Vec<u32>,
    /// How often each visit is an operand.
    pub uses: Vec<u32>,
}

/// A node whose children are under way.
struct Open {
    node: u32,
    is_once: bool,
    /// How many nodes were still to come, and how many were done, before its children.
    pending: usize,
    done: usize,
}

impl Plan {
    /// Costs what the `roots` reach, and gives their visits too.
    pub fn new(
        roots: &[u32],
        visit: &dyn Fn(u32) -> Visit,
        list_children: &dyn Fn(u32, &mut Vec<u32>),
    ) -> (Self, Vec<u32>) {
        let (mut plan, mut visits) = (Self::default(), Visits::below(roots.iter().max().map_or(0, |last| last + 1)));
        let (mut pending, mut open, mut done) = (Vec::from(roots), Vec::<Open>::new(), Vec::new());
        pending.reverse();
        while let Some(node) = pending.pop() {
            if let Some(earlier) = visits.get(node) {
                done.push(earlier);
            } else {
                match visit(node) {
                    Visit::Never => done.push(AT_HAND),
                    how => {
                        let first = pending.len();
                        open.push(Open { node, is_once: how == Visit::Once, pending: first, done: done.len() });
                        list_children(node, &mut pending);
                        pending[first..].reverse();
                    }
                }
            }
            while let Some(closed) = open.pop_if(|open| open.pending == pending.len()) {
                let position = plan.add(closed.node, &done[closed.done..]);
                done.truncate(closed.done);
                done.push(position);
                if closed.is_once {
                    visits.insert(closed.node, position);
                }
            }
        }
        (plan, done)
    }

    #[inline]
    fn add(&mut self, node: u32, operands: &[u32]) -> u32 {
        for &operand in operands {
            if let Some(uses) = self.uses.get_mut(operand as usize) {
                *uses = uses.checked_add(1).expect("a node of an arena has fewer than 2^32 holders");
            }
            self.operands.push(operand);
        }
        let position = self.nodes.len();
        assert!(position < AT_HAND as usize, "as a tree, this term of an arena has 2^32 nodes or more");
        self.nodes.push(node);
        self.uses.push(0);
        position as u32
    }
}

/// The visit of each node that has had its only one. It is a map until a list would be paid for.
struct Visits {
    few: HashMap<u32, u32>,
    /// One more than the visit, or 0.
    many: Vec<u32>,
    nodes: usize,
}

impl Visits {
    fn below(nodes: u32) -> Self {
        Self { few: HashMap::new(), many: Vec::new(), nodes: nodes as usize }
    }

    #[inline]
    fn get(&self, node: u32) -> Option<u32> {
        match self.many.get(node as usize) {
            Some(visit) => visit.checked_sub(1),
            None => self.few.get(&node).copied(),
        }
    }

    #[inline]
    fn insert(&mut self, node: u32, visit: u32) {
        match self.many.get_mut(node as usize) {
            Some(room) => *room = visit + 1,
            None => self.insert_among_few(node, visit),
        }
    }

    fn insert_among_few(&mut self, node: u32, visit: u32) {
        if (self.few.len() + 4) * 64 < self.nodes {
            self.few.insert(node, visit);
            return;
        }
        self.many = alloc::vec![0; self.nodes];
        for (node, visit) in core::mem::take(&mut self.few).into_iter().chain([(node, visit)]) {
            self.many[node as usize] = visit + 1;
        }
    }
}
