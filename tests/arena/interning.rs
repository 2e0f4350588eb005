use std::hash::{Hash, Hasher};

use polytypic::arena::*;

use crate::*;

#[derive(Repr, Clone, Debug, PartialEq)]
enum Located<'source> {
    Name(&'source str, #[polytypic(ignore)] f32),
    Pair(Box<Located<'source>>, Box<Located<'source>>),
}

#[test]
fn interning_keeps_the_first_ignored_fields_and_the_other_form_keeps_all() {
    let source = String::from("x");
    let pair = |first, second| {
        Located::Pair(Located::Name(&source, first).into(), Located::Name(&source, second).into())
    };
    for (mut arena, nodes, back) in
        [(Arena::<Located>::new(), 2, pair(1.0, 1.0)), (Arena::without_interning(), 3, pair(1.0, 2.0))]
    {
        let root = arena.insert(&pair(1.0, 2.0));
        assert_eq!((arena.len(), arena.extract(root)), (nodes, back));
    }
}

#[test]
fn children_that_a_wrapper_ignores_play_no_part() {
    #[derive(Repr, Clone, Debug, PartialEq)]
    struct Noted<T>(T, #[polytypic(ignore)] T);
    #[derive(Repr, Clone, Debug, PartialEq)]
    enum Tree {
        Leaf(u8),
        Node(Box<Noted<Tree>>),
    }
    let node = |note| Tree::Node(Noted(Tree::Leaf(0), Tree::Leaf(note)).into());
    let mut arena = Arena::<Tree>::new();
    let root = arena.insert(&node(1));
    assert_eq!((arena.insert(&node(2)), arena.extract(root)), (root, node(1)));
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Poor(u8);

impl Hash for Poor {
    fn hash<H: Hasher>(&self, _: &mut H) {
        assert!(self.0 != u8::MAX, "no hash");
    }
}

#[derive(Repr, Clone, Debug, PartialEq)]
struct Tagged(Poor, Vec<Tagged>);

#[test]
fn equal_hashes_do_not_make_equal_nodes() {
    let mut arena = Arena::<Tagged>::new();
    for _ in 0..2 {
        for (outer, inner) in (0..9).flat_map(|outer| (0..9).map(move |inner| (outer, inner))) {
            let value = Tagged(Poor(outer), vec![Tagged(Poor(inner), vec![])]);
            let root = arena.insert(&value);
            assert_eq!(arena.extract(root), value);
        }
        assert_eq!(arena.len(), 90);
    }
}

#[test]
fn an_arena_is_whole_after_a_panic_in_a_hash() {
    let mut arena = Arena::<Tagged>::new();
    assert_eq!(message(|| _ = arena.build(TaggedF(Poor(u8::MAX), vec![]))), "no hash");
    let root = arena.build(TaggedF(Poor(1), vec![]));
    assert_eq!((arena.len(), arena.extract(root)), (1, Tagged(Poor(1), vec![])));
}

#[test]
fn layers_need_no_trait_of_their_constants_and_each_is_dropped_once() {
    struct Token(#[expect(dead_code)] std::rc::Rc<()>);
    #[derive(Repr)]
    enum Tree {
        Leaf(Token, f64),
        Fork(Vec<Tree>),
    }
    let (mut arena, count) = (Arena::<Tree>::without_interning(), std::rc::Rc::new(()));
    let leaves = (0..100).map(|_| arena.build(TreeF::Leaf(Token(count.clone()), 0.5))).collect();
    let root = arena.build(TreeF::Fork(leaves));
    let total = arena.cata::<_, f64>(root, |layer| match layer {
        TreeF::Leaf(_, weight) => *weight,
        TreeF::Fork(weights) => weights.iter().sum(),
    });
    assert_eq!((total, std::rc::Rc::strong_count(&count)), (50.0, 101));
    drop(arena);
    assert_eq!(std::rc::Rc::strong_count(&count), 1);
}

#[test]
fn uses_counts_the_holders_within_the_term() {
    let mut arena = Arena::<Expr>::new();
    arena.insert(&add(Num(2), Num(2)));
    let root = arena.insert(&add(add(Num(1), Num(2)), add(add(Num(1), Num(2)), Num(1))));
    let uses = arena.uses(root).map(|(node, uses)| format!("{}: {uses}", arena.cata(node, text)));
    assert_eq!(Vec::from_iter(uses), ["1: 2", "2: 1", "(1+2): 2", "((1+2)+1): 1", "((1+2)+((1+2)+1)): 0"]);
}
