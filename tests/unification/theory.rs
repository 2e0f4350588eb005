//! Data on variables, and a rule of the user's.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use polytypic::table::*;
use polytypic::*;

use crate::prolog::*;

/// A variable's data are the symbols that must not occur in it. Some symbols have a meaning:
/// `error` equals everything, `id(T)` is `T`, `first(f(T, ..))` is `T`, and `stream` is `c(stream)`.
#[derive(Clone, Default)]
pub struct Terms {
    asked: usize,
}

type Banned = BTreeSet<&'static str>;
type Ruled = Table<P, Terms>;

fn top<R: Theory<P>>(table: &Table<P, R>, term: AnyHandle) -> Option<(String, Vec<Handle<P>>)> {
    match table.inspect(table.cast::<P>(term).unwrap())? {
        PF::F(name, args) => Some((name.clone(), args)),
        PF::V(_) => unreachable!("a table has variables of its own"),
    }
}

impl Theory<P> for Terms {
    type Data = Banned;
    type Error = String;
    const LIMIT: usize = 1000;

    fn merge(_: &mut Solver<P, Self>, left: Banned, right: Banned) -> Result<Banned, String> {
        Ok(&left | &right)
    }

    fn check(solver: &mut Solver<P, Self>, banned: Banned, term: AnyHandle) -> Result<(), String> {
        solver.theory_mut().asked += 1;
        let (name, args) = top(solver, term).ok_or("rigid")?;
        args.into_iter().for_each(|arg| solver.constrain(arg, banned.clone()));
        if banned.contains(name.as_str()) { Err(name) } else { Ok(()) }
    }

    fn rule(solver: &mut Solver<P, Self>, left: AnyHandle, right: AnyHandle) -> Result<Verdict, String> {
        solver.theory_mut().asked += 1;
        for (side, other) in [(left, right), (right, left)] {
            let (Some((name, args)), side) = (top(solver, side), solver.cast::<P>(side).unwrap()) else {
                continue;
            };
            let meaning = match name.as_str() {
                "error" => return Ok(Verdict::Instead),
                "id" => args[0],
                "itself" => side,
                "stream" => solver.build(PF::F("c".into(), vec![side])),
                "grow" => solver.build(PF::F("grow".into(), vec![side])),
                "new" => solver.import(&p("c(c(new))")),
                "twice" if !args.is_empty() => {
                    let below = top(solver, args[0].erase()).unwrap().1;
                    let halves = [(); 2].map(|()| solver.build(PF::F("twice".into(), below.clone())));
                    solver.build(PF::F("f".into(), halves.into()))
                }
                "retry" if top(solver, args[0].erase()).is_none() => {
                    let atom = solver.import(&p("a"));
                    solver.equate(args[0], atom);
                    side
                }
                "text" => solver.import(&p("list(char)")),
                "panic" => panic!("in a rule, with {:?} open", solver.snapshot()),
                "first" => match top(solver, args[0].erase()) {
                    Some((_, args)) => *args.first().ok_or("empty")?,
                    None => {
                        solver.wait_for(args[0]);
                        return Ok(Verdict::NotYet);
                    }
                },
                "later" if top(solver, other).is_none() => return Ok(Verdict::NotYet),
                _ => continue,
            };
            solver.equate(meaning.erase(), other);
            return Ok(Verdict::Instead);
        }
        Ok(Verdict::Structurally)
    }
}

fn ruled<const N: usize>(terms: [&str; N]) -> (Ruled, [Handle<P>; N]) {
    let mut table = Table::new().with_theory(Terms::default());
    table.enter_level();
    let handles = terms.map(|term| table.import(&p(term)));
    table.leave_level();
    (table, handles)
}

/// The error of each form of failure, none of which leaves a trace.
#[track_caller]
fn refused(table: &mut Ruled, left: Handle<P>, right: Handle<P>) -> UnifyError<P, String> {
    let before = table.clone();
    let (error, conflict) = (table.unify(left, right).unwrap_err(), table.equate(left, right).unwrap_err());
    assert_eq!((conflict.kind, conflict.refusal.as_ref()), (error.kind(), error.refusal()));
    assert!(table.contains(conflict.sides.0) && table.contains(conflict.sides.1));
    assert!(!table.unifies(left, right) && *table == before);
    error
}

#[test]
fn data_is_merged_and_handed_on() {
    let (mut table, [x, y, z, holder, a, b]) = ruled(["X", "Y", "Z", "f(g(Z))", "a", "b"]);
    table.set_data(x, ["a"].into());
    table.constrain(y, ["b"].into()).unwrap();
    table.unify(x, y).unwrap();
    assert_eq!(table.data(x), Some(&["a", "b"].into()));
    table.unify(holder, y).unwrap();
    assert_eq!((table.data(x), table.data(z)), (None, Some(&["a", "b"].into())));
    assert_eq!([a, b].map(|atom| refused(&mut table, z, atom).refusal().unwrap().clone()), ["a", "b"]);
    assert_eq!(table.constrain(holder, ["g"].into()).unwrap_err().refusal.unwrap(), "g");
}

