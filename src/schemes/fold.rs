//! Folds: `cata`, `into_cata` and `para`.

use alloc::vec::Drain;
use core::convert::Infallible;
use core::marker::PhantomData;

use super::algebra::{Closure, leave_only};
use super::cases::Common;
use super::{Algebra, AlgebraCases};
use crate::doc::example;
use crate::layer::{
    Borrowing, Carry, Holding, Layer, LayerWith, OwnedLayer, Owning, ParaLayer, Scan, WithSubterms,
};
use crate::plumbing::{always, erase, gate};
use crate::repr::code::{Form, Nothing, Own, Rec, Ref};
use crate::repr::walk::{Any, Decided, Moves, Out, Reads, Step, WalkAll, Walker};
use crate::repr::{CodesOf, Env, Family, Index, Repr, Same, Stored};
use alloc::vec::Vec;

/// A type that consuming schemes can take apart.
///
/// Every `Repr` type is one, unless its family has a type with `Drop`, or holds something that is
/// not `Clone` behind an `Rc` or `Arc`. What another owner shares is cloned, never taken from it.
pub trait Movable: Repr<Family: MovableFamily> {}

gate! {
    movable<T: Repr>, "the trait bound `{T}: Movable` is not satisfied",
    where CodesOf<T>: Decided<Any, Moves<Stored<T::Family>>>
}

impl<Eligible, F: Family<Codes: WalkAll<Any, Moves<Stored<F>>>>> Movable for Eligible
where
    (): movable::Gate<Eligible>,
    movable::Past<Eligible>: Repr<Family = F>,
{
}

pub trait MovableFamily: Family<Codes: WalkAll<Any, Moves<Stored<Self>>>> {}

impl<F: Family<Codes: WalkAll<Any, Moves<Stored<F>>>>> MovableFamily for F {}

type ResultOf<'a, T, H, A> =
    <<A as Algebra<'a, <T as Repr>::Family, H>>::Results as Env>::At<<T as Repr>::Index>;
type ErrorOf<'a, T, H, A> = <A as Algebra<'a, <T as Repr>::Family, H>>::Error;

