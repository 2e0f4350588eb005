//! Which nodes can be folded by a plain scan.
//!
//! The *run* of a node is the longest stretch that ends with it, and that a walk from it would take in just that
//! order, children first, if it had seen all earlier nodes. A run is *closed* if no node in it has a child before it.
//! Then it is all that the node reaches. Whatever is built children first, from nodes that are new, has closed runs.

use alloc::vec::Vec;
use core::ops::Range;

use crate::layer::shape::Slot;
use crate::layer::slotted::EachSlot;

const CLOSED: u32 = 1 << 31;

#[derive(Clone, Default)]
pub(super) struct Runs {
    /// Where the run of each node starts, and whether it is `CLOSED`.
    starts: Vec<u32>,
    /// The positions that no node at or after has a child before, in order.
    cuts: Vec<u32>,
}

/// The run of the next node, over its children so far.
pub(super) struct Run<'r> {
    runs: &'r mut Runs,
    stretch: Range<u32>,
    lowest: u32,
}

impl Runs {
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// The position of the next node.
    #[inline]
    pub fn next(&self) -> u32 {
        position_after(self.len())
    }

    #[inline]
    pub fn begin(&mut self) -> Run<'_> {
        Run { stretch: 0..0, lowest: self.len() as u32, runs: self }
    }

    #[inline]
    pub fn closed(&self, node: u32) -> Option<Range<u32>> {
        Some(self.starts[node as usize].checked_sub(CLOSED)?..node + 1)
    }
}

#[inline]
fn position_after(nodes: usize) -> u32 {
    assert!(
        nodes < CLOSED as usize,
        "an arena holds at most 2^31 nodes; `retain` drops those that are not needed"
    );
    nodes as u32
}

impl EachSlot for Run<'_> {
    #[inline]
    fn slot(&mut self, child: Slot) {
        self.lowest = self.lowest.min(child);
        if child >= self.stretch.end {
            let start = self.runs.starts[child as usize] & !CLOSED;
            self.stretch = if start > self.stretch.end { start } else { self.stretch.start }..child + 1;
        }
    }
}

impl Run<'_> {
    #[inline]
    pub fn end(self) {
        let Runs { starts, cuts } = self.runs;
        let node = starts.len() as u32;
        let start = if self.stretch.end == node { self.stretch.start } else { node };
        if self.lowest == node {
            cuts.push(node);
        }
        while cuts.pop_if(|cut| *cut > self.lowest).is_some() {}
        starts.push(if cuts.last() == Some(&start) { start | CLOSED } else { start });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "an arena holds at most 2^31 nodes")]
    fn one_node_too_many_is_refused() {
        assert_eq!(position_after((1 << 31) - 1), (1 << 31) - 1);
        position_after(1 << 31);
    }

    fn walk(graph: &[Vec<u32>], node: u32, order: &mut Vec<u32>) {
        if !order.contains(&node) {
            graph[node as usize].iter().for_each(|&child| walk(graph, child, order));
            order.push(node);
        }
    }

    /// Every graph of up to six nodes with up to two children each, and of five with three.
    #[test]
    fn a_run_is_closed_exactly_if_a_scan_is_the_walk() {
        fn extend(graph: &mut Vec<Vec<u32>>, runs: &Runs, nodes: u32, arity: u32) {
            let node = runs.next();
            for count in (0..=arity).filter(|_| node < nodes) {
                for choice in 0..node.pow(count) {
                    graph.push((0..count).map(|digit| choice / node.pow(digit) % node).collect());
                    let (mut runs, mut order) = (runs.clone(), Vec::new());
                    let mut run = runs.begin();
                    graph[node as usize].iter().for_each(|&child| run.slot(child));
                    run.end();
                    walk(graph, node, &mut order);
                    let scan = Some(order[0]..node + 1).filter(|scan| scan.clone().eq(order));
                    assert_eq!(runs.closed(node), scan, "{graph:?}");
                    extend(graph, &runs, nodes, arity);
                    graph.pop();
                }
            }
        }
        extend(&mut Vec::new(), &Runs::default(), 6, 2);
        extend(&mut Vec::new(), &Runs::default(), 5, 3);
    }
}
