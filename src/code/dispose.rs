//! Dropping without overflow, also on the way out of a failed traversal.

use super::{Codes, Datatypes, Field, FieldMap, Functor, Nothing, Own, Rec, Scope, Typed, drop_measured};
use crate::plumbing::Index;
use crate::stack::{Stack, room_for};

/// Holds a value while other work runs, and hands it to `discard` if that work fails or panics.
pub(crate) struct Guarded<T, D: FnOnce(T)>(Option<(T, D)>);

impl<T, D: FnOnce(T)> Guarded<T, D> {
    #[inline]
    pub fn new(value: T, discard: D) -> Self {
        Self(Some((value, discard)))
    }

    pub fn get(&self) -> &T {
        let Some((value, _)) = &self.0 else { unreachable!("only `take` and `drop` empty a guard") };
        value
    }

    #[inline]
    pub fn get_mut(&mut self) -> &mut T {
        let Some((value, _)) = &mut self.0 else { unreachable!("only `take` and `drop` empty a guard") };
        value
    }

    #[inline]
    pub fn take(mut self) -> T {
        let Some((value, _)) = self.0.take() else { unreachable!("only `take` and `drop` empty a guard") };
        value
    }
}

impl<T, D: FnOnce(T)> Drop for Guarded<T, D> {
    #[inline]
    fn drop(&mut self) {
        if let Some((value, discard)) = self.0.take() {
            discard(value);
        }
    }
}

/// Drops member `N` of `D` by taking it apart.
pub(crate) fn dispose_member<D: Datatypes, N: Index>(stack: &mut Stack, value: <Rec<N> as Typed>::Stored<D>) {
    let extra = const { room_for(size_of::<<Rec<N> as Typed>::Stored<D>>()) };
    if stack.is_low(extra) {
        Stack::grow(stack, |stack| stack, extra, value, dispose_member::<D, N>);
    } else if <<D::Codes as Codes>::At<N>>::MOVABLE {
        dispose_layer::<<D::Codes as Codes>::At<N>, D>(D::out::<N>(value), stack);
    } else {
        drop_measured::<Rec<N>, D>(stack, value);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn dispose_layer<'a, C: Functor + 'a, E: Scope + 'a>(
    layer: C::Value<'a, Own<E>>,
    stack: &mut Stack,
) {
    struct Dispose<'s>(&'s mut Stack);
    impl<'a, E: Scope + 'a> FieldMap<'a, Own<E>, Nothing> for Dispose<'_> {
        #[inline]
        fn field<C: Field + 'a>(&mut self, field: C::Stored<E>) {
            C::dispose::<E>(field, self.0);
        }
    }
    C::map::<Own<E>, Nothing>(layer, &mut Dispose(stack));
}
