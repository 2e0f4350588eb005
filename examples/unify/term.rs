//! Prolog's terms, and how they are written.

use std::fmt::{self, Write};

use polytypic::Shared;
use polytypic::prelude::*;

/// The derive is all that unification needs.
#[derive(Repr, Debug)]
pub enum Term {
    #[polytypic(var)]
    Var(Name),
    Number(String),
    Apply(String, Vec<Term>),
    Nil,
    Cons(Box<Term>, Box<Term>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Written(String),
    /// The `_` with this number.
    Anonymous(usize),
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Written(name) => f.write_str(name),
            Self::Anonymous(number) => write!(f, "_G{number}"),
        }
    }
}

pub fn starts_variable(letter: char) -> bool {
    letter == '_' || letter.is_uppercase()
}

/// Marks and joiners are parts of words in many scripts, so all that is not ASCII counts, but for
/// spaces and punctuation.
pub fn continues_name(letter: char) -> bool {
    let is_punctuation =
        matches!(letter, '\u{80}'..='\u{BF}' | '\u{2010}'..='\u{206F}' | '\u{FEFF}'..='\u{FF0F}');
    letter == '_'
        || letter.is_alphanumeric()
        || !letter.is_ascii() && !letter.is_whitespace() && !is_punctuation
}

pub fn is_symbol(letter: char) -> bool {
    "+-*/\\^<>~:?@#&$".contains(letter)
}

fn atom(name: &str) -> String {
    let is_word = name.starts_with(|first: char| !starts_variable(first) && !first.is_ascii_digit())
        && name.chars().all(continues_name);
    if is_word || !name.is_empty() && name.chars().all(is_symbol) {
        return name.to_owned();
    }
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'").replace('\n', "\\n").replace('\t', "\\t"))
}

/// A term's top layer, for printing.
pub enum Top<'t, Child> {
    Word(String),
    Apply(&'t str, Vec<Child>),
    Nil,
    Cons(Child, Child),
}

pub fn top(term: &Term) -> Top<'_, &Term> {
    match term {
        Term::Var(name) => Top::Word(name.to_string()),
        Term::Number(digits) => Top::Word(digits.clone()),
        Term::Apply(name, arguments) => Top::Apply(name, arguments.iter().collect()),
        Term::Nil => Top::Nil,
        Term::Cons(head, tail) => Top::Cons(head, tail),
    }
}

pub fn shared_top(term: Shared<'_, Term>) -> Top<'_, Shared<'_, Term>> {
    match term.layer() {
        None | Some(TermF::Var(_)) => Top::Word(term.name().map_or_else(String::new, Name::to_string)),
        Some(TermF::Number(digits)) => Top::Word(digits.clone()),
        Some(TermF::Apply(name, arguments)) => Top::Apply(name, arguments),
        Some(TermF::Nil) => Top::Nil,
        Some(TermF::Cons(head, tail)) => Top::Cons(head, tail),
    }
}

/// Writes at most `limit` nodes, and `...` for the rest. A fold would copy the text at each level.
pub fn show<'t, T>(term: T, top: impl Fn(T) -> Top<'t, T>, mut limit: usize) -> String {
    enum Task<T> {
        Text(&'static str),
        Term(T),
        /// The rest of a list.
        Tail(T),
    }
    let (mut text, mut tasks) = (String::new(), vec![Task::Term(term)]);
    while let Some(task) = tasks.pop() {
        let (term, in_list) = match task {
            Task::Text(piece) => {
                text += piece;
                continue;
            }
            Task::Term(term) => (term, false),
            Task::Tail(term) => (term, true),
        };
        let layer = if limit == 0 { Top::Word("...".to_owned()) } else { top(term) };
        limit = limit.saturating_sub(1);
        if in_list && matches!(layer, Top::Word(_) | Top::Apply(..)) {
            text.push('|');
        }
        match layer {
            Top::Word(word) => text += &word,
            Top::Nil => text += if in_list { "" } else { "[]" },
            Top::Cons(head, tail) => {
                text.push(if in_list { ',' } else { '[' });
                tasks.extend((!in_list).then_some(Task::Text("]")));
                tasks.extend([Task::Tail(tail), Task::Term(head)]);
            }
            Top::Apply(name, arguments) => {
                _ = write!(text, "{}{}", atom(name), if arguments.is_empty() { "" } else { "(" });
                for (from_last, argument) in arguments.into_iter().rev().enumerate() {
                    tasks.extend([Task::Text(if from_last == 0 { ")" } else { "," }), Task::Term(argument)]);
                }
            }
        }
    }
    text
}
