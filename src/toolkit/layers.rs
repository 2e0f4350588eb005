//! Work on the top layer of a value, in the form that `cata` and `ana` use.
//!
//! Other members of the family are part of the layer, as `Nested` layers.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use crate::doc::example;
use crate::layer::{Borrowing, Carry, Holding, Layer, LayerWith, Only, OwnedLayer, Owning, Refs};
use crate::plumbing::always;
use crate::repr::code::{Form, Mismatch, Nested, Nothing, Own, Rec, Ref};
use crate::repr::walk::{Moves, Opens, Out, Reads, Step, Twin, Walker};
use crate::repr::{Bit, CodesOf, Env, Index, Member, Members, Repr, Stored};
use crate::schemes::Movable;
use crate::unify::{Unify, match_layer};

type Results<'a, T, R, H> = <H as Holding>::Form<'a, <T as Repr>::Family, Only<'a, T, R, H>>;
type Values<T> = Stored<<T as Repr>::Family>;

type Lending<'a, T, R> = Carry<Ref<Values<T>>, Results<'a, T, R, Borrowing>, Reads, Infallible>;
type Opening<'a, T, R> = Carry<Own<Values<T>>, Results<'a, T, R, Owning>, Moves<Values<T>>, Infallible>;
type Closing<'a, T, R> = Carry<Results<'a, T, R, Owning>, Own<Values<T>>, Reads, Infallible>;
type Draining<'a, T, R, H> = Carry<Results<'a, T, R, H>, Nothing, Reads, Infallible>;

/// The step that calls a function between the children that are a `T` and their `R`.
struct Nearest<T, R, Function>(Function, PhantomData<fn(T) -> R>);

fn walker<'a, T, R, P: crate::repr::walk::Pass<'a> + Default, Function>(
    function: Function,
) -> Walker<P, Nearest<T, R, Function>>
where
    Nearest<T, R, Function>: Step<'a, P>,
{
    Walker::new(P::default(), Nearest(function, PhantomData))
}

/// The top layer of `value`, with `function` applied to each child: `map(function) ∘ out`.
///
/// ```
#[doc = example!(hidden expr)]
/// use polytypic::toolkit::{fold_layer, map_layer};
///
/// let sum = add(Expr::Num(1), add(Expr::Num(2), Expr::Num(3)));
/// let sizes = map_layer(&sum, |child| child.descendants().count());
/// assert!(matches!(sizes, ExprF::Add(1, 3)));
/// assert_eq!(fold_layer::<Expr, usize, _>(sizes, 1, |total, size| total + size), 5);
/// ```
pub fn map_layer<'a, T: Repr, R: 'a>(value: &'a T, function: impl FnMut(&'a T) -> R) -> Layer<'a, T, R> {
    let mut walker = walker::<T, R, Lending<'a, T, R>, _>(function);
    always(walker.named_layer::<T::Family, T::Index>(T::__layer(value)))
}

impl<'a, T: Repr + 'a, R: 'a, Function: FnMut(&'a T) -> R> Step<'a, Lending<'a, T, R>>
    for Nearest<T, R, Function>
{
    fn child<N: Index>(
        walker: &mut Walker<Lending<'a, T, R>, Self>,
        child: &'a Member<T, N>,
    ) -> Out<'a, Lending<'a, T, R>, Rec<N>> {
        Ok(<N::Is<T::Index>>::join(match N::cast::<T::Index, Refs<'a, Members<T::Family>>>(child) {
            Ok(child) => Ok(walker.step.0(child)),
            Err(other) => Err(Nested::new(walker.named_layer::<T::Family, N>(Repr::__layer(other))?)),
        }))
    }
}

/// [`map_layer`] that consumes the value.
///
/// ```
#[doc = example!(hidden expr)]
/// use polytypic::toolkit::{from_layer, into_layer};
///
/// let layer = into_layer(add(Expr::Num(1), Expr::Num(2)), Some);
/// assert!(matches!(layer, ExprF::Add(Some(Expr::Num(1)), _)));
/// assert_eq!(from_layer::<Expr, _>(layer, Option::unwrap), add(Expr::Num(1), Expr::Num(2)));
/// ```
pub fn into_layer<'a, T: Movable + 'a, R: 'a>(
    value: T,
    function: impl FnMut(T) -> R,
) -> OwnedLayer<'a, T, R> {
    let mut walker = walker::<T, R, Opening<'a, T, R>, _>(function);
    always(walker.named_layer::<T::Family, T::Index>(T::__into_layer(value)))
}

impl<'a, T: Movable + 'a, R: 'a, Function: FnMut(T) -> R> Step<'a, Opening<'a, T, R>>
    for Nearest<T, R, Function>
{
    fn child<N: Index>(
        walker: &mut Walker<Opening<'a, T, R>, Self>,
        child: Member<T, N>,
    ) -> Out<'a, Opening<'a, T, R>, Rec<N>> {
        Ok(<N::Is<T::Index>>::join(match N::cast::<T::Index, Members<T::Family>>(child) {
            Ok(child) => Ok(walker.step.0(child)),
            Err(other) => Err(Nested::new(walker.named_layer::<T::Family, N>(Repr::__into_layer(other))?)),
        }))
    }
}

/// The value with this top layer, and `function` applied to each child: `in ∘ map(function)`.
pub fn from_layer<'a, T: Repr + 'a, R: 'a>(layer: OwnedLayer<'a, T, R>, function: impl FnMut(R) -> T) -> T {
    let mut walker = walker::<T, R, Closing<'a, T, R>, _>(function);
    T::__from_layer(always(walker.named_layer::<T::Family, T::Index>(layer)))
}

