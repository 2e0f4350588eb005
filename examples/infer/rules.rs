//! All that this language adds to unification: numbers, and rows whose fields may come in any order.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use polytypic::table::{AnyHandle, Solver, Theory, Verdict};
use polytypic::{Handle, Table};

use crate::types::{Row, RowF, Type, TypeF};

pub type Types = Table<Type, Rules>;

#[derive(Default)]
pub struct Rules {
    /// Those of the rigid variables, for messages.
    pub names: HashMap<AnyHandle, String>,
}

/// What is known of a variable.
#[derive(Clone, PartialEq)]
pub enum Fact {
    /// It is `int` or `float`.
    Number,
    /// It is a row without these labels.
    Lacks(BTreeSet<String>),
}

pub enum Refusal {
    NoNumber,
    Missing(String),
    Present(String),
}

impl Theory<Type> for Rules {
    type Data = Fact;
    type Error = Refusal;

    fn merge(_: &mut Solver<'_, Type, Self>, left: Fact, right: Fact) -> Result<Fact, Refusal> {
        Ok(match (left, right) {
            (Fact::Lacks(left), Fact::Lacks(right)) => Fact::Lacks(&left | &right),
            // Two flexible types have only one fact to share.
            (number, _) => number,
        })
    }

    fn check(solver: &mut Solver<'_, Type, Self>, fact: Fact, term: AnyHandle) -> Result<(), Refusal> {
        let Fact::Lacks(labels) = &fact else {
            let layer = solver.cast::<Type>(term).and_then(|ty| solver.inspect(ty));
            return if matches!(layer, Some(TypeF::Int | TypeF::Float)) {
                Ok(())
            } else {
                Err(Refusal::NoNumber)
            };
        };
        let (fields, end) = flatten(solver, solver.cast(term).expect("only a row lacks labels"));
        if let Some(label) = fields.into_keys().find(|label| labels.contains(label)) {
            return Err(Refusal::Present(label));
        }
        if solver.inspect(end).is_none() {
            solver.constrain(end, fact);
        }
        Ok(())
    }

    /// Where two rows begin differently, equates the fields that both have.
    /// The end of each row takes those that only the other has.
    fn rule(
        solver: &mut Solver<'_, Type, Self>,
        left: AnyHandle,
        right: AnyHandle,
    ) -> Result<Verdict, Refusal> {
        let row = |term| solver.cast::<Row>(term).filter(|&row| solver.inspect(row).is_some());
        let (Some(left), Some(right)) = (row(left), row(right)) else { return Ok(Verdict::Structurally) };
        if solver.match_layer(left, right).is_ok() {
            return Ok(Verdict::Structurally);
        }
        let ((mut lefts, left_end), (mut rights, right_end)) =
            (flatten(solver, left), flatten(solver, right));
        lefts.retain(|label, &mut left| {
            rights.remove(label).map(|right| solver.equate(left, right)).is_none()
        });

        let is_closed = |end| solver.inspect(end).is_some();
        let ends = [(left_end, rights), (right_end, lefts)];
        if let Some(label) =
            ends.iter().filter(|(end, _)| is_closed(*end)).find_map(|(_, others)| others.keys().next())
        {
            return Err(Refusal::Missing(label.clone()));
        }
        if ends.iter().all(|(end, _)| is_closed(*end)) {
            return Ok(Verdict::Instead);
        }
        let rest = solver.fresh_of::<Row>();
        for (end, others) in ends {
            let row = extend(solver, others, rest);
            solver.equate(end, row);
        }
        Ok(Verdict::Instead)
    }
}

pub type Fields = BTreeMap<String, Handle<Type>>;

/// The fields of a row, and its end: `Empty`, or a variable.
pub fn flatten(types: &Types, mut row: Handle<Row>) -> (Fields, Handle<Row>) {
    let mut fields = Fields::new();
    while let Some(RowF::Field(label, ty, rest)) = types.inspect(row) {
        fields.insert(label.clone(), ty);
        row = rest;
    }
    (fields, row)
}

pub fn extend(types: &mut Types, fields: Fields, end: Handle<Row>) -> Handle<Row> {
    fields.into_iter().rfold(end, |rest, (label, ty)| types.build_of::<Row>(RowF::Field(label, ty, rest)))
}
