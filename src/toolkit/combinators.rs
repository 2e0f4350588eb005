//! The thesis' functions on products and sums. They apply to anonymous layers, such as `view` gives.

use crate::repr::code::{Either, Form, Functor};

/// `left` on the first half of a pair, and `right` on the second.
///
/// ```
/// use polytypic::toolkit::{prod, split};
///
/// assert_eq!(prod(i8::abs, str::len)((-1, "ab")), (1, 2));
/// assert_eq!(split(|n: &i8| n + 1, |n| n - 1)(&5), (6, 4));
/// ```
pub fn prod<A, B, C, D>(
    mut left: impl FnMut(A) -> C,
    mut right: impl FnMut(B) -> D,
) -> impl FnMut((A, B)) -> (C, D) {
    move |(first, second)| (left(first), right(second))
}

/// Both functions on one argument.
pub fn split<A: Clone, B, C>(
    mut left: impl FnMut(A) -> B,
    mut right: impl FnMut(A) -> C,
) -> impl FnMut(A) -> (B, C) {
    move |argument| (left(argument.clone()), right(argument))
}

/// `left` or `right`, whichever side of a sum the value is on.
///
/// ```
#[doc = crate::doc::example!(hidden expr)]
/// use polytypic::toolkit::{join, prod, sum};
///
/// let expr = add(Expr::Num(1), Expr::Num(2));
/// let arity = join(expr.view(), |_number| 0, |(_left, _right)| 2);
/// assert_eq!(arity, 2);
///
/// let zero = |_| Box::new(Expr::Num(0));
/// let cleared = Expr::in_(sum(expr.view(), |number| *number, prod(zero, zero)));
/// assert_eq!(cleared, add(Expr::Num(0), Expr::Num(0)));
/// ```
pub fn join<'a, L: Functor, R: Functor, F: Form<'a>, Out>(
    value: Either<'a, L, R, F>,
    left: impl FnOnce(L::Value<'a, F>) -> Out,
    right: impl FnOnce(R::Value<'a, F>) -> Out,
) -> Out {
    match value {
        Either::Left(value) => left(value),
        Either::Right(value) => right(value),
    }
}

/// As [`join`], and the result stays on its side.
pub fn sum<'a, L: Functor, R: Functor, F: Form<'a>, G: Form<'a>>(
    value: Either<'a, L, R, F>,
    left: impl FnOnce(L::Value<'a, F>) -> L::Value<'a, G>,
    right: impl FnOnce(R::Value<'a, F>) -> R::Value<'a, G>,
) -> Either<'a, L, R, G> {
    join(value, |value| Either::Left(left(value)), |value| Either::Right(right(value)))
}
