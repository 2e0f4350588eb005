use std::cell::Cell;
use std::rc::Rc;

use polytypic::Term;
use polytypic::deep::{self, Deep};
use polytypic::prelude::*;
use polytypic::rewrite::*;

use crate::*;

type Pattern = Term<Plan, char>;

fn node(layer: fn(Pattern) -> Pattern, name: char) -> Pattern {
    layer(Term::var(name))
}

fn sorted(input: Pattern) -> Pattern {
    Term::new(PlanF::Sort(input))
}

fn filtered(input: Pattern) -> Pattern {
    Term::new(PlanF::Filter(input))
}

fn both(left: Pattern, right: Pattern) -> Pattern {
    Term::new(PlanF::Union(left, right))
}

#[test]
fn an_unbound_variable_is_an_error_when_the_rule_is_made() {
    let error = Rule::<Plan>::new("swap", node(sorted, 'x'), node(filtered, 'y')).unwrap_err();
    let message =
        "the right side of the rule `swap` has the variable `_('y')`, which its left side does not bind";
    assert_eq!(error.to_string(), message);
}

#[test]
fn a_variable_in_an_ignored_field_is_not_bound() {
    #[derive(Repr, Clone, Debug, PartialEq)]
    struct Noted<A, B>(A, #[polytypic(ignore)] B);
    #[derive(Repr, Clone, Debug, PartialEq)]
    enum Tree {
        #[polytypic(var)]
        Var(u8),
        End,
        Node(Noted<Vec<Tree>, Vec<Tree>>, Box<Tree>),
    }
    let tree = |notes: &[Tree], last| Tree::Node(Noted(vec![], notes.to_vec()), Box::new(last));
    assert!(Rule::<Tree>::new("note", tree(&[Tree::Var(0)], Tree::End), Tree::Var(0)).is_err());

    let mut rules =
        Rules::<Tree>::from_iter(
            [Rule::new("last", tree(&[Tree::End], Tree::Var(0)), Tree::Var(0)).unwrap()],
        );
    let mut value = tree(&[Tree::Var(1), Tree::Var(2)], Tree::Var(3));
    assert_eq!((rules.apply(&mut value), value), (Some("last"), Tree::Var(3)));
}

#[test]
fn an_unknown_constructor_is_an_error() {
    let error = Rule::<Plan>::from_fn("push", push_filter).at(["Filter", "Fitler"]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the rule `push` cannot be for `Fitler`: its type has `Scan`, `Sort`, `Filter`, `Union`"
    );
}

#[test]
fn a_repeated_variable_needs_equal_parts_and_a_guard_sees_them() {
    let is_small = |matched: &Matched<Plan, Pattern>| {
        matches!(matched.get(&'x'), Some(Plan::Scan(..5))) && matched.get(&'z').is_none()
    };
    let mut rule =
        Rule::guarded("same", both(Term::var('x'), Term::var('x')), Term::var('x'), is_small).unwrap();
    for (left, right, fires) in [(1, 1, true), (1, 2, false), (7, 7, false)] {
        let mut plan = Plan::Union(scan(left), scan(right));
        assert_eq!((rule.apply(&mut plan), plan == Plan::Scan(left)), (fires, fires));
    }
}

#[test]
fn a_part_keeps_its_pointer() {
    let mut rule =
        Rule::<Plan>::new("twice", filtered(node(sorted, 'x')), both(Term::var('x'), node(sorted, 'x')))
            .unwrap();
    let part = doubled(80, scan(0));
    let mut plan = Plan::Filter(sort(part.clone()));
    assert!(rule.apply(&mut plan));
    let Plan::Union(left, right) = &plan else { panic!("not a union") };
    assert!(Arc::ptr_eq(left, &part) && matches!(&**right, Plan::Sort(input) if Arc::ptr_eq(input, &part)));
}

thread_local!(static CLONES: Cell<usize> = const { Cell::new(0) });

#[derive(Debug, PartialEq)]
struct Counted;

impl Clone for Counted {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self
    }
}

