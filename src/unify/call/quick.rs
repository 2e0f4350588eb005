//! Robinson's algorithm on the borrowed terms. It needs no set-up, but may take exponential time,
//! so it gives up after a fixed number of steps and leaves the problem to the graph.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Substitution;
use super::substitution::Binding;
use crate::layer::tagged::Tagged;
use crate::layer::{Forgetful, Refs, Remembering, Scan};
use crate::path::{Segment, Trail, locate};
use crate::repr::code::{Codes, Functor, Mismatch, Ref};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Members, Names, Repr, Stored, WithMember};
use crate::unify::base::bound::{Nameable, Unifiable, UnifyFamily, name_of};
use crate::unify::base::names::{Bound, NameMap};
use crate::unify::base::{PathStep, Unify, UnifyErrorKind};
use crate::unify::graph::{Id, to_id};
use crate::unify::matching::pattern::Matching;
use crate::unify::store::{Import, Store, Unsolvable};

const STEPS: u32 = 1000;
/// The nodes that most small answers stay within. They take under 1 KiB, which allocators serve fastest.
const ROOM: usize = 18;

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
    pub fn explain(mut self, mismatch: Mismatch, equation: usize) -> Box<Unsolvable<F>> {
        let (sort, sides) = self.clash.expect("a clash is noted on the way up");
        let mut store = Store::with_capacity(ROOM);
        let mut import = Import::new(&mut store, 0);
        let sides = F::dispatch(sort, AddSides(sides, &mut import));
        // Only the bindings that the sides reach are needed. Each may bring more variables.
        let mut next = 0;
        while next < import.store().names.len() {
            F::dispatch(import.store().names.sort(next), AddBindingOf(&self.bound, next, &mut import));
            next += 1;
        }
        drop(import);
        self.path.reverse();
        Box::new(Unsolvable {
            kind: UnifyErrorKind::Clash(mismatch),
            equation,
            path: self.path,
            location: self.segments.into_iter().rev().collect(),
            store,
            sides,
        })
    }
}

/// The bindings as a substitution that owns its terms.
pub(in crate::unify) fn solution<T: Unify>(bound: &Bound<'_, T::Family>) -> Substitution<T> {
    let mut store = if bound.len() == 0 { Store::default() } else { Store::with_capacity(ROOM) };
    let mut import = Import::new(&mut store, 0);
    let bindings: Vec<_> = (0..bound.len())
        .map(|position| T::Family::dispatch(bound.sort(position), AddBinding(bound, position, &mut import)))
        .collect();
    drop(import);
    bindings.iter().for_each(|binding| store.graph.bind_for_good(binding.variable, binding.value));
    Substitution::new(store, bindings)
}

/// Imports the binding at a position of the map.
struct AddBinding<'i, 's, 'a, F: Family>(&'i Bound<'a, F>, usize, &'i mut Import<'s, 'a, F>);

impl<F: UnifyFamily> WithMember for AddBinding<'_, '_, '_, F> {
    type Output = Binding;

    fn call<N: Index>(self) -> Binding {
        let &(variable, value) = self.0.entry::<N>(self.1);
        let variable = self.2.value::<N>(variable);
        let variable = self.2.store().graph.content(variable);
        Binding { variable, value: self.2.value::<N>(value), rank: to_id(self.1) }
    }
}

/// Binds the variable at a position among the store's names, if the map does.
struct AddBindingOf<'i, 's, 'a, F: Family>(&'i Bound<'a, F>, usize, &'i mut Import<'s, 'a, F>);

impl<F: UnifyFamily> WithMember for AddBindingOf<'_, '_, '_, F> {
    type Output = ();

    fn call<N: Index>(self) {
        let Self(bound, position, import) = self;
        let (variable, id) = import.store().names.entry::<N>(position);
        if let (id, Some(&value)) = (*id, name_of(variable).and_then(|name| bound.get::<N>(name))) {
            let value = import.value::<N>(value);
            import.store().graph.bind_for_good(id, value);
        }
    }
}

struct AddSides<'i, 's, 'a, F: Family>(Sides<'a, F>, &'i mut Import<'s, 'a, F>);

impl<F: UnifyFamily> WithMember for AddSides<'_, '_, '_, F> {
    type Output = [Id; 2];

    fn call<N: Index>(self) -> [Id; 2] {
        self.0.map(|side| self.1.value::<N>(*side.expect::<N>()))
    }
}
