//! Data on variables.

use super::*;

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
