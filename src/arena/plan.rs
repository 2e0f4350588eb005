//! The order in which to take what a node reaches. It has no types, so it is compiled once.

use alloc::vec::Vec;
use core::ops::Range;

use super::node_map::NodeMap;
use super::runs::Runs;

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
    /// Where it is itself in the list of the walk, and where its children begin.
    position: usize,
    first: usize,
    is_once: bool,
}

impl Plan {
    /// Costs what the `roots` reach, and gives their visits too. Without a say on each `visit`, a node has just one.
    pub fn new(
        roots: &[u32],
        visit: Option<&dyn Fn(u32) -> Visit>,
        runs: &Runs,
        list_children: &dyn Fn(u32, &mut Vec<u32>),
    ) -> (Self, Vec<u32>) {
        let (mut plan, mut visits) =
            (Self::default(), NodeMap::below(roots.iter().max().map_or(0, |last| last + 1)));
        // The children of all open nodes. Each gives way to its visit when it is done.
        let (mut list, mut open, mut next) = (Vec::from(roots), Vec::<Open>::new(), 0);
        let mut scanned = 0;
        loop {
            if let Some(&node) = list.get(next) {
                // A scan reads memory in order. But runs may overlap, so it must keep finding new nodes.
                let may_scan = visit.is_none() && scanned <= 2 * plan.nodes.len();
                if let Some(earlier) = visits.get(node) {
                    list[next] = earlier;
                } else if may_scan && let Some(run) = runs.closed(node) {
                    scanned += run.len();
                    plan.scan(run, &mut visits, &mut list, list_children);
                    continue;
                } else {
                    let how = visit.map_or(Visit::Once, |visit| visit(node));
                    if how != Visit::Never {
                        open.push(Open { position: next, first: list.len(), is_once: how == Visit::Once });
                        next = list.len();
                        list_children(node, &mut list);
                        continue;
                    }
                    list[next] = AT_HAND;
                }
            } else {
                let Some(Open { position, first, is_once }) = open.pop() else { return (plan, list) };
                let node = list[position];
                list[position] = plan.add(node, &list[first..]);
                list.truncate(first);
                if is_once {
                    visits.insert(node, list[position]);
                }
                next = position;
            }
            next += 1;
        }
    }

    /// Visits the nodes of a closed `run` that have had no visit. It borrows the end of `list`.
    fn scan(
        &mut self,
        run: Range<u32>,
        visits: &mut NodeMap,
        list: &mut Vec<u32>,
        list_children: &dyn Fn(u32, &mut Vec<u32>),
    ) {
        let first = list.len();
        for node in run {
            if visits.get(node).is_none() {
                list_children(node, list);
                for child in &mut list[first..] {
                    *child = visits.get(*child).expect("the run is closed");
                }
                visits.insert(node, self.add(node, &list[first..]));
                list.truncate(first);
            }
        }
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
