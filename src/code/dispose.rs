//! Dropping without overflow, also on the way out of a failed traversal.

use hashbrown::HashMap;

use super::{Codes, Datatypes, Field, FieldMap, Functor, Nothing, Own, Rec, Ref, Scope, Typed};
use crate::plumbing::Index;
use crate::stack::{Stack, room_for};

/// Holds a value while other work runs, and hands it to `discard` if that work fails or panics.
pub(crate) struct Guarded<T, D: FnOnce(T)>(Option<(T, D)>);

impl<T, D: FnOnce(T)> Guarded<T, D> {
    #[inline]
    pub fn new(value: T, discard: D) -> Self {
        Self(Some((value, discard)))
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
        Gauge::drop_measured(value, |value, gauge| member_height::<D, N>(gauge, value));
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

/// Measures how deep the compiler's own drop of a value would go.
///
/// Safe code cannot move fields out of a type with `Drop`, nor items out of an `Arc<[T]>`. Those
/// are measured, and then dropped the ordinary way on a stack that is large enough.
#[derive(Debug)]
pub struct Gauge {
    stack: Stack,
    /// How many owners of each shared pointer were met so far.
    owners_met: HashMap<usize, usize>,
}

impl Gauge {
    /// Above what unoptimised drop glue takes for a node or a container; the maps take most.
    const BYTES_PER_STEP: usize = 768;

    pub(crate) fn drop_measured<T>(value: T, height: impl FnOnce(&T, &mut Self) -> usize) {
        if Stack::GROWS {
            let steps = height(&value, &mut Self { stack: Stack::new(), owners_met: HashMap::new() });
            Stack::with_room(steps.saturating_mul(Self::BYTES_PER_STEP), || drop(value));
        }
    }

    /// The drop enters a shared pointer only at its last owner, so the measuring does the same.
    pub(crate) fn is_last_owner(&mut self, address: usize, owners: usize) -> bool {
        owners == 1 || {
            let met = self.owners_met.entry(address).or_default();
            *met += 1;
            *met >= owners
        }
    }
}

pub(crate) fn member_height<D: Datatypes, N: Index>(
    gauge: &mut Gauge,
    value: &<Rec<N> as Typed>::Stored<D>,
) -> usize {
    struct Highest<'g>(&'g mut Gauge, usize);
    impl<'a, E: Scope + 'a> FieldMap<'a, Ref<E>, Nothing> for Highest<'_> {
        fn field<C: Field + 'a>(&mut self, field: &'a C::Stored<E>) {
            self.1 = self.1.max(C::height::<E>(field, self.0));
        }
    }
    if gauge.stack.is_low(0) {
        return Stack::grow(gauge, |gauge| &mut gauge.stack, 0, value, member_height::<D, N>);
    }
    let mut highest = Highest(gauge, 0);
    <<D::Codes as Codes>::At<N>>::map::<Ref<D>, Nothing>(D::view::<N>(value), &mut highest);
    1 + highest.1
}
