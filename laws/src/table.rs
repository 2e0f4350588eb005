//! The laws of a [`Table`], and of a [`Theory`] of yours.
//!
//! Terms are made as for [`unification`](crate::unification), by putting variables in one value. `table`
//! gives a new table with the theory, and `data` gives what the variables of `T` carry, if anything.

use polytypic::table::Theory;
use polytypic::{Handle, Table, match_pattern};
use proptest::option;
use proptest::prelude::*;

use crate::Outcome;
use crate::run::law;
use crate::unification::{Namer, Unifiable, relatives};

/// A term unifies with one whose variables are rigid exactly if that is an instance of it.
///
/// Variables of other members of the family stay flexible, so a term with any only needs to unify if it matches.
pub fn rigid_variables_are_constants<T: Unifiable>(
    values: impl Strategy<Value = T>,
    name: Namer<T>,
) -> Outcome {
    law("rigid_variables_are_constants", relatives(values, name), |[pattern, subject]| {
        let mut table = Table::<T>::new();
        let (general, specific) = (table.import_fresh(&pattern), table.import_fresh(&subject));
        for variable in table.free_variables::<T>(specific) {
            let rigid = table.fresh_rigid();
            prop_assert!(table.equate(variable, rigid).is_ok());
        }
        let (unifies, matches) =
            (table.unifies(general, specific), match_pattern(&pattern, &subject).is_some());
        let has_other_variables =
            table.unbound().into_iter().any(|variable| table.cast::<T>(variable).is_none());
        prop_assert!(
            unifies == matches || unifies && has_other_variables,
            "unifies: {unifies}, matches: {matches}"
        );
        Ok(())
    })
}

/// Two terms, and data for their first variables.
type Problem<T, Data> = ([T; 2], [Option<Data>; 4]);

fn problems<T: Unifiable, Data: Strategy>(
    values: impl Strategy<Value = T>,
    name: Namer<T>,
    data: Data,
) -> impl Strategy<Value = Problem<T, Data::Value>> {
    let data = std::rc::Rc::new(data);
    (relatives(values, name), std::array::from_fn(|_| option::of(data.clone())))
}

/// The two terms, at level 1. With `apart` they have no variable in common.
fn pose<T: Unifiable, R: Theory<T>>(
    mut table: Table<T, R>,
    (terms, data): &Problem<T, R::Data>,
    apart: bool,
) -> (Table<T, R>, [Handle<T>; 2]) {
    table.enter_level();
    let sides =
        terms.each_ref().map(|term| if apart { table.import_fresh(term) } else { table.import(term) });
    let variables = sides.map(|side| table.free_variables::<T>(side)).concat();
    for (variable, data) in variables.into_iter().zip(data.iter().cycle()) {
        data.iter().for_each(|data| table.set_data(variable, data.clone()));
    }
    table.leave_level();
    (table, sides)
}

/// `unifies` foretells `equate`; it, a failed `equate` and a rollback all leave the table as it was.
pub fn failure_leaves_no_trace<T: Unifiable, R: Theory<T, Data: std::fmt::Debug>>(
    values: impl Strategy<Value = T>,
    name: Namer<T>,
    data: impl Strategy<Value = R::Data>,
    table: impl Fn() -> Table<T, R>,
) -> Outcome {
    law("failure_leaves_no_trace", problems(values, name, data), |problem| {
        let [(untouched, _), (mut table, [left, right])] = [(); 2].map(|()| pose(table(), &problem, false));
        let unifies = table.unifies(left, right);
        prop_assert!(table == untouched, "`unifies` has changed the table");
        prop_assert_eq!(table.probe(|table| table.equate(left, right).is_ok()), unifies);
        prop_assert!(table == untouched, "a rollback has left a trace");
        prop_assert_eq!(table.equate(left, right).is_ok(), unifies);
        prop_assert!(unifies || table == untouched, "a failure has left a trace");
        Ok(())
    })
}

/// `a` unifies with `b` exactly if `b` unifies with `a`. A rule that looks at only one side breaks it.
pub fn theory_ignores_order<T: Unifiable, R: Theory<T, Data: std::fmt::Debug>>(
    values: impl Strategy<Value = T>,
    name: Namer<T>,
    data: impl Strategy<Value = R::Data>,
    table: impl Fn() -> Table<T, R>,
) -> Outcome {
    law("theory_ignores_order", problems(values, name, data), |problem| {
        let (mut table, [left, right]) = pose(table(), &problem, false);
        prop_assert_eq!(table.unifies(left, right), table.unifies(right, left));
        Ok(())
    })
}

/// An instance of a term's scheme unifies with what the term does, so no data is lost on the way.
pub fn instances_keep_their_data<T: Unifiable, R: Theory<T, Data: std::fmt::Debug>>(
    values: impl Strategy<Value = T>,
    name: Namer<T>,
    data: impl Strategy<Value = R::Data>,
    table: impl Fn() -> Table<T, R>,
) -> Outcome {
    law("instances_keep_their_data", problems(values, name, data), |problem| {
        let (mut table, [left, right]) = pose(table(), &problem, true);
        let (unifies, scheme) = (table.unifies(left, right), table.generalise(left));
        let instance = table.instantiate(&scheme);
        prop_assert_eq!(table.unifies(instance, right), unifies);
        Ok(())
    })
}
