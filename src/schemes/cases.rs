//! Algebras and coalgebras built from one closure per member.

use alloc::vec::{Drain, Vec};
use core::fmt;
use core::marker::PhantomData;

use frunk::HNil;
use typenum::{B0, B1};

use super::fold::drain_results;
use super::{Algebra, Coalgebra};
use crate::layer::{Holding, LayerWith, Layers, Owning};
use crate::repr::{Accepts, AllMembers, Bit, Env, Family, Index, MemberOf, Repr, Same};

/// The closure for the member at position `M`, and the earlier cases.
pub struct Case<M, Function, Rest>(pub(crate) Function, pub(crate) Rest, pub(crate) PhantomData<M>);

impl<M, Function, Rest> fmt::Debug for Case<M, Function, Rest> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Case").finish_non_exhaustive()
    }
}

pub trait Positions {
    /// Whether there is no case for position `N`.
    type Lacks<N: Index>: Bit;
}

impl Positions for HNil {
    type Lacks<N: Index> = B1;
}

impl<M: Index, Function, Rest: Positions> Positions for Case<M, Function, Rest> {
    type Lacks<N: Index> = <<N::Is<M> as Bit>::Not as Bit>::And<Rest::Lacks<N>>;
}

/// Functions from `In` to `Out` for some positions.
pub trait CaseList<In: Env, Out: Env, E>: Positions {
    /// Runs the case for position `N`, or gives the input back if there is none.
    fn call<N: Index>(&mut self, input: In::At<N>) -> Result<Result<Out::At<N>, E>, In::At<N>>;
}

impl<In: Env, Out: Env, E> CaseList<In, Out, E> for HNil {
    #[inline]
    fn call<N: Index>(&mut self, input: In::At<N>) -> Result<Result<Out::At<N>, E>, In::At<N>> {
        Err(input)
    }
}

impl<In: Env, Out: Env, E, M: Index, Function, Rest: CaseList<In, Out, E>> CaseList<In, Out, E>
    for Case<M, Function, Rest>
where
    Function: FnMut(In::At<M>) -> Result<Out::At<M>, E>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call<N: Index>(&mut self, input: In::At<N>) -> Result<Result<Out::At<N>, E>, In::At<N>> {
        match N::cast::<M, In>(input) {
            Ok(input) => Ok((self.0)(input).map(|output| {
                M::cast::<N, Out>(output).unwrap_or_else(|_| unreachable!("the indices are equal"))
            })),
            Err(input) => self.1.call::<N>(input),
        }
    }
}

/// The test that a list of cases names a member.
#[derive(Debug)]
pub struct NamedIn<List>(PhantomData<List>);

impl<T: Repr, List: Positions<Lacks<T::Index>: HasCase<T>>> Accepts<T> for NamedIn<List> {}

#[diagnostic::on_unimplemented(
    message = "there is no case for the member `{T}`",
    note = "add `.on::<{T}>(..)`; an algebra may instead end with `.otherwise(..)`, for all members that it does not name"
)]
pub trait HasCase<T> {}

impl<T> HasCase<T> for B0 {}

#[diagnostic::on_unimplemented(message = "there is already a case for the member `{T}`")]
pub trait FirstCase<T> {}

impl<T> FirstCase<T> for B1 {}

/// Result types: `R` for the member `T`, and those of `Rest` for the others.
///
/// With it, an algebra for a large family gives a few members result types of their own:
/// `Except<Expr, Type, Same<Errors>>`. For [`otherwise`](AlgebraCases::otherwise), `R` must convert
/// into the common type.
#[derive(Debug)]
pub struct Except<T, R, Rest>(PhantomData<fn(T, Rest) -> R>);

impl<T: Repr, R, Rest: Env> Env for Except<T, R, Rest> {
    type At<N: Index> = <N::Is<T::Index> as Bit>::If<R, Rest::At<N>>;
}

/// Result types that all convert into one, which the members without a case in `List` have.
#[diagnostic::on_unimplemented(
    message = "`otherwise` needs one result type for the members that have no case, but the results are `{Self}`",
    note = "use `Same<R>`, or `Except<Member, Other, Same<R>>` with `Other: Into<R>` and a case for `Member`"
)]
pub trait Common<List>: Env {
    type Result;

