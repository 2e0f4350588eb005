//! A small language of statements and expressions.

use std::ops::Range;

use polytypic::prelude::*;

polytypic::family! {
    /// The syntax.
    pub Ast: Expr, Stmt
}

#[derive(Repr, Debug)]
pub struct Spanned<T> {
    pub node: T,
    #[polytypic(ignore)]
    pub span: Range<usize>,
}

#[derive(Repr, Debug)]
#[polytypic(family = Ast)]
pub enum Expr {
    Num(i64),
    Var(String, #[polytypic(ignore)] Range<usize>),
    Binary(char, Box<Expr>, Box<Expr>),
    Block(Vec<Spanned<Stmt>>, Box<Expr>),
}

#[derive(Repr, Debug)]
#[polytypic(family = Ast)]
pub enum Stmt {
    Let(String, Expr),
    Print(Expr),
    If(Expr, Vec<Spanned<Stmt>>),
}
