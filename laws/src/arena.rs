//! The laws of `polytypic::arena`. Each takes a strategy for the type.
//!
//! Equality is that of `deep::eq` where an arena interns, as it then keeps one of the values that differ only in ignored fields.

use polytypic::arena::{Arena, Id, Intern, Memo};
use polytypic::deep::{self, DeepClone, DeepEq};
use polytypic::prelude::*;
use polytypic::rewrite::{Flow, Phase, Rewritable, Rewrite, Rule, Rules, StepOrder};
use polytypic::toolkit::fold_layer;
use polytypic::{Layer, Writable};
use proptest::prelude::*;

use crate::rewriting::shared;
use crate::run::law;
use crate::{Outcome, Sample};

/// Without interning, `extract(insert(x)) = x`, ignored fields too. It holds beside other terms, and after a `retain`.
pub fn extract_inverts_insert<T: Sample + DeepClone>(values: impl Strategy<Value = T>) -> Outcome {
    law("extract_inverts_insert", (&values, &values), |(other, value)| {
        let mut arena = Arena::<T>::without_interning();
        arena.insert(&other);
        let mut root = arena.insert(&value);
        prop_assert_eq!(&arena.extract(root), &value);
        arena.retain([&mut root]);
        prop_assert_eq!(&arena.extract(root), &value);
        Ok(())
    })
}

/// With interning, any two subterms have the same id exactly if they are equal, and each id gives its subterm back.
pub fn ids_are_equal_where_values_are<T: Sample + DeepClone + DeepEq + Intern>(
    values: impl Strategy<Value = T>,
) -> Outcome {
    law("ids_are_equal_where_values_are", (&values, &values), |(first, second)| {
        let mut arena = Arena::<T>::new();
        let terms = Vec::from_iter(
            first.descendants().chain(second.descendants()).map(|term| (term, arena.insert(term))),
        );
        for (position, &(term, id)) in terms.iter().enumerate() {
            prop_assert!(
                deep::eq(&arena.extract(id), term),
                "{:?} comes back as {:?}",
                term,
                arena.extract(id)
            );
            for &(earlier, other) in &terms[..position] {
                prop_assert_eq!(id == other, deep::eq(term, earlier), "{:?} and {:?}", term, earlier);
            }
        }
        Ok(())
    })
}

/// An arena's fold gives the result of `cata`, also through a [`Memo`] that has seen other terms.
///
/// `arena` is [`Arena::new`], or [`Arena::without_interning`] if the algebra reads ignored fields.
pub fn arena_folds_agree_with_cata<T: Sample + DeepClone + Writable + 'static, R: Sample + 'static>(
    values: impl Strategy<Value = T>,
    arena: fn() -> Arena<T>,
    algebra: impl Fn(Layer<'_, T, R>) -> R,
) -> Outcome {
    law("arena_folds_agree_with_cata", (&values, &values), |(first, second)| {
        let (mut arena, mut memo) = (arena(), Memo::new());
        for value in [&first, &second, &shared(&first)] {
            let (root, expected) = (arena.insert(value), value.cata(&algebra));
            prop_assert_eq!(&arena.cata(root, &algebra), &expected);
            prop_assert_eq!(&memo.cata(&arena, root, &algebra), &expected);
        }
        Ok(())
    })
}

/// Without interning, an arena's `children`, `descendants` and `fold_tree` give what those of the graph do, and
/// `para` pairs each child's result with that child's id. A `HashMap`'s items have no order, so none is compared.
pub fn arena_queries_agree_with_the_graph<T: Sample + DeepClone + Writable>(
    values: impl Strategy<Value = T>,
) -> Outcome {
    law("arena_queries_agree_with_the_graph", values, |value| {
        let (mut arena, graph) = (Arena::<T>::without_interning(), shared(&value));
        let root = arena.insert(&graph);
        let children = Vec::from_iter(graph.children());
        for (ids, mut nodes) in [
            (arena.children(root), children),
            (arena.descendants(root), Vec::from_iter(graph.as_graph().descendants())),
        ] {
            for node in ids.map(|id| arena.extract(id)) {
                let position = nodes.iter().position(|&other| *other == node);
                nodes.remove(
                    position.ok_or_else(|| TestCaseError::fail(format!("{node:?} is one too many")))?,
                );
            }
            prop_assert!(nodes.is_empty(), "{:?} are missing", nodes);
        }
        let weight = |parts: std::vec::Drain<'_, u64>| {
            parts.fold(1, |sum, part| u64::wrapping_add(sum, part.wrapping_mul(3)))
        };
        prop_assert_eq!(arena.fold_tree(root, weight), value.fold_tree(weight));
        let mut wrong = None;
        arena.para(root, |layer| {
            let mut size = 1;
            fold_layer::<T, _, _>(layer, (), |(), (child, below): (Id<T>, usize)| {
                size += below;
                wrong = wrong.or((arena.extract(child).descendants().count() != below).then_some(child));
            });
            size
        });
        prop_assert_eq!(wrong.map(|child| arena.extract(child)), None);
        Ok(())
    })
}

