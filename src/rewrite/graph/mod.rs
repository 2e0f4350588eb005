//! Folds and queries that see each shared node once.

mod fold;
mod visit;

use alloc::vec::Drain;
use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;

pub(crate) use fold::Clones;

use crate::layer::{Borrowing, Layer, ParaLayer, WithSubterms};
use crate::plumbing::{always, erase};
use crate::repr::{Env, Repr};
use crate::schemes::{Algebra, Closure, leave_only};

/// A value seen as a graph, from [`as_graph`](super::Rewrite::as_graph) or [`stop_at`](super::Rewrite::stop_at).
///
/// Its methods are those of [`Fold`](crate::Fold) and [`Query`](crate::Query), but a node behind a shared `Rc` or `Arc` comes once, by
/// the first way to it. A fold gives each further holder a clone of its result, and so ends with the
/// result of the tree. They are linear in the graph, and safe at any depth.
///
/// ```
/// use polytypic::prelude::*;
/// use polytypic::rewrite::*;
/// use std::rc::Rc;
///
/// #[derive(Repr)]
/// enum Sum { One, Add(Rc<Sum>, Rc<Sum>) }
///
/// let sum = (0..100).fold(Sum::One, |half, _| {
///     let half = Rc::new(half);
///     Sum::Add(half.clone(), half)
/// });
/// let value: u128 = sum.as_graph().cata(|layer| match layer {
///     SumF::One => 1,
///     SumF::Add(left, right) => left + right,
/// });
/// let mut nodes = 0;
/// sum.as_graph().for_each_of(|_: &Sum| nodes += 1);
/// assert_eq!((value, nodes), (1 << 100, 101));
/// ```
pub struct Graph<'a, T, Stops = ()>(&'a T, PhantomData<Stops>);

impl<'a, T, Stops> Graph<'a, T, Stops> {
    #[inline]
    pub(super) fn new(root: &'a T) -> Self {
        Self(root, PhantomData)
    }
}

impl<T, Stops> Clone for Graph<'_, T, Stops> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, Stops> Copy for Graph<'_, T, Stops> {}

impl<T, Stops> fmt::Debug for Graph<'_, T, Stops> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graph").finish_non_exhaustive()
    }
}

type ResultOf<'a, T, H, A> =
    <<A as Algebra<'a, <T as Repr>::Family, H>>::Results as Env>::At<<T as Repr>::Index>;

/// The folds. They need a result for each child, so a graph with stops has none.
impl<'a, T: Repr> Graph<'a, T> {
    /// See [`Fold::cata`](crate::Fold::cata).
    ///
    /// Other members arrive as layers of their own, which are made anew for each way to them. If they share much
    /// among themselves, give them results too, with [`cata_with`](Self::cata_with).
    #[inline]
    pub fn cata<R: Clone + 'a>(self, mut algebra: impl FnMut(Layer<'a, T, R>) -> R) -> R {
        always(self.try_cata(move |layer| Ok(algebra(layer))))
    }

    /// [`cata`](Self::cata) with an algebra that may fail. It stops at the first error.
    #[inline]
    pub fn try_cata<R: Clone + 'a, E>(
        self,
        algebra: impl FnMut(Layer<'a, T, R>) -> Result<R, E>,
    ) -> Result<R, E> {
        erase!(algebra as dyn FnMut(Layer<'a, T, R>) -> Result<R, E>);
        self.try_cata_with(Closure::<T, R, E, _>::new(algebra)).map(leave_only::<T, R, Borrowing>)
    }

    /// See [`Fold::para`](crate::Fold::para), and [`cata`](Self::cata) for other members.
    #[inline]
    pub fn para<R: Clone + 'a>(self, mut algebra: impl FnMut(ParaLayer<'a, T, R>) -> R) -> R {
        always(self.try_para(move |layer| Ok(algebra(layer))))
    }

    /// [`para`](Self::para) with an algebra that may fail. It stops at the first error.
    #[inline]
    pub fn try_para<R: Clone + 'a, E>(
        self,
        algebra: impl FnMut(ParaLayer<'a, T, R>) -> Result<R, E>,
    ) -> Result<R, E> {
        erase!(algebra as dyn FnMut(ParaLayer<'a, T, R>) -> Result<R, E>);
        self.try_para_with(Closure::<T, R, E, _>::new(algebra)).map(leave_only::<T, R, WithSubterms>)
    }

    /// See [`Fold::cata_with`](crate::Fold::cata_with). All result types must be `Clone`.
    #[inline]
    pub fn cata_with<A>(self, algebra: A) -> ResultOf<'a, T, Borrowing, A>
    where
        A: Algebra<'a, T::Family, Error = Infallible, Results: Clones>,
    {
        always(self.try_cata_with(algebra))
    }

    /// [`cata_with`](Self::cata_with) with an algebra that may fail.
    #[inline]
    pub fn try_cata_with<A>(self, algebra: A) -> Result<ResultOf<'a, T, Borrowing, A>, A::Error>
    where
        A: Algebra<'a, T::Family, Results: Clones>,
    {
        fold::cata(self.0, algebra)
    }

    /// See [`Fold::para_with`](crate::Fold::para_with). All result types must be `Clone`.
    #[inline]
    pub fn para_with<A>(self, algebra: A) -> ResultOf<'a, T, WithSubterms, A>
    where
        A: Algebra<'a, T::Family, WithSubterms, Error = Infallible, Results: Clones>,
    {
        always(self.try_para_with(algebra))
    }

    /// [`para_with`](Self::para_with) with an algebra that may fail.
    #[inline]
    pub fn try_para_with<A>(self, algebra: A) -> Result<ResultOf<'a, T, WithSubterms, A>, A::Error>
    where
        A: Algebra<'a, T::Family, WithSubterms, Results: Clones>,
    {
        fold::para(self.0, algebra)
    }

    /// See [`Fold::fold_tree`](crate::Fold::fold_tree).
    pub fn fold_tree<R: Clone>(self, mut merge: impl FnMut(Drain<'_, R>) -> R) -> R {
        always(self.try_fold_tree(move |results| Ok(merge(results))))
    }

    /// [`fold_tree`](Self::fold_tree) that stops at the first error.
    pub fn try_fold_tree<R: Clone, E>(self, merge: impl FnMut(Drain<'_, R>) -> Result<R, E>) -> Result<R, E> {
        erase!(merge as dyn FnMut(Drain<'_, R>) -> Result<R, E>);
        fold::fold_tree(self.0, merge)
    }
}
