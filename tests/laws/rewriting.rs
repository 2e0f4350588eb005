use std::cell::Cell;
use std::rc::Rc;

use polytypic::Term;
use polytypic::prelude::*;
use polytypic::rewrite::*;
use polytypic_laws::Values;
use polytypic_laws::rewriting::*;

use crate::by_hand::*;

#[derive(Repr, Clone, Debug, PartialEq)]
enum Logic {
    #[polytypic(var)]
    Var(bool),
    Not(Rc<Logic>),
    And(Rc<Logic>, Box<Logic>),
    Any(Rc<[Logic]>),
}
use Logic::{Any, Var};

fn not(value: Logic) -> Logic {
    Logic::Not(value.into())
}

fn and(left: Logic, right: Logic) -> Logic {
    Logic::And(left.into(), right.into())
}

fn unwrap_any(node: &Logic) -> Option<Logic> {
    if let Any(items) = node
        && let [only] = &**items
    {
        Some(only.clone())
    } else {
        None
    }
}

fn rules(unwraps_at: &str) -> Rules<'static, Logic> {
    let (x, y) = (|| Var(false), || Var(true));
    let rules = [
        Rule::new("not-not", not(not(x())), x()),
        Rule::new("same", and(x(), x()), x()),
        Rule::new("de-morgan", not(and(x(), y())), Any([not(x()), not(y())].into())),
        Rule::new("any-not", Any([not(x()), y()].into()), y()),
        Rule::from_fn("unwrap", unwrap_any).at([unwraps_at]),
    ];
    rules.into_iter().collect::<Result<_, _>>().unwrap()
}

fn size(layer: polytypic::Layer<'_, Logic, usize>) -> usize {
    1 + match layer {
        LogicF::Var(_) => 0,
        LogicF::Not(inner) => inner,
        LogicF::And(left, right) => left + right,
        LogicF::Any(items) => items.iter().sum(),
    }
}

#[test]
fn they_hold_for_rules_that_depend_on_the_node_alone() {
    let values = Values::<Logic>::new().size(12);
    assert_eq!(replace_up_agrees_with_transform_up(&values, unwrap_any), Ok(()));
    assert_eq!(replace_down_agrees_with_transform_down(&values, unwrap_any), Ok(()));
    assert_eq!(normal_form_has_no_redex(&values, 100, || rules("Any")), Ok(()));
    assert_eq!(index_finds_every_rule(&values, || rules("Any")), Ok(()));
    assert_eq!(graph_folds_agree_with_tree_folds(&values, size), Ok(()));
    assert_eq!(replace_children_agrees_with_children_mut(&values, unwrap_any), Ok(()));
    assert_eq!(stops_agree_with_pruning::<Logic, _, _>(&values, unwrap_any), Ok(()));
}

#[test]
fn they_hold_for_each_stop_in_a_family() {
    #[polytypic::module]
    mod ast {
        use std::rc::Rc;
        #[derive(Clone, Debug, PartialEq)]
        pub enum Plan {
            Scan(bool),
            Filter(Rc<Test>, Rc<Plan>),
            Union(Rc<[Plan]>),
        }
        #[derive(Clone, Debug, PartialEq)]
        pub enum Test {
            Is(bool),
            In(Box<Test>, Rc<Plan>),
        }
    }
    use ast::*;
    let values = Values::<Plan>::new().size(16);
    let scan = |plan: &Plan| (*plan == Plan::Scan(true)).then_some(Plan::Scan(false));
    let test = |test: &Test| (*test == Test::Is(true)).then_some(Test::Is(false));
    assert_eq!(stops_agree_with_pruning::<Plan, _, _>(&values, scan), Ok(()));
    assert_eq!(stops_agree_with_pruning::<Plan, _, _>(&values, test), Ok(()));
    assert_eq!(stops_agree_with_pruning::<Test, _, _>(&values, scan), Ok(()));
    assert_eq!(replace_children_agrees_with_children_mut(&values, scan), Ok(()));

    let drop_filter =
        |plan: &Plan| if let Plan::Filter(_, input) = plan { Some(input.clone()) } else { None };
    let rules =
        || Rules::<Plan>::from_iter([Rule::by_pointer("drop", drop_filter), Rule::from_fn("scan", scan)]);
    assert_eq!(normal_form_has_no_redex(&values, 100, rules), Ok(()));
    assert_eq!(index_finds_every_rule(&values, rules), Ok(()));
}

