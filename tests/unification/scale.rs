//! Problems that end only if time is near-linear and sharing is kept.

use std::rc::Rc;

use polytypic::deep::Deep;
use polytypic::prelude::*;
use polytypic::*;

use crate::prolog::*;

const N: u32 = 100_000;

/// `f(X1..Xn)` and `f(g(X0,X0)..g(Xn-1,Xn-1))`.
fn exponential_family() -> (P, P) {
    let doubled = (0..N).map(|i| f("g", [P::V(i), P::V(i)]));
    (P::F("f".into(), (1..=N).map(P::V).collect()), P::F("f".into(), doubled.collect()))
}

#[test]
fn the_exponential_family_is_solved_and_read_in_shared_form() {
    let (left, right) = exponential_family();
    let solution = unify(&left, &right).unwrap();
    assert_eq!(solution.get(&N), Some(f("g", [P::V(N - 1), P::V(N - 1)])));
    assert_eq!(solution.shared(&20).unwrap().tree_size(), Some((1 << 21) - 1));
    assert_eq!(solution.apply_within(&left, 1 << 30), Err(ResolveError::TooLarge));
    assert!(format!("{:?}", solution.shared(&1000).unwrap()).len() < 50_000);

    assert_eq!(unify_borrowed(&left, &right).unwrap().apply(&P::V(1)), solution.apply(&P::V(1)));

    let error = unify_all([(&left, &right), (&P::V(0), &P::V(N))]).unwrap_err();
    assert_eq!((error.kind(), error.equation()), (UnifyErrorKind::Occurs, 1));
}

#[test]
fn one_binding_at_a_time_is_fast_in_any_order() {
    let orders: [fn(u32) -> u32; 3] = [|i| i, |i| N - 1 - i, |i| (u64::from(i) * 7919 % u64::from(N)) as u32];
    for (order, reversed) in orders.into_iter().flat_map(|order| [(order, false), (order, true)]) {
        let mut table = Table::<P>::new();
        let mut variables: Vec<_> = (0..=N).map(|_| table.fresh()).collect();
        if reversed {
            variables.reverse();
        }
        for i in (0..N).map(|i| order(i) as usize) {
            let doubled = table.build(PF::F("g".into(), vec![variables[i]; 2]));
            table.unify(variables[i + 1], doubled).unwrap();
        }
        assert_eq!(
            table.unify(variables[0], variables[N as usize]).unwrap_err().kind(),
            UnifyErrorKind::Occurs
        );
    }
}

#[test]
fn a_chain_of_a_million_bindings_is_read_back() {
    let mut chain: Vec<_> = (0..1_000_000).map(P::V).collect();
    chain.push(p("a"));
    assert_eq!(unify_all(chain.iter().zip(&chain[1..])).unwrap().apply(&P::V(0)), p("a"));
}

#[test]
fn shared_pointers_count_once_and_stay_shared() {
    #[derive(Repr, Debug)]
    enum Dag {
        #[polytypic(var)]
        Var(u32),
        Leaf,
        Pair(Rc<Dag>, Rc<Dag>),
    }
    let tower = |bottom: Dag| {
        Deep::new((0..200).fold(bottom, |below: Dag, _| {
            let below = Rc::new(below);
            Dag::Pair(below.clone(), below)
        }))
    };
    let (open, ground) = (tower(Dag::Var(0)), tower(Dag::Leaf));
    let solution = unify_all([(&*open, &*ground), (&Dag::Var(1), &*open)]).unwrap();
    assert!(matches!(solution.get(&0), Some(Dag::Leaf)));
    let applied = solution.apply(&Dag::Var(1));
    assert!(unify(&applied, &*ground).unwrap().is_empty());
}
