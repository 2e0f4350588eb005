use std::fmt::Debug;

use polytypic::deep::Deep;
use polytypic::*;

use crate::shapes::*;
use crate::{depth, small_stack};

type C = Chain<u8>;

fn on_each_shape(test: fn(fn(C) -> Deep<C>)) {
    small_stack(move || test(|bottom| mixed(depth(), bottom).into()));
    small_stack(move || test(|bottom| long_list(depth(), || bottom.clone()).into()));
}

fn clones_compares_prints_and_drops(value: impl Clone + PartialEq + Debug) {
    assert!(value.clone() == value && !format!("{value:?}").is_empty());
}

#[test]
fn substitutions() {
    on_each_shape(|above| {
        let (open, ground) = (above(C::Var(0)), above(C::End(1)));
        let solution = unify_all([(&C::Var(1), &*open), (&*open, &*ground)]).unwrap();
        assert_eq!(Deep::new(solution.apply(&C::Var(1))), ground);
        assert_eq!(Deep::new(solution.apply(&*open)), ground);
        assert_eq!(Deep::new(solution.get(&1).unwrap()), open);
        clones_compares_prints_and_drops(solution);
        clones_compares_prints_and_drops(unify_rational(&C::Var(0), &*open).unwrap());
    });
}

#[test]
fn errors() {
    on_each_shape(|above| {
        clones_compares_prints_and_drops(unify(&*above(C::End(0)), &*above(C::End(1))).unwrap_err());
        clones_compares_prints_and_drops(unify(&C::Var(0), &*above(C::Var(0))).unwrap_err());
        clones_compares_prints_and_drops(unify(&C::End(0), &*above(C::End(1))).unwrap_err());
    });
}

#[test]
fn matching() {
    on_each_shape(|above| {
        let (open, ground) = (above(C::Var(0)), above(C::End(1)));
        assert!(subsumes(&*open, &*ground) && !is_variant(&*open, &*ground));
        assert_eq!(Deep::new(anti_unify(&*ground, &*above(C::End(2)), || 0)), open);
        assert_eq!(Deep::new(rename_apart(&*open, || 5)), above(C::Var(5)));
        assert_eq!(free_variables(&*open), [&0]);
    });
}

#[test]
fn terms() {
    on_each_shape(|above| {
        let ground = above(C::End(1));
        let term = Term::<C>::from_value(&ground);
        assert_eq!(
            Deep::new(unify(&Term::var(0), &term).unwrap().apply(&Term::<C>::var(0)).to_value().unwrap()),
            ground
        );
        clones_compares_prints_and_drops(term);
    });
}

#[test]
fn tables() {
    on_each_shape(|above| {
        let mut table = Table::<C>::new();
        table.enter_level();
        let open = table.import_fresh(&*above(C::Var(0)));
        table.leave_level();
        let scheme = table.generalise(open);
        let (instance, ground) = (table.instantiate(&scheme), table.import(&*above(C::End(1))));
        table.probe(|table| table.import(&*above(C::End(2))));
        table.unify(instance, ground).unwrap();
        assert!(table.shared(instance).variable().is_none() && table.resolve(open).is_err());
        assert_eq!(Deep::new(table.resolve(instance).unwrap()), above(C::End(1)));
        clones_compares_prints_and_drops(table);
    });
}

/// Takes each pair apart itself, and hands data down to the bottom.
struct ByHand;

impl table::Theory<C> for ByHand {
    type Data = ();
    type Error = Mismatch;

    fn check(solver: &mut table::Solver<C, Self>, (): (), term: table::AnyHandle) -> Result<(), Mismatch> {
        solver.match_layer(term, term)?.into_iter().for_each(|(child, _)| solver.constrain(child, ()));
        Ok(())
    }
    fn rule(
        solver: &mut table::Solver<C, Self>,
        left: table::AnyHandle,
        right: table::AnyHandle,
    ) -> Result<table::Verdict, Mismatch> {
        if solver.data(left).is_some() {
            return Ok(table::Verdict::Structurally);
        }
        solver.match_layer(left, right)?.into_iter().for_each(|(left, right)| solver.equate(left, right));
        Ok(table::Verdict::Instead)
    }
}

#[test]
fn theories_and_rigid_variables() {
    on_each_shape(|above| {
        let mut table = Table::<C>::new().with_theory(ByHand);
        let outer = table.fresh();
        table.set_data(outer, ());
        table.enter_level();
        let [open, one, two] = [C::Var(0), C::End(1), C::End(2)].map(|bottom| table.import(&*above(bottom)));
        let (bottom, rigid) = (table.import(&C::Var(0)), table.fresh_rigid());
        assert_eq!(table.unify(one, two).unwrap_err().refusal(), Some(&Mismatch::Constants));
        table.constrain(open, ()).unwrap();
        table.unify(bottom, rigid).unwrap();
        table.leave_level();
        table.restrict(open);
        assert!(matches!(table.equate(outer, open).unwrap_err().kind, UnifyErrorKind::Escape(_)));
    });
}
