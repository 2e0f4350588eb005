//! The laws behind features hold for right impls, and catch wrong ones.
#![cfg(all(feature = "rayon", feature = "egg"))]

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use polytypic::Layer;
use polytypic::prelude::*;
use polytypic_laws::Values;
use polytypic_laws::egraph::*;
use polytypic_laws::parallel::*;

#[allow(dead_code)]
#[path = "../../tests/support/by_hand.rs"]
mod by_hand;
#[path = "../../tests/support/shapes.rs"]
mod shapes;

use by_hand::{Hand, VIEW_SWAPS_FIELDS};

#[derive(Repr, Clone, Debug, PartialEq)]
enum Tree {
    Leaf(u8),
    Wrap(Arc<Tree>),
    Pair(Box<Tree>, Box<Tree>),
    Many(Vec<Tree>),
}

fn digest(layer: Layer<'_, Tree, u64>) -> Result<u64, u64> {
    let mix = |sum: u64, part: u64| (sum ^ part).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(17);
    let value = match layer {
        TreeF::Leaf(n) => mix(1, (*n).into()),
        TreeF::Wrap(inner) => mix(2, inner),
        TreeF::Pair(a, b) => mix(mix(3, a), b),
        TreeF::Many(items) => items.into_iter().fold(4, mix),
    };
    if value % 601 == 0 { Err(value) } else { Ok(value) }
}

fn summarise(node: &mut Tree) -> Result<(), u64> {
    if let Tree::Pair(..) = node {
        *node = Tree::Leaf(node.try_cata(digest)? as u8);
    }
    Ok(())
}

#[test]
fn the_parallel_laws_hold_and_reach_other_threads() {
    let (values, has_moved) = (Values::<Tree>::new().size(1_000), AtomicBool::new(false));
    assert_eq!(par_cata_agrees_with_cata(&values, digest), Ok(()));
    assert_eq!(par_transform_up_agrees_with_transform_up(&values, summarise), Ok(()));

    let threads = |layer: Layer<'_, Tree, Option<usize>>| {
        let here = rayon::current_thread_index();
        has_moved.fetch_or(matches!(layer, TreeF::Pair(a, b) if a != b), Relaxed);
        Ok::<_, ()>(here)
    };
    let mut runs = 0..20;
    while !has_moved.load(Relaxed) {
        runs.next().expect("no work was shared out");
        assert!(par_cata_agrees_with_cata(proptest::strategy::Just(bushy(14)), threads).is_err());
    }
    let mark = |node: &mut Tree| {
        *node = Tree::Leaf(rayon::current_thread_index().is_some().into());
        Ok::<_, ()>(())
    };
    assert!(par_transform_up_agrees_with_transform_up(&values, mark).is_err());
}

fn bushy(height: u32) -> Tree {
    Tree::ana(height, |height| if height == 0 { TreeF::Leaf(0) } else { TreeF::Pair(height - 1, height - 1) })
}

#[test]
fn the_laws_of_egg_hold() {
    #[derive(Repr, Clone, Debug, PartialEq)]
    struct Record(HashMap<bool, Record>);

    let shapes = Values::<shapes::Shape<bool>>::new().size(12);
    assert_eq!(to_value_inverts_to_expr(&shapes), Ok(()));
    assert_eq!(classes_are_equal_where_values_are(&shapes), Ok(()));
    assert_eq!(to_value_inverts_to_expr(Values::<Record>::new()), Ok(()));
    assert_eq!(classes_are_equal_where_values_are(Values::<Record>::new()), Ok(()));
    assert_eq!(classes_are_equal_where_values_are(Values::<Hand>::new()), Ok(()));

    assert!(to_value_inverts_to_expr(Values::<Hand<VIEW_SWAPS_FIELDS>>::new()).is_err());
    assert!(classes_are_equal_where_values_are(Values::<Hand<VIEW_SWAPS_FIELDS>>::new()).is_err());
}
