//! Handles, and how a table tells its own from those of others.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use crate::plumbing::{Env, Index};
use crate::repr::Family;
use crate::unify::graph::Id;
use crate::unify::store::{Children, ReturnedChildren};

/// A term of the member `T` in a [`Table`](crate::Table).
///
/// `==` compares handles; [`Table::equal`](crate::Table::equal) compares what they stand for.
pub struct Handle<T> {
    id: Id,
    era: usize,
    sort: PhantomData<fn() -> T>,
}

/// A [`Handle`] for each member of `F`.
#[derive(Debug)]
pub struct Handles<F>(PhantomData<F>);

impl<F: Family> Env for Handles<F> {
    type At<N: Index> = Handle<F::Member<N>>;
}

/// A number that no other call in this process gives.
pub(super) fn unique() -> usize {
    use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    NEXT.fetch_update(Relaxed, Relaxed, |next| next.checked_add(1))
        .expect("the numbers for tables have run out")
}

/// Each era's first node, and its unique number. An era begins with a table, a clone, or a
/// rollback that frees ids, so no two nodes ever have both the same id and the same era.
#[derive(Clone, Debug)]
pub(super) struct Eras {
    earlier: Vec<(Id, usize)>,
    current: (Id, usize),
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
    fn of(&self, id: Id) -> usize {
        if id >= self.current.0 {
            return self.current.1;
        }
        self.earlier[self.earlier.partition_point(|&(start, _)| start <= id) - 1].1
    }

    #[inline]
    pub fn handle<T>(&self, id: Id) -> Handle<T> {
        Handle { id, era: self.of(id), sort: PhantomData }
    }

    #[inline]
    pub fn accepts<T>(&self, handle: Handle<T>) -> bool {
        self.of(handle.id) == handle.era
    }

    #[inline]
    #[track_caller]
    pub fn id<T>(&self, handle: Handle<T>) -> Id {
        assert!(
            self.accepts(handle),
            "this handle is from another table, or from a snapshot that was rolled back"
        );
        handle.id
    }
}

/// The children of a table's layers.
pub(super) struct AsHandles<'t, F>(pub &'t Eras, pub PhantomData<F>);

impl<F: Family> Children for AsHandles<'_, F> {
    type Env = Handles<F>;

    #[inline]
    fn wrap<N: Index>(&self, id: Id) -> Handle<F::Member<N>> {
        self.0.handle(id)
    }
}

impl<F: Family> ReturnedChildren for AsHandles<'_, F> {
    #[inline]
    fn unwrap<N: Index>(&self, child: Handle<F::Member<N>>) -> Id {
        self.0.id(child)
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
        (self.id, self.era).cmp(&(other.id, other.era))
    }
}

impl<T> Hash for Handle<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.id.hash(hasher);
    }
}

impl<T> fmt::Debug for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Handle({})", self.id)
    }
}
