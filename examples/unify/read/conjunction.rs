//! From a goal's term to its equations.

use polytypic::deep::Deep;

use super::Sides;
use crate::operators::{EQUATION, INFIX};
use crate::term::{Notation, Term};

pub enum NoEquation {
    /// A goal with this operator, such as `X \= Y`.
    Operation(String),
    Other,
}

/// The equations of a conjunction. `true` is `true = true`.
pub fn equations(goal: Deep<Term>) -> Result<Vec<Sides>, NoEquation> {
    let (mut equations, mut goals) = (Vec::new(), vec![goal]);
    while let Some(goal) = goals.pop() {
        let (name, parts, notation) = match goal.into_inner() {
            Term::Atom(name, notation) if name.name() == Some("true") => {
                equations.push([name.clone(), name].map(|name| Deep::new(Term::Atom(name, notation))));
                continue;
            }
            Term::Compound(name, parts, notation) => (name, parts, notation),
            _ => return Err(NoEquation::Other),
        };
        let parts: Vec<_> = parts.into_iter().map(Deep::new).collect();
        match (name.name(), parts.len()) {
            (Some("="), 2) => equations.extend(Sides::try_from(parts).ok()),
            (Some(","), 2) | (Some("?-"), 1) => goals.extend(parts.into_iter().rev()),
            (Some(name), 2) if notation == Notation::Sugared && is_goal_operator(name) => {
                return Err(NoEquation::Operation(name.to_owned()));
            }
            _ => return Err(NoEquation::Other),
        }
    }
    Ok(equations)
}

fn is_goal_operator(name: &str) -> bool {
    INFIX.get(name).is_some_and(|operator| operator.priority >= EQUATION)
}
