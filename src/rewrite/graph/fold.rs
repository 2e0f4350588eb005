//! A fold keeps the result of each node that is just behind a shared pointer.

use alloc::vec::{Drain, Vec};
use core::convert::Infallible;
use core::marker::PhantomData;
use core::mem::replace;

use frunk::{HCons, HNil};

use super::ResultOf;
use crate::layer::tagged::Tagged;
use crate::layer::{Borrowing, Carry, Holding, Only, Remembering, Revisits, Scan, WithSubterms};
use crate::plumbing::{Place, Seen};
use crate::repr::code::{Codes, Rec, Ref};
use crate::repr::walk::{Out, Reads, Step, Walker};
use crate::repr::{Bit, Env, Family, Index, Repr, Same, Stored};
use crate::schemes::{Algebra, Except};

/// The result types of a fold over a graph.
#[diagnostic::on_unimplemented(
    message = "a fold over a graph or an arena clones its results, but those of this algebra are `{Self}`",
    note = "use an `HList`, `Same` or `Except` of types that are `Clone`"
)]
pub trait Clones: Env {
    /// Whether the results of the member at this position are kept.
    #[inline]
    fn keeps(_member: usize) -> bool {
        true
    }
    fn clone_at<N: Index>(result: &Self::At<N>) -> Self::At<N>;
}

impl<R: Clone> Clones for Same<R> {
    fn clone_at<N: Index>(result: &R) -> R {
        result.clone()
    }
}

impl Clones for HNil {
    fn clone_at<N: Index>(result: &Infallible) -> Infallible {
        *result
    }
}

fn clone_either<B: Bit, Then: Clone, Else>(
    result: &B::If<Then, Else>,
    other: fn(&Else) -> Else,
) -> B::If<Then, Else> {
    B::join(B::split_ref(result).cloned().map_err(other))
}

impl<Head: Clone, Tail: Clones> Clones for HCons<Head, Tail> {
    fn clone_at<N: Index>(result: &Self::At<N>) -> Self::At<N> {
        clone_either::<N::IsZero, Head, _>(result, Tail::clone_at::<N::Pred>)
    }
}

impl<T: Repr, R: Clone, Rest: Clones> Clones for Except<T, R, Rest> {
    fn clone_at<N: Index>(result: &Self::At<N>) -> Self::At<N> {
        clone_either::<N::Is<T::Index>, R, _>(result, Rest::clone_at::<N>)
    }
}

impl<'a, T: Repr + 'a, R: Clone + 'a, H: Holding> Clones for Only<'a, T, R, H> {
    #[inline]
    fn keeps(member: usize) -> bool {
        member == T::Index::VALUE
    }
    fn clone_at<N: Index>(result: &Self::At<N>) -> Self::At<N> {
        clone_either::<N::Is<T::Index>, R, _>(result, |_| unreachable!("a nested layer is not kept"))
    }
}

type Folding<'a, F, H, A> = Remembering<
    Carry<
        Ref<Stored<F>>,
        <H as Holding>::Form<'a, F, <A as Algebra<'a, F, H>>::Results>,
        Reads,
        <A as Algebra<'a, F, H>>::Error,
    >,
    Revisits,
>;

struct Once<F: Family, H, A, Results: Env> {
    algebra: A,
    results: Seen<Tagged<F, Results>>,
    holding: PhantomData<H>,
}

/// The fold `$name`, whose layers have `$held` for a child `$node` with the `$result`.
macro_rules! fold {
    ($name:ident, $holding:ty, |$node:ident, $result:ident| $held:expr) => {
        #[inline]
        pub(super) fn $name<'a, T: Repr, A: Algebra<'a, T::Family, $holding, Results: Clones>>(
            root: &'a T,
            algebra: A,
        ) -> Result<ResultOf<'a, T, $holding, A>, A::Error> {
            let step = Once::<T::Family, $holding, A, A::Results> {
                algebra,
                results: Seen::new(),
                holding: PhantomData,
            };
            let mut walker = Walker::new(Folding::<T::Family, $holding, A>::new(Revisits::new(false)), step);
            walker.child::<T::Index>(root).map(<$holding>::result::<T::Family, A::Results, T::Index>)
        }

        impl<'a, F: Family + 'a, A: Algebra<'a, F, $holding, Results = Results>, Results: Clones + 'a>
            Step<'a, Folding<'a, F, $holding, A>> for Once<F, $holding, A, Results>
        {
            #[inline]
            fn child<N: Index>(
                walker: &mut Walker<Folding<'a, F, $holding, A>, Self>,
                $node: &'a F::Member<N>,
            ) -> Out<'a, Folding<'a, F, $holding, A>, Rec<N>> {
                let keeps = F::Codes::SHARES
                    && Results::keeps(N::VALUE)
                    && replace(&mut walker.pass.memory.may_repeat, false);
                let place = Place::of($node, N::VALUE);
                let $result = match if keeps { walker.step.results.get(place) } else { None } {
                    Some(known) => Results::clone_at::<N>(known.expect::<N>()),
                    None => {
                        let layer = walker.named_layer::<F, N>(Repr::__layer($node))?;
                        let result = walker.step.algebra.apply::<N>(layer)?;
                        if keeps {
                            walker
                                .step
                                .results
                                .insert(place, Tagged::new::<N>(Results::clone_at::<N>(&result)));
                        }
                        result
                    }
                };
                walker.pass.memory.may_repeat |= keeps;
                Ok($held)
            }
        }
    };
}
fold!(cata, Borrowing, |node, result| result);
fold!(para, WithSubterms, |node, result| (node, result));

pub(super) fn fold_tree<T: Repr, R: Clone, E>(
    root: &T,
    merge: impl FnMut(Drain<'_, R>) -> Result<R, E>,
) -> Result<R, E> {
    let step = Merge { merge, waiting: Vec::new(), results: Seen::new() };
    let mut walker = Walker::new(Merging::<T::Family, E>::new(Revisits::new(false)), step);
    walker.child::<T::Index>(root)?;
    Ok(walker.step.waiting.pop().expect("the root leaves one result"))
}

type Merging<F, E> = Remembering<Scan<Stored<F>, E>, Revisits>;

struct Merge<Function, R> {
    merge: Function,
    waiting: Vec<R>,
    results: Seen<R>,
}

impl<'a, F: Family + 'a, R: Clone, E, Function: FnMut(Drain<'_, R>) -> Result<R, E>> Step<'a, Merging<F, E>>
    for Merge<Function, R>
{
    #[inline]
    fn child<N: Index>(walker: &mut Walker<Merging<F, E>, Self>, node: &'a F::Member<N>) -> Result<(), E> {
        let (keeps, place) = (replace(&mut walker.pass.memory.may_repeat, false), Place::of(node, N::VALUE));
        let result = if keeps && let Some(known) = walker.step.results.get(place) {
            known.clone()
        } else {
            let start = walker.step.waiting.len();
            walker.fields::<F, N>(node)?;
            let Self { merge, waiting, results } = &mut walker.step;
            let result = merge(waiting.drain(start..))?;
            if keeps {
                results.insert(place, result.clone());
            }
            result
        };
        walker.pass.memory.may_repeat = keeps;
        walker.step.waiting.push(result);
        Ok(())
    }
}
