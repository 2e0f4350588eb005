//! The union-find: which variables are bound to what, and which structures were found equal.
//!
//! A structure is never replaced by an equal one, whose ignored fields may differ. It is the root of
//! the variables that are bound to it, and equal structures are twins in a forest of their own.

use super::{Cell, Graph, Id, Kind};

/// The rank of a twin that is no root.
const BELOW: u8 = u8::MAX;

impl Graph {
    #[inline]
    pub(super) fn root(&self, mut id: Id) -> (Id, &Cell) {
        loop {
            let cell = self.cell(id);
            if cell.parent == id {
                return (id, cell);
            }
            id = cell.parent;
        }
    }

    /// The root of the class of `id`.
    #[inline]
    pub fn find(&self, id: Id) -> Id {
        self.root(id).0
    }

    /// The structure or the unbound variable that `id` stands for.
    #[inline]
    pub fn content(&self, id: Id) -> Id {
        let (root, cell) = self.root(id);
        if cell.is_flexible() { cell.leader } else { root }
    }

    /// Binds the class of flexible variables with the root `from` to `value`. Call `settle` afterwards.
    #[inline]
    pub fn bind(&mut self, from: Id, value: Id) {
        let (old, (into, &new)) = (*self.cell(from), self.root(value));
        let (level, age) = (old.level.min(new.level), old.age.min(new.age));
        if !new.is_flexible() {
            self.unsettled.push((from, old.age));
            self.may_be_cyclic |= new.age >= old.age;
            self.may_escape |= new.level > old.level;
            self.change(from).parent = into;
            if (level, age) != (new.level, new.age) && new.kind == Kind::Structure {
                *self.change(into) = Cell { level, age, ..new };
            }
            return;
        }
        let (child, root) = if old.rank > new.rank { (into, from) } else { (from, into) };
        self.change(child).parent = root;
        let cell = self.change(root);
        (cell.level, cell.age, cell.leader) = (level, age, new.leader);
        cell.rank += u8::from(old.rank == new.rank);
        self.links.note(from, value, child);
    }

    /// The root among the twins of a structure.
    #[inline]
    pub fn find_twin(&self, mut structure: Id) -> Id {
        while self.cell(structure).rank == BELOW {
            structure = self.cell(structure).leader;
        }
        structure
    }

    /// Takes two roots among twins.
    #[inline]
    pub fn make_twins(&mut self, from: Id, into: Id) {
        let (old, new) = (*self.cell(from), *self.cell(into));
        let (child, root) = if old.rank > new.rank { (into, from) } else { (from, into) };
        let cell = self.change(child);
        (cell.leader, cell.rank) = (root, BELOW);
        let cell = self.change(root);
        (cell.leader, cell.rank) = (new.leader, cell.rank + u8::from(old.rank == new.rank));
    }

    pub(super) fn has_twin(&self, structure: Id) -> bool {
        self.cell(structure).rank > 0
    }

    /// One node for all that were unified with `id`.
    pub fn leader(&self, id: Id) -> Id {
        let id = self.content(id);
        if self.cell(id).kind == Kind::Structure { self.cell(self.find_twin(id)).leader } else { id }
    }
}
