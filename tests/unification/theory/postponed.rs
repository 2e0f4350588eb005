//! Pairs that wait.

use super::*;

#[test]
fn an_awaited_variable_is_not_generalised() {
    let (mut table, [given, a, outside]) = ruled(["given", "a", "G"]);
    table.unify(given, a).unwrap();
    let scheme = table.generalise(outside);
    assert_eq!(table.instantiate(&scheme), outside);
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
