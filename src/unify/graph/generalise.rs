//! Copying the generic part of a term, for let-polymorphism.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::{Graph, Id, Kind, Name, Node, Set, to_id};

/// The level of the nodes in a template. No handle to one ever leaves the table.
const GENERIC: u32 = u32::MAX;

impl Graph {
    /// Copies the part of `root` that has variables above level `floor`, and shares the rest. Gives
    /// that template, and those variables. If the table `has_theory`, equal structures need not be twins.
    pub fn generalise(&mut self, root: Id, floor: u32, has_theory: bool) -> (Id, Vec<Id>) {
        if self.level(root) <= floor {
            return (root, Vec::new());
        }
        let (mut originals, mut positions) = self.reach_above(&[root], floor);
        let is_open = self.leading_to(&originals, &positions, |id| self.node(id).is_variable());
        if is_open.contains(&false) {
            // A level is only a bound. Made tight, it keeps later calls out of what is solved.
            let mut is_open = is_open.into_iter();
            originals.retain(|_| is_open.next() == Some(false));
            let below = originals.iter().flat_map(|&id| self.children(id)).map(|&child| self.level(child));
            let level = below.filter(|&level| level <= floor).max().unwrap_or(0);
            originals.iter().for_each(|&id| self.set(id, Set::Level(level)));
            (originals, positions) = self.reach_above(&[root], floor);
        }
        let is_restricted = |id| self.cell(id).kind == Kind::Rigid && self.cell(id).leader <= floor;
        if originals.iter().copied().any(is_restricted) {
            let is_taken = |id| self.node(id).is_variable() && !is_restricted(id);
            let mut is_generic = self.leading_to(&originals, &positions, is_taken).into_iter();
            originals.retain(|_| is_generic.next() == Some(true));
            positions = originals.iter().copied().zip(0..).collect();
        }
        if originals.iter().any(|&id| !self.node(id).is_variable() && (has_theory || self.has_twin(id))) {
            self.drop_repeats(&mut originals, &mut positions);
        }
        let template = self.copy(root, &originals, &positions, GENERIC);
        originals.retain(|&id| self.node(id).is_variable());
        for &variable in &originals {
            if self.cell(variable).kind == Kind::Variable {
                self.set(variable, Set::Kind(Kind::Generalised));
            }
        }
        (template, originals)
    }

    /// A copy of a template at `level`, with new variables.
    pub fn instantiate(&mut self, template: Id, level: u32) -> Id {
        if self.level(template) < GENERIC {
            return template;
        }
        let (originals, positions) = self.reach_above(&[template], GENERIC - 1);
        self.copy(template, &originals, &positions, level)
    }

    /// Whether this very node stands for a class of flexible variables that no scheme has taken.
    pub fn is_undecided(&self, id: Id) -> bool {
        self.cell(id).kind == Kind::Variable && self.content(id) == id && !self.is_in_template(id)
    }

    pub fn is_in_template(&self, id: Id) -> bool {
        self.level(id) == GENERIC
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

    /// Copies the `originals`, and gives what stands for `root` among the copies. Each variable
    /// becomes a new flexible one with the same data.
    fn copy(&mut self, root: Id, originals: &[Id], positions: &HashMap<Id, u32>, level: u32) -> Id {
        let (start, last) = (self.next_id(), to_id(self.len() + originals.len()));
        let copy = |graph: &Self, id| positions.get(&graph.content(id)).map(|offset| start + offset);
        let (mut children, mut highest) = (Vec::new(), level);
        for &original in originals {
            match self.node(original) {
                node @ Node::Variable { .. } => {
                    let id = self.add_variable(node.sort(), self.next_id(), Name::None, level);
                    self.cells[id as usize].last = self.cell(original).last;
                }
                node @ Node::Structure { shape, .. } => {
                    children.clear();
                    children.extend(self.children(original).iter().map(|&child| {
                        copy(self, child).unwrap_or_else(|| {
                            highest = highest.max(self.level(child));
                            child
                        })
                    }));
                    self.add_knot(node, shape, &children, level, last);
                }
            }
        }
        // A scheme that is used outside its scope shares parts of a higher level.
        for cell in self.cells[start as usize..].iter_mut().filter(|cell| cell.kind == Kind::Structure) {
            cell.level = highest;
        }
        copy(self, root).unwrap_or(root)
    }
}
