//! The laws of `fmap`, `flatten`, `prop` and `zip`. Those with an `N` are about the parameter at that position.

use std::convert::identity;

use polytypic::__private::{Functions, HasParam};
use polytypic::deep::{self, DeepEq};
use polytypic::frunk::{HCons, HNil};
use polytypic::prelude::*;
use polytypic::{Env, Fmap, Index, Transparent, Unzip, Zip};
use proptest::prelude::*;

use crate::run::{failures, law};
use crate::{Outcome, Sample, Violation};

/// A type whose parameter `N` can be mapped to an `Option` and back. Its items only serve the laws.
pub trait Mappable<N>: Sample {
    #[doc(hidden)]
    type Item: Sample;
    #[doc(hidden)]
    type Optional;

    #[doc(hidden)]
    fn try_map<E>(self, function: impl FnMut(Self::Item) -> Result<Self::Item, E>) -> Result<Self, E>;
    #[doc(hidden)]
    fn map(self, function: impl FnMut(Self::Item) -> Self::Item) -> Self;
    #[doc(hidden)]
    fn wrap(self, function: impl FnMut(Self::Item) -> Option<Self::Item>) -> Self::Optional;
    #[doc(hidden)]
    fn unwrap(optional: Self::Optional, function: impl FnMut(Option<Self::Item>) -> Self::Item) -> Self;
    #[doc(hidden)]
    fn propagate(optional: Self::Optional) -> Option<Self>;
    #[doc(hidden)]
    fn items(&self) -> Vec<Self::Item>;
    #[doc(hidden)]
    fn options(optional: &Self::Optional) -> Vec<Option<Self::Item>>;
}

impl<N: Index, A: Sample, T, Params, Options, Optional> Mappable<N> for T
where
    T: Sample + Transparent<Params = Params> + Fmap<Params, Output = T> + Fmap<Options, Output = Optional>,
    Optional: Transparent<Params = Options> + Fmap<Params, Output = T>,
    Params: HasParam<N, Param = A, With<A> = Params> + Env<At<N> = A>,
    Options: HasParam<N, Param = Option<A>, With<A> = Params> + Env<At<N> = Option<A>>,
    Params: HasParam<N, With<Option<A>> = Options>,
{
    type Item = A;
    type Optional = Optional;

    fn try_map<E>(self, function: impl FnMut(A) -> Result<A, E>) -> Result<T, E> {
        self.try_fmap_at::<N, A, E>(function)
    }
    fn map(self, function: impl FnMut(A) -> A) -> T {
        self.fmap_at::<N, A>(function)
    }
    fn wrap(self, function: impl FnMut(A) -> Option<A>) -> Optional {
        self.fmap_at::<N, Option<A>>(function)
    }
    fn unwrap(optional: Optional, function: impl FnMut(Option<A>) -> A) -> T {
        optional.fmap_at::<N, A>(function)
    }
    fn propagate(optional: Optional) -> Option<T> {
        optional.prop_at::<N>()
    }
    fn items(&self) -> Vec<A> {
        self.flatten_at::<N>().cloned().collect()
    }
    fn options(optional: &Optional) -> Vec<Option<A>> {
        optional.flatten_at::<N>().cloned().collect()
    }
}

/// The laws of map that fail for parameter `N`.
#[must_use]
pub fn map_violations<N, T: Mappable<N>>(values: &impl Strategy<Value = T>) -> Vec<Violation> {
    failures([
        map_keeps_identity(values),
        map_keeps_composition(values),
        try_map_stops_at_the_first_error(values),
        flatten_is_natural(values),
        prop_after_some_is_some(values),
    ])
}

/// The laws of zip that fail.
#[must_use]
pub fn zip_violations<T: Zippable>(values: &impl Strategy<Value = T>) -> Vec<Violation> {
    failures([unzip_inverts_zip(values), zip_succeeds_exactly_on_equal_shapes(values)])
}

/// `fmap(id) = id`.
pub fn map_keeps_identity<N, T: Mappable<N>>(values: impl Strategy<Value = T>) -> Outcome {
    law("map_keeps_identity", values, |value| {
        prop_assert_eq!(value.clone().map(identity), value);
        Ok(())
    })
}

/// A function that refuses every second of the distinct `items`.
fn refusing<A: PartialEq>(items: &[A]) -> impl Fn(A) -> Option<A> + Copy {
    |item| items.iter().position(|other| *other == item).is_some_and(|first| first % 2 == 0).then_some(item)
}

/// `fmap(g) ∘ fmap(f) = fmap(g ∘ f)`.
pub fn map_keeps_composition<N, T: Mappable<N>>(values: impl Strategy<Value = T>) -> Outcome {
    law("map_keeps_composition", values, |value| {
        let items = value.items();
        let (f, g) = (refusing(&items), |item: Option<T::Item>| item.unwrap_or_else(|| items[0].clone()));
        prop_assert_eq!(T::unwrap(value.clone().wrap(f), g), value.map(|item| g(f(item))));
        Ok(())
    })
}

