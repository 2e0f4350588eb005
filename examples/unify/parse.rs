//! Reads equations. Open brackets wait in a list, so no depth overflows the stack.

use polytypic::deep::Deep;

use crate::input::Source;
use crate::term::{Name, Term, continues_name, is_symbol, starts_variable};

pub const MAX_DEPTH: usize = 1_000_000;

pub struct Equation {
    pub place: String,
    pub sides: [Deep<Term>; 2],
}

pub fn equations(sources: &[Source]) -> Result<Vec<Equation>, String> {
    let (mut equations, mut anonymous) = (Vec::new(), 0);
    for source in sources {
        for (line, number) in source.text.lines().zip(1..) {
            let place = format!("{}, line {number}", source.name);
            let mut parser = Parser { rest: line, anonymous: &mut anonymous };
            match parser.line() {
                Ok(sides) => equations.extend(sides.map(|sides| Equation { place, sides })),
                Err(message) => {
                    let column = line[..line.len() - parser.rest.len()].chars().count() + 1;
                    return Err(format!("{place}, column {column}: {message}"));
                }
            }
        }
    }
    Ok(equations)
}

/// A bracket that has been opened.
enum Open {
    Arguments(String),
    Items,
    /// A list, after its `|`.
    Tail,
}

struct Parser<'l, 'a> {
    rest: &'l str,
    anonymous: &'a mut usize,
}

impl<'l> Parser<'l, '_> {
    fn line(&mut self) -> Result<Option<[Deep<Term>; 2]>, String> {
        if self.is_at_end() {
            return Ok(None);
        }
        let left = self.term()?;
        if !self.eat('=') {
            return Err(self.expected("`=`"));
        }
        let right = self.term()?;
        self.eat('.');
        if self.is_at_end() { Ok(Some([left, right])) } else { Err(self.expected("the end of the line")) }
    }

    fn term(&mut self) -> Result<Deep<Term>, String> {
        let mut open: Vec<(Open, Vec<Deep<Term>>)> = Vec::new();
        loop {
            let mut done = match self.start()? {
                Ok(leaf) => Deep::new(leaf),
                Err(_) if open.len() == MAX_DEPTH => {
                    return Err(format!("terms may nest at most {MAX_DEPTH} deep"));
                }
                Err(bracket) => {
                    open.push((bracket, Vec::new()));
                    continue;
                }
            };
            loop {
                let Some((bracket, mut parts)) = open.pop() else { return Ok(done) };
                parts.push(done);
                done = Deep::new(match bracket {
                    Open::Arguments(name) if self.eat(')') => {
                        Term::Apply(name, parts.into_iter().map(Deep::into_inner).collect())
                    }
                    Open::Items if self.eat(']') => list(parts, Term::Nil),
                    Open::Tail if self.eat(']') => {
                        parts.pop().map_or(Term::Nil, |tail| list(parts, tail.into_inner()))
                    }
                    Open::Items if self.eat('|') => break open.push((Open::Tail, parts)),
                    Open::Arguments(_) | Open::Items if self.eat(',') => break open.push((bracket, parts)),
                    Open::Arguments(_) => return Err(self.expected("`,` or `)`")),
                    Open::Items => return Err(self.expected("`,`, `|` or `]`")),
                    Open::Tail => return Err(self.expected("`]`")),
                });
            }
        }
    }

    /// A term without parts, or the bracket that opens one with parts.
    fn start(&mut self) -> Result<Result<Term, Open>, String> {
        if self.eat('[') {
            return Ok(if self.eat(']') { Ok(Term::Nil) } else { Err(Open::Items) });
        }
        if self.rest.strip_prefix('-').unwrap_or(self.rest).starts_with(|first: char| first.is_ascii_digit())
        {
            return Ok(Ok(self.number()));
        }
        let name = match self.rest.chars().next() {
            Some('\'') => self.quoted()?,
            Some(first) if starts_variable(first) => return Ok(Ok(self.variable())),
            Some(first) if continues_name(first) => self.take(continues_name).to_owned(),
            Some(first) if is_symbol(first) => self.take(is_symbol).to_owned(),
            _ => return Err(self.expected("a term")),
        };
        Ok(if self.eat('(') { Err(Open::Arguments(name)) } else { Ok(Term::Apply(name, Vec::new())) })
    }

    fn variable(&mut self) -> Term {
        Term::Var(match self.take(continues_name) {
            "_" => {
                *self.anonymous += 1;
                Name::Anonymous(*self.anonymous)
            }
            name => Name::Written(name.to_owned()),
        })
    }

    /// A number without its needless zeros, so that equal numbers are equal texts.
    fn number(&mut self) -> Term {
        let is_digit = |letter: char| letter.is_ascii_digit();
        let is_negative = self.eat('-');
        let mut text = format!("{:0>1}", self.take(is_digit).trim_start_matches('0'));
        if let Some(fraction) = self.rest.strip_prefix('.').filter(|rest| rest.starts_with(is_digit)) {
            self.rest = fraction;
            text += &format!(".{:0>1}", self.take(is_digit).trim_end_matches('0'));
        }
        Term::Number(if is_negative && text != "0" { format!("-{text}") } else { text })
    }

    fn quoted(&mut self) -> Result<String, String> {
        let (mut name, mut letters) = (String::new(), self.rest[1..].chars());
        loop {
            name.push(match letters.next().ok_or("this quote is never closed")? {
                '\'' if letters.as_str().starts_with('\'') => letters.next().unwrap_or('\''),
                '\'' => break,
                '\\' => match letters.next() {
                    Some('n') => '\n',
                    Some('t') => '\t',
                    Some(escaped @ ('\\' | '\'' | '"')) => escaped,
                    _ => return Err("in this name, `\\` must come before `n`, `t`, `\\` or a quote".to_owned()),
                },
                letter => letter,
            });
        }
        self.rest = letters.as_str();
        Ok(name)
    }

    fn take(&mut self, wanted: fn(char) -> bool) -> &'l str {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.find(|letter| !wanted(letter)).unwrap_or(self.rest.len()));
        taken
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(wanted).map(|rest| self.rest = rest).is_some()
    }

    fn is_at_end(&mut self) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.is_empty() || self.rest.starts_with('%')
    }

    fn expected(&mut self, what: &str) -> String {
        match (self.is_at_end(), self.rest.chars().next()) {
            (false, Some(found)) => format!("expected {what}, but found {found:?}"),
            _ => format!("expected {what}, but the line ends"),
        }
    }
}

fn list(items: Vec<Deep<Term>>, tail: Term) -> Term {
    items.into_iter().rfold(tail, |tail, item| Term::Cons(Box::new(item.into_inner()), Box::new(tail)))
}