impl<'a, T: Repr + 'a, R: 'a, Function: FnMut(R) -> T> Step<'a, Closing<'a, T, R>>
    for Nearest<T, R, Function>
{
    fn child<N: Index>(
        walker: &mut Walker<Closing<'a, T, R>, Self>,
        child: <Only<'a, T, R, Owning> as Env>::At<N>,
    ) -> Result<Member<T, N>, Infallible> {
        match <N::Is<T::Index>>::split(child) {
            Ok(child) => {
                let child = T::Index::cast::<N, Members<T::Family>>(walker.step.0(child));
                Ok(child.unwrap_or_else(|_| unreachable!("the indices are equal")))
            }
            Err(nested) => walker.named_layer::<T::Family, N>(nested.into_layer()).map(Repr::__from_layer),
        }
    }
}

/// Folds the results in a layer, left to right. With it, an algebra can be generic in the type.
pub fn fold_layer<'a, T: Repr + 'a, R: 'a, Total>(
    layer: Layer<'a, T, R>,
    start: Total,
    add: impl FnMut(Total, R) -> Total,
) -> Total {
    fold::<T, R, Borrowing, Total>(layer, start, add)
}

/// [`fold_layer`] for the layers of `into_cata`, `ana` and `hylo`.
pub fn fold_owned_layer<'a, T: Repr + 'a, R: 'a, Total>(
    layer: OwnedLayer<'a, T, R>,
    start: Total,
    add: impl FnMut(Total, R) -> Total,
) -> Total {
    fold::<T, R, Owning, Total>(layer, start, add)
}

fn fold<'a, T: Repr + 'a, R: 'a, H: Holding, Total>(
    layer: LayerWith<'a, T, H, Only<'a, T, R, H>>,
    start: Total,
    mut add: impl FnMut(Total, R) -> Total,
) -> Total {
    let mut total = Some(start);
    let each = Drain(|result| total = total.take().map(|total| add(total, result)), PhantomData::<(T, R, H)>);
    always(Walker::new(Draining::<T, R, H>::default(), each).named_layer::<T::Family, T::Index>(layer));
    total.expect("each step puts the total back")
}

struct Drain<Function, Types>(Function, PhantomData<Types>);

impl<'a, T: Repr + 'a, R: 'a, H: Holding, Function: FnMut(R)> Step<'a, Draining<'a, T, R, H>>
    for Drain<Function, (T, R, H)>
{
    fn child<N: Index>(
        walker: &mut Walker<Draining<'a, T, R, H>, Self>,
        child: <Results<'a, T, R, H> as Form<'a>>::Of<Rec<N>>,
    ) -> Result<(), Infallible> {
        match <N::Is<T::Index>>::split(H::result::<T::Family, Only<'a, T, R, H>, N>(child)) {
            Ok(result) => walker.step.0(result),
            Err(nested) => _ = walker.named_layer::<T::Family, N>(nested.into_layer())?,
        }
        Ok(())
    }
}

/// The common top layer of two values, with a pair for each child.
///
/// Ignored fields are those of the left, and a child inside one is paired with itself.
///
/// # Errors
///
/// If the layers differ in anything but their children.
///
/// ```
#[doc = example!(hidden expr)]
/// let (left, right) = (add(Expr::Num(1), Expr::Num(2)), add(Expr::Num(3), Expr::Num(4)));
/// let layer = polytypic::toolkit::zip_layer(&left, &right);
/// assert!(matches!(layer, Ok(ExprF::Add((Expr::Num(1), Expr::Num(3)), _))));
/// ```
pub fn zip_layer<'a, T: Unify>(left: &'a T, right: &'a T) -> Result<Layer<'a, T, (&'a T, &'a T)>, Mismatch> {
    match_layer(left, right)?;
    let mut walker = Walker::new(Pairing::<T>::default(), Partners(Vec::new()));
    partners::<T, T::Index>(&mut walker, (left, right))?;
    let mut partners = walker.step.0.into_iter();
    Ok(map_layer(left, |child| (child, partners.next().expect("both walks meet the same children"))))
}

type Pairing<T> = Carry<Twin<Values<T>>, Nothing, Reads, Mismatch>;

/// Collects the right one of each pair of children, ignored ones too.
struct Partners<'a, T>(Vec<&'a T>);

fn partners<'a, T: Repr, N: Index>(
    walker: &mut Walker<Pairing<T>, Partners<'a, T>>,
    pair: (&'a Member<T, N>, &'a Member<T, N>),
) -> Result<(), Mismatch> {
    walker
        .unnamed::<T::Family, N>(<Twin<Values<T>> as Opens<'a, Reads, CodesOf<T>>>::open::<N>(pair)?)
        .map(drop)
}

impl<'a, T: Repr> Step<'a, Pairing<T>> for Partners<'a, T> {
    fn child<N: Index>(
        walker: &mut Walker<Pairing<T>, Self>,
        pair: (&'a Member<T, N>, &'a Member<T, N>),
    ) -> Result<(), Mismatch> {
        let Ok(right) = N::cast::<T::Index, Refs<'a, Members<T::Family>>>(pair.1) else {
            return partners::<T, N>(walker, pair);
        };
        walker.step.0.push(right);
        Ok(())
    }
}
