//! Types whose parameters can change, and types that carry the recursion of others.

use typenum::B1;

use super::code::{Codes, Group, Wrapper};
use super::walk::{Any, Reads, Walk};
use super::{Env, Family, Index, Instance, Repr, Single};
use crate::plumbing::TypeInfo;

/// The same type with the parameters `Params`: what `fmap`, `prop` and `zip` produce.
///
/// The derive implements it for every type with parameters.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot take the type parameters `{Params}`",
    note = "the new parameters must meet the bounds on the type's declaration"
)]
pub trait Rebind<Params>: Repr {
    /// The type with its parameters replaced.
    type Output: Repr<Params = Params, Index = Self::Index>;
}

impl<T: Repr<Params = frunk::HNil>> Rebind<frunk::HNil> for T {
    type Output = T;
}

/// A generic type that can carry the recursion of another, as `List` does for `Rose`.
///
/// It is implemented for the type with [`Hole`](crate::code::Hole) for each parameter, and by the
/// derive wherever the parameters have no bounds:
/// `impl Generic for List<Hole> { type Of<P: Env> = List<P::At<U0>>; }`
pub trait Generic: Repr {
    /// The type with the parameters `P`.
    type Of<P: Env>: Instance<Self::Family, Self::Functor, P>
    where
        Self::Family: Group;
}

/// A family whose members are all [`Generic`].
#[doc(hidden)]
pub trait GenericFamily: Family {
    type Generic<N: Index>: Generic<Family = Self, Functor = <Self::Codes as Codes>::At<N>>;
}

impl<T: Generic<Family = Self, Functor: Walk<Any, Reads>>> GenericFamily for Single<T> {
    type Generic<N: Index> = T;
}

impl<F: GenericFamily> Group for F {
    type Codes = F::Codes;
    type Of<N: Index, P: Env> = <F::Generic<N> as Generic>::Of<P>;
    type Naming<N: Index> = <F::Generic<N> as Repr>::Naming;

    #[inline]
    fn info<N: Index>() -> &'static TypeInfo {
        <F::Member<N>>::INFO
    }
}

impl<T: Generic<Family: GenericFamily<Codes: Codes<Portable = B1>>>> Wrapper for T {
    type Group = T::Family;
    type Index = T::Index;
}
