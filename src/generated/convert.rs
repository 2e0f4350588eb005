//! What `convert!` expands to: an `into_cata` whose results are the members of another family.
//!
//! The members come in a trie keyed by the bits of the index, lowest first. rustc looks a target up anew for each
//! function that it compiles, so a search through all of them would take minutes for a large family.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use super::guards::Guards;
use super::{Derived, LayerOf, Shows};
use crate::layer::{Carry, Holes, LayerWith, Layers, Owning};
use crate::plumbing::{Stack, always};
use crate::repr::code::Own;
use crate::repr::lookup::Fork;
use crate::repr::walk::{Reads, Step, Walker};
use crate::repr::{Bit, Env, Family, Index, Members, Repr, Stored};
use crate::schemes::{Algebra, Fold, Movable};

/// The member `From` becomes a `To`.
pub struct Becomes<From, To>(PhantomData<fn(From) -> To>);

impl<From, To> Becomes<From, To> {
    /// The entry for the member at `N`.
    pub fn at<N>() -> Self
    where
        From: Repr<Index = N>,
    {
        Self(PhantomData)
    }
}

impl<From, To> Clone for Becomes<From, To> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<From, To> Copy for Becomes<From, To> {}

/// A trie of `Becomes`, or of their `Arms`: those at even indices, and those at odd ones.
pub struct Halves<Even, Odd>(pub Even, pub Odd);

impl<From: Repr, To: Repr> Env for Becomes<From, To> {
    type At<N: Index> = To;

    #[inline]
    fn dispose<N: Index>(value: To, stack: &mut Stack) {
        Members::<To::Family>::dispose::<To::Index>(value, stack);
    }
}

impl<From: Repr, To: Repr> Env for Becomes<From, Vec<To>> {
    type At<N: Index> = Vec<To>;

    #[inline]
    fn dispose<N: Index>(items: Vec<To>, stack: &mut Stack) {
        items.into_iter().for_each(|item| Members::<To::Family>::dispose::<To::Index>(item, stack));
    }
}

type HalfFor<N, Even, Odd> = <<N as Index>::IsOdd as Bit>::IfEnv<Odd, Even>;

impl<Even: Env, Odd: Env> Env for Halves<Even, Odd> {
    type At<N: Index> = <HalfFor<N, Even, Odd> as Env>::At<N::Half>;

    #[inline]
    fn dispose<N: Index>(value: Self::At<N>, stack: &mut Stack) {
        HalfFor::<N, Even, Odd>::dispose::<N::Half>(value, stack);
    }
}

/// The types of a conversion from the family `F` to `Results` that may fail with an `E`.
pub struct Conversion<F, Results, E>(PhantomData<fn(F, Results) -> E>);

/// The function for the member `From`.
pub struct Arms<From, Function>(Function, PhantomData<fn(From)>);

type Converted<F, Results> = Own<Holes<F, Results>>;

impl<F: Family, Results: Env, E> Conversion<F, Results, E> {
    pub fn of<T: Repr<Family = F>>(_: &T, _: Results) -> Self {
        Self(PhantomData)
    }

    pub fn arms<'a, From, To, Function>(
        &self,
        _: Becomes<From, To>,
        function: Function,
    ) -> Arms<From, Function>
    where
        From: Derived<Family = F> + 'a,
        Results: 'a,
        F: 'a,
        Function: FnMut(LayerOf<'a, From, Converted<F, Results>>) -> Result<To, E>,
    {
        Arms(function, PhantomData)
    }

    /// Drops the fields that an arm does not bind, without overflow.
    #[inline]
    pub fn discard<'a, From: Derived<Family = F> + 'a, To>(
        &self,
        _: Becomes<From, To>,
        _: LayerOf<'a, From, Guards<Converted<F, Results>>>,
    ) where
        Results: 'a,
        F: 'a,
    {
    }

    #[inline]
    pub fn run<'a, T: Movable<Family = F> + 'a>(
        &self,
        value: T,
        arms: impl AllArms<'a, F, Results, E>,
    ) -> Result<Results::At<T::Index>, E>
    where
        Results: 'a,
        F: 'a,
    {
        value.try_into_cata_with(Converting(arms, Self(PhantomData)))
    }
}

/// The end of a conversion that cannot fail.
#[inline]
pub fn converted<T>(result: Result<T, Infallible>) -> T {
    always(result)
}

/// The last arm of a member's `match`.
#[cold]
pub fn no_arm<To>() -> To {
    unreachable!("`convert!` has an arm for every variant")
}

/// A trie of `Arms`.
pub trait AllArms<'a, F: Family + 'a, Results: Env + 'a, E> {
    /// `Rest` has the bits of `N` that are yet to be followed.
    fn call<N: Index, Rest: Index>(
        &mut self,
        layer: LayerWith<'a, F::Member<N>, Owning, Results>,
    ) -> Result<Results::At<N>, E>;
}

