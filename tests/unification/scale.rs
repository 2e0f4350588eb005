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

#[test]
fn lets_whose_types_are_solved_or_unified_do_not_double_the_table() {
    for is_polymorphic in [false, true] {
        let mut table = Table::<P>::new();
        table.enter_level();
        let first = if is_polymorphic { table.fresh() } else { table.import(&p("a")) };
        table.leave_level();
        let mut scheme = table.generalise(first);
        for _ in 0..100 {
            table.enter_level();
            let (left, right) = (table.fresh(), table.fresh());
            let pair = table.build(PF::F("pair".into(), vec![left, right]));
            let uses = (table.instantiate(&scheme), table.instantiate(&scheme));
            table.unify_all([(left, uses.0), (right, uses.1), uses]).unwrap();
            table.leave_level();
            scheme = table.generalise(pair);
            assert_eq!(table.generalised::<P>(&scheme).len(), usize::from(is_polymorphic));
            assert!(table.len() < if is_polymorphic { 20_000 } else { 400 });
        }
    }
}

#[test]
fn a_cyclic_term_is_generalised_only_if_it_has_a_variable() {
    for (inside, generic) in [(p("a"), false), (P::V(1), true)] {
        let mut table = Table::<P>::rational();
        table.enter_level();
        let (cycle, body) = (table.import(&P::V(0)), table.import(&f("g", [f("h", [P::V(0)]), inside])));
        table.unify(cycle, body).unwrap();
        table.leave_level();
        let scheme = table.generalise(cycle);
        let instance = table.instantiate(&scheme);
        assert_eq!(table.equal(instance, cycle), !generic);
        assert!(table.unify(instance, cycle).is_ok() && table.shared(instance).tree_size().is_none());
    }
}

#[test]
fn anti_unification_tells_permuted_children_apart_without_comparing_them() {
    use std::cell::Cell;
    use std::collections::HashMap;

    thread_local!(static COMPARED: Cell<usize> = const { Cell::new(0) });
    #[derive(Clone, Debug)]
    struct Counted;
    impl PartialEq for Counted {
        fn eq(&self, _: &Self) -> bool {
            COMPARED.set(COMPARED.get() + 1);
            true
        }
    }
    #[derive(Repr, Clone, Debug)]
    enum Row {
        #[polytypic(var)]
        Var(usize),
        Zero,
        One,
        Tuple(Counted, Vec<Row>),
        Record(Counted, HashMap<usize, Row>),
    }
    let bits =
        |number: usize| (0..10).map(move |at| if number >> at & 1 == 1 { Row::One } else { Row::Zero });
    let tuples = (0..1000).map(|number| Row::Tuple(Counted, bits(number % 500).collect()));
    let records = (0..1000).map(|number| Row::Record(Counted, bits(number % 500).enumerate().collect()));
    let (left, mut names) = (Row::Tuple(Counted, tuples.chain(records).collect()), 0..);
    anti_unify(&left, &Row::Tuple(Counted, vec![Row::Zero; 2000]), || names.next().unwrap());
    assert_eq!((names.next(), COMPARED.get()), (Some(1000), 1001));
}
