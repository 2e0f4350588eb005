use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;

use polytypic::prelude::*;
use polytypic::rewrite::*;

use crate::*;

fn renumber(from: u32, to: u32) -> impl Fn(&Plan) -> Option<Plan> {
    move |node| matches!(node, Plan::Scan(table) if *table == from).then_some(Plan::Scan(to))
}

fn halves(plan: &Plan) -> (&Arc<Plan>, &Arc<Plan>) {
    let Plan::Union(left, right) = plan else { panic!("not a union") };
    (left, right)
}

#[test]
fn only_the_way_to_a_change_is_copied() {
    let (kept, changed) = (doubled(60, scan(1)), doubled(60, scan(2)));
    let mut plan = union(kept.clone(), changed.clone());
    let mut calls = 0;
    assert!(plan.replace_up(|node: &Plan| {
        calls += 1;
        renumber(2, 3)(node)
    }));
    assert_eq!((calls, nodes(&*plan)), (123, 123));
    assert!(Arc::ptr_eq(halves(&plan).0, &kept));
    assert!(polytypic::deep::eq(&**halves(&plan).1, &*doubled(60, scan(3))));
    assert!(polytypic::deep::eq(&*changed, &*doubled(60, scan(2))));
}

#[test]
fn a_root_behind_a_pointer_is_kept_unless_it_changes() {
    let original = sort(scan(1));
    let mut plan = original.clone();
    assert!(!plan.replace_down(renumber(0, 2)) && plan.normalise(1, |_: &mut Plan| false) == Ok(0));
    assert!(Arc::ptr_eq(&plan, &original));
    assert!(plan.replace_down(renumber(1, 2)));
    assert_eq!((plan, original), (sort(scan(2)), sort(scan(1))));
}

#[test]
fn what_has_one_owner_is_changed_in_place() {
    let mut plan = sort(sort(scan(1)));
    let address = Arc::as_ptr(&plan);
    assert!(plan.replace_up(renumber(1, 2)));
    assert_eq!((Arc::as_ptr(&plan), plan), (address, sort(sort(scan(2)))));
}

#[test]
fn a_weak_pointer_sees_no_change() {
    let mut plan = sort(scan(1));
    let (weak, _alive) = (Arc::downgrade(&plan), plan.clone());
    plan.replace_up(renumber(1, 2));
    assert_eq!(weak.upgrade(), Some(sort(scan(1))));
}

#[test]
fn what_a_rule_shares_stays_shared() {
    let mut plan = filter(sort(scan(1)));
    let _holder = plan.clone();
    plan.replace_down(|node: &Plan| match node {
        Plan::Filter(_) => Some((*doubled(1, scan(1))).clone()),
        _ => renumber(1, 2)(node),
    });
    assert!(Arc::ptr_eq(halves(&plan).0, halves(&plan).1) && **halves(&plan).0 == Plan::Scan(2));
}

#[test]
fn a_new_node_is_not_taken_for_an_old_one_at_its_address() {
    let pair = |table| doubled(1, scan(table));
    let mut plan = (0..50).fold(pair(0), |rest, table| union(pair(table % 2), rest));
    let mut expected = (*plan).clone();
    let rule = |node: &Plan| match node {
        Plan::Scan(table @ ..4) => Some((*pair(table + 2)).clone()),
        _ => None,
    };
    expected.transform_down(|node: &mut Plan| _ = in_place(rule)(node));
    plan.replace_down(rule);
    assert_eq!(*plan, expected);
}

