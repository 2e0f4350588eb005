//! What must allocate nothing.

use allocation_counter::measure;
use polytypic::prelude::*;

#[derive(Repr)]
enum Tree {
    Leaf(u32),
    Bin(Box<Tree>, Box<Tree>),
}

fn grow<'a>(height: u32) -> polytypic::OwnedLayer<'a, Tree, u32> {
    if height == 0 { TreeF::Leaf(1) } else { TreeF::Bin(height - 1, height - 1) }
}

/// The first traversal on a thread looks up the bounds of its stack, which may allocate.
fn allocations(mut work: impl FnMut()) -> u64 {
    work();
    measure(work).count_total
}

#[test]
fn folds_visits_and_rewrites_allocate_nothing() {
    let mut tree = Tree::ana(10, grow);
    let sum = |layer: polytypic::Layer<Tree, u32>| match layer {
        TreeF::Leaf(value) => *value,
        TreeF::Bin(left, right) => left + right,
    };
    assert_eq!(allocations(|| assert_eq!(tree.cata(sum), 1024)), 0);
    assert_eq!(allocations(|| tree.for_each_of(|node: &Tree| _ = std::hint::black_box(node))), 0);
    assert_eq!(allocations(|| tree.transform_up(|node: &mut Tree| _ = std::hint::black_box(node))), 0);
    assert!(allocations(|| assert_eq!(tree.descendants().count(), 2047)) < 8);
}

#[test]
fn hylo_builds_no_tree_and_ana_does() {
    let count = |layer: polytypic::OwnedLayer<Tree, u32>| {
        if let TreeF::Bin(left, right) = layer { left + right } else { 1 }
    };
    assert_eq!(allocations(|| assert_eq!(Tree::hylo(10, grow, count), 1024)), 0);
    assert_eq!(allocations(|| drop(Tree::ana(10, grow))), 2046);
}
