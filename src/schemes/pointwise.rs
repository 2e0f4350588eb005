//! Functions on the parameter lists of types, position by position.

use core::convert::Infallible;
use core::marker::PhantomData;

use frunk::coproduct::{CNil, Coproduct};
use frunk::{HCons, HNil};
use typenum::{UInt, UTerm};

use crate::layer::Refs;
use crate::repr::{Bit, Env, Index};

/// A function for each position of `In`.
pub trait Pointwise<In: Env, E> {
    type Out: Env;

    fn call<N: Index>(&mut self, param: In::At<N>) -> Result<<Self::Out as Env>::At<N>, E>;
}

/// Applies `head` or `tail` to the entry `N` of a list, according to where that entry is.
#[inline]
pub(crate) fn at_head_or_tail<N: Index, A, As: Env, B, Bs: Env, E>(
    entry: <HCons<A, As> as Env>::At<N>,
    head: impl FnOnce(A) -> Result<B, E>,
    tail: impl FnOnce(As::At<N::Pred>) -> Result<Bs::At<N::Pred>, E>,
) -> Result<<HCons<B, Bs> as Env>::At<N>, E> {
    Ok(N::IsZero::join(match N::IsZero::split(entry) {
        Ok(first) => Ok(head(first)?),
        Err(later) => Err(tail(later)?),
    }))
}

/// An `HList` of functions that cannot fail.
#[derive(Debug)]
pub struct Total<Functions>(pub Functions);

/// An `HList` with a function for each type of the list `In`.
#[diagnostic::on_unimplemented(
    message = "expected an `hlist!` with one function for each of the type parameters `{In}`"
)]
#[doc(hidden)]
pub trait Functions<In: Env> {
    type Out: Env;

    fn apply<N: Index>(&mut self, param: In::At<N>) -> <Self::Out as Env>::At<N>;
}

impl Functions<HNil> for HNil {
    type Out = HNil;

    fn apply<N: Index>(&mut self, never: <HNil as Env>::At<N>) -> <HNil as Env>::At<N> {
        never
    }
}

impl<A, As: Env, B, F: FnMut(A) -> B, Fs: Functions<As>> Functions<HCons<A, As>> for HCons<F, Fs> {
    type Out = HCons<B, Fs::Out>;

    #[inline]
    fn apply<N: Index>(&mut self, param: <HCons<A, As> as Env>::At<N>) -> <Self::Out as Env>::At<N> {
        crate::plumbing::always(at_head_or_tail::<N, A, As, B, Fs::Out, _>(
            param,
            |head| Ok((self.head)(head)),
            |later| Ok(self.tail.apply::<N::Pred>(later)),
        ))
    }
}

impl<In: Env, Fs: Functions<In>> Pointwise<In, Infallible> for Total<Fs> {
    type Out = Fs::Out;

    #[inline]
    fn call<N: Index>(&mut self, param: In::At<N>) -> Result<<Fs::Out as Env>::At<N>, Infallible> {
        Ok(self.0.apply::<N>(param))
    }
}

impl<E> Pointwise<HNil, E> for HNil {
    type Out = HNil;

    fn call<N: Index>(&mut self, never: <HNil as Env>::At<N>) -> Result<<HNil as Env>::At<N>, E> {
        Ok(never)
    }
}

impl<A, As: Env, B, E, F: FnMut(A) -> Result<B, E>, Fs: Pointwise<As, E>> Pointwise<HCons<A, As>, E>
    for HCons<F, Fs>
{
    type Out = HCons<B, Fs::Out>;

    #[inline]
    fn call<N: Index>(
        &mut self,
        param: <HCons<A, As> as Env>::At<N>,
    ) -> Result<<Self::Out as Env>::At<N>, E> {
        at_head_or_tail::<N, A, As, B, Fs::Out, E>(param, &mut self.head, |later| {
            self.tail.call::<N::Pred>(later)
        })
    }
}

/// A list of parameters that has a position `M`.
#[diagnostic::on_unimplemented(message = "the type has no parameter at this position; they count from `U0`")]
#[doc(hidden)]
pub trait HasParam<M>: Env {
    type Param;
    /// The list with `B` at that position.
    type With<B>: Env;

    fn change<N: Index, B, E>(
        param: Self::At<N>,
        function: impl FnOnce(Self::Param) -> Result<B, E>,
    ) -> Result<<Self::With<B> as Env>::At<N>, E>;
}

