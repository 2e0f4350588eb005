//! The standard traits as [`Bound`]s.

use core::cmp::Ordering;
use core::fmt::Debug;
use core::hash::{Hash, Hasher};

use crate::repr::walk::{Any, Bound, Holds, Show};

/// A bound that includes `PartialEq`.
pub trait HasEq: Bound {
    fn eq<K>(proof: Self::Proof<K>, left: &K, right: &K) -> bool;
}

/// A bound that includes `Clone`.
pub trait HasClone: Bound {
    fn clone<K>(proof: Self::Proof<K>, value: &K) -> K;
}

macro_rules! bound {
    ($(#[$doc:meta])* $name:ident: $trait:path, ignored = $ignored:ty, $proof:ty = $value:expr $(; $($rest:tt)*)?) => {
        $(#[$doc])*
        #[derive(Debug)]
        pub enum $name {}

        impl Bound for $name {
            type Proof<K> = $proof;
            type Ignored = $ignored;
            type Opaque = Any;
            $($($rest)*)?
        }

        impl<K: $trait> Holds<K> for $name {
            const PROOF: $proof = $value;
        }
    };
}

bound! {
    /// `PartialEq`, of all but ignored fields.
    Comparable: PartialEq, ignored = Any, fn(&K, &K) -> bool = K::eq
}
bound! {
    /// `Eq`, of all but ignored fields.
    Equivalent: Eq, ignored = Any, () = ()
}
bound! {
    /// `Ord`, of all but ignored fields.
    Ordered: Ord, ignored = Any, fn(&K, &K) -> Ordering = K::cmp;

    fn try_cmp<K>(cmp: Self::Proof<K>, left: &K, right: &K) -> Ordering {
        cmp(left, right)
    }
}
bound! {
    /// `Hash`, of all but ignored fields.
    Hashable: Hash, ignored = Any, fn(&K, &mut dyn Hasher) = |value, mut hasher| value.hash(&mut hasher);

    const HASHES: bool = true;

    #[inline]
    fn try_hash<K>(hash: Self::Proof<K>, value: &K, hasher: &mut dyn Hasher) {
        hash(value, hasher);
    }
}
bound! {
    /// `Debug`.
    Debuggable: Debug, ignored = Self, Show<K> = K::fmt;

    fn try_show<K>(show: Show<K>) -> Option<Show<K>> {
        Some(show)
    }
}

/// `Clone`.
#[derive(Debug)]
pub enum Cloneable {}

impl Bound for Cloneable {
    type Proof<K> = fn(&K) -> K;
    type Ignored = Self;
    type Opaque = ClonesSeeds;

    fn try_clone<K>(clone: Self::Proof<K>, value: &K) -> Option<K> {
        Some(clone(value))
    }
}

impl<K: Clone> Holds<K> for Cloneable {
    const PROOF: fn(&K) -> K = K::clone;
}

/// As the `Opaque` of a bound, it accepts every constant, and has maps keep their hashers.
#[derive(Debug)]
pub enum ClonesSeeds {}

impl Bound for ClonesSeeds {
    type Proof<K> = ();
    type Ignored = Cloneable;
    type Opaque = Any;
}

impl<K> Holds<K> for ClonesSeeds {
    const PROOF: () = ();
}

impl HasEq for Comparable {
    #[inline]
    fn eq<K>(eq: Self::Proof<K>, left: &K, right: &K) -> bool {
        eq(left, right)
    }
}

impl HasClone for Cloneable {
    #[inline]
    fn clone<K>(clone: Self::Proof<K>, value: &K) -> K {
        clone(value)
    }
}
