//! Levels, for let-polymorphism: a variable's level is that of the outermost `let` that can see it.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::{Graph, Id, Node, to_id};

impl Graph {
    pub fn level(&self, id: Id) -> u32 {
        self.class(self.find(id)).level
    }

    /// Brings what the variables just bound now stand for down to their levels.
    pub(super) fn lower_levels(&mut self) {
        self.scratch.open.clear();
        self.scratch.open.extend(self.unsettled.iter().map(|&(id, _)| (id, 0)));
        while let Some((id, _)) = self.scratch.open.pop() {
            let class = *self.class(self.find(id));
            for position in 0..self.children(class.content).len() {
                let child = self.find(self.children(class.content)[position]);
                if self.class(child).level > class.level {
                    self.change(child).level = class.level;
                    self.scratch.open.push((child, 0));
                }
            }
        }
    }

    /// The contents that `roots` reach through those that `enters` accepts, in the order of
    /// discovery, and the position of each in that list.
    pub fn reach(&self, roots: &[Id], enters: impl Fn(Id) -> bool) -> (Vec<Id>, HashMap<Id, u32>) {
        let (mut found, mut positions) = (Vec::new(), HashMap::new());
        let mut pending: Vec<Id> = roots.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            let content = self.content(id);
            if enters(content) && positions.try_insert(content, to_id(found.len())).is_ok() {
                found.push(content);
                pending.extend(self.children(content).iter().rev());
            }
        }
        (found, positions)
    }

    /// Copies the part of `root` above level `floor` to `level`, with new variables, and shares the
    /// rest. Gives the copy and the nodes that were copied.
    pub fn copy_above(&mut self, root: Id, floor: u32, level: u32) -> (Id, Vec<Id>) {
        if self.level(root) <= floor {
            return (root, Vec::new());
        }
        let (originals, positions) = self.reach(&[root], |id| self.level(id) > floor);
        let (start, last) = (self.next_id(), to_id(self.len() + originals.len()));
        let mut children = Vec::new();
        for &original in &originals {
            match self.node(original) {
                node @ Node::Variable { .. } => self.add_variable(node.sort(), self.next_id(), None, level),
                node @ Node::Structure { shape, .. } => {
                    let copy =
                        |&child| positions.get(&self.content(child)).map_or(child, |offset| start + offset);
                    children.clear();
                    children.extend(self.children(original).iter().map(copy));
                    self.add_knot(node, shape, &children, level, last)
                }
            };
        }
        (start, originals)
    }
}