#[test]
fn an_owned_part_is_moved_and_not_tried_again() {
    #[derive(Repr, Clone, Debug, PartialEq)]
    enum Chain {
        #[polytypic(var)]
        Var(u8),
        End(Counted),
        Link(Counted, Box<Chain>),
        Mark(Option<Rc<Chain>>, Box<Chain>),
    }
    let (link, mark) = (
        |below| Chain::Link(Counted, Box::new(below)),
        |below| Chain::Mark(Some(Chain::Var(1).into()), Box::new(below)),
    );
    let links = |end| (0..1_000).fold(end, |below, _| link(below));
    let (above, below) = (|| mark(link(Chain::Var(0))), || link(mark(Chain::Var(0))));
    let (top, bottom) = (|| mark(links(Chain::End(Counted))), || links(mark(Chain::End(Counted))));
    for order in ORDERS {
        for (left, right, start, end) in
            [(above(), below(), top(), bottom()), (below(), above(), bottom(), top())]
        {
            let tries = Cell::new(0);
            let never = Rule::from_fn("never", |_: &Chain| {
                tries.set(tries.get() + 1);
                None
            });
            let mut rules = Rules::<Chain>::from_iter([never, Rule::new("move", left, right).unwrap()]);
            let (mut value, end) = (Deep::new(start), Deep::new(end));
            CLONES.set(0);
            assert_eq!(value.normalise_with(1, order, &mut rules), Ok(1_000));
            assert!(
                CLONES.get() < 3_000 && tries.get() < 20_000,
                "{order:?}: {} clones, {} tries",
                CLONES.get(),
                tries.get()
            );
            assert!(deep::eq(&*value, &*end));
        }
    }
}

#[test]
fn the_index_leaves_only_rules_whose_constructors_fit() {
    let towers =
        |bits: usize, bottom| (0..8).fold(bottom, |below, bit| [sorted, filtered][bits >> bit & 1](below));
    let rules = (0..256)
        .map(|bits| Rule::new(bits.to_string(), towers(bits, Term::var('x')), Term::var('x')).unwrap());
    let mut rules = Rules::<Plan>::from_iter(rules);
    rules.push(Rule::from_fn("anywhere", |_: &Plan| None));
    rules.push(Rule::from_fn("scans", |_: &Plan| None).at(["Scan"]).unwrap());
    for bits in 0..256 {
        let mut plan = towers(bits, Term::from_value(&Plan::Scan(0))).to_value().unwrap();
        assert_eq!(rules.candidates(&plan), [bits, 256]);
        assert_eq!(rules.apply(&mut plan), Some(bits.to_string().as_str()));
        assert_eq!(rules.candidates(&plan), [256, 257]);
    }
}

#[test]
#[cfg(feature = "std")]
fn a_pattern_matches_a_hash_map_by_its_keys() {
    #[derive(Repr, Clone, Debug, PartialEq)]
    enum Json {
        #[polytypic(var)]
        Var(u8),
        Null,
        Flag(bool),
        Object(std::collections::HashMap<u8, Json>, Box<Json>),
    }
    let object = |value: &dyn Fn(u8) -> Json, last| {
        Json::Object((0..9).map(|key| (key, value(key))).collect(), Box::new(last))
    };
    let left = object(&|key| if key < 5 { Json::Null } else { Json::Var(key) }, Json::Var(0));
    let right = object(&|key| if key < 4 { Json::Var(key + 5) } else { Json::Flag(true) }, Json::Var(0));
    let flip = Rule::new("flip", Json::Flag(true), Json::Null).unwrap();
    let mut rules = Rules::<Json>::from_iter([Rule::new("shift", left, right).unwrap(), flip]).traced();
    let mut traces = Vec::new();
    for _ in 0..10 {
        let mut value =
            object(&|key| if key < 5 { Json::Null } else { Json::Var(key + 10) }, Json::Flag(false));
        assert_eq!(value.normalise_with(9, StepOrder::Innermost, &mut rules), Ok(6));
        assert_eq!(
            value,
            object(&|key| if key < 4 { Json::Var(key + 15) } else { Json::Null }, Json::Flag(false))
        );
        traces.push(Vec::from_iter(rules.trace().map(|firing| firing.to_string())));
    }
    assert!(traces.iter().all(|trace| *trace == traces[0] && trace.contains(&"flip at Object.0[7]".into())));
}

