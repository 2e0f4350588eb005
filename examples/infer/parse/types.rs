//! Types in annotations, with OCaml's precedence: `list` and `ref`, then `*`, then `->`.

use polytypic::deep::{self, Deep};

use super::Parser;
use crate::ast::{Annotation, Error};
use crate::types::{Row, Type};

/// A syntax error drops what was read so far, which may be deep.
type Parsed = Result<Deep<Type>, Error>;

fn boxed<T: polytypic::Repr>(part: Deep<T>) -> Box<T> {
    Box::new(part.into_inner())
}

impl Parser<'_> {
    pub(super) fn annotation(&mut self) -> Result<Annotation, Error> {
        let start = self.tokens.peek().start;
        Ok(Annotation { ty: self.arrow()?, span: start..self.tokens.end })
    }

    fn arrow(&mut self) -> Parsed {
        deep::guard(|| {
            let mut ty = self.applied()?;
            if self.tokens.eat("*") {
                let second = self.applied()?;
                ty = Type::Pair(boxed(ty), boxed(second)).into();
            }
            if self.tokens.eat("->") {
                let to = self.arrow()?;
                ty = Type::Fun(boxed(ty), boxed(to)).into();
            }
            Ok(ty)
        })
    }

    fn applied(&mut self) -> Parsed {
        let mut ty = self.type_atom()?;
        while let Some(constructor) = self.tokens.next_if(|token| ["list", "ref"].contains(&token)) {
            ty = if constructor == "list" { Type::List(boxed(ty)) } else { Type::Ref(boxed(ty)) }.into();
        }
        Ok(ty)
    }

    fn type_atom(&mut self) -> Parsed {
        if self.tokens.eat("(") {
            let ty = self.arrow()?;
            return self.tokens.expect(")").map(|()| ty);
        }
        if self.tokens.eat("{") {
            let fields = self.fields(":", Self::arrow)?;
            self.tokens.expect("}")?;
            let add = |rest, (label, ty): (&str, _)| Row::Field(label.to_owned(), boxed(ty), Box::new(rest));
            return Ok(Type::Record(Box::new(fields.into_iter().rfold(Row::Empty, add))).into());
        }
        if let Some(name) = self.tokens.next_if(|token| token.len() > 1 && token.starts_with('\'')) {
            return Ok(Type::Var(name.to_owned()).into());
        }
        Ok(Deep::new(match self.tokens.name().ok_or_else(|| self.tokens.expected("a type"))? {
            "int" => Type::Int,
            "float" => Type::Float,
            "bool" => Type::Bool,
            name => Type::Var(name.to_owned()),
        }))
    }
}
