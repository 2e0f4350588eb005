//! `List<P::At<U0>>` stores the same fields as "`List` with parameters `P`", but the compiler sees
//! that only field by field. This module does the looking, once per generic type.

use typenum::{B0, B1};

use super::Env;
use crate::repr::code::{
    Borrowed, BorrowedMut, Comp, Const, Data, Dictionary, Either, Field, Functor, Group, Held, Inner, Mode,
    Moved, Par, Prod, Rec, Scope, Sum, Unit, Void,
};
use crate::repr::{Repr, Stored};

type Value<'a, C, M, E> = <C as Functor>::Value<'a, Held<M, E>>;

/// The generic type of the group `G` whose code is `C`, with parameters `P`.
pub trait Instance<G: Group, C: Functor, P: Env>: Sized {
    fn view<'a>(&'a self) -> Value<'a, C, Borrowed, Inner<G, P>>
    where
        (G, C, P): 'a;
    fn view_mut<'a>(&'a mut self) -> Value<'a, C, BorrowedMut, Inner<G, P>>
    where
        (G, C, P): 'a;
    fn out<'a>(self) -> Value<'a, C, Moved, Inner<G, P>>
    where
        (Self, G, C, P): 'a;
    fn in_<'a>(parts: Value<'a, C, Moved, Inner<G, P>>) -> Self
    where
        (Self, G, C, P): 'a;
}

impl<T: Repr, G: Group, C: Functor, P: Env> Instance<G, C, P> for T
where
    C::Portable: RecastIf<T::Functor, Stored<T::Family>, C, Inner<G, P>>,
{
    #[inline]
    fn view<'a>(&'a self) -> Value<'a, C, Borrowed, Inner<G, P>>
    where
        (G, C, P): 'a,
    {
        C::Portable::there(Repr::view(self))
    }
    #[inline]
    fn view_mut<'a>(&'a mut self) -> Value<'a, C, BorrowedMut, Inner<G, P>>
    where
        (G, C, P): 'a,
    {
        C::Portable::there(Repr::view_mut(self))
    }
    #[inline]
    fn out<'a>(self) -> Value<'a, C, Moved, Inner<G, P>>
    where
        (Self, G, C, P): 'a,
    {
        C::Portable::there(Repr::out(self))
    }
    #[inline]
    fn in_<'a>(parts: Value<'a, C, Moved, Inner<G, P>>) -> Self
    where
        (Self, G, C, P): 'a,
    {
        <T as Repr>::in_(C::Portable::back(parts))
    }
}

/// Only a portable code is the same for all parameters. The others never become a `Wrapper`, so
/// they are let off.
pub trait RecastIf<C: Functor, E: Scope, C2: Functor, E2: Scope> {
    fn there<'a, M: Mode<'a>>(_: Value<'a, C, M, E>) -> Value<'a, C2, M, E2>
    where
        (C, E, C2, E2): 'a,
    {
        unreachable!("a type that is not portable wraps nothing")
    }
    fn back<'a>(_: Value<'a, C2, Moved, E2>) -> Value<'a, C, Moved, E>
    where
        (C, E, C2, E2): 'a,
    {
        unreachable!("a type that is not portable wraps nothing")
    }
}

impl<C: Functor, E: Scope, C2: Functor, E2: Scope> RecastIf<C, E, C2, E2> for B0 {}

impl<C: Recast<E, E2>, E: Scope, E2: Scope> RecastIf<C, E, C, E2> for B1 {
    #[inline]
    fn there<'a, M: Mode<'a>>(value: Value<'a, C, M, E>) -> Value<'a, C, M, E2>
    where
        (C, E, C, E2): 'a,
    {
        C::recast::<M>(value)
    }
    #[inline]
    fn back<'a>(value: Value<'a, C, Moved, E2>) -> Value<'a, C, Moved, E>
    where
        (C, E, C, E2): 'a,
    {
        C::restore::<Moved>(value)
    }
}

/// Each field of this code has the same type in both scopes.
pub trait Recast<E: Scope, E2: Scope>: Functor {
    fn recast<'a, M: Mode<'a>>(value: Value<'a, Self, M, E>) -> Value<'a, Self, M, E2>
    where
        (Self, E, E2): 'a;
    fn restore<'a, M: Mode<'a>>(value: Value<'a, Self, M, E2>) -> Value<'a, Self, M, E>
    where
        (Self, E, E2): 'a;
}

macro_rules! recast {
    ([$($generics:tt)*] $code:ty $(where [$($bounds:tt)*])?, |$value:ident| $there:expr, $back:expr) => {
        impl<E: Scope, E2: Scope, $($generics)*> Recast<E, E2> for $code $(where $($bounds)*)? {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn recast<'a, M: Mode<'a>>($value: Value<'a, Self, M, E>) -> Value<'a, Self, M, E2>
            where
                (Self, E, E2): 'a,
            {
                $there
            }
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn restore<'a, M: Mode<'a>>($value: Value<'a, Self, M, E2>) -> Value<'a, Self, M, E>
            where
                (Self, E, E2): 'a,
            {
                $back
            }
        }
    };
}

recast!([] Void, |value| value, value);
recast!([] Unit, |value| value, value);
recast!(
    [L: Recast<E, E2>, R: Recast<E, E2>] Prod<L, R>,
    |value| (L::recast::<M>(value.0), R::recast::<M>(value.1)),
    (L::restore::<M>(value.0), R::restore::<M>(value.1))
);
recast!(
    [L: Recast<E, E2>, R: Recast<E, E2>] Sum<L, R>,
    |value| match value {
        Either::Left(left) => Either::Left(L::recast::<M>(left)),
        Either::Right(right) => Either::Right(R::recast::<M>(right)),
    },
    match value {
        Either::Left(left) => Either::Left(L::restore::<M>(left)),
        Either::Right(right) => Either::Right(R::restore::<M>(right)),
    }
);
recast!([T, C: Field<Stored<E> = T> + Field<Stored<E2> = T>] Dictionary<C>, |value| value, value);

/// One impl for all fields would be a second candidate for each sum, which rustc would then try out in full.
macro_rules! recast_fields {
    ($([$($generics:tt)*] $code:ty),*) => {$(
        recast!([T, $($generics)*] $code where [Self: Field<Stored<E> = T> + Field<Stored<E2> = T>], |value| value, value);
    )*};
}
recast_fields!([N] Rec<N>, [N, R] Par<N, R>, [K, R] Const<K, R>, [C] Data<C>, [K, C] Comp<K, C>);
