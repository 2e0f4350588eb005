//! Pairs that a rule replaces.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::*;

#[test]
fn an_error_type_makes_nothing_else_equal() {
    let (mut table, [broken, a, b]) = ruled(["f(g(error))", "f(g(a))", "f(g(b))"]);
    table.unify_all([(broken, a), (broken, b)]).unwrap();
    assert!(!table.equal(a, b) && !table.equal(a, broken));
    assert_eq!(refused(&mut table, a, b).path().len(), 2);
    assert!(table.unify_all([(broken, a), (broken, b), (a, b)]).is_err());
}

#[test]
fn terms_that_are_equal_structurally_become_one() {
    let (mut table, [left, right]) = ruled(["f(X,g(a))", "f(b,g(Y))"]);
    table.unify(left, right).unwrap();
    assert_eq!(table.find(left), table.find(right));
}

#[test]
fn an_alias_is_seen_through_and_its_nodes_go_with_a_failure() {
    let (mut table, [x, text, fitting, unfit]) = ruled(["X", "f(id(text))", "f(list(X))", "f(list(int))"]);
    let error = refused(&mut table, text, unfit);
    assert_eq!(error.sides().map(|(left, _)| left.resolve()), Some(Ok(p("char"))));
    let (left, right) = table.equate(text, unfit).unwrap_err().sides;
    assert_eq!([left, right].map(|side| top(&table, side).unwrap().0), ["text", "list"]);
    table.unify(text, fitting).unwrap();
    assert_eq!(table.resolve(x), Ok(p("char")));
}

#[test]
fn recursive_aliases_end_and_endless_rules_fail() {
    let (mut table, [stream, unrolled, finite, itself, grow]) =
        ruled(["stream", "c(c(stream))", "c(a)", "itself", "grow"]);
    let mut rational = Table::rational().with_theory(Terms::default());
    let [alias, cycle, body] = ["stream", "X", "c(X)"].map(|term| rational.import(&p(term)));
    rational.unify(cycle, body).unwrap();
    assert!(rational.unifies(alias, cycle));
    assert!(table.unifies(stream, unrolled) && !table.unifies(stream, finite));
    assert_eq!(
        [itself, grow].map(|term| refused(&mut table, term, finite).kind()),
        [UnifyErrorKind::Endless; 2]
    );
}

#[test]
fn aliases_that_are_built_anew_end_and_stay_shared() {
    let doubling = format!("twice({}z{})", "s(".repeat(60), ")".repeat(60));
    let (mut table, [new, shifted, stream, left, right]) =
        ruled(["new", "c(new)", "stream", &doubling, &doubling]);
    table.unify_all([(new, shifted), (new, stream), (left, right)]).unwrap();
    assert!(table.theory().asked < 1000);
}

#[test]
fn many_aliases_that_are_built_anew_end_in_a_rule_and_in_a_check() {
    let (mut table, [left, right, new]) = ruled(["ring(0)", "ring(7)", "new"]);
    assert!(table.unifies(left, right) && table.constrain(new, ["a"].into()).is_ok());
}

#[test]
fn a_rule_may_unfold_both_sides_and_then_match_them() {
    struct Unfolding;
    impl Theory<P> for Unfolding {
        type Data = ();
        type Error = Mismatch;

        fn rule(
            solver: &mut Solver<P, Self>,
            left: AnyHandle,
            right: AnyHandle,
        ) -> Result<Verdict, Mismatch> {
            let [left, right] = [left, right].map(|side| match top(solver, side).unwrap() {
                (name, args) if args.is_empty() => solver.import(&f("list", [f(&name, [])])).erase(),
                _ => side,
            });
            solver.match_layer(left, right)?.into_iter().for_each(|(left, right)| solver.equate(left, right));
            Ok(Verdict::Instead)
        }
    }
    let mut table = Table::new().with_theory(Unfolding);
    let [a, b, other] = ["a", "b", "list(set(a))"].map(|term| table.import(&p(term)));
    assert!(table.unifies(a, b) && !table.unifies(a, other));
}

#[test]
fn terms_that_are_their_own_children_do_not_hold_by_staying() {
    let mut plain = Table::<P>::rational();
    let sides = ["X", "retry(E,X)", "Y", "list(Y)"].map(|term| plain.import(&p(term)));
    plain.unify_all([(sides[0], sides[1]), (sides[2], sides[3])]).unwrap();
    let mut table = plain.with_theory(Terms::default());
    assert_eq!(refused(&mut table, sides[0], sides[2]).kind(), UnifyErrorKind::Clash(Mismatch::Constants));
}

#[test]
#[cfg(feature = "stack-growth")]
fn a_rule_that_calls_the_table_without_end_fails() {
    let (mut table, [either, a]) = ruled(["either", "a"]);
    assert_eq!(refused(&mut table, either, a).kind(), UnifyErrorKind::Endless);
    assert!(table.unifies(a, a));
}

#[test]
fn a_pair_that_comes_back_is_asked_again() {
    let (mut table, [retry, fitting, unfit]) = ruled(["retry(X)", "retry(a)", "retry(b)"]);
    assert!(table.unifies(retry, fitting) && !table.unifies(retry, unfit));
}