#[polytypic::module]
mod query {
    #[derive(Clone, Debug, PartialEq)]
    pub enum Relation {
        Table(&'static str),
        Select { test: Test, input: std::sync::Arc<Relation> },
    }
    #[derive(Clone, Debug, PartialEq)]
    pub enum Test {
        Always,
        Not(Box<Test>),
        Exists(std::sync::Arc<Relation>),
    }
}

#[test]
fn patterns_and_guards_cross_members() {
    use query::*;
    type Tests = Term<Test, &'static str>;
    let select =
        |test: Tests| Term::<Relation, _>::new(RelationF::Select { test, input: Term::var("input") });
    let not = |test| Tests::new(TestF::Not(test));
    let mut rules = Rules::<Relation>::from_iter([
        Rule::new("not-not", not(not(Term::var("test"))), Term::var("test")).unwrap(),
        Rule::guarded("always", select(Term::var("test")), Term::var("input"), |matched| {
            matched.get_of::<Test>(&"test") == Some(&Test::Always)
        })
        .unwrap(),
    ])
    .traced();
    let select = |test, input| Relation::Select { test, input: Arc::new(input) };
    let inner = select(Test::Not(Test::Not(Test::Always.into()).into()), Relation::Table("b"));
    let mut relation = select(Test::Exists(inner.into()), Relation::Table("a"));
    assert_eq!(relation.normalise_with(9, StepOrder::Sweeps, &mut rules), Ok(2));
    assert_eq!(relation, select(Test::Exists(Relation::Table("b").into()), Relation::Table("a")));
    let trace = Vec::from_iter(rules.trace().map(|firing| firing.to_string()));
    assert_eq!(trace, ["not-not at Select.test.Exists.0.Select.test", "always at Select.test.Exists.0"]);
}

#[test]
fn terms_are_rewritten_too() {
    let push = Rule::new("push", filtered(node(sorted, 'x')), sorted(node(filtered, 'x'))).unwrap();
    let mut term = filtered(sorted(node(sorted, 'q')));
    assert_eq!(term.normalise_with(9, StepOrder::Innermost, &mut Rules::<Pattern>::from_iter([push])), Ok(2));
    assert_eq!(term, sorted(sorted(node(filtered, 'q'))));
}

#[test]
fn a_left_side_may_be_one_variable() {
    let is_sort_of_scan = |matched: &Matched<Plan, Pattern>| matched.get(&'x') == Some(&Plan::Sort(scan(0)));
    let scan_pattern = Term::from_value(&Plan::Scan(1));
    let mut rules =
        Rules::from_iter([Rule::guarded("any", Term::var('x'), scan_pattern, is_sort_of_scan).unwrap()]);
    let mut plan = filter(sort(scan(0)));
    assert_eq!((plan.normalise_with(9, StepOrder::Innermost, &mut rules), plan), (Ok(1), filter(scan(1))));
}

#[test]
fn a_rule_that_would_never_be_tried_is_an_error() {
    let x = || Term::<Plan, char>::var('x');
    let unsort = || Rule::<Plan>::new("unsort", Term::new(PlanF::Sort(x())), x()).unwrap();
    let message = "the rule `unsort` would never be tried: `at` names no constructor that it can match";
    assert_eq!(unsort().at(["Filter"]).unwrap_err().to_string(), message);
    assert!(unsort().at([]).is_err() && unsort().at(["Filter", "Sort"]).is_ok());
}
