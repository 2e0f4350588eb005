//! Sums and products: the shape of one layer, whatever stands in its fields.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::convert::Infallible;

use typenum::{B0, B1};

use super::columns::Column;
use super::{
    Both, Columns, Disposal, Field, Form, Gauge, HasDrop, Held, Leftovers, Mismatch, Mode, Nothing, Own,
    Prod, Ref, Scope, Sum, Unit, Void,
};
use crate::plumbing::Func;
use crate::repr::Bit;

/// The code of a datatype, or of some of its constructors or fields. Sealed.
pub trait Functor: Sized {
    /// One layer, with the fields in form `F`.
    type Value<'a, F: Form<'a>>
    where
        Self: 'a;

    /// The number of constructors.
    const VARIANTS: usize = 1;

    /// Which constructor `value` has, counted from 0.
    #[inline]
    fn variant<'a, F: Form<'a>>(_value: &Self::Value<'a, F>) -> usize
    where
        Self: 'a,
    {
        0
    }

    /// The halves of a sum or product, and [`Unit`] for any other code.
    #[doc(hidden)]
    type LeftCode: Functor;
    #[doc(hidden)]
    type RightCode: Functor;
    /// An owned layer in a type without a lifetime, to be stored.
    #[doc(hidden)]
    type Kept<E: Scope>;
    /// Many such layers.
    #[doc(hidden)]
    type Columns<E: Scope>: Columns<Self, E>;
    /// Whether it holds no constant.
    #[doc(hidden)]
    type Plain: Bit;
    /// Whether it is the same code, and can be rebuilt, for all parameters.
    #[doc(hidden)]
    type Portable: Bit;
    /// Whether it holds an `Rc` or `Arc`.
    #[doc(hidden)]
    const SHARES: bool = false;
    /// Whether any field is one that `MAY_NEST`.
    #[doc(hidden)]
    const NESTS: bool = true;
    /// Whether any field is one that `MAY_WRAP`.
    #[doc(hidden)]
    const WRAPS: bool = true;
    /// Whether its fields can be moved out of it.
    #[doc(hidden)]
    type Movable: Disposal;

    /// Constructor `variant` with empty fields. A `Dictionary` gets `keys`.
    #[doc(hidden)]
    fn blank<'a>(variant: usize, keys: &[&'a str]) -> Self::Value<'a, Nothing>
    where
        Self: 'a;
    /// Converts each field, left to right. Not guarded against panics, unlike a walk.
    #[doc(hidden)]
    fn map<'a, F: Form<'a>, G: Form<'a>>(
        value: Self::Value<'a, F>,
        with: &mut impl FieldMap<'a, F, G>,
    ) -> Self::Value<'a, G>
    where
        Self: 'a;
    /// Pairs the fields of two layers, or discards both.
    #[doc(hidden)]
    fn zip<'a, F: Form<'a>, G: Form<'a>>(
        left: Self::Value<'a, F>,
        right: Self::Value<'a, G>,
    ) -> Result<Self::Value<'a, Both<F, G>>, Mismatch>
    where
        Self: 'a;
    #[doc(hidden)]
    fn unzip<'a, F: Form<'a>, G: Form<'a>>(
        value: Self::Value<'a, Both<F, G>>,
    ) -> (Self::Value<'a, F>, Self::Value<'a, G>)
    where
        Self: 'a;
    #[doc(hidden)]
    fn keep<'a, E: Scope + 'a>(value: Self::Value<'a, Own<E>>) -> Self::Kept<E>
    where
        Self: 'a;
    /// The inverse of `keep`, also through references.
    #[doc(hidden)]
    fn spread<'a, M: Mode<'a>, E: Scope + 'a>(kept: M::Of<Self::Kept<E>>) -> Self::Value<'a, Held<M, E>>
    where
        Self: 'a;
    /// Not by `map`, which would forget that the fields' types outlast the borrow.
    #[doc(hidden)]
    fn measure_layer<'v, 't: 'v, E: Scope + 't>(value: Self::Value<'v, Ref<E>>, gauge: &mut Gauge<'v, 't>)
    where
        Self: 't;
    /// Not by `map`, as a drop also uses that, and rustc limits how deep the instances of one function nest.
    #[doc(hidden)]
    fn leave_layer<'t, E: Scope + 't>(value: Self::Value<'t, Own<E>>, leftovers: &mut Leftovers<'t>)
    where
        Self: 't;
    /// Appends the fields of each constructor. `member` is the index of the type in its family.
    #[doc(hidden)]
    fn reflect_variants(member: usize, variants: &mut Vec<Vec<Func>>);

    /// Sorts each `Dictionary` in two layers with the same constructor, and orders them by those keys.
    #[doc(hidden)]
    #[inline]
    fn order_keys<'a, F: Form<'a>>(
        _left: &mut Self::Value<'a, F>,
        _right: &mut Self::Value<'a, F>,
    ) -> Ordering
    where
        Self: 'a,
    {
        Ordering::Equal
    }

    #[doc(hidden)]
    #[inline]
    fn discard_layer<'a, F: Form<'a>>(value: Self::Value<'a, F>)
    where
        Self: 'a,
    {
        Self::map::<F, Nothing>(value, &mut Discard);
    }
}

/// A function on fields of any code.
#[doc(hidden)]
pub trait FieldMap<'a, F: Form<'a>, G: Form<'a>> {
    fn field<C: Field + 'a>(&mut self, field: F::Of<C>) -> G::Of<C>;
}

struct Discard;

impl<'a, F: Form<'a>> FieldMap<'a, F, Nothing> for Discard {
    #[inline]
    fn field<C: Field + 'a>(&mut self, field: F::Of<C>) {
        F::discard::<C>(field);
    }
}

