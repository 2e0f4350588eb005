//! What users add to the solver: data on variables, and a rule of their own.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::convert::Infallible;
use core::fmt;
use core::ops::{Deref, DerefMut};

use super::{AnyHandle, Handle, Table};
use crate::repr::Repr;
use crate::repr::code::Mismatch;
use crate::unify::base::Unify;

/// What a [`Table`] knows beyond the shape of terms: [`Data`](Self::Data) on variables, and a
/// [`rule`](Self::rule) for pairs. `()` is the theory with neither.
///
/// The solver calls the three functions with a [`Solver`], through which they read and make terms
/// and add goals. They see no cycle in a finite table. If the call fails, or one of them panics, all
/// that they did to the table is undone; what they did to the theory's own value is not.
///
/// The [guide](crate::guide::type_checking) has examples.
#[allow(unused_variables, reason = "the defaults need few of their arguments")]
pub trait Theory<T: Repr>: Sized {
    /// What a variable may carry, or `()`. An instance of a scheme has its variables' data as it is,
    /// so a handle inside the data is neither copied nor kept from being generalised.
    type Data: Clone + PartialEq;
    /// What the functions fail with.
    type Error;

    /// How long a chain of goals may be, each added for the one before, beyond four for each node that
    /// the table had. Past that, the call fails, with any whose function has made it, as [`Endless`](crate::UnifyErrorKind::Endless).
    const LIMIT: usize = 100_000;

    /// Whether the solver need not ask at all.
    #[doc(hidden)]
    const IS_EMPTY: bool = false;

    /// The data of two flexible variables that become one. If only one has any, it is kept unasked.
    ///
    /// # Errors
    ///
    /// If no term can meet both.
    ///
    /// # Panics
    ///
    /// The default does if the two differ, as it would have to lose one.
    fn merge(
        solver: &mut Solver<'_, T, Self>,
        left: Self::Data,
        right: Self::Data,
    ) -> Result<Self::Data, Self::Error> {
        assert!(left == right, "two variables with different data have met; implement `Theory::merge`");
        Ok(left)
    }

    /// Whether a variable with `data` may stand for `term`, which is a structure or a rigid variable.
    ///
    /// Hand a constraint on to the children with [`Solver::constrain`]. Within one call, a shared or
    /// cyclic term is checked only once for equal data.
    ///
    /// # Errors
    ///
    /// If it may not.
    fn check(solver: &mut Solver<'_, T, Self>, data: Self::Data, term: AnyHandle) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Says how two terms of one member become equal. Either may be a variable.
    ///
    /// It is not asked about a term and itself, nor about two that were made equal structurally. A pair
    /// that comes again within the children of both sides holds, so recursive aliases end.
    ///
    /// # Errors
    ///
    /// If they cannot be equal.
    fn rule(
        solver: &mut Solver<'_, T, Self>,
        left: AnyHandle,
        right: AnyHandle,
    ) -> Result<Verdict, Self::Error> {
        Ok(Verdict::Structurally)
    }
}

impl<T: Repr> Theory<T> for () {
    type Data = Infallible;
    type Error = Infallible;
    const IS_EMPTY: bool = true;
}

/// The answer of a [`Theory::rule`]. With each, the goals that the rule has added must hold too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// As without a rule: bind a variable, or match the layers and go on with the children.
    Structurally,
    /// The goals that the rule has added take the pair's place. With none, the pair holds as it is.
    Instead,
    /// The pair is [postponed](Table::postponed). The rule is asked again when a variable in it is
    /// bound or gets other data by a merge; [`Solver::wait_for`] chooses other variables.
    NotYet,
}

/// A goal that a function of a theory has added.
pub(super) enum Task<Term, Data> {
    Equate([Term; 2]),
    Constrain(Term, Data),
}

/// The table, while it solves. It dereferences to the [`Table`], and its own methods add goals.
///
/// Those are solved in order once your function has returned, with no recursion. The table's
/// [`level`](Table::level) is at least that of the terms in question, as new variables need.
pub struct Solver<'t, T: Repr, R: Theory<T>> {
    pub(super) table: &'t mut Table<T, R>,
    pub(super) tasks: Vec<Task<AnyHandle, R::Data>>,
    pub(super) awaited: Vec<AnyHandle>,
    /// What `match_layer` has given.
    pub(super) layers: RefCell<Vec<Layer>>,
}

pub(super) type Layer = Vec<(AnyHandle, AnyHandle)>;

impl<T: Unify, R: Theory<T>> Solver<'_, T, R> {
    /// [`Table::match_layer`]. If you equate all its pairs, that counts as a step into the children of
    /// both sides, also where you have unfolded those first. Recursive aliases end by such steps.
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
        self.table.match_layer(left, right).inspect(|pairs| self.layers.borrow_mut().push(pairs.clone()))
    }
}

impl<T: Repr, R: Theory<T>> Solver<'_, T, R> {
    /// Adds the goal that two terms are equal.
    ///
    /// # Panics
    ///
    /// If they are [`AnyHandle`]s of different members.
    #[track_caller]
    pub fn equate<U>(&mut self, left: Handle<U>, right: Handle<U>) {
        self.table.ids(left, right);
        self.tasks.push(Task::Equate([left.erase(), right.erase()]));
    }

    /// Adds the goal that `term` meets `data`; see [`Table::constrain`].
    #[track_caller]
    pub fn constrain<U>(&mut self, term: Handle<U>, data: R::Data) {
        self.table.id(term);
        self.tasks.push(Task::Constrain(term.erase(), data));
    }

    /// Makes [`Verdict::NotYet`] wait for the variables of `term`, and of any other term so named, in
    /// place of all those of the pair. While it waits, they are not generalised either.
    #[track_caller]
    pub fn wait_for<U>(&mut self, term: Handle<U>) {
        self.table.id(term);
        self.awaited.push(term.erase());
    }
}

impl<T: Repr, R: Theory<T>> Deref for Solver<'_, T, R> {
    type Target = Table<T, R>;

    fn deref(&self) -> &Table<T, R> {
        self.table
    }
}

impl<T: Repr, R: Theory<T>> DerefMut for Solver<'_, T, R> {
    fn deref_mut(&mut self) -> &mut Table<T, R> {
        self.table
    }
}

impl<T: Repr, R: Theory<T>> fmt::Debug for Solver<'_, T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("table", self.table).finish_non_exhaustive()
    }
}
