//! The pass of every scheme that changes only children.

use core::marker::PhantomData;

use super::Loaned;
use crate::plumbing::Stack;
use crate::repr::code::{Const, Data, Field, Form, Lent, Nothing, Own, Par, Ref, Role, Scope};
use crate::repr::walk::{
    Access, Any, Evidence, In, Out, Pass, Raise, Reads, Source, Step, Target, WalkField, Walker,
};
use crate::repr::{Env, Index};

/// Takes constants and parameters from form `S` to form `T` as they are, with access `A` and error `E`.
#[derive(Debug)]
pub struct Carry<S, T, A, E>(PhantomData<fn(S, T, A) -> E>);

/// The pass that reads a layer in scope `S` and builds nothing.
pub type Scan<S, E> = Carry<Ref<S>, Nothing, Reads, E>;

impl<S, T, A, E> Default for Carry<S, T, A, E> {
    #[inline]
    fn default() -> Self {
        Self(PhantomData)
    }
}

/// A target form that can take its constants and parameters from the form `S`.
pub trait Carries<'a, S: Form<'a>>: Target<'a> {
    #[doc(hidden)]
    fn constant<K: 'a, R: Role>(constant: S::Of<Const<K, R>>) -> Self::Of<Const<K, R>>;
    #[doc(hidden)]
    fn param<N: Index, R: Role>(param: S::Of<Par<N, R>>) -> Self::Of<Par<N, R>>;
    #[doc(hidden)]
    fn data<C: Field + 'a>(data: S::Of<Data<C>>) -> Self::Of<Data<C>>;
}

macro_rules! carries {
    ([$($generics:tt)*] $source:ty => $target:ty, |$leaf:ident| $carried:expr) => {
        impl<'a, $($generics)*> Carries<'a, $source> for $target {
            #[inline]
            fn constant<K: 'a, R: Role>($leaf: <$source as Form<'a>>::Of<Const<K, R>>) -> Self::Of<Const<K, R>> {
                $carried
            }
            #[inline]
            fn param<N: Index, R: Role>($leaf: <$source as Form<'a>>::Of<Par<N, R>>) -> Self::Of<Par<N, R>> {
                $carried
            }
            #[inline]
            fn data<C: Field + 'a>($leaf: <$source as Form<'a>>::Of<Data<C>>) -> Self::Of<Data<C>> {
                $carried
            }
        }
    };
}

carries!([S: Form<'a>] S => Nothing, |leaf| drop(leaf));
carries!(
    [E: Scope<Params = D::Params, Data = D> + 'a, D: Scope + 'a, Results: Env + 'a] Ref<E> => Lent<Loaned<D, Results>>,
    |leaf| leaf
);
carries!([E: Scope + 'a, E2: Scope<Params = E::Params, Data = E::Data> + 'a] Own<E> => Own<E2>, |leaf| leaf);

impl<'a, S: Source<'a, A, Mismatch: Raise<E>>, T: Carries<'a, S>, A: Access, E> Pass<'a>
    for Carry<S, T, A, E>
{
    type Source = S;
    type Target = T;
    type Access = A;
    type Bound = Any;
    type Error = E;
    const HEARS_EVENTS: bool = false;
    const ONLY_CHILDREN: bool = T::IS_NOTHING;

    #[inline]
    fn constant<K: 'a, R: Role>(
        &mut self,
        constant: In<'a, Self, Const<K, R>>,
        _: Evidence<Any, K>,
    ) -> Out<'a, Self, Const<K, R>> {
        Ok(T::constant::<K, R>(constant))
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Out<'a, Self, Par<N, R>> {
        Ok(T::param::<N, R>(param))
    }
    #[inline]
    fn data<C: WalkField<Any, A> + 'a>(
        _: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Out<'a, Self, Data<C>> {
        Ok(T::data::<C>(data))
    }
}
