//! Folds and rewrites on several cores, in [rayon](https://docs.rs/rayon)'s pool. They need the feature `rayon`.
//!
//! `use polytypic::parallel::*` puts the methods of [`Parallel`] on every `Repr` type. The
//! [guide](crate::guide::parallel) says when they pay.

mod pace;
mod fork;
mod share;
mod fold;
mod transform;

use core::convert::{Infallible, identity};

use fold::Job;
use fork::Halt;

use crate::doc::example;
use crate::layer::tagged::as_member;
use crate::layer::{Borrowing, Layer};
use crate::plumbing::{always, erase};
use crate::repr::{Env, Repr};
use crate::schemes::{Algebra, Closure, Writable, enter_only, leave_only};

// The methods stay in scope where the user has a `Parallel` of their own.
pub use self::Parallel as _;

type ResultOf<'a, T, U, A> =
    <<A as Algebra<'a, <T as Repr>::Family>>::Results as Env>::At<<U as Repr>::Index>;

/// Parallel forms of schemes, for every [`Repr`] type.
///
/// Each gives the result, the error or the panic that its sequential form would. It starts on the calling thread, and
/// turns to the current pool when there is enough to do. Each is safe at any depth, and goes down each way to a shared node.
///
/// The examples use this type:
///
/// ```
#[doc = example!(expr)]
/// ```
pub trait Parallel: Repr {
    /// [`cata`](crate::Fold::cata), with subterms of the type `Self` folded side by side.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// use polytypic::parallel::*;
    ///
    /// let tree = Expr::ana(16, |height| if height == 0 { ExprF::Num(1) } else { ExprF::Add(height - 1, height - 1) });
    /// let value: i64 = tree.par_cata(|layer| match layer {
    ///     ExprF::Num(n) => *n,
    ///     ExprF::Add(a, b) => a + b,
    /// });
    /// assert_eq!(value, 1 << 16);
    /// ```
    #[inline]
    fn par_cata<'a, R: Send + 'a>(&'a self, algebra: impl Fn(Layer<'a, Self, R>) -> R + Sync) -> R
    where
        Self: Sync,
    {
        always(with_closure::<Self, R, _, Infallible>(self, move |layer| Ok(algebra(layer))))
    }

    /// [`par_cata`](Self::par_cata) with an algebra that may fail. Nodes after the first error may be folded too, in vain.
    #[inline]
    fn try_par_cata<'a, R: Send + 'a, E: Send>(
        &'a self,
        algebra: impl Fn(Layer<'a, Self, R>) -> Result<R, E> + Sync,
    ) -> Result<R, E>
    where
        Self: Sync,
    {
        with_closure::<Self, R, E, Option<E>>(self, algebra)
    }

    /// [`cata_with`](crate::Fold::cata_with), with the subterms of the member `U` folded side by side.
    ///
    /// Each task calls `algebra` for one of its own. For `U`, choose the member that most of the work is in.
    ///
    /// ```
    /// use polytypic::parallel::*;
    /// use polytypic::prelude::*;
    /// use polytypic::Same;
    ///
    /// #[polytypic::module]
    /// mod ast {
    ///     pub enum Expr { Num(u64), Block(Vec<Stmt>) }
    ///     pub enum Stmt { Print(Expr) }
    /// }
    /// use ast::*;
    ///
    /// # fn main() {
    /// let program = Expr::Block((1..=1000).map(|n| Stmt::Print(Expr::Num(n))).collect());
    /// let sum = program.par_cata_with::<Stmt, _>(|| {
    ///     Expr::algebra::<Same<u64>, _>()
    ///         .on::<Expr>(|layer| match layer { ExprF::Num(n) => *n, ExprF::Block(lines) => lines.iter().sum() })
    ///         .on::<Stmt>(|StmtF::Print(value)| value)
    /// });
    /// assert_eq!(sum, 500_500);
    /// # }
    /// ```
    #[inline]
    fn par_cata_with<'a, U: Repr<Family = Self::Family> + Sync + 'a, A>(
        &'a self,
        algebra: impl Fn() -> A + Sync,
    ) -> ResultOf<'a, Self, Self, A>
    where
        A: Algebra<'a, Self::Family, Error = Infallible>,
        ResultOf<'a, Self, U, A>: Send,
    {
        let job = Job::<U, A, _> { algebra: &algebra, pack: identity, unpack: identity };
        always(job.run::<Self::Index, Infallible>(as_member(self), algebra()))
    }

    /// [`par_cata_with`](Self::par_cata_with) with an algebra that may fail.
    #[inline]
    fn try_par_cata_with<'a, U: Repr<Family = Self::Family> + Sync + 'a, A>(
        &'a self,
        algebra: impl Fn() -> A + Sync,
    ) -> Result<ResultOf<'a, Self, Self, A>, A::Error>
    where
        A: Algebra<'a, Self::Family, Error: Send>,
        ResultOf<'a, Self, U, A>: Send,
    {
        let job = Job::<U, A, _> { algebra: &algebra, pack: identity, unpack: identity };
        job.run::<Self::Index, Option<A::Error>>(as_member(self), algebra())
    }

    /// [`transform_up`](crate::Transform::transform_up), with `U`s that are not in each other changed side by side.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// use polytypic::parallel::*;
    ///
    /// let mut tree = Expr::ana(16, |height| if height == 0 { ExprF::Num(1) } else { ExprF::Add(height - 1, height - 1) });
    /// tree.par_transform_up(|node: &mut Expr| {
    ///     if let Expr::Add(a, b) = node && let (Expr::Num(a), Expr::Num(b)) = (&**a, &**b) {
    ///         *node = Expr::Num(a + b);
    ///     }
    /// });
    /// assert_eq!(tree, Expr::Num(1 << 16));
    /// ```
    #[inline]
    fn par_transform_up<U: Repr<Family = Self::Family> + Send>(&mut self, change: impl Fn(&mut U) + Sync)
    where
        Self: Writable,
    {
        let change = move |node: &mut U| {
            change(node);
            Ok(())
        };
        always(transform::run::<Self, U, _, Infallible>(self, change));
    }

    /// [`par_transform_up`](Self::par_transform_up) that stops at the first error. All nodes before that one have
    /// changed then, and some after it may have.
    #[inline]
    fn try_par_transform_up<U: Repr<Family = Self::Family> + Send, E: Send>(
        &mut self,
        change: impl Fn(&mut U) -> Result<(), E> + Sync,
    ) -> Result<(), E>
    where
        Self: Writable,
    {
        transform::run::<Self, U, E, Option<E>>(self, change)
    }
}

impl<T: Repr> Parallel for T {}

#[inline]
fn with_closure<'a, T: Repr + Sync, R: Send + 'a, E, H: Halt<E>>(
    root: &'a T,
    function: impl Fn(Layer<'a, T, R>) -> Result<R, E> + Sync,
) -> Result<R, E> {
    erase!(&function as dyn Fn(Layer<'a, T, R>) -> Result<R, E> + Sync);
    let algebra = || Closure::<T, R, E, _>::new(function);
    let (pack, unpack) = (leave_only::<T, R, Borrowing>, enter_only::<T, R, Borrowing>);
    Job::<T, _, R> { algebra: &algebra, pack, unpack }.run::<T::Index, H>(root, algebra()).map(pack)
}
