//! Programs.

use std::ops::Range;

use polytypic::deep::{self, Deep};

use crate::types::Type;

/// A place in the program, and what is wrong there.
pub type Error = (Range<usize>, String);

pub struct Expr<'p> {
    pub kind: Box<Kind<'p>>,
    pub span: Range<usize>,
    /// Whether its result can hold no new cell, as OCaml judges that.
    pub is_value: bool,
}

pub enum Kind<'p> {
    Int,
    Float,
    Name(&'p str),
    Pair(Expr<'p>, Expr<'p>),
    Fun(&'p str, Option<Annotation>, Expr<'p>),
    /// `fun (type a) -> e`.
    Abstract(&'p str, Expr<'p>),
    Annotated(Expr<'p>, Annotation),
    Apply(Expr<'p>, Expr<'p>),
    If(Expr<'p>, Expr<'p>, Expr<'p>),
    Let {
        name: &'p str,
        is_recursive: bool,
        value: Expr<'p>,
        body: Expr<'p>,
    },
    /// With the record that it extends.
    Record(Vec<(&'p str, Expr<'p>)>, Option<Expr<'p>>),
    Select(Expr<'p>, &'p str),
}

pub struct Annotation {
    pub ty: Deep<Type>,
    pub span: Range<usize>,
}

impl<'p> Expr<'p> {
    pub fn new(kind: Kind<'p>, span: Range<usize>) -> Self {
        let is_value = match &kind {
            Kind::Int | Kind::Float | Kind::Name(_) | Kind::Fun(..) => true,
            Kind::Apply(..) => false,
            Kind::Abstract(_, inner) | Kind::Annotated(inner, _) | Kind::Select(inner, _) => inner.is_value,
            Kind::Pair(first, second)
            | Kind::If(_, first, second)
            | Kind::Let { value: first, body: second, .. } => first.is_value && second.is_value,
            Kind::Record(fields, base) => {
                fields.iter().map(|(_, field)| field).chain(base).all(|part| part.is_value)
            }
        };
        Self { kind: Box::new(kind), span, is_value }
    }
}

impl Drop for Expr<'_> {
    fn drop(&mut self) {
        deep::guard(|| *self.kind = Kind::Int);
    }
}
