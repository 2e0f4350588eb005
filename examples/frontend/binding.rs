//! Free variables, substitution and alpha-equivalence. They know only the variants that bind or use a name.

use std::collections::HashSet;
use std::mem::replace;

use polytypic::deep::{self, Deep};
use polytypic::passes::*;
use polytypic::path::Path;
use polytypic::prelude::*;

use crate::ast::Name;
use crate::ast::surface::{Expr, Kind};

fn free_variables(expr: &Expr<()>) -> HashSet<&Name> {
    let mut free = HashSet::new();
    expr.visit_in(|kind: &Kind<()>, scope| match kind {
        Kind::Var(name) if !scope.contains(&name) => _ = free.insert(name),
        Kind::Fun { name, .. } => scope.bind(name),
        Kind::Let { name, .. } => scope.bind_for(1.., name),
        _ => {}
    });
    free
}

/// Gives each binder the name that `rename` chooses, which also hears how many binders are round it, and
/// shows each free variable to `free`.
fn rebind(
    expr: &mut Expr<()>,
    mut rename: impl FnMut(&Name, usize) -> Name,
    mut free: impl FnMut(&mut Kind<()>),
) {
    expr.visit_mut_in(|kind: &mut Kind<()>, scope: &mut InScope<(Name, Name)>| {
        let (name, children) = match kind {
            Kind::Fun { name, .. } => (name, 0..),
            Kind::Let { name, .. } => (name, 1..),
            Kind::Var(name) => {
                match scope.iter().rfind(|(old, _)| old == name) {
                    Some((_, new)) => name.clone_from(new),
                    None => free(kind),
                }
                return scope.prune();
            }
            _ => return,
        };
        let new = rename(name, scope.len());
        scope.bind_for(children, (replace(name, new.clone()), new));
    });
}

/// Puts `value` for each free `name` in `expr`, and renames the binders that would capture a variable of it.
pub fn substitute(expr: &mut Expr<()>, name: &Name, value: &Expr<()>) {
    let (exposed, mut taken) = (free_variables(value), HashSet::new());
    for side in [expr, value] {
        side.for_each_leaf(|name: &Name| _ = taken.insert(name.clone()));
    }
    let rename = |binder: &Name, _| {
        let mut new = binder.clone();
        while exposed.contains(binder) && !taken.insert(new.clone()) {
            new.push('\'');
        }
        new
    };
    rebind(expr, rename, |variable| {
        if matches!(variable, Kind::Var(free) if free == name) {
            *variable = deep::clone(&value.kind);
        }
    });
}

/// Writes out each `let` whose value is a variable or has no parts.
pub fn inline(expr: &mut Expr<()>) {
    expr.transform_up(|kind: &mut Kind<()>| {
        if let Kind::Let { name, value, body } = kind
            && value.children().next().is_none()
        {
            substitute(body, name, value);
            *kind = replace(&mut body.kind, Kind::Num(0));
        }
    });
}

/// Where two programs first differ in more than the names of their bound variables.
pub fn alpha_difference(left: &Expr<()>, right: &Expr<()>) -> Option<Path> {
    let [left, right] = [left, right].map(|program| {
        let mut program = Deep::new(deep::clone(program));
        // A number is no name, so these cannot capture.
        rebind(&mut program, |_, binders| binders.to_string(), |_| {});
        program
    });
    polytypic::diff(&*left, &*right)
}
