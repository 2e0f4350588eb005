//! Expressions, definitions, and the combinators that build them (thesis 4 and 5.3).

use polytypic::prelude::*;

#[derive(Repr, Clone, Debug, PartialEq)]
pub enum Expr {
    Prim(Prim),
    App(Box<Expr>, Vec<Expr>),
}

#[derive(Repr, Clone, Debug, PartialEq)]
pub enum Prim {
    Quote(String),
    Id,
    Const,
    Dot,
    /// Puts its arguments in a tuple.
    Tuple,
    /// Puts `|` between its arguments.
    Choice,
    /// A function of the prelude that exists for each number of arguments.
    Indexed(Indexed, usize),
}

#[derive(Repr, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Indexed {
    Prod,
    Sum,
    Join,
    Uncurry,
    Cup,
    And,
    FlProd,
    FlSum,
    PropProd,
    PropSum,
    ZipProd,
    ZipSum,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Function,
    Data,
    Type,
}

#[derive(Clone, Debug)]
pub struct Def {
    pub kind: Kind,
    pub left: Expr,
    pub right: Expr,
}

pub const ID: Expr = Expr::Prim(Prim::Id);

/// The thesis' `q`.
pub fn quote(name: impl Into<String>) -> Expr {
    Expr::Prim(Prim::Quote(name.into()))
}

/// `-@`.
pub fn apply(function: Expr, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::App(Box::new(function), arguments.into_iter().collect())
}

/// `quotef`.
pub fn call(name: impl Into<String>, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    apply(quote(name), arguments)
}

/// `-.`.
pub fn compose(outer: Expr, inner: Expr) -> Expr {
    apply(Expr::Prim(Prim::Dot), [outer, inner])
}

/// `-=`.
pub fn define(left: Expr, right: Expr) -> Def {
    Def { kind: Kind::Function, left, right }
}

/// `-@-`, with the same arguments for each function.
pub fn apply_each(functions: Vec<Expr>, arguments: &[Expr]) -> Vec<Expr> {
    functions.into_iter().map(|function| apply(function, arguments.to_vec())).collect()
}

/// `-.-`.
pub fn compose_each(outer: Vec<Expr>, inner: Vec<Expr>) -> Vec<Expr> {
    outer.into_iter().zip(inner).map(|(outer, inner)| compose(outer, inner)).collect()
}

/// `-=-`.
pub fn define_each(left: Vec<Expr>, right: Vec<Expr>) -> Vec<Def> {
    left.into_iter().zip(right).map(|(left, right)| define(left, right)).collect()
}

pub fn datadef(definition: Def) -> Def {
    Def { kind: Kind::Data, ..definition }
}

pub fn typedef(definition: Def) -> Def {
    Def { kind: Kind::Type, ..definition }
}

pub fn tuple(parts: Vec<Expr>) -> Expr {
    if parts.is_empty() { quote("()") } else { apply(Expr::Prim(Prim::Tuple), parts) }
}

pub fn indexed(function: Indexed, index: usize) -> Expr {
    Expr::Prim(Prim::Indexed(function, index))
}

/// The indexed function that takes just these arguments.
pub fn over(function: Indexed, arguments: Vec<Expr>) -> Expr {
    apply(indexed(function, arguments.len()), arguments)
}

/// `x1`, `x2` and so on.
pub fn numbered(prefix: &str, count: usize) -> Vec<Expr> {
    (1..=count).map(|number| quote(format!("{prefix}{number}"))).collect()
}
