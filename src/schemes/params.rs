//! Work on type parameters: `fmap`, `flatten` and `prop`.

use core::convert::Infallible;
use core::marker::PhantomData;

use typenum::U0;

use super::Flatten;
use super::pointwise::{
    At, Every, Functions, HasParam, OneParam, Partial, Pick, Pointwise, Propagate, Total,
};
use crate::doc::example;
use crate::plumbing::{Stack, always, gate};
use crate::repr::code::{Data, Own, Par, Role};
use crate::repr::walk::{
    Decided, Evidence, In, Moves, Out, Pass, Reachable, Reads, Recurse, Step, WalkAll, WalkField, Walker,
};
use crate::repr::{CodesOf, Env, Family, Index, Rebind, Repr, Stored};

/// A type in which every value of a type parameter can be reached: the bound of `flatten`.
///
/// A field such as a `HashSet<A>` rules this out, unless it is marked `#[polytypic(constant)]`.
pub trait Transparent: Repr<Family: Family<Codes: WalkAll<Reachable, Reads>>> {}

gate! {
    transparent<T: Repr>, "the trait bound `{T}: Transparent` is not satisfied",
    where CodesOf<T>: Decided<Reachable, Reads>
}

impl<Eligible, F: Family<Codes: WalkAll<Reachable, Reads>>> Transparent for Eligible
where
    (): transparent::Gate<Eligible>,
    transparent::Past<Eligible>: Repr<Family = F>,
{
}

/// A type whose parameters can be mapped to the `HList` `Params`: the bound of `fmap` and `prop`.
///
/// It must be [`Transparent`] and [`Movable`](crate::Movable).
pub trait Fmap<Params: Env>: Repr {
    /// The type with the new parameters.
    type Output: Repr<Params = Params>;

    #[doc(hidden)]
    fn map_pointwise<E>(
        self,
        functions: impl Pointwise<Self::Params, E, Out = Params>,
    ) -> Result<Self::Output, E>;
}

gate! {
    fmap<T: Repr>, "the trait bound `{T}: Fmap<HList![..]>` is not satisfied",
    where CodesOf<T>: Decided<Reachable, Moves<Stored<T::Family>>>
}

impl<Eligible, Params: Env, F, G, Output> Fmap<Params> for Eligible
where
    Eligible: Repr,
    (): fmap::Gate<Eligible>,
    fmap::Past<Eligible>: Rebind<Params, Family = F, Output = Output>,
    Output: Repr<Family = G, Params = Params, Index = Eligible::Index>,
    F: Family<
            Params = Eligible::Params,
            Member<Eligible::Index> = Eligible,
            Codes: WalkAll<Reachable, Moves<Stored<F>>>,
        >,
    G: Family<Params = Params, Member<Eligible::Index> = Output, Codes = F::Codes>,
{
    type Output = Output;

    #[inline]
    fn map_pointwise<E>(
        self,
        functions: impl Pointwise<Eligible::Params, E, Out = Params>,
    ) -> Result<Output, E> {
        Walker::new(Map::<F, G, _, E>(functions, PhantomData), Recurse::<Stored<F>>::default())
            .child::<Eligible::Index>(self)
    }
}

/// `fmap(f) = in ∘ map(fmap(f), f) ∘ out`, from family `F` to family `G`.
struct Map<F, G, Functions, E>(Functions, PhantomData<fn(F) -> (G, E)>);

impl<'a, F: Family + 'a, G: Family + 'a, E, Functions: Pointwise<F::Params, E, Out = G::Params>> Pass<'a>
    for Map<F, G, Functions, E>
{
    type Source = Own<Stored<F>>;
    type Target = Own<Stored<G>>;
    type Access = Moves<Stored<F>>;
    type Bound = Reachable;
    type Error = E;
    const HEARS_EVENTS: bool = false;

    #[inline]
    fn constant<K: 'a, R: Role>(&mut self, constant: K, _: Evidence<Reachable, K>) -> Result<K, E> {
        Ok(constant)
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Out<'a, Self, Par<N, R>> {
        self.0.call::<N>(param)
    }
    #[inline]
    fn data<C: WalkField<Reachable, Self::Access> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Out<'a, Self, Data<C>> {
        walker.enter_data::<C>(data)
    }
}

