//! The parallel schemes, on as many cores as rayon finds.

use std::cell::RefCell;

use polytypic::deep::Deep;
use polytypic::parallel::*;
use polytypic::prelude::*;

use crate::expr::{Expr, ExprF, NODES, Seed, algebra, by_hand};
use crate::support::{compare, is_wanted};

fn against_cata(name: &str, forest: impl Iterator<Item = Expr>) {
    let name = format!("par_cata / cata, {name}");
    if is_wanted(&name) {
        let forest = Vec::from_iter(forest.map(Deep::new));
        let run = |name: &str| {
            compare(
                name,
                || forest.iter(),
                |trees| Vec::from_iter(trees.map(|tree| tree.par_cata(algebra))),
                |trees| Vec::from_iter(trees.map(|tree| tree.cata(algebra))),
            );
        };
        run(&name);
        rayon::scope(|_| run(&format!("{name}, in the pool")));
    }
}

fn forest(nodes: usize) -> impl Iterator<Item = Expr> {
    (0..(600_000 / nodes) as u64).map(move |number| Seed::new(nodes, 100, number).on_boxes())
}

/// A list whose items have so many nodes, and whose rest is on the left or the right.
fn list(items: usize, nodes: usize, leans_left: bool) -> Expr {
    (0..items as u64).fold(Expr::Num(0), |rest, number| {
        let (rest, item) = (Box::new(rest), Box::new(Seed::new(nodes, 100, number).on_boxes()));
        if leans_left { Expr::Add(rest, item) } else { Expr::Add(item, rest) }
    })
}

/// What two cores can give: it knows that the tree is large and bushy.
fn joined(expr: &Expr, levels: u32) -> u64 {
    let both = |a, b| rayon::join(|| joined(a, levels - 1), || joined(b, levels - 1));
    algebra(match expr {
        Expr::Neg(a) if levels > 0 => ExprF::Neg(joined(a, levels)),
        Expr::Add(a, b) if levels > 0 => Some(both(a, b)).map(|(a, b)| ExprF::Add(a, b)).unwrap(),
        Expr::Mul(a, b) if levels > 0 => Some(both(a, b)).map(|(a, b)| ExprF::Mul(a, b)).unwrap(),
        _ => return by_hand(expr),
    })
}

fn bump(node: &mut Expr) {
    if let Expr::Num(n) = node {
        *n ^= 1;
    }
}

pub fn run() {
    for (heap, make) in [("fresh", Seed::on_boxes as fn(Seed) -> Expr), ("scattered", Seed::scattered)] {
        let name = format!("par_cata / by hand, {heap} boxes");
        if is_wanted(&name) {
            let tree = make(Seed::large());
            compare(&name, || &tree, |tree| tree.par_cata(algebra), by_hand);
            compare(
                &format!("{name}, with `join`"),
                || &tree,
                |tree| tree.par_cata(algebra),
                |tree| joined(tree, 10),
            );
        }
    }
    for nodes in [30, 300, 3_000, 30_000] {
        against_cata(&format!("trees of {nodes}"), forest(nodes));
    }
    for (side, leans_left) in [("left", true), ("right", false)] {
        for (items, nodes) in [(NODES / 2, 1), (10_000, 1), (10_000, 200), (2_000, 1_000)] {
            let lists = (0..(NODES / 2).div_ceil(items * nodes)).map(|_| list(items, nodes, leans_left));
            against_cata(&format!("{side} list, {items} x {nodes}"), lists);
        }
    }
    let name = "par_transform_up / transform_up";
    if is_wanted(name) {
        // One tree for both, as a second would lie elsewhere on the heap.
        let tree = RefCell::new(Seed::large().on_boxes());
        let before = by_hand(&tree.borrow());
        let (ours, theirs) =
            (|()| tree.borrow_mut().par_transform_up(bump), |()| tree.borrow_mut().transform_up(bump));
        compare(name, || (), ours, theirs);
        assert!(by_hand(&tree.borrow()) == before, "{name}: one does not undo the other");
    }
}