fn first_of_many<const FAULT: u8>(node: &Hand<FAULT>) -> Option<Hand<FAULT>> {
    if let Hand::Many(items) = node { items.first().cloned() } else { None }
}

#[test]
fn they_hold_for_a_hand_written_impl() {
    let values = Values::<Hand>::new().size(12);
    let rules = || {
        let pair =
            Term::<Hand, u8>::from_value(&Hand::Pair(Hand::Many(vec![]).into(), Hand::Many(vec![]).into()));
        Rules::<Hand>::from_iter([
            Rule::new("pair", pair, Term::from_value(&Hand::Even(0))).unwrap(),
            Rule::from_fn("first", first_of_many),
        ])
    };
    assert_eq!(replace_up_agrees_with_transform_up(&values, first_of_many), Ok(()));
    assert_eq!(replace_children_agrees_with_children_mut(&values, first_of_many), Ok(()));
    assert_eq!(stops_agree_with_pruning::<Hand, _, _>(&values, first_of_many), Ok(()));
    assert_eq!(normal_form_has_no_redex(&values, 100, rules), Ok(()));
    assert_eq!(index_finds_every_rule(&values, rules), Ok(()));
}

#[test]
fn a_rule_or_algebra_with_a_memory_is_caught() {
    let (values, calls) = (Values::<Logic>::new(), Cell::new(0));
    let every_other =
        |node: &Logic| (calls.replace(calls.get() + 1) % 2 == 0 && *node == Var(true)).then_some(Var(false));
    assert!(replace_up_agrees_with_transform_up(&values, every_other).is_err());
    assert!(replace_down_agrees_with_transform_down(&values, every_other).is_err());
    assert!(replace_children_agrees_with_children_mut(&values, every_other).is_err());
    assert!(stops_agree_with_pruning::<Logic, _, _>(&values, every_other).is_err());
    assert!(
        graph_folds_agree_with_tree_folds(&values, |layer| size(layer) + calls.replace(calls.get() + 1))
            .is_err()
    );
}

#[test]
fn a_rule_that_is_indexed_wrongly_is_caught() {
    let values = Values::<Logic>::new().size(12);
    let violation = index_finds_every_rule(&values, || rules("And")).unwrap_err();
    assert!(violation.reason.contains("the index misses `unwrap` at `Any`"), "{violation}");
    let violation = normal_form_has_no_redex(&values, 100, || rules("And")).unwrap_err();
    assert!(
        violation.reason.contains("unwrap") && violation.reason.contains("a rule still applies"),
        "{violation}"
    );
}

#[test]
fn rules_that_never_end_are_caught() {
    let commute = || {
        Rules::<Logic>::from_iter(Rule::new(
            "commute",
            and(Var(false), Var(true)),
            and(Var(true), Var(false)),
        ))
    };
    let violation = normal_form_has_no_redex(Values::<Logic>::new(), 3, commute).unwrap_err();
    assert!(violation.reason.contains("`commute` still fires at `And`"), "{violation}");
}

#[test]
fn they_take_rules_that_may_fail() {
    let values = Values::<Logic>::new().size(12);
    let refuse = |node: &Logic| if *node == not(Var(true)) { Err("refused") } else { Ok(None) };
    let rules = |at| {
        Rules::<Logic, _>::from_iter([
            Rule::from_fn("unwrap", unwrap_any),
            Rule::try_from_fn("refuse", refuse).at([at]).unwrap(),
        ])
    };
    assert_eq!(normal_form_has_no_redex(&values, 100, || rules("Not")), Ok(()));
    assert_eq!(index_finds_every_rule(&values, || rules("Not")), Ok(()));
    assert!(normal_form_has_no_redex(&values, 100, || rules("And")).is_err());
    assert!(index_finds_every_rule(&values, || rules("And")).is_err());
}
