//! Calls the library, and words its answer.

use std::collections::HashSet;
use std::fmt::Write;

use polytypic::deep::Deep;
use polytypic::prelude::*;
use polytypic::{Substitution, UnifyError, UnifyErrorKind};

use crate::print::{shared_top, show, top};
use crate::read::Equation;
use crate::term::{Name, Term};

/// How many nodes a printed solution may have beyond those of the input.
const ROOM: usize = 100_000;
/// How many nodes of each side an error shows.
const EXCERPT: usize = 40;

pub fn solve(equations: &[Equation], rational: bool) -> Result<String, String> {
    if equations.is_empty() {
        return Ok("% The input has no equations.\n".to_owned());
    }
    let pairs = equations.iter().map(|Equation { sides: [left, right], .. }| (&**left, &**right));
    let solution = if rational { polytypic::unify_all_rational(pairs) } else { polytypic::unify_all(pairs) };
    let solution = solution.map_err(|error| explain(&error, equations))?;

    let terms = || equations.iter().flat_map(|equation| &equation.sides).map(|side| &**side);
    let mut seen = HashSet::new();
    let names: Vec<_> =
        terms().flat_map(polytypic::free_variables).filter(|name| seen.insert(*name)).collect();
    let limit = ROOM + terms().flat_map(Query::descendants).count();
    let text = applied(&solution, &names, limit).unwrap_or_else(|| binding_by_binding(&solution, &names));
    Ok(if text.is_empty() { "true\n".to_owned() } else { text })
}

/// A line for each written variable that is bound, unless that takes more than `limit` nodes.
fn applied(solution: &Substitution<Term>, names: &[&Name], mut limit: usize) -> Option<String> {
    let mut text = String::new();
    for &name in names.iter().filter(|name| matches!(name, Name::Written(_))) {
        if let Some(value) = solution.shared(name) {
            limit = limit.checked_sub(value.tree_size()?)?;
            _ = writeln!(text, "{name} = {}", show(value, shared_top, usize::MAX));
        }
    }
    Some(text)
}

fn binding_by_binding(solution: &Substitution<Term>, names: &[&Name]) -> String {
    let reason = if solution.is_finite() { "too large to print as trees" } else { "infinite" };
    let mut text = format!("% The solution is {reason}, so here it is binding by binding.\n");
    for &name in names {
        if let Some(value) = solution.get(name).map(Deep::new) {
            _ = writeln!(text, "{name} = {}", show(&*value, top, usize::MAX));
        }
    }
    text
}

fn explain(error: &UnifyError<Term>, equations: &[Equation]) -> String {
    let (left, right) = error.sides().expect("`Term` is the only member of its family");
    let [shown_left, shown_right] = [left, right].map(|side| show(side, shared_top, EXCERPT));
    let reason = match (error.kind(), left.name()) {
        (UnifyErrorKind::Occurs, Some(_)) => {
            format!("{shown_left} occurs in {shown_right}; --rational allows that")
        }
        (UnifyErrorKind::Occurs, None) => {
            format!("{shown_right} occurs in {shown_left}; --rational allows that")
        }
        _ => format!("{shown_left} clashes with {shown_right}"),
    };
    format!("{reason} ({})", equations[error.equation()].place)
}
