//! The union-find: which variables are bound to what, and which structures were found equal.
//!
//! A structure is never replaced by an equal one, whose ignored fields may differ. It is the root of
//! the variables that are bound to it, and equal structures are twins in a forest of their own.

use super::{Cell, Graph, Id, Kind, Set};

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
        if !new.is_flexible() {
            self.set(from, Set::Parent(into));
            if new.age >= old.age {
                self.may_be_cyclic.push(from);
                self.set(into, Set::Age(old.age));
            }
            if new.level > old.level {
                self.may_escape.push(from);
                if new.kind == Kind::Structure {
                    self.set(into, Set::Level(old.level));
                }
            }
            return;
        }
        let ((child, below), (root, above)) =
            if old.rank > new.rank { ((into, new), (from, old)) } else { ((from, old), (into, new)) };
        self.set(child, Set::Parent(root));
        self.set(root, Set::Rank(above.rank.max(below.rank + 1), new.leader));
        if below.level < above.level {
            self.set(root, Set::Level(below.level));
        }
        if self.cell(new.leader).kind == Kind::Generalised && self.cell(old.leader).kind != Kind::Generalised
        {
            self.reopen(new.leader);
        }
        if below.age < above.age {
            self.set(root, Set::Age(below.age));
        }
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
        self.set(child, Set::Rank(BELOW, root));
        self.set(root, Set::Rank(old.rank.max(new.rank) + u8::from(old.rank == new.rank), new.leader));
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
