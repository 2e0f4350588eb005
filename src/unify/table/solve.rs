//! Making terms equal, and the three ways to hear of a failure.

use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;

use super::search::{Defeat, Search};
use super::theory::Task;
use super::{AnyHandle, Handle, Table, Theory};
use crate::doc::example;
use crate::plumbing::Guarded;
use crate::repr::code::Mismatch;
use crate::unify::base::{Unify, UnifyErrorKind};
use crate::unify::graph::{Id, Mark};
use crate::unify::report::{Failure, UnifyError};

/// Where [`Table::equate`] failed, by handles. Nothing is copied for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict<E = Infallible> {
    /// What went wrong.
    pub kind: UnifyErrorKind,
    /// The two subterms. The bindings of the failed call are undone in them. If a rule made one of
    /// them during that call, it is gone too, and these are the nearest pair above.
    pub sides: (AnyHandle, AnyHandle),
    /// The [postponed](Table::postponed) pair that they are in, if the call has woken one, which
    /// it may also have put off itself. It is `None`
    /// too if a rule made one of its sides during the call.
    pub postponed: Option<(AnyHandle, AnyHandle)>,
    /// The theory's own error, if the kind is [`Refused`](UnifyErrorKind::Refused).
    pub refusal: Option<E>,
}

impl<E: fmt::Display> fmt::Display for Conflict<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.refusal {
            Some(refusal) => refusal.fmt(f),
            None => self.kind.fmt(f),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Conflict<E> {}

/// Makes an error, before the failed call is undone.
type Report<T, R, Out> = fn(&Table<T, R>, Defeat<<R as Theory<T>>::Error>) -> Out;

impl<T: Unify, R: Theory<T>> Table<T, R> {
    /// Makes two terms equal. Near-linear in the part of the graph that it touches; under a
    /// [`Theory`], quadratic at worst.
    ///
    /// The error has a copy of the two subterms that clash. Where failure is common, use
    /// [`equate`](Self::equate) or [`unifies`](Self::unifies).
    ///
    /// # Errors
    ///
    /// If they have no unifier. The table is then exactly as it was.
    #[inline]
    #[track_caller]
    pub fn unify<U>(&mut self, left: Handle<U>, right: Handle<U>) -> Result<(), UnifyError<T, R::Error>> {
        self.solve(&[self.ids(left, right)], Self::error)
    }

    /// [`unify`](Self::unify) for several equations: all or none, with one occurs check.
    ///
    /// # Errors
    ///
    /// As `unify`.
    pub fn unify_all<U>(
        &mut self,
        equations: impl IntoIterator<Item = (Handle<U>, Handle<U>)>,
    ) -> Result<(), UnifyError<T, R::Error>> {
        let ids = equations.into_iter().map(|(left, right)| self.ids(left, right));
        self.solve(&Vec::from_iter(ids), Self::error)
    }

    /// [`unify`](Self::unify) whose error has the handles that clash, and no copy.
    ///
    /// # Errors
    ///
    /// As `unify`.
    ///
    /// ```
    #[doc = example!(hidden ty)]
    /// let mut table = polytypic::Table::<Type>::new();
    /// let (int, unknown) = (table.build(TypeF::Int), table.fresh());
    /// let unary = table.build(TypeF::Fun(unknown, int));
    /// let binary = table.build(TypeF::Fun(int, unary));
    /// assert_eq!(table.equate(unary, binary).unwrap_err().sides, (int.erase(), unary.erase()));
    /// ```
    #[inline]
    #[track_caller]
    pub fn equate<U>(&mut self, left: Handle<U>, right: Handle<U>) -> Result<(), Conflict<R::Error>> {
        self.solve(&[self.ids(left, right)], Self::conflict)
    }

    /// Whether [`unify`](Self::unify) would succeed. It binds nothing and copies nothing.
    #[must_use = "it binds nothing; `unify` and `equate` do"]
    #[track_caller]
    pub fn unifies<U>(&mut self, left: Handle<U>, right: Handle<U>) -> bool {
        if const { !R::IS_EMPTY } {
            self.ids(left, right);
            return self.tentatively(|table| Err::<(), _>(table.equate(left, right).is_ok())) == Err(true);
        }
        let (sides, start) = (self.ids(left, right), self.store.graph.mark());
        let is_solved = self.merger.solve(&mut self.store, &[sides], self.finite);
        self.store.graph.undo(start);
        is_solved
    }

