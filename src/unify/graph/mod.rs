//! A term graph with union-find classes and a trail. It knows nothing of types.

mod cell;
mod classes;
mod generalise;
mod levels;
mod occurrences;
mod occurs;
mod survey;

use alloc::vec::Vec;

use hashbrown::HashMap;

use cell::{Cell, Kind, NONE, Set};
pub(in crate::unify) use cell::{Id, Name, Node, to_id};
pub(in crate::unify) use survey::Survey;

/// Whether a reader follows bindings.
#[derive(Clone, Copy, Debug)]
pub(in crate::unify) enum Reading {
    Solved,
    AsWritten,
}

/// Why bindings cannot stand.
#[derive(Clone, Copy, Debug)]
pub(in crate::unify) enum Unsound {
    Cycle,
    /// This rigid variable has come below a flexible one of a lower level.
    Escape(Id),
}

/// There is no path compression, so reading needs only `&self`; union by rank keeps paths logarithmic.
#[derive(Clone, Debug, Default)]
pub(in crate::unify) struct Graph {
    cells: Vec<Cell>,
    edges: Vec<Id>,
    /// What undoes each change.
    trail: Vec<(Id, Set)>,
    links: occurrences::Links,
    /// The variables that were bound, since `settle`, to a structure as old as themselves.
    may_be_cyclic: Vec<Id>,
    /// Those that were bound to a structure or rigid variable of a higher level.
    may_escape: Vec<Id>,
    scratch: occurs::Scratch,
}

impl PartialEq for Graph {
    fn eq(&self, other: &Self) -> bool {
        self.cells == other.cells && self.edges == other.edges
    }
}

/// A state that a graph can go back to.
#[derive(Clone, Copy, Debug)]
pub(in crate::unify) struct Mark {
    cells: usize,
    edges: usize,
    trail: usize,
    links: usize,
}

impl Graph {
    #[inline]
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn with_capacity(nodes: usize, edges: usize) -> Self {
        Self { cells: Vec::with_capacity(nodes), edges: Vec::with_capacity(edges), ..Self::default() }
    }

    #[inline]
    pub fn next_id(&self) -> Id {
        to_id(self.len())
    }

    #[inline]
    pub fn add_variable(&mut self, sort: usize, number: u32, name: Name, level: u32) -> Id {
        let (kind, head) = match name {
            Name::None => (Kind::Variable, NONE),
            Name::First(position) => (Kind::Variable, position),
            Name::Again(position) => (Kind::Occurrence, position),
        };
        let (id, sort) = (self.next_id(), sort as u16);
        let (age, first) = (occurs::age_of(id), number);
        self.cells.push(Cell {
            parent: id,
            level,
            age,
            leader: id,
            head,
            first,
            last: NONE,
            sort,
            kind,
            rank: 0,
        });
        id
    }

    pub fn add_rigid(&mut self, sort: usize, number: u32, level: u32) -> Id {
        let id = self.add_variable(sort, number, Name::None, level);
        let cell = &mut self.cells[id as usize];
        (cell.kind, cell.age, cell.leader) = (Kind::Rigid, occurs::GROUND, level);
        id
    }

    #[inline]
    pub fn add_structure(&mut self, sort: usize, shape: u32, children: &[Id]) -> Id {
        let (mut level, mut age) = (0, occurs::GROUND);
        for &child in children {
            let root = self.root(child).1;
            (level, age) = (level.max(root.level), age.max(root.age));
            self.edges.push(child);
        }
        self.close(sort, shape, children.len(), level, age)
    }

    /// Adds a structure whose children may not exist yet. None will have an id above `last`.
    pub fn add_knot(&mut self, like: Node, shape: u32, children: &[Id], level: u32, last: Id) -> Id {
        self.edges.extend(children);
        self.close(like.sort(), shape, children.len(), level, occurs::age_of(last))
    }

