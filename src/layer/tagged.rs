//! A value that belongs to one member of a family, where the member is known only at run time.

use core::marker::PhantomData;

use super::{Muts, Refs};
use crate::repr::{Env, Family, Index, NameOf, PerMember, Repr};

/// An `E::At<N>` for some member `N` of `F`.
// The last field spares rustc a look at the first for the pointer metadata, on which 1.95 crashes.
#[allow(missing_debug_implementations)]
pub struct Tagged<F: Family, E: Env>(F::Any<ByIndex<E>>, ());

#[derive(Debug)]
pub struct ByIndex<E>(PhantomData<E>);

impl<E: Env> PerMember for ByIndex<E> {
    type Of<T: Repr> = E::At<T::Index>;
}

type IndexOf<F, N> = <<F as Family>::Member<N> as Repr>::Index;

impl<F: Family, E: Env> Tagged<F, E> {
    #[inline]
    pub fn new<N: Index>(value: E::At<N>) -> Self {
        let Ok(value) = N::cast::<IndexOf<F, N>, E>(value) else { unreachable!("member `N` has index `N`") };
        Self(F::inject::<N, ByIndex<E>>(value), ())
    }

    #[inline]
    pub fn get<N: Index>(&self) -> Option<&E::At<N>> {
        <IndexOf<F, N>>::cast::<N, Refs<'_, E>>(F::project::<N, ByIndex<E>>(&self.0)?).ok()
    }

    #[inline]
    pub fn get_mut<N: Index>(&mut self) -> Option<&mut E::At<N>> {
        <IndexOf<F, N>>::cast::<N, Muts<'_, E>>(F::project_mut::<N, ByIndex<E>>(&mut self.0)?).ok()
    }

    /// `get`, where the member is known to be `N`.
    #[inline]
    pub fn expect<N: Index>(&self) -> &E::At<N> {
        self.get::<N>().expect("a value is read at the sort that it was stored with")
    }
}

/// The member at the position of `T`, which is `T`. Where a bound has given `T`'s family another
/// name, the compiler sees that only through the conversions below.
pub(crate) type Itself<T> = <<T as Repr>::Family as Family>::Member<<T as Repr>::Index>;

#[inline]
pub(crate) fn as_member<T: Repr>(value: &T) -> &Itself<T> {
    value
}

#[cfg(feature = "rayon")]
#[inline]
pub(crate) fn as_member_mut<T: Repr>(value: &mut T) -> &mut Itself<T> {
    value
}

#[inline]
pub(crate) fn into_member<T: Repr>(value: T) -> Itself<T> {
    value
}

#[inline]
pub(crate) fn from_member<T: Repr>(member: Itself<T>) -> T {
    member
}

#[inline]
pub(crate) fn from_member_ref<T: Repr>(member: &Itself<T>) -> &T {
    member
}

#[inline]
pub(crate) fn member_name<T: Repr>(name: &NameOf<T>) -> &NameOf<Itself<T>> {
    name
}
