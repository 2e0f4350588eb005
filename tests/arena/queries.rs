use polytypic::Flow;
use polytypic::arena::*;

use crate::*;

#[test]
fn nodes_come_once_parents_first_and_left_to_right() {
    let mut arena = Arena::<Expr>::new();
    let root = arena.insert(&add(add(Num(2), Num(1)), add(Num(1), Num(3))));
    let texts = Vec::from_iter(arena.descendants(root).map(|node| arena.cata(node, text)));
    assert_eq!(texts, ["((2+1)+(1+3))", "(2+1)", "2", "1", "(1+3)", "3"]);
    assert!(arena.children(root).map(|node| arena.cata(node, sum)).eq([3, 4]));
}

#[test]
fn a_node_below_a_pruned_one_still_comes_by_another_way() {
    let mut arena = Arena::<Expr>::new();
    let (root, left) = (arena.insert(&add(add(Num(2), Num(1)), Num(1))), arena.insert(&add(Num(2), Num(1))));
    let mut met = Vec::new();
    let flow = arena.visit(root, |node| {
        met.push(arena.cata(node, sum));
        if node == left { Flow::Prune } else { Flow::<()>::Continue }
    });
    assert_eq!((met, flow.is_continue()), (vec![4, 3, 1], true));
}

#[test]
fn all_are_linear_in_a_graph() {
    let mut arena = Arena::<Expr>::new();
    let (one, two) = (arena.build(ExprF::Num(1)), arena.build(ExprF::Num(2)));
    let [ones, twos] =
        [one, two].map(|leaf| (0..100).fold(leaf, |half, _| arena.build(ExprF::Add(half, half))));
    assert_eq!(arena.descendants(ones).len(), 101);
    assert_eq!(arena.fold_tree::<u128>(ones, |leaves| leaves.sum::<u128>().max(1)), 1 << 100);
    let doublings = arena.para(ones, |layer| match layer {
        ExprF::Add((left, below), (right, _)) if left == right => below + 1,
        _ => 0,
    });
    assert_eq!(doublings, 100);
    assert_eq!(arena.replace_down(ones, |_, node| (node == one).then_some(two)), twos);
}

#[test]
fn replace_down_goes_on_into_its_replacement() {
    let mut arena = Arena::<Expr>::new();
    let three = arena.build(ExprF::Num(3));
    let ones = arena.replace_down(three, |arena, node| match arena.inspect(node) {
        ExprF::Num(&n) if n > 1 => Some(arena.insert(&add(Num(1), Num(n - 1)))),
        _ => None,
    });
    assert_eq!(arena.cata(ones, text), "(1+(1+1))");
}

#[test]
fn the_fallible_forms_stop_at_the_first_error() {
    let (mut arena, mut calls) = (Arena::<Expr>::new(), 0);
    let root = arena.insert(&add(add(Num(1), Num(2)), Num(3)));
    let merged = arena.try_fold_tree(root, |parts| {
        calls += 1;
        if parts.len() == 2 { Err(calls) } else { Ok(()) }
    });
    assert_eq!((merged, calls), (Err(3), 3));
    let refuse =
        arena.try_para(root, |layer| if let ExprF::Add((left, ()), _) = layer { Err(left) } else { Ok(()) });
    assert_eq!(refuse.map_err(|node| arena.extract(node)), Err(Num(1)));
    assert_eq!(arena.try_visit(root, |node: Id<Expr>| Err::<Flow, _>(node)), Err(root));
    assert_eq!(arena.try_replace_down(root, |_, node: Id<Expr>| Err(node)), Err(root));
}
