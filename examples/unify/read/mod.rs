//! Reads the goals of all sources, each as a plain equation or as standard Prolog.

mod conjunction;
mod cursor;
mod number;
mod plain;
mod quoted;
mod standard;
mod token;

use std::collections::HashSet;

use polytypic::deep::Deep;
use polytypic::prelude::*;

use crate::input::Source;
use crate::term::{Name, Term};
use cursor::{Cursor, SyntaxError};
use standard::Goal;

pub const MAX_DEPTH: usize = 1_000_000;

pub type Sides = [Deep<Term>; 2];

pub struct Equation {
    pub place: String,
    pub sides: Sides,
}

pub fn equations(sources: &[Source]) -> Result<Vec<Equation>, String> {
    let mut equations = Vec::new();
    for Source { name, text } in sources {
        let breaks: Vec<_> = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let place = |offset| format!("{name}, line {}", breaks.partition_point(|&end| end < offset) + 1);
        let found = goals(text).map_err(|SyntaxError { offset, message }| {
            let column = text[..offset].chars().rev().take_while(|&letter| letter != '\n').count() + 1;
            format!("{}, column {column}: {message}", place(offset))
        })?;
        equations.extend(found.into_iter().map(|(offset, sides)| Equation { place: place(offset), sides }));
    }
    name_anonymous_variables(&mut equations);
    Ok(equations)
}

fn goals(text: &str) -> Result<Vec<(usize, Sides)>, SyntaxError> {
    let (mut cursor, mut equations, mut obstacle) = (Cursor { text, offset: 0 }, Vec::new(), None);
    loop {
        cursor.skip_blanks();
        let goal = match plain::line(cursor) {
            Some(line) => plain_or_standard(cursor, line),
            None if cursor.peek().is_none() => return Ok(equations),
            None if cursor.skip_block_comment()? => continue,
            None => standard::goal(cursor),
        };
        let goal = goal.map_err(|error| error.or_further(obstacle))?;
        equations.extend(goal.equations);
        (cursor.offset, obstacle) = (goal.end, goal.obstacle);
    }
}

/// A plain line is a goal of its own, unless Prolog reads it otherwise up to its full stop, as it
/// does `X = - (a,b).`, or the goal goes on in a line that is not plain.
fn plain_or_standard(start: Cursor, line: plain::Line) -> Result<Goal, SyntaxError> {
    let plain::Line { sides, has_full_stop, end } = line;
    let mut next = end;
    next.skip_blanks();
    let mut obstacle = None;
    if has_full_stop {
        if let Ok(goal) = standard::goal(Cursor { text: &start.text[..end.offset], ..start })
            && goal.has_full_stop
            && goal.equations.iter().any(|(_, other)| *other != sides)
        {
            return Ok(goal);
        }
    } else if next.peek().is_some() && plain::line(next).is_none() {
        match standard::goal(start) {
            Ok(goal) if goal.end > end.offset => return Ok(goal),
            Ok(goal) => obstacle = goal.obstacle,
            Err(error) if start.text[error.offset..].starts_with("/*") => return Err(error),
            Err(error) => obstacle = Some(error),
        }
    }
    Ok(Goal { equations: vec![(start.offset, sides)], has_full_stop, end: end.offset, obstacle })
}

/// Calls them `_G1`, `_G2` and so on, but never by a name that the input uses.
fn name_anonymous_variables(equations: &mut [Equation]) {
    let sides = equations.iter().flat_map(|equation| &equation.sides);
    let taken: HashSet<_> = (sides.flat_map(|side| side.descendants()))
        .filter_map(|term| match term {
            Term::Var(Name::Written(name)) if name.starts_with("_G") => Some(name.clone()),
            _ => None,
        })
        .collect();
    let mut count = 0;
    for side in equations.iter_mut().flat_map(|equation| &mut equation.sides) {
        side.transform_down(|term: &mut Term| {
            if let Term::Var(Name::Anonymous(name)) = term {
                count += 1;
                *name = format!("_G{count}");
                while taken.contains(name) {
                    name.push('_');
                }
            }
        });
    }
}