impl<'a, F, Results: Env + 'a, E, From, Function> AllArms<'a, F, Results, E> for Arms<From, Function>
where
    F: Family<Member<<From as Derived>::Index> = From> + 'a,
    From: Derived<Family = F> + 'a,
    Function:
        FnMut(LayerOf<'a, From, Converted<F, Results>>) -> Result<Results::At<<From as Derived>::Index>, E>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call<N: Index, Rest: Index>(
        &mut self,
        layer: LayerWith<'a, F::Member<N>, Owning, Results>,
    ) -> Result<Results::At<N>, E> {
        let Ok(layer) = N::cast::<<From as Derived>::Index, Layers<'a, F, Converted<F, Results>>>(layer)
        else {
            unreachable!("`convert!` lists every member")
        };
        let result = self.0(<From as Derived>::Naming::unshow(layer))?;
        Ok(<From as Derived>::Index::cast::<N, Results>(result)
            .unwrap_or_else(|_| unreachable!("the indices are equal")))
    }
}

impl<'a, F: Family + 'a, Results: Env + 'a, E, Even, Odd> AllArms<'a, F, Results, E> for Halves<Even, Odd>
where
    Even: AllArms<'a, F, Results, E>,
    Odd: AllArms<'a, F, Results, E>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call<N: Index, Rest: Index>(
        &mut self,
        layer: LayerWith<'a, F::Member<N>, Owning, Results>,
    ) -> Result<Results::At<N>, E> {
        Rest::IsOdd::choose(Call::<F, Results, E, Even, Odd, N, Rest>(self, layer, PhantomData))
    }
}

struct Call<'h, 'a, F: Family + 'a, Results: Env + 'a, E, Even, Odd, N: Index, Rest: Index>(
    &'h mut Halves<Even, Odd>,
    LayerWith<'a, F::Member<N>, Owning, Results>,
    PhantomData<(E, Rest)>,
);

impl<'a, F: Family + 'a, Results: Env + 'a, E, Even, Odd, N: Index, Rest: Index> Fork
    for Call<'_, 'a, F, Results, E, Even, Odd, N, Rest>
where
    Even: AllArms<'a, F, Results, E>,
    Odd: AllArms<'a, F, Results, E>,
{
    type Output = Result<Results::At<N>, E>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn then(self) -> Self::Output {
        self.0.1.call::<N, Rest::Half>(self.1)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn otherwise(self) -> Self::Output {
        self.0.0.call::<N, Rest::Half>(self.1)
    }
}

struct Converting<All, Types>(All, Types);

impl<'a, F: Family + 'a, Results: Env + 'a, E, All: AllArms<'a, F, Results, E>> Algebra<'a, F, Owning>
    for Converting<All, Conversion<F, Results, E>>
{
    type Results = Results;
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply<N: Index>(
        &mut self,
        layer: LayerWith<'a, F::Member<N>, Owning, Results>,
    ) -> Result<Results::At<N>, E> {
        self.0.call::<N, N>(layer)
    }
}

/// The layer of `T` with its children, and no pointers round them.
pub type Unboxed<T> = Converted<<T as Derived>::Family, Members<<T as Derived>::Family>>;

impl<From, To: Derived> Becomes<From, To> {
    /// The value of `layer`, with whichever pointers `To` has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close<'a>(self, layer: LayerOf<'a, To, Unboxed<To>>) -> To
    where
        To: 'a,
    {
        let mut walker =
            Walker { pass: Boxing::<<To as Derived>::Family>::default(), step: Keep, stack: Stack::LAZY };
        let layer = <To as Derived>::Naming::show(layer);
        To::__from_layer(always(walker.named_layer::<<To as Derived>::Family, <To as Derived>::Index>(layer)))
    }
}

impl<From, To: Derived> Becomes<From, Vec<To>> {
    /// `close`, as a list of one.
    #[inline]
    pub fn list_of<'a>(self, layer: LayerOf<'a, To, Unboxed<To>>) -> Vec<To>
    where
        To: 'a,
    {
        Vec::from([Becomes::<From, To>(PhantomData).close(layer)])
    }
}

type Boxing<F> = Carry<Converted<F, Members<F>>, Own<Stored<F>>, Reads, Infallible>;

struct Keep;

impl<'a, F: Family + 'a> Step<'a, Boxing<F>> for Keep {
    const RECURSES: bool = false;

    #[inline(always)]
    fn child<N: Index>(
        _: &mut Walker<Boxing<F>, Self>,
        child: F::Member<N>,
    ) -> Result<F::Member<N>, Infallible> {
        Ok(child)
    }
}
