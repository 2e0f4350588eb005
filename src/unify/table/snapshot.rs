//! Going back.

use super::handle::unique;
use super::{Table, Theory};
use crate::doc::example;
use crate::repr::Repr;
use crate::unify::store::StoreMark;

/// A state that a [`Table`] can go back to. Close each one, innermost first.
///
/// ```
#[doc = example!(hidden ty)]
/// let mut table = polytypic::Table::<Type>::new();
/// let (unknown, int) = (table.fresh(), table.build(TypeF::Int));
///
/// let snapshot = table.snapshot();
/// table.unify(unknown, int).unwrap();
/// table.rollback_to(snapshot);
/// assert!(table.inspect(unknown).is_none());
/// ```
#[derive(Debug)]
#[must_use = "close it with `rollback_to` or `commit`"]
pub struct Snapshot {
    number: u64,
    mark: StoreMark,
    data: usize,
    postponed: usize,
    level: u32,
}

impl<T: Repr, R: Theory<T>> Table<T, R> {
    /// Opens a snapshot, in constant time.
    pub fn snapshot(&mut self) -> Snapshot {
        let number = unique();
        self.snapshots.push(number);
        let (data, postponed) = (self.data.len(), self.postponed.mark());
        Snapshot { number, mark: self.store.mark(), data, postponed, level: self.level }
    }

    /// Undoes all that happened since `snapshot`. The handles made since then are refused from now on.
    ///
    /// # Panics
    ///
    /// If it is not the innermost open snapshot of this table.
    #[track_caller]
    pub fn rollback_to(&mut self, snapshot: Snapshot) {
        self.close(&snapshot);
        let nodes = self.len();
        self.store.undo(snapshot.mark);
        self.data.truncate(snapshot.data);
        self.postponed.undo(snapshot.postponed);
        self.level = snapshot.level;
        if self.len() < nodes {
            self.eras.begin(self.store.graph.next_id());
        }
    }

    /// Keeps all that happened since `snapshot`. An outer snapshot can still undo it.
    ///
    /// # Panics
    ///
    /// If it is not the innermost open snapshot of this table.
    #[track_caller]
    pub fn commit(&mut self, snapshot: Snapshot) {
        self.close(&snapshot);
        self.trim_trail();
    }

    /// Runs `work` in a snapshot, and keeps what it did only if it succeeds.
    ///
    /// # Errors
    ///
    /// Those of `work`.
    pub fn transaction<Out, E>(&mut self, work: impl FnOnce(&mut Self) -> Result<Out, E>) -> Result<Out, E> {
        let snapshot = self.snapshot();
        let result = work(self);
        if result.is_ok() {
            self.commit(snapshot)
        } else {
            self.rollback_to(snapshot)
        }
        result
    }

    /// Runs `work` in a snapshot, and undoes what it did.
    pub fn probe<Out>(&mut self, work: impl FnOnce(&mut Self) -> Out) -> Out {
        let snapshot = self.snapshot();
        let result = work(self);
        self.rollback_to(snapshot);
        result
    }

    #[track_caller]
    fn close(&mut self, snapshot: &Snapshot) {
        if self.snapshots.pop_if(|innermost| *innermost == snapshot.number).is_none() {
            assert!(self.snapshots.contains(&snapshot.number), "this snapshot is from another table");
            panic!(
                "snapshots must be closed innermost first, but one that was opened after this one is still open"
            );
        }
    }

    #[inline]
    pub(super) fn trim_trail(&mut self) {
        if self.snapshots.is_empty() {
            self.store.graph.forget_trail();
            if const { !R::IS_EMPTY } {
                self.postponed.forget_trail();
            }
        }
    }
}
