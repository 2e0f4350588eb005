//! Unification on the graph.
//!
//! Two structures become twins before their children are unified, as in Huet's algorithm. Each step thus
//! lowers the number of classes, so it ends in near-linear time, on cyclic terms too.

use alloc::vec::Vec;

use super::{Slot, Store};
use crate::path::Path;
use crate::plumbing::Stack;
use crate::repr::Family;
use crate::repr::code::Mismatch;
use crate::unify::base::bound::UnifyFamily;
use crate::unify::base::{PathStep, UnifyErrorKind};
use crate::unify::graph::{Id, Mark, Reading, to_id};

/// Two nodes that must be equal.
#[derive(Clone, Copy, Debug)]
struct Goal {
    sides: [Id; 2],
    /// The goal that led to this one. For an equation it is the goal itself.
    parent: u32,
    /// That of the left side.
    slot: Slot,
}

/// The lists that a unification works with. A table keeps them, to allocate only once.
#[derive(Clone, Debug, Default)]
pub(in crate::unify) struct Solver {
    /// The equations first.
    goals: Vec<Goal>,
    /// The next is last.
    open: Vec<u32>,
    /// Each variable that was bound, the node that it was bound to, and the goal that did it.
    pub bindings: Vec<(Id, Id, u32)>,
}

/// Why there is no solution, with the two subterms in a store of their own.
pub(in crate::unify) struct Unsolvable<F: Family> {
    pub kind: UnifyErrorKind,
    pub equation: usize,
    pub path: Vec<PathStep>,
    pub location: Path,
    pub store: Store<F>,
    pub sides: [Id; 2],
}

impl Solver {
    /// Solves `equations` in `store`, or leaves it as it was.
    #[inline]
    pub fn solve<F: UnifyFamily>(
        &mut self,
        store: &mut Store<F>,
        equations: impl IntoIterator<Item = [Id; 2]>,
        finite: bool,
    ) -> Result<(), alloc::boxed::Box<Unsolvable<F>>> {
        self.goals.clear();
        self.goals.extend(equations.into_iter().zip(0..).map(|(sides, parent)| Goal {
            sides,
            parent,
            slot: 0,
        }));
        let start = store.graph.mark();
        let clash = self.merge_all(store).err();
        if clash.is_none() && store.graph.settle(finite) {
            return Ok(());
        }
        Err(self.explain(store, start, clash, finite).into())
    }

    fn merge_all<F: UnifyFamily>(&mut self, store: &mut Store<F>) -> Result<(), (Mismatch, u32)> {
        self.bindings.clear();
        self.open.clear();
        self.open.extend((0..to_id(self.goals.len())).rev());
        let (stack, mut clash) = (Store::<F>::stack(), Ok(()));
        while let Some(goal) = self.open.pop() {
            let graph = &mut store.graph;
            let sides = self.goals[goal as usize].sides;
            let [left, right] = sides.map(|side| graph.find(side));
            if left == right {
                continue;
            }
            let (root, value) = match [left, right].map(|root| graph.node(root).is_variable()) {
                [true, _] => (left, sides[1]),
                [_, true] => (right, sides[0]),
                _ => {
                    if let Err(mismatch) = self.descend(store, stack, [left, right], goal) {
                        clash = Err((mismatch, goal));
                    }
                    continue;
                }
            };
            let value = graph.read(value, Reading::Solved);
            self.bindings.push((graph.content(root), value, goal));
            graph.bind(root, value);
        }
        clash
    }

    /// Opens a goal for each pair of children. After a clash only those to its left stay open, as
    /// one of them may fail first.
    #[inline]
    fn descend<F: UnifyFamily>(
        &mut self,
        store: &mut Store<F>,
        stack: Stack,
        [left, right]: [Id; 2],
        parent: u32,
    ) -> Result<(), Mismatch> {
        let twins = [left, right].map(|side| store.graph.find_twin(side));
        if twins[0] == twins[1] {
            return Ok(());
        }
        let (first, lefts, rights) =
            (self.goals.len(), store.graph.children(left), store.graph.children(right));
        let each = |slot: Slot, other: Slot| {
            self.goals.push(Goal { sides: [lefts[slot as usize], rights[other as usize]], parent, slot });
        };
        let heads = Store::match_heads((store, left), (store, right), stack, each);
        if heads.is_err() {
            self.open.clear();
        }
        // A container of the user's may have another order in the store than in the value.
        if !self.goals[first..].is_sorted_by_key(|goal| goal.slot) {
            self.goals[first..].sort_unstable_by_key(|goal| goal.slot);
        }
        self.open.extend((to_id(first)..to_id(self.goals.len())).rev());
        store.graph.make_twins(twins[0], twins[1]);
        heads
    }

    /// Finds the error that an eager occurs check would have met first, by making the bindings again.
    #[cold]
    fn explain<F: UnifyFamily>(
        &self,
        store: &mut Store<F>,
        start: Mark,
        clash: Option<(Mismatch, u32)>,
        finite: bool,
    ) -> Unsolvable<F> {
        let mut replay = |count: usize| {
            store.graph.undo(start);
            self.bindings[..count]
                .iter()
                .for_each(|&(variable, value, _)| store.graph.bind(store.graph.find(variable), value));
            store.graph.settle(finite)
        };
        let (kind, goal) = match clash {
            Some((mismatch, goal)) if replay(self.bindings.len()) => (UnifyErrorKind::Clash(mismatch), goal),
            _ => {
                let (mut acyclic, mut cyclic) = (0, self.bindings.len());
                while acyclic + 1 < cyclic {
                    let middle = acyclic.midpoint(cyclic);
                    *(if replay(middle) { &mut acyclic } else { &mut cyclic }) = middle;
                }
                replay(acyclic);
                (UnifyErrorKind::Occurs, self.bindings[acyclic].2)
            }
        };
        let (mut path, mut way, mut at) = (Vec::new(), Vec::new(), goal);
        while let Goal { parent, slot, .. } = self.goals[at as usize]
            && parent != at
        {
            let constructor = store.constructor(self.goals[parent as usize].sides[0]);
            let earlier = self.goals[parent as usize + 1..at as usize].iter().rev();
            path.push(PathStep {
                constructor,
                child: earlier.take_while(|goal| goal.parent == parent).count(),
            });
            way.push((self.goals[parent as usize].sides[0], slot));
            at = parent;
        }
        path.reverse();
        let location = store.location(way.into_iter().rev());
        let (part, sides) = store.extract(self.goals[goal as usize].sides);
        store.graph.undo(start);
        Unsolvable { kind, equation: at as usize, path, location, store: part, sides }
    }
}
