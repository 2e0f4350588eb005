//! Unification on the graph.
//!
//! Two structures become twins before their children are unified, as in Huet's algorithm. Each step thus
//! lowers the number of classes, so it ends in near-linear time, on cyclic terms too.

use alloc::vec::Vec;

use super::{Slot, Store};
use crate::plumbing::Stack;
use crate::unify::base::bound::UnifyFamily;
use crate::unify::base::{UnifyErrorKind, VarId};
use crate::unify::graph::{Graph, Id, Mark, Reading, Unsound, to_id};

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
pub(in crate::unify) struct Merger {
    /// The equations first.
    goals: Vec<Goal>,
    /// The next is last.
    open: Vec<u32>,
    /// Each variable that was bound, the node that it was bound to, and the goal that did it.
    pub bindings: Vec<(Id, Id, u32)>,
    /// The leftmost so far, with its goal.
    clash: Option<(UnifyErrorKind, u32)>,
}

/// Why there is no solution, by the nodes of the store that was searched.
pub(in crate::unify) struct Fault {
    pub kind: UnifyErrorKind,
    pub equation: usize,
    pub sides: [Id; 2],
    /// From the top of the equation.
    pub way: Vec<Descent>,
    /// Whether it begins at a pair that the equation has woken instead.
    pub was_postponed: bool,
}

/// One step from a structure on the left side to a child.
#[derive(Clone, Copy)]
pub(in crate::unify) struct Descent {
    pub parent: Id,
    pub slot: Slot,
    /// How many pairs of children come before.
    pub child: usize,
}

impl Unsound {
    pub fn kind(self) -> UnifyErrorKind {
        match self {
            Self::Cycle => UnifyErrorKind::Occurs,
            Self::Escape(rigid) => UnifyErrorKind::Escape(VarId(rigid)),
        }
    }
}

impl Merger {
    /// Whether it has solved the `equations`. If not, the caller must undo what it did.
    #[inline]
    pub fn solve<F: UnifyFamily>(
        &mut self,
        store: &mut Store<F>,
        equations: &[[Id; 2]],
        finite: bool,
    ) -> bool {
        self.goals.clear();
        for (&sides, parent) in equations.iter().zip(0..) {
            self.goals.push(Goal { sides, parent, slot: 0 });
        }
        self.merge_all(store);
        self.clash.is_none() && store.graph.settle(finite).is_ok()
    }

    fn merge_all<F: UnifyFamily>(&mut self, store: &mut Store<F>) {
        self.bindings.clear();
        self.open.clear();
        self.open.extend((0..to_id(self.goals.len())).rev());
        self.clash = None;
        let stack = Store::<F>::stack();
        while let Some(goal) = self.open.pop() {
            let graph = &mut store.graph;
            let sides = self.goals[goal as usize].sides;
            let [left, right] = [graph.find(sides[0]), graph.find(sides[1])];
            if left == right {
                continue;
            }
            let (root, value) = match [left, right].map(|root| graph.is_flexible(root)) {
                [true, _] => (left, sides[1]),
                [_, true] => (right, sides[0]),
                _ => {
                    if let Err(kind) = self.descend(store, stack, [left, right], goal) {
                        self.clash = Some((kind, goal));
                    }
                    continue;
                }
            };
            let value = graph.read(value, Reading::Solved);
            self.bindings.push((graph.content(root), value, goal));
            graph.bind(root, value);
        }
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
    ) -> Result<(), UnifyErrorKind> {
        if store.graph.node(left).is_rigid() || store.graph.node(right).is_rigid() {
            self.open.clear();
            return Err(UnifyErrorKind::Rigid);
        }
        let twins = [left, right].map(|side| store.graph.find_twin(side));
        if twins[0] == twins[1] {
            return Ok(());
        }
        let (first, lefts, rights) =
            (self.goals.len(), store.graph.children(left), store.graph.children(right));
        self.goals.reserve(lefts.len());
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
        heads.map_err(UnifyErrorKind::Clash)
    }

    /// After `solve` has failed, finds the error that eager checks would have met first, by making the
    /// bindings since `start` again. It leaves the graph with those before the error.
    #[cold]
    pub fn diagnose(&self, graph: &mut Graph, start: Mark, finite: bool) -> Fault {
        let mut replay = |count: usize| {
            graph.undo(start);
            for &(variable, value, _) in &self.bindings[..count] {
                graph.bind(graph.find(variable), value);
            }
            graph.settle(finite)
        };
        let (kind, goal) = match (replay(self.bindings.len()), self.clash) {
            (Ok(()), clash) => clash.expect("bindings that settle have failed by a clash"),
            (Err(mut unsound), _) => {
                let (mut sound, mut failing) = (0, self.bindings.len());
                while sound + 1 < failing {
                    let middle = sound.midpoint(failing);
                    match replay(middle) {
                        Ok(()) => sound = middle,
                        Err(earlier) => (failing, unsound) = (middle, earlier),
                    }
                }
                _ = replay(sound);
                (unsound.kind(), self.bindings[sound].2)
            }
        };
        let (mut way, mut at) = (Vec::new(), goal);
        while let Goal { parent, slot, .. } = self.goals[at as usize]
            && parent != at
        {
            let earlier = self.goals[parent as usize + 1..at as usize].iter().rev();
            let child = earlier.take_while(|goal| goal.parent == parent).count();
            way.push(Descent { parent: self.goals[parent as usize].sides[0], slot, child });
            at = parent;
        }
        way.reverse();
        let sides = self.goals[goal as usize].sides.map(|side| graph.read(side, Reading::Solved));
        Fault { kind, equation: at as usize, sides, way, was_postponed: false }
    }
}
