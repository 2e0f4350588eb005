//! A line with one equation and no operator but its `=`.
//!
//! It need not be Prolog: `X=-1`, `f (a) = +.` and `a→b = X` are all plain equations.

use polytypic::deep::Deep;

use super::cursor::Cursor;
use super::{MAX_DEPTH, Sides, number, quoted};
use crate::letters::{continues_plain_word, is_plain_symbol, starts_variable};
use crate::term::{Notation, Symbol, Term};

pub struct Line<'t> {
    pub sides: Sides,
    pub has_full_stop: bool,
    /// The place before its comment or line break.
    pub end: Cursor<'t>,
}

/// Reads the rest of a line, if that is a plain equation.
pub fn line(start: Cursor) -> Option<Line> {
    let mut parser = Parser(start);
    let left = parser.term()?;
    let right = parser.eat("=").then(|| parser.term())??;
    let has_full_stop = parser.eat(".");
    parser.skip_spaces();
    let is_at_end = matches!(parser.0.peek(), None | Some('\n' | '%'));
    is_at_end.then_some(Line { sides: [left, right], has_full_stop, end: parser.0 })
}

/// A bracket that has been opened.
enum Open {
    Arguments(Symbol),
    Items,
    /// A list, after its `|`.
    Tail,
}

enum Start {
    Leaf(Term),
    Open(Open),
}

struct Parser<'t>(Cursor<'t>);

impl Parser<'_> {
    /// Open brackets wait in a list, so no depth overflows the stack.
    fn term(&mut self) -> Option<Deep<Term>> {
        let mut open: Vec<(Open, Vec<Deep<Term>>)> = Vec::new();
        let terms = |parts: Vec<Deep<Term>>| parts.into_iter().map(Deep::into_inner);
        loop {
            let mut done = match self.start()? {
                Start::Leaf(leaf) => Deep::new(leaf),
                Start::Open(_) if open.len() == MAX_DEPTH => return None,
                Start::Open(bracket) => {
                    open.push((bracket, Vec::new()));
                    continue;
                }
            };
            loop {
                let Some((bracket, mut parts)) = open.pop() else { return Some(done) };
                parts.push(done);
                done = Deep::new(match bracket {
                    Open::Arguments(name) if self.eat(")") => {
                        Term::Compound(name, terms(parts).collect(), Notation::Plain)
                    }
                    Open::Items if self.eat("]") => Term::list(terms(parts), Term::NIL),
                    Open::Tail if self.eat("]") => {
                        let tail = parts.pop()?.into_inner();
                        Term::list(terms(parts), tail)
                    }
                    Open::Items if self.eat("|") => break open.push((Open::Tail, parts)),
                    Open::Arguments(_) | Open::Items if self.eat(",") => break open.push((bracket, parts)),
                    _ => return None,
                });
            }
        }
    }

    fn start(&mut self) -> Option<Start> {
        if self.eat("[") {
            return Some(if self.eat("]") { Start::Leaf(Term::NIL) } else { Start::Open(Open::Items) });
        }
        if self.0.eat_before_digit("-", 10) {
            return Some(Start::Leaf(self.number("-")));
        }
        let name = match self.0.peek()? {
            '0'..='9' => return Some(Start::Leaf(self.number(""))),
            '\'' => self.quoted()?,
            first if starts_variable(first) => {
                return Some(Start::Leaf(Term::variable(self.0.take(continues_plain_word))));
            }
            first if continues_plain_word(first) => self.0.take(continues_plain_word).to_owned(),
            first if is_plain_symbol(first) => self.0.take(is_plain_symbol).to_owned(),
            _ => return None,
        };
        let name = Symbol::Named(name.into());
        Some(if self.eat("(") {
            Start::Open(Open::Arguments(name))
        } else {
            Start::Leaf(Term::Atom(name, Notation::Plain))
        })
    }

    fn number(&mut self, sign: &str) -> Term {
        let whole = self.0.take_digits(10);
        if self.0.eat_before_digit(".", 10) {
            number::decimal(sign, whole, self.0.take_digits(10))
        } else {
            number::integer(sign, whole)
        }
    }

    fn quoted(&mut self) -> Option<String> {
        let start = self.0.offset;
        let name = quoted::text(&mut self.0, '\'').ok()?;
        (!self.0.text[start..self.0.offset].contains('\n')).then_some(name)
    }

    fn eat(&mut self, wanted: &str) -> bool {
        self.skip_spaces();
        self.0.eat(wanted)
    }

    fn skip_spaces(&mut self) {
        self.0.take(|letter| letter.is_whitespace() && letter != '\n');
    }
}
