use polytypic::prelude::*;
use polytypic::table::{AnyHandle, Solver, Theory, Verdict};
use polytypic::{Table, Term};
use polytypic_laws::proptest::prelude::*;
use polytypic_laws::{Values, table};

use crate::by_hand::Hand;

#[derive(Repr, Clone, Debug, PartialEq)]
enum Type {
    #[polytypic(var)]
    Var(u8),
    Int,
    Error,
    Pair(Box<Type>, Box<Type>),
}

/// A variable with `true` is no pair. Each `FAULT` but 0 breaks a law.
struct Rules<const FAULT: u8>(usize);

impl<const FAULT: u8> Theory<Type> for Rules<FAULT> {
    type Data = bool;
    type Error = ();

    fn merge(_: &mut Solver<Type, Self>, left: bool, right: bool) -> Result<bool, ()> {
        Ok(left || right)
    }
    fn check(solver: &mut Solver<Type, Self>, is_atom: bool, term: AnyHandle) -> Result<(), ()> {
        let is_pair = matches!(solver.inspect(solver.cast::<Type>(term).unwrap()), Some(TypeF::Pair(..)));
        if is_atom && is_pair { Err(()) } else { Ok(()) }
    }
    fn rule(solver: &mut Solver<Type, Self>, left: AnyHandle, right: AnyHandle) -> Result<Verdict, ()> {
        solver.theory_mut().0 += 1;
        let [left, right] = [left, right].map(|side| solver.cast::<Type>(side).unwrap());
        let is_error = |side| matches!(solver.inspect(side), Some(TypeF::Error));
        match FAULT {
            1 if solver.theory().0 == 1 => Err(()),
            2 if is_error(left) => Err(()),
            3 if solver.level_of(left) == 0 && solver.inspect(left).is_none() => Err(()),
            _ if is_error(left) || is_error(right) => Ok(Verdict::Instead),
            _ => Ok(Verdict::Structurally),
        }
    }
}

fn holding<const FAULT: u8>() -> [bool; 3] {
    let (values, name) = (&Values::<Type>::new(), |number| number);
    let new = || Table::new().with_theory(Rules::<FAULT>(0));
    [
        table::failure_leaves_no_trace(values, name, any::<bool>(), new),
        table::theory_ignores_order(values, name, any::<bool>(), new),
        table::instances_keep_their_data(values, name, any::<bool>(), new),
    ]
    .map(|outcome| outcome.is_ok())
}

#[test]
fn a_sound_theory_keeps_the_laws_and_each_fault_is_caught() {
    assert_eq!(holding::<0>(), [true; 3]);
    assert_eq!([holding::<1>()[0], holding::<2>()[1], holding::<3>()[2]], [false; 3]);
}

#[test]
fn rigid_variables_are_constants() {
    table::rigid_variables_are_constants(Values::<Type>::new(), |number| number).unwrap();
    table::rigid_variables_are_constants(Values::<Term<Hand, u8>>::new(), |number| number).unwrap();
}
