//! Trees of `Rc`s that share nothing, and so should not pay for the care of those that do.

use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

use polytypic::deep::Deep;
use polytypic::prelude::*;

use crate::support::{Random, compare};

#[derive(Repr, Clone, Debug, PartialEq, Hash)]
enum Tree {
    #[polytypic(var)]
    Var(usize),
    Leaf(usize),
    Bin(Rc<Tree>, Rc<Tree>),
}

fn grow(leaves: usize, random: &mut Random) -> Tree {
    if leaves == 1 {
        return [Tree::Var, Tree::Leaf][random.below(2)](random.below(2));
    }
    let left = 1 + random.below(leaves - 1);
    Tree::Bin(grow(left, random).into(), grow(leaves - left, random).into())
}

fn substitute(tree: &Tree) -> Tree {
    match tree {
        Tree::Var(0) => Tree::Leaf(7),
        Tree::Bin(left, right) => Tree::Bin(substitute(left).into(), substitute(right).into()),
        leaf => leaf.clone(),
    }
}

pub fn run() {
    let [forest, twins] = [(); 2].map(|()| {
        Vec::from_iter((1..=30).map(|seed| Deep::new(grow(5_000, &mut Random(seed * 0x9E37_79B9)))))
    });
    let (pairs, state) = (|| forest.iter().zip(&twins), RandomState::new());
    compare(
        "deep::eq, unshared Rc",
        pairs,
        |mut pairs| pairs.all(|(a, b)| a == b),
        |mut pairs| pairs.all(|(a, b)| **a == **b),
    );
    compare(
        "deep::hash, unshared Rc",
        pairs,
        |mut pairs| pairs.all(|(a, b)| state.hash_one(a) == state.hash_one(b)),
        |mut pairs| pairs.all(|(a, b)| state.hash_one(&**a) == state.hash_one(&**b)),
    );
    let (variable, value) = (Tree::Var(0), Tree::Leaf(7));
    let bindings = polytypic::match_pattern(&variable, &value).unwrap();
    compare(
        "apply, unshared Rc",
        || forest.iter(),
        |trees| Vec::from_iter(trees.map(|tree| bindings.apply(&**tree))),
        |trees| Vec::from_iter(trees.map(|tree| substitute(tree))),
    );
}
