//! A rewrite in place that shares out the nodes of the member `U`.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;
use core::sync::atomic::AtomicBool;

use super::fork::{Halt, Moot, Outcome, Watch, fork};
use super::pace::Pace;
use super::share::{Worker, is_wide};
use crate::layer::Muts;
use crate::layer::tagged::as_member_mut;
use crate::plumbing::{always, erase};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Index, Member, Members, Repr};
use crate::schemes::{Writable, WritableFamily, Writing};

type Changer<'w, U, Change, H> = Walker<Writing<<U as Repr>::Family, H>, Changing<'w, U, Change, H>>;

struct Changing<'w, U, Change: ?Sized, H> {
    change: &'w Change,
    pace: Pace,
    watch: &'w Watch<'w>,
    types: PhantomData<fn(&mut U) -> H>,
}

/// Rewrites each `U` in `root`.
#[inline]
pub(super) fn run<T: Writable, U: Repr<Family = T::Family> + Send, E, H: Halt<E>>(
    root: &mut T,
    change: impl Fn(&mut U) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let change = |node: &mut U| change(node).map_err(H::from);
    erase!(&change as dyn Fn(&mut U) -> Result<(), H> + Sync);
    let any_has_stopped = AtomicBool::new(false);
    let watch = Watch::new(&any_has_stopped);
    Changing::start(change, Pace::new(), &watch).child::<T::Index>(as_member_mut(root)).map_err(H::into_error)
}

impl<'w, U: Repr<Family: WritableFamily> + Send, H: Moot, Change> Changing<'w, U, Change, H>
where
    Change: Fn(&mut U) -> Result<(), H> + Sync + ?Sized,
{
    #[inline]
    fn start(change: &'w Change, pace: Pace, watch: &'w Watch<'w>) -> Changer<'w, U, Change, H> {
        Walker::new(Writing::default(), Self { change, pace, watch, types: PhantomData })
    }

    /// Lists the `U`s in `node` that are in no other, and rewrites them.
    #[cold]
    #[inline(never)]
    fn by_list<N: Index>(
        walker: &mut Changer<'w, U, Change, H>,
        node: &mut Member<U, N>,
        guess: u64,
    ) -> Result<(), H> {
        let mut gathering = walker.beside(Writing::default(), Gather::<U> { nodes: Vec::new(), others: 0 });
        always(gathering.fields_mut::<U::Family, N>(node));
        walker.step.pace.others += gathering.step.others;
        walker.all(&mut gathering.step.nodes, guess).stop.map_or(Ok(()), |stop| Err(stop.raise()))
    }

    #[cold]
    #[inline(never)]
    fn ask(walker: &mut Changer<'w, U, Change, H>, mut node: &mut U) -> Result<(), H> {
        walker.one(&mut node, walker.step.pace.guess())
    }

    /// `ask` at another member, in which a tree of small `U`s may branch.
    #[cold]
    #[inline(never)]
    fn ask_other<N: Index>(walker: &mut Changer<'w, U, Change, H>, node: &mut Member<U, N>) -> Result<(), H> {
        let guess = walker.step.pace.guess();
        let asked = walker.step.pace.ask_other(guess);
        let done =
            if asked.opens { Self::by_list::<N>(walker, node, guess) } else { walker.child::<N>(node) };
        walker.step.pace.settle(asked);
        done
    }
}

impl<'x, U: Repr<Family: WritableFamily> + Send, H: Moot, Change> Worker<&'x mut U>
    for Changer<'_, U, Change, H>
where
    Change: Fn(&mut U) -> Result<(), H> + Sync + ?Sized,
{
    type Result = ();
    type Halt = H;

    #[inline]
    fn pace(&mut self) -> &mut Pace {
        &mut self.step.pace
    }
    fn walk(&mut self, node: &mut &'x mut U) -> Result<(), H> {
        self.child::<U::Index>(&mut **node)
    }
    fn open(&mut self, node: &mut &'x mut U, guess: u64) -> Result<(), H> {
        self.step.pace.nodes += 1;
        Changing::by_list::<U::Index>(self, &mut **node, guess)?;
        (self.step.change)(node)
    }
    fn fork(&mut self, nodes: &mut [&'x mut U], guess: u64) -> Outcome<(), H> {
        let Changing { change, pace, watch, .. } = &mut self.step;
        fork(nodes, pace, watch, &|nodes, pace, watch| {
            Changing::start(*change, pace, watch).each(nodes, guess, watch)
        })
    }
}

impl<'a, U: Repr<Family: WritableFamily> + Send + 'a, H: Moot, Change> Step<'a, Writing<U::Family, H>>
    for Changing<'_, U, Change, H>
where
    Change: Fn(&mut U) -> Result<(), H> + Sync + ?Sized,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Writing<U::Family, H>, Self>,
        node: &'a mut Member<U, N>,
    ) -> Result<(), H> {
        if const { N::VALUE == U::Index::VALUE }
            && walker.step.pace.rings()
            && let Ok(own) = N::cast::<U::Index, Muts<'_, Members<U::Family>>>(&mut *node)
        {
            return Self::ask(walker, own);
        }
        if const { N::VALUE != U::Index::VALUE } && walker.step.pace.rings() {
            return Self::ask_other::<N>(walker, node);
        }
        walker.step.pace.nodes += 1;
        if const { N::VALUE != U::Index::VALUE } {
            walker.step.pace.others += 1;
        }
        if is_wide::<U::Family, N>(node, &mut walker.step.pace) {
            Self::by_list::<N>(walker, node, 0)?;
        } else {
            walker.fields_mut::<U::Family, N>(&mut *node)?;
        }
        N::cast::<U::Index, Muts<'_, Members<U::Family>>>(node).map_or(Ok(()), walker.step.change)
    }
}

/// Finds the `U`s that are in no other.
struct Gather<'a, U> {
    nodes: Vec<&'a mut U>,
    /// How many of other members it has passed.
    others: u64,
}

impl<'a, U: Repr<Family: WritableFamily> + 'a> Step<'a, Writing<U::Family, Infallible>> for Gather<'a, U> {
    fn child<N: Index>(
        walker: &mut Walker<Writing<U::Family, Infallible>, Self>,
        node: &'a mut Member<U, N>,
    ) -> Result<(), Infallible> {
        match N::cast::<U::Index, Muts<'a, Members<U::Family>>>(node) {
            Ok(own) => walker.step.nodes.push(own),
            Err(other) => {
                walker.step.others += 1;
                return walker.fields_mut::<U::Family, N>(other);
            }
        }
        Ok(())
    }
}
