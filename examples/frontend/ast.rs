//! The language, and the kernel that it is desugared to.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use polytypic::Repr;

#[polytypic::module(convert)]
pub mod surface {
    use super::{Name, Op, Span, Type};

    pub struct Expr<A> {
        #[polytypic(ignore)]
        pub note: A,
        #[polytypic(ignore)]
        pub span: Span,
        pub kind: Kind<A>,
    }

    pub enum Kind<A> {
        Num(i64),
        Bool(bool),
        Var(Name),
        Binary(Op, Box<Expr<A>>, Box<Expr<A>>),
        If { test: Box<Expr<A>>, then: Box<Expr<A>>, otherwise: Box<Expr<A>> },
        Fun { name: Name, takes: Type, body: Box<Expr<A>> },
        Call(Box<Expr<A>>, Box<Expr<A>>),
        Let { name: Name, value: Box<Expr<A>>, body: Box<Expr<A>> },
        And(Box<Expr<A>>, Box<Expr<A>>),
        Not(Box<Expr<A>>),
    }
}

#[polytypic::module(convert)]
pub mod kernel {
    use super::{Name, Op, Span, Type};

    pub struct Expr<A> {
        #[polytypic(ignore)]
        pub note: A,
        #[polytypic(ignore)]
        pub span: Span,
        pub kind: Kind<A>,
    }

    pub enum Kind<A> {
        Num(i64),
        Bool(bool),
        Var(Name),
        Binary(Op, Box<Expr<A>>, Box<Expr<A>>),
        If { test: Box<Expr<A>>, then: Box<Expr<A>>, otherwise: Box<Expr<A>> },
        Fun { name: Name, takes: Type, body: Box<Expr<A>> },
        Call(Box<Expr<A>>, Box<Expr<A>>),
    }
}

pub type Name = String;

/// Bytes of the program's text.
#[derive(Repr, Clone, Debug, PartialEq)]
pub struct Span(pub Range<usize>);

#[derive(Repr, Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
}

#[derive(Repr, Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Bool,
    Fun(Rc<Type>, Rc<Type>),
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        polytypic::deep::guard(|| match self {
            Self::Int => f.write_str("int"),
            Self::Bool => f.write_str("bool"),
            Self::Fun(from, to) => write!(f, "(-> {from} {to})"),
        })
    }
}

/// What is wrong with a program, and where.
#[derive(Debug, PartialEq)]
pub struct Fault(pub String, pub Span);
