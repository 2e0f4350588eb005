//! Copying from one store to another.

use alloc::vec::Vec;
use core::convert::identity;

use super::{Slots, Store};
use crate::deep::clone_by;
use crate::layer::slotted::{Mapped, copy_layer};
use crate::layer::tagged::Tagged;
use crate::repr::{Family, Index, WithMember};
use crate::unify::base::bound::{Unifiable, UnifyFamily};
use crate::unify::graph::{Id, Name, Node, Reading, to_id};

/// Copies the shape or the name of a node, and gives its new position.
struct CopyHead<'s, F: Family> {
    from: (&'s Store<F>, Id),
    into: (&'s mut Store<F>, Id),
}

impl<F: UnifyFamily> WithMember for CopyHead<'_, F> {
    type Output = Option<u32>;

    fn call<N: Index>(self) -> Option<u32> {
        let Self { from: (from, id), into: (into, new_id) } = self;
        if let Node::Structure { shape, .. } = from.graph.node(id) {
            let (layer, stack) = (from.shape::<N>(shape), Store::<F>::stack());
            return Some(into.add_shape::<N>(copy_layer::<F, N, Slots<F>, Unifiable, false>(
                layer,
                stack,
                Mapped(identity),
            )));
        }
        let variable = clone_by::<Unifiable, _>(from.variable::<N>(id)?);
        if from.graph.first_occurrence(id) != id {
            into.occurrences.push(Tagged::new::<N>(variable));
            return Some(to_id(into.occurrences.len() - 1));
        }
        into.names.insert::<N>(variable, new_id);
        Some(to_id(into.names.len() - 1))
    }
}

impl<F: UnifyFamily> Store<F> {
    fn copy_head(&self, id: Id, into: &mut Self, new_id: Id) -> Option<u32> {
        F::dispatch(self.graph.node(id).sort(), CopyHead { from: (self, id), into: (into, new_id) })
    }

    /// A store with just what `roots` stand for, and their ids in it.
    pub fn extract(&self, roots: [Id; 2]) -> (Self, [Id; 2]) {
        let (mut originals, mut positions) =
            self.graph.reach(&roots, |graph, id| Some(graph.read(id, Reading::Solved)));
        for position in 0..originals.len() {
            let first = self.graph.first_occurrence(originals[position]);
            if positions.try_insert(first, to_id(originals.len())).is_ok() {
                originals.push(first);
            }
        }
        let copy = |id| positions[&self.graph.read(id, Reading::Solved)];
        let (mut part, mut children) = (Self::default(), Vec::new());
        Self::stack().for_many(|| {
            for (&id, new_id) in originals.iter().zip(0..) {
                let head = self.copy_head(id, &mut part, new_id);
                match (self.graph.node(id), head) {
                    (node @ Node::Variable { number, name: Name::Again(_), .. }, Some(position)) => {
                        let first = positions[&self.graph.first_occurrence(id)];
                        part.graph.add_occurrence(node.sort(), number, position, first)
                    }
                    (node @ Node::Variable { number, is_rigid: true, .. }, _) => {
                        part.graph.add_rigid(node.sort(), number, 0)
                    }
                    (node @ Node::Variable { number, .. }, _) => {
                        part.graph.add_variable(node.sort(), number, head.map_or(Name::None, Name::First), 0)
                    }
                    (node @ Node::Structure { .. }, _) => {
                        children.clear();
                        children.extend(self.graph.children(id).iter().copied().map(copy));
                        let shape = head.expect("a structure has a shape");
                        part.graph.add_knot(node, shape, &children, 0, to_id(originals.len()))
                    }
                };
            }
        });
        (part, roots.map(copy))
    }
}

impl<F: UnifyFamily> Clone for Store<F> {
    fn clone(&self) -> Self {
        let mut copy = Self { graph: self.graph.clone(), ..Self::default() };
        // Shapes and names stand in the order of the first nodes that have them.
        Self::stack().for_many(|| {
            for id in 0..to_id(self.graph.len()) {
                if !matches!(self.graph.node(id), Node::Structure { shape, .. } if (shape as usize) < copy.shapes.len())
                {
                    self.copy_head(id, &mut copy, id);
                }
            }
        });
        copy
    }
}