    /// Requires that `term` meets `data`, as if it were unified with a new variable that has it.
    ///
    /// A flexible variable gets the data, by [`Theory::merge`] if it has some. Any other term goes to
    /// [`Theory::check`].
    ///
    /// # Errors
    ///
    /// If the theory refuses. The table is then exactly as it was.
    #[track_caller]
    pub fn constrain<U>(&mut self, term: Handle<U>, data: R::Data) -> Result<(), Conflict<R::Error>> {
        self.search(vec![Task::Constrain(self.id(term), data)], Self::conflict)
    }

    /// Compares the top layers of two terms and pairs their children, of all members, left to right.
    ///
    /// It binds nothing and asks no theory. A variable matches only itself.
    ///
    /// # Errors
    ///
    /// If the layers differ in anything but their children.
    #[track_caller]
    pub fn match_layer<U>(
        &self,
        left: Handle<U>,
        right: Handle<U>,
    ) -> Result<Vec<(AnyHandle, AnyHandle)>, Mismatch> {
        let sides = self.ids(left, right).map(|side| self.store.graph.content(side));
        let (pairs, heads) = self.store.pair_children(sides);
        heads.map(|()| pairs.into_iter().map(|(_, sides)| self.pair(sides)).collect())
    }

    /// The pairs that the rule has [put off](super::Verdict::NotYet), oldest first.
    ///
    /// A call that only puts pairs off succeeds, so look here before you accept a program. Their
    /// variables are not generalised.
    #[must_use]
    pub fn postponed(&self) -> Vec<(AnyHandle, AnyHandle)> {
        self.postponed.waiting().map(|sides| self.pair(sides)).collect()
    }

    /// [`postponed`](Self::postponed), and the table forgets them: to report them, or to unify them
    /// again once the theory knows more.
    #[must_use = "nothing else will solve these pairs"]
    pub fn take_postponed(&mut self) -> Vec<(AnyHandle, AnyHandle)> {
        let pairs = self.postponed.take_all();
        self.trim_trail();
        pairs.into_iter().map(|sides| self.pair(sides)).collect()
    }

    fn pair(&self, [left, right]: [Id; 2]) -> (AnyHandle, AnyHandle) {
        (self.handle(left), self.handle(right))
    }

    fn error(&self, defeat: Defeat<R::Error>) -> UnifyError<T, R::Error> {
        UnifyError::new(Failure::of(&self.store, defeat.fault), defeat.refusal)
    }

    fn conflict(&self, defeat: Defeat<R::Error>) -> Conflict<R::Error> {
        let postponed = defeat.postponed.map(|sides| self.pair(sides));
        Conflict {
            kind: defeat.fault.kind,
            sides: self.pair(defeat.lasting),
            postponed,
            refusal: defeat.refusal,
        }
    }

    #[inline]
    fn solve<Out>(&mut self, equations: &[[Id; 2]], report: Report<T, R, Out>) -> Result<(), Out> {
        if const { !R::IS_EMPTY } {
            return self.search(equations.iter().copied().map(Task::Equate).collect(), report);
        }
        let start = self.store.graph.mark();
        if !self.merger.solve(&mut self.store, equations, self.finite) {
            return Err(self.give_up(start, report));
        }
        self.trim_trail();
        Ok(())
    }

    #[cold]
    fn give_up<Out>(&mut self, start: Mark, report: Report<T, R, Out>) -> Out {
        let fault = self.merger.diagnose(&mut self.store.graph, start, self.finite);
        let error = report(self, Defeat { lasting: fault.sides, fault, postponed: None, refusal: None });
        self.store.graph.undo(start);
        error
    }

    fn search<Out>(&mut self, tasks: Vec<Task<Id, R::Data>>, report: Report<T, R, Out>) -> Result<(), Out> {
        self.tentatively(|table| Search::run(table, tasks).map_err(|defeat| report(table, defeat)))
    }

    /// `transaction` that a panic undoes too, with any snapshot that it leaves open.
    fn tentatively<Out>(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Out>) -> Result<(), Out> {
        let (outer, caller, snapshot) = (self.snapshots.len(), self.caller, self.snapshot());
        let mut open = Guarded::new((self, snapshot), |(table, snapshot): (&mut Self, _)| {
            table.snapshots.truncate(outer + 1);
            table.caller = caller.and(table.caller);
            table.rollback_to(snapshot);
        });
        work(open.get_mut().0)?;
        let (table, snapshot) = open.take();
        table.commit(snapshot);
        Ok(())
    }
}
