use polytypic::passes::*;
use polytypic::prelude::*;
use polytypic::typenum::U1;

/// The parameter stands before the children, after them, twice, and not at all.
#[derive(Repr, Debug, PartialEq)]
enum Tree<A> {
    Leaf(String, A),
    Before(A, Box<Tree<A>>),
    Twice(A, Vec<Tree<A>>, Option<A>),
    Bare(Box<Tree<A>>),
}

fn tree<A: Clone>([leaf, before, twice]: [A; 3]) -> Tree<A> {
    let leaf = || Tree::Leaf("x".into(), leaf.clone());
    let children = vec![Tree::Bare(Tree::Before(before, leaf().into()).into()), leaf()];
    Tree::Twice(twice.clone(), children, Some(twice))
}

fn sizes<T: FmapRef<usize>>(value: &T) -> T::Output {
    value.annotate(|_: &T, _: &mut InScope<()>| {}, |_, _, sizes| 1 + sizes.sum::<usize>())
}

#[test]
fn each_parameter_becomes_the_result_of_its_node() {
    assert_eq!(sizes(&tree([(); 3])), tree([1, 2, 5]));
}

#[test]
fn all_below_a_pruned_node_gets_its_result() {
    let annotated = tree([(); 3]).annotate(
        |node: &Tree<()>, scope: &mut InScope<()>| {
            if let Tree::Bare(_) = node {
                scope.prune();
            }
        },
        |node, _, _| node.constructor_name(),
    );
    assert!(annotated.flatten().eq(&["Twice", "Bare", "Bare", "Leaf", "Twice"]));
}

#[test]
fn the_first_error_ends_it() {
    let failed = tree([1, 2, 3]).try_annotate(
        |_: &Tree<u8>, _: &mut InScope<()>| Ok(()),
        |node, _, _| Err::<(), _>(node.constructor_name()),
    );
    assert_eq!(failed, Err("Leaf"));
    assert_eq!(tree(["1", "x", "3"]).try_fmap_ref(|text| text.parse::<u8>().map_err(|_| *text)), Err("x"));
}

#[test]
fn other_parameters_are_cloned() {
    #[derive(Repr, Debug, PartialEq)]
    struct Named<N, A>(N, A, Vec<Named<N, A>>);
    let named = Named('a', (), vec![Named('b', (), vec![])]);
    let depths = named
        .annotate_at::<U1, _, _, _>(|_: &Named<char, ()>, depth| depth.bind(()), |_, depth, _| depth.len());
    assert_eq!(depths, Named('a', 0, vec![Named('b', 1, vec![])]));
    assert_eq!(depths.fmap_ref_at::<U1, _>(|depth| depth + 1), Named('a', 1, vec![Named('b', 2, vec![])]));
}

#[test]
#[cfg(feature = "std")]
fn the_entries_of_a_hash_map_keep_their_own_results() {
    use std::collections::HashMap;

    #[derive(Repr)]
    struct Node<A>(u8, A, HashMap<u8, Node<A>>);
    let root = Node(99, (), (0..50).map(|key| (key, Node(key, (), HashMap::new()))).collect());
    let root = root.annotate(|_: &Node<()>, _: &mut InScope<()>| {}, |node, _, _| node.0);
    assert!(root.descendants().all(|node| node.0 == node.1));
}
