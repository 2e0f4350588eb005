//! The syntax: `let [rec] f x = .. in ..`, `fun x y -> ..`, `if .. then .. else ..`, `+`, pairs and calls.

use std::ops::Range;

/// A place in the program, and what is wrong there.
pub type Error = (Range<usize>, String);

pub struct Expr<'p> {
    pub kind: Box<Kind<'p>>,
    pub span: Range<usize>,
}

pub enum Kind<'p> {
    Int,
    Name(&'p str),
    Pair(Expr<'p>, Expr<'p>),
    Fun(&'p str, Expr<'p>),
    Apply(Expr<'p>, Expr<'p>),
    If(Expr<'p>, Expr<'p>, Expr<'p>),
    Let { name: &'p str, is_recursive: bool, value: Expr<'p>, body: Expr<'p> },
}

const KEYWORDS: [&str; 7] = ["let", "rec", "in", "fun", "if", "then", "else"];
/// The parser and the rules recurse by hand, so a program must be short enough for the stack.
const MAX_TOKENS: usize = 300;

pub fn program(text: &str) -> Result<Expr<'_>, Error> {
    let mut parser = Parser { text, end: 0, tokens: 0 };
    let expr = parser.expr()?;
    if parser.peek().is_empty() { Ok(expr) } else { Err(parser.expected("the end")) }
}

struct Parser<'p> {
    text: &'p str,
    /// Where the last token ended.
    end: usize,
    tokens: usize,
}

fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

impl<'p> Parser<'p> {
    fn peek(&self) -> Range<usize> {
        let rest = self.text[self.end..].trim_start();
        let length = match rest.find(|letter| !is_word(letter)).unwrap_or(rest.len()) {
            0 if rest.starts_with("->") => 2,
            0 => rest.chars().next().map_or(0, char::len_utf8),
            word => word,
        };
        let start = self.text.len() - rest.len();
        start..start + length
    }

    fn next_if(&mut self, wanted: impl Fn(&str) -> bool) -> Option<&'p str> {
        let span = self.peek();
        let token =
            Some(&self.text[span.clone()]).filter(|token| wanted(token) && self.tokens < MAX_TOKENS)?;
        (self.end, self.tokens) = (span.end, self.tokens + 1);
        Some(token)
    }

    fn eat(&mut self, wanted: &str) -> bool {
        self.next_if(|token| token == wanted).is_some()
    }

    fn name(&mut self) -> Option<&'p str> {
        self.next_if(|token| {
            token.starts_with(|first: char| is_word(first) && !first.is_numeric())
                && !KEYWORDS.contains(&token)
        })
    }

    fn expected(&self, what: &str) -> Error {
        let too_long = || format!("the program is too long; it may have {MAX_TOKENS} tokens");
        (self.peek(), if self.tokens < MAX_TOKENS { format!("expected {what}") } else { too_long() })
    }

    fn after(&mut self, keyword: &str) -> Result<Expr<'p>, Error> {
        if self.eat(keyword) { self.expr() } else { Err(self.expected(&format!("`{keyword}`"))) }
    }

    fn since(&self, start: usize, kind: Kind<'p>) -> Expr<'p> {
        Expr { kind: Box::new(kind), span: start..self.end }
    }

    fn expr(&mut self) -> Result<Expr<'p>, Error> {
        let start = self.peek().start;
        let kind = if self.eat("fun") {
            let first = self.name().ok_or_else(|| self.expected("a name"))?;
            Kind::Fun(first, self.function("->")?)
        } else if self.eat("let") {
            let (is_recursive, name) = (self.eat("rec"), self.name().ok_or_else(|| self.expected("a name"))?);
            Kind::Let { name, is_recursive, value: self.function("=")?, body: self.after("in")? }
        } else if self.eat("if") {
            Kind::If(self.expr()?, self.after("then")?, self.after("else")?)
        } else {
            let mut call = self.atom()?.ok_or_else(|| self.expected("an expression"))?;
            while let Some(argument) = self.atom()? {
                call = self.since(start, Kind::Apply(call, argument));
            }
            if !self.eat("+") {
                return Ok(call);
            }
            let plus = self.since(self.end - 1, Kind::Name("+"));
            Kind::Apply(self.since(start, Kind::Apply(plus, call)), self.expr()?)
        };
        Ok(self.since(start, kind))
    }

    /// Any parameters, `separator`, and a body.
    fn function(&mut self, separator: &str) -> Result<Expr<'p>, Error> {
        let start = self.peek().start;
        let Some(parameter) = self.name() else { return self.after(separator) };
        let body = self.function(separator)?;
        Ok(self.since(start, Kind::Fun(parameter, body)))
    }

    fn atom(&mut self) -> Result<Option<Expr<'p>>, Error> {
        let start = self.peek().start;
        let kind = if let Some(name) = self.name() {
            Kind::Name(name)
        } else if self.next_if(|token| token.parse::<u64>().is_ok()).is_some() {
            Kind::Int
        } else if self.eat("(") {
            let first = self.expr()?;
            let kind = if self.eat(",") { Kind::Pair(first, self.expr()?) } else { *first.kind };
            if self.eat(")") { kind } else { return Err(self.expected("`)`")) }
        } else {
            return Ok(None);
        };
        Ok(Some(self.since(start, kind)))
    }
}
