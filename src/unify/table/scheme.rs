//! Let-polymorphism.

use alloc::vec::Vec;
use core::fmt;

use super::{Handle, Table, Theory};
use crate::doc::example;
use crate::repr::Repr;
use crate::unify::graph::Id;

/// A term whose generalised variables are replaced by new ones at each use: a type scheme.
///
/// ```
#[doc = example!(hidden ty)]
/// let mut table = polytypic::Table::<Type>::new();
/// table.enter_level();
/// let a = table.fresh();
/// let identity = table.build(TypeF::Fun(a, a));
/// table.leave_level();
/// let identity = table.generalise(identity);
///
/// for wanted in [fun(Int, Int), fun(fun(Int, Int), fun(Int, Int))] {
///     let (instance, wanted) = (table.instantiate(&identity), table.import(&wanted));
///     assert!(table.unify(instance, wanted).is_ok());
/// }
/// ```
pub struct Scheme<T> {
    body: Handle<T>,
    /// A private copy of the generalised part, so that nothing done to `body` changes the scheme.
    template: Handle<T>,
    generalised: Vec<Id>,
}

impl<T> Scheme<T> {
    /// The scheme that generalises nothing, as for a function's parameter.
    ///
    /// For the value of a `let`, use [`Table::restrict`], or a later `let` can generalise it after all.
    #[must_use]
    pub fn monomorphic(body: Handle<T>) -> Self {
        Self { body, template: body, generalised: Vec::new() }
    }

    /// The term that was generalised, for printing.
    #[must_use]
    pub fn body(&self) -> Handle<T> {
        self.body
    }
}

impl<T: Repr, R: Theory<T>> Table<T, R> {
    /// How many levels are entered. A new variable belongs to this level.
    #[must_use]
    pub fn level(&self) -> u32 {
        self.level
    }

    /// Begins the right-hand side of a `let`.
    pub fn enter_level(&mut self) {
        self.level += 1;
    }

    /// Ends the right-hand side of a `let`.
    ///
    /// # Panics
    ///
    /// If no level is entered.
    #[track_caller]
    pub fn leave_level(&mut self) {
        self.level = self.level.checked_sub(1).expect("`leave_level` was called without `enter_level`");
    }

    /// Generalises those variables of `term`, of any member, that were made at deeper levels and
    /// have not been unified into anything of this one. Linear in the part that has such variables.
    ///
    /// Rigid variables count too. Those of a [postponed](Self::postponed) pair are [restricted](Self::restrict).
    #[track_caller]
    pub fn generalise<U>(&mut self, term: Handle<U>) -> Scheme<U> {
        self.postponed.restrict(&mut self.store.graph, self.level);
        let (template, generalised) = self.store.graph.generalise(self.id(term), self.level, !R::IS_EMPTY);
        self.trim_trail();
        Scheme { body: term, template: self.handle(template), generalised }
    }

    /// Keeps `term` monomorphic, as the value restriction asks: call it in place of [`generalise`](Self::generalise).
    ///
    /// Its variables of deeper levels move to this one, so only a `let` further out can generalise
    /// them. That holds for a rigid variable too, but it keeps its level, and still cannot escape.
    /// To generalise a part, restrict the other parts first. Linear in the part that has such variables.
    #[track_caller]
    pub fn restrict<U>(&mut self, term: Handle<U>) -> Scheme<U> {
        self.restrict_to(term, self.level)
    }

    /// [`restrict`](Self::restrict) to any level: at 0, no `let` generalises the variables.
    #[track_caller]
    pub fn restrict_to<U>(&mut self, term: Handle<U>, level: u32) -> Scheme<U> {
        self.store.graph.restrict(&[self.id(term)], level);
        self.trim_trail();
        Scheme::monomorphic(term)
    }

    /// The scheme's term, with a new flexible variable for each generalised one. Each has the data
    /// that its original had then.
    #[track_caller]
    pub fn instantiate<U>(&mut self, scheme: &Scheme<U>) -> Handle<U> {
        let instance = self.store.graph.instantiate(self.id(scheme.template), self.level);
        self.handle(instance)
    }

    /// The generalised variables of the member `U` in the scheme's [`body`](Scheme::body), left to right.
    #[must_use]
    #[track_caller]
    pub fn generalised<U: Repr<Family = T::Family>>(&self, scheme: &Scheme<impl Sized>) -> Vec<Handle<U>> {
        self.id(scheme.template);
        self.variables_among(&scheme.generalised)
    }
}

impl<T> Clone for Scheme<T> {
    fn clone(&self) -> Self {
        Self { generalised: self.generalised.clone(), ..*self }
    }
}

impl<T> fmt::Debug for Scheme<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scheme").field("body", &self.body).finish_non_exhaustive()
    }
}
