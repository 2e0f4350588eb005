use polytypic::arena::*;
use static_assertions::{assert_eq_size, assert_impl_all};

use crate::*;

assert_eq_size!(Id<Expr>, u64);
assert_impl_all!(Arena<Expr>: Send, Sync, Clone, Default);
assert_impl_all!(Id<std::rc::Rc<Expr>>: Send, Sync, Copy, Ord, std::hash::Hash);

const FOREIGN: &str = "this id is from another arena, or from before a call of `retain`";

#[test]
fn each_method_refuses_an_id_of_another_arena() {
    let (mut arena, mut other) = (Arena::<Expr>::new(), Arena::<Expr>::new());
    let (own, foreign) = (arena.insert(&Num(1)), other.insert(&Num(1)));
    assert!(own != foreign && arena.contains(own) && !arena.contains(foreign));
    let messages = [
        message(|| _ = arena.extract(foreign)),
        message(|| _ = arena.inspect(foreign)),
        message(|| _ = arena.cata(foreign, sum)),
        message(|| _ = arena.uses(foreign)),
        message(|| _ = Memo::new().cata(&arena, foreign, sum)),
        message(|| _ = arena.build(ExprF::Add(own, foreign))),
        message(|| _ = arena.retain([&mut { own }, &mut { foreign }])),
        message(|| _ = arena.replace_up(foreign, |_, _: Id<Expr>, _| None)),
        message(|| _ = arena.replace_up(own, |_, _, _| Some(foreign))),
        message(|| _ = arena.replace_down_up(own, |_, _, _| (Some(foreign), polytypic::Flow::Prune))),
    ];
    assert_eq!(messages, [FOREIGN; 10]);
    assert_eq!((arena.len(), arena.extract(own)), (1, Num(1)));
}

#[test]
fn a_clone_takes_the_ids_so_far_and_no_later_ones() {
    let mut arena = Arena::<Expr>::new();
    let before = arena.insert(&add(Num(1), Num(2)));
    let mut clone = arena.clone();
    let (here, there) = (arena.insert(&Num(3)), clone.insert(&Num(4)));
    assert!(!clone.contains(here) && !arena.contains(there));
    assert_eq!((clone.insert(&add(Num(1), Num(2))), clone.extract(there)), (before, Num(4)));
}

#[test]
fn ids_keep_their_nodes_and_their_order_across_blocks() {
    let (mut arena, mut other, mut ids) = (Arena::<Expr>::new(), Arena::<Expr>::new(), Vec::new());
    for n in 0..200_000 {
        if n == 70_000 {
            arena = arena.clone();
        }
        ids.push((arena.build(ExprF::Num(n)), other.build(ExprF::Num(n))));
    }
    assert!(ids.is_sorted());
    for (n, &(own, foreign)) in (0..).zip(&ids) {
        assert!(matches!(arena.inspect(own), ExprF::Num(&found) if found == n) && !arena.contains(foreign));
        assert_eq!(arena.build(ExprF::Num(n)), own);
    }
}

#[test]
fn retain_keeps_what_the_roots_reach_and_voids_all_old_ids() {
    let mut arena = Arena::<Expr>::new();
    let (dropped, two) = (arena.insert(&add(Num(9), Num(1))), arena.insert(&Num(2)));
    let old = [arena.insert(&add(Num(1), Num(2))), arena.insert(&Num(1))];
    let (mut roots, mut memo) = (old, Memo::new());
    assert_eq!((memo.cata(&arena, old[0], sum), memo.cata(&arena, dropped, sum)), (3, 10));

    let moved = arena.retain(&mut roots);
    assert_eq!((arena.len(), roots.map(|root| arena.extract(root))), (3, [add(Num(1), Num(2)), Num(1)]));
    assert!(![dropped, two, old[0], old[1]].into_iter().any(|id| arena.contains(id)));
    assert_eq!((moved.get(dropped), moved.get(two)), (None, Some(arena.insert(&Num(2)))));

    memo.renumber(&moved);
    assert_eq!((memo.len(), memo.cata(&arena, roots[0], |_| unreachable!())), (3, 3));
}

#[test]
fn a_rule_that_renumbers_the_arena_is_refused() {
    let mut arena = Arena::<Expr>::new();
    let root = arena.insert(&add(Num(1), Num(2)));
    let renumber = |arena: &mut Arena<Expr>, mut node: Id<Expr>, _| {
        arena.retain([&mut node]);
        Some(node)
    };
    assert!(message(|| _ = arena.replace_up(root, renumber)).starts_with("a rule must not call `retain`"));
}
