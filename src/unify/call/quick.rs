//! Robinson's algorithm on the borrowed terms. It needs no set-up, but may take exponential time,
//! so it gives up after a fixed number of steps and leaves the problem to the graph.

use alloc::boxed::Box;
use core::mem::take;

use super::explain;
use crate::layer::{Forgetful, Refs, Remembering, Scan};
use crate::plumbing::Stack;
use crate::repr::code::Mismatch;
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Members, Names, Stored};
use crate::unify::base::bound::{Nameable, UnifyFamily, name_of};
use crate::unify::base::names::{Bound, NameMap};
use crate::unify::matching::pattern::Matching;
use crate::unify::report::Failure;

/// They also bound its recursion, and that on the terms of its answer. So they are fewer where little stack is all there is.
pub(super) const STEPS: u32 =
    if Stack::IS_FIXED && cfg!(any(debug_assertions, target_family = "wasm")) { 160 } else { 1000 };

type Terms<'a, F> = Refs<'a, Members<F>>;

#[derive(Clone, Copy)]
pub(in crate::unify) enum Stop {
    Clash(Mismatch),
    /// Out of steps, at a variable that occurs in its term, or at a node that differs from itself.
    GaveUp,
}

impl From<Mismatch> for Stop {
    #[inline]
    fn from(mismatch: Mismatch) -> Self {
        Self::Clash(mismatch)
    }
}

type Pass<F> = Remembering<Matching<F, Stop>, Forgetful>;

/// `EXPLAINS` says whether it notes where a clash is.
pub(in crate::unify) struct Quick<'a, F: Family + 'a, const EXPLAINS: bool> {
    pub bound: Bound<'a, F>,
    steps: u32,
    /// How many children of the current node are done.
    done: usize,
    /// After a clash; its paths lead up.
    failure: Option<Box<Failure<F>>>,
}

impl<'a, F: UnifyFamily + 'a, const EXPLAINS: bool> Quick<'a, F, EXPLAINS> {
    #[inline]
    pub fn start() -> Walker<Pass<F>, Self> {
        let quick = Self { bound: NameMap::default(), steps: STEPS, done: 0, failure: None };
        Walker::lean::<F>(Pass::new(Forgetful), quick)
    }

    /// Follows the bindings of a variable.
    #[inline]
    fn follow<N: Index>(&mut self, mut term: &'a F::Member<N>) -> Result<&'a F::Member<N>, Stop> {
        while let Some(&value) = name_of(term).and_then(|name| self.bound.get::<N>(name)) {
            self.spend(1)?;
            term = value;
        }
        Ok(term)
    }

    #[inline]
    fn spend(&mut self, steps: u32) -> Result<(), Stop> {
        self.steps = self.steps.checked_sub(steps).ok_or(Stop::GaveUp)?;
        Ok(())
    }

    /// Takes two terms that are no variables.
    #[inline(never)]
    fn descend<N: Index>(
        walker: &mut Walker<Pass<F>, Self>,
        left: &'a F::Member<N>,
        right: &'a F::Member<N>,
    ) -> Result<(), Stop> {
        let position = if EXPLAINS { take(&mut walker.step.done) } else { 0 };
        let solved = walker.pairs::<F, N>((left, right));
        if let Err(Stop::Clash(mismatch)) = solved {
            if core::ptr::eq(left, right) {
                return Err(Stop::GaveUp);
            }
            // An error has copies of the two terms, which are made by recursion.
            if let Some(is_small) = const {
                if EXPLAINS && Stack::IS_FIXED { Some(is_small::<F, N> as fn(_, _) -> _) } else { None }
            } && walker.step.failure.is_none()
                && !(is_small(left, walker.stack) && is_small(right, walker.stack))
            {
                return Err(Stop::GaveUp);
            }
            if EXPLAINS {
                walker.step.note_clash::<N>(mismatch, [left, right], walker.stack);
            }
        }
        if EXPLAINS {
            walker.step.done = position + usize::from(solved.is_ok());
        }
        solved
    }
}

