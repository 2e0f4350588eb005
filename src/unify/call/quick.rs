//! Robinson's algorithm on the borrowed terms. It needs no set-up, but may take exponential time,
//! so it gives up after a fixed number of steps and leaves the problem to the graph.

use alloc::vec::Vec;

use crate::deep::{Deep, clone_by};
use crate::layer::tagged::Tagged;
use crate::layer::{Forgetful, Refs, Remembering, Scan};
use crate::path::{Path, Segment, Trail, locate};
use crate::repr::code::{Codes, Functor, Mismatch, Ref};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Members, Names, Repr, Stored, WithMember};
use crate::unify::base::bound::{Nameable, Unifiable, UnifyFamily, name_of};
use crate::unify::base::names::{Bound, NameMap};
use crate::unify::base::shelf::Deeps;
use crate::unify::base::{PathStep, UnifyErrorKind};
use crate::unify::matching::pattern::Matching;
use crate::unify::matching::variables::{Each, each_variable};
use crate::unify::report::{Copies, Failure, Lazy, Subterms};

const STEPS: u32 = 1000;

type Terms<'a, F> = Refs<'a, Members<F>>;
type Sides<'a, F> = [Tagged<F, Terms<'a, F>>; 2];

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
    /// The clashing subterms with their sort, and the way up from them.
    clash: Option<(usize, Sides<'a, F>)>,
    path: Vec<PathStep>,
    segments: Vec<Segment>,
}

impl<'a, F: UnifyFamily + 'a, const EXPLAINS: bool> Quick<'a, F, EXPLAINS> {
    #[inline]
    pub fn start() -> Walker<Pass<F>, Self> {
        let (path, segments) = (Vec::new(), Vec::new());
        let quick = Self { bound: NameMap::default(), steps: STEPS, done: 0, clash: None, path, segments };
        Walker::lean::<F>(Pass::new(Forgetful), quick)
    }

    /// Follows the bindings of a variable.
    #[inline]
    fn follow<N: Index>(&mut self, mut term: &'a F::Member<N>) -> Result<&'a F::Member<N>, Stop> {
        loop {
            self.steps = self.steps.checked_sub(1).ok_or(Stop::GaveUp)?;
            match name_of(term).and_then(|name| self.bound.get::<N>(name)) {
                Some(value) => term = value,
                None => return Ok(term),
            }
        }
    }

    #[inline]
    fn bind<N: Index>(
        walker: &mut Walker<Pass<F>, Self>,
        variable: &'a F::Member<N>,
        value: &'a F::Member<N>,
    ) -> Result<(), Stop> {
        if name_of(value).is_none() {
            let search = Occurs::<F, N, EXPLAINS>(variable, &mut walker.step);
            Walker { pass: Scan::default(), step: search, stack: walker.stack }.fields::<F, N>(value)?;
        }
        walker.step.bound.insert::<N>(variable, value);
        Ok(())
    }
}

impl<'a, F: UnifyFamily + 'a, const EXPLAINS: bool> Step<'a, Pass<F>> for Quick<'a, F, EXPLAINS> {
    fn child<N: Index>(
        walker: &mut Walker<Pass<F>, Self>,
        (left, right): (&'a F::Member<N>, &'a F::Member<N>),
    ) -> Result<(), Stop> {
        let (left, right) = (walker.step.follow::<N>(left)?, walker.step.follow::<N>(right)?);
        let position = walker.step.done;
        let solved = match (name_of(left), name_of(right)) {
            (Some(left), Some(right)) if <F as Names<Nameable>>::proof::<N>().0(left, right) => Ok(()),
            (Some(_), _) => Self::bind::<N>(walker, left, right),
            (None, Some(_)) => Self::bind::<N>(walker, right, left),
            (None, None) => {
                walker.step.done = 0;
                let solved = walker.pairs::<F, N>((left, right));
                if let Err(Stop::Clash(_)) = solved {
                    if core::ptr::eq(left, right) {
                        return Err(Stop::GaveUp);
                    }
                    if EXPLAINS {
                        walker.step.note_clash::<N>(left, right);
                    }
                }
                solved
            }
        };
        walker.step.done = position + usize::from(solved.is_ok());
        solved
    }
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
        let term = walker.step.1.follow::<N>(term)?;
        if name_of(term).is_none() {
            return walker.fields::<F, N>(term);
        }
        let names = N::cast::<M, Terms<'a, F>>(term).ok().and_then(name_of).zip(name_of(walker.step.0));
        if names.is_some_and(|(met, sought)| <F as Names<Nameable>>::proof::<M>().0(met, sought)) {
            Err(Stop::GaveUp)
        } else {
            Ok(())
        }
    }
}

