//! A fold that shares out the nodes of the member `U`.
//!
//! It is `cata`, except that at some nodes it first folds the `U`s directly in them. Their results then wait until the
//! walk comes to them.

use alloc::vec::{IntoIter, Vec};
use core::convert::Infallible;
use core::sync::atomic::AtomicBool;

use super::fork::{Halt, Outcome, Stop, Watch, fork};
use super::pace::{Outer, Pace};
use super::share::{Worker, is_wide};
use crate::layer::{Carry, Loaned, Refs, Scan};
use crate::plumbing::always;
use crate::repr::code::{Lent, Ref};
use crate::repr::walk::{Reads, Step, Walker};
use crate::repr::{Env, Index, Member, Members, Repr, Stored};
use crate::schemes::Algebra;

type ResultAt<'a, U, A, N> = <<A as Algebra<'a, <U as Repr>::Family>>::Results as Env>::At<N>;
type Own<'a, U, A> = ResultAt<'a, U, A, <U as Repr>::Index>;
type Pass<'a, U, A, H> = Carry<
    Ref<Stored<<U as Repr>::Family>>,
    Lent<Loaned<Stored<<U as Repr>::Family>, <A as Algebra<'a, <U as Repr>::Family>>::Results>>,
    Reads,
    H,
>;
type Folder<'w, 'a, U, A, R, H> = Walker<Pass<'a, U, A, H>, Folding<'w, 'a, U, A, R, H>>;

/// What all tasks have in common. `R` is the result of a `U`, under a name that is known to be `Send`.
pub(super) struct Job<'j, 'a, U: Repr + 'a, A: Algebra<'a, U::Family>, R> {
    pub algebra: &'j (dyn Fn() -> A + Sync),
    pub pack: fn(Own<'a, U, A>) -> R,
    pub unpack: fn(R) -> Own<'a, U, A>,
}

impl<'a, U: Repr + Sync + 'a, A: Algebra<'a, U::Family>, R: Send> Job<'_, 'a, U, A, R> {
    /// Folds member `N`, starting with the algebra `first`.
    #[inline]
    pub fn run<N: Index, H: Halt<A::Error>>(
        &self,
        root: &'a Member<U, N>,
        first: A,
    ) -> Result<ResultAt<'a, U, A, N>, A::Error> {
        let any_has_stopped = AtomicBool::new(false);
        self.folder::<H>(first, Pace::new(), &Watch::new(&any_has_stopped))
            .child::<N>(root)
            .map_err(H::into_error)
    }

    #[inline]
    fn folder<'w, H: Halt<A::Error>>(
        &'w self,
        algebra: A,
        pace: Pace,
        watch: &'w Watch<'w>,
    ) -> Folder<'w, 'a, U, A, R, H> {
        Walker::new(
            Carry::default(),
            Folding { algebra, pace, ready: None, barren_until: 0, watch, job: self },
        )
    }
}

struct Folding<'w, 'a, U: Repr + 'a, A: Algebra<'a, U::Family>, R, H> {
    algebra: A,
    pace: Pace,
    /// What has come of the next `U`s. Meanwhile the alarm rings.
    ready: Option<Ready<R, H>>,
    /// Up to so many nodes, the walk is in one that is known to hold no `U`.
    barren_until: u64,
    watch: &'w Watch<'w>,
    job: &'w Job<'w, 'a, U, A, R>,
}

struct Ready<R, H> {
    results: IntoIter<R>,
    stop: Option<Stop<H>>,
    outer: Outer,
}

