use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use polytypic::deep::{self, Deep};
use polytypic::prelude::*;
use polytypic::rewrite::*;

use crate::shapes::*;
use crate::{depth, small_stack};

type C = Chain<u8>;

/// Its frames are small, which keeps the suite quick.
#[derive(Repr, Clone)]
enum Nat {
    #[polytypic(var)]
    Var(u8),
    Zero,
    Next(Arc<Nat>),
    Mark(Arc<Nat>),
    Boxed(Box<Nat>),
}

fn nat(bottom: Nat) -> Nat {
    (0..depth()).fold(bottom, |below, _| Nat::Next(below.into()))
}

fn bump(node: &C) -> Option<C> {
    matches!(node, C::End(1)).then_some(C::End(2))
}

#[test]
fn a_pass_changes_the_bottom_of_what_another_owns() {
    small_stack(|| {
        let original = Deep::new(C::Shared(mixed(depth(), C::End(1)).into()));
        let mut copy = original.clone();
        assert!(!copy.replace_down(|_: &C| None) && copy.replace_up(bump));
        assert!(deep::eq(&*copy, &*Deep::new(C::Shared(mixed(depth(), C::End(2)).into()))));
        assert_eq!(
            original.as_graph().fold_tree(|heights| 1 + heights.sum::<usize>()),
            depth() + depth() / 5 + 2
        );
    });
}

#[test]
fn a_deep_child_is_lent_replaced_and_dropped() {
    small_stack(|| {
        let boxes = || (0..depth()).fold(Nat::Zero, |below, _| Nat::Boxed(below.into()));
        let mut value = Deep::new(Nat::Boxed(boxes().into()));
        assert!(value.replace_children(|child: &Arc<Nat>| Some(child.clone())));
        assert_eq!(value.as_graph().descendants().len(), depth() + 2);
        assert!(value.replace_children(|_: &Nat| Some(Nat::Next(nat(Nat::Zero).into()))));
        let Nat::Boxed(child) = &mut *value else { unreachable!() };
        assert!(child.replace_children(|_: &Arc<Nat>| Some(Nat::Zero.into())));
        assert_eq!(value.stop_at::<Nat>().descendants().len(), 2);
    });
}

#[test]
fn what_is_replaced_or_left_by_a_panic_is_dropped() {
    small_stack(|| {
        let shared = Arc::new(nat(Nat::Zero));
        let mut value = Deep::new(pair(C::Items(vec![mixed(depth(), C::End(0))]), C::End(0)));
        assert!(value.replace_down(|node: &C| matches!(node, C::Pair(..)).then_some(C::End(0))));

        let mut value = Deep::new(Nat::Mark(shared.clone()));
        let failing = |node: &mut Nat| matches!(node, Nat::Zero) && panic!("a rule fails");
        assert!(catch_unwind(AssertUnwindSafe(|| value.normalise(1, failing))).is_err());
        assert_eq!(Arc::strong_count(&shared), 2);
        drop(shared);
    });
}

#[test]
fn rules_move_a_node_all_the_way() {
    small_stack(|| {
        let (next, mark) = (|below| Nat::Next(Arc::new(below)), |below| Nat::Mark(Arc::new(below)));
        for order in [StepOrder::Sweeps, StepOrder::Innermost, StepOrder::Outermost] {
            let mut rules =
                Rules::<Nat>::from_iter(Rule::new("sink", mark(next(Nat::Var(0))), next(mark(Nat::Var(0)))));
            let mut value = Deep::new(mark(nat(Nat::Zero)));
            assert_eq!(value.normalise_with(1, order, &mut rules), Ok(depth()));
            assert!(deep::eq(&*value, &*Deep::new(nat(mark(Nat::Zero)))));
        }
    });
}

#[test]
fn a_pattern_and_a_trace_may_be_deep() {
    small_stack(|| {
        let boxes = |bottom| (0..depth()).fold(bottom, |below, _| Nat::Boxed(Box::new(below)));
        let mut rule = Rule::<Nat>::new("unbox", boxes(Nat::Var(0)), nat(Nat::Var(0))).unwrap();
        let mut value = Deep::new(boxes(Nat::Var(7)));
        assert!(rule.apply(&mut *value));

        let mut rules = Rules::<Nat>::from_iter([Rule::from_fn("zero", |node: &Nat| {
            matches!(node, Nat::Var(7)).then_some(Nat::Zero)
        })])
        .traced();
        assert_eq!(value.normalise_with(1, StepOrder::Innermost, &mut rules), Ok(1));
        assert_eq!(rules.trace().next().unwrap().path.segments().len(), 2 * depth());
    });
}

#[test]
fn a_step_at_each_level_is_traced_in_linear_space() {
    small_stack(|| {
        let mark =
            |node: &Nat| if let Nat::Next(below) = node { Some(Nat::Mark(below.clone())) } else { None };
        let mut rules = Rules::<Nat>::from_iter([Rule::from_fn("mark", mark)]).traced();
        assert_eq!(Deep::new(nat(Nat::Zero)).normalise_with(1, StepOrder::Sweeps, &mut rules), Ok(depth()));
        let last = rules.trace().next_back().unwrap();
        assert_eq!((rules.trace().len(), last.path.segments().len()), (depth(), 2 * (depth() - 1)));
    });
}

#[test]
fn a_chain_of_pointers_is_skipped_in_a_loop() {
    small_stack(|| {
        for order in [StepOrder::Sweeps, StepOrder::Innermost, StepOrder::Outermost] {
            let mut rules =
                Rules::<Nat>::from_iter(Rule::new("skip", Nat::Next(Nat::Var(0).into()), Nat::Var(0)));
            let original = Deep::new(Nat::Mark(nat(Nat::Zero).into()));
            let mut value = original.clone();
            assert_eq!(value.normalise_with(1, order, &mut rules), Ok(depth()));
            assert!(deep::eq(&*value, &Nat::Mark(Nat::Zero.into())));
        }
    });
}

#[test]
fn a_fold_over_a_graph() {
    small_stack(|| {
        let height: usize = Deep::new(nat(Nat::Zero))
            .as_graph()
            .cata(|layer| if let NatF::Next(below) = layer { below + 1 } else { 0 });
        assert_eq!(height, depth());
    });
}