impl<A, As: Env> HasParam<UTerm> for HCons<A, As> {
    type Param = A;
    type With<B> = HCons<B, As>;

    #[inline]
    fn change<N: Index, B, E>(
        param: Self::At<N>,
        function: impl FnOnce(A) -> Result<B, E>,
    ) -> Result<<HCons<B, As> as Env>::At<N>, E> {
        at_head_or_tail::<N, A, As, B, As, E>(param, function, Ok)
    }
}

impl<A, As: HasParam<<UInt<High, Low> as Index>::Pred>, High, Low> HasParam<UInt<High, Low>> for HCons<A, As>
where
    UInt<High, Low>: Index,
{
    type Param = As::Param;
    type With<B> = HCons<A, As::With<B>>;

    #[inline]
    fn change<N: Index, B, E>(
        param: Self::At<N>,
        function: impl FnOnce(As::Param) -> Result<B, E>,
    ) -> Result<<Self::With<B> as Env>::At<N>, E> {
        at_head_or_tail::<N, A, As, A, As::With<B>, E>(param, Ok, |later| {
            As::change::<N::Pred, B, E>(later, function)
        })
    }
}

/// A list of exactly one parameter.
#[diagnostic::on_unimplemented(
    message = "this method is for types with exactly one type parameter, but the parameters are `{Self}`",
    note = "for several, use its `_at` form with a position (`U0`, `U1`, ..) or its `_all` form; \
            to change the children of a type, use `transform_up` or `into_cata`",
    note = "generic code states the parameter, as in `T: Repr<Params = HList![A]>`"
)]
pub trait OneParam: HasParam<UTerm> {}

impl<A> OneParam for HCons<A, HNil> {}

/// `Function` at position `M`, and the identity elsewhere.
#[derive(Debug)]
pub struct At<M, Function>(pub Function, pub PhantomData<M>);

impl<M, In: HasParam<M>, B, E, Function: FnMut(In::Param) -> Result<B, E>> Pointwise<In, E>
    for At<M, Function>
{
    type Out = In::With<B>;

    #[inline]
    fn call<N: Index>(&mut self, param: In::At<N>) -> Result<<Self::Out as Env>::At<N>, E> {
        In::change::<N, B, E>(param, &mut self.0)
    }
}

/// `Option` or `Result`.
#[diagnostic::on_unimplemented(
    message = "`prop` needs a parameter that is an `Option` or a `Result`, not `{Self}`"
)]
pub trait Partial {
    type Value;
    type Error;
    /// The same kind of wrapper around a `T`.
    type Of<T>;

    fn into_result(self) -> Result<Self::Value, Self::Error>;
    fn from_result<T>(result: Result<T, Self::Error>) -> Self::Of<T>;
}

/// The error of an `Option`.
#[derive(Debug)]
pub struct No;

impl<A> Partial for Option<A> {
    type Value = A;
    type Error = No;
    type Of<T> = Option<T>;

    fn into_result(self) -> Result<A, No> {
        self.ok_or(No)
    }
    fn from_result<T>(result: Result<T, No>) -> Option<T> {
        result.ok()
    }
}

impl<A, E> Partial for Result<A, E> {
    type Value = A;
    type Error = E;
    type Of<T> = Result<T, E>;

    fn into_result(self) -> Self {
        self
    }
    fn from_result<T>(result: Result<T, E>) -> Result<T, E> {
        result
    }
}

/// `into_result` at every position.
#[derive(Debug)]
pub struct Propagate;

impl<E> Pointwise<HNil, E> for Propagate {
    type Out = HNil;

    fn call<N: Index>(&mut self, never: <HNil as Env>::At<N>) -> Result<<HNil as Env>::At<N>, E> {
        Ok(never)
    }
}

impl<A: Partial<Error = E>, As: Env, E> Pointwise<HCons<A, As>, E> for Propagate
where
    Self: Pointwise<As, E>,
{
    type Out = HCons<A::Value, <Self as Pointwise<As, E>>::Out>;

    fn call<N: Index>(
        &mut self,
        param: <HCons<A, As> as Env>::At<N>,
    ) -> Result<<Self::Out as Env>::At<N>, E> {
        at_head_or_tail::<N, A, As, A::Value, <Self as Pointwise<As, E>>::Out, E>(
            param,
            A::into_result,
            |later| <Self as Pointwise<As, E>>::call::<N::Pred>(self, later),
        )
    }
}

