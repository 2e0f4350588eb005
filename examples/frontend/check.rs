//! Gives each node its type.

use polytypic::deep;
use polytypic::passes::*;

use crate::ast::surface::{Expr, Kind};
use crate::ast::{Fault, Name, Op, Type};

/// The type of a `let`'s name is filled in when its value has one.
type Binding<'a> = (&'a Name, Option<Type>);

pub fn annotate(program: &Expr<()>) -> Result<Expr<Type>, Fault> {
    program.try_annotate(
        |expr: &Expr<()>, scope: &mut InScope<'_, Binding<'_>>| {
            match &expr.kind {
                Kind::Fun { name, takes, .. } => scope.bind((name, Some(takes.clone()))),
                Kind::Let { name, .. } => scope.bind_for(1.., (name, None)),
                _ => {}
            }
            Ok(())
        },
        |expr, scope, parts| {
            let ty = type_of(expr, scope, parts.as_slice())?;
            scope.upcoming().for_each(|(_, bound)| *bound = Some(ty.clone()));
            Ok(ty)
        },
    )
}

fn type_of(expr: &Expr<()>, scope: &[Binding<'_>], parts: &[Type]) -> Result<Type, Fault> {
    let blame = |part: usize, message: String| {
        let culprit = expr.kind.direct::<Expr<()>>().nth(part).unwrap_or(expr);
        Fault(message, culprit.span.clone())
    };
    let expect = |part: usize, wanted: &Type| match &parts[part] {
        found if deep::eq(found, wanted) => Ok(wanted.clone()),
        found => Err(blame(part, format!("expected {wanted}, but this is {found}"))),
    };
    match &expr.kind {
        Kind::Num(_) => Ok(Type::Int),
        Kind::Bool(_) => Ok(Type::Bool),
        Kind::Var(name) => {
            let bound = scope.iter().rfind(|(bound, _)| *bound == name).and_then(|(_, ty)| ty.clone());
            bound.ok_or_else(|| Fault(format!("`{name}` is not bound"), expr.span.clone()))
        }
        Kind::Binary(op, ..) => {
            expect(0, &Type::Int).and(expect(1, &Type::Int))?;
            Ok(if *op == Op::Less { Type::Bool } else { Type::Int })
        }
        Kind::If { .. } => expect(0, &Type::Bool).and(expect(2, &parts[1])),
        Kind::Fun { takes, .. } => Ok(Type::Fun(takes.clone().into(), parts[0].clone().into())),
        Kind::Call(..) => match &parts[0] {
            Type::Fun(from, to) => expect(1, from).map(|_| Type::clone(to)),
            other => Err(blame(0, format!("expected a function, but this is {other}"))),
        },
        Kind::Let { .. } => Ok(parts[1].clone()),
        Kind::And(..) => expect(0, &Type::Bool).and(expect(1, &Type::Bool)),
        Kind::Not(_) => expect(0, &Type::Bool),
    }
}