/// Folds, for every [`Repr`] type. Each is linear in the number of nodes and safe at any depth.
///
/// They fold a shared node once for each way to it; after [`as_graph`](crate::rewrite::Rewrite::as_graph), just once.
/// For a `struct Expr { kind, span }`, [`cata_by`](crate::passes::Passes::cata_by) reads better than `cata`.
///
/// The examples use this type:
///
/// ```
#[doc = example!(expr)]
/// ```
pub trait Fold: Repr {
    /// Folds a value bottom-up, replacing each constructor by a call of `algebra`.
    ///
    /// `cata(alg) = alg ∘ map(cata(alg)) ∘ out`. In a family the closure is called for each `Self`,
    /// and other members arrive as [`Nested`](crate::Nested) layers; [`cata_with`](Self::cata_with)
    /// takes a function for each.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// let value: i64 = add(Expr::Num(1), Expr::Num(2)).cata(|layer| match layer {
    ///     ExprF::Num(n) => *n,
    ///     ExprF::Add(a, b) => a + b,
    /// });
    /// assert_eq!(value, 3);
    /// ```
    #[inline]
    fn cata<'a, R: 'a>(&'a self, mut algebra: impl FnMut(Layer<'a, Self, R>) -> R) -> R {
        always(self.try_cata(move |layer| Ok(algebra(layer))))
    }

    /// [`cata`](Self::cata) with an algebra that may fail. It stops at the first error.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// let value: Result<i64, _> = add(Expr::Num(i64::MAX), Expr::Num(1)).try_cata(|layer| match layer {
    ///     ExprF::Num(n) => Ok(*n),
    ///     ExprF::Add(a, b) => i64::checked_add(a, b).ok_or("overflow"),
    /// });
    /// assert_eq!(value, Err("overflow"));
    /// ```
    #[inline]
    fn try_cata<'a, R: 'a, E>(
        &'a self,
        algebra: impl FnMut(Layer<'a, Self, R>) -> Result<R, E>,
    ) -> Result<R, E> {
        erase!(algebra as dyn FnMut(Layer<'a, Self, R>) -> Result<R, E>);
        self.try_cata_with(Closure::<Self, R, E, _>::new(algebra)).map(leave_only::<Self, R, Borrowing>)
    }

    /// [`cata`](Self::cata) that consumes the value, so that the algebra owns the constants.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// let mirrored = add(Expr::Num(1), Expr::Num(2)).into_cata(|layer| match layer {
    ///     ExprF::Num(n) => Expr::Num(n),
    ///     ExprF::Add(a, b) => add(b, a),
    /// });
    /// assert_eq!(mirrored, add(Expr::Num(2), Expr::Num(1)));
    /// ```
    #[inline]
    fn into_cata<'a, R: 'a>(self, mut algebra: impl FnMut(OwnedLayer<'a, Self, R>) -> R) -> R
    where
        Self: Movable + 'a,
    {
        always(self.try_into_cata(move |layer| Ok(algebra(layer))))
    }

    /// [`into_cata`](Self::into_cata) with an algebra that may fail. After the first error, the
    /// rest of the value is dropped without overflow.
    #[inline]
    fn try_into_cata<'a, R: 'a, E>(
        self,
        algebra: impl FnMut(OwnedLayer<'a, Self, R>) -> Result<R, E>,
    ) -> Result<R, E>
    where
        Self: Movable + 'a,
    {
        erase!(algebra as dyn FnMut(OwnedLayer<'a, Self, R>) -> Result<R, E>);
        self.try_into_cata_with(Closure::<Self, R, E, _>::new(algebra)).map(leave_only::<Self, R, Owning>)
    }

    /// [`cata`](Self::cata) whose algebra gets each child along with its result.
    ///
    /// `para(alg) = alg ∘ map(split(id, para(alg))) ∘ out`.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// let text: String = add(Expr::Num(1), add(Expr::Num(2), Expr::Num(3))).para(|layer| match layer {
    ///     ExprF::Num(n) => n.to_string(),
    ///     ExprF::Add((_, a), (Expr::Add(..), b)) => format!("{a} + ({b})"),
    ///     ExprF::Add((_, a), (_, b)) => format!("{a} + {b}"),
    /// });
    /// assert_eq!(text, "1 + (2 + 3)");
    /// ```
    #[inline]
    fn para<'a, R: 'a>(&'a self, mut algebra: impl FnMut(ParaLayer<'a, Self, R>) -> R) -> R {
        always(self.try_para(move |layer| Ok(algebra(layer))))
    }

    /// [`para`](Self::para) with an algebra that may fail. It stops at the first error.
    #[inline]
    fn try_para<'a, R: 'a, E>(
        &'a self,
        algebra: impl FnMut(ParaLayer<'a, Self, R>) -> Result<R, E>,
    ) -> Result<R, E> {
        erase!(algebra as dyn FnMut(ParaLayer<'a, Self, R>) -> Result<R, E>);
        self.try_para_with(Closure::<Self, R, E, _>::new(algebra)).map(leave_only::<Self, R, WithSubterms>)
    }

    /// Folds the bare tree: `merge` gets the results of a node's children, for every member alike.
    ///
    /// Its fallible form is [`try_fold_tree`](crate::passes::Passes::try_fold_tree). To see the node too, use
    /// [`fold_in`](crate::passes::Passes::fold_in) with `AnyNode`.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// fn height<T: Repr>(value: &T) -> usize {
    ///     value.fold_tree(|heights| 1 + heights.max().unwrap_or(0))
    /// }
    /// assert_eq!(height(&add(Expr::Num(1), Expr::Num(2))), 2);
    /// ```
    fn fold_tree<R>(&self, mut merge: impl FnMut(Drain<'_, R>) -> R) -> R {
        always(try_fold_tree(self, move |results| Ok(merge(results))))
    }

    /// Starts an algebra for [`cata_with`](Self::cata_with), with a closure for each member.
    ///
    /// `Results` gives the members' result types: an `HList` in the family's order,
    /// [`Same<R>`](crate::Same), or [`Except`](crate::Except). Leave the error type `E` to be inferred.
    ///
    /// ```
    /// use polytypic::prelude::*;
    /// use polytypic::frunk::HList;
    ///
    /// #[polytypic::module]
    /// mod ast {
    ///     pub enum Expr { Num(i64), Block(Vec<Stmt>, Box<Expr>) }
    ///     pub enum Stmt { Print(Expr) }
    /// }
    /// use ast::*;
    ///
    /// # fn main() {
    /// let mut output = Vec::new();
    /// let run = Expr::algebra::<HList![i64, String], _>()
    ///     .on::<Expr>(|layer| match layer {
    ///         ExprF::Num(n) => *n,
    ///         ExprF::Block(lines, value) => {
    ///             output.extend(lines);
    ///             value
    ///         }
    ///     })
    ///     .on::<Stmt>(|StmtF::Print(value)| value.to_string());
    ///
    /// let program = Expr::Block(vec![Stmt::Print(Expr::Num(7))], Box::new(Expr::Num(1)));
    /// assert_eq!(program.cata_with(run), 1);
    /// assert_eq!(output, ["7"]);
    /// # }
    /// ```
    fn algebra<'a, Results: Env, E>() -> AlgebraCases<'a, Self::Family, Borrowing, Results, E> {
        AlgebraCases::new()
    }

    /// As [`algebra`](Self::algebra), for [`into_cata_with`](Self::into_cata_with) and
    /// [`hylo_with`](crate::Unfold::hylo_with).
    fn owned_algebra<'a, Results: Env, E>() -> AlgebraCases<'a, Self::Family, Owning, Results, E> {
        AlgebraCases::new()
    }

    /// As [`algebra`](Self::algebra), for [`para_with`](Self::para_with).
    fn para_algebra<'a, Results: Env, E>() -> AlgebraCases<'a, Self::Family, WithSubterms, Results, E> {
        AlgebraCases::new()
    }

    /// [`cata`](Self::cata) with an [`algebra`](Self::algebra) for the whole family.
    #[inline]
    fn cata_with<'a, A: Algebra<'a, Self::Family, Error = Infallible>>(
        &'a self,
        algebra: A,
    ) -> ResultOf<'a, Self, Borrowing, A> {
        always(self.try_cata_with(algebra))
    }

    /// [`try_cata`](Self::try_cata) with an [`algebra`](Self::algebra) for the whole family.
    #[inline]
    fn try_cata_with<'a, A: Algebra<'a, Self::Family>>(
        &'a self,
        algebra: A,
    ) -> Result<ResultOf<'a, Self, Borrowing, A>, A::Error> {
        Walker::new(Carry::default(), Cata(algebra, PhantomData::<Self::Family>)).child::<Self::Index>(self)
    }

    /// [`into_cata`](Self::into_cata) with an [`owned_algebra`](Self::owned_algebra) for the whole family.
    #[inline]
    fn into_cata_with<'a, A: Algebra<'a, Self::Family, Owning, Error = Infallible>>(
        self,
        algebra: A,
    ) -> ResultOf<'a, Self, Owning, A>
    where
        Self: Movable + 'a,
    {
        always(self.try_into_cata_with(algebra))
    }

    /// [`try_into_cata`](Self::try_into_cata) with an [`owned_algebra`](Self::owned_algebra) for the whole family.
    #[inline]
    fn try_into_cata_with<'a, A: Algebra<'a, Self::Family, Owning>>(
        self,
        algebra: A,
    ) -> Result<ResultOf<'a, Self, Owning, A>, ErrorOf<'a, Self, Owning, A>>
    where
        Self: Movable + 'a,
    {
        Walker::new(Carry::default(), IntoCata(algebra, PhantomData::<Self::Family>))
            .child::<Self::Index>(self)
    }

    /// [`para`](Self::para) with a [`para_algebra`](Self::para_algebra) for the whole family.
    #[inline]
    fn para_with<'a, A: Algebra<'a, Self::Family, WithSubterms, Error = Infallible>>(
        &'a self,
        algebra: A,
    ) -> ResultOf<'a, Self, WithSubterms, A> {
        always(self.try_para_with(algebra))
    }

    /// [`try_para`](Self::try_para) with a [`para_algebra`](Self::para_algebra) for the whole family.
    #[inline]
    fn try_para_with<'a, A: Algebra<'a, Self::Family, WithSubterms>>(
        &'a self,
        algebra: A,
    ) -> Result<ResultOf<'a, Self, WithSubterms, A>, ErrorOf<'a, Self, WithSubterms, A>> {
        let mut walker = Walker::new(Carry::default(), Para(algebra, PhantomData::<Self::Family>));
        walker.child::<Self::Index>(self).map(|(_, result)| result)
    }
}

impl<T: Repr> Fold for T {}

type FormOf<'a, F, H, A> = <H as Holding>::Form<'a, F, <A as Algebra<'a, F, H>>::Results>;
type Reading<'a, F, H, A> =
    Carry<Ref<Stored<F>>, FormOf<'a, F, H, A>, Reads, <A as Algebra<'a, F, H>>::Error>;
type Moving<'a, F, A> =
    Carry<Own<Stored<F>>, FormOf<'a, F, Owning, A>, Moves<Stored<F>>, <A as Algebra<'a, F, Owning>>::Error>;

struct Cata<A, F>(A, PhantomData<F>);

impl<'a, F: Family + 'a, A: Algebra<'a, F>> Step<'a, Reading<'a, F, Borrowing, A>> for Cata<A, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Reading<'a, F, Borrowing, A>, Self>,
        node: &'a F::Member<N>,
    ) -> Out<'a, Reading<'a, F, Borrowing, A>, Rec<N>> {
        let results = walker.named_layer::<F, N>(Repr::__layer(node))?;
        walker.step.0.apply::<N>(results)
    }
}

struct IntoCata<A, F>(A, PhantomData<F>);

impl<'a, F: MovableFamily + 'a, A: Algebra<'a, F, Owning>> Step<'a, Moving<'a, F, A>> for IntoCata<A, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Moving<'a, F, A>, Self>,
        node: F::Member<N>,
    ) -> Out<'a, Moving<'a, F, A>, Rec<N>> {
        let results = walker.named_layer::<F, N>(Repr::__into_layer(node))?;
        walker.step.0.apply::<N>(results)
    }
}

struct Para<A, F>(A, PhantomData<F>);

impl<'a, F: Family + 'a, A: Algebra<'a, F, WithSubterms>> Step<'a, Reading<'a, F, WithSubterms, A>>
    for Para<A, F>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Reading<'a, F, WithSubterms, A>, Self>,
        node: &'a F::Member<N>,
    ) -> Out<'a, Reading<'a, F, WithSubterms, A>, Rec<N>> {
        let results = walker.named_layer::<F, N>(Repr::__layer(node))?;
        Ok((node, walker.step.0.apply::<N>(results)?))
    }
}

pub(crate) fn try_fold_tree<T: Repr, R, E>(
    root: &T,
    merge: impl FnMut(Drain<'_, R>) -> Result<R, E>,
) -> Result<R, E> {
    erase!(merge as dyn FnMut(Drain<'_, R>) -> Result<R, E>);
    let mut walker =
        Walker::new(Scan::<Stored<T::Family>, E>::default(), Merge { merge, results: Vec::new() });
    walker.child::<T::Index>(root)?;
    Ok(walker.step.results.pop().expect("the root leaves one result"))
}

/// The step of `fold_tree`. It builds no layer: the results wait in a list.
struct Merge<Function, R> {
    merge: Function,
    results: Vec<R>,
}

impl<'a, F: Family + 'a, R, E, Function: FnMut(Drain<'_, R>) -> Result<R, E>> Step<'a, Scan<Stored<F>, E>>
    for Merge<Function, R>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Scan<Stored<F>, E>, Self>,
        node: &'a F::Member<N>,
    ) -> Result<(), E> {
        let start = walker.step.results.len();
        walker.fields::<F, N>(node)?;
        let Self { merge, results } = &mut walker.step;
        let result = merge(results.drain(start..))?;
        results.push(result);
        Ok(())
    }
}

/// Consumes the layer that an [`Algebra`] got for member `N`, and gives each result in it to `each`,
/// left to right. It serves algebras that are generic in the type.
pub fn for_each_result<'a, F: Family + 'a, N: Index, H: Holding, R: 'a>(
    layer: LayerWith<'a, F::Member<N>, H, Same<R>>,
    each: impl FnMut(R),
) {
    drain_results::<F, N, H, Same<R>, ()>(layer, each);
}

pub(super) fn drain_results<'a, F: Family + 'a, N: Index, H: Holding, Results: Common<List> + 'a, List>(
    layer: LayerWith<'a, F::Member<N>, H, Results>,
    each: impl FnMut(Results::Result),
) {
    type Draining<'a, F, H, Results> =
        Carry<<H as Holding>::Form<'a, F, Results>, Nothing, Reads, Infallible>;
    struct Each<Function, Types>(Function, PhantomData<Types>);

    impl<'a, F: Family + 'a, H: Holding, Results: Common<List> + 'a, List, Function: FnMut(Results::Result)>
        Step<'a, Draining<'a, F, H, Results>> for Each<Function, (F, H, Results, List)>
    {
        fn child<N: Index>(
            walker: &mut Walker<Draining<'a, F, H, Results>, Self>,
            child: <H::Form<'a, F, Results> as Form<'a>>::Of<Rec<N>>,
        ) -> Result<(), Infallible> {
            (walker.step.0)(Results::into_common::<N>(H::result::<F, Results, N>(child)));
            Ok(())
        }
    }

    let mut walker = Walker::new(Carry::default(), Each(each, PhantomData::<(F, H, Results, List)>));
    always(walker.named_layer::<F, N>(layer));
}
