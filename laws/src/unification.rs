//! The laws of unification and generalisation.
//!
//! Random terms almost never unify, so each law makes its terms by putting variables in one value.
//! `name` gives a different name for each number.

use polytypic::deep::DeepEq;
use polytypic::prelude::*;
use polytypic::{
    Family, Flow, HasVariables, NameOf, Unify, Variables, Writable, anti_unify, deep, is_variant,
    match_pattern, rename_apart, subsumes, unify, unify_all, unify_rational,
};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::lazy_array::{self, Ending};
use crate::run::{failures, law};
use crate::{Outcome, Sample, Violation};

/// A type that the laws of this module apply to.
pub trait Unifiable: Unify + DeepEq + HasVariables + Writable + Sample {}

impl<T: Unify + DeepEq + HasVariables + Writable + Sample> Unifiable for T {}

pub(crate) type Namer<T> = fn(u8) -> NameOf<T>;

/// The laws of this module that fail.
#[must_use]
pub fn violations<T: Unifiable>(values: &impl Strategy<Value = T>, name: Namer<T>) -> Vec<Violation> {
    failures([
        unifier_unifies(values, name),
        unifier_is_most_general(values, name),
        unifier_is_idempotent(values, name),
        unifier_ignores_order(values, name),
        engine_agrees_with_lazy_array(values, name),
        generalisation_subsumes_both_sides(values, name),
        generalisation_is_least(values, name),
    ])
}

/// `value` with a variable at each place in pre-order that has a 1 in `places`. Of its own
/// variables, up to four stay distinct, as the names 0 to 3.
fn with_holes<T: Unifiable>(value: &T, mut places: u64, name: Namer<T>, mut number: impl FnMut() -> u8) -> T {
    let mut own = (0..4).cycle();
    let mut term = rename_apart(value, || name(own.next().unwrap_or(0)));
    _ = term.visit_mut(|node: &mut T| -> Flow {
        if places & 1 == 1 {
            *node = T::variable(name(number()));
        }
        places >>= 1;
        Flow::Continue
    });
    term
}

/// About every fourth place, but not the root.
fn places() -> impl Strategy<Value = u64> {
    any::<[u64; 2]>().prop_map(|[first, second]| first & second & !1)
}

/// Terms of one outline that share four variables, so that they unify, clash or need a cycle.
pub(crate) fn relatives<T: Unifiable, const N: usize>(
    values: impl Strategy<Value = T>,
    name: Namer<T>,
) -> impl Strategy<Value = [T; N]> {
    (values, prop::array::uniform((places(), any::<u64>()))).prop_map(
        move |(value, holes): (T, [(u64, u64); N])| {
            holes.map(|(places, mut numbers)| {
                with_holes(&value, places, name, || {
                    numbers = numbers.rotate_right(2);
                    (numbers % 4) as u8
                })
            })
        },
    )
}

/// `value` with a different variable in each hole, numbered from `first`.
fn linear<T: Unifiable>(value: &T, places: u64, name: Namer<T>, first: u8) -> T {
    let mut numbers = first..=u8::MAX;
    with_holes(value, places, name, || numbers.next().unwrap_or(first))
}

fn same<T: Unifiable>(left: &T, right: &T) -> TestCaseResult {
    prop_assert!(deep::eq(left, right), "{left:?} is not {right:?}");
    Ok(())
}

/// `s(a) = s(b)`, where `s = unify(a, b)`.
pub fn unifier_unifies<T: Unifiable>(values: impl Strategy<Value = T>, name: Namer<T>) -> Outcome {
    law("unifier_unifies", relatives(values, name), |[left, right]| {
        unify(&left, &right).map_or(Ok(()), |unifier| same(&unifier.apply(&left), &unifier.apply(&right)))
    })
}

/// If `a` and `b` have a common instance, they unify, and it is an instance of what they become.
pub fn unifier_is_most_general<T: Unifiable>(values: impl Strategy<Value = T>, name: Namer<T>) -> Outcome {
    law("unifier_is_most_general", (values, places(), places()), |(value, first, second)| {
        let [common, left, right] =
            [(0, 0), (first, 4), (second, 68)].map(|(places, from)| linear(&value, places, name, from));
        let unified =
            unify(&left, &right).map_err(|error| TestCaseError::fail(error.to_string()))?.apply(&left);
        prop_assert!(match_pattern(&unified, &common).is_some(), "{unified:?} is too special");
        // What both sides leave open must stay open.
        let mut numbers = 132..=u8::MAX;
        let twin = rename_apart(&left, || name(numbers.next().unwrap_or(u8::MAX)));
        prop_assert!(unify(&left, &twin).is_ok_and(|unifier| is_variant(&unifier.apply(&left), &left)));
        Ok(())
    })
}

