//! Children in a `Vec`.

use std::hint::black_box;

use polytypic::prelude::*;

use crate::support::{Random, compare};

#[derive(Repr)]
enum Rose {
    Leaf(u64),
    Fork(Vec<Rose>),
}

fn tree(random: &mut Random, mut nodes: usize) -> Rose {
    let mut children = Vec::new();
    while nodes > 1 {
        let size = 1 + random.below(nodes - 1);
        children.push(tree(random, size));
        nodes -= size;
    }
    if children.is_empty() { Rose::Leaf(random.below(100) as u64) } else { Rose::Fork(children) }
}

/// Both sides that collect go through this, so that neither has its `Vec` optimised away.
fn merge(results: Vec<u64>) -> u64 {
    black_box(results).into_iter().sum::<u64>() + 1
}

fn by_cata(rose: &Rose) -> u64 {
    rose.cata(|layer| match layer {
        RoseF::Leaf(value) => *value,
        RoseF::Fork(results) => merge(results),
    })
}

fn collecting(rose: &Rose) -> u64 {
    match rose {
        Rose::Leaf(value) => *value,
        Rose::Fork(children) => merge(children.iter().map(collecting).collect()),
    }
}

fn streaming(rose: &Rose) -> u64 {
    match rose {
        Rose::Leaf(value) => *value,
        Rose::Fork(children) => children.iter().map(streaming).sum::<u64>() + 1,
    }
}

pub fn run() {
    let mut random = Random(3);
    let forest: Vec<_> = (0..30).map(|_| tree(&mut random, 10_000)).collect();
    let total = |eval: fn(&Rose) -> u64| move |forest: &[Rose]| forest.iter().map(eval).sum::<u64>();
    compare("cata over Vec / by hand, collecting", || &forest[..], total(by_cata), total(collecting));
    compare("cata over Vec / by hand, not collecting", || &forest[..], total(by_cata), total(streaming));
}
