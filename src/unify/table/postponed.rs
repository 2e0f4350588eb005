//! The pairs that a rule has put off, and the variables that they wait for.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::mem::replace;

use hashbrown::HashMap;

use crate::unify::graph::{Graph, Id};

#[derive(Clone, Debug)]
struct Pair {
    sides: [Id; 2],
    /// The terms that it waits for, if not the sides.
    awaited: Vec<Id>,
    /// No variable of this pair or of an earlier one has a higher level.
    highest: u32,
}

/// Each pair has a new one, also when it was woken and is put off again.
type Number = u64;

/// How to undo a change.
#[derive(Clone, Debug)]
enum Undo {
    Added(Number),
    Taken(Number, Pair),
    Lowered(Number, u32),
    Watched(Id),
    Replaced(Id, Vec<Number>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Postponed {
    pairs: BTreeMap<Number, Pair>,
    next: Number,
    /// For a variable, the pairs that it wakes, unless another has done so.
    watchers: HashMap<Id, Vec<Number>>,
    trail: Vec<Undo>,
}

// All inline: the map's debug information would otherwise be linked into programs that have no table.
impl Postponed {
    /// Puts off `sides` until a variable in one of the `awaited` terms changes; with none, in a side.
    #[inline]
    pub fn add(&mut self, graph: &Graph, sides: [Id; 2], awaited: Vec<Id>) {
        let number = self.next;
        self.next += 1;
        for variable in graph.flexible_below(if awaited.is_empty() { &sides } else { &awaited }) {
            let numbers = self.watchers.entry(variable).or_default();
            if numbers.len() == numbers.capacity() && !numbers.is_empty() {
                let mut waiting: Vec<_> =
                    numbers.iter().copied().filter(|old| self.pairs.contains_key(old)).collect();
                waiting.reserve(waiting.len() + 1);
                self.trail.push(Undo::Replaced(variable, replace(numbers, waiting)));
            }
            numbers.push(number);
            self.trail.push(Undo::Watched(variable));
        }
        let earlier = self.pairs.last_key_value().map_or(0, |(_, pair)| pair.highest);
        let highest = sides.iter().chain(&awaited).map(|&term| graph.level(term)).fold(earlier, u32::max);
        self.pairs.insert(number, Pair { sides, awaited, highest });
        self.trail.push(Undo::Added(number));
    }

    #[inline]
    fn take(&mut self, number: Number) -> Option<[Id; 2]> {
        let pair = self.pairs.remove(&number)?;
        let sides = pair.sides;
        self.trail.push(Undo::Taken(number, pair));
        Some(sides)
    }

    /// Takes the pairs that wait for `variable`, oldest first.
    #[inline]
    pub fn wake(&mut self, variable: Id) -> Vec<[Id; 2]> {
        let Some(numbers) = self.watchers.remove(&variable) else { return Vec::new() };
        let woken = numbers.iter().filter_map(|&number| self.take(number)).collect();
        self.trail.push(Undo::Replaced(variable, numbers));
        woken
    }

    #[inline]
    pub fn waiting(&self) -> impl Iterator<Item = [Id; 2]> {
        self.pairs.values().map(|pair| pair.sides)
    }

    #[inline]
    pub fn take_all(&mut self) -> Vec<[Id; 2]> {
        let numbers: Vec<_> = self.pairs.keys().copied().collect();
        numbers.into_iter().filter_map(|number| self.take(number)).collect()
    }

    /// Keeps their variables from being generalised at the level `floor`: an instance would be free of the pair.
    #[inline]
    pub fn restrict(&mut self, graph: &mut Graph, floor: u32) {
        let mut roots = Vec::new();
        for (&number, pair) in self.pairs.iter_mut().rev().take_while(|(_, pair)| pair.highest > floor) {
            self.trail.push(Undo::Lowered(number, replace(&mut pair.highest, floor)));
            roots.extend(pair.sides.iter().chain(&pair.awaited));
        }
        if !roots.is_empty() {
            graph.restrict(&roots, floor);
        }
    }

    #[inline]
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    #[inline]
    pub fn undo(&mut self, mark: usize) {
        for undo in self.trail.drain(mark..).rev() {
            match undo {
                Undo::Added(number) => _ = self.pairs.remove(&number),
                Undo::Lowered(number, highest) => {
                    _ = self.pairs.entry(number).and_modify(|pair| pair.highest = highest)
                }
                Undo::Taken(number, pair) => _ = self.pairs.insert(number, pair),
                Undo::Watched(variable) => _ = self.watchers.get_mut(&variable).and_then(Vec::pop),
                Undo::Replaced(variable, numbers) => _ = self.watchers.insert(variable, numbers),
            }
        }
    }

    #[inline]
    pub fn forget_trail(&mut self) {
        self.trail.clear();
    }
}
