//! To the kernel, which has no `let`, `and` or `not`, and back.

use polytypic::passes::convert;

use crate::ast::kernel::{Expr, Kind};
use crate::ast::{Type, kernel, surface};

pub fn desugar(program: surface::Expr<Type>) -> Expr<Type> {
    let truth = |value, near: &Expr<Type>| {
        Box::new(Expr { note: Type::Bool, span: near.span.clone(), kind: Kind::Bool(value) })
    };
    convert!(program, surface::Kind<Type> => kernel::Kind<Type> {
        Let { name, value, body } => {
            let note = Type::Fun(value.note.clone().into(), body.note.clone().into());
            let (span, kind) = (body.span.clone(), Kind::Fun { name, takes: value.note.clone(), body: body.into() });
            Kind::Call(Expr { note, span, kind }.into(), value.into())
        }
        And(left, right) => Kind::If { otherwise: truth(false, &left), test: left.into(), then: right.into() },
        Not(test) => Kind::If { then: truth(false, &test), otherwise: truth(true, &test), test: test.into() },
    })
}

/// Every variant of the kernel is one of the language, so this needs no arm.
pub fn embed(program: Expr<Type>) -> surface::Expr<Type> {
    convert!(program, kernel::Expr<Type> => surface::Expr<Type>)
}
