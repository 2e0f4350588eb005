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

#[test]
fn one_level_allocates_nothing_and_a_context_only_its_list() {
    use polytypic::passes::*;

    #[derive(Repr)]
    struct Rose(Vec<Rose>);
    fn size(rose: &Rose) -> usize {
        let mut size_so_far = 1;
        for child in rose.direct() {
            size_so_far += polytypic::deep::guard(|| size(child));
        }
        size_so_far
    }
    let row = |width, child: fn() -> Rose| Rose((0..width).map(|_| child()).collect());
    let mut wide = row(1_000, || Rose(Vec::new()));
    assert_eq!(allocations(|| assert_eq!(wide.direct::<Rose>().count(), 1_000)), 0);
    assert_eq!(allocations(|| assert_eq!(wide.direct_mut::<Rose>().count(), 1_000)), 0);
    assert_eq!(allocations(|| assert_eq!(size(&wide), 1_001)), 1);
    wide.0.truncate(64);
    assert_eq!(allocations(|| assert_eq!(size(&wide), 65)), 0);
    wide.0.truncate(16);
    assert_eq!(allocations(|| assert!(wide.direct_mut::<Rose>().nth(15).is_some())), 0);

    let tree = Tree::ana(10, grow);
    let bind = |_: &Tree, scope: &mut InScope<u8>| scope.bind_for(1.., 0);
    assert!(allocations(|| assert_eq!(tree.fold_in(bind, |_, _, sizes| 1 + sizes.sum::<u32>()), 2047)) < 10);
}

#[test]
fn a_rewrite_that_changes_nothing_allocates_nothing() {
    use polytypic::rewrite::*;
    use std::collections::BTreeMap;
    use std::sync::Arc;

    #[derive(Repr, Clone)]
    enum Plan {
        Scan(u32),
        Join(Arc<Plan>, Box<Plan>),
        Many(Arc<[Plan]>, Arc<Vec<Plan>>, BTreeMap<u8, Plan>),
    }
    fn plan(height: u32) -> Plan {
        let below = || plan(height - 1);
        match height {
            0 => Plan::Scan(0),
            1 => Plan::Many([below()].into(), vec![below()].into(), [(0, below())].into()),
            _ => Plan::Join(below().into(), below().into()),
        }
    }
    let mut plan = Arc::new(plan(8));
    assert_eq!(allocations(|| assert_eq!(plan.normalise(1, |_: &mut Plan| false), Ok(0))), 0);
    let _holder = plan.clone();
    assert_eq!(allocations(|| assert!(!plan.replace_up(|_: &Plan| None))), 0);
    assert_eq!(allocations(|| assert!(!plan.replace_down(|_: &Plan| None))), 0);
    assert_eq!(allocations(|| plan.as_graph().for_each_of(|node: &Plan| _ = std::hint::black_box(node))), 0);
}

#[test]
fn a_table_refuses_a_large_term_without_copying_it() {
    let mut table = polytypic::Table::<Tree>::new();
    let (large, leaf) = (table.import(&Tree::ana(10, grow)), table.import(&Tree::Leaf(0)));
    assert_eq!(allocations(|| assert!(!table.unifies(large, leaf) && table.equate(large, leaf).is_err())), 0);
}

#[test]
fn a_node_of_an_arena_takes_less_than_a_box() {
    use polytypic::arena::Arena;

    macro_rules! check {
        ($($leaf:ident $fork:ident)*) => {{
            #[derive(Repr)]
            enum Expr { $($leaf(u64), $fork(Box<Expr>, Box<Expr>),)* }
            let mut leaves = [$(ExprF::$leaf),*].into_iter().cycle();
            let mut forks = [$(ExprF::$fork),*].into_iter().cycle();
            let mut arena = Arena::<Expr>::without_interning();
            let grow = |height| match height {
                0 => leaves.next().unwrap()(1),
                _ => forks.next().unwrap()(height - 1, height - 1),
            };
            let bytes = measure(|| _ = arena.ana(15, grow)).bytes_current as usize;
            assert!(bytes <= 21 * arena.len() && size_of::<Expr>() == 24, "{bytes}");
        }};
    }
    check!(A B C D);
    check!(A0 B0 A1 B1 A2 B2 A3 B3 A4 B4 A5 B5 A6 B6 A7 B7 C0 D0 C1 D1 C2 D2 C3 D3 C4 D4 C5 D5 C6 D6 C7 D7);
}
