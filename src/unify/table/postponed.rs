//! The pairs that a rule has put off, and the variables that they wait for.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use hashbrown::HashMap;

use crate::unify::graph::{Graph, Id};

#[derive(Clone, Copy, Debug, PartialEq)]
struct Pair {
    sides: [Id; 2],
    /// Once it is woken, the rule may put it off again, as a new one.
    is_waiting: bool,
    /// No variable of this pair or of an earlier one has a higher level.
    highest: u32,
}

/// How to undo a change.
#[derive(Clone, Debug)]
enum Undo {
    Added,
    Removed(Pair),
    Changed(usize, Pair),
    Watched(Id),
    Woke(Id, Vec<usize>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Postponed {
    pairs: Vec<Pair>,
    /// For a variable, the positions of the pairs that it wakes.
    watchers: HashMap<Id, Vec<usize>>,
    trail: Vec<Undo>,
}

impl Postponed {
    /// Puts off `sides` until a variable in one of the `awaited` terms changes.
    pub fn add(&mut self, graph: &Graph, sides: [Id; 2], awaited: &[Id]) {
        for variable in graph.flexible_below(awaited) {
            self.watchers.entry(variable).or_default().push(self.pairs.len());
            self.trail.push(Undo::Watched(variable));
        }
        let earlier = self.pairs.last().map_or(0, |pair| pair.highest);
        let highest = earlier.max(graph.level(sides[0])).max(graph.level(sides[1]));
        self.pairs.push(Pair { sides, is_waiting: true, highest });
        self.trail.push(Undo::Added);
    }

    fn change(&mut self, position: usize) -> &mut Pair {
        self.trail.push(Undo::Changed(position, self.pairs[position]));
        &mut self.pairs[position]
    }

    fn take(&mut self, position: usize) -> Option<[Id; 2]> {
        self.pairs[position].is_waiting.then(|| {
            self.change(position).is_waiting = false;
            self.pairs[position].sides
        })
    }

    pub fn wake(&mut self, variable: Id, woken: &mut VecDeque<[Id; 2]>) {
        if let Some(positions) = self.watchers.remove(&variable) {
            woken.extend(positions.iter().filter_map(|&position| self.take(position)));
            self.trail.push(Undo::Woke(variable, positions));
        }
    }

    pub fn waiting(&self) -> impl Iterator<Item = [Id; 2]> {
        self.pairs.iter().filter(|pair| pair.is_waiting).map(|pair| pair.sides)
    }

    pub fn take_all(&mut self) -> Vec<[Id; 2]> {
        let taken = self.waiting().collect();
        self.trail.extend(self.watchers.drain().map(|(variable, positions)| Undo::Woke(variable, positions)));
        self.trail.extend(self.pairs.drain(..).rev().map(Undo::Removed));
        taken
    }

    /// Keeps their variables from being generalised at the level `floor`: an instance would be free of the pair.
    pub fn restrict(&mut self, graph: &mut Graph, floor: u32) {
        let mut roots = Vec::new();
        for position in self.pairs.partition_point(|pair| pair.highest <= floor)..self.pairs.len() {
            let pair = self.change(position);
            pair.highest = floor;
            roots.extend(pair.sides.into_iter().filter(|_| pair.is_waiting));
        }
        if !roots.is_empty() {
            graph.restrict(&roots, floor);
        }
    }

    #[inline]
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for undo in self.trail.drain(mark..).rev() {
            match undo {
                Undo::Added => _ = self.pairs.pop(),
                Undo::Removed(pair) => self.pairs.push(pair),
                Undo::Changed(position, pair) => self.pairs[position] = pair,
                Undo::Watched(variable) => _ = self.watchers.get_mut(&variable).and_then(Vec::pop),
                Undo::Woke(variable, positions) => _ = self.watchers.insert(variable, positions),
            }
        }
    }

    pub fn forget_trail(&mut self) {
        self.trail.clear();
    }
}