/// `s(s(a)) = s(a)`.
pub fn unifier_is_idempotent<T: Unifiable>(values: impl Strategy<Value = T>, name: Namer<T>) -> Outcome {
    law("unifier_is_idempotent", relatives(values, name), |[left, right, other]| {
        let Ok(unifier) = unify(&left, &right) else { return Ok(()) };
        let once = unifier.apply(&other);
        same(&unifier.apply(&once), &once)
    })
}

/// Swapping the sides or the equations changes the result at most by a renaming.
pub fn unifier_ignores_order<T: Unifiable>(values: impl Strategy<Value = T>, name: Namer<T>) -> Outcome {
    law("unifier_ignores_order", relatives(values, name), |[a, b, c]| {
        let [plain, swapped, reversed] = [[(&a, &b), (&b, &c)], [(&b, &a), (&c, &b)], [(&b, &c), (&a, &b)]]
            .map(|equations| unify_all(equations).ok().map(|unifier| unifier.apply(&a)));
        for other in [swapped, reversed] {
            let agree = plain
                .as_ref()
                .zip(other.as_ref())
                .map_or(plain == other, |(plain, other)| is_variant(plain, other));
            prop_assert!(agree, "one order gives {plain:?}, another {other:?}");
        }
        Ok(())
    })
}

/// Where the [thesis' algorithm](crate::lazy_array) ends, `unify_rational` gives the same answer.
pub fn engine_agrees_with_lazy_array<T: Unifiable>(
    values: impl Strategy<Value = T>,
    name: Namer<T>,
) -> Outcome {
    law("engine_agrees_with_lazy_array", relatives(values, name), |[left, right]| {
        match (lazy_array::unify(&[(&left, &right)], 10_000), unify_rational(&left, &right)) {
            (Ending::Solved(_), Err(error)) => Err(TestCaseError::fail(error.to_string())),
            // The engine may have bound variables of other members, which the model cannot.
            (Ending::Clash(mismatch), Ok(_)) if T::Family::SIZE == 1 => {
                Err(TestCaseError::fail(mismatch.to_string()))
            }
            (Ending::Solved(bindings), Ok(unifier)) if unifier.is_finite() => {
                let mut modelled = left.clone();
                let rewritten = modelled.rewrite(10_000, |node: &mut T| {
                    let binding = bindings.iter().find(|(variable, _)| same(*variable, node).is_ok());
                    binding.map(|(_, value)| *node = (*value).clone()).is_some()
                });
                // The model may bind variables to each other in a circle.
                prop_assert!(
                    rewritten.is_err() || is_variant(&modelled, &unifier.apply(&left)),
                    "the model gives {modelled:?}"
                );
                Ok(())
            }
            _ => Ok(()),
        }
    })
}

fn generalise<T: Unifiable>(left: &T, right: &T, name: Namer<T>) -> T {
    let mut numbers = 68..=u8::MAX;
    anti_unify(left, right, || name(numbers.next().expect("the terms differ in too many places")))
}

/// Both terms are instances of `anti_unify(a, b)`.
pub fn generalisation_subsumes_both_sides<T: Unifiable>(
    values: impl Strategy<Value = T>,
    name: Namer<T>,
) -> Outcome {
    law("generalisation_subsumes_both_sides", relatives(values, name), |[left, right]| {
        let general = generalise(&left, &right, name);
        prop_assert!(subsumes(&general, &left) && subsumes(&general, &right), "{general:?} is too special");
        Ok(())
    })
}

/// `anti_unify(a, b)` is an instance of any term of which both are.
pub fn generalisation_is_least<T: Unifiable>(values: impl Strategy<Value = T>, name: Namer<T>) -> Outcome {
    law(
        "generalisation_is_least",
        (relatives(&values, name), &values, &values),
        |([pattern], first, second)| {
            let [left, right] = [first, second].map(|filler| {
                let (filler, mut instance) = (linear(&filler, 0, name, 0), pattern.clone());
                instance.transform_up(|node: &mut T| {
                    if T::Variables::name(node).is_some() && same(node, &T::variable(name(0))).is_err() {
                        *node = filler.clone();
                    }
                });
                instance
            });
            let general = generalise(&left, &right, name);
            prop_assert!(match_pattern(&pattern, &general).is_some(), "{general:?} is too general");
            Ok(())
        },
    )
}
