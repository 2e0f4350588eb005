//! The functions of `deep`, and the iterators.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

use polytypic::deep::{self, Deep};
use polytypic::prelude::*;

use crate::graphs::*;

#[test]
fn equality_and_hashing_see_a_shared_node_once() {
    let state = RandomState::new();
    on_each_tower(|tower| {
        let [one, again, two] = [1, 1, 2].map(|leaf| Deep::new(tower(Graph::Num(leaf))));
        assert!(one == one.clone() && one == again && one != two);
        assert_eq!(state.hash_one(&one), state.hash_one(&again));
        assert_ne!(state.hash_one(&one), state.hash_one(&two));
    });
}

#[test]
fn a_graph_equals_its_tree_and_hashes_alike() {
    let state = RandomState::new();
    for link in DIRECT.into_iter().chain(INDIRECT) {
        let graph = (0..4).fold(Graph::Num(1), |below, _| link(below));
        let mut tree = graph.clone();
        tree.transform_up(|_: &mut Graph| {});
        assert!(nodes(&tree) > 2 * nodes(&graph));
        assert!(deep::eq(&graph, &tree));
        assert_eq!(state.hash_one(Deep::new(graph)), state.hash_one(Deep::new(tree)));
    }
}

#[test]
fn a_clone_has_the_pointers_of_the_original_inside_wrappers_too() {
    on_each_tower(|tower| {
        let graph = tower(Graph::Num(1));
        let both = Graph::Many(vec![deep::clone(&graph), graph]);
        let Graph::Many(halves) = &both else { unreachable!() };
        assert_eq!(nodes(&both), nodes(&halves[0]) + 2);
    });
}

#[test]
fn a_shared_nan_still_differs_from_itself() {
    #[derive(Repr, Clone, PartialEq)]
    enum Float {
        Leaf(f64),
        Pair(Rc<Float>, Rc<Float>),
    }
    let leaf = Rc::new(Float::Leaf(f64::NAN));
    let pair = Float::Pair(leaf.clone(), leaf);
    assert_eq!(deep::eq(&pair, &pair.clone()), pair == pair.clone());
}

#[test]
fn graphs_that_share_in_different_ways_are_compared_in_the_sum_of_their_sizes() {
    thread_local!(static COMPARED: Cell<usize> = const { Cell::new(0) });
    struct Counted;
    impl PartialEq for Counted {
        fn eq(&self, _: &Self) -> bool {
            COMPARED.set(COMPARED.get() + 1);
            true
        }
    }
    #[derive(Repr)]
    struct Node(Counted, Vec<Rc<Node>>);

    const WIDTH: usize = 101;
    let grid = |stride: usize| {
        let leaves = Vec::from_iter((0..WIDTH).map(|_| Rc::new(Node(Counted, vec![]))));
        let top = (0..LEVELS).fold(leaves, |row, _| {
            let node =
                |at: usize| Node(Counted, vec![row[at].clone(), row[(at * stride + 1) % WIDTH].clone()]);
            (0..WIDTH).map(node).map(Rc::new).collect()
        });
        Node(Counted, top)
    };
    assert!(deep::eq(&grid(2), &grid(7)));
    assert!(COMPARED.get() <= 2 * WIDTH * (LEVELS + 1) + 1, "{} comparisons", COMPARED.get());
}

#[test]
fn an_iterator_starts_at_once_on_a_graph() {
    #[polytypic::module]
    mod family {
        use std::rc::Rc;

        pub enum Tower<A> {
            Leaves(Vec<Leaf<A>>),
            Pair(Rc<Tower<A>>, Rc<Tower<A>>),
        }
        pub struct Leaf<A>(pub A, pub Option<Box<Tower<A>>>);
    }
    use family::*;

    let tower = |levels| {
        (0..levels).fold(Tower::Leaves(vec![Leaf(1, None), Leaf(2, None)]), |below, _| {
            let below = Rc::new(below);
            Tower::Pair(below.clone(), below)
        })
    };
    let (high, low) = (tower(LEVELS), tower(3));
    assert!(high.flatten().take(5).eq(&[1, 2, 1, 2, 1]));
    assert!(high.descendants_of::<Leaf<u8>>().take(3).map(|leaf| leaf.0).eq([1, 2, 1]));
    assert!(low.flatten().eq(&[1, 2].repeat(8)));
    assert!(low.children_of::<Leaf<u8>>().map(|leaf| leaf.0).eq([1, 2].repeat(8)));
}
