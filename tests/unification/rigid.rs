//! Rigid variables, levels and `restrict`.

use polytypic::*;

use crate::prolog::*;

fn build<const N: usize>(table: &mut Table<P>, args: [Handle<P>; N]) -> Handle<P> {
    table.build(PF::F("f".to_owned(), args.into()))
}

fn kind(table: &mut Table<P>, left: Handle<P>, right: Handle<P>) -> UnifyErrorKind {
    let before = table.clone();
    let kind = table.unify(left, right).unwrap_err().kind();
    assert_eq!(table.equate(right, left).unwrap_err().kind, kind);
    assert!(!table.unifies(left, right) && *table == before);
    let mut ruled = before.with_theory(crate::theory::Terms::default());
    assert_eq!(ruled.unify(left, right).unwrap_err().kind(), kind);
    kind
}

fn escape(table: &Table<P>, rigid: Handle<P>) -> UnifyErrorKind {
    let number = table.shared(rigid).variable().unwrap();
    assert_eq!(table.variable(number), Some(rigid.erase()));
    UnifyErrorKind::Escape(number)
}

#[test]
fn a_rigid_variable_equals_only_itself() {
    let mut table = Table::<P>::new();
    let (a, b, x, atom) = (table.fresh_rigid(), table.fresh_rigid(), table.fresh(), table.import(&p("a")));
    table.unify_all([(a, a), (a, x), (x, a)]).unwrap();
    assert!(table.is_rigid(x) && table.shared(x).is_rigid() && table.inspect(x).is_none());
    assert_eq!([kind(&mut table, x, b), kind(&mut table, x, atom)], [UnifyErrorKind::Rigid; 2]);
    assert_eq!(
        table.unify(x, b).unwrap_err().to_string(),
        "cannot unify `!0` with `!1`: a rigid variable equals only itself"
    );
}

#[test]
fn an_escape_is_found_in_whichever_order_the_bindings_come() {
    for rational in [false, true] {
        let mut table = if rational { Table::<P>::rational() } else { Table::new() };
        let outer = table.fresh();
        table.enter_level();
        let (rigid, inner) = (table.fresh_rigid(), table.fresh());
        let (holds_inner, escape) = (build(&mut table, [inner]), escape(&table, rigid));
        assert_eq!(kind(&mut table, outer, rigid), escape);
        for sides in [[[outer, inner], [holds_inner, rigid]], [[inner, outer], [rigid, holds_inner]]] {
            let [left, right] = sides.map(|args| build(&mut table, args));
            assert_eq!(kind(&mut table, left, right), escape);
            assert_eq!(table.unify(left, right).unwrap_err().path()[0].child, 1);
        }
        table.unify(outer, holds_inner).unwrap();
        assert_eq!((table.level_of(inner), table.level_of(rigid)), (0, 1));
        assert_eq!(kind(&mut table, inner, rigid), escape);
    }
}

#[test]
fn a_generalised_rigid_variable_has_flexible_instances() {
    let mut table = Table::<P>::new();
    let kept = table.fresh_rigid();
    table.enter_level();
    let rigid = table.fresh_rigid();
    let body = build(&mut table, [rigid, rigid, kept]);
    table.leave_level();
    let scheme = table.generalise(body);
    assert_eq!(table.generalised(&scheme), [rigid]);
    let (instance, atom) = (table.instantiate(&scheme), table.import(&p("a")));
    let (fitting, unfit) = (build(&mut table, [atom, atom, kept]), build(&mut table, [atom; 3]));
    assert!(table.unifies(instance, fitting) && !table.unifies(instance, unfit));
}

#[test]
fn a_restricted_variable_is_generalised_only_further_out() {
    let mut table = Table::<P>::new();
    table.enter_level();
    table.enter_level();
    let (weak, free) = (table.fresh(), table.fresh());
    let cell = build(&mut table, [weak]);
    let both = build(&mut table, [cell, free]);
    table.leave_level();
    let restricted = table.restrict(cell);
    assert_eq!((table.instantiate(&restricted), table.level_of(weak)), (cell, 1));
    let scheme = table.generalise(both);
    assert_eq!(table.generalised(&scheme), [free]);
    table.leave_level();
    let scheme = table.generalise(cell);
    assert_eq!(table.generalised(&scheme), [weak]);
}

