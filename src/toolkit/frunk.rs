//! Layers as frunk's `Coproduct`s of `HList`s. Those nest linearly, so this suits some dozens of variants.

use ::frunk::coproduct::{CNil, Coproduct};
use ::frunk::{HCons, HNil};

use crate::doc::example;
use crate::layer::{Borrowing, Holding, Layer, Only, OwnedLayer, Owning};
use crate::repr::code::{Either, Field, Form, Functor, HasDrop, Naming, Own, Prod, Ref, Sum, Unit, Void};
use crate::repr::{Repr, Stored};
use crate::schemes::Movable;

/// The code of one constructor's fields.
pub trait Fields<'a, F: Form<'a>>: Functor + 'a {
    type Before<Tail>;

    fn push<Tail>(fields: Self::Value<'a, F>, tail: Tail) -> Self::Before<Tail>;
    fn pop<Tail>(list: Self::Before<Tail>) -> (Self::Value<'a, F>, Tail);
}

impl<'a, F: Form<'a>> Fields<'a, F> for Unit {
    type Before<Tail> = Tail;

    fn push<Tail>((): (), tail: Tail) -> Tail {
        tail
    }
    fn pop<Tail>(tail: Tail) -> ((), Tail) {
        ((), tail)
    }
}

impl<'a, F: Form<'a>, C: Field + 'a> Fields<'a, F> for C {
    type Before<Tail> = HCons<F::Of<C>, Tail>;

    fn push<Tail>(head: F::Of<C>, tail: Tail) -> Self::Before<Tail> {
        HCons { head, tail }
    }
    fn pop<Tail>(list: Self::Before<Tail>) -> (F::Of<C>, Tail) {
        (list.head, list.tail)
    }
}

impl<'a, F: Form<'a>, L: Fields<'a, F>, R: Fields<'a, F>> Fields<'a, F> for Prod<L, R> {
    type Before<Tail> = L::Before<R::Before<Tail>>;

    fn push<Tail>((left, right): Self::Value<'a, F>, tail: Tail) -> Self::Before<Tail> {
        L::push(left, R::push(right, tail))
    }
    fn pop<Tail>(list: Self::Before<Tail>) -> (Self::Value<'a, F>, Tail) {
        let (left, rest) = L::pop(list);
        let (right, tail) = R::pop(rest);
        ((left, right), tail)
    }
}

/// The code of some constructors.
pub trait Variants<'a, F: Form<'a>>: Functor + 'a {
    type Before<Rest>;

    fn inject<Rest>(value: Result<Self::Value<'a, F>, Rest>) -> Self::Before<Rest>;
    fn project<Rest>(coproduct: Self::Before<Rest>) -> Result<Self::Value<'a, F>, Rest>;
}

