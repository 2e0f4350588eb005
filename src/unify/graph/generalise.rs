//! Copying the generic part of a term, for let-polymorphism.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::{Graph, Id, Name, Node, to_id};

/// The level of the nodes in a template. No handle to one ever leaves the table.
const GENERIC: u32 = u32::MAX;

impl Graph {
    /// Copies the part of `root` that has variables above level `floor`, and shares the rest. Gives
    /// that template, and those variables.
    pub fn generalise(&mut self, root: Id, floor: u32) -> (Id, Vec<Id>) {
        if self.level(root) <= floor {
            return (root, Vec::new());
        }
        let (mut originals, mut positions) = self.reach(&[root], |graph, id| graph.above(id, floor));
        let generic = self.above_variables(&originals, &positions);
        if generic.contains(&false) {
            // A level is only a bound. Made exact, it keeps later calls out of what is solved.
            for (&id, _) in originals.iter().zip(generic).filter(|&(_, generic)| !generic) {
                self.change(id).level = floor;
            }
            (originals, positions) = self.reach(&[root], |graph, id| graph.above(id, floor));
        }
        if originals.iter().any(|&id| !self.node(id).is_variable() && self.has_twin(id)) {
            self.drop_repeats(&mut originals, &mut positions);
        }
        let template = self.copy(root, &originals, &positions, GENERIC);
        originals.retain(|&id| self.node(id).is_variable());
        (template, originals)
    }

    /// A copy of a template at `level`, with new variables.
    pub fn instantiate(&mut self, template: Id, level: u32) -> Id {
        if self.level(template) < GENERIC {
            return template;
        }
        let (originals, positions) = self.reach(&[template], |graph, id| graph.above(id, GENERIC - 1));
        self.copy(template, &originals, &positions, level)
    }

    fn above(&self, id: Id, floor: u32) -> Option<Id> {
        (self.level(id) > floor).then(|| self.content(id))
    }

    /// Which of the `nodes` lead to a variable among them. They may form cycles.
    fn above_variables(&self, nodes: &[Id], positions: &HashMap<Id, u32>) -> Vec<bool> {
        let mut edges = Vec::new();
        for (parent, &id) in nodes.iter().enumerate() {
            let children = self.children(id).iter().filter_map(|&child| positions.get(&self.content(child)));
            edges.extend(children.map(|&child| (child as usize, parent)));
        }
        edges.sort_unstable();
        let mut leads: Vec<bool> = nodes.iter().map(|&id| self.node(id).is_variable()).collect();
        let mut pending: Vec<usize> = (0..nodes.len()).filter(|&position| leads[position]).collect();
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

    /// Keeps one of the structures that have the same shape and children, as two instances of one
    /// scheme have once they are unified. Each `let` could otherwise double the template.
    fn drop_repeats(&self, nodes: &mut Vec<Id>, positions: &mut HashMap<Id, u32>) {
        let mut kept: Vec<Id> = nodes.clone();
        let (mut known, mut entered) = (HashMap::<Vec<u32>, Id>::new(), vec![false; nodes.len()]);
        let position = |id| positions.get(&self.content(id)).map(|&position| position as usize);
        let mut pending = vec![(0, false)];
        while let Some((at, is_ready)) = pending.pop() {
            let Node::Structure { shape, .. } = self.node(nodes[at]) else { continue };
            let children = self.children(nodes[at]).iter();
            if is_ready {
                let children =
                    children.map(|&child| position(child).map_or(self.content(child), |child| kept[child]));
                kept[at] = *known.entry(children.chain([shape]).collect()).or_insert(nodes[at]);
            } else if !core::mem::replace(&mut entered[at], true) {
                pending.push((at, true));
                pending.extend(children.filter_map(|&child| Some((position(child)?, false))));
            }
        }
        let all = core::mem::take(nodes);
        nodes.extend(all.iter().zip(&kept).filter(|(id, kept)| id == kept).map(|(&id, _)| id));
        positions.extend(nodes.iter().copied().zip(0..));
        for (id, kept) in all.into_iter().zip(kept) {
            positions.insert(id, positions[&kept]);
        }
    }

    /// Copies the `originals`, with new variables, and gives what stands for `root` among the copies.
    fn copy(&mut self, root: Id, originals: &[Id], positions: &HashMap<Id, u32>, level: u32) -> Id {
        let (start, last) = (self.next_id(), to_id(self.len() + originals.len()));
        let copy = |graph: &Self, id| positions.get(&graph.content(id)).map_or(id, |offset| start + offset);
        let mut children = Vec::new();
        for &original in originals {
            match self.node(original) {
                node @ Node::Variable { .. } => {
                    self.add_variable(node.sort(), self.next_id(), Name::None, level)
                }
                node @ Node::Structure { shape, .. } => {
                    children.clear();
                    children.extend(self.children(original).iter().map(|&child| copy(self, child)));
                    self.add_knot(node, shape, &children, level, last)
                }
            };
        }
        copy(self, root)
    }
}
