//! `cata_by`, `histo` and `apo`.

use core::convert::Infallible;
use core::marker::PhantomData;
use core::ops::ControlFlow;

use crate::deep::Deep;
use crate::layer::{Borrowing, Carry, Holding, Holes, Layer, LayerWith, Only, OwnedLayer, Owning, Refs};
use crate::plumbing::always;
use crate::repr::code::{Nested, Own, Ref};
use crate::repr::walk::{Reads, Step, Walker};
use crate::repr::{Bit, Env, Index, Member, Members, Repr, Stored};
use crate::schemes::{enter_only, leave_only};

type Values<T> = Stored<<T as Repr>::Family>;
type Results<'a, T, R> = <Borrowing as Holding>::Form<'a, <T as Repr>::Family, Only<'a, T, R, Borrowing>>;
type Folding<'a, T, R, E> = Carry<Ref<Values<T>>, Results<'a, T, R>, Reads, E>;

/// The layer of `Kind` in a fold over `T`.
pub(super) type KindLayer<'a, T, Kind, R> =
    LayerWith<'a, Member<T, <Kind as Repr>::Index>, Borrowing, Only<'a, T, R, Borrowing>>;

#[inline]
pub(super) fn cata_by<'a, T: Repr, K: Index, R: 'a, E>(
    root: &'a T,
    kind: impl FnMut(&'a T) -> &'a Member<T, K>,
    algebra: impl FnMut(&'a T, LayerWith<'a, Member<T, K>, Borrowing, Only<'a, T, R, Borrowing>>) -> Result<R, E>,
) -> Result<R, E> {
    let step = ByKind(kind, algebra, PhantomData::<(T, K, R)>);
    Walker::new(Folding::<T, R, E>::default(), step)
        .child::<T::Index>(root)
        .map(leave_only::<T, R, Borrowing>)
}

struct ByKind<Kind, Algebra, Types>(Kind, Algebra, PhantomData<Types>);

impl<'a, T: Repr + 'a, K: Index, R: 'a, E, Kind, Algebra> Step<'a, Folding<'a, T, R, E>>
    for ByKind<Kind, Algebra, (T, K, R)>
where
    Kind: FnMut(&'a T) -> &'a Member<T, K>,
    Algebra: FnMut(&'a T, LayerWith<'a, Member<T, K>, Borrowing, Only<'a, T, R, Borrowing>>) -> Result<R, E>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Folding<'a, T, R, E>, Self>,
        node: &'a Member<T, N>,
    ) -> Result<<Only<'a, T, R, Borrowing> as Env>::At<N>, E> {
        Ok(<N::Is<T::Index>>::join(match N::cast::<T::Index, Refs<'a, Members<T::Family>>>(node) {
            Ok(node) => {
                let layer = Repr::__layer(walker.step.0(node));
                let results = walker.named_layer::<T::Family, K>(layer)?;
                Ok(walker.step.1(node, results)?)
            }
            Err(other) => Err(Nested::new(walker.named_layer::<T::Family, N>(Repr::__layer(other))?)),
        }))
    }
}

/// What [`histo`](super::Passes::histo) has found for a child, and for all below it.
#[derive(Debug)]
#[non_exhaustive]
pub struct History<'a, T: Repr + 'a, R: 'a> {
    /// The child's result.
    pub result: R,
    /// The child's layer, with a `History` for each of its own children.
    pub layer: Nested<'a, T::Naming, Results<'a, T, Self>>,
}

impl<'a, T: Repr + 'a, R: 'a> History<'a, T, R> {
    pub(super) fn new(result: R, layer: Layer<'a, T, Self>) -> Self {
        Self { result, layer: Nested::new(layer) }
    }
}

type Seeds<'a, T, Finished, Seed> = Only<'a, T, ControlFlow<Finished, Seed>, Owning>;
type SeedLayer<'a, T, Finished, Seed> = Own<Holes<<T as Repr>::Family, Seeds<'a, T, Finished, Seed>>>;
type Growing<'a, T, Seed, E> = Carry<SeedLayer<'a, T, Deep<T>, Seed>, Own<Values<T>>, Reads, E>;

#[inline]
pub(super) fn apo<'a, T: Repr + 'a, Seed: 'a, E>(
    seed: Seed,
    coalgebra: impl FnMut(Seed) -> Result<OwnedLayer<'a, T, ControlFlow<T, Seed>>, E>,
) -> Result<T, E> {
    Walker::new(Growing::<T, Seed, E>::default(), Apo(coalgebra, PhantomData::<(T, Seed)>))
        .child::<T::Index>(enter_only::<T, _, Owning>(ControlFlow::Continue(seed)))
}

struct Apo<Coalgebra, Types>(Coalgebra, PhantomData<Types>);

impl<'a, T: Repr + 'a, Seed: 'a, E, Coalgebra> Step<'a, Growing<'a, T, Seed, E>> for Apo<Coalgebra, (T, Seed)>
where
    Coalgebra: FnMut(Seed) -> Result<OwnedLayer<'a, T, ControlFlow<T, Seed>>, E>,
{
    fn child<N: Index>(
        walker: &mut Walker<Growing<'a, T, Seed, E>, Self>,
        seed: <Seeds<'a, T, Deep<T>, Seed> as Env>::At<N>,
    ) -> Result<Member<T, N>, E> {
        let value = match <N::Is<T::Index>>::split(seed) {
            Ok(ControlFlow::Break(finished)) => Deep::into_inner(finished),
            Ok(ControlFlow::Continue(seed)) => {
                let seeds = walker.step.0(seed)?;
                let mut protecting =
                    walker.beside(Protecting::<T, Seed>::default(), Protect(PhantomData::<(T, Seed)>));
                let seeds = always(protecting.named_layer::<T::Family, T::Index>(seeds));
                T::__from_layer(walker.named_layer::<T::Family, T::Index>(seeds)?)
            }
            Err(other) => {
                return Ok(Repr::__from_layer(walker.named_layer::<T::Family, N>(other.into_layer())?));
            }
        };
        Ok(T::Index::cast::<N, Members<T::Family>>(value)
            .unwrap_or_else(|_| unreachable!("the indices are equal")))
    }
}

type Protecting<'a, T, Seed> =
    Carry<SeedLayer<'a, T, T, Seed>, SeedLayer<'a, T, Deep<T>, Seed>, Reads, Infallible>;

/// Puts each finished value in a `Deep`, since it is dropped if an earlier sibling fails.
struct Protect<Types>(PhantomData<Types>);

impl<'a, T: Repr + 'a, Seed: 'a> Step<'a, Protecting<'a, T, Seed>> for Protect<(T, Seed)> {
    fn child<N: Index>(
        walker: &mut Walker<Protecting<'a, T, Seed>, Self>,
        seed: <Seeds<'a, T, T, Seed> as Env>::At<N>,
    ) -> Result<<Seeds<'a, T, Deep<T>, Seed> as Env>::At<N>, Infallible> {
        Ok(<N::Is<T::Index>>::join(match <N::Is<T::Index>>::split(seed) {
            Ok(seed) => Ok(ControlFlow::map_break(seed, Deep::new)),
            Err(other) => Err(Nested::new(walker.named_layer::<T::Family, N>(other.into_layer())?)),
        }))
    }
}
