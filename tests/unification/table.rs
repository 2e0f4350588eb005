//! Handles, snapshots and levels.

use polytypic::*;

use crate::prolog::*;

fn build<const N: usize>(table: &mut Table<P>, name: &str, args: [Handle<P>; N]) -> Handle<P> {
    table.build(PF::F(name.to_owned(), args.into()))
}

#[test]
fn constructor_arguments_unify_and_are_read_through_a_shared_reference() {
    let mut table = Table::new();
    let (x, known) = (table.fresh(), table.import(&p("f(g(a))")));
    let unknown = build(&mut table, "f", [x]);
    table.unify(unknown, known).unwrap();
    let table: &Table<P> = &table;
    assert_eq!(table.resolve(x), Ok(p("g(a)")));
    assert!(matches!(table.inspect(x), Some(PF::F(name, args)) if name == "g" && args.len() == 1));
}

#[test]
fn a_failed_unification_leaves_the_table_as_it_was() {
    let mut table = Table::<P>::new();
    let [left, clashing, cyclic] =
        ["f(X,Y,a)", "f(b,g(X),c)", "f(g(Y),g(X),a)"].map(|term| table.import(&p(term)));
    let before = table.clone();
    assert!(table.unify(left, clashing).is_err() && table.unify(left, cyclic).is_err());
    assert_eq!(table, before);
    let fitting = table.import(&p("f(a,a,a)"));
    let before = table.clone();
    table.unify(left, fitting).unwrap();
    assert_ne!(table, before);
}

#[test]
fn a_layer_that_is_a_variable_is_the_variable_of_that_name() {
    let mut table = Table::<P>::new();
    let (built, imported, apart) =
        (table.build(PF::V(3)), table.import(&P::V(3)), table.import_fresh(&P::V(3)));
    assert!(table.equal(built, imported) && !table.equal(built, apart));
    assert_eq!((table.shared(built).name(), table.shared(apart).name()), (Some(&3), None));
}

#[test]
fn an_outer_rollback_undoes_an_inner_commit() {
    let mut table = Table::<P>::new();
    let x = table.fresh();
    let outer = table.snapshot();
    let value = table.import(&P::F("f".into(), (0..30).map(P::V).collect()));
    table.transaction(|table| table.unify(x, value)).unwrap();
    assert!(table.inspect(x).is_some());
    table.rollback_to(outer);
    assert!(table.inspect(x).is_none() && !table.contains(value));
    let again = table.import(&f("g", [P::V(29), P::V(20)]));
    assert_eq!((table.len(), table.resolve(again)), (4, Ok(f("g", [P::V(29), P::V(20)]))));
}

#[test]
#[should_panic = "rolled back"]
fn a_stale_handle_is_refused_although_its_place_is_taken() {
    let mut table = Table::<P>::new();
    let stale = table.probe(Table::fresh);
    let new = table.fresh();
    _ = table.unify(stale, new);
}

#[test]
#[should_panic = "another table"]
fn a_foreign_handle_is_refused_as_a_child() {
    let (mut table, foreign) = (Table::new(), Table::<P>::new().fresh());
    table.fresh();
    build(&mut table, "f", [foreign]);
}

#[test]
fn a_clone_shares_only_the_earlier_handles() {
    let mut table = Table::<P>::new();
    let early = table.fresh();
    let mut clone = table.clone();
    let (own, other) = (table.fresh(), clone.fresh());
    assert!(clone.contains(early) && !clone.contains(own) && !table.contains(other));
}

#[test]
#[should_panic = "innermost first"]
fn snapshots_close_in_order() {
    let mut table = Table::<P>::new();
    let (outer, _inner) = (table.snapshot(), table.snapshot());
    table.commit(outer);
}

#[test]
#[should_panic = "another table"]
fn a_foreign_snapshot_is_refused() {
    let mut table = Table::<P>::new();
    let _own = table.snapshot();
    table.rollback_to(Table::<P>::new().snapshot());
}

#[test]
fn a_variable_that_escapes_its_level_is_not_generalised() {
    let mut table = Table::<P>::new();
    let outer = table.fresh();
    table.enter_level();
    let (escaping, local) = (table.fresh(), table.fresh());
    let list = build(&mut table, "l", [escaping]);
    table.unify(list, outer).unwrap();
    let body = build(&mut table, "f", [list, local, local]);
    table.leave_level();

    let scheme = table.generalise(body);
    assert_eq!(table.generalised(&scheme), [local]);
    let a = table.import(&p("a"));
    table.unify(local, a).unwrap();
    let [first, second] =
        [(); 2].map(|()| table.instantiate(&scheme)).map(|term| table.free_variables::<P>(term));
    assert_eq!((first.len(), first[0], second[0]), (2, escaping, escaping));
    assert_ne!(first[1], second[1]);
}

#[test]
fn an_infinite_scheme_can_be_instantiated() {
    let mut table = Table::<P>::rational();
    table.enter_level();
    let [stream, unrolled] = ["S", "c(A,S)"].map(|term| table.import(&p(term)));
    table.unify(stream, unrolled).unwrap();
    table.leave_level();
    let scheme = table.generalise(stream);
    let (instance, wrong) = (table.instantiate(&scheme), table.import(&p("c(a,c(b,R))")));
    assert_eq!(table.shared(instance).tree_size(), None);
    assert!(table.unify(instance, wrong).is_err());
}
