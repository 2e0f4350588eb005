//! Levels, for let-polymorphism: a variable's level is that of the outermost `let` that can see it.
//!
//! The level of a rigid variable never changes, so no structure above one has a lower level.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::{Graph, Id, Kind, Set, Unsound};

impl Graph {
    pub fn level(&self, id: Id) -> u32 {
        self.root(id).1.level
    }

    /// Moves a class to a lower level. A variable that a scheme had taken is thus in use again.
    #[inline]
    pub(super) fn lower(&mut self, root: Id, level: u32) {
        self.set(root, Set::Level(level));
        self.reopen(self.content(root));
    }

    #[inline]
    pub(super) fn reopen(&mut self, id: Id) {
        if self.cell(id).kind == Kind::Generalised {
            self.set(id, Set::Kind(Kind::Variable));
        }
    }

    /// Brings what the variables just bound now stand for down to their levels.
    pub(super) fn lower_levels(&mut self) -> Result<(), Unsound> {
        self.scratch.open.clear();
        for &variable in &self.may_escape {
            let (root, cell) = self.root(variable);
            if cell.kind == Kind::Rigid {
                return Err(Unsound::Escape(root));
            }
            self.scratch.open.push((root, 0));
        }
        while let Some((root, _)) = self.scratch.open.pop() {
            let level = self.cell(root).level;
            for position in 0..self.children(root).len() {
                let (child, cell) = self.root(self.children(root)[position]);
                if cell.level > level {
                    if cell.kind == Kind::Rigid {
                        return Err(Unsound::Escape(child));
                    }
                    self.lower(child, level);
                    self.scratch.open.push((child, 0));
                }
            }
        }
        Ok(())
    }

    /// Keeps the variables below `roots` from being generalised at the level `floor`, or any higher.
    pub fn restrict(&mut self, roots: &[Id], floor: u32) {
        let (nodes, positions) = self.reach_above(roots, floor);
        let holds_rigid = self.leading_to(&nodes, &positions, |id| self.cell(id).kind == Kind::Rigid);
        for (id, holds_rigid) in nodes.into_iter().zip(holds_rigid) {
            if !holds_rigid {
                self.lower(self.find(id), floor);
            } else if self.cell(id).kind == Kind::Rigid && self.cell(id).leader > floor {
                self.set(id, Set::Leader(floor));
            }
        }
    }

    /// `reach`, in the part whose levels are above `floor`.
    pub(super) fn reach_above(&self, roots: &[Id], floor: u32) -> (Vec<Id>, HashMap<Id, u32>) {
        self.reach(roots, |graph, id| (graph.level(id) > floor).then(|| graph.content(id)))
    }

    /// Which of the `nodes` lead to a `wanted` one among them. They may form cycles.
    pub(super) fn leading_to(
        &self,
        nodes: &[Id],
        positions: &HashMap<Id, u32>,
        wanted: impl Fn(Id) -> bool,
    ) -> Vec<bool> {
        let mut leads: Vec<bool> = nodes.iter().map(|&id| wanted(id)).collect();
        let mut pending: Vec<usize> = (0..nodes.len()).filter(|&position| leads[position]).collect();
        if pending.is_empty() {
            return leads;
        }
        let mut edges = Vec::new();
        for (parent, &id) in nodes.iter().enumerate() {
            let children = self.children(id).iter().filter_map(|&child| positions.get(&self.content(child)));
            edges.extend(children.map(|&child| (child as usize, parent)));
        }
        edges.sort_unstable();
        while let Some(child) = pending.pop() {
            let from = edges.partition_point(|&(other, _)| other < child);
            for &(_, parent) in edges[from..].iter().take_while(|&&(other, _)| other == child) {
                if !core::mem::replace(&mut leads[parent], true) {
                    pending.push(parent);
                }
            }
        }
        leads
    }
}