/// An arena's `replace_down_up` gives what that of the tree does, with pruning and early exit.
///
/// `rule` must give the same for equal nodes, and not replace for ever on the way down. It must not break within a
/// `HashMap`, whose items have no order.
pub fn arena_rewrites_agree_with_replace_down_up<T: Sample + DeepClone + Writable + Rewritable>(
    values: impl Strategy<Value = T>,
    rule: impl Fn(&T, Phase) -> (Option<T>, Flow),
) -> Outcome {
    law("arena_rewrites_agree_with_replace_down_up", values, |mut value| {
        let mut arena = Arena::<T>::without_interning();
        let old = arena.insert(&shared(&value));
        let new = arena.replace_down_up(old, |arena, node: Id<T>, phase| {
            let (new, flow) = rule(&arena.extract(node), phase);
            (new.map(|new| arena.insert(&new)), flow)
        });
        Rewrite::replace_down_up(&mut value, &rule);
        prop_assert_eq!(arena.extract(new), value);
        Ok(())
    })
}

/// An arena's `replace_up` gives what `transform_up` does on the tree, and the old term stays.
pub fn arena_rewrites_agree_with_transform_up<T: Sample + DeepClone + Writable>(
    values: impl Strategy<Value = T>,
    rule: impl Fn(&T) -> Option<T>,
) -> Outcome {
    law("arena_rewrites_agree_with_transform_up", values, |value| {
        let (mut arena, mut tree) = (Arena::<T>::without_interning(), value.clone());
        tree.transform_up(|node: &mut T| _ = rule(node).map(|new| *node = new));
        let old = arena.insert(&shared(&value));
        let new = arena.replace_up(old, |arena, node: Id<T>, _| {
            rule(&arena.extract(node)).map(|new| arena.insert(&new))
        });
        prop_assert_eq!((arena.extract(new), arena.extract(old)), (tree, value));
        Ok(())
    })
}

/// An arena's `normalise` gives what `Innermost` does on the tree, and both end within `limit`.
pub fn arena_normalise_agrees_with_innermost<T: Sample + DeepClone + Rewritable>(
    values: impl Strategy<Value = T>,
    limit: usize,
    rule: impl Fn(&T) -> Option<T>,
) -> Outcome {
    law("arena_normalise_agrees_with_innermost", values, |mut value| {
        let mut arena = Arena::<T>::without_interning();
        let old = arena.insert(&value);
        let new = arena.normalise(old, limit, |arena, node: Id<T>| {
            rule(&arena.extract(node)).map(|new| arena.insert(&new))
        });
        let mut rules = Rules::<T>::from_iter([Rule::from_fn("the rule", &rule)]);
        let steps = value.normalise_with(limit, StepOrder::Innermost, &mut rules);
        let new = steps.and(new).map_err(|error| TestCaseError::fail(error.to_string()))?;
        prop_assert_eq!(arena.extract(new), value);
        Ok(())
    })
}
