//! Reads S-expressions.

use polytypic::deep::{self, Deep};

use crate::ast::surface::{Expr, Kind};
use crate::ast::{Fault, Name, Op, Span, Type};

const OPERATORS: [(&str, Op); 5] =
    [("+", Op::Add), ("-", Op::Subtract), ("*", Op::Multiply), ("/", Op::Divide), ("<", Op::Less)];
const KEYWORDS: [&str; 7] = ["true", "false", "if", "fun", "let", "and", "not"];

pub fn parse(text: &str) -> Result<Deep<Expr<()>>, Fault> {
    let mut parser = Parser { text, at: 0 };
    let program = parser.expr()?;
    parser.expect("", "the end of the program")?;
    Ok(program)
}

#[derive(Clone, Copy)]
struct Parser<'t> {
    text: &'t str,
    at: usize,
}

fn boxed(part: Deep<Expr<()>>) -> Box<Expr<()>> {
    Box::new(part.into_inner())
}

impl<'t> Parser<'t> {
    /// A bracket or a word; at the end it is empty.
    fn token(&mut self) -> (&'t str, Span) {
        let rest = self.text[self.at..].trim_start();
        let word = rest.find(|letter: char| letter.is_whitespace() || "()".contains(letter));
        let (start, len) = (self.text.len() - rest.len(), word.map_or(rest.len(), |len| len.max(1)));
        self.at = start + len;
        (&rest[..len], Span(start..self.at))
    }

    fn expect(&mut self, wanted: &str, what: &str) -> Result<(), Fault> {
        let (token, span) = self.token();
        if token == wanted { Ok(()) } else { Err(Fault(format!("expected {what}"), span)) }
    }

    fn name(&mut self) -> Result<Name, Fault> {
        match self.token() {
            (word, _) if word.starts_with(char::is_alphabetic) && !KEYWORDS.contains(&word) => {
                Ok(word.to_owned())
            }
            (_, span) => Err(Fault("expected a name".to_owned(), span)),
        }
    }

    fn ty(&mut self, room: usize) -> Result<Type, Fault> {
        match self.token() {
            ("int", _) => Ok(Type::Int),
            ("bool", _) => Ok(Type::Bool),
            // A type is a constant to the passes, and is left to its own `Drop`.
            ("(", span) if room == 0 => Err(Fault("this type is nested too deeply".to_owned(), span)),
            ("(", _) => {
                self.expect("->", "`->`")?;
                let ty = Type::Fun(self.ty(room - 1)?.into(), self.ty(room - 1)?.into());
                self.expect(")", "`)`").map(|()| ty)
            }
            (_, span) => Err(Fault("expected `int`, `bool` or `(-> TYPE TYPE)`".to_owned(), span)),
        }
    }

    fn expr(&mut self) -> Result<Deep<Expr<()>>, Fault> {
        let mut before = *self;
        let (token, span) = self.token();
        let kind = match (token, token.parse(), token.parse()) {
            ("(", ..) => deep::guard(|| self.form())?,
            (_, Ok(n), _) => Kind::Num(n),
            (_, _, Ok(truth)) => Kind::Bool(truth),
            _ => Kind::Var(
                before.name().map_err(|_| Fault("expected an expression".to_owned(), span.clone()))?,
            ),
        };
        Ok(Deep::new(Expr { note: (), span: Span(span.0.start..self.at), kind }))
    }

    /// So many expressions, and the closing bracket.
    fn parts<const N: usize>(&mut self) -> Result<[Box<Expr<()>>; N], Fault> {
        let mut parts = (0..N).map(|_| self.expr()).collect::<Result<Vec<_>, _>>()?;
        self.expect(")", "`)`")?;
        Ok(std::array::from_fn(|_| boxed(parts.remove(0))))
    }

    fn form(&mut self) -> Result<Kind<()>, Fault> {
        let before = *self;
        match self.token().0 {
            "if" => self.parts().map(|[test, then, otherwise]| Kind::If { test, then, otherwise }),
            "and" => self.parts().map(|[left, right]| Kind::And(left, right)),
            "not" => self.parts().map(|[test]| Kind::Not(test)),
            "let" => {
                self.name().and_then(|name| self.parts().map(|[value, body]| Kind::Let { name, value, body }))
            }
            "fun" => {
                let (name, takes) = (self.name()?, self.ty(100)?);
                self.parts().map(|[body]| Kind::Fun { name, takes, body })
            }
            word => match OPERATORS.iter().find(|(symbol, _)| *symbol == word) {
                Some(&(_, op)) => self.parts().map(|[left, right]| Kind::Binary(op, left, right)),
                None => {
                    *self = before;
                    self.parts().map(|[function, argument]| Kind::Call(function, argument))
                }
            },
        }
    }
}
