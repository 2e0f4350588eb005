//! Definitions as Haskell text.

use polytypic::prelude::*;

use crate::expr::{Def, Expr, ExprF, Kind, Prim};

pub fn definition(Def { kind, left, right }: &Def) -> String {
    let (left, right) = (print(left).text, print(right).text);
    match kind {
        Kind::Function => format!("{left} = {right}\n"),
        Kind::Data => format!("\ndata {left} = {right} deriving (Eq, Show)\n"),
        Kind::Type => format!("type {left} = {right}\n"),
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Looseness {
    Atom,
    Application,
    Operator,
}

struct Printed<'e> {
    text: String,
    looseness: Looseness,
    /// The primitive, if the expression is one: some are written between their arguments.
    prim: Option<&'e Prim>,
}

fn print(expr: &Expr) -> Printed<'_> {
    expr.cata(|layer| match layer {
        ExprF::Prim(prim) => Printed { text: primitive(prim), looseness: Looseness::Atom, prim: Some(prim) },
        ExprF::App(function, arguments) => application(function, arguments),
    })
}

fn application<'e>(function: Printed<'e>, arguments: Vec<Printed<'e>>) -> Printed<'e> {
    let joined = |parts: Vec<Printed<'_>>, most, separator| {
        let within =
            |part: Printed<'_>| if part.looseness > most { format!("({})", part.text) } else { part.text };
        parts.into_iter().map(within).collect::<Vec<_>>().join(separator)
    };
    let (text, looseness) = match (function.prim, arguments.len()) {
        (Some(Prim::Dot), 2) => (joined(arguments, Looseness::Application, " . "), Looseness::Operator),
        (Some(Prim::Choice), _) => (joined(arguments, Looseness::Application, " | "), Looseness::Operator),
        (Some(Prim::Tuple), 1) => {
            return Printed { prim: None, ..arguments.into_iter().next().unwrap_or(function) };
        }
        (Some(Prim::Tuple), _) => {
            (format!("({})", joined(arguments, Looseness::Operator, ", ")), Looseness::Atom)
        }
        _ => (
            joined([function].into_iter().chain(arguments).collect(), Looseness::Atom, " "),
            Looseness::Application,
        ),
    };
    Printed { text, looseness, prim: None }
}

fn primitive(prim: &Prim) -> String {
    match prim {
        Prim::Quote(name) => name.clone(),
        Prim::Id => "id".to_owned(),
        Prim::Const => "const".to_owned(),
        Prim::Dot => "(.)".to_owned(),
        Prim::Tuple | Prim::Choice => String::new(),
        Prim::Indexed(function, index) => format!("{function:?}{index}").to_lowercase(),
    }
}
