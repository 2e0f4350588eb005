//! The syntax; `--help` lists it.

mod tokens;
mod types;

use std::collections::HashSet;

use polytypic::deep::{self, Deep};
use tokens::Tokens;

use crate::ast::{Error, Expr, Kind};
use crate::types::Type;

pub fn program(text: &str) -> Parsed<'_> {
    let mut parser = Parser { tokens: Tokens::new(text) };
    let expr = parser.expr()?;
    if parser.tokens.peek().is_empty() { Ok(expr) } else { Err(parser.tokens.expected("the end")) }
}

pub fn signature(text: &str) -> Result<Deep<Type>, Error> {
    Parser { tokens: Tokens::new(text) }.annotation().map(|annotation| annotation.ty)
}

struct Parser<'p> {
    tokens: Tokens<'p>,
}

type Parsed<'p> = Result<Expr<'p>, Error>;

impl<'p> Parser<'p> {
    fn after(&mut self, keyword: &str) -> Parsed<'p> {
        self.tokens.expect(keyword).and_then(|()| self.expr())
    }

    fn since(&self, start: usize, kind: Kind<'p>) -> Expr<'p> {
        Expr::new(kind, start..self.tokens.end)
    }

    fn expr(&mut self) -> Parsed<'p> {
        deep::guard(|| {
            let start = self.tokens.peek().start;
            let kind = if self.tokens.eat("fun") {
                self.function("->")?.ok_or_else(|| self.tokens.expected("a name"))?
            } else if self.tokens.eat("let") {
                let (is_recursive, name) = (self.tokens.eat("rec"), self.tokens.expect_name()?);
                Kind::Let { name, is_recursive, value: self.body("=")?, body: self.after("in")? }
            } else if self.tokens.eat("if") {
                Kind::If(self.expr()?, self.after("then")?, self.after("else")?)
            } else {
                let mut call = self.atom()?.ok_or_else(|| self.tokens.expected("an expression"))?;
                while let Some(argument) = self.atom()? {
                    call = self.since(start, Kind::Apply(call, argument));
                }
                if !self.tokens.eat("+") {
                    return Ok(call);
                }
                let plus = self.since(self.tokens.end - 1, Kind::Name("+"));
                Kind::Apply(self.since(start, Kind::Apply(plus, call)), self.expr()?)
            };
            Ok(self.since(start, kind))
        })
    }

    /// Any parameters, `separator`, and an expression.
    fn body(&mut self, separator: &str) -> Parsed<'p> {
        let start = self.tokens.peek().start;
        match deep::guard(|| self.function(separator))? {
            Some(function) => Ok(self.since(start, function)),
            None => self.after(separator),
        }
    }

    /// A `body` that begins with a parameter.
    fn function(&mut self, separator: &str) -> Result<Option<Kind<'p>>, Error> {
        if let Some(name) = self.tokens.name() {
            return Ok(Some(Kind::Fun(name, None, self.body(separator)?)));
        }
        if !self.tokens.eat("(") {
            return Ok(None);
        }
        let first = self.tokens.expect_name()?;
        if first == "type" {
            let name = self.tokens.next_if(|token| ["int", "float", "bool", "list", "ref"].contains(&token));
            if let Some(name) = name {
                return Err((
                    self.tokens.end - name.len()..self.tokens.end,
                    format!("the type `{name}` is built in"),
                ));
            }
            let name = self.tokens.expect_name()?;
            self.tokens.expect(")")?;
            return Ok(Some(Kind::Abstract(name, self.body(separator)?)));
        }
        let annotation = self.tokens.expect(":").and_then(|()| self.annotation())?;
        self.tokens.expect(")")?;
        Ok(Some(Kind::Fun(first, Some(annotation), self.body(separator)?)))
    }

    fn atom(&mut self) -> Result<Option<Expr<'p>>, Error> {
        let start = self.tokens.peek().start;
        let is_float = |token: &str| token.contains('.') && token.parse::<f64>().is_ok();
        let kind = if let Some(name) = self.tokens.name() {
            Kind::Name(name)
        } else if self
            .tokens
            .next_if(|token| !token.is_empty() && token.bytes().all(|digit| digit.is_ascii_digit()))
            .is_some()
        {
            Kind::Int
        } else if self.tokens.next_if(is_float).is_some() {
            Kind::Float
        } else if self.tokens.eat("(") {
            self.parenthesised()?
        } else if self.tokens.eat("{") {
            let fields = self.fields("=", Self::expr)?;
            let base = if self.tokens.eat("|") { Some(self.expr()?) } else { None };
            self.tokens.expect("}")?;
            Kind::Record(fields, base)
        } else {
            return Ok(None);
        };
        let mut atom = self.since(start, kind);
        while self.tokens.eat(".") {
            let label = self.tokens.expect_name()?;
            atom = self.since(start, Kind::Select(atom, label));
        }
        Ok(Some(atom))
    }

    fn parenthesised(&mut self) -> Result<Kind<'p>, Error> {
        let mut inner = self.expr()?;
        if self.tokens.eat(",") {
            let (start, second) = (inner.span.start, self.expr()?);
            inner = self.since(start, Kind::Pair(inner, second));
        }
        let kind = if self.tokens.eat(":") {
            Kind::Annotated(inner, self.annotation()?)
        } else {
            std::mem::replace(&mut *inner.kind, Kind::Int)
        };
        self.tokens.expect(")").map(|()| kind)
    }

    /// Labels, each with `sign` and an item, between commas.
    fn fields<Item>(
        &mut self,
        sign: &str,
        item: fn(&mut Self) -> Result<Item, Error>,
    ) -> Result<Vec<(&'p str, Item)>, Error> {
        let (mut fields, mut labels) = (Vec::new(), HashSet::new());
        while let Some(label) = self.tokens.name() {
            if !labels.insert(label) {
                let end = self.tokens.end;
                return Err((end - label.len()..end, format!("the field `{label}` is there twice")));
            }
            fields.push((label, self.tokens.expect(sign).and_then(|()| item(self))?));
            if !self.tokens.eat(",") {
                break;
            }
        }
        Ok(fields)
    }
}
