//! Algebras and coalgebras over a whole family, and a single closure as one.

use core::marker::PhantomData;

use crate::layer::{Borrowing, Holding, LayerWith, Layers, Only, OwnedLayer, Owning};
use crate::repr::code::Nested;
use crate::repr::{Bit, Env, Family, Index, Repr};

/// A function for each member of the family `F`, from a layer of results to the member's result.
///
/// Build one from closures with [`Fold::algebra`](crate::Fold::algebra). Implement it yourself only
/// to treat all members alike, in code that is generic in the type.
#[diagnostic::on_unimplemented(
    message = "this is not a complete algebra of the kind that the scheme needs",
    note = "`cata_with` takes `T::algebra()`, `para_with` takes `T::para_algebra()`, \
            and `into_cata_with` and `hylo_with` take `T::owned_algebra()`"
)]
pub trait Algebra<'a, F: Family + 'a, H: Holding = Borrowing> {
    /// The result type of each member.
    type Results: Env + 'a;
    /// What stops the fold.
    type Error;

    /// The function for member `N`.
    fn apply<N: Index>(
        &mut self,
        layer: LayerWith<'a, F::Member<N>, H, Self::Results>,
    ) -> Result<<Self::Results as Env>::At<N>, Self::Error>;
}

type SeedLayer<'a, F, N, Seeds> = LayerWith<'a, <F as Family>::Member<N>, Owning, Seeds>;

/// A function for each member of the family `F`, from the member's seed to a layer of seeds.
///
/// Build one from closures with [`Unfold::coalgebra`](crate::Unfold::coalgebra).
pub trait Coalgebra<'a, F: Family + 'a> {
    /// The seed type of each member.
    type Seeds: Env + 'a;
    /// What stops the unfold.
    type Error;

    /// The function for member `N`.
    fn apply<N: Index>(
        &mut self,
        seed: <Self::Seeds as Env>::At<N>,
    ) -> Result<SeedLayer<'a, F, N, Self::Seeds>, Self::Error>;
}

impl<'a, F: Family + 'a, H: Holding, A: Algebra<'a, F, H>> Algebra<'a, F, H> for &mut A {
    type Results = A::Results;
    type Error = A::Error;

    #[inline]
    fn apply<N: Index>(
        &mut self,
        layer: LayerWith<'a, F::Member<N>, H, A::Results>,
    ) -> Result<<A::Results as Env>::At<N>, A::Error> {
        A::apply::<N>(self, layer)
    }
}

impl<'a, F: Family + 'a, C: Coalgebra<'a, F>> Coalgebra<'a, F> for &mut C {
    type Seeds = C::Seeds;
    type Error = C::Error;

    #[inline]
    fn apply<N: Index>(
        &mut self,
        seed: <C::Seeds as Env>::At<N>,
    ) -> Result<LayerWith<'a, F::Member<N>, Owning, C::Seeds>, C::Error> {
        C::apply::<N>(self, seed)
    }
}

/// One closure for the member `T`, whose result or seed is `R`. The other members are [`Nested`].
pub(crate) struct Closure<T, R, E, Function>(Function, PhantomData<fn(T, R) -> E>);

impl<T: Repr, R, E, Function> Closure<T, R, E, Function> {
    #[inline]
    pub fn new(function: Function) -> Self {
        Self(function, PhantomData)
    }
}

/// `R`, as the entry for `T` itself among the results or seeds of a single closure.
#[inline]
pub(crate) fn enter_only<'a, T: Repr + 'a, R: 'a, H: Holding>(
    value: R,
) -> <Only<'a, T, R, H> as Env>::At<T::Index> {
    <<T::Index as Index>::Is<T::Index>>::join(Ok(value))
}

/// The inverse of `enter_only`.
#[inline]
pub(crate) fn leave_only<'a, T: Repr + 'a, R: 'a, H: Holding>(
    entry: <Only<'a, T, R, H> as Env>::At<T::Index>,
) -> R {
    <<T::Index as Index>::Is<T::Index>>::split(entry).unwrap_or_else(|_| unreachable!("an index is itself"))
}

impl<'a, T: Repr + 'a, R: 'a, E, H: Holding, Function> Algebra<'a, T::Family, H>
    for Closure<T, R, E, Function>
where
    Function: FnMut(LayerWith<'a, T, H, Only<'a, T, R, H>>) -> Result<R, E>,
{
    type Results = Only<'a, T, R, H>;
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply<N: Index>(
        &mut self,
        layer: LayerWith<'a, <T::Family as Family>::Member<N>, H, Self::Results>,
    ) -> Result<<Self::Results as Env>::At<N>, E> {
        let result =
            match N::cast::<T::Index, Layers<'a, T::Family, H::Form<'a, T::Family, Self::Results>>>(layer) {
                Ok(layer) => Ok((self.0)(layer)?),
                Err(other) => Err(Nested::new(other)),
            };
        Ok(<N::Is<T::Index>>::join(result))
    }
}

impl<'a, T: Repr + 'a, Seed: 'a, E, Function> Coalgebra<'a, T::Family> for Closure<T, Seed, E, Function>
where
    Function: FnMut(Seed) -> Result<OwnedLayer<'a, T, Seed>, E>,
{
    type Seeds = Only<'a, T, Seed, Owning>;
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply<N: Index>(
        &mut self,
        seed: <Self::Seeds as Env>::At<N>,
    ) -> Result<LayerWith<'a, <T::Family as Family>::Member<N>, Owning, Self::Seeds>, E> {
        type AllLayers<'a, F, Seeds> = Layers<'a, F, <Owning as Holding>::Form<'a, F, Seeds>>;
        Ok(match <N::Is<T::Index>>::split(seed) {
            Ok(seed) => T::Index::cast::<N, AllLayers<'a, T::Family, Self::Seeds>>((self.0)(seed)?)
                .unwrap_or_else(|_| unreachable!("the indices are equal")),
            Err(nested) => nested.into_layer(),
        })
    }
}
