//! Tuples and `Result` as wrappers. They are not `Repr` themselves, so that the prelude adds no
//! `zip` or `flatten` to them.

use core::marker::PhantomData;

use typenum::{U0, U1, U2, U3, U4, U5, U6, U7, U8, U9, U10, U11};

use crate::plumbing::{TypeInfo, VariantInfo};
use crate::repr::code::{
    Anonymous, Either, Functor, Group, Hole, Inner, Mut, One, Own, Par, Prod, Ref, Sum, Wrapper,
};
use crate::repr::{Env, Index, Instance};

/// The group of the built-in wrapper `W`.
#[derive(Debug)]
pub struct BuiltIn<W>(PhantomData<W>);

/// `open` takes a value to its layer in any of the three modes, and `close` is its inverse.
macro_rules! wrapper {
    ($tag:ty, $code:ty, <$($param:ident = $index:ty),*> $of:ty, $info:expr,
     open = |$value:ident| $open:expr, close = |$parts:pat_param| $close:expr) => {
        impl Wrapper for $tag {
            type Group = BuiltIn<Self>;
            type Index = U0;
        }

        const _: () = {
            type Of<$($param),*> = $of;
            type Layer<'a, F> = <$code as Functor>::Value<'a, F>;
            type G = BuiltIn<$tag>;

            impl Group for G {
                type Codes = One<$code>;
                type Of<N: Index, P: Env> = Of<$(P::At<$index>),*>;
                type Naming<N: Index> = Anonymous<$code>;

                #[inline]
                fn info<N: Index>() -> &'static TypeInfo {
                    const { &$info }
                }
            }

            impl<P: Env> Instance<G, $code, P> for Of<$(P::At<$index>),*> {
                #[inline]
                fn view<'a>(&'a self) -> Layer<'a, Ref<Inner<G, P>>> where (G, $code, P): 'a {
                    let $value = self;
                    $open
                }
                #[inline]
                fn view_mut<'a>(&'a mut self) -> Layer<'a, Mut<Inner<G, P>>> where (G, $code, P): 'a {
                    let $value = self;
                    $open
                }
                #[inline]
                fn out<'a>(self) -> Layer<'a, Own<Inner<G, P>>> where (Self, G, $code, P): 'a {
                    let $value = self;
                    $open
                }
                #[inline]
                fn in_<'a>($parts: Layer<'a, Own<Inner<G, P>>>) -> Self where (Self, G, $code, P): 'a {
                    $close
                }
            }
        };
    };
}

wrapper!(
    Result<Hole, Hole>,
    Sum<Par<U0>, Par<U1>>,
    <T = U0, E = U1> Result<T, E>,
    TypeInfo::new("Result", &["T", "E"], const { &[VariantInfo::tuple("Ok", 1), VariantInfo::tuple("Err", 1)] }),
    open = |result| match result {
        Ok(value) => Either::Left(value),
        Err(error) => Either::Right(error),
    },
    close = |parts| match parts {
        Either::Left(value) => Ok(value),
        Either::Right(error) => Err(error),
    }
);

macro_rules! hole {
    ($ignored:ident) => {
        Hole
    };
}

/// The code, or the value or pattern, of a short right-nested product.
macro_rules! nest {
    (type $last:ty) => { Par<$last> };
    (type $first:ty, $($rest:ty),+) => { Prod<Par<$first>, nest!(type $($rest),+)> };
    ($last:ident) => { $last };
    ($first:ident, $($rest:ident),+) => { ($first, nest!($($rest),+)) };
}

/// Every tuple from the first list alone up to both lists together.
macro_rules! tuples {
    ([$($param:ident $field:ident $index:ty),+] $($next_param:ident $next_field:ident $next_index:ty $(, $($later:tt)*)?)?) => {
        wrapper!(
            ($(hole!($param),)+),
            nest!(type $($index),+),
            <$($param = $index),+> ($($param,)+),
            TypeInfo::new("", &[], const { &[VariantInfo::tuple("", [$(stringify!($field)),+].len())] }),
            open = |tuple| {
                let ($($field,)+) = tuple;
                nest!($($field),+)
            },
            close = |nest!($($field),+)| ($($field,)+)
        );
        tuples!(@next [$($param $field $index),+] $($next_param $next_field $next_index; $($($later)*)?)?);
    };
    (@next [$($done:tt)+]) => {};
    (@next [$($done:tt)+] $param:ident $field:ident $index:ty; $($later:tt)*) => {
        tuples!([$($done)+, $param $field $index] $($later)*);
    };
}

tuples!([A a U0] B b U1, C c U2, D d U3, E e U4, F f U5, H h U6, I i U7, J j U8, K k U9, L l U10, M m U11);
