//! Writes terms in the notation of the input, so that they read back.

use std::borrow::Cow;
use std::fmt::Write;

use polytypic::Shared;

use crate::letters::{continues_plain_word, continues_word, is_plain_symbol, is_symbol, starts_word};
use crate::operators::{ARGUMENT, CLAUSE, EQUATION, INFIX, Operator, PREFIX, Priority, is_operator};
use crate::term::{CONS, CURLY, Name, Notation, Symbol, Term, TermF};

/// A term's top layer, for printing.
pub enum Top<'t, Child> {
    Word(Cow<'t, str>),
    Atom(&'t Symbol, Notation),
    Compound(&'t Symbol, Vec<Child>, Notation),
}

pub fn top(term: &Term) -> Top<'_, &Term> {
    match term {
        Term::Var(name) => Top::Word(name.to_string().into()),
        Term::Rational(digits) | Term::Float(_, digits) => Top::Word(digits.into()),
        Term::Text(text) => Top::Word(quote(text, '"').into()),
        Term::Atom(name, notation) => Top::Atom(name, *notation),
        Term::Compound(name, arguments, notation) => {
            Top::Compound(name, arguments.iter().collect(), *notation)
        }
    }
}

pub fn shared_top(term: Shared<'_, Term>) -> Top<'_, Shared<'_, Term>> {
    match term.layer() {
        None | Some(TermF::Var(_)) => Top::Word(term.name().map_or_else(String::new, Name::to_string).into()),
        Some(TermF::Rational(digits) | TermF::Float(_, digits)) => Top::Word(digits.into()),
        Some(TermF::Text(text)) => Top::Word(quote(text, '"').into()),
        Some(TermF::Atom(name, notation)) => Top::Atom(name, *notation),
        Some(TermF::Compound(name, arguments, notation)) => Top::Compound(name, arguments, *notation),
    }
}

/// Writes a side of an equation: at most `limit` nodes, and `...` for the rest. A fold would copy the
/// text at each level.
pub fn show<'t, T>(term: T, top: impl Fn(T) -> Top<'t, T>, mut limit: usize) -> String {
    let tasks = vec![Task::Term(term, Place::Alone(EQUATION - 1))];
    let mut printer = Printer { text: String::new(), tasks, is_after_prefix: false };
    while let Some(task) = printer.tasks.pop() {
        match task {
            Task::Close(bracket) => printer.text += bracket,
            Task::Infix(name) if name.starts_with(starts_word) => _ = write!(printer.text, " {name} "),
            Task::Infix(name) => printer.token(name),
            Task::Term(term, place) => {
                printer.layer(if limit == 0 { Top::Word("...".into()) } else { top(term) }, place);
                limit = limit.saturating_sub(1);
            }
        }
    }
    printer.text
}

enum Task<T> {
    Close(&'static str),
    Infix(&'static str),
    Term(T, Place),
}

/// Where a term stands, with the loosest priority that it may have there.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Alone(Priority),
    BesideInfix(Priority),
    AfterPrefix(Priority),
    /// The rest of a list.
    Tail,
}

struct Printer<T> {
    text: String,
    /// The next is last.
    tasks: Vec<Task<T>>,
    is_after_prefix: bool,
}

impl<T> Printer<T> {
    fn layer(&mut self, layer: Top<T>, place: Place) {
        match layer {
            Top::Compound(name, parts, Notation::Sugared) if name.name() == Some(CONS) => {
                self.cell(parts, place)
            }
            Top::Atom(Symbol::Nil, _) if place == Place::Tail => {}
            _ if place == Place::Tail => {
                self.token("|");
                self.layer(layer, Place::Alone(ARGUMENT));
            }
            Top::Word(word) => self.token(&word),
            Top::Atom(name, notation) => {
                if !matches!(place, Place::Alone(_)) && name.name().is_some_and(is_operator) {
                    self.parenthesise(place);
                }
                self.token(&spell(name, notation));
            }
            Top::Compound(name, parts, Notation::Sugared) if name.name() == Some(CURLY) => {
                self.token("{");
                self.enclosed(parts, CLAUSE, "}");
            }
            Top::Compound(name, parts, notation) => {
                let table = if parts.len() == 1 { PREFIX } else { INFIX };
                match name.name().filter(|_| notation == Notation::Sugared).and_then(|name| table.get(name)) {
                    Some(operator) => self.operation(operator, parts, place),
                    None => {
                        self.token(&spell(name, notation));
                        self.text.push('(');
                        self.enclosed(parts, ARGUMENT, ")");
                    }
                }
            }
        }
    }

