//! The schemes that build or consume, on a forest of trees with a parameter.

use polytypic::deep;
use polytypic::prelude::*;

use crate::support::{Random, compare};

#[derive(Repr, Clone, PartialEq)]
enum Tree<A> {
    Leaf(A),
    Wrap(Box<Tree<A>>),
    Bin(Box<Tree<A>>, Box<Tree<A>>),
}

/// The number of nodes, and the state of a generator.
type Seed = (usize, u64);

enum Choice {
    Leaf(u64),
    Wrap(Seed),
    Bin(Seed, Seed),
}

#[inline]
fn choose((nodes, state): Seed) -> Choice {
    let mut random = Random(state);
    if nodes == 1 {
        return Choice::Leaf(state % 100);
    } else if random.below(6) == 0 || nodes == 2 {
        return Choice::Wrap((nodes - 1, random.0));
    }
    let left = 1 + random.below(nodes - 2);
    Choice::Bin((left, random.0), (nodes - 1 - left, !random.0))
}

#[inline]
fn grow<'a>(seed: Seed) -> polytypic::OwnedLayer<'a, Tree<u64>, Seed> {
    match choose(seed) {
        Choice::Leaf(value) => TreeF::Leaf(value),
        Choice::Wrap(seed) => TreeF::Wrap(seed),
        Choice::Bin(left, right) => TreeF::Bin(left, right),
    }
}

#[inline]
fn add(layer: polytypic::OwnedLayer<'_, Tree<u64>, u64>) -> u64 {
    match layer {
        TreeF::Leaf(value) => value,
        TreeF::Wrap(sum) => sum ^ 1,
        TreeF::Bin(left, right) => left ^ (right + 1),
    }
}

fn ana(seed: Seed) -> Tree<u64> {
    match choose(seed) {
        Choice::Leaf(value) => Tree::Leaf(value),
        Choice::Wrap(seed) => Tree::Wrap(Box::new(ana(seed))),
        Choice::Bin(left, right) => Tree::Bin(Box::new(ana(left)), Box::new(ana(right))),
    }
}

fn hylo(seed: Seed) -> u64 {
    match choose(seed) {
        Choice::Leaf(value) => value,
        Choice::Wrap(seed) => hylo(seed) ^ 1,
        Choice::Bin(left, right) => hylo(left) ^ (hylo(right) + 1),
    }
}

fn into_cata(tree: Tree<u64>) -> u64 {
    match tree {
        Tree::Leaf(value) => value,
        Tree::Wrap(inner) => into_cata(*inner) ^ 1,
        Tree::Bin(left, right) => into_cata(*left) ^ (into_cata(*right) + 1),
    }
}

fn fmap(tree: Tree<u64>) -> Tree<u32> {
    match tree {
        Tree::Leaf(value) => Tree::Leaf(value as u32),
        Tree::Wrap(inner) => Tree::Wrap(Box::new(fmap(*inner))),
        Tree::Bin(left, right) => Tree::Bin(Box::new(fmap(*left)), Box::new(fmap(*right))),
    }
}

fn zip(trees: (Tree<u64>, Tree<u64>)) -> Option<Tree<(u64, u64)>> {
    Some(match trees {
        (Tree::Leaf(a), Tree::Leaf(b)) => Tree::Leaf((a, b)),
        (Tree::Wrap(a), Tree::Wrap(b)) => Tree::Wrap(Box::new(zip((*a, *b))?)),
        (Tree::Bin(a, c), Tree::Bin(b, d)) => Tree::Bin(Box::new(zip((*a, *b))?), Box::new(zip((*c, *d))?)),
        _ => return None,
    })
}

fn each<In, Out>(mut work: impl FnMut(In) -> Out) -> impl FnMut(Vec<In>) -> Vec<Out> {
    move |inputs| inputs.into_iter().map(&mut work).collect()
}

pub fn run() {
    let seeds = || (1..=30).map(|number| (10_000, number * 0x9E37_79B9)).collect::<Vec<Seed>>();
    let forest = || each(ana)(seeds());
    let (kept, twin) = (forest(), forest());
    compare("ana", seeds, each(|seed| Tree::ana(seed, grow)), each(ana));
    compare("hylo", seeds, each(|seed| Tree::<u64>::hylo(seed, grow, add)), each(hylo));
    compare("into_cata", forest, each(|tree: Tree<u64>| tree.into_cata(add)), each(into_cata));
    compare("fmap", forest, each(|tree: Tree<u64>| tree.fmap(|value| value as u32)), each(fmap));
    let twins = || forest().into_iter().zip(forest()).collect();
    compare("zip", twins, each(|(a, b): (Tree<u64>, Tree<u64>)| a.zip(b).ok()), each(zip));
    compare("deep::clone", || kept.iter().collect(), each(deep::clone), each(Tree::clone));
    let pairs = || kept.iter().zip(&twin).collect();
    compare("deep::eq", pairs, each(|(a, b)| deep::eq::<Tree<u64>>(a, b)), each(|(a, b)| a == b));
    compare("deep::drop", forest, each(deep::drop), each(drop));
}
