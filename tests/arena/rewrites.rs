use std::collections::HashMap;

use polytypic::arena::*;
use polytypic::rewrite::{Flow, Phase};

use crate::*;

#[test]
fn a_rewrite_that_changes_nothing_adds_nothing_and_an_error_stops_it() {
    let mut arena = Arena::<Expr>::without_interning();
    let root = arena.insert(&add(Num(1), Num(2)));
    assert_eq!((arena.replace_up(root, |_, _: Id<Expr>, _| None), arena.len()), (root, 3));
    assert_eq!(arena.try_replace_up(root, |arena, node: Id<Expr>, _| Err(arena.extract(node))), Err(Num(1)));
    assert_eq!(arena.try_replace_down_up(root, |_, node: Id<Expr>, _| Err(node)), Err(root));
}

#[test]
fn a_table_of_old_ids_finds_common_subterms_within_others() {
    let (mut arena, inner) = (Arena::<Expr>::new(), || add(Num(1), Num(2)));
    let root = arena.insert(&add(add(inner(), inner()), add(inner(), inner())));
    let common = arena.uses(root).filter(|&(_, uses)| uses > 1);
    let names = HashMap::<_, _>::from_iter(common.zip(["a", "b"]).map(|((node, _), name)| (node, name)));
    let mut lets = Vec::new();
    let body = arena.replace_up(root, |arena, node, old| {
        let name = names.get(&old)?;
        lets.push(format!("{name}={}", arena.cata(node, text)));
        Some(arena.build(ExprF::Call(name.to_string(), vec![])))
    });
    assert_eq!((lets.join(" "), arena.cata(body, text)), ("a=(1+2) b=(a[]+a[])".into(), "(b[]+b[])".into()));
}

#[test]
fn an_edit_that_prunes_costs_only_its_way_down() {
    let mut arena = Arena::<Expr>::new();
    // At a power of two, the next node would double the arena's own lists.
    let root = arena.ana((0, 20_000), |(first, count)| match count {
        1 => ExprF::Num(first),
        _ => ExprF::Add((first, count / 2), (first + count / 2, count - count / 2)),
    });
    let mut least = Memo::new();
    least.cata(&arena, root, |layer| if let ExprF::Add(left, _) = layer { left } else { sum(layer) });
    let (new, mut calls, mut edited) = (arena.insert(&Num(7)), 0, root);
    let used = allocation_counter::measure(|| {
        edited = arena.replace_down_up(root, |arena, node, phase| {
            calls += usize::from(phase == Phase::Down);
            match arena.inspect(node) {
                ExprF::Num(&0) => (Some(new), Flow::Continue),
                _ if least.get(node) == Some(&0) => (None, Flow::Continue),
                _ => (None, Flow::Prune),
            }
        });
    });
    assert_eq!((calls, arena.cata(edited, sum) - arena.cata(root, sum)), (29, 7));
    assert!(used.bytes_total < 5_000, "{used:?}");
}

#[test]
fn the_children_of_a_replacement_are_entered_once_each() {
    let mut arena = Arena::<Expr>::new();
    let root = arena.insert(&Num(60));
    let mut calls = 0;
    let unrolled = arena.replace_down_up(root, |arena, node: Id<Expr>, phase| {
        calls += 1;
        let (Phase::Down, ExprF::Num(&n @ 2..)) = (phase, arena.inspect(node)) else {
            return (None, Flow::Continue);
        };
        let half = arena.build(ExprF::Num(n - 1));
        (Some(arena.build(ExprF::Add(half, half))), Flow::Continue)
    });
    assert_eq!((calls, arena.cata(unrolled, sum)), (120, 1 << 59));
}

#[test]
fn normalise_takes_each_subterm_once() {
    let (mut arena, mut tries) = (Arena::<Expr>::new(), 0);
    let fibonacci = |arena: &mut Arena<Expr>, n| {
        let argument = arena.build(ExprF::Num(n));
        arena.build(ExprF::Call("fibonacci".into(), vec![argument]))
    };
    let root = fibonacci(&mut arena, 80);
    let normal = arena.normalise(root, 100, |arena, node: Id<Expr>| {
        tries += 1;
        let number = |id| if let ExprF::Num(&n) = arena.inspect::<Expr>(id) { Some(n) } else { None };
        let layer = match arena.inspect(node) {
            ExprF::Add(a, b) => ExprF::Num(number(a)? + number(b)?),
            ExprF::Call(_, arguments) => match number(arguments[0])? {
                n @ ..2 => ExprF::Num(n),
                n => ExprF::Add(fibonacci(arena, n - 1), fibonacci(arena, n - 2)),
            },
            _ => return None,
        };
        Some(arena.build(layer))
    });
    assert_eq!(arena.extract(normal.unwrap()), Num(23_416_728_348_467_685));
    assert!(tries < 400, "{tries}");
}

#[test]
fn normalise_ends_at_its_limit_or_at_an_error() {
    for mut arena in [Arena::<Expr>::new(), Arena::without_interning()] {
        let root = arena.insert(&add(Num(1), Num(2)));
        let grow = |arena: &mut Arena<Expr>, node| Some(arena.build(ExprF::Add(node, node)));
        let error = arena.normalise(root, 10, grow).unwrap_err();
        assert_eq!((error.limit, error.nodes, error.constructors), (10, 3, vec!["Num"]));
        assert_eq!(arena.normalise(root, 0, |_, node: Id<Expr>| Some(node)), Ok(root));
        assert_eq!(
            arena.try_normalise(root, 9, |arena, node: Id<Expr>| Err(arena.extract(node))),
            Err(Num(1))
        );
    }
}