type Param<T, N> = <<T as Repr>::Params as HasParam<N>>::Param;
type With<T, N, B> = <<T as Repr>::Params as HasParam<N>>::With<B>;
type Mapped<T, Params> = <T as Fmap<Params>>::Output;
type Unwrapped<T, N> = With<T, N, <Param<T, N> as Partial>::Value>;
type Propagated<T, N, Params> = <Param<T, N> as Partial>::Of<Mapped<T, Params>>;
type AllUnwrapped<T> = <Propagate as Pointwise<<T as Repr>::Params, <Param<T, U0> as Partial>::Error>>::Out;

/// Work on the type parameters of a [`Repr`] type, left to right and safely at any depth.
///
/// The plain forms are for types with one parameter. The `_at` forms take a position (`U0`, `U1`,
/// .. from [`typenum`](crate::typenum)), and the `_all` forms treat all parameters at once.
///
/// The examples use this type:
///
/// ```
#[doc = example!(tree)]
/// ```
pub trait MapParams: Repr {
    /// Applies `function` to each value of the parameter, and keeps the shape.
    ///
    /// `fmap(id) = id`, and `fmap(g) ∘ fmap(f) = fmap(g ∘ f)`. It consumes the value;
    /// [`fmap_ref`](crate::passes::Passes::fmap_ref) borrows it.
    ///
    /// ```
    #[doc = example!(hidden tree)]
    /// assert_eq!(pair("a", "bc").fmap(str::len), pair(1, 2));
    /// ```
    #[inline]
    fn fmap<B>(self, function: impl FnMut(Param<Self, U0>) -> B) -> Mapped<Self, With<Self, U0, B>>
    where
        Self::Params: OneParam,
        Self: Fmap<With<Self, U0, B>>,
    {
        self.fmap_at::<U0, B>(function)
    }

    /// [`fmap`](Self::fmap) that stops at the first error, and drops the rest without overflow.
    ///
    /// ```
    #[doc = example!(hidden tree)]
    /// assert_eq!(pair("1", "2").try_fmap(str::parse::<u8>), Ok(pair(1, 2)));
    /// assert!(pair("1", "x").try_fmap(str::parse::<u8>).is_err());
    /// ```
    #[inline]
    fn try_fmap<B, E>(
        self,
        function: impl FnMut(Param<Self, U0>) -> Result<B, E>,
    ) -> Result<Mapped<Self, With<Self, U0, B>>, E>
    where
        Self::Params: OneParam,
        Self: Fmap<With<Self, U0, B>>,
    {
        self.try_fmap_at::<U0, B, E>(function)
    }

    /// [`fmap`](Self::fmap) on the parameter at position `N`.
    ///
    /// ```
    /// use polytypic::prelude::*;
    /// use polytypic::{frunk::hlist, typenum::U1};
    ///
    /// #[derive(Repr, Debug, PartialEq)]
    /// struct Entry<K, V>(K, Vec<V>);
    ///
    /// assert_eq!(Entry('k', vec![1]).fmap_at::<U1, _>(|n| n + 1), Entry('k', vec![2]));
    /// assert_eq!(Entry('k', vec![1]).fmap_all(hlist![u32::from, |n: i8| -n]), Entry(107, vec![-1]));
    /// ```
    #[inline]
    fn fmap_at<N, B>(self, mut function: impl FnMut(Param<Self, N>) -> B) -> Mapped<Self, With<Self, N, B>>
    where
        Self::Params: HasParam<N>,
        Self: Fmap<With<Self, N, B>>,
    {
        always(self.try_fmap_at::<N, B, Infallible>(move |param| Ok(function(param))))
    }