/// A layer of a [`Sum`].
// Typed by codes, not by payloads, which would carry a lifetime per field and check far slower.
#[allow(missing_debug_implementations)]
pub enum Either<'a, L: Functor + 'a, R: Functor + 'a, F: Form<'a>> {
    /// One of the first constructors.
    Left(L::Value<'a, F>),
    /// One of the others.
    Right(R::Value<'a, F>),
}

/// `discard_layer`, which is then not compiled for each node of the code where the layer only borrows.
macro_rules! discard {
    ($layer:ident, $code:ty, $form:ty) => {
        if const { core::mem::needs_drop::<<$code as Functor>::Value<'a, $form>>() } {
            <$code>::discard_layer::<$form>($layer);
        }
    };
}

/// Writes `Functor`'s conversions from their bodies; their signatures never vary.
macro_rules! conversions {
    (
        blank($variant:pat, $keys:pat) => $blank:expr;
        map($mapped:pat, $with:pat) => $map:expr;
        zip($left:pat, $right:pat) => $zip:expr;
        unzip($pairs:pat) => $unzip:expr;
        keep($owned:pat) => $keep:expr;
        spread($kept:pat) => $spread:expr;
        measure($measured:pat, $gauge:pat) => $measure:expr;
        leave($left_over:pat, $leftovers:pat) => $leave:expr;
    ) => {
        fn blank<'a>($variant: usize, $keys: &[&'a str]) -> Self::Value<'a, Nothing>
        where
            Self: 'a,
        {
            $blank
        }
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn map<'a, F: Form<'a>, G: Form<'a>>(
            $mapped: Self::Value<'a, F>,
            $with: &mut impl FieldMap<'a, F, G>,
        ) -> Self::Value<'a, G>
        where
            Self: 'a,
        {
            $map
        }
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn zip<'a, F: Form<'a>, G: Form<'a>>(
            $left: Self::Value<'a, F>,
            $right: Self::Value<'a, G>,
        ) -> Result<Self::Value<'a, Both<F, G>>, Mismatch>
        where
            Self: 'a,
        {
            $zip
        }
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn unzip<'a, F: Form<'a>, G: Form<'a>>(
            $pairs: Self::Value<'a, Both<F, G>>,
        ) -> (Self::Value<'a, F>, Self::Value<'a, G>)
        where
            Self: 'a,
        {
            $unzip
        }
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn keep<'a, E: Scope + 'a>($owned: Self::Value<'a, Own<E>>) -> Self::Kept<E>
        where
            Self: 'a,
        {
            $keep
        }
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn spread<'a, M: Mode<'a>, E: Scope + 'a>($kept: M::Of<Self::Kept<E>>) -> Self::Value<'a, Held<M, E>>
        where
            Self: 'a,
        {
            $spread
        }
        fn measure_layer<'v, 't: 'v, E: Scope + 't>(
            $measured: Self::Value<'v, Ref<E>>,
            $gauge: &mut Gauge<'v, 't>,
        ) where
            Self: 't,
        {
            $measure
        }
        fn leave_layer<'t, E: Scope + 't>($left_over: Self::Value<'t, Own<E>>, $leftovers: &mut Leftovers<'t>)
        where
            Self: 't,
        {
            $leave
        }
    };
}
pub(super) use conversions;

