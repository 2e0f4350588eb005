use std::cell::Cell;

use polytypic::arena::Arena;
use polytypic::code::Either::{Left, Right};
use polytypic::prelude::*;
use polytypic::rewrite::{Flow, Phase};
use polytypic::{Layer, Term};
use polytypic_laws::Values;
use polytypic_laws::arena::*;

use crate::by_hand::*;
use crate::shapes::*;
use crate::thesis::{Rose, Zig};

fn text(layer: Layer<'_, Hand, String>) -> String {
    match layer {
        Left(Left(n) | Right(n)) => n.to_string(),
        Right(Left((a, b))) => format!("({a} {b})"),
        Right(Right(items)) => format!("{items:?}"),
    }
}

fn first_of_many(node: &Hand) -> Option<Hand> {
    if let Hand::Many(items) = node { items.first().cloned() } else { None }
}

#[test]
fn they_hold_for_every_shape() {
    let values = Values::<Shape<bool>>::new().size(12);
    assert_eq!(extract_inverts_insert(&values), Ok(()));
    assert_eq!(ids_are_equal_where_values_are(&values), Ok(()));
    assert_eq!(arena_queries_agree_with_the_graph(&values), Ok(()));
    let drop_leaves = |node: &Shape<bool>| matches!(node, Shape::Leaf(..)).then_some(Shape::Var(0));
    assert_eq!(arena_rewrites_agree_with_transform_up(&values, drop_leaves), Ok(()));
    assert_eq!(arena_normalise_agrees_with_innermost(&values, 9, drop_leaves), Ok(()));
}

#[test]
fn they_hold_for_wrappers_families_and_terms() {
    assert_eq!(ids_are_equal_where_values_are(Values::<Rose<bool>>::new()), Ok(()));
    assert_eq!(ids_are_equal_where_values_are(Values::<Zig<bool, bool>>::new()), Ok(()));
    assert_eq!(arena_queries_agree_with_the_graph(Values::<Zig<bool, bool>>::new()), Ok(()));
    assert_eq!(ids_are_equal_where_values_are(Values::<Term<Hand, bool>>::new()), Ok(()));
}

#[test]
fn they_hold_for_a_hand_written_impl() {
    let values = Values::<Hand>::new();
    assert_eq!(extract_inverts_insert(&values), Ok(()));
    assert_eq!(ids_are_equal_where_values_are(&values), Ok(()));
    assert_eq!(arena_rewrites_agree_with_transform_up(&values, first_of_many), Ok(()));
    let halve = |node: &Hand| match *node {
        Hand::Even(n @ 4..) => Some(Hand::Many(vec![Hand::Even(n / 4 * 2), Hand::Even(0)])),
        _ => first_of_many(node),
    };
    assert_eq!(arena_normalise_agrees_with_innermost(&values, 100, halve), Ok(()));
    assert_eq!(arena_queries_agree_with_the_graph(&values), Ok(()));
    for arena in [Arena::new, Arena::without_interning] {
        assert_eq!(arena_folds_agree_with_cata(&values, arena, text), Ok(()));
    }
}

#[test]
fn they_hold_for_each_flow_in_each_phase() {
    let values = Values::<Hand>::new();
    for (phase, flow) in [Phase::Down, Phase::Up]
        .into_iter()
        .flat_map(|phase| [Flow::Continue, Flow::Prune, Flow::Break(())].map(|flow| (phase, flow)))
    {
        let rule = |node: &Hand, now| match node {
            Hand::Many(items) if now == phase && items.len() % 2 == 1 => (first_of_many(node), flow),
            Hand::Many(_) if now == phase => (None, flow),
            Hand::Even(n) => (Some(Hand::Even(n.wrapping_add(2))), Flow::Continue),
            _ => (None, Flow::Continue),
        };
        assert_eq!(arena_rewrites_agree_with_replace_down_up(&values, rule), Ok(()));
    }
}

#[cfg(feature = "std")]
#[test]
fn they_hold_for_maps_without_an_order() {
    #[derive(Repr, Clone, Debug, PartialEq)]
    struct Record(std::collections::HashMap<bool, std::rc::Rc<Record>>);
    let weight = |RecordF(fields): Layer<'_, Record, u64>| {
        fields
            .into_iter()
            .map(|(&key, value)| value.wrapping_mul(3 + u64::from(key)))
            .fold(1, u64::wrapping_add)
    };
    assert_eq!(extract_inverts_insert(Values::<Record>::new()), Ok(()));
    assert_eq!(ids_are_equal_where_values_are(Values::<Record>::new()), Ok(()));
    assert_eq!(arena_folds_agree_with_cata(Values::<Record>::new(), Arena::new, weight), Ok(()));
}

#[cfg(feature = "serde_json")]
#[test]
fn they_hold_for_json() {
    use proptest::prelude::*;
    let values =
        Values::<serde_json::Value>::custom().constant(any::<i8>().prop_map(serde_json::Number::from));
    assert_eq!(extract_inverts_insert(&values), Ok(()));
    assert_eq!(ids_are_equal_where_values_are(&values), Ok(()));
}

#[test]
fn a_wrong_impl_and_closures_with_a_memory_are_caught() {
    assert!(extract_inverts_insert(Values::<Hand<VIEW_SWAPS_FIELDS>>::new()).is_err());
    assert!(ids_are_equal_where_values_are(Values::<Hand<VIEW_SWAPS_FIELDS>>::new()).is_err());
    assert!(arena_queries_agree_with_the_graph(Values::<Hand<VIEW_SWAPS_FIELDS>>::new()).is_err());
    let (values, calls) = (Values::<Hand>::new(), Cell::new(0));
    assert!(arena_folds_agree_with_cata(&values, Arena::new, |_| calls.replace(calls.get() + 1)).is_err());
    let count = |_: &Hand| Some(Hand::Even(calls.replace(calls.get() + 1) as u8));
    assert!(arena_rewrites_agree_with_transform_up(&values, count).is_err());
    let once_in_two = |node: &Hand| count(node).filter(|_| calls.get() % 2 == 0);
    assert!(arena_normalise_agrees_with_innermost(&values, 9, once_in_two).is_err());
    assert!(
        arena_rewrites_agree_with_replace_down_up(&values, |node, _| (count(node), Flow::Prune)).is_err()
    );
}