/// A list that can be paired with `Other`.
pub trait Pairs<Other: Env>: Env {
    type Paired: Env;

    fn pair<N: Index>(left: Self::At<N>, right: Other::At<N>) -> <Self::Paired as Env>::At<N>;
}

impl Pairs<HNil> for HNil {
    type Paired = HNil;

    fn pair<N: Index>(never: Self::At<N>, _: Self::At<N>) -> Self::At<N> {
        never
    }
}

impl<A, As: Pairs<Bs>, B, Bs: Env> Pairs<HCons<B, Bs>> for HCons<A, As> {
    type Paired = HCons<(A, B), As::Paired>;

    #[inline]
    fn pair<N: Index>(
        left: Self::At<N>,
        right: <HCons<B, Bs> as Env>::At<N>,
    ) -> <Self::Paired as Env>::At<N> {
        N::IsZero::join(match (N::IsZero::split(left), N::IsZero::split(right)) {
            (Ok(left), Ok(right)) => Ok((left, right)),
            (Err(left), Err(right)) => Err(As::pair::<N::Pred>(left, right)),
            _ => unreachable!("one bit chooses one side"),
        })
    }
}

/// A list of pairs.
#[diagnostic::on_unimplemented(
    message = "`unzip` needs a pair for each type parameter, but they are `{Self}`"
)]
pub trait Unpairs: Env {
    type Left: Env;
    type Right: Env;

    fn unpair<N: Index>(pair: Self::At<N>) -> (<Self::Left as Env>::At<N>, <Self::Right as Env>::At<N>);
}

impl Unpairs for HNil {
    type Left = HNil;
    type Right = HNil;

    fn unpair<N: Index>(never: Self::At<N>) -> (Self::At<N>, Self::At<N>) {
        (never, never)
    }
}

impl<A, B, Rest: Unpairs> Unpairs for HCons<(A, B), Rest> {
    type Left = HCons<A, Rest::Left>;
    type Right = HCons<B, Rest::Right>;

    #[inline]
    fn unpair<N: Index>(pair: Self::At<N>) -> (<Self::Left as Env>::At<N>, <Self::Right as Env>::At<N>) {
        let (left, right) = match N::IsZero::split(pair) {
            Ok((left, right)) => (Ok(left), Ok(right)),
            Err(later) => {
                let (left, right) = Rest::unpair::<N::Pred>(later);
                (Err(left), Err(right))
            }
        };
        (N::IsZero::join(left), N::IsZero::join(right))
    }
}

/// Chooses the parameters that `flatten` yields.
pub trait Pick<'a, Params: Env + 'a>: 'static {
    type Item: Clone;

    fn pick<N: Index>(param: &'a Params::At<N>) -> Option<Self::Item>;

    fn copy(item: &Self::Item) -> Self::Item {
        item.clone()
    }
}

impl<'a, M: Index, Params: Env + 'a> Pick<'a, Params> for M {
    type Item = &'a Params::At<M>;

    #[inline]
    fn pick<N: Index>(param: &'a Params::At<N>) -> Option<Self::Item> {
        N::cast::<M, Refs<'a, Params>>(param).ok()
    }
}

/// Picks every parameter, as a `Coproduct`.
#[derive(Debug)]
pub enum Every {}

impl<'a> Pick<'a, HNil> for Every {
    type Item = CNil;

    fn pick<N: Index>(_: &'a <HNil as Env>::At<N>) -> Option<CNil> {
        None
    }
}

impl<'a, A: 'a, As: Env + 'a> Pick<'a, HCons<A, As>> for Every
where
    Self: Pick<'a, As>,
{
    type Item = Coproduct<&'a A, <Self as Pick<'a, As>>::Item>;

    fn pick<N: Index>(param: &'a <HCons<A, As> as Env>::At<N>) -> Option<Self::Item> {
        match N::IsZero::split_ref::<A, As::At<N::Pred>>(param) {
            Ok(head) => Some(Coproduct::Inl(head)),
            Err(later) => <Self as Pick<'a, As>>::pick::<N::Pred>(later).map(Coproduct::Inr),
        }
    }
}
