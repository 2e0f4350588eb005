//! How large a part of the graph is as a tree, and where it shares.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::{Graph, Id, Reading};

#[derive(Debug)]
pub(in crate::unify) struct Survey {
    /// For each node, the size as a tree once it is known, and whether it was met twice.
    inner: HashMap<Id, (Option<usize>, bool)>,
    /// The number of nodes as trees, at most `usize::MAX`; `None` if there is a cycle.
    pub size: Option<usize>,
}

impl Survey {
    pub fn new(graph: &Graph, roots: &[Id], reading: Reading) -> Self {
        Self::with_leaves(graph, roots, reading, false)
    }

    /// Only with `leaves` can a node without children count as shared.
    pub fn with_leaves(graph: &Graph, roots: &[Id], reading: Reading, leaves: bool) -> Self {
        let mut inner = HashMap::<Id, (Option<usize>, bool)>::new();
        let mut cyclic = false;
        let (mut rest, mut size) = (roots.iter(), 0_usize);
        let mut above = Vec::new();
        loop {
            let done = if let Some(&child) = rest.next() {
                let child = graph.read(child, reading);
                if !leaves && graph.children(child).is_empty() {
                    1
                } else if let Some((size, shared)) = inner.get_mut(&child) {
                    *shared = true;
                    cyclic |= size.is_none();
                    size.unwrap_or(0)
                } else {
                    inner.insert(child, (None, false));
                    above.push((child, rest, size));
                    (rest, size) = (graph.children(child).iter(), 1);
                    continue;
                }
            } else if let Some((id, outer_rest, outer_size)) = above.pop() {
                let done = size;
                inner.entry(id).or_default().0 = Some(done);
                (rest, size) = (outer_rest, outer_size);
                done
            } else {
                return Self { inner, size: (!cyclic).then_some(size) };
            };
            size = size.saturating_add(done);
        }
    }

    /// The number of nodes, as a tree, of a node that was reached.
    pub fn size_of(&self, id: Id) -> usize {
        self.inner.get(&id).and_then(|&(size, _)| size).unwrap_or(1)
    }

    /// Whether `id` is reached more than once.
    pub fn is_shared(&self, id: Id) -> bool {
        self.inner.get(&id).is_some_and(|&(_, shared)| shared)
    }
}
