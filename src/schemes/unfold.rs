//! Unfolds: `ana` and `hylo`.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::algebra::{Closure, enter_only, leave_only};
use super::{Algebra, Coalgebra, CoalgebraCases};
use crate::doc::example;
use crate::layer::{Carry, Holes, OwnedLayer, Owning};
use crate::plumbing::always;
use crate::repr::code::{Own, Rec};
use crate::repr::walk::{Out, Reads, Step, Walker};
use crate::repr::{Env, Family, Index, Repr, Stored};

type SeedOf<'a, T, C> = <<C as Coalgebra<'a, <T as Repr>::Family>>::Seeds as Env>::At<<T as Repr>::Index>;
type ResultOf<'a, T, A> =
    <<A as Algebra<'a, <T as Repr>::Family, Owning>>::Results as Env>::At<<T as Repr>::Index>;

/// Unfolds, for every [`Repr`] type. Seeds grow depth first and left to right, safely at any depth.
///
/// The examples use this type:
///
/// ```
#[doc = example!(tree)]
/// ```
pub trait Unfold: Repr {
    /// Grows a value from a seed: `coalgebra` gives the top layer, with seeds for the children.
    ///
    /// `ana(coalg) = in ∘ map(ana(coalg)) ∘ coalg`. In a family the closure gives the other members
    /// as [`Nested`](crate::Nested) layers; [`ana_with`](Self::ana_with) takes a function for each.
    ///
    /// ```
    #[doc = example!(hidden tree)]
    /// let tree = Tree::ana(1, |depth| match depth {
    ///     0 => TreeF::Leaf('a'),
    ///     _ => TreeF::Bin(depth - 1, depth - 1),
    /// });
    /// assert_eq!(tree, pair('a', 'a'));
    /// ```
    #[inline]
    fn ana<'a, Seed: 'a>(seed: Seed, mut coalgebra: impl FnMut(Seed) -> OwnedLayer<'a, Self, Seed>) -> Self
    where
        Self: 'a,
    {
        always(Self::try_ana(seed, move |seed| Ok(coalgebra(seed))))
    }

    /// [`ana`](Self::ana) with a coalgebra that may fail: the thesis' `partana`. After the first
    /// error, what was built is dropped without overflow.
    ///
    /// ```
    #[doc = example!(hidden tree)]
    /// let balanced = |items: &[u8]| {
    ///     Tree::try_ana(items, |items| match items {
    ///         [] => Err("no items"),
    ///         [item] => Ok(TreeF::Leaf(*item)),
    ///         _ => Ok(TreeF::Bin(&items[..items.len() / 2], &items[items.len() / 2..])),
    ///     })
    /// };
    /// assert_eq!(balanced(&[1, 2]), Ok(pair(1, 2)));
    /// assert_eq!(balanced(&[]), Err("no items"));
    /// ```
    #[inline]
    fn try_ana<'a, Seed: 'a, E>(
        seed: Seed,
        coalgebra: impl FnMut(Seed) -> Result<OwnedLayer<'a, Self, Seed>, E>,
    ) -> Result<Self, E>
    where
        Self: 'a,
    {
        Self::try_ana_with(
            enter_only::<Self, Seed, Owning>(seed),
            Closure::<Self, Seed, E, _>::new(coalgebra),
        )
    }

    /// Unfolds and folds in one pass. No value of `Self` is built: it only gives the recursion its shape.
    ///
    /// `hylo(coalg, alg) = alg ∘ map(hylo(coalg, alg)) ∘ coalg = cata(alg) ∘ ana(coalg)`.
    ///
    /// ```
    #[doc = example!(hidden tree)]
    /// let fibonacci: u64 = Tree::<u64>::hylo(
    ///     10,
    ///     |n| if n < 2 { TreeF::Leaf(n) } else { TreeF::Bin(n - 1, n - 2) },
    ///     |layer| match layer {
    ///         TreeF::Leaf(n) => n,
    ///         TreeF::Bin(a, b) => a + b,
    ///     },
    /// );
    /// assert_eq!(fibonacci, 55);
    /// ```
    #[inline]
    fn hylo<'a, Seed: 'a, R: 'a>(
        seed: Seed,
        mut coalgebra: impl FnMut(Seed) -> OwnedLayer<'a, Self, Seed>,
        mut algebra: impl FnMut(OwnedLayer<'a, Self, R>) -> R,
    ) -> R
    where
        Self: 'a,
    {
        always(Self::try_hylo(seed, move |seed| Ok(coalgebra(seed)), move |layer| Ok(algebra(layer))))
    }

    /// [`hylo`](Self::hylo) with functions that may fail: the thesis' `parthylo`. It stops at the
    /// first error of either.
    #[inline]
    fn try_hylo<'a, Seed: 'a, R: 'a, E>(
        seed: Seed,
        coalgebra: impl FnMut(Seed) -> Result<OwnedLayer<'a, Self, Seed>, E>,
        algebra: impl FnMut(OwnedLayer<'a, Self, R>) -> Result<R, E>,
    ) -> Result<R, E>
    where
        Self: 'a,
    {
        let (coalgebra, algebra) =
            (Closure::<Self, Seed, E, _>::new(coalgebra), Closure::<Self, R, E, _>::new(algebra));
        Self::try_hylo_with(enter_only::<Self, Seed, Owning>(seed), coalgebra, algebra)
            .map(leave_only::<Self, R, Owning>)
    }

    /// Starts a coalgebra for [`ana_with`](Self::ana_with), with a closure for each member.
    ///
    /// `Seeds` gives the members' seed types, as `Results` does for [`algebra`](crate::Fold::algebra).
    ///
    /// ```
    /// use polytypic::prelude::*;
    /// use polytypic::frunk::HList;
    ///
    /// #[polytypic::module]
    /// mod parity {
    ///     pub enum Even { Zero, AfterOdd(Odd) }
    ///     pub struct Odd(pub Box<Even>);
    /// }
    /// use parity::*;
    ///
    /// # fn main() {
    /// let count = Even::coalgebra::<HList![u8, u32], _>()
    ///     .on::<Even>(|n| if n == 0 { EvenF::Zero } else { EvenF::AfterOdd(u32::from(n) - 1) })
    ///     .on::<Odd>(|n| OddF(n as u8 - 1));
    /// assert_eq!(Even::ana_with(6, count).descendants_of::<Odd>().count(), 3);
    /// # }
    /// ```
    fn coalgebra<'a, Seeds: Env, E>() -> CoalgebraCases<'a, Self::Family, Seeds, E> {
        CoalgebraCases::new()
    }

    /// [`ana`](Self::ana) with a [`coalgebra`](Self::coalgebra) for the whole family.
    #[inline]
    fn ana_with<'a, C: Coalgebra<'a, Self::Family, Error = Infallible>>(
        seed: SeedOf<'a, Self, C>,
        coalgebra: C,
    ) -> Self
    where
        Self: 'a,
    {
        always(Self::try_ana_with(seed, coalgebra))
    }

    /// [`try_ana`](Self::try_ana) with a [`coalgebra`](Self::coalgebra) for the whole family.
    #[inline]
    fn try_ana_with<'a, C: Coalgebra<'a, Self::Family>>(
        seed: SeedOf<'a, Self, C>,
        coalgebra: C,
    ) -> Result<Self, C::Error>
    where
        Self: 'a,
    {
        Walker::new(Carry::default(), Ana(coalgebra, PhantomData::<Self::Family>)).child::<Self::Index>(seed)
    }

    /// [`hylo`](Self::hylo) with a [`coalgebra`](Self::coalgebra) and an
    /// [`owned_algebra`](crate::Fold::owned_algebra) for the whole family.
    #[inline]
    fn hylo_with<'a, C, A>(seed: SeedOf<'a, Self, C>, coalgebra: C, algebra: A) -> ResultOf<'a, Self, A>
    where
        Self: 'a,
        C: Coalgebra<'a, Self::Family, Error = Infallible>,
        A: Algebra<'a, Self::Family, Owning, Error = Infallible>,
    {
        always(Self::try_hylo_with(seed, coalgebra, algebra))
    }

