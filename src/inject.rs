//! Builds the layer of one variant without naming the sums above it.
//!
//! Written out, `Left(Right(Left(fields)))` makes the compiler infer and check the type of the
//! whole sum once per variant, which is quadratic. Here it sees `T` and a short path.

use core::marker::PhantomData;

use crate::code::{Either, Form, Functor, HasDrop, Sum};
use crate::repr::{Repr, Value};

/// A layer of `T`, under a name that stays small however many variants `T` has.
pub struct Injected<'a, T: Repr<Functor: 'a>, F: Form<'a>>(pub Value<'a, T, F>);

impl<'a, T: Repr<Functor: 'a>, F: Form<'a>> Injected<'a, T, F> {
    #[inline]
    pub fn at<P: Place<T::Functor>>(fields: <P::Variant<'a> as Functor>::Value<'a, F>) -> Self {
        Self(P::inject(fields))
    }
}

/// The way from the code `C` to one of its variants.
pub trait Place<C: Functor> {
    type Variant<'a>: Functor + 'a
    where
        C: 'a;

    fn inject<'a, F: Form<'a>>(fields: <Self::Variant<'a> as Functor>::Value<'a, F>) -> C::Value<'a, F>
    where
        C: 'a;
}

pub enum Here {}
pub struct OnLeft<P>(PhantomData<P>);
pub struct OnRight<P>(PhantomData<P>);
/// The way through a [`HasDrop`].
pub struct Under<P>(PhantomData<P>);

macro_rules! place {
    ([$($generics:tt)*] $place:ty, $code:ty, $variant:ty, |$fields:ident| $layer:expr) => {
        impl<$($generics)*> Place<$code> for $place {
            type Variant<'a> = $variant where $code: 'a;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn inject<'a, F: Form<'a>>(
                $fields: <Self::Variant<'a> as Functor>::Value<'a, F>,
            ) -> <$code as Functor>::Value<'a, F> where $code: 'a {
                $layer
            }
        }
    };
}

place!([C: Functor] Here, C, C, |fields| fields);
place!([C: Functor, P: Place<C>] Under<P>, HasDrop<C>, P::Variant<'a>, |fields| P::inject::<F>(fields));
place!([L: Functor, R: Functor, P: Place<L>] OnLeft<P>, Sum<L, R>, P::Variant<'a>, |fields| {
    Either::Left(P::inject::<F>(fields))
});
place!([L: Functor, R: Functor, P: Place<R>] OnRight<P>, Sum<L, R>, P::Variant<'a>, |fields| {
    Either::Right(P::inject::<F>(fields))
});