#[test]
fn a_refusal_below_a_binding_shows_the_variable_unbound() {
    let (mut table, [x, left, right]) = ruled(["X", "f(X)", "f(g(h(a)))"]);
    table.set_data(x, ["a"].into());
    assert_eq!(
        refused(&mut table, left, right).to_string(),
        format!("cannot unify `{:?}` with `{:?}` in child 0 of a `F`: a", p("X"), p("g(h(a))"))
    );
}

#[test]
fn data_survives_a_scheme_and_rolls_back() {
    let (mut table, [x, a, b]) = ruled(["X", "a", "b"]);
    table.set_data(x, ["a"].into());
    let scheme = table.generalise(x);
    table.constrain(x, ["b"].into()).unwrap();
    let instance = table.instantiate(&scheme);
    let before = table.clone();
    table.probe(|table| table.constrain(instance, ["b"].into()).unwrap());
    assert!(table == before && !table.unifies(instance, a) && table.unifies(instance, b));
}

#[test]
fn a_rigid_variable_is_checked_and_gives_its_data_to_instances() {
    let (mut table, [x]) = ruled(["X"]);
    table.enter_level();
    let rigid = table.fresh_rigid();
    table.leave_level();
    table.set_data(x, ["a"].into());
    table.set_data(rigid, ["b"].into());
    assert_eq!(refused(&mut table, x, rigid).refusal().unwrap(), "rigid");
    let scheme = table.generalise(rigid);
    let instance = table.instantiate(&scheme);
    assert_eq!(table.data(instance), Some(&["b"].into()));
}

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
fn a_handle_from_a_failed_call_is_refused_afterwards() {
    struct Keeping(Option<Handle<P>>);
    impl Theory<P> for Keeping {
        type Data = bool;
        type Error = ();

        fn check(solver: &mut Solver<P, Self>, passes: bool, _: AnyHandle) -> Result<(), ()> {
            if passes {
                let made = solver.import(&p("b"));
                solver.theory_mut().0 = Some(made);
                solver.constrain(made, false);
            }
            passes.then_some(()).ok_or(())
        }
    }
    let mut table = Table::new().with_theory(Keeping(None));
    let atom = table.import(&p("a"));
    assert!(table.constrain(atom, true).is_err() && !table.contains(table.theory().0.unwrap()));
}

#[test]
fn a_postponed_pair_is_woken_through_other_variables() {
    let (mut table, [first, a, x, y, unfit, fitting]) = ruled(["first(X)", "a", "X", "Y", "f(b)", "f(a)"]);
    table.unify(first, a).unwrap();
    table.unify(x, y).unwrap();
    assert_eq!(table.postponed(), [(first.erase(), a.erase())]);
    assert_eq!(table.equate(y, unfit).unwrap_err().postponed, Some((first.erase(), a.erase())));
    let error = refused(&mut table, y, unfit);
    assert!(error.to_string().ends_with(", as a postponed pair requires: the constants differ"));
    assert_eq!(
        error.sides().map(|(left, right)| (left.resolve(), right.resolve())),
        Some((Ok(p("b")), Ok(p("a"))))
    );
    table.probe(|table| {
        table.unify(y, fitting).unwrap();
        assert_eq!(table.postponed(), []);
    });
    table.probe(|table| assert!(table.take_postponed().len() == 1 && table.unifies(y, unfit)));
    assert!(table.postponed().len() == 1 && !table.unifies(y, unfit));
}

#[test]
fn a_pair_waits_for_all_its_variables_unless_the_rule_names_some() {
    let (mut table, [first, later, y, z, a]) = ruled(["first(X)", "later", "Y", "Z", "a"]);
    table.unify_all([(first, y), (later, z)]).unwrap();
    table.theory_mut().asked = 0;
    table.unify(y, a).unwrap();
    assert_eq!(table.theory().asked, 1);
    assert!(!table.unifies(z, a));
}

#[test]
fn the_variables_of_a_postponed_pair_are_not_generalised() {
    let (mut table, [first, y, free, body]) = ruled(["first(X)", "Y", "Z", "f(X,Y,Z)"]);
    table.unify(first, y).unwrap();
    for generalise_before in [true, false] {
        table.probe(|table| {
            if generalise_before {
                table.generalise(first);
            }
            let scheme = table.generalise(body);
            assert_eq!(table.generalised(&scheme), [free]);
        });
    }
}

#[test]
fn a_long_chain_of_pairs_is_woken_in_linear_time() {
    let (mut table, _) = ruled([]);
    let variables: Vec<_> = (0..=20_000).map(|_| table.fresh()).collect();
    let mut value = table.import(&p("a"));
    for step in variables.windows(2) {
        let first = table.build(PF::F("first".into(), vec![step[0]]));
        table.unify(first, step[1]).unwrap();
        value = table.build(PF::F("f".into(), vec![value]));
    }
    table.unify(variables[0], value).unwrap();
    assert_eq!((table.resolve(variables[20_000]), table.postponed().len()), (Ok(p("a")), 0));
    assert!(table.theory().asked < 70_000);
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
#[should_panic = "implement `Theory::merge`"]
fn the_default_merge_loses_nothing() {
    struct Places;
    impl Theory<P> for Places {
        type Data = u8;
        type Error = ();
    }
    let mut table = Table::<P>::new().with_theory(Places);
    let x = table.fresh();
    table.set_data(x, 1);
    _ = table.constrain(x, 2);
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