/// `try_fmap` is `fmap` until the first error, and calls nothing after it.
pub fn try_map_stops_at_the_first_error<N, T: Mappable<N>>(values: impl Strategy<Value = T>) -> Outcome {
    law("try_map_stops_at_the_first_error", (values, 0..6_usize), |(value, allowed)| {
        let (count, mut calls) = (value.items().len(), 0);
        let mapped = value.clone().try_map(|item| {
            calls += 1;
            if calls > allowed { Err(calls) } else { Ok(item) }
        });
        let expected = if count > allowed { (Err(allowed + 1), allowed + 1) } else { (Ok(value), count) };
        prop_assert_eq!((mapped, calls), expected);
        Ok(())
    })
}

/// `flatten ∘ fmap(f) = map(f) ∘ flatten`, up to the order of hash maps, and `fmap` meets the items
/// in the order of `flatten`.
pub fn flatten_is_natural<N, T: Mappable<N>>(values: impl Strategy<Value = T>) -> Outcome {
    law("flatten_is_natural", values, |value| {
        let (items, mut met) = (value.items(), Vec::new());
        let mut flattened = T::options(&value.wrap(|item| {
            met.push(item.clone());
            refusing(&items)(item)
        }));
        prop_assert_eq!(&met, &items);
        for expected in met.into_iter().map(refusing(&items)) {
            let position = flattened.iter().position(|item| *item == expected);
            flattened
                .remove(position.ok_or_else(|| TestCaseError::fail(format!("{expected:?} is missing")))?);
        }
        prop_assert_eq!(flattened, []);
        Ok(())
    })
}

/// `prop ∘ fmap(Some) = Some`, and one `None` makes the whole `None`.
pub fn prop_after_some_is_some<N, T: Mappable<N>>(values: impl Strategy<Value = T>) -> Outcome {
    law("prop_after_some_is_some", values, |value| {
        let items = value.items();
        let all_accepted = items.iter().all(|item| refusing(&items)(item.clone()).is_some());
        prop_assert_eq!(T::propagate(value.clone().wrap(refusing(&items))).is_some(), all_accepted);
        prop_assert_eq!(T::propagate(value.clone().wrap(Some)), Some(value));
        Ok(())
    })
}

/// A list of parameters, with a function to `()` for each.
#[doc(hidden)]
pub trait Erase: Env + Sized {
    type Units: Env;

    fn erasers() -> impl Functions<Self, Out = Self::Units>;
}

impl Erase for HNil {
    type Units = Self;

    fn erasers() -> impl Functions<Self, Out = Self> {
        Self
    }
}

impl<Head, Tail: Erase> Erase for HCons<Head, Tail> {
    type Units = HCons<(), Tail::Units>;

    fn erasers() -> impl Functions<Self, Out = Self::Units> {
        HCons { head: drop::<Head>, tail: Tail::erasers() }
    }
}

/// A type that can be zipped with itself and unzipped again.
pub trait Zippable: Sample + DeepEq + Zip<Self, Output: Unzip<Left = Self, Right = Self>> {
    #[doc(hidden)]
    fn has_shape_of(self, other: Self) -> bool;
}

impl<T, Params: Erase> Zippable for T
where
    T: Sample
        + DeepEq<Params = Params>
        + Zip<T, Output: Unzip<Left = T, Right = T>>
        + Fmap<Params::Units, Output: DeepEq>,
{
    fn has_shape_of(self, other: T) -> bool {
        deep::eq(&self.fmap_all(Params::erasers()), &other.fmap_all(Params::erasers()))
    }
}

/// `unzip(zip(a, b)) = (a, b)`, ignored fields aside.
pub fn unzip_inverts_zip<T: Zippable>(values: impl Strategy<Value = T>) -> Outcome {
    law("unzip_inverts_zip", (&values, &values), |(left, other)| {
        prop_assert_eq!(left.clone().zip(left.clone()).map(Zipping::unzip), Ok((left.clone(), left.clone())));
        if let Ok((first, second)) = left.clone().zip(other.clone()).map(Zipping::unzip) {
            prop_assert!(first == left && deep::eq(&second, &other), "unzip gave {first:?} and {second:?}");
        }
        Ok(())
    })
}

/// `zip(a, b)` succeeds if and only if `a` and `b` are equal once their parameters are erased.
pub fn zip_succeeds_exactly_on_equal_shapes<T: Zippable>(values: impl Strategy<Value = T>) -> Outcome {
    law("zip_succeeds_exactly_on_equal_shapes", (&values, &values), |(left, right)| {
        // Small subterms often have equal shapes, which whole values seldom do.
        for (left, right) in
            left.descendants().flat_map(|left| right.descendants().step_by(3).map(move |right| (left, right)))
        {
            prop_assert_eq!(
                left.clone().zip(right.clone()).is_ok(),
                left.clone().has_shape_of(right.clone())
            );
        }
        Ok(())
    })
}
