use polytypic::passes::*;
use proptest::prelude::*;

use crate::*;

#[test]
fn one_closure_sees_binders_and_variables_in_different_members() {
    let expr = block([('a', Expr::Var('a')), ('b', Expr::Var('a'))], call([Expr::Var('b'), Expr::Var('c')]));
    let mut free = String::new();
    call([expr, Expr::Var('b')]).fold_in(
        |node: &AnyNode<_>, scope| match node.get() {
            Some(Expr::Var(name)) if !scope.contains(&name) => free.push(*name),
            _ => {}
        },
        |node, scope, _| {
            if let Some(Stmt::Let { name, .. }) = node.get() {
                scope.bind(name);
            }
        },
    );
    assert_eq!(free, "acb");
}

#[test]
fn the_parent_and_the_depth_are_bindings() {
    let mut seen = Vec::new();
    call([block([('x', Expr::Num(1))], Expr::Var('x'))]).visit_in(
        |node: &Expr, above: &mut InScope<&Expr>| {
            seen.push((above.len(), above.last().map(|parent| parent.constructor_name())));
            above.bind(node);
        },
    );
    assert_eq!(seen, [(0, None), (1, Some("Call")), (2, Some("Block")), (2, Some("Block"))]);
}

#[test]
fn a_rewrite_of_any_node_can_prune_and_fail() {
    let mut expr = call([block([('x', Expr::Num(0))], Expr::Num(0)), Expr::Var('!'), Expr::Num(0)]);
    let outcome = expr.try_visit_mut_in(|node: &mut AnyNode<_>, depth| {
        match node.get_mut() {
            Some(Expr::Num(n)) => *n = depth.len() as i64,
            Some(Expr::Var(name)) => return Err(*name),
            _ => depth.bind(()),
        }
        if node.get::<Stmt>().is_some() {
            depth.prune();
        }
        Ok(())
    });
    assert_eq!(outcome, Err('!'));
    assert_eq!(expr, call([block([('x', Expr::Num(0))], Expr::Num(3)), Expr::Var('!'), Expr::Num(0)]));
}

#[test]
fn a_rewrite_hands_results_up() {
    let mut expr = call([call([Expr::Num(1), Expr::Num(2)]), Expr::Var('x')]);
    let constant = expr.fold_mut_in(
        |_: &mut Expr, _: &mut InScope<()>| {},
        |node, _, values| match node {
            Expr::Num(n) => Some(*n),
            Expr::Var(_) => None,
            _ => values.sum::<Option<i64>>().inspect(|sum| *node = Expr::Num(*sum)),
        },
    );
    assert_eq!((constant, expr), (None, call([Expr::Num(3), Expr::Var('x')])));
}

#[test]
#[should_panic = "are for the closure that enters a node"]
fn it_is_too_late_to_prune_on_leaving() {
    Expr::Num(1).fold_in(|_: &Expr, _: &mut InScope<()>| {}, |_, scope, _| scope.prune());
}

#[test]
fn each_child_sees_exactly_the_ranges_that_it_is_in() {
    let config = ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    };
    proptest!(config, |(ranges in prop::collection::vec((0..7_usize, prop::option::of(0..8_usize)), 0..7))| {
        let active = |child| {
            let mut all: Vec<_> = (0..ranges.len()).filter(|&at| (ranges[at].0..ranges[at].1.unwrap_or(99)).contains(&child)).collect();
            all.sort_by_key(|&at| ranges[at].0);
            all
        };
        let row = || call((0..5).map(Expr::Num));
        let mut leaves = 0;
        call((0..5).map(|_| row())).fold_in(
            |node: &Expr, scope| match node {
                Expr::Num(_) => {
                    assert_eq!(**scope, [active(leaves / 5), active(leaves % 5)].concat());
                    assert_eq!(scope.upcoming().count(), 0);
                    leaves += 1;
                }
                _ => ranges.iter().enumerate().for_each(|(at, &(from, to))| match to {
                    Some(to) => scope.bind_for(from..to, at),
                    None => scope.bind_for(from.., at),
                }),
            },
            |node, scope, _| if let Expr::Num(n) = node {
                let next = *n as usize + 1;
                assert!(scope.upcoming().map(|at| *at).eq(active(next).into_iter().filter(|&at| ranges[at].0 == next)));
            },
        );
        prop_assert_eq!(leaves, 25);
    });
}
