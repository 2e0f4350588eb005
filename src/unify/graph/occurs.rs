//! The occurs check: one search for a cycle after all bindings of a call.
//!
//! A class is at least as old (`age`) as everything below it. A binding to something younger keeps
//! that order, so every cycle has one that does not, and the search starts only from those. A class
//! that is younger than all their variables cannot reach one, and is skipped. What the search does
//! visit, it makes younger than they were, so that later searches skip it too. That keeps a long run
//! of small unifications from walking the same large term each time.

use alloc::vec::Vec;

use super::{Cell, Graph, Id, Set};

/// The age of a class with no flexible variable below it.
pub(super) const GROUND: i32 = i32::MIN;
/// The ages of a class during the search.
const OPEN: i32 = i32::MAX;
const CLOSED: i32 = i32::MAX - 1;

/// The age of a new variable. Where the numbers run out, ages are equal, which only costs searches.
#[inline]
pub(super) fn age_of(variable: Id) -> i32 {
    variable.min(CLOSED as u32 - 1) as i32
}

#[derive(Clone, Debug, Default)]
pub(super) struct Scratch {
    /// Classes, each with the number of its children that are done.
    pub open: Vec<(Id, usize)>,
    closed: Vec<Id>,
}

impl Graph {
    /// Whether no cycle passes through the variables just bound.
    pub(super) fn lower_ages(&mut self) -> bool {
        let Some(youngest) = self.may_be_cyclic.iter().map(|&id| self.cell(id).age).min() else {
            return true;
        };
        self.scratch.open.clear();
        self.scratch.closed.clear();
        if !(0..self.may_be_cyclic.len()).all(|bound| self.search(self.may_be_cyclic[bound], youngest)) {
            return false;
        }
        // The dearer the search, the further down its classes go, below those of all cheaper searches.
        let next = youngest.max(GROUND + 2) - 1;
        let floor = match self.scratch.closed.len() {
            0..16 => next,
            cost => next.min(-((cost.ilog2() as i32) << 26)),
        };
        for position in 0..self.scratch.closed.len() {
            let root = self.scratch.closed[position];
            let below = self.children(root).iter().map(|&child| self.root(child).1.age);
            let age = if self.is_flexible(root) { floor } else { below.max().unwrap_or(GROUND) };
            // `enter` has put the former age on the trail.
            self.cells[root as usize].age = age;
        }
        true
    }

    fn search(&mut self, start: Id, youngest: i32) -> bool {
        let mut acyclic = self.enter(start, youngest);
        while acyclic && let Some((root, done)) = self.scratch.open.pop() {
            if let Some(&child) = self.children(root).get(done) {
                self.scratch.open.push((root, done + 1));
                acyclic = self.enter(child, youngest);
            } else {
                self.cells[root as usize].age = CLOSED;
                self.scratch.closed.push(root);
            }
        }
        acyclic
    }

    #[inline]
    fn enter(&mut self, id: Id, youngest: i32) -> bool {
        let (root, &Cell { age, .. }) = self.root(id);
        if (youngest..CLOSED).contains(&age) {
            self.set(root, Set::Age(OPEN));
            self.scratch.open.push((root, 0));
        }
        age != OPEN
    }
}
