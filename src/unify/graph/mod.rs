//! A term graph with union-find classes and a trail. It knows nothing of types.

mod classes;
mod generalise;
mod levels;
mod occurs;
mod survey;

use alloc::vec::Vec;
use core::mem::take;

use hashbrown::HashMap;

use classes::Class;
pub(in crate::unify) use survey::Survey;

/// The position of a node.
pub(in crate::unify) type Id = u32;

#[inline]
pub(in crate::unify) fn to_id(position: usize) -> Id {
    Id::try_from(position).expect("a term graph holds fewer than 2^32 nodes and edges")
}

/// What a node is. It never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::unify) enum Node {
    /// `number` is shown to users.
    Variable { sort: u32, number: u32, name: Name },
    /// `shape` is a position among the store's shapes, and `first` one among the graph's edges.
    Structure { sort: u32, shape: u32, first: u32, arity: u32 },
}

/// Where the store has the value that a variable came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::unify) enum Name {
    None,
    /// Among its names.
    First(u32),
    /// Among its later occurrences, which are in the class of the first and have their own ignored fields.
    Again(u32),
}

impl Node {
    #[inline]
    pub fn sort(self) -> usize {
        let (Self::Variable { sort, .. } | Self::Structure { sort, .. }) = self;
        sort as usize
    }

    #[inline]
    pub fn is_variable(self) -> bool {
        matches!(self, Self::Variable { .. })
    }
}

/// Whether a reader follows bindings.
#[derive(Clone, Copy, Debug)]
pub(in crate::unify) enum Reading {
    Solved,
    AsWritten,
}

/// There is no path compression, so reading needs only `&self`; union by size keeps paths logarithmic.
#[derive(Clone, Debug, Default)]
pub(in crate::unify) struct Graph {
    nodes: Vec<(Node, Class)>,
    edges: Vec<Id>,
    /// The former state of each class that changed.
    trail: Vec<(Id, Class)>,
    /// The variables that were bound to structures since `settle`, with their ages.
    unsettled: Vec<(Id, i64)>,
    /// Whether any of them was bound to something as old as itself, or of a higher level.
    may_be_cyclic: bool,
    may_escape: bool,
    scratch: occurs::Scratch,
}

impl PartialEq for Graph {
    fn eq(&self, other: &Self) -> bool {
        self.nodes == other.nodes && self.edges == other.edges
    }
}

/// A state that a graph can go back to.
#[derive(Clone, Copy, Debug)]
pub(in crate::unify) struct Mark {
    nodes: usize,
    edges: usize,
    trail: usize,
}

impl Graph {
    #[inline]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn next_id(&self) -> Id {
        to_id(self.len())
    }

    #[inline]
    pub fn with_capacity(nodes: usize) -> Self {
        Self { nodes: Vec::with_capacity(nodes), edges: Vec::with_capacity(nodes), ..Self::default() }
    }

    #[inline]
    fn push(&mut self, node: Node, level: u32, age: i64) -> Id {
        let id = self.next_id();
        self.nodes.push((node, Class::alone(id, level, age)));
        id
    }

    #[inline]
    pub fn add_variable(&mut self, sort: usize, number: u32, name: Name, level: u32) -> Id {
        self.push(Node::Variable { sort: sort as u32, number, name }, level, self.next_id().into())
    }

    /// Adds a later occurrence of `variable`, which need not exist yet.
    pub fn add_occurrence(&mut self, sort: usize, number: u32, position: u32, variable: Id) -> Id {
        let id = self.add_variable(sort, number, Name::Again(position), 0);
        let class = &mut self.nodes[id as usize].1;
        (class.parent, class.size) = (variable, 0);
        id
    }

    #[inline]
    pub fn add_structure(&mut self, sort: usize, shape: u32, children: &[Id]) -> Id {
        let (mut level, mut age) = (0, occurs::GROUND);
        let first = to_id(self.edges.len());
        for &child in children {
            let class = self.class(self.find(child));
            (level, age) = (level.max(class.level), age.max(class.age));
            self.edges.push(child);
        }
        self.push(
            Node::Structure { sort: sort as u32, shape, first, arity: to_id(children.len()) },
            level,
            age,
        )
    }

    /// Adds a structure whose children may not exist yet. None will have an id above `last`.
    pub fn add_knot(&mut self, like: Node, shape: u32, children: &[Id], level: u32, last: Id) -> Id {
        let (sort, first, arity) = (like.sort() as u32, to_id(self.edges.len()), to_id(children.len()));
        self.edges.extend(children);
        self.push(Node::Structure { sort, shape, first, arity }, level, last.into())
    }

    #[inline]
    pub fn node(&self, id: Id) -> Node {
        self.nodes[id as usize].0
    }

    #[inline]
    fn class(&self, id: Id) -> &Class {
        &self.nodes[id as usize].1
    }

    #[inline]
    fn change(&mut self, id: Id) -> &mut Class {
        let class = &mut self.nodes[id as usize].1;
        self.trail.push((id, *class));
        class
    }

    #[inline]
    pub fn children(&self, id: Id) -> &[Id] {
        match self.node(id) {
            Node::Variable { .. } => &[],
            Node::Structure { first, arity, .. } => &self.edges[first as usize..][..arity as usize],
        }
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

    /// Restores the invariants on levels and ages after bindings. If `finite` and they made a
    /// cycle, it gives `false`, and the caller must undo them.
    #[inline]
    pub fn settle(&mut self, finite: bool) -> bool {
        let settled = !(take(&mut self.may_be_cyclic) && finite) || self.lower_ages();
        if take(&mut self.may_escape) && settled {
            self.lower_levels();
        }
        self.unsettled.clear();
        settled
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.len(), edges: self.edges.len(), trail: self.trail.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        for (id, class) in self.trail.drain(mark.trail..).rev() {
            self.nodes[id as usize].1 = class;
        }
        self.nodes.truncate(mark.nodes);
        self.edges.truncate(mark.edges);
        self.unsettled.clear();
    }

    /// Gives up all marks.
    #[inline]
    pub fn forget_trail(&mut self) {
        self.trail.clear();
    }
}
