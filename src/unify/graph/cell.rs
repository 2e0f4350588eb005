//! One node of the graph. A long run is bound by memory, so it takes 32 bytes and some fields serve twice.

use core::mem::replace;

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
    Variable { sort: u16, number: u32, name: Name, is_rigid: bool },
    /// `shape` is a position among the store's shapes.
    Structure { sort: u16, shape: u32 },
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
        sort.into()
    }

    /// Flexible or rigid.
    #[inline]
    pub fn is_variable(self) -> bool {
        matches!(self, Self::Variable { .. })
    }

    #[inline]
    pub fn is_rigid(self) -> bool {
        matches!(self, Self::Variable { is_rigid: true, .. })
    }
}

/// The flexible ones come last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Structure,
    Rigid,
    Variable,
    /// A variable that a scheme has taken.
    Generalised,
    Occurrence,
}

/// In place of a name or of data.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    /// Itself, unless it is a flexible variable.
    pub parent: Id,
    /// At a root: no class below has a higher level.
    pub level: u32,
    /// At a root: no class below has a higher age; see `occurs`.
    pub age: i32,
    /// At a root of variables or of twins, the one that stands for them all. Of any other twin, its
    /// parent. Of a rigid variable, the level below which it is generalised.
    pub leader: u32,
    /// The position of the shape, or of the name.
    pub head: u32,
    /// The position of the first edge, or the variable's number.
    pub first: u32,
    /// The number of edges, or the position of the variable's data.
    pub last: u32,
    pub sort: u16,
    pub kind: Kind,
    /// At a root of variables or of twins, a bound on the height.
    pub rank: u8,
}

/// A value for one field of a cell.
#[derive(Clone, Copy, Debug)]
pub(super) enum Set {
    Parent(Id),
    Level(u32),
    Age(i32),
    Leader(u32),
    /// With the leader.
    Rank(u8, u32),
    Kind(Kind),
    Data(u32),
}

impl Cell {
    /// Gives what undoes it.
    #[inline(always)]
    pub fn set(&mut self, new: Set) -> Set {
        match new {
            Set::Parent(parent) => Set::Parent(replace(&mut self.parent, parent)),
            Set::Level(level) => Set::Level(replace(&mut self.level, level)),
            Set::Age(age) => Set::Age(replace(&mut self.age, age)),
            Set::Leader(leader) => Set::Leader(replace(&mut self.leader, leader)),
            Set::Rank(rank, leader) => {
                Set::Rank(replace(&mut self.rank, rank), replace(&mut self.leader, leader))
            }
            Set::Kind(kind) => Set::Kind(replace(&mut self.kind, kind)),
            Set::Data(position) => Set::Data(replace(&mut self.last, position)),
        }
    }

    #[inline]
    pub fn is_flexible(&self) -> bool {
        self.kind >= Kind::Variable
    }

    #[inline]
    pub fn node(&self) -> Node {
        let name = match self.kind {
            Kind::Structure => return Node::Structure { sort: self.sort, shape: self.head },
            Kind::Occurrence => Name::Again(self.head),
            _ if self.head == NONE => Name::None,
            _ => Name::First(self.head),
        };
        Node::Variable { sort: self.sort, number: self.first, name, is_rigid: self.kind == Kind::Rigid }
    }
}
