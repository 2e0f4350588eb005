//! Folding in an arena, and its whole life.

use polytypic::arena::{Arena, Id};

use crate::expr::{Expr, ExprF, NODES, Seed, algebra, by_hand};
use crate::support::{compare, is_wanted};

enum Flat {
    Num(u64),
    Neg(u32),
    Add(u32, u32),
    Mul(u32, u32),
}

fn flatten(expr: &Expr, nodes: &mut Vec<Flat>) -> u32 {
    let node = match expr {
        Expr::Num(n) => Flat::Num(*n),
        Expr::Neg(a) => Flat::Neg(flatten(a, nodes)),
        Expr::Add(a, b) => Flat::Add(flatten(a, nodes), flatten(b, nodes)),
        Expr::Mul(a, b) => Flat::Mul(flatten(a, nodes), flatten(b, nodes)),
    };
    nodes.push(node);
    nodes.len() as u32 - 1
}

fn scan(nodes: &[Flat]) -> u64 {
    let mut values = Vec::<u64>::with_capacity(nodes.len());
    for node in nodes {
        values.push(match *node {
            Flat::Num(n) => n,
            Flat::Neg(a) => values[a as usize].wrapping_neg(),
            Flat::Add(a, b) => values[a as usize].wrapping_add(values[b as usize]),
            Flat::Mul(a, b) => values[a as usize].wrapping_mul(values[b as usize] | 1),
        });
    }
    values[nodes.len() - 1]
}

fn holding(mut arena: Arena<Expr>, tree: &Expr) -> (Arena<Expr>, Id<Expr>) {
    let root = arena.insert(tree);
    (arena, root)
}

fn fold_against(name: &str, (arena, root): &(Arena<Expr>, Id<Expr>), tree: &Expr) {
    compare(name, || (), |()| arena.cata(*root, algebra), |()| by_hand(tree));
}

fn folds() {
    let (fresh, scattered, mut flat) = (Seed::large().on_boxes(), Seed::large().scattered(), Vec::new());
    let mut held = holding(Arena::new(), &scattered);
    flatten(&scattered, &mut flat);
    fold_against("fold / scattered boxes", &held, &scattered);
    fold_against("fold / fresh boxes", &held, &fresh);
    compare("fold / flat scan by hand", || (), |()| held.0.cata(held.1, algebra), |()| scan(&flat));
    compare("fold: that scan / scattered boxes", || (), |()| scan(&flat), |()| by_hand(&scattered));

    // The same value, from a root whose nodes are not in the order of a walk.
    let zero = held.0.build(ExprF::Num(0));
    held.1 = held.0.build(ExprF::Add(zero, held.1));
    fold_against("fold after an edit / scattered boxes", &held, &scattered);

    let repetitive = Seed::new(NODES, 100, 0).scattered();
    fold_against("fold, 100 leaves / scattered boxes", &holding(Arena::new(), &repetitive), &repetitive);
    let (used, _) = holding(Arena::new(), &Seed::new(10_000, 100, 1).on_boxes());
    fold_against(
        "fold, 100 leaves, a second tree / scattered boxes",
        &holding(used, &repetitive),
        &repetitive,
    );
}

pub fn run() {
    let on_boxes = |seed: Seed| by_hand(&seed.on_boxes());
    let by_layers = |seed: Seed| {
        let mut arena = Arena::without_interning();
        let root = seed.in_arena(&mut arena);
        arena.cata(root, algebra)
    };
    let by_ana = |seed: Seed| {
        let mut arena = Arena::<Expr>::without_interning();
        let root = arena.ana(seed, Seed::grow);
        arena.cata(root, algebra)
    };
    // These come first, while the heap is in order.
    compare("build, fold and drop / boxes", Seed::large, by_layers, on_boxes);
    compare("ana, fold and drop / boxes", Seed::large, by_ana, on_boxes);
    let seeds = || (0..200).map(|number| Seed::new(10_000, usize::MAX, number));
    compare(
        "build, fold and drop, 10,000 nodes / boxes",
        seeds,
        |seeds| Vec::from_iter(seeds.map(by_layers)),
        |seeds| Vec::from_iter(seeds.map(on_boxes)),
    );
    if is_wanted("fold / scattered boxes") {
        folds();
    }
}
