//! Four walks over a whole value, each in two ways: by the fused map of each layer, and by its code.

use std::convert::Infallible;
use std::marker::PhantomData;
use std::ptr::from_ref;

use polytypic::code::{Borrowed, BorrowedMut, Codes, Functor};
use polytypic::deep::DeepClone;
use polytypic::toolkit::walk::{
    Both, Carry, Copy, Nothing, Reads, Ref, Step, Stored, Supports, WalkAll, Walker, Writes,
};
use polytypic::toolkit::{Any, Cloneable};
use polytypic::{Family, Index, Mismatch, Repr, Writable};

use crate::addresses::Addresses;

pub const FUSED: bool = true;
pub const BY_CODE: bool = false;

/// A step that notes the address of each child.
struct Way<F, const IS_FUSED: bool>(Vec<usize>, PhantomData<F>);

impl<F, const IS_FUSED: bool> Way<F, IS_FUSED> {
    fn new() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

type Reading<F> = Addresses<Borrowed, F, Reads>;

/// The addresses of the leaves, and those of the children.
pub fn read<T: Repr, const IS_FUSED: bool>(value: &T) -> [Vec<usize>; 2] {
    let mut walker = Walker::new(Reading::new(), Way::<T::Family, IS_FUSED>::new());
    let Ok(()) = walker.child::<T::Index>(value);
    [walker.pass.0, walker.step.0]
}

impl<'a, F: Family + 'a, const IS_FUSED: bool> Step<'a, Reading<F>> for Way<F, IS_FUSED> {
    fn child<N: Index>(
        walker: &mut Walker<Reading<F>, Self>,
        node: &'a F::Member<N>,
    ) -> Result<(), Infallible> {
        walker.step.0.push(from_ref(node).addr());
        if IS_FUSED {
            Repr::__visit::<N, _, _>(walker, node)
        } else {
            walker.layer::<F::Codes, N>(node.view()).map(drop)
        }
    }
}

type Writing<F> = Addresses<BorrowedMut, F, Writes<Stored<F>>>;

/// As [`read`].
pub fn written<T: Writable, const IS_FUSED: bool>(value: &mut T) -> [Vec<usize>; 2] {
    let mut walker = Walker::new(Writing::new(), Way::<T::Family, IS_FUSED>::new());
    let Ok(()) = walker.child::<T::Index>(value);
    [walker.pass.0, walker.step.0]
}

impl<'a, F: Family<Codes: WalkAll<Any, Writes<Stored<F>>>> + 'a, const IS_FUSED: bool> Step<'a, Writing<F>>
    for Way<F, IS_FUSED>
{
    fn child<N: Index>(
        walker: &mut Walker<Writing<F>, Self>,
        node: &'a mut F::Member<N>,
    ) -> Result<(), Infallible> {
        walker.step.0.push(from_ref(node).addr());
        if IS_FUSED {
            Repr::__visit_mut::<N, _, _>(walker, node)
        } else {
            walker.layer::<F::Codes, N>(node.view_mut()).map(drop)
        }
    }
}

type Pairing<F> = Carry<Both<Ref<Stored<F>>, Ref<Stored<F>>>, Nothing, Reads, Mismatch>;

/// The addresses of the pairs of children, up to the first difference in shape.
pub fn paired<T: Repr, const IS_FUSED: bool>(left: &T, right: &T) -> (Result<(), Mismatch>, Vec<usize>) {
    let mut walker = Walker::new(Pairing::default(), Way::<T::Family, IS_FUSED>::new());
    (walker.child::<T::Index>((left, right)), walker.step.0)
}

impl<'a, F: Family + 'a, const IS_FUSED: bool> Step<'a, Pairing<F>> for Way<F, IS_FUSED> {
    fn child<N: Index>(
        walker: &mut Walker<Pairing<F>, Self>,
        (left, right): (&'a F::Member<N>, &'a F::Member<N>),
    ) -> Result<(), Mismatch> {
        walker.step.0.extend([left, right].map(|node| from_ref(node).addr()));
        if IS_FUSED {
            Repr::__visit_pair::<N, _, _>(walker, (left, right))
        } else {
            let layer = <<F::Codes as Codes>::At<N>>::zip(left.view(), right.view())?;
            walker.layer::<F::Codes, N>(layer).map(drop)
        }
    }
}

type Copying<F> = Copy<Stored<F>, Stored<F>, Cloneable, Infallible>;

/// A copy, and the addresses of the children that it was made from.
pub fn copied<T: DeepClone, const IS_FUSED: bool>(value: &T) -> (T, Vec<usize>) {
    let mut walker = Walker::new(Copying::default(), Way::<T::Family, IS_FUSED>::new());
    let Ok(copy) = walker.child::<T::Index>(value);
    (copy, walker.step.0)
}

impl<'a, F: Supports<Cloneable> + 'a, const IS_FUSED: bool> Step<'a, Copying<F>> for Way<F, IS_FUSED> {
    fn child<N: Index>(
        walker: &mut Walker<Copying<F>, Self>,
        node: &'a F::Member<N>,
    ) -> Result<F::Member<N>, Infallible> {
        walker.step.0.push(from_ref(node).addr());
        if IS_FUSED {
            walker.named_layer::<F, N>(Repr::__layer(node)).map(Repr::__from_layer)
        } else {
            // Optimising, rustc 1.95 crashes on `.map(Repr::in_)` if a generic caller says which member `N` is.
            Ok(Repr::in_(walker.layer::<F::Codes, N>(node.view())?))
        }
    }
}
