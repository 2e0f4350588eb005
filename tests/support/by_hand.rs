//! A hand-written impl, which the parameter `FAULT` can make wrong in one way.

use polytypic::code::Either::{Left, Right};
use polytypic::code::{Boxed, Comp, Const, Hole, Prod, Rec, Sum};
use polytypic::frunk::HNil;
use polytypic::typenum::U0;
use polytypic::{Anonymous, NoVariables, Parts, Repr, Single, View, ViewMut};

pub const NO_FAULT: u8 = 0;
pub const OUT_SWAPS_FIELDS: u8 = 1;
pub const VIEW_SWAPS_FIELDS: u8 = 2;
pub const VIEW_MUT_SWAPS_FIELDS: u8 = 3;
pub const OUT_DROPS_A_CHILD: u8 = 4;
pub const IN_DROPS_A_CHILD: u8 = 5;
pub const IN_CROSSES_VARIANTS: u8 = 6;

#[derive(Clone, Debug, PartialEq)]
pub enum Hand<const FAULT: u8 = NO_FAULT> {
    Even(u8),
    Odd(u8),
    Pair(Box<Self>, Box<Self>),
    Many(Vec<Self>),
}

macro_rules! open {
    ($value:expr, $swapping:ident) => {
        match $value {
            Self::Even(n) => Left(Left(n)),
            Self::Odd(n) => Left(Right(n)),
            Self::Pair(a, b) => Right(Left(if FAULT == $swapping { (b, a) } else { (a, b) })),
            Self::Many(items) => Right(Right(items)),
        }
    };
}

impl<const FAULT: u8> Repr for Hand<FAULT> {
    type Functor = Sum<Sum<Const<u8>, Const<u8>>, Sum<Prod<Boxed<Rec>, Boxed<Rec>>, Comp<Vec<Hole>, Rec>>>;
    type Params = HNil;
    type Family = Single<Self>;
    type Index = U0;
    type Naming = Anonymous<Self::Functor>;
    type Variables = NoVariables;

    fn view(&self) -> View<'_, Self> {
        open!(self, VIEW_SWAPS_FIELDS)
    }
    fn view_mut(&mut self) -> ViewMut<'_, Self> {
        open!(self, VIEW_MUT_SWAPS_FIELDS)
    }
    fn out<'a>(mut self) -> Parts<'a, Self>
    where
        Self: 'a,
    {
        if let (OUT_DROPS_A_CHILD, Self::Many(items)) = (FAULT, &mut self) {
            items.pop();
        }
        open!(self, OUT_SWAPS_FIELDS)
    }
    fn in_<'a>(parts: Parts<'a, Self>) -> Self
    where
        Self: 'a,
    {
        match parts {
            Left(Left(n)) if FAULT == IN_CROSSES_VARIANTS => Self::Odd(n),
            Left(Left(n)) => Self::Even(n),
            Left(Right(n)) => Self::Odd(n),
            Right(Left((a, b))) => Self::Pair(a, b),
            Right(Right(_)) if FAULT == IN_DROPS_A_CHILD => Self::Many(Vec::new()),
            Right(Right(items)) => Self::Many(items),
        }
    }
}
