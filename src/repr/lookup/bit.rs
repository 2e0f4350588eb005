//! Truth values as types, and the choices that they make.

use typenum::{B0, B1};

use super::Env;
use crate::repr::code::{Field, Form, Lending};
use crate::repr::walk::Bound;

/// Two ways to go on. rustc compiles both sides of an `if const`, but of these only the one that a bit chooses.
pub trait Fork {
    type Output;

    fn then(self) -> Self::Output;
    fn otherwise(self) -> Self::Output;
}

/// `B1` for true, `B0` for false.
pub trait Bit: Lending + 'static {
    const VALUE: bool;
    type Not: Bit;
    type And<Other: Bit>: Bit;
    type If<Then, Else>;
    type IfField<Then: Field, Else: Field>: Field;
    type IfEnv<Then: Env, Else: Env>: Env;

    fn choose<Ways: Fork>(ways: Ways) -> Ways::Output;
    /// Reveals which side was chosen: `Ok` for `Then`.
    fn split<Then, Else>(value: Self::If<Then, Else>) -> Result<Then, Else>;
    fn split_ref<Then, Else>(value: &Self::If<Then, Else>) -> Result<&Then, &Else>;
    /// The inverse of `split`. The side must be the one that this bit chooses.
    fn join<Then, Else>(side: Result<Then, Else>) -> Self::If<Then, Else>;

    fn split_field<'a, F: Form<'a>, Then: Field + 'a, Else: Field + 'a>(
        value: F::Of<Self::IfField<Then, Else>>,
    ) -> Result<F::Of<Then>, F::Of<Else>>;
    fn join_field<'a, F: Form<'a>, Then: Field + 'a, Else: Field + 'a>(
        side: Result<F::Of<Then>, F::Of<Else>>,
    ) -> F::Of<Self::IfField<Then, Else>>;

    fn prove<B: Bound, Then, Else>(
        then: impl FnOnce() -> B::Proof<Then>,
        otherwise: impl FnOnce() -> B::Proof<Else>,
    ) -> B::Proof<Self::If<Then, Else>>;
}

impl Bit for B1 {
    const VALUE: bool = true;
    type Not = B0;
    type And<Other: Bit> = Other;
    type If<Then, Else> = Then;
    type IfField<Then: Field, Else: Field> = Then;
    type IfEnv<Then: Env, Else: Env> = Then;

    #[inline(always)]
    fn choose<Ways: Fork>(ways: Ways) -> Ways::Output {
        ways.then()
    }
    #[inline]
    fn split<Then, Else>(value: Then) -> Result<Then, Else> {
        Ok(value)
    }
    #[inline]
    fn split_ref<Then, Else>(value: &Then) -> Result<&Then, &Else> {
        Ok(value)
    }
    #[inline]
    fn join<Then, Else>(side: Result<Then, Else>) -> Then {
        side.unwrap_or_else(|_| unreachable!("a true bit chooses the first side"))
    }
    #[inline]
    fn split_field<'a, F: Form<'a>, Then: Field + 'a, Else: Field + 'a>(
        value: F::Of<Then>,
    ) -> Result<F::Of<Then>, F::Of<Else>> {
        Ok(value)
    }
    #[inline]
    fn join_field<'a, F: Form<'a>, Then: Field + 'a, Else: Field + 'a>(
        side: Result<F::Of<Then>, F::Of<Else>>,
    ) -> F::Of<Then> {
        Self::join(side)
    }
    #[inline]
    fn prove<B: Bound, Then, Else>(
        then: impl FnOnce() -> B::Proof<Then>,
        _: impl FnOnce() -> B::Proof<Else>,
    ) -> B::Proof<Then> {
        then()
    }
}

impl Bit for B0 {
    const VALUE: bool = false;
    type Not = B1;
    type And<Other: Bit> = B0;
    type If<Then, Else> = Else;
    type IfField<Then: Field, Else: Field> = Else;
    type IfEnv<Then: Env, Else: Env> = Else;

    #[inline(always)]
    fn choose<Ways: Fork>(ways: Ways) -> Ways::Output {
        ways.otherwise()
    }
    #[inline]
    fn split<Then, Else>(value: Else) -> Result<Then, Else> {
        Err(value)
    }
    #[inline]
    fn split_ref<Then, Else>(value: &Else) -> Result<&Then, &Else> {
        Err(value)
    }
    #[inline]
    fn join<Then, Else>(side: Result<Then, Else>) -> Else {
        side.err().unwrap_or_else(|| unreachable!("a false bit chooses the second side"))
    }
    #[inline]
    fn split_field<'a, F: Form<'a>, Then: Field + 'a, Else: Field + 'a>(
        value: F::Of<Else>,
    ) -> Result<F::Of<Then>, F::Of<Else>> {
        Err(value)
    }
    #[inline]
    fn join_field<'a, F: Form<'a>, Then: Field + 'a, Else: Field + 'a>(
        side: Result<F::Of<Then>, F::Of<Else>>,
    ) -> F::Of<Else> {
        Self::join(side)
    }
    #[inline]
    fn prove<B: Bound, Then, Else>(
        _: impl FnOnce() -> B::Proof<Then>,
        otherwise: impl FnOnce() -> B::Proof<Else>,
    ) -> B::Proof<Else> {
        otherwise()
    }
}
