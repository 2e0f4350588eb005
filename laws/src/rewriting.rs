//! The laws of `polytypic::rewrite`. Each takes a strategy for the type, and rules of yours to try it with.
//!
//! Equal parts of a value are first made to share their pointers, so small constants give more graphs.

use std::cell::RefCell;
use std::convert::Infallible;
use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::ControlFlow;
use std::rc::Rc;

use polytypic::passes::{AnyNode, Passes};
use polytypic::prelude::*;
use polytypic::rewrite::{Rewritable, Rewrite, Rule, Rules, StepOrder};
use polytypic::{Family, Flow, Layer, MemberOf, VisitorMut, Writable};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::run::law;
use crate::{Outcome, Sample};

/// An equal value, in which each `T` is a clone of the first that equals it.
pub(crate) fn shared<T: Sample + Writable>(value: &T) -> T {
    let (mut graph, mut met) = (value.clone(), Vec::<T>::new());
    graph.transform_up(|node: &mut T| match met.iter().find(|&earlier| earlier == node) {
        Some(earlier) => node.clone_from(earlier),
        None => met.push(node.clone()),
    });
    graph
}

/// `on_graph` does what `on_tree` does, whether or not others own the value, and those see no change.
fn agree<T: Sample + Writable>(
    value: &T,
    on_graph: impl Fn(&mut T) -> bool,
    on_tree: impl Fn(&mut T) -> bool,
) -> TestCaseResult {
    let mut tree = value.clone();
    let expected = (on_tree(&mut tree), tree);
    let mut original = shared(value);
    let mut copy = original.clone();
    prop_assert_eq!(&(on_graph(&mut copy), copy), &expected);
    prop_assert_eq!(&original, value, "another owner has seen a change");
    prop_assert_eq!(&(on_graph(&mut original), original), &expected);
    Ok(())
}

fn in_place<U>(rule: impl Fn(&U) -> Option<U>, has_changed: &mut bool) -> impl FnMut(&mut U) {
    move |node| *has_changed |= rule(node).map(|new| *node = new).is_some()
}

/// `replace_up` on a graph equals `transform_up` on the tree, and says whether the rule fired.
pub fn replace_up_agrees_with_transform_up<T: Sample + Rewritable, U: MemberOf<T::Family>>(
    values: impl Strategy<Value = T>,
    rule: impl Fn(&U) -> Option<U>,
) -> Outcome {
    let on_tree = |tree: &mut T| {
        let mut has_changed = false;
        tree.transform_up(in_place(&rule, &mut has_changed));
        has_changed
    };
    law("replace_up_agrees_with_transform_up", values, |value| {
        agree(&value, |graph| graph.replace_up(&rule), on_tree)
    })
}

/// The same for `replace_down` and `transform_down`. The rule must not grow a value without end.
pub fn replace_down_agrees_with_transform_down<T: Sample + Rewritable, U: MemberOf<T::Family>>(
    values: impl Strategy<Value = T>,
    rule: impl Fn(&U) -> Option<U>,
) -> Outcome {
    let on_tree = |tree: &mut T| {
        let mut has_changed = false;
        tree.transform_down(in_place(&rule, &mut has_changed));
        has_changed
    };
    law("replace_down_agrees_with_transform_down", values, |value| {
        agree(&value, |graph| graph.replace_down(&rule), on_tree)
    })
}

/// `replace_children` equals the same rule over `children_mut` on the tree.
pub fn replace_children_agrees_with_children_mut<T: Sample + Rewritable>(
    values: impl Strategy<Value = T>,
    rule: impl Fn(&T) -> Option<T>,
) -> Outcome {
    let on_tree = |tree: &mut T| {
        let mut has_changed = false;
        tree.children_mut().for_each(in_place(&rule, &mut has_changed));
        has_changed
    };
    law("replace_children_agrees_with_children_mut", values, |value| {
        agree(&value, |graph| graph.replace_children(&rule), on_tree)?;
        let by_pointer = |child: &Rc<T>| rule(child).map(Rc::new);
        agree(&value, |graph| graph.replace_children(by_pointer), on_tree)
    })
}

/// After `stop_at_mut::<X>`, `replace_up` equals a visitor on the tree that prunes at each `X` but the root.
pub fn stops_agree_with_pruning<X: MemberOf<T::Family>, T: Sample + Rewritable, U: MemberOf<T::Family>>(
    values: impl Strategy<Value = T>,
    rule: impl Fn(&U) -> Option<U>,
) -> Outcome {
    struct Pruning<X, U, Change>(bool, Change, PhantomData<(X, U)>);
    impl<F: Family, X: MemberOf<F>, U: MemberOf<F>, Change: FnMut(&mut U)> VisitorMut<F>
        for Pruning<X, U, Change>
    {
        type Break = Infallible;

        fn enter<T: Repr<Family = F>>(&mut self, node: &mut T) -> Flow<Infallible> {
            let is_past_root = std::mem::replace(&mut self.0, true);
            if is_past_root && node.as_member::<X>().is_some() { Flow::Prune } else { Flow::Continue }
        }
        fn exit<T: Repr<Family = F>>(&mut self, node: &mut T) -> ControlFlow<Infallible> {
            node.as_member_mut().map(&mut self.1);
            ControlFlow::Continue(())
        }
    }
    let on_tree = |tree: &mut T| {
        let mut has_changed = false;
        _ = tree.visit_mut_with(&mut Pruning::<X, U, _>(
            false,
            in_place(&rule, &mut has_changed),
            PhantomData,
        ));
        has_changed
    };
    law("stops_agree_with_pruning", values, |value| {
        agree(&value, |graph| graph.stop_at_mut::<X>().replace_up(&rule), on_tree)
    })
}