impl Functor for Void {
    type Value<'a, F: Form<'a>> = Infallible;
    type LeftCode = Unit;
    type RightCode = Unit;
    type Kept<E: Scope> = Infallible;
    type Columns<E: Scope> = Column<Self, E>;
    type Plain = B1;
    type Portable = B1;
    type Movable = B1;
    const VARIANTS: usize = 0;

    conversions! {
        blank(_, _) => panic!("an empty enum has no constructor");
        map(never, _) => never;
        zip(never, _) => Ok(never);
        unzip(never) => (never, never);
        keep(never) => never;
        spread(never) => *M::peek(&never);
        measure(_, _) => {};
        leave(_, _) => {};
    }
    fn reflect_variants(_: usize, _: &mut Vec<Vec<Func>>) {}
}

impl Functor for Unit {
    type Value<'a, F: Form<'a>> = ();
    type LeftCode = Unit;
    type RightCode = Unit;
    type Kept<E: Scope> = ();
    type Columns<E: Scope> = Column<Self, E>;
    type Plain = B1;
    type Portable = B1;
    type Movable = B1;
    const NESTS: bool = false;
    const WRAPS: bool = false;

    conversions! {
        blank(_, _) => {};
        map((), _) => {};
        zip((), ()) => Ok(());
        unzip(()) => ((), ());
        keep(()) => {};
        spread(_) => {};
        measure((), _) => {};
        leave((), _) => {};
    }
    fn reflect_variants(_: usize, variants: &mut Vec<Vec<Func>>) {
        variants.push(Vec::new());
    }
}

impl<C: Field> Functor for C {
    type Value<'a, F: Form<'a>>
        = F::Of<C>
    where
        Self: 'a;
    type LeftCode = Unit;
    type RightCode = Unit;
    type Kept<E: Scope> = C::Stored<E>;
    type Columns<E: Scope> = Column<Self, E>;
    type Plain = C::IsPlain;
    type Portable = C::IsPortable;
    type Movable = B1;
    const SHARES: bool = C::IS_SHARED;
    const NESTS: bool = C::MAY_NEST;
    const WRAPS: bool = C::MAY_WRAP;

    conversions! {
        blank(_, _) => {};
        map(field, with) => with.field::<C>(field);
        zip(left, right) => Ok((left, right));
        unzip(pair) => pair;
        keep(field) => field;
        spread(field) => field;
        measure(field, gauge) => C::measure::<E>(field, gauge);
        leave(field, leftovers) => C::leave::<E>(field, leftovers);
    }
    fn reflect_variants(member: usize, variants: &mut Vec<Vec<Func>>) {
        variants.push(vec![C::reflect(member)]);
    }
}

impl<L: Functor, R: Functor> Functor for Prod<L, R> {
    type Value<'a, F: Form<'a>>
        = (L::Value<'a, F>, R::Value<'a, F>)
    where
        Self: 'a;
    type LeftCode = L;
    type RightCode = R;
    type Kept<E: Scope> = (L::Kept<E>, R::Kept<E>);
    type Columns<E: Scope> = Column<Self, E>;
    type Plain = <L::Plain as Bit>::And<R::Plain>;
    type Portable = <L::Portable as Bit>::And<R::Portable>;
    type Movable = B1;
    const SHARES: bool = L::SHARES || R::SHARES;
    const NESTS: bool = L::NESTS || R::NESTS;
    const WRAPS: bool = L::WRAPS || R::WRAPS;

