//! Handles, and how a table tells its own from those of others.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use crate::plumbing::Counter;
use crate::repr::{Env, Family, Index};
use crate::unify::graph::{Graph, Id};
use crate::unify::store::{Children, ReturnedChildren};

/// A term of the member `T` in a [`Table`](crate::Table).
///
/// `==` compares handles; [`Table::equal`](crate::Table::equal) compares what they stand for.
pub struct Handle<T> {
    /// Two ids, in one field so that a handle travels in two registers.
    ids: u64,
    era: u64,
    sort: PhantomData<fn() -> T>,
}

/// A term of any member of the family. [`Table::cast`](crate::Table::cast) gives it its type again.
///
/// Each method that asks nothing of a handle's type takes it as it is.
pub type AnyHandle = Handle<NeedsCast>;

/// Stands for the member in an [`AnyHandle`]. If the compiler wants it to be `Repr`, call [`Table::cast`](crate::Table::cast) first.
#[derive(Debug)]
pub enum NeedsCast {}

impl<T> Handle<T> {
    #[inline]
    fn new(id: Id, written: Id, era: u64) -> Self {
        Self { ids: u64::from(id) | u64::from(written ^ id) << 32, era, sort: PhantomData }
    }

    #[inline]
    fn id(self) -> Id {
        self.ids as Id
    }

    /// The same, or the later occurrence of the variable that this handle came from.
    #[inline]
    fn written(self) -> Id {
        (self.ids >> 32) as Id ^ self.id()
    }

    /// The same handle, without its type.
    #[must_use]
    pub fn erase(self) -> AnyHandle {
        Handle { ids: self.ids, era: self.era, sort: PhantomData }
    }
}

/// A [`Handle`] for each member of `F`.
#[derive(Debug)]
pub struct Handles<F>(PhantomData<F>);

impl<F: Family> Env for Handles<F> {
    type At<N: Index> = Handle<F::Member<N>>;
}

/// Each era's first node, and its unique number. An era begins with a table, a clone, or a
/// rollback that frees ids, so no two nodes ever have both the same id and the same era.
#[derive(Clone, Debug)]
pub(super) struct Eras {
    earlier: Vec<(Id, u64)>,
    current: (Id, u64),
}

/// A number that no other call in this process gives.
pub(super) fn unique() -> u64 {
    static COUNTER: Counter = Counter::new();
    COUNTER.next()
}

impl Eras {
    pub fn new() -> Self {
        Self { earlier: Vec::new(), current: (0, unique()) }
    }

    pub fn begin(&mut self, first: Id) {
        self.earlier.push(self.current);
        self.earlier.truncate(self.earlier.partition_point(|&(start, _)| start < first));
        self.current = (first, unique());
    }

    #[inline]
    fn of(&self, id: Id) -> u64 {
        if id >= self.current.0 {
            return self.current.1;
        }
        self.earlier[self.earlier.partition_point(|&(start, _)| start <= id) - 1].1
    }

    #[inline]
    pub fn handle<T>(&self, graph: &Graph, written: Id) -> Handle<T> {
        let id = graph.first_occurrence(written);
        Handle::new(id, written, self.of(id))
    }

    /// `handle` for a node that was just added, and is no later occurrence.
    #[inline]
    pub fn newest<T>(&self, id: Id) -> Handle<T> {
        Handle::new(id, id, self.current.1)
    }

    #[inline]
    pub fn accepts<T>(&self, handle: Handle<T>) -> bool {
        self.of(handle.id()) == handle.era
    }

    #[inline]
    #[track_caller]
    pub fn id<T>(&self, graph: &Graph, handle: Handle<T>) -> Id {
        if handle.era == self.current.1 && handle.written() == handle.id() {
            return handle.id();
        }
        self.look_up(graph, handle.erase())
    }

    #[track_caller]
    fn look_up(&self, graph: &Graph, handle: AnyHandle) -> Id {
        assert!(
            self.accepts(handle),
            "this handle is from another table, or from a snapshot that was rolled back"
        );
        // A rollback may have taken the occurrence and left the variable.
        let (id, written) = (handle.id(), handle.written());
        if written != id && (written as usize) < graph.len() && graph.first_occurrence(written) == id {
            written
        } else {
            id
        }
    }
}

/// The children of a table's layers.
pub(super) struct AsHandles<'t, F>(pub &'t Eras, pub PhantomData<F>);

impl<F: Family> Children for AsHandles<'_, F> {
    type Env = Handles<F>;

    #[inline]
    fn wrap<N: Index>(&self, graph: &Graph, id: Id) -> Handle<F::Member<N>> {
        self.0.handle(graph, id)
    }
}

impl<F: Family> ReturnedChildren for AsHandles<'_, F> {
    #[inline]
    fn unwrap<N: Index>(&self, graph: &Graph, child: Handle<F::Member<N>>) -> Id {
        self.0.id(graph, child)
    }
}

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Handle<T> {}

impl<T> PartialEq for Handle<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Handle<T> {}

impl<T> PartialOrd for Handle<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Handle<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.id(), self.era).cmp(&(other.id(), other.era))
    }
}

impl<T> Hash for Handle<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.id().hash(hasher);
    }
}

impl<T> fmt::Debug for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Handle({})", self.id())
    }
}
