//! Prolog's terms.

use std::borrow::Cow;
use std::fmt;

use polytypic::prelude::*;

/// The derive is all that unification needs. It passes over ignored fields, so each term can
/// remember how it was written.
#[derive(Repr, Debug)]
pub enum Term {
    #[polytypic(var)]
    Var(Name),
    /// An integer or a fraction, in decimal and in lowest terms, so that equal numbers are equal texts.
    Rational(String),
    /// A text that stands for the value, and one to print.
    Float(String, #[polytypic(ignore)] String),
    Text(String),
    Atom(Symbol, #[polytypic(ignore)] Notation),
    Compound(Symbol, Vec<Term>, #[polytypic(ignore)] Notation),
}

impl Term {
    pub const NIL: Self = Self::Atom(Symbol::Nil, Notation::Bare);

    pub fn list(items: impl DoubleEndedIterator<Item = Self>, tail: Self) -> Self {
        items.rfold(tail, |tail, item| {
            Self::Compound(Symbol::Named(CONS.into()), vec![item, tail], Notation::Sugared)
        })
    }

    pub fn variable(name: &str) -> Self {
        Self::Var(if name == "_" { Name::Anonymous(String::new()) } else { Name::Written(name.to_owned()) })
    }
}

/// The name of a list's cells.
pub const CONS: &str = "[|]";
/// The name of a term in braces.
pub const CURLY: &str = "{}";

/// The name of an atom or a compound term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// `[]`, which is not `'[]'`.
    Nil,
    Named(Cow<'static, str>),
}

impl Symbol {
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Nil => None,
            Self::Named(name) => Some(name),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    /// The name first, in quotes unless a plain equation can do without: `'='(a,b)`.
    Plain,
    /// The name first, in quotes unless Prolog can do without: `=(a,b)`.
    Bare,
    /// With an operator or brackets: `a=b`, `[a]`, `{a}`.
    Sugared,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Written(String),
    /// A `_`, with the name that it gets once all the input is read.
    Anonymous(String),
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Written(name) | Self::Anonymous(name)) = self;
        f.write_str(name)
    }
}