impl<'w, 'a, U: Repr + Sync + 'a, A: Algebra<'a, U::Family>, R: Send, H: Halt<A::Error>>
    Folding<'w, 'a, U, A, R, H>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node<N: Index>(
        walker: &mut Folder<'w, 'a, U, A, R, H>,
        node: &'a Member<U, N>,
    ) -> Result<ResultAt<'a, U, A, N>, H> {
        walker.step.pace.nodes += 1;
        if const { N::VALUE != U::Index::VALUE } {
            walker.step.pace.others += 1;
        }
        let results = walker.named_layer::<U::Family, N>(Repr::__layer(node))?;
        walker.step.algebra.apply::<N>(results).map_err(H::from)
    }

    /// Folds the `U`s in `node` that are in no other, unless they are ready.
    #[cold]
    #[inline(never)]
    fn fold_ahead<N: Index>(walker: &mut Folder<'w, 'a, U, A, R, H>, node: &'a Member<U, N>, guess: u64) {
        if walker.step.ready.is_none() && walker.step.pace.nodes >= walker.step.barren_until {
            let mut gathering = walker.beside(Scan::default(), Gather::<U> { nodes: Vec::new(), others: 0 });
            always(gathering.fields::<U::Family, N>(node));
            Self::make_ready(walker, gathering.step, guess);
        }
    }

    fn make_ready(walker: &mut Folder<'w, 'a, U, A, R, H>, found: Gather<'a, U>, guess: u64) {
        let Gather { mut nodes, others } = found;
        if nodes.is_empty() {
            walker.step.barren_until = walker.step.pace.nodes + others + 1;
        } else {
            let Outcome { results, stop } = walker.all(&mut nodes, guess);
            let outer = walker.step.pace.enter();
            (walker.step.ready, walker.step.pace.alarm) =
                (Some(Ready { results: results.into_iter(), stop, outer }), 0);
        }
    }

    #[cold]
    #[inline(never)]
    fn ask(walker: &mut Folder<'w, 'a, U, A, R, H>, mut node: &'a U) -> Result<Own<'a, U, A>, H> {
        let Self { ready, pace, job, .. } = &mut walker.step;
        let Some(Ready { results, stop, outer }) = ready else {
            let (guess, unpack) = (pace.guess(), job.unpack);
            return walker.one(&mut node, guess).map(unpack);
        };
        let Some(result) = results.next() else {
            return Err(stop.take().expect("a container must give the same items each time").raise());
        };
        if results.len() == 0 && stop.is_none() {
            pace.leave(*outer);
            *ready = None;
        }
        Ok((job.unpack)(result))
    }

    /// `ask` at another member, in which a tree of small `U`s may branch.
    #[cold]
    #[inline(never)]
    fn ask_other<N: Index>(
        walker: &mut Folder<'w, 'a, U, A, R, H>,
        node: &'a Member<U, N>,
    ) -> Result<ResultAt<'a, U, A, N>, H> {
        let guess = walker.step.pace.guess();
        let asked = walker.step.pace.ask_other(guess);
        if asked.opens {
            Self::fold_ahead::<N>(walker, node, guess);
        }
        let result = walker.child::<N>(node);
        walker.step.pace.settle(asked);
        result
    }
}

impl<'w, 'a, U: Repr + Sync + 'a, A: Algebra<'a, U::Family>, R: Send, H: Halt<A::Error>> Worker<&'a U>
    for Folder<'w, 'a, U, A, R, H>
{
    type Result = R;
    type Halt = H;

    #[inline]
    fn pace(&mut self) -> &mut Pace {
        &mut self.step.pace
    }
    fn walk(&mut self, node: &mut &'a U) -> Result<R, H> {
        self.child::<U::Index>(*node).map(self.step.job.pack)
    }
    fn open(&mut self, node: &mut &'a U, guess: u64) -> Result<R, H> {
        Folding::fold_ahead::<U::Index>(self, *node, guess);
        Folding::node::<U::Index>(self, *node).map(self.step.job.pack)
    }
    fn fork(&mut self, nodes: &mut [&'a U], guess: u64) -> Outcome<R, H> {
        let Folding { pace, watch, job, .. } = &mut self.step;
        fork(nodes, pace, watch, &|nodes, pace, watch| {
            job.folder::<H>((job.algebra)(), pace, watch).each(nodes, guess, watch)
        })
    }
}

impl<'a, U: Repr + Sync + 'a, A: Algebra<'a, U::Family>, R: Send, H: Halt<A::Error>>
    Step<'a, Pass<'a, U, A, H>> for Folding<'_, 'a, U, A, R, H>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Pass<'a, U, A, H>, Self>,
        node: &'a Member<U, N>,
    ) -> Result<ResultAt<'a, U, A, N>, H> {
        if const { N::VALUE == U::Index::VALUE }
            && walker.step.pace.rings()
            && let Ok(own) = N::cast::<U::Index, Refs<'a, Members<U::Family>>>(node)
        {
            let result = U::Index::cast::<N, A::Results>(Self::ask(walker, own)?);
            return Ok(result.unwrap_or_else(|_| unreachable!("the indices are equal")));
        }
        if const { N::VALUE != U::Index::VALUE } && walker.step.pace.rings() && walker.step.ready.is_none() {
            return Self::ask_other::<N>(walker, node);
        }
        if is_wide::<U::Family, N>(node, &mut walker.step.pace) {
            Self::fold_ahead::<N>(walker, node, 0);
        }
        Self::node::<N>(walker, node)
    }
}

/// Finds the `U`s that are in no other.
struct Gather<'a, U> {
    nodes: Vec<&'a U>,
    /// How many of other members it has passed.
    others: u64,
}

impl<'a, U: Repr + 'a> Step<'a, Scan<Stored<U::Family>, Infallible>> for Gather<'a, U> {
    fn child<N: Index>(
        walker: &mut Walker<Scan<Stored<U::Family>, Infallible>, Self>,
        node: &'a Member<U, N>,
    ) -> Result<(), Infallible> {
        match N::cast::<U::Index, Refs<'a, Members<U::Family>>>(node) {
            Ok(own) => walker.step.nodes.push(own),
            Err(other) => {
                walker.step.others += 1;
                return walker.fields::<U::Family, N>(other);
            }
        }
        Ok(())
    }
}