    conversions! {
        blank(_, keys) => (L::blank(0, keys), R::blank(0, keys));
        map((left, right), with) => (L::map(left, with), R::map(right, with));
        zip(first, second) => match (L::zip::<F, G>(first.0, second.0), R::zip::<F, G>(first.1, second.1)) {
            (Ok(left), Ok(right)) => Ok((left, right)),
            (Err(mismatch), Err(_)) => Err(mismatch),
            (Err(mismatch), Ok(right)) => {
                discard!(right, R, Both<F, G>);
                Err(mismatch)
            }
            (Ok(left), Err(mismatch)) => {
                discard!(left, L, Both<F, G>);
                Err(mismatch)
            }
        };
        unzip((left, right)) => {
            let (left, right) = (L::unzip::<F, G>(left), R::unzip::<F, G>(right));
            ((left.0, right.0), (left.1, right.1))
        };
        keep((left, right)) => (L::keep::<E>(left), R::keep::<E>(right));
        spread(kept) => {
            let (left, right) = M::pair(kept);
            (L::spread::<M, E>(left), R::spread::<M, E>(right))
        };
        measure((left, right), gauge) => {
            L::measure_layer::<E>(left, gauge);
            R::measure_layer::<E>(right, gauge);
        };
        leave((left, right), leftovers) => {
            L::leave_layer::<E>(left, leftovers);
            R::leave_layer::<E>(right, leftovers);
        };
    }
    #[inline]
    fn order_keys<'a, F: Form<'a>>(
        first: &mut Self::Value<'a, F>,
        second: &mut Self::Value<'a, F>,
    ) -> Ordering
    where
        Self: 'a,
    {
        L::order_keys::<F>(&mut first.0, &mut second.0).then(R::order_keys::<F>(&mut first.1, &mut second.1))
    }
    fn reflect_variants(member: usize, variants: &mut Vec<Vec<Func>>) {
        let mut halves = Vec::new();
        L::reflect_variants(member, &mut halves);
        R::reflect_variants(member, &mut halves);
        variants.push(halves.concat());
    }
}