impl<'a, F: UnifyFamily + 'a, const EXPLAINS: bool> Step<'a, Pass<F>> for Quick<'a, F, EXPLAINS> {
    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Pass<F>, Self>,
        (left, right): (&'a F::Member<N>, &'a F::Member<N>),
    ) -> Result<(), Stop> {
        walker.step.spend(2)?;
        let (left, right) = (walker.step.follow::<N>(left)?, walker.step.follow::<N>(right)?);
        let (variable, value) = match (name_of(left), name_of(right)) {
            (None, None) => return Self::descend::<N>(walker, left, right),
            (Some(_), _) => (left, right),
            (None, Some(_)) => (right, left),
        };
        if EXPLAINS {
            walker.step.done += 1;
        }
        if name_of(value).is_none() {
            let search = Occurs::<F, N, EXPLAINS>(variable, &mut walker.step);
            Walker { pass: Scan::default(), step: search, stack: walker.stack }.fields::<F, N>(value)?;
        } else if are_namesakes::<F, N>(variable, value) {
            return Ok(());
        }
        walker.step.bound.insert::<N>(variable, value);
        Ok(())
    }
}

/// Whether `term` has no more nodes than a solved problem may have.
fn is_small<F: Family, N: Index>(term: &F::Member<N>, stack: Stack) -> bool {
    struct Count(u32);
    impl<'a, F: Family + 'a> Step<'a, Scan<Stored<F>, ()>> for Count {
        fn child<N: Index>(
            walker: &mut Walker<Scan<Stored<F>, ()>, Self>,
            term: &'a F::Member<N>,
        ) -> Result<(), ()> {
            walker.step.0 = walker.step.0.checked_sub(1).ok_or(())?;
            walker.fields::<F, N>(term)
        }
    }
    Walker { pass: Scan::<Stored<F>, ()>::default(), step: Count(STEPS), stack }.child::<N>(term).is_ok()
}

#[inline]
fn are_namesakes<F: UnifyFamily, N: Index>(left: &F::Member<N>, right: &F::Member<N>) -> bool {
    name_of(left)
        .zip(name_of(right))
        .is_some_and(|(left, right)| <F as Names<Nameable>>::proof::<N>().0(left, right))
}

/// Stops at an occurrence of a variable of member `M`.
struct Occurs<'q, 'a, F: Family + 'a, M: Index, const EXPLAINS: bool>(
    &'a F::Member<M>,
    &'q mut Quick<'a, F, EXPLAINS>,
);

impl<'a, F: UnifyFamily + 'a, M: Index, const EXPLAINS: bool> Step<'a, Scan<Stored<F>, Stop>>
    for Occurs<'_, 'a, F, M, EXPLAINS>
{
    fn child<N: Index>(
        walker: &mut Walker<Scan<Stored<F>, Stop>, Self>,
        term: &'a F::Member<N>,
    ) -> Result<(), Stop> {
        walker.step.1.spend(1)?;
        let term = walker.step.1.follow::<N>(term)?;
        if name_of(term).is_none() {
            return walker.fields::<F, N>(term);
        }
        let met = N::cast::<M, Terms<'a, F>>(term);
        if met.is_ok_and(|met| are_namesakes::<F, M>(met, walker.step.0)) {
            Err(Stop::GaveUp)
        } else {
            Ok(())
        }
    }
}

impl<'a, F: UnifyFamily + 'a, const EXPLAINS: bool> Quick<'a, F, EXPLAINS> {
    #[inline(never)]
    fn note_clash<N: Index>(&mut self, mismatch: Mismatch, sides: [&'a F::Member<N>; 2], stack: Stack) {
        match &mut self.failure {
            None => self.failure = Some(explain::clash::<F, N>(mismatch, sides, &self.bound, stack)),
            Some(failure) => explain::step_up::<F, N>(failure, sides[0], self.done),
        }
    }

    /// The error, after a clash in `equation`.
    #[inline]
    pub fn explain(&mut self, equation: usize) -> Box<Failure<F>> {
        let mut failure = self.failure.take().expect("a clash is noted on the way up");
        failure.equation = equation;
        failure.path.reverse();
        failure.location.steps().reverse();
        failure
    }
}
