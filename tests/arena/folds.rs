use std::cell::Cell;

use polytypic::arena::*;

use crate::*;

#[test]
fn nodes_come_once_in_the_order_of_cata_whatever_their_ids() {
    let mut arena = Arena::<Expr>::new();
    arena.insert(&add(Num(3), add(Num(2), Num(9))));
    let root = arena.insert(&Expr::Call("f".into(), vec![add(Num(1), Num(2)), Num(3), add(Num(1), Num(2))]));
    let (mut light, mut heavy) = (Vec::new(), Vec::new());
    arena.cata(root, |layer| *Some(sum(layer)).inspect(|&value| light.push(value)).as_ref().unwrap());
    arena.cata(root, |layer| Some(text(layer)).inspect(|value| heavy.push(value.clone())).unwrap());
    assert_eq!(light, [1, 2, 3, 3, 9]);
    assert_eq!(heavy, ["1", "2", "(1+2)", "3", "f[(1+2),3,(1+2)]"]);
}

#[test]
fn the_first_error_is_that_of_try_cata() {
    let mut arena = Arena::<Expr>::new();
    arena.insert(&Num(7));
    let root = arena.insert(&add(Num(5), Num(7)));
    assert_eq!(arena.try_cata(root, |layer| Err::<u64, _>(sum(layer))), Err(5));
}

#[test]
fn a_result_is_cloned_only_for_a_further_holder_in_the_term() {
    struct Counted<'c>(&'c Cell<usize>, #[expect(dead_code)] String);
    impl Clone for Counted<'_> {
        fn clone(&self) -> Self {
            self.0.set(self.0.get() + 1);
            Self(self.0, String::new())
        }
    }
    let (mut arena, clones) = (Arena::<Expr>::new(), Cell::new(0));
    let root = arena.insert(&add(add(Num(1), Num(2)), Num(1)));
    arena.insert(&add(Num(2), add(Num(1), Num(2))));
    arena.cata(root, |_| Counted(&clones, String::new()));
    assert_eq!(clones.get(), 1);
}

#[test]
fn a_fold_takes_memory_for_what_its_root_reaches() {
    let mut arena = Arena::<Expr>::new();
    let first = arena.insert(&Num(0));
    let last = (1..100_000).map(|n| arena.build(ExprF::Num(n))).last().unwrap();
    let root = arena.build(ExprF::Add(last, first));
    let used = allocation_counter::measure(|| assert_eq!(arena.cata(root, text), "(99999+0)"));
    assert!(used.bytes_total < 2_000, "{used:?}");
}

#[test]
fn after_an_edit_a_memo_folds_only_the_new_nodes() {
    let (mut arena, mut memo, calls) = (Arena::<Expr>::new(), Memo::new(), Cell::new(0));
    let root = arena.ana((0, 1024), |(first, count)| match count {
        1 => ExprF::Num(first),
        _ => ExprF::Add((first, count / 2), (first + count / 2, count / 2)),
    });
    let mut fold = |arena: &Arena<Expr>, root| {
        let value =
            memo.cata(arena, root, |layer| Some(sum(layer)).inspect(|_| calls.set(calls.get() + 1)).unwrap());
        (value, calls.take())
    };
    assert_eq!(fold(&arena, root), (523_776, 2047));
    let (old, new) = (arena.insert(&Num(500)), arena.insert(&Num(2_500)));
    let edited = arena.replace_up(root, |_, node, _| (node == old).then_some(new));
    assert_eq!([fold(&arena, edited), fold(&arena, root)], [(525_776, 11), (523_776, 0)]);
}

#[test]
fn an_unfold_stops_at_its_first_error() {
    let mut arena = Arena::<Expr>::new();
    let grown = arena.try_ana(0, |seed| match seed {
        0 => Ok(ExprF::Call("f".into(), vec![1, 2, 3])),
        1 => Ok(ExprF::Num(1)),
        _ => Err(seed),
    });
    assert_eq!((grown, arena.len()), (Err(2), 1));
}