    fn into_common<N: Index>(result: Self::At<N>) -> Self::Result;
    fn from_common<N: Index>(result: Self::Result) -> Self::At<N>;
}

impl<R, List> Common<List> for Same<R> {
    type Result = R;

    #[inline]
    fn into_common<N: Index>(result: Self::At<N>) -> R {
        result
    }
    #[inline]
    fn from_common<N: Index>(result: R) -> Self::At<N> {
        result
    }
}

impl<T: Repr, R: Into<Rest::Result>, Rest: Common<List>, List> Common<List> for Except<T, R, Rest>
where
    NamedIn<List>: Accepts<T>,
{
    type Result = Rest::Result;

    fn into_common<N: Index>(result: Self::At<N>) -> Rest::Result {
        <N::Is<T::Index>>::split::<R, _>(result).map_or_else(Rest::into_common::<N>, R::into)
    }
    fn from_common<N: Index>(result: Rest::Result) -> Self::At<N> {
        <N::Is<T::Index>>::join::<R, _>(Err(Rest::from_common::<N>(result)))
    }
}

/// An [`Algebra`] under construction; see [`Fold::algebra`](crate::Fold::algebra).
#[must_use]
pub struct AlgebraCases<'a, F, H, Results, E, List = HNil> {
    list: List,
    types: PhantomData<fn(&'a F, H, Results) -> E>,
}

/// A [`Coalgebra`] under construction; see [`Unfold::coalgebra`](crate::Unfold::coalgebra).
#[must_use]
pub struct CoalgebraCases<'a, F, Seeds, E, List = HNil> {
    list: List,
    types: PhantomData<fn(&'a F, Seeds) -> E>,
}

type Entry<E, T> = <E as Env>::At<<T as Repr>::Index>;
type LayerOf<'a, F, T, H, Results> = LayerWith<'a, <F as Family>::Member<<T as Repr>::Index>, H, Results>;
type AllLayers<'a, F, H, Results> = Layers<'a, F, <H as Holding>::Form<'a, F, Results>>;

macro_rules! builder {
    ($builder:ident<$($param:ident),*>) => {
        impl<'a, $($param,)* E> $builder<'a, $($param,)* E> {
            pub(super) fn new() -> Self {
                Self { list: HNil, types: PhantomData }
            }
        }

        impl<'a, $($param,)* E, List> fmt::Debug for $builder<'a, $($param,)* E, List> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($builder)).finish_non_exhaustive()
            }
        }
    };
}
builder!(AlgebraCases<F, H, Results>);
builder!(CoalgebraCases<F, Seeds>);

