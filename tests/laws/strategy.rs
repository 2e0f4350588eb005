use std::collections::{BTreeMap, HashSet};
use std::fmt::Debug;

use polytypic::prelude::*;
use polytypic_laws::Values;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};

use crate::shapes::{Other, Shape};

fn sample<T: Debug>(values: &Values<T>) -> Vec<T> {
    let mut runner = TestRunner::deterministic();
    (0..200).map(|_| values.new_tree(&mut runner).unwrap().current()).collect()
}

#[test]
fn values_reach_every_constructor_and_keep_to_the_size() {
    let values = sample(&Values::<Shape<u8>>::new().size(30));
    assert_eq!(values.iter().map(std::mem::discriminant).collect::<HashSet<_>>().len(), 9);
    let sizes =
        values.iter().map(|value| value.descendants().count() + value.descendants_of::<Other<_>>().count());
    assert!((20..=30).contains(&sizes.max().unwrap()));
}

#[test]
fn a_type_without_small_values_gets_its_smallest_and_one_without_any_an_error() {
    #[derive(Repr, Debug)]
    struct Endless(Box<Endless>);
    assert!(Values::<Endless>::new().new_tree(&mut TestRunner::deterministic()).is_err());
    assert!(sample(&Values::<Shape<u8>>::new().size(0)).iter().all(|value| value.descendants().count() == 1));
}

#[derive(Repr, Clone, Debug, PartialEq)]
enum Operator {
    Plus,
    Times,
}

#[derive(Repr, Clone, Debug, PartialEq)]
enum Expr {
    Num(u8),
    Apply(Operator, Vec<Expr>),
}

#[test]
fn a_failing_value_shrinks_to_a_subterm() {
    let values = Values::<Expr>::custom().size(60).constant(Values::<Operator>::new()).constant(5..9_u8);
    let failure = TestRunner::deterministic().run(&values, |expr| {
        prop_assert!(
            expr.descendants().all(|node| node.children().all(|child| !matches!(child, Expr::Num(_))))
        );
        Ok(())
    });
    assert!(
        matches!(&failure, Err(TestError::Fail(_, Expr::Apply(_, items))) if *items == [Expr::Num(5)]),
        "{failure:?}"
    );
}

#[test]
#[should_panic = "there is no strategy for `laws::strategy::Operator`; give one with `Values::constant`"]
fn a_missing_strategy_is_named() {
    sample(&Values::<Expr>::custom());
}

/// For many seeds, and whether or not shrinking is cut short, the reported value `is_bad`.
fn assert_shrinks_to_a_failure<S: Strategy>(values: S, is_bad: impl Fn(&S::Value) -> bool) {
    for (seed, max_shrink_iters) in (0..30).zip([10_000, 10_000, 3].into_iter().cycle()) {
        let rng_seed = RngSeed::Fixed(seed);
        let config = Config { failure_persistence: None, rng_seed, max_shrink_iters, ..Config::default() };
        let outcome = TestRunner::new(config).run(&values, |value| {
            prop_assert!(!is_bad(&value));
            Ok(())
        });
        assert!(
            matches!(&outcome, Err(TestError::Fail(_, value)) if is_bad(value)),
            "seed {seed}: {outcome:?}"
        );
    }
}

/// Removing either of two equal items gives the same candidate.
#[derive(Repr, Clone, Debug, PartialEq)]
enum Bag<A> {
    Items(Vec<A>),
    Keyed(BTreeMap<bool, Bag<A>>),
}

fn has_two<A>(bag: &Bag<A>) -> bool {
    bag.flatten().count() >= 2
}

fn expressions() -> Values<Expr> {
    let odd = (0..50_u8).prop_filter("odd", |number| number % 2 == 1);
    Values::custom().size(8).constant(Values::<Operator>::new()).constant(odd)
}

#[test]
fn shrinking_ends_on_a_failing_value() {
    assert_shrinks_to_a_failure(Values::<Bag<u8>>::new(), has_two);
    assert_shrinks_to_a_failure(Values::<Shape<u8>>::new().size(8), |shape| shape.children().count() >= 2);
    assert_shrinks_to_a_failure(expressions(), |expr| expr.children().count() >= 2);
    assert_shrinks_to_a_failure(Values::<Bag<Expr>>::custom().size(4).constant(expressions()), has_two);
}

#[test]
fn shrinking_ends_on_a_failing_value_inside_other_strategies() {
    let bags = || Values::<Bag<u8>>::new().size(6);
    assert_shrinks_to_a_failure((bags(), bags()), |(left, right)| has_two(left) && has_two(right));
    assert_shrinks_to_a_failure(prop::collection::vec(bags(), 0..3), |bags| bags.iter().any(has_two));
    assert_shrinks_to_a_failure(prop::option::of(bags()), |bag| bag.as_ref().is_some_and(has_two));
    assert_shrinks_to_a_failure(bags().prop_filter("two items", has_two), has_two);
}

#[test]
fn simplify_and_complicate_keep_proptests_contract() {
    proptest::strategy::check_strategy_sanity(Values::<Bag<bool>>::new().size(4), None);
}

#[test]
fn a_value_that_cannot_be_simplified_is_kept() {
    let mut runner = TestRunner::deterministic();
    for _ in 0..50 {
        let mut tree = Values::<Bag<u8>>::new().new_tree(&mut runner).unwrap();
        while tree.simplify() {}
        let simplest = tree.current();
        assert!(!tree.complicate());
        assert_eq!(tree.current(), simplest);
    }
}