#[test]
fn cycles_hold_under_a_rule_that_pairs_the_layers_or_says_nothing() {
    struct Pairing(bool);
    impl Theory<P> for Pairing {
        type Data = ();
        type Error = ();

        fn rule(solver: &mut Solver<P, Self>, left: AnyHandle, right: AnyHandle) -> Result<Verdict, ()> {
            let Some(pairs) = solver.match_layer(left, right).ok().filter(|_| solver.theory().0) else {
                return Ok(Verdict::Structurally);
            };
            pairs.into_iter().for_each(|(left, right)| solver.equate(right, left));
            Ok(Verdict::Instead)
        }
    }
    for pairs in [false, true] {
        let mut table = Table::rational().with_theory(Pairing(pairs));
        let [x, one, y, two] = ["X", "c(X)", "Y", "c(c(Y))"].map(|term| table.import(&p(term)));
        table.unify_all([(x, one), (y, two), (x, y)]).unwrap();
        assert_eq!(table.find(x) == table.find(y), !pairs);
    }
}

#[test]
fn the_limit_counts_a_chain_and_not_the_whole_call() {
    let wide = format!("f(f({}))", ["id(a)"; 100].join(","));
    let (mut table, [x, first, wide, plain]) =
        ruled(["X", "first(X)", &wide, &format!("f({})", ["a"; 100].join(","))]);
    (0..100).for_each(|_| table.unify(first, plain).unwrap());
    table.unify(x, wide).unwrap();
    assert!(table.theory().asked > 10_000 && table.postponed().is_empty());
}

#[test]
fn instances_that_a_rule_has_equated_do_not_double_a_scheme() {
    let (mut table, [x]) = ruled(["X"]);
    let mut scheme = table.generalise(x);
    for _ in 0..40 {
        table.enter_level();
        let [left, right] = [(); 2].map(|()| table.instantiate(&scheme));
        let [own, other] = [left, right].map(|side| table.free_variables::<P>(side)[0]);
        table.unify(own, other).unwrap();
        let pair = table.build(PF::F("f".into(), vec![left, right]));
        table.leave_level();
        scheme = table.generalise(pair);
        assert!(table.len() < 10_000);
    }
}

#[test]
fn shared_terms_are_asked_about_once() {
    let (mut table, [x, mut left, mut right]) = ruled(["X", "error", "a"]);
    for _ in 0..100 {
        [left, right] = [left, right].map(|half| table.build(PF::F("f".into(), vec![half; 2])));
    }
    table.unify(left, right).unwrap();
    table.set_data(x, ["b"].into());
    table.unify(x, right).unwrap();
    assert!(table.theory().asked < 210);
}

#[test]
fn a_panic_in_a_rule_leaves_no_trace() {
    let (mut table, [left, right]) = ruled(["f(X,text,panic)", "f(a,list(Y),b)"]);
    let (before, outer) = (table.clone(), table.snapshot());
    assert!(catch_unwind(AssertUnwindSafe(|| table.unify(left, right))).is_err());
    assert_eq!(table, before);
    table.commit(outer);
}

/// Solves each pair of children by a call of its own, and so binds the sides that the solver is about.
#[test]
fn a_rule_may_call_the_table() {
    struct Nested;
    impl Theory<P> for Nested {
        type Data = ();
        type Error = ();

        fn rule(solver: &mut Solver<P, Self>, left: AnyHandle, right: AnyHandle) -> Result<Verdict, ()> {
            let pairs = solver.match_layer(left, right).unwrap_or_default();
            solver.unify_all(pairs).map(|()| Verdict::Structurally).map_err(drop)
        }
    }
    let mut table = Table::new().with_theory(Nested);
    let [left, fitting, unfit] = ["f(X,g(X))", "f(a,g(Y))", "f(a,g(b))"].map(|term| table.import(&p(term)));
    assert!(!table.unifies(left, unfit));
    table.unify(left, fitting).unwrap();
    assert_eq!(table.resolve(fitting), Ok(p("f(a,g(a))")));
}

#[test]
fn layers_are_paired_across_members() {
    let mut table = Table::<family::Type>::new();
    let (a, b, rest) = (table.fresh(), table.fresh(), table.fresh_of::<family::Row>());
    let [left, right, other] = [('x', a), ('x', b), ('y', a)]
        .map(|(label, ty)| table.build_of::<family::Row>(family::RowF::Field(label, ty, rest)));
    assert_eq!(
        table.match_layer(left, right),
        Ok(vec![(a.erase(), b.erase()), (rest.erase(), rest.erase())])
    );
    assert_eq!(table.match_layer(left, other), Err(Mismatch::Constants));
    assert_eq!((table.cast(rest.erase()), table.cast::<family::Type>(rest.erase())), (Some(rest), None));
    assert!(catch_unwind(AssertUnwindSafe(|| table.unify(a.erase(), left.erase()))).is_err());
}

#[polytypic::module]
#[allow(dead_code)]
mod family {
    pub enum Type {
        Record(Box<Row>),
    }
    pub enum Row {
        Field(char, Type, Box<Row>),
    }
}