macro_rules! one_variant {
    ($([$($generics:tt)*] $code:ty),*) => {$(
        impl<'a, F: Form<'a>, $($generics)*> Variants<'a, F> for $code {
            type Before<Rest> = Coproduct<<Self as Fields<'a, F>>::Before<HNil>, Rest>;

            fn inject<Rest>(value: Result<Self::Value<'a, F>, Rest>) -> <Self as Variants<'a, F>>::Before<Rest> {
                value.map_or_else(Coproduct::Inr, |fields| Coproduct::Inl(<Self as Fields<'a, F>>::push(fields, HNil)))
            }
            fn project<Rest>(coproduct: <Self as Variants<'a, F>>::Before<Rest>) -> Result<Self::Value<'a, F>, Rest> {
                match coproduct {
                    Coproduct::Inl(list) => Ok(<Self as Fields<'a, F>>::pop::<HNil>(list).0),
                    Coproduct::Inr(rest) => Err(rest),
                }
            }
        }
    )*};
}
one_variant!([] Unit, [C: Field + 'a] C, [L: Fields<'a, F>, R: Fields<'a, F>] Prod<L, R>);

impl<'a, F: Form<'a>> Variants<'a, F> for Void {
    type Before<Rest> = Rest;

    fn inject<Rest>(Err(rest): Result<Self::Value<'a, F>, Rest>) -> Rest {
        rest
    }
    fn project<Rest>(rest: Rest) -> Result<Self::Value<'a, F>, Rest> {
        Err(rest)
    }
}

impl<'a, F: Form<'a>, C: Variants<'a, F>> Variants<'a, F> for HasDrop<C> {
    type Before<Rest> = C::Before<Rest>;

    fn inject<Rest>(value: Result<C::Value<'a, F>, Rest>) -> C::Before<Rest> {
        C::inject(value)
    }
    fn project<Rest>(coproduct: C::Before<Rest>) -> Result<C::Value<'a, F>, Rest> {
        C::project(coproduct)
    }
}

impl<'a, F: Form<'a>, L: Variants<'a, F>, R: Variants<'a, F>> Variants<'a, F> for Sum<L, R> {
    type Before<Rest> = L::Before<R::Before<Rest>>;

    fn inject<Rest>(value: Result<Either<'a, L, R, F>, Rest>) -> Self::Before<Rest> {
        L::inject(match value {
            Ok(Either::Left(left)) => Ok(left),
            Ok(Either::Right(right)) => Err(R::inject(Ok(right))),
            Err(rest) => Err(R::inject(Err(rest))),
        })
    }
    fn project<Rest>(coproduct: Self::Before<Rest>) -> Result<Either<'a, L, R, F>, Rest> {
        L::project(coproduct).map(Either::Left).or_else(|later| R::project(later).map(Either::Right))
    }
}

type CoproductOf<'a, T, F> = <<T as Repr>::Functor as Variants<'a, F>>::Before<CNil>;
type Borrowed<T> = Ref<Stored<<T as Repr>::Family>>;
type Owned<T> = Own<Stored<<T as Repr>::Family>>;
type Results<'a, T, R, H> = <H as Holding>::Form<'a, <T as Repr>::Family, Only<'a, T, R, H>>;

fn anonymous<'a, C: Variants<'a, F>, F: Form<'a>>(coproduct: C::Before<CNil>) -> C::Value<'a, F> {
    let Ok(value) = C::project::<CNil>(coproduct);
    value
}

/// The top layer as a `Coproduct`, with an `HList` of references to the fields for each constructor.
///
/// ```
#[doc = example!(hidden expr)]
/// use polytypic::frunk::{HList, hlist};
///
/// let sum = add(Expr::Num(1), Expr::Num(2));
/// let arity = polytypic::toolkit::to_coproduct(&sum).fold(hlist![
///     |number: HList![&i64]| number.len(),
///     |operands: HList![&Box<Expr>, &Box<Expr>]| operands.len(),
/// ]);
/// assert_eq!(arity, 2);
/// ```
pub fn to_coproduct<'a, T: Repr<Functor: Variants<'a, Borrowed<T>>>>(
    value: &'a T,
) -> CoproductOf<'a, T, Borrowed<T>> {
    T::Functor::inject(Ok(value.view()))
}

/// [`to_coproduct`] with the fields by value.
pub fn into_coproduct<'a, T: Movable<Functor: Variants<'a, Owned<T>>> + 'a>(
    value: T,
) -> CoproductOf<'a, T, Owned<T>> {
    T::Functor::inject(Ok(value.out()))
}

/// The inverse of [`into_coproduct`].
pub fn from_coproduct<'a, T: Repr<Functor: Variants<'a, Owned<T>>> + 'a>(
    coproduct: CoproductOf<'a, T, Owned<T>>,
) -> T {
    T::in_(anonymous::<T::Functor, Owned<T>>(coproduct))
}

/// The layer of a fold as a `Coproduct`, so that an `hlist!` of functions can be the algebra.
pub fn layer_to_coproduct<'a, T: Repr<Functor: Variants<'a, Results<'a, T, R, Borrowing>>> + 'a, R: 'a>(
    layer: Layer<'a, T, R>,
) -> CoproductOf<'a, T, Results<'a, T, R, Borrowing>> {
    T::Functor::inject(Ok(T::Naming::unname(layer)))
}

/// A `Coproduct` as the layer of an unfold.
pub fn layer_from_coproduct<'a, T: Repr<Functor: Variants<'a, Results<'a, T, R, Owning>>> + 'a, R: 'a>(
    coproduct: CoproductOf<'a, T, Results<'a, T, R, Owning>>,
) -> OwnedLayer<'a, T, R> {
    T::Naming::name(anonymous::<T::Functor, Results<'a, T, R, Owning>>(coproduct))
}

/// References to the fields of a type with one constructor, as an `HList`.
pub fn fields<'a, T: Repr<Functor: Fields<'a, Borrowed<T>>>>(
    value: &'a T,
) -> <T::Functor as Fields<'a, Borrowed<T>>>::Before<HNil> {
    T::Functor::push(value.view(), HNil)
}