impl<'a, F: UnifyFamily + 'a, const EXPLAINS: bool> Quick<'a, F, EXPLAINS> {
    #[cold]
    fn note_clash<N: Index>(&mut self, left: &'a F::Member<N>, right: &'a F::Member<N>) {
        if self.clash.is_none() {
            self.clash = Some((N::VALUE, [left, right].map(Tagged::new::<N>)));
        } else {
            let variant = <<F::Codes as Codes>::At<N>>::variant::<Ref<Stored<F>>>(&left.view());
            self.path.push(PathStep {
                constructor: <F::Member<N>>::INFO.variant(variant).name(),
                child: self.done,
            });
            let (mut trail, layer) = (Trail::default(), Repr::__layer(left));
            locate::<F, N, Stored<F>, Unifiable, true>(&mut trail, layer, &mut |_, child| child == self.done);
            self.segments.extend(trail.segments().rev());
        }
    }

    /// The error, after a clash in `equation`.
    pub fn explain(mut self, mismatch: Mismatch, equation: usize) -> Failure<F> {
        let (sort, sides) = self.clash.expect("a clash is noted on the way up");
        // Only the bindings that the sides reach are needed. Each may bring more variables.
        let mut reached = Reached { bound: &self.bound, positions: Vec::new(), is_met: Default::default() };
        let sides = F::dispatch(sort, CopySides(sides, &mut reached));
        let mut next = 0;
        while let Some(&position) = reached.positions.get(next) {
            F::dispatch(self.bound.sort(position), SearchValue(position, &mut reached));
            next += 1;
        }
        reached.positions.sort_unstable();
        let bindings = Copies::of(&self.bound, reached.positions.into_iter());
        self.path.reverse();
        self.segments.reverse();
        Failure {
            kind: UnifyErrorKind::Clash(mismatch),
            equation,
            path: self.path,
            location: Path::from_iter(self.segments),
            subterms: Lazy::new(((sort, sides), bindings), Subterms::import),
        }
    }
}

/// The bindings of the variables that have been met.
struct Reached<'b, 'a, F: Family> {
    bound: &'b Bound<'a, F>,
    positions: Vec<usize>,
    /// A bit for each position. A binding takes two steps.
    is_met: [u64; (STEPS as usize / 2).div_ceil(64)],
}

impl<'a, F: UnifyFamily> Each<'a, F> for Reached<'_, 'a, F> {
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) -> usize {
        if let Some(position) = name_of(variable).and_then(|name| self.bound.position::<N>(name))
            && self.is_met[position / 64] & 1 << (position % 64) == 0
        {
            self.is_met[position / 64] |= 1 << (position % 64);
            self.positions.push(position);
        }
        1
    }
}

struct SearchValue<'r, 'b, 'a, F: Family>(usize, &'r mut Reached<'b, 'a, F>);

impl<F: UnifyFamily> WithMember for SearchValue<'_, '_, '_, F> {
    type Output = ();

    fn call<N: Index>(self) {
        each_variable::<F, N>(self.1.bound.entry::<N>(self.0).1, self.1);
    }
}

struct CopySides<'r, 'b, 'a, F: Family>(Sides<'a, F>, &'r mut Reached<'b, 'a, F>);

impl<F: UnifyFamily> WithMember for CopySides<'_, '_, '_, F> {
    type Output = [Tagged<F, Deeps<F>>; 2];

    #[inline]
    fn call<N: Index>(self) -> Self::Output {
        self.0.map(|side| {
            let side = *side.expect::<N>();
            if self.1.bound.len() > 0 {
                each_variable::<F, N>(side, self.1);
            }
            Tagged::new::<N>(Deep::new(clone_by::<Unifiable, _>(side)))
        })
    }
}