    fn cell(&mut self, parts: Vec<T>, place: Place) {
        if place == Place::Tail {
            self.token(",");
        } else {
            self.token("[");
            self.tasks.push(Task::Close("]"));
        }
        let places = [Place::Alone(ARGUMENT), Place::Tail];
        self.tasks.extend(parts.into_iter().zip(places).rev().map(|(part, place)| Task::Term(part, place)));
    }

    fn enclosed(&mut self, parts: Vec<T>, loosest: Priority, closer: &'static str) {
        self.tasks.push(Task::Close(closer));
        for (position, part) in parts.into_iter().enumerate().rev() {
            self.tasks.push(Task::Term(part, Place::Alone(loosest)));
            self.tasks.extend((position > 0).then_some(Task::Infix(",")));
        }
    }

    fn operation(&mut self, operator: Operator, operands: Vec<T>, place: Place) {
        if let Place::Alone(loosest) | Place::BesideInfix(loosest) | Place::AfterPrefix(loosest) = place
            && operator.priority > loosest
        {
            self.parenthesise(place);
            // `-(a,b)` would have two arguments.
            if matches!(place, Place::AfterPrefix(_)) && operator.priority > ARGUMENT {
                self.parenthesise(place);
            }
        }
        match <[T; 2]>::try_from(operands) {
            Ok([left, right]) => self.tasks.extend([
                Task::Term(right, Place::BesideInfix(operator.right)),
                Task::Infix(operator.name),
                Task::Term(left, Place::BesideInfix(operator.left)),
            ]),
            Err(operand) => {
                self.token(operator.name);
                self.is_after_prefix = true;
                let place = Place::AfterPrefix(operator.right);
                self.tasks.extend(operand.into_iter().map(|operand| Task::Term(operand, place)));
            }
        }
    }

    fn parenthesise(&mut self, place: Place) {
        // Parentheses round the whole operand may just as well be read as an argument list.
        self.is_after_prefix &= !matches!(place, Place::AfterPrefix(_));
        self.token("(");
        self.tasks.push(Task::Close(")"));
    }

    /// Adds a space where the token would otherwise join the one before it.
    fn token(&mut self, token: &str) {
        let joins_prefix = std::mem::take(&mut self.is_after_prefix)
            && (self.text.ends_with(continues_word)
                || token.starts_with(|first: char| matches!(first, '(' | '{' | '0'..='9')));
        if joins_prefix || self.text.ends_with(is_symbol) && token.starts_with(is_symbol) {
            self.text.push(' ');
        }
        self.text += token;
    }
}

fn spell(symbol: &Symbol, notation: Notation) -> Cow<'_, str> {
    let Some(name) = symbol.name() else { return "[]".into() };
    let all = |class: fn(char) -> bool| !name.is_empty() && name.chars().all(class);
    let is_word = name.starts_with(starts_word) && all(continues_word);
    // A `.` could be taken for a full stop, or take one in.
    let is_symbols = all(is_symbol) && !name.starts_with("/*") && !name.contains('.');
    let is_bare = match notation {
        Notation::Plain => (is_word || is_symbols) && (all(continues_plain_word) || all(is_plain_symbol)),
        Notation::Bare | Notation::Sugared => is_word || is_symbols || matches!(name, "!" | ";" | CURLY),
    };
    if is_bare { name.into() } else { quote(name, '\'').into() }
}

fn quote(text: &str, mark: char) -> String {
    let mut quoted = String::from(mark);
    for letter in text.chars() {
        match letter {
            '\n' => quoted += "\\n",
            '\t' => quoted += "\\t",
            '\r' => quoted += "\\r",
            _ if letter == '\\' || letter == mark => quoted.extend(['\\', letter]),
            _ if letter.is_control() => _ = write!(quoted, "\\x{:X}\\", u32::from(letter)),
            _ => quoted.push(letter),
        }
    }
    quoted.push(mark);
    quoted
}
