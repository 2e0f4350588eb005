//! What unification asks of a type.

use alloc::format;
use core::fmt::Debug;
use core::hash::{BuildHasher, Hash, Hasher};

use hashbrown::DefaultHashBuilder;

use crate::layer::{Cloneable, HasClone, HasEq};
use crate::plumbing::{digest, from_fn, gate};
use crate::repr::walk::{Any, Bound, Decided, Holds, Reads, Show, Supports};
use crate::repr::{CodesOf, NameOf, Names, Repr, Variables};

/// A type that can be unified, matched and generalised.
///
/// Every `Repr` type is one if, throughout its family, constants and parameters are `PartialEq`,
/// `Clone` and `Debug`, ignored fields are `Clone`, and the names of variables are `Eq` and `Hash`.
pub trait Unify: Repr<Family: UnifyFamily> {}

gate! {
    unify<T: Repr>, "the trait bound `{T}: Unify` is not satisfied",
    where CodesOf<T>: Decided<Unifiable, Reads>
}

impl<Eligible, F: Supports<Unifiable> + Names<Nameable>> Unify for Eligible
where
    (): unify::Gate<Eligible>,
    unify::Past<Eligible>: Repr<Family = F>,
{
}

pub trait UnifyFamily: Supports<Unifiable> + Names<Nameable> {}

impl<F: Supports<Unifiable> + Names<Nameable>> UnifyFamily for F {}

/// `PartialEq + Clone + Debug`.
#[derive(Debug)]
pub enum Unifiable {}

impl Bound for Unifiable {
    type Proof<K> = (fn(&K, &K) -> bool, fn(&K) -> K, Show<K>);
    type Ignored = Cloneable;
    type Opaque = Any;

    fn try_show<K>((.., show): Self::Proof<K>) -> Option<Show<K>> {
        Some(show)
    }
    fn tie_break<K>((.., show): Self::Proof<K>, key: &K) -> u64 {
        digest(&format!("{:?}", from_fn(|f| show(key, f))))
    }
}

impl<K: PartialEq + Clone + Debug> Holds<K> for Unifiable {
    const PROOF: Self::Proof<K> = (K::eq, K::clone, K::fmt);
}

impl HasEq for Unifiable {
    #[inline]
    fn eq<K>((eq, ..): Self::Proof<K>, left: &K, right: &K) -> bool {
        eq(left, right)
    }
}

impl HasClone for Unifiable {
    #[inline]
    fn clone<K>((_, clone, _): Self::Proof<K>, value: &K) -> K {
        clone(value)
    }
}

/// `Eq + Hash`.
#[derive(Debug)]
pub enum Nameable {}

impl Bound for Nameable {
    /// The second hash is a [`Glance`].
    type Proof<K> = (fn(&K, &K) -> bool, fn(&DefaultHashBuilder, &K) -> u64, fn(&K) -> u8);
    type Ignored = Any;
    type Opaque = Any;
}

impl<K: Eq + Hash> Holds<K> for Nameable {
    const PROOF: Self::Proof<K> = (K::eq, |hasher, name| hasher.hash_one(name), Glance::of);
}

/// A hash that takes next to no time. It tells apart neighbouring numbers, and most short names.
struct Glance(u8);

impl Glance {
    #[inline]
    fn of<K: Hash>(name: &K) -> u8 {
        let mut glance = Self(0);
        name.hash(&mut glance);
        glance.0
    }
}

impl Hasher for Glance {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        if let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) {
            self.0 = self.0.wrapping_mul(7).wrapping_add(first).wrapping_add(last.wrapping_shl(1));
        }
    }
    fn finish(&self) -> u64 {
        self.0.into()
    }
}

/// The name of `value`, if it is a variable.
#[inline]
pub(crate) fn name_of<T: Repr>(value: &T) -> Option<&NameOf<T>> {
    T::Variables::name(value)
}
