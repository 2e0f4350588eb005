//! Unification on the graph.
//!
//! Two structures are merged before their children are, as in Huet's algorithm. Each step thus
//! lowers the number of classes, so it ends in near-linear time, on cyclic terms too.

use alloc::vec::Vec;

use super::{Slot, Store};
use crate::code::Mismatch;
use crate::repr::Family;
use crate::stack::Stack;
use crate::unify::bound::UnifyFamily;
use crate::unify::graph::{Id, Mark, to_id};
use crate::unify::{PathStep, UnifyErrorKind};

/// Two nodes that must be equal.
#[derive(Clone, Copy, Debug)]
struct Goal {
    sides: [Id; 2],
    /// The goal that led to this one. For an equation it is the goal itself.
    parent: u32,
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
        let stack = Stack::new();
        while let Some(goal) = self.open.pop() {
            let graph = &store.graph;
            let [left, right] = self.goals[goal as usize].sides;
            let roots = (graph.find(left), graph.find(right));
            let (left, right) = (graph.content(roots.0), graph.content(roots.1));
            let (from, into) = if left == right {
                continue;
            } else if graph.node(left).is_variable() {
                self.bindings.push((left, right, goal));
                roots
            } else if graph.node(right).is_variable() {
                self.bindings.push((right, left, goal));
                (roots.1, roots.0)
            } else {
                let (first, lefts, rights) =
                    (to_id(self.goals.len()), graph.children(left), graph.children(right));
                let each = |slot: Slot, other: Slot| {
                    self.goals.push(Goal {
                        sides: [lefts[slot as usize], rights[other as usize]],
                        parent: goal,
                        slot,
                    });
                };
                Store::match_heads((store, left), (store, right), stack, each)
                    .map_err(|clash| (clash, goal))?;
                if lefts.is_empty() {
                    continue;
                }
                self.open.extend((first..to_id(self.goals.len())).rev());
                roots
            };
            store.graph.merge_roots(from, into);
        }
        Ok(())
    }

    /// Finds the error that an eager occurs check would have met first. Merged structures would
    /// blur it, so this goes back to the start and makes the bindings alone.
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
                .for_each(|&(variable, value, _)| store.graph.merge(variable, value));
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
        let (mut path, mut at) = (Vec::new(), goal);
        while let Goal { parent, slot, .. } = self.goals[at as usize]
            && parent != at
        {
            let constructor = store.constructor(self.goals[parent as usize].sides[0]);
            path.push(PathStep { constructor, child: slot as usize });
            at = parent;
        }
        path.reverse();
        let (part, sides) = store.extract(self.goals[goal as usize].sides);
        store.graph.undo(start);
        Unsolvable { kind, equation: at as usize, path, store: part, sides }
    }
}