#[test]
fn both_phases_come_in_order_and_can_prune() {
    let mut plan = union(sort(scan(1)), filter(scan(2)));
    let mut calls = Vec::new();
    let changed = plan.replace_down_up(|node: &Plan, phase| {
        calls.push(format!("{phase:?} {}", polytypic::passes::Passes::constructor_name(node)));
        match (phase, node) {
            (Phase::Down, Plan::Sort(input)) => (Some(Plan::Filter(input.clone())), Flow::Prune),
            (Phase::Up, Plan::Scan(_)) => (Some(Plan::Scan(7)), Flow::Prune),
            _ => (None, Flow::Continue),
        }
    });
    let expected = "Down Union, Down Sort, Up Filter, Down Filter, Down Scan, Up Scan, Up Filter, Up Union";
    assert_eq!((changed, calls.join(", ")), (true, expected.into()));
    assert_eq!(plan, union(filter(scan(1)), filter(scan(7))));
}

#[test]
fn a_stop_without_a_change_copies_nothing() {
    let original = union(scan(1), scan(2));
    let (mut plan, mut calls) = (original.clone(), 0);
    let changed = plan.replace_down_up(|node: &Plan, _| {
        calls += 1;
        (None, if *node == Plan::Scan(1) { Flow::Break(()) } else { Flow::Continue })
    });
    assert!(!changed && calls == 2 && Arc::ptr_eq(&plan, &original));
}

#[test]
fn after_a_panic_the_value_is_whole() {
    let shared = union(scan(1), scan(2));
    let mut plan = Plan::Union(union(scan(1), shared.clone()), shared.clone());
    let rule = |node: &Plan| {
        renumber(1, 3)(node).or_else(|| (*node == Plan::Scan(2)).then(|| panic!("a rule fails")))
    };
    assert!(catch_unwind(AssertUnwindSafe(|| plan.replace_up(rule))).is_err());
    assert_eq!(plan, Plan::Union(union(scan(3), shared.clone()), shared.clone()));
    assert!(catch_unwind(AssertUnwindSafe(|| plan.normalise(9, in_place(rule)))).is_err());
    assert_eq!(Arc::strong_count(&shared), 3);
    assert_eq!(shared, union(scan(1), scan(2)));
}

#[test]
fn a_type_may_borrow_have_drop_or_lack_clone() {
    struct Unique;
    #[derive(Repr)]
    enum Owned {
        Leaf(u8, Unique),
        Pair(Box<Owned>, Box<Owned>),
    }
    let mut owned = Owned::Pair(Owned::Leaf(0, Unique).into(), Owned::Leaf(1, Unique).into());
    assert!(
        owned.replace_up(|node: &Owned| matches!(node, Owned::Leaf(0, _)).then_some(Owned::Leaf(2, Unique)))
    );
    assert!(matches!(&owned, Owned::Pair(left, _) if matches!(**left, Owned::Leaf(2, _))));

    #[derive(Repr, Clone, Debug, PartialEq)]
    #[polytypic(has_drop)]
    enum Text<'s> {
        Word(&'s str),
        Twice(Rc<Text<'s>>, Rc<Text<'s>>),
    }
    impl Drop for Text<'_> {
        fn drop(&mut self) {}
    }
    let source = String::from(" word");
    let word = Rc::new(Text::Word(&source));
    let mut text = Text::Twice(word.clone(), word);
    assert!(text.replace_up(|node: &Text| if let Text::Word(word) = node {
        Some(Text::Word(word.trim()))
    } else {
        None
    }));
    assert!(
        matches!(&text, Text::Twice(left, right) if Rc::ptr_eq(left, right) && **left == Text::Word("word"))
    );
}

#[test]
fn generic_code_states_one_bound() {
    fn reset<T: Rewritable + Default + PartialEq>(value: &mut T, old: &T) -> bool {
        value.replace_down(|node: &T| (node == old).then(T::default))
    }
    #[derive(Repr, Clone, Debug, Default, PartialEq)]
    struct Rose(u8, Vec<Rc<Rose>>);
    let mut rose = Rose(1, vec![Rose(2, vec![]).into()]);
    assert!(reset(&mut rose, &Rose(2, vec![])));
    assert_eq!(rose, Rose(1, vec![Rose::default().into()]));
}