impl<L: Functor, R: Functor> Functor for Sum<L, R> {
    type Value<'a, F: Form<'a>>
        = Either<'a, L, R, F>
    where
        Self: 'a;
    type LeftCode = L;
    type RightCode = R;
    type Kept<E: Scope> = Result<L::Kept<E>, R::Kept<E>>;
    type Columns<E: Scope> = (L::Columns<E>, R::Columns<E>);
    type Plain = <L::Plain as Bit>::And<R::Plain>;
    type Portable = <L::Portable as Bit>::And<R::Portable>;
    type Movable = B1;
    const VARIANTS: usize = L::VARIANTS + R::VARIANTS;
    const SHARES: bool = L::SHARES || R::SHARES;
    const NESTS: bool = L::NESTS || R::NESTS;
    const WRAPS: bool = L::WRAPS || R::WRAPS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant<'a, F: Form<'a>>(value: &Self::Value<'a, F>) -> usize
    where
        Self: 'a,
    {
        match value {
            Either::Left(left) => L::variant::<F>(left),
            Either::Right(right) => L::VARIANTS + R::variant::<F>(right),
        }
    }
    conversions! {
        blank(variant, keys) => match variant.checked_sub(L::VARIANTS) {
            None => Either::Left(L::blank(variant, keys)),
            Some(variant) => Either::Right(R::blank(variant, keys)),
        };
        map(value, with) => match value {
            Either::Left(left) => Either::Left(L::map(left, with)),
            Either::Right(right) => Either::Right(R::map(right, with)),
        };
        zip(first, second) => match (first, second) {
            // `Result::map` would be three more instances for each half.
            (Either::Left(first), Either::Left(second)) => match L::zip::<F, G>(first, second) {
                Ok(pairs) => Ok(Either::Left(pairs)),
                Err(mismatch) => Err(mismatch),
            },
            (Either::Right(first), Either::Right(second)) => match R::zip::<F, G>(first, second) {
                Ok(pairs) => Ok(Either::Right(pairs)),
                Err(mismatch) => Err(mismatch),
            },
            (first, second) => {
                discard!(first, Self, F);
                discard!(second, Self, G);
                Err(Mismatch::Constructors)
            }
        };
        unzip(value) => match value {
            Either::Left(left) => {
                let (first, second) = L::unzip::<F, G>(left);
                (Either::Left(first), Either::Left(second))
            }
            Either::Right(right) => {
                let (first, second) = R::unzip::<F, G>(right);
                (Either::Right(first), Either::Right(second))
            }
        };
        keep(value) => match value {
            Either::Left(left) => Ok(L::keep::<E>(left)),
            Either::Right(right) => Err(R::keep::<E>(right)),
        };
        spread(kept) => match M::either(kept) {
            Ok(left) => Either::Left(L::spread::<M, E>(left)),
            Err(right) => Either::Right(R::spread::<M, E>(right)),
        };
        measure(value, gauge) => match value {
            Either::Left(left) => L::measure_layer::<E>(left, gauge),
            Either::Right(right) => R::measure_layer::<E>(right, gauge),
        };
        leave(value, leftovers) => match value {
            Either::Left(left) => L::leave_layer::<E>(left, leftovers),
            Either::Right(right) => R::leave_layer::<E>(right, leftovers),
        };
    }
    #[inline]
    fn order_keys<'a, F: Form<'a>>(
        first: &mut Self::Value<'a, F>,
        second: &mut Self::Value<'a, F>,
    ) -> Ordering
    where
        Self: 'a,
    {
        match (first, second) {
            (Either::Left(first), Either::Left(second)) => L::order_keys::<F>(first, second),
            (Either::Right(first), Either::Right(second)) => R::order_keys::<F>(first, second),
            _ => Ordering::Equal,
        }
    }
    fn reflect_variants(member: usize, variants: &mut Vec<Vec<Func>>) {
        L::reflect_variants(member, variants);
        R::reflect_variants(member, variants);
    }
}

impl<C: Functor> Functor for HasDrop<C> {
    type Value<'a, F: Form<'a>>
        = C::Value<'a, F>
    where
        Self: 'a;
    type LeftCode = C;
    type RightCode = Unit;
    type Kept<E: Scope> = C::Kept<E>;
    type Columns<E: Scope> = (C::Columns<E>,);
    type Plain = C::Plain;
    type Portable = B0;
    type Movable = B0;
    const VARIANTS: usize = C::VARIANTS;
    const SHARES: bool = C::SHARES;
    const NESTS: bool = C::NESTS;
    const WRAPS: bool = C::WRAPS;

    #[inline]
    fn variant<'a, F: Form<'a>>(value: &Self::Value<'a, F>) -> usize
    where
        Self: 'a,
    {
        C::variant::<F>(value)
    }
    conversions! {
        blank(variant, keys) => C::blank(variant, keys);
        map(value, with) => C::map(value, with);
        zip(left, right) => C::zip::<F, G>(left, right);
        unzip(value) => C::unzip::<F, G>(value);
        keep(value) => C::keep::<E>(value);
        spread(kept) => C::spread::<M, E>(kept);
        measure(value, gauge) => C::measure_layer::<E>(value, gauge);
        leave(value, leftovers) => C::leave_layer::<E>(value, leftovers);
    }
    #[inline]
    fn order_keys<'a, F: Form<'a>>(left: &mut Self::Value<'a, F>, right: &mut Self::Value<'a, F>) -> Ordering
    where
        Self: 'a,
    {
        C::order_keys::<F>(left, right)
    }
    fn reflect_variants(member: usize, variants: &mut Vec<Vec<Func>>) {
        C::reflect_variants(member, variants);
    }
}
