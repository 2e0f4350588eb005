//! The error of a clash that `quick` has met.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::quick::STEPS;
use crate::layer::tagged::Tagged;
use crate::path::{Path, Trail, locate};
use crate::plumbing::Stack;
use crate::repr::code::{Codes, Functor, Mismatch, Ref};
use crate::repr::{Family, Index, Repr, Stored, WithMember};
use crate::unify::base::bound::{Unifiable, UnifyFamily, name_of};
use crate::unify::base::names::Bound;
use crate::unify::base::{PathStep, UnifyErrorKind};
use crate::unify::matching::variables::{Each, each_variable};
use crate::unify::report::{Copies, Failure, Lazy, Subterms, copy};

/// Copies the two `sides`, and the bindings that they reach.
#[inline]
pub(super) fn clash<'a, F: UnifyFamily + 'a, N: Index>(
    mismatch: Mismatch,
    [left, right]: [&'a F::Member<N>; 2],
    bound: &Bound<'a, F>,
    stack: Stack,
) -> Box<Failure<F>> {
    let mut reached = Reached { bound, positions: Vec::new(), is_met: Default::default() };
    if bound.len() > 0 {
        each_variable::<F, N>(left, &mut reached);
        each_variable::<F, N>(right, &mut reached);
    }
    let mut next = 0;
    while let Some(&position) = reached.positions.get(next) {
        F::dispatch(bound.sort(position), SearchValue(position, &mut reached));
        next += 1;
    }
    reached.positions.sort_unstable();
    let bindings = Copies::of(bound, reached.positions.into_iter(), stack);
    let sides = [Tagged::new::<N>(copy(left, stack)), Tagged::new::<N>(copy(right, stack))];
    Box::new(Failure {
        kind: UnifyErrorKind::Clash(mismatch),
        equation: 0,
        was_postponed: false,
        path: Vec::with_capacity(4),
        location: Path::from_iter(Vec::with_capacity(8)),
        subterms: Lazy::new(((N::VALUE, sides), bindings), Subterms::import),
    })
}

/// Adds the way from `parent` to a `child`, backwards.
#[inline]
pub(super) fn step_up<F: UnifyFamily, N: Index>(
    failure: &mut Failure<F>,
    parent: &F::Member<N>,
    child: usize,
) {
    let variant = <<F::Codes as Codes>::At<N>>::variant::<Ref<Stored<F>>>(&parent.view());
    failure.path.push(PathStep { constructor: <F::Member<N>>::INFO.variant(variant).name(), child });
    let mut trail = Trail::shallow();
    locate::<F, N, Stored<F>, Unifiable, true>(&mut trail, Repr::__layer(parent), &mut |_, met| met == child);
    trail.append_reversed(0, failure.location.steps());
}

/// The bindings of the variables that have been met. Each may bring more variables.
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