    /// [`try_fmap`](Self::try_fmap) on the parameter at position `N`.
    #[inline]
    fn try_fmap_at<N, B, E>(
        self,
        function: impl FnMut(Param<Self, N>) -> Result<B, E>,
    ) -> Result<Mapped<Self, With<Self, N, B>>, E>
    where
        Self::Params: HasParam<N>,
        Self: Fmap<With<Self, N, B>>,
    {
        self.map_pointwise(At(function, PhantomData::<N>))
    }

    /// [`fmap`](Self::fmap) with an `hlist!` of one function per parameter.
    fn fmap_all<Params: Env>(
        self,
        functions: impl Functions<Self::Params, Out = Params>,
    ) -> Mapped<Self, Params>
    where
        Self: Fmap<Params>,
    {
        always(self.map_pointwise(Total(functions)))
    }

    /// [`try_fmap`](Self::try_fmap) with an `hlist!` of one function per parameter.
    fn try_fmap_all<Params: Env, E>(
        self,
        functions: impl Pointwise<Self::Params, E, Out = Params>,
    ) -> Result<Mapped<Self, Params>, E>
    where
        Self: Fmap<Params>,
    {
        self.map_pointwise(functions)
    }

    /// Iterates over the values of the parameter.
    ///
    /// `flatten ∘ fmap(f) = map(f) ∘ flatten`.
    ///
    /// ```
    #[doc = example!(hidden tree)]
    /// assert!(pair(1, 2).flatten().eq(&[1, 2]));
    /// ```
    fn flatten(&self) -> Flatten<'_, &<Self::Params as Env>::At<U0>, U0>
    where
        Self::Params: OneParam,
        Self: Transparent,
    {
        Flatten::new(self)
    }

    /// [`flatten`](Self::flatten) for the parameter at position `N`.
    fn flatten_at<N: Index>(&self) -> Flatten<'_, &<Self::Params as Env>::At<N>, N>
    where
        Self::Params: HasParam<N>,
        Self: Transparent,
    {
        Flatten::new(self)
    }

    /// [`flatten`](Self::flatten) for all parameters. The items are a `Coproduct` of references.
    fn flatten_all<'a>(&'a self) -> Flatten<'a, <Every as Pick<'a, Self::Params>>::Item, Every>
    where
        Every: Pick<'a, Self::Params>,
        Self: Transparent,
    {
        Flatten::new(self)
    }

    /// Turns a `T<Option<A>>` into an `Option<T<A>>`, or a `T<Result<A, E>>` into a `Result<T<A>, E>`
    /// with the first error.
    ///
    /// `prop ∘ fmap(Some) = Some`.
    ///
    /// ```
    #[doc = example!(hidden tree)]
    /// assert_eq!(pair(Some(1), Some(2)).prop(), Some(pair(1, 2)));
    /// assert_eq!(pair(Some(1), None).prop(), None);
    /// ```
    fn prop(self) -> Propagated<Self, U0, Unwrapped<Self, U0>>
    where
        Self::Params: OneParam<Param: Partial>,
        Self: Fmap<Unwrapped<Self, U0>>,
    {
        self.prop_at::<U0>()
    }

    /// [`prop`](Self::prop) for the parameter at position `N`.
    fn prop_at<N>(self) -> Propagated<Self, N, Unwrapped<Self, N>>
    where
        Self::Params: HasParam<N, Param: Partial>,
        Self: Fmap<Unwrapped<Self, N>>,
    {
        Param::<Self, N>::from_result(self.try_fmap_at::<N, _, _>(Partial::into_result))
    }

    /// [`prop`](Self::prop) for all parameters. They are all `Option`s, or all `Result`s with one error type.
    fn prop_all(self) -> Propagated<Self, U0, AllUnwrapped<Self>>
    where
        Self::Params: HasParam<U0, Param: Partial>,
        Propagate: Pointwise<Self::Params, <Param<Self, U0> as Partial>::Error>,
        Self: Fmap<AllUnwrapped<Self>>,
    {
        Param::<Self, U0>::from_result(self.map_pointwise(Propagate))
    }
}

impl<T: Repr> MapParams for T {}
