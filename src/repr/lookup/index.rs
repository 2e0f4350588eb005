//! The indices of `Rec` and `Par`, and safe casts between equal ones.

use core::marker::PhantomData;

use typenum::{B0, B1, U0, UInt, UTerm};

use super::trie::Lookup;
use super::{Bit, Env};

/// A position among a family's members or a type's parameters: `U0`, `U1`, and so on.
///
/// Implemented for typenum's unsigned numbers, and sealed.
pub trait Index: Lookup + 'static {
    /// The position as a number.
    const VALUE: usize;

    #[doc(hidden)]
    type Is<Other: Index>: Bit;
    #[doc(hidden)]
    type IsZero: Bit;
    #[doc(hidden)]
    type IsOdd: Bit;
    #[doc(hidden)]
    type Half: Index;
    #[doc(hidden)]
    type Double: Index;
    /// One less; zero stays zero.
    #[doc(hidden)]
    type Pred: Index;

    /// Moves `value` to position `Other` of `E` if that is this position, and else gives it back.
    ///
    /// The answer is known at compile time. Unlike a cast through `Any`, it needs no `'static`.
    fn cast<Other: Index, E: Env>(value: E::At<Self>) -> Result<E::At<Other>, E::At<Self>>;

    // `cast` peels one bit from `Self` and asks `Other` to peel the same one.
    #[doc(hidden)]
    #[inline(always)]
    fn take_zero<E: Env>(value: E::At<U0>) -> Result<E::At<Self>, E::At<U0>> {
        Err(value)
    }
    #[doc(hidden)]
    #[inline(always)]
    fn take_even<Half: Index, E: Env>(value: E::At<UInt<Half, B0>>) -> Cast<E, UInt<Half, B0>, Self> {
        Err(value)
    }
    #[doc(hidden)]
    #[inline(always)]
    fn take_odd<Half: Index, E: Env>(value: E::At<UInt<Half, B1>>) -> Cast<E, UInt<Half, B1>, Self> {
        Err(value)
    }
}

type Cast<E, From, To> = Result<<E as Env>::At<To>, <E as Env>::At<From>>;

/// Every second position of `E`.
struct Halved<E, LowBit>(PhantomData<(E, LowBit)>);

impl<E: Env> Env for Halved<E, B0> {
    type At<N: Index> = E::At<UInt<N, B0>>;
}

impl<E: Env> Env for Halved<E, B1> {
    type At<N: Index> = E::At<UInt<N, B1>>;
}

impl Index for UTerm {
    const VALUE: usize = 0;
    type Is<Other: Index> = Other::IsZero;
    type IsZero = B1;
    type IsOdd = B0;
    type Half = Self;
    type Double = Self;
    type Pred = Self;

    #[inline(always)]
    fn cast<Other: Index, E: Env>(value: E::At<Self>) -> Cast<E, Self, Other> {
        Other::take_zero::<E>(value)
    }
    #[inline(always)]
    fn take_zero<E: Env>(value: E::At<U0>) -> Cast<E, U0, U0> {
        Ok(value)
    }
}

impl<High: Index> Index for UInt<High, B0> {
    const VALUE: usize = 2 * High::VALUE;
    type Is<Other: Index> = <<Other::IsOdd as Bit>::Not as Bit>::And<High::Is<Other::Half>>;
    type IsZero = B0;
    type IsOdd = B0;
    type Half = High;
    type Double = UInt<Self, B0>;
    type Pred = UInt<High::Pred, B1>;

    #[inline(always)]
    fn cast<Other: Index, E: Env>(value: E::At<Self>) -> Cast<E, Self, Other> {
        Other::take_even::<High, E>(value)
    }
    #[inline(always)]
    fn take_even<Half: Index, E: Env>(value: E::At<UInt<Half, B0>>) -> Cast<E, UInt<Half, B0>, Self> {
        Half::cast::<High, Halved<E, B0>>(value)
    }
}

impl<High: Index> Index for UInt<High, B1> {
    const VALUE: usize = 2 * High::VALUE + 1;
    type Is<Other: Index> = <Other::IsOdd as Bit>::And<High::Is<Other::Half>>;
    type IsZero = B0;
    type IsOdd = B1;
    type Half = High;
    type Double = UInt<Self, B0>;
    type Pred = High::Double;

    #[inline(always)]
    fn cast<Other: Index, E: Env>(value: E::At<Self>) -> Cast<E, Self, Other> {
        Other::take_odd::<High, E>(value)
    }
    #[inline(always)]
    fn take_odd<Half: Index, E: Env>(value: E::At<UInt<Half, B1>>) -> Cast<E, UInt<Half, B1>, Self> {
        Half::cast::<High, Halved<E, B1>>(value)
    }
}
