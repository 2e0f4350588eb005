//! Levels, for let-polymorphism: a variable's level is that of the outermost `let` that can see it.

use super::{Graph, Id};

impl Graph {
    pub fn level(&self, id: Id) -> u32 {
        self.class(self.find(id)).level
    }

    /// Brings what the variables just bound now stand for down to their levels.
    pub(super) fn lower_levels(&mut self) {
        self.scratch.open.clear();
        self.scratch.open.extend(self.unsettled.iter().map(|&(id, _)| (id, 0)));
        while let Some((id, _)) = self.scratch.open.pop() {
            let root = self.find(id);
            let level = self.class(root).level;
            for position in 0..self.children(root).len() {
                let child = self.find(self.children(root)[position]);
                if self.class(child).level > level {
                    self.change(child).level = level;
                    self.scratch.open.push((child, 0));
                }
            }
        }
    }
}
