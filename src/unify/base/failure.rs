//! The ways to fail, apart from the terms that do.

use core::fmt;

use super::VarId;
use crate::repr::code::Mismatch;

/// The kinds of [`UnifyError`](crate::UnifyError).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UnifyErrorKind {
    /// Two subterms differ in their top layer.
    Clash(Mismatch),
    /// One subterm is a variable that occurs in the other.
    Occurs,
    /// One subterm is a rigid variable, and the other is neither it nor a flexible variable.
    Rigid,
    /// One subterm is a variable, and the other holds this rigid variable of a deeper level.
    Escape(VarId),
    /// The table's [`Theory`](crate::table::Theory) gave an error of its own.
    Refused,
    /// The table's theory added goals past its [`LIMIT`](crate::table::Theory::LIMIT).
    Endless,
}

impl fmt::Display for UnifyErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Clash(mismatch) => return mismatch.fmt(f),
            Self::Occurs => "the variable occurs in the term",
            Self::Rigid => "a rigid variable equals only itself",
            Self::Escape(_) => "a rigid variable would escape its scope",
            Self::Refused => "the theory refuses it",
            Self::Endless => "the theory's rules do not come to an end",
        })
    }
}

/// One step down into both sides of an equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PathStep {
    /// The constructor that both sides have.
    pub constructor: &'static str,
    /// The position among the left side's children, from 0. Constants do not count; each item of a container does.
    pub child: usize,
}

/// A solution cannot be given as a value. Read it as a [`Shared`](crate::Shared) instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ResolveError {
    /// It holds a variable that has neither a binding nor a name.
    Unbound(VarId),
    /// It is an infinite tree.
    Infinite,
    /// It has more nodes than the limit allows.
    TooLarge,
}

impl fmt::Display for ResolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unbound(variable) => write!(f, "the variable {variable} is unbound"),
            Self::Infinite => f.write_str("the solution is an infinite tree"),
            Self::TooLarge => f.write_str("the solution has more nodes than the limit allows"),
        }
    }
}

impl core::error::Error for ResolveError {}