#[test]
fn a_restricted_rigid_variable_is_neither_generalised_nor_let_out() {
    let mut table = Table::<P>::new();
    let outer = table.fresh();
    table.enter_level();
    let (rigid, free) = (table.fresh_rigid(), table.fresh());
    let cell = build(&mut table, [rigid]);
    let both = build(&mut table, [cell, free]);
    table.leave_level();
    table.restrict(cell);
    let scheme = table.generalise(both);
    assert_eq!(table.generalised(&scheme), [free]);
    let (instance, escape) = (table.instantiate(&scheme), escape(&table, rigid));
    assert_eq!([cell, both, instance].map(|term| kind(&mut table, outer, term)), [escape; 3]);
}

#[test]
fn unbound_lists_each_open_class_once() {
    let mut table = Table::<P>::new();
    let [early, joined, solved] = [(); 3].map(|()| table.fresh());
    let (atom, _) = (table.import(&p("a")), table.fresh_rigid());
    table.enter_level();
    let generic = table.fresh();
    table.leave_level();
    let (scheme, before) = (table.generalise(generic), table.len());
    let [instance, merged] = [(); 2].map(|()| table.instantiate(&scheme));
    table.unify_all([(solved, atom), (merged, joined)]).unwrap();
    assert_eq!(table.unbound(), [early, joined, instance].map(Handle::erase));
    assert_eq!(table.unbound_since(before), [joined, instance].map(Handle::erase));
}

#[test]
fn a_generalised_variable_that_is_used_again_is_open_again() {
    let mut table = Table::<P>::new();
    let holding = table.fresh();
    table.enter_level();
    let (outer, inner) = ([table.fresh(), holding], [(); 4].map(|()| table.fresh()));
    let (all, holder) = (build(&mut table, inner), build(&mut table, [inner[2]]));
    table.leave_level();
    table.generalise(all);
    table.restrict(inner[0]);
    table.unify_all([(outer[0], inner[1]), (outer[1], holder)]).unwrap();
    assert_eq!(table.unbound(), [inner[0], inner[1], inner[2]].map(Handle::erase));
}

/// Each `let` around would otherwise go through it again.
#[test]
fn a_solved_term_gets_the_level_of_what_it_holds() {
    let mut table = Table::<P>::new();
    table.enter_level();
    let outer = table.fresh();
    (0..5).for_each(|_| table.enter_level());
    let inner = table.fresh();
    let term = build(&mut table, [inner]);
    table.unify(inner, outer).unwrap();
    table.leave_level();
    table.generalise(term);
    assert_eq!(table.level_of(term), 1);
}

#[test]
fn import_with_asks_once_for_each_name_and_keeps_levels() {
    #[derive(Repr, Clone, Debug, PartialEq)]
    enum Written {
        #[polytypic(var)]
        Name(char),
        Tuple(Vec<Written>),
    }
    use Written::{Name, Tuple};
    let (mut table, mut asked) = (Table::<Written>::new(), String::new());
    let (outer, named) = (table.fresh(), table.import(&Name('a')));
    let written = Tuple(vec![Name('b'), Name('a'), Name('b')]);
    table.enter_level();
    let signature = table.import_with(&written, |table, &name| {
        asked.push(name);
        table.fresh_rigid()
    });
    assert_eq!(asked, "ba");
    assert!(!table.free_variables::<Written>(signature).contains(&named));
    assert!(matches!(table.unify(outer, signature).unwrap_err().kind(), UnifyErrorKind::Escape(_)));

    let instance = table.import_with(&written, |_, _| outer);
    assert_eq!(table.unify(outer, instance).unwrap_err().kind(), UnifyErrorKind::Occurs);
    assert_eq!(table.import_with(&Name('z'), |_, _| instance), instance);
    assert_eq!(table.try_import_with(&written, |_, &name| Err(name)), Err('b'));
}