#[allow(clippy::type_complexity, reason = "the builder's type records each closure")]
impl<'a, F: Family + 'a, H: Holding, Results: Env + 'a, E, List: Positions>
    AlgebraCases<'a, F, H, Results, E, List>
{
    /// Adds the function for the member `T`.
    pub fn on<T: MemberOf<F>>(
        self,
        mut case: impl FnMut(LayerOf<'a, F, T, H, Results>) -> Entry<Results, T>,
    ) -> AlgebraCases<
        'a,
        F,
        H,
        Results,
        E,
        Case<T::Index, impl FnMut(LayerOf<'a, F, T, H, Results>) -> Result<Entry<Results, T>, E>, List>,
    >
    where
        List::Lacks<T::Index>: FirstCase<T>,
    {
        AlgebraCases { list: Case(move |layer| Ok(case(layer)), self.list, PhantomData), types: PhantomData }
    }

    /// Adds a function for the member `T` that may fail.
    pub fn try_on<T: MemberOf<F>>(
        self,
        case: impl FnMut(LayerOf<'a, F, T, H, Results>) -> Result<Entry<Results, T>, E>,
    ) -> AlgebraCases<
        'a,
        F,
        H,
        Results,
        E,
        Case<T::Index, impl FnMut(LayerOf<'a, F, T, H, Results>) -> Result<Entry<Results, T>, E>, List>,
    >
    where
        List::Lacks<T::Index>: FirstCase<T>,
    {
        AlgebraCases { list: Case(case, self.list, PhantomData), types: PhantomData }
    }

    /// Ends the algebra with one function for all other members. It gets the results of a node's
    /// children, left to right.
    pub fn otherwise(
        self,
        merge: impl FnMut(Drain<'_, Results::Result>) -> Results::Result,
    ) -> impl Algebra<'a, F, H, Results = Results, Error = E>
    where
        Results: Common<List>,
        List: CaseList<AllLayers<'a, F, H, Results>, Results, E>,
    {
        Otherwise { cases: self, merge, children: Vec::new() }
    }
}

impl<'a, F: Family + 'a, H: Holding, Results: Env + 'a, E, List> Algebra<'a, F, H>
    for AlgebraCases<'a, F, H, Results, E, List>
where
    List: CaseList<AllLayers<'a, F, H, Results>, Results, E>,
    F: AllMembers<NamedIn<List>>,
{
    type Results = Results;
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply<N: Index>(
        &mut self,
        layer: LayerWith<'a, F::Member<N>, H, Results>,
    ) -> Result<Results::At<N>, E> {
        self.list.call::<N>(layer).unwrap_or_else(|_| unreachable!("every member has a case"))
    }
}

struct Otherwise<Cases, Merge, R> {
    cases: Cases,
    merge: Merge,
    /// Reused from node to node.
    children: Vec<R>,
}

impl<'a, F: Family + 'a, H: Holding, Results: Common<List> + 'a, E, List, Merge> Algebra<'a, F, H>
    for Otherwise<AlgebraCases<'a, F, H, Results, E, List>, Merge, Results::Result>
where
    List: CaseList<AllLayers<'a, F, H, Results>, Results, E>,
    Merge: FnMut(Drain<'_, Results::Result>) -> Results::Result,
{
    type Results = Results;
    type Error = E;

    #[inline]
    fn apply<N: Index>(
        &mut self,
        layer: LayerWith<'a, F::Member<N>, H, Results>,
    ) -> Result<Results::At<N>, E> {
        self.cases.list.call::<N>(layer).unwrap_or_else(|layer| {
            drain_results::<F, N, H, Results, List>(layer, |result| self.children.push(result));
            Ok(Results::from_common::<N>((self.merge)(self.children.drain(..))))
        })
    }
}

#[allow(clippy::type_complexity, reason = "the builder's type records each closure")]
impl<'a, F: Family + 'a, Seeds: Env + 'a, E, List: Positions> CoalgebraCases<'a, F, Seeds, E, List> {
    /// Adds the function for the member `T`.
    pub fn on<T: MemberOf<F>>(
        self,
        mut case: impl FnMut(Entry<Seeds, T>) -> LayerOf<'a, F, T, Owning, Seeds>,
    ) -> CoalgebraCases<
        'a,
        F,
        Seeds,
        E,
        Case<T::Index, impl FnMut(Entry<Seeds, T>) -> Result<LayerOf<'a, F, T, Owning, Seeds>, E>, List>,
    >
    where
        List::Lacks<T::Index>: FirstCase<T>,
    {
        CoalgebraCases { list: Case(move |seed| Ok(case(seed)), self.list, PhantomData), types: PhantomData }
    }

    /// Adds a function for the member `T` that may fail.
    pub fn try_on<T: MemberOf<F>>(
        self,
        case: impl FnMut(Entry<Seeds, T>) -> Result<LayerOf<'a, F, T, Owning, Seeds>, E>,
    ) -> CoalgebraCases<
        'a,
        F,
        Seeds,
        E,
        Case<T::Index, impl FnMut(Entry<Seeds, T>) -> Result<LayerOf<'a, F, T, Owning, Seeds>, E>, List>,
    >
    where
        List::Lacks<T::Index>: FirstCase<T>,
    {
        CoalgebraCases { list: Case(case, self.list, PhantomData), types: PhantomData }
    }
}

impl<'a, F: Family + 'a, Seeds: Env + 'a, E, List> Coalgebra<'a, F> for CoalgebraCases<'a, F, Seeds, E, List>
where
    List: CaseList<Seeds, AllLayers<'a, F, Owning, Seeds>, E>,
    F: AllMembers<NamedIn<List>>,
{
    type Seeds = Seeds;
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply<N: Index>(
        &mut self,
        seed: Seeds::At<N>,
    ) -> Result<LayerWith<'a, F::Member<N>, Owning, Seeds>, E> {
        self.list.call::<N>(seed).unwrap_or_else(|_| unreachable!("every member has a case"))
    }
}
