//! Bounds on constants and parameters, as types.
//!
//! Rust cannot abstract over traits. A bound is therefore a type, and meeting it means handing over
//! the functions that a pass will need. They are constants, so the calls are inlined.

use frunk::{HCons, HNil};

use super::{Access, WalkAll};
use crate::repr::code::{Compared, Fixed, Ignored, Opaque, Role};
use crate::repr::{Bit, Env, Family, Index};
use core::cmp::Ordering;
use core::fmt;
use core::hash::Hasher;

pub type Show<K> = fn(&K, &mut fmt::Formatter<'_>) -> fmt::Result;

/// A demand on the types of constants and parameters.
pub trait Bound: Sized {
    /// What a type `K` that meets the demand provides; usually function pointers.
    type Proof<K>: Copy;
    /// The demand on `#[polytypic(ignore)]` fields: [`Any`], `Self`, or a weaker one.
    type Ignored: Bound;
    /// A further demand on [`Opaque`] constants: [`Any`], unless they are to be refused.
    type Opaque: Bound;

    /// Whether the bound includes `Hash`. If not, only maps that hash their keys themselves give those.
    #[doc(hidden)]
    const HASHES: bool = false;

    #[doc(hidden)]
    #[inline]
    fn try_hash<K>(_proof: Self::Proof<K>, _value: &K, _hasher: &mut dyn Hasher) {}

    /// How to print a value, if the bound includes `Debug`.
    #[doc(hidden)]
    fn try_show<K>(_proof: Self::Proof<K>) -> Option<Show<K>> {
        None
    }

    /// A clone of `value`, if the bound includes `Clone`.
    #[doc(hidden)]
    fn try_clone<K>(_proof: Self::Proof<K>, _value: &K) -> Option<K> {
        None
    }

    /// The order of two values, if the bound includes `Ord`.
    #[doc(hidden)]
    fn try_cmp<K>(_proof: Self::Proof<K>, _left: &K, _right: &K) -> Ordering {
        Ordering::Equal
    }

    /// Orders the keys of a map that hash alike, as far as the bound can tell them apart.
    #[doc(hidden)]
    fn tie_break<K>(_proof: Self::Proof<K>, _key: &K) -> u64 {
        0
    }
}

/// What `B` demands of the hasher of a map: `Clone` if it clones values, and else nothing.
///
/// It has no name of its own in [`Bound`], because users' impls could not be given one. The way is
/// one on which their bounds end in [`Any`].
pub(super) type OnSeeds<B> = <<<B as Bound>::Ignored as Bound>::Opaque as Bound>::Ignored;

/// The type `K` meets the bound `Self`.
pub trait Holds<K>: Bound {
    /// The functions on `K` that the bound stands for.
    const PROOF: Self::Proof<K>;
}

/// The bound that every type meets.
#[derive(Debug)]
pub enum Any {}

impl Bound for Any {
    type Proof<K> = ();
    type Ignored = Self;
    type Opaque = Self;
}

impl<K> Holds<K> for Any {
    const PROOF: () = ();
}

/// The bound of work on parameters: any constant will do, but none may hide a parameter.
#[derive(Debug)]
pub enum Reachable {}

impl Bound for Reachable {
    type Proof<K> = ();
    type Ignored = Any;
    type Opaque = Hidden;
}

impl<K> Holds<K> for Reachable {
    const PROOF: () = ();
}

#[derive(Debug)]
pub enum Hidden {}

impl Bound for Hidden {
    type Proof<K> = ();
    type Ignored = Self;
    type Opaque = Self;
}

impl<K: HidesNoParameter> Holds<K> for Hidden {
    const PROOF: () = ();
}

#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` may hold values of a type parameter, and polytypic cannot reach them",
    note = "derive `Repr` or implement `Container` for that type, or mark the field `#[polytypic(constant)]` to pass over it"
)]
pub trait HidesNoParameter {}

/// The proof that comes with a constant.
#[allow(missing_debug_implementations)]
pub enum Evidence<B: Bound, K> {
    /// For an ordinary constant.
    Compared(B::Proof<K>),
    /// For an ignored one.
    Ignored(<B::Ignored as Bound>::Proof<K>),
}

/// A constant of type `K` in this role meets the bound `B`.
pub trait Proves<B: Bound, K>: Role {
    const EVIDENCE: Evidence<B, K>;
}

impl<B: Holds<K>, K> Proves<B, K> for Compared {
    const EVIDENCE: Evidence<B, K> = Evidence::Compared(B::PROOF);
}

impl<B: Bound<Ignored: Holds<K>>, K> Proves<B, K> for Ignored {
    const EVIDENCE: Evidence<B, K> = Evidence::Ignored(<B::Ignored>::PROOF);
}

impl<B: Holds<K, Opaque: Holds<K>>, K> Proves<B, K> for Opaque {
    const EVIDENCE: Evidence<B, K> = Evidence::Compared(B::PROOF);
}

impl<B: Bound, K, R: Proves<B, K>> Proves<B, K> for Fixed<R> {
    const EVIDENCE: Evidence<B, K> = R::EVIDENCE;
}

/// An `HList` of types that all meet the bound `B`.
pub trait AllHold<B: Bound>: Env {
    /// The proof for the type at position `N`.
    fn proof<N: Index>() -> B::Proof<Self::At<N>>;
}

impl<B: Bound> AllHold<B> for HNil {
    fn proof<N: Index>() -> B::Proof<Self::At<N>> {
        panic!("the code has a `Par` past the end of `Params`")
    }
}

impl<B: Holds<Head>, Head, Tail: AllHold<B>> AllHold<B> for HCons<Head, Tail> {
    #[inline]
    fn proof<N: Index>() -> B::Proof<Self::At<N>> {
        N::IsZero::prove::<B, Head, _>(|| B::PROOF, Tail::proof::<N::Pred>)
    }
}

/// A family whose constants and parameters all meet the bound `B`, and which allows the access `A`.
pub trait Supports<B: Bound, A: Access = super::Reads>:
    Family<Codes: WalkAll<B, A>, Params: AllHold<B>>
{
}

impl<B: Bound, A: Access, F: Family<Codes: WalkAll<B, A>, Params: AllHold<B>>> Supports<B, A> for F {}