type Node<'a, T> = AnyNode<'a, <T as Repr>::Family>;

/// Runs `work` on the node at this position in pre-order of a clone of `value`.
fn at_node<T: Sample + Writable, R>(
    value: &T,
    position: usize,
    work: impl FnMut(&mut Node<'_, T>) -> R,
) -> (R, T) {
    struct At<Work>(usize, Work);
    impl<F: Family, R, Work: FnMut(&mut AnyNode<'_, F>) -> R> VisitorMut<F> for At<Work> {
        type Break = R;

        fn enter<T: Repr<Family = F>>(&mut self, node: &mut T) -> Flow<R> {
            let Some(later) = self.0.checked_sub(1) else { return Flow::Break(self.1(node)) };
            self.0 = later;
            Flow::Continue
        }
    }
    let mut copy = value.clone();
    let ControlFlow::Break(result) = copy.visit_mut_with(&mut At(position, work)) else {
        panic!("a clone has fewer nodes than the value")
    };
    (result, copy)
}

fn shown(error: impl Debug) -> String {
    format!("{error:?}")
}

fn size<T: Repr>(value: &T) -> usize {
    value.fold_tree(|sizes| 1 + sizes.sum::<usize>())
}

/// In each `StepOrder` the rules reach a fixed point within `limit`, and none of them applies anywhere in that.
/// A run that ends with a rule's own error has no normal form, and is passed over.
pub fn normal_form_has_no_redex<'r, T: Sample + Rewritable, E: Debug>(
    values: impl Strategy<Value = T>,
    limit: usize,
    rules: impl Fn() -> Rules<'r, T, E>,
) -> Outcome {
    let made = RefCell::new((rules(), Vec::from_iter(rules())));
    law("normal_form_has_no_redex", values, |value| {
        let (set, singles) = &mut *made.borrow_mut();
        for order in [StepOrder::Sweeps, StepOrder::Innermost, StepOrder::Outermost] {
            let mut normal = shared(&value);
            let Ok(steps) = normal.try_normalise_with(limit, order, set) else { continue };
            steps.map_err(|error| TestCaseError::fail(format!("{order:?}: {error}")))?;
            let mut redex = None;
            normal.clone().visit_mut_in(|node: &mut Node<'_, T>, _: &mut polytypic::passes::InScope<()>| {
                let fired = singles
                    .iter_mut()
                    .position(|rule| redex.is_none() && !matches!(rule.try_apply(node), Ok(false)));
                redex = redex.or(fired);
            });
            let name = redex.map(|rule| singles[rule].name());
            prop_assert_eq!(name, None, "{:?}: a rule still applies in {:?}", order, normal);
        }
        Ok(())
    })
}

/// At each node, the rules that fire among the index's candidates are exactly those that fire when each is tried.
/// So the set takes the step, or gives the error, of the first of them.
pub fn index_finds_every_rule<'r, T: Sample + Writable, E: Debug>(
    values: impl Strategy<Value = T>,
    rules: impl Fn() -> Rules<'r, T, E>,
) -> Outcome {
    let made = RefCell::new((rules(), Vec::<Rule<'r, T, E>>::from_iter(rules())));
    law("index_finds_every_rule", values, |value| {
        let (set, singles) = &mut *made.borrow_mut();
        for position in 0..size(&value) {
            let ((candidates, constructor), _) =
                at_node(&value, position, |node| (set.candidates(node), node.constructor_name()));
            let mut first = None;
            for (number, rule) in singles.iter_mut().enumerate() {
                let (fired, result) = at_node(&value, position, |node| rule.try_apply(node).map_err(shown));
                if fired != Ok(false) {
                    let name = rule.name();
                    prop_assert!(
                        candidates.contains(&number),
                        "the index misses `{}` at `{}`",
                        name,
                        constructor
                    );
                    first.get_or_insert((fired.map(|_| Some(name.to_owned())), result));
                }
            }
            let stepped =
                at_node(&value, position, |node| Ok(set.try_apply(node).map_err(shown)?.map(str::to_owned)));
            prop_assert_eq!(stepped, first.unwrap_or_else(|| (Ok(None), value.clone())));
        }
        Ok(())
    })
}

/// A fold that sees each shared node once gives the result of the fold over the tree.
pub fn graph_folds_agree_with_tree_folds<T: Sample + Writable + 'static, R: Sample + 'static>(
    values: impl Strategy<Value = T>,
    algebra: impl Fn(Layer<'_, T, R>) -> R,
) -> Outcome {
    law("graph_folds_agree_with_tree_folds", values, |value| {
        let graph = shared(&value);
        prop_assert_eq!(graph.as_graph().cata(&algebra), value.cata(&algebra));
        let shape = |shapes: std::vec::Drain<'_, String>| format!("({})", String::from_iter(shapes));
        prop_assert_eq!(graph.as_graph().fold_tree(shape), value.fold_tree(shape));
        Ok(())
    })
}
