//! Tells when a rule has built the same term again, as it does each time that it unfolds an alias.
//!
//! Without that, a recursive alias would never lead back to a pair that the solver knows, and aliases
//! that use each other twice would unfold to a tree.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashMap;

use crate::unify::base::bound::UnifyFamily;
use crate::unify::graph::Id;
use crate::unify::store::Store;

/// A search among data, or among layers that print alike, stops after so many, the latest first.
pub(super) const REMEMBERED: usize = 64;

pub(super) struct Lookalikes {
    /// The nodes before this one stand for themselves.
    pub first_new: Id,
    known: HashMap<Id, Id>,
    /// By the digest of the layer, and the lookalikes of the children.
    distinct: HashMap<(u64, Vec<Id>), Vec<Id>>,
}

impl Lookalikes {
    pub fn new(first_new: Id) -> Self {
        Self { first_new, known: HashMap::new(), distinct: HashMap::new() }
    }

    /// A node that is equal to `root`, and mostly the same one for all new terms that are.
    pub fn find<F: UnifyFamily>(&mut self, store: &Store<F>, root: Id) -> Id {
        let (graph, root) = (&store.graph, store.graph.content(root));
        if root < self.first_new {
            return root;
        }
        let mut pending = vec![(root, false)];
        while let Some((id, is_ready)) = pending.pop() {
            let children = graph.children(id).iter().map(|&child| graph.content(child));
            if is_ready {
                let same = self.same_as(store, id, children.map(|child| self.get(child)).collect());
                self.known.insert(id, same);
            } else if id >= self.first_new
                && !graph.node(id).is_variable()
                && self.known.try_insert(id, id).is_ok()
            {
                pending.push((id, true));
                pending.extend(children.map(|child| (child, false)));
            }
        }
        self.get(root)
    }

    fn get(&self, id: Id) -> Id {
        self.known.get(&id).copied().unwrap_or(id)
    }

    fn same_as<F: UnifyFamily>(&mut self, store: &Store<F>, id: Id, children: Vec<Id>) -> Id {
        let (known, graph) = (&self.known, &store.graph);
        let get = |child| known.get(&graph.content(child)).copied().unwrap_or(graph.content(child));
        let candidates = self.distinct.entry((store.digest(id), children)).or_default();
        let found = candidates.iter().rev().take(REMEMBERED).copied().find(|&other| {
            let (pairs, heads) = store.pair_children([id, other]);
            // An ignored child is in no pair, and then plays no part.
            heads.is_ok() && pairs.iter().all(|&(_, [own, others])| get(own) == get(others))
        });
        found.unwrap_or_else(|| {
            candidates.push(id);
            id
        })
    }
}
