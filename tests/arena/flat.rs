//! What holds at any depth even where the stack cannot grow.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use polytypic::arena::*;
use polytypic::deep::{self, Deep};
use polytypic::prelude::*;
use polytypic::{Same, unify};

const DEPTH: usize = 30_000;

#[polytypic::module]
mod chain {
    use std::collections::BTreeMap;
    use std::rc::Rc;

    pub enum Chain {
        #[polytypic(var)]
        Var(u32),
        End(u8),
        Items(Vec<Chain>),
        Shared(Rc<Chain>),
        Tagged(u8, Rc<Chain>),
        Keyed(BTreeMap<u8, (Chain, u8)>),
        Through(Link),
    }
    pub struct Link(pub Option<Box<Chain>>);
}
use chain::*;

fn above(bottom: Chain) -> Deep<Chain> {
    Deep::new((0..DEPTH).fold(bottom, |below, level| match level % 4 {
        0 => Chain::Items(vec![below, Chain::End(0)]),
        1 => Chain::Shared(Rc::new(below)),
        2 => Chain::Keyed([(0, (below, 0))].into()),
        _ => Chain::Through(Link(Some(Box::new(below)))),
    }))
}

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(1 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn an_arena() {
    on_a_small_stack(|| {
        let mut arena = Arena::<Chain>::new();
        let root = arena.insert(&*above(Chain::End(1)));
        let height = || Chain::algebra::<Same<usize>, _>().otherwise(|below| 1 + below.max().unwrap_or(0));
        assert_eq!(arena.cata_with(root, height()), DEPTH / 4 * 5 + 1);
        assert_eq!(Memo::new().cata_with(&arena, root, height()), DEPTH / 4 * 5 + 1);
        let (one, two) = (arena.insert(&Chain::End(1)), arena.insert(&Chain::End(2)));
        let mut edited = arena.replace_up(root, |_, node, _| (node == one).then_some(two));
        arena.retain([&mut edited]);
        let back = Deep::new(arena.clone().extract(edited));
        assert_eq!([arena.insert(&*back), arena.insert(&*above(Chain::End(2)))], [edited; 2]);

        let grown =
            arena.ana(DEPTH, |left| if left == 0 { ChainF::End(0) } else { ChainF::Items(vec![left - 1]) });
        assert_eq!(arena.uses(grown).count(), DEPTH + 1);
    });
}

#[test]
fn a_deep_subterm_behind_one_pointer_is_not_copied() {
    on_a_small_stack(|| {
        let mut arena = Arena::<Chain>::new();
        let deep =
            arena.ana(DEPTH, |left| if left == 0 { ChainF::End(0) } else { ChainF::Items(vec![left - 1]) });
        let (first, second) = (arena.build(ChainF::Shared(deep)), arena.build(ChainF::Tagged(1, deep)));
        let root = arena.build(ChainF::Items(vec![first, second]));
        let back = Deep::new(arena.extract(root));
        assert_eq!(arena.insert(&*back), root);
    });
}

#[test]
fn unification() {
    on_a_small_stack(|| {
        let (open, ground) = (above(Chain::Var(0)), above(Chain::End(1)));
        assert!(matches!(unify(&*open, &*ground).ok().unwrap().get(&0), Some(Chain::End(1))));
        assert_eq!(unify(&Chain::Var(1), &*ground).ok().unwrap().len(), 1);
        for (left, right, steps) in [
            (&*ground, &*above(Chain::End(2)), DEPTH / 4 * 5),
            (&Chain::Var(0), &open, 0),
            (&Chain::End(0), &open, 0),
        ] {
            let error = unify(left, right).err().unwrap();
            assert_eq!(error.path().len(), steps);
            assert!(!error.to_string().is_empty());
        }
    });
}

#[test]
fn a_drop_keeps_the_order_of_the_compiler_at_each_depth() {
    struct Noisy(usize, Rc<RefCell<Vec<usize>>>);
    impl Drop for Noisy {
        fn drop(&mut self) {
            self.1.borrow_mut().push(self.0);
        }
    }
    #[derive(Repr)]
    enum Tree {
        Leaf(Noisy),
        Node(Noisy, Box<(Tree, Noisy)>, Vec<Rc<Tree>>, BTreeMap<u8, Tree>, Noisy),
    }
    let order = |drop: fn(Tree)| {
        let (log, mut numbers) = (Rc::default(), 0..);
        let mut noisy = || Noisy(numbers.next().unwrap(), Rc::clone(&log));
        let mut tree = Tree::Leaf(noisy());
        for _ in 0..200 {
            let shared = Rc::new(Tree::Leaf(noisy()));
            let list = vec![shared.clone(), Tree::Leaf(noisy()).into(), shared];
            tree =
                Tree::Node(noisy(), (tree, noisy()).into(), list, [(0, Tree::Leaf(noisy()))].into(), noisy());
        }
        drop(tree);
        log.take()
    };
    assert_eq!(order(deep::drop), order(drop));
}