    /// [`try_hylo`](Self::try_hylo) with a coalgebra and an algebra for the whole family.
    #[inline]
    fn try_hylo_with<'a, C, A>(
        seed: SeedOf<'a, Self, C>,
        coalgebra: C,
        algebra: A,
    ) -> Result<ResultOf<'a, Self, A>, C::Error>
    where
        Self: 'a,
        C: Coalgebra<'a, Self::Family>,
        A: Algebra<'a, Self::Family, Owning, Error = C::Error>,
    {
        Walker::new(Carry::default(), Hylo(coalgebra, algebra, PhantomData::<Self::Family>))
            .child::<Self::Index>(seed)
    }
}

impl<T: Repr> Unfold for T {}

/// From a layer of the seeds of `C` to one in scope `To`.
type Growing<'a, F, C, To> =
    Carry<Own<Holes<F, <C as Coalgebra<'a, F>>::Seeds>>, Own<To>, Reads, <C as Coalgebra<'a, F>>::Error>;
type Refolding<'a, F, C, A> = Growing<'a, F, C, Holes<F, <A as Algebra<'a, F, Owning>>::Results>>;

struct Ana<C, F>(C, PhantomData<F>);

impl<'a, F: Family + 'a, C: Coalgebra<'a, F>> Step<'a, Growing<'a, F, C, Stored<F>>> for Ana<C, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Growing<'a, F, C, Stored<F>>, Self>,
        seed: <C::Seeds as Env>::At<N>,
    ) -> Result<F::Member<N>, C::Error> {
        let seeds = walker.step.0.apply::<N>(seed)?;
        walker.named_layer::<F, N>(seeds).map(Repr::__from_layer)
    }
}

struct Hylo<C, A, F>(C, A, PhantomData<F>);

impl<'a, F: Family + 'a, C: Coalgebra<'a, F>, A: Algebra<'a, F, Owning, Error = C::Error>>
    Step<'a, Refolding<'a, F, C, A>> for Hylo<C, A, F>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Refolding<'a, F, C, A>, Self>,
        seed: <C::Seeds as Env>::At<N>,
    ) -> Out<'a, Refolding<'a, F, C, A>, Rec<N>> {
        let seeds = walker.step.0.apply::<N>(seed)?;
        let results = walker.named_layer::<F, N>(seeds)?;
        walker.step.1.apply::<N>(results)
    }
}