    /// Adds a structure with the last `arity` edges.
    #[inline]
    fn close(&mut self, sort: usize, head: u32, arity: usize, level: u32, age: i32) -> Id {
        let (id, sort, kind, last) = (self.next_id(), sort as u16, Kind::Structure, arity as u32);
        let first = to_id(self.edges.len()) - last;
        self.cells.push(Cell { parent: id, level, age, leader: id, head, first, last, sort, kind, rank: 0 });
        id
    }

    #[inline]
    pub fn node(&self, id: Id) -> Node {
        self.cell(id).node()
    }

    /// Whether this very node is a variable that is not rigid.
    #[inline]
    pub fn is_flexible(&self, id: Id) -> bool {
        self.cell(id).is_flexible()
    }

    #[inline]
    fn cell(&self, id: Id) -> &Cell {
        &self.cells[id as usize]
    }

    #[inline(always)]
    fn set(&mut self, id: Id, new: Set) {
        self.trail.push((id, self.cells[id as usize].set(new)));
    }

    #[inline]
    pub fn children(&self, id: Id) -> &[Id] {
        let cell = self.cell(id);
        if cell.kind == Kind::Structure {
            &self.edges[cell.first as usize..][..cell.last as usize]
        } else {
            &[]
        }
    }

    /// Where the table has the data of the unbound variable that `id` stands for.
    pub fn data(&self, id: Id) -> Option<u32> {
        let cell = self.cell(self.content(id));
        (cell.kind != Kind::Structure && cell.last != NONE).then_some(cell.last)
    }

    /// `id` must stand for an unbound variable.
    pub fn set_data(&mut self, id: Id, position: u32) {
        self.set(self.content(id), Set::Data(position));
    }

    /// The nodes that `roots` reach, in the order of discovery, and the position of each in that
    /// list. `read` gives the node to enter for a root or child, if any.
    pub fn reach(&self, roots: &[Id], read: impl Fn(&Self, Id) -> Option<Id>) -> (Vec<Id>, HashMap<Id, u32>) {
        let (mut found, mut positions) = (Vec::new(), HashMap::new());
        let mut pending: Vec<Id> = roots.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            if let Some(id) = read(self, id)
                && positions.try_insert(id, to_id(found.len())).is_ok()
            {
                found.push(id);
                pending.extend(self.children(id).iter().rev());
            }
        }
        (found, positions)
    }

    /// The flexible variables that `roots` reach.
    pub fn flexible_below(&self, roots: &[Id]) -> Vec<Id> {
        let open = |graph: &Self, id| (graph.root(id).1.age != occurs::GROUND).then(|| graph.content(id));
        let mut found = self.reach(roots, open).0;
        found.retain(|&id| self.is_flexible(id));
        found
    }

    /// Restores the invariants on levels and ages after bindings. After an error the caller must undo
    /// them. A cycle is one only if terms are to be `finite`.
    #[inline]
    pub fn settle(&mut self, finite: bool) -> Result<(), Unsound> {
        if self.may_be_cyclic.is_empty() && self.may_escape.is_empty() {
            return Ok(());
        }
        let settled = if finite && !self.lower_ages() { Err(Unsound::Cycle) } else { self.lower_levels() };
        self.may_be_cyclic.clear();
        self.may_escape.clear();
        settled
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        let (cells, edges) = (self.cells.len(), self.edges.len());
        Mark { cells, edges, trail: self.trail.len(), links: self.links.mark() }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.unbind(mark);
        self.cells.truncate(mark.cells);
        self.edges.truncate(mark.edges);
    }

    /// `undo` that keeps the new nodes.
    pub fn unbind(&mut self, mark: Mark) {
        for (id, old) in self.trail.drain(mark.trail..).rev() {
            self.cells[id as usize].set(old);
        }
        self.links.undo(mark.links);
        self.may_be_cyclic.clear();
        self.may_escape.clear();
    }

    /// Gives up all marks.
    #[inline]
    pub fn forget_trail(&mut self) {
        self.trail.clear();
        self.links.forget_trail();
    }
}
