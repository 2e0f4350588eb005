use std::collections::HashSet;
use std::fmt::Debug;

use polytypic::prelude::*;
use polytypic_laws::Values;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{TestError, TestRunner};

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
