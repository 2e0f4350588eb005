//! Prolog's tokens.

use super::cursor::{Cursor, SyntaxError};
use super::{number, quoted};
use crate::letters::{continues_word, is_symbol, is_typographic_quote, starts_variable, starts_word};
use crate::operators::{INFIX, Operator};
use crate::term::Term;

pub struct Token<'t> {
    pub kind: Kind<'t>,
    pub start: usize,
    /// The place just after the token.
    pub end: Cursor<'t>,
}

pub enum Kind<'t> {
    /// A name without quotes. The `-` of a negative number is one, since it may subtract.
    Name(&'t str),
    Quoted(String),
    /// A variable, a number or a string.
    Leaf(Term),
    /// Text in back quotes.
    Codes(String),
    /// A bracket, `,` or `|`.
    Punctuation(char),
    FullStop,
    End,
    /// No error yet, since the goal may turn out to end before it.
    Bad(SyntaxError),
}

impl<'t> Token<'t> {
    pub fn after(mut cursor: Cursor<'t>) -> Self {
        loop {
            cursor.skip_blanks();
            let start = cursor.offset;
            let kind = match cursor.skip_block_comment() {
                Ok(true) => continue,
                Ok(false) => kind(&mut cursor),
                Err(error) => Err(error),
            };
            return Self { kind: kind.unwrap_or_else(Kind::Bad), start, end: cursor };
        }
    }

    pub fn is(&self, punctuation: char) -> bool {
        matches!(self.kind, Kind::Punctuation(own) if own == punctuation)
    }

    /// Whether a `(` follows with no space, as after the name of a compound term.
    pub fn has_arguments(&self) -> bool {
        self.end.peek() == Some('(')
    }

    pub fn can_begin_term(&self) -> bool {
        !matches!(self.kind, Kind::Punctuation(')' | ']' | '}' | ',' | '|') | Kind::FullStop | Kind::End)
    }

    pub fn infix(&self) -> Option<Operator> {
        match &self.kind {
            Kind::Name(name) => INFIX.get(name),
            Kind::Quoted(name) if name == "," || name == "|" => INFIX.get(name),
            Kind::Punctuation(',') => INFIX.get(","),
            Kind::Punctuation('|') => INFIX.get("|"),
            _ => None,
        }
    }
}

fn kind<'t>(cursor: &mut Cursor<'t>) -> Result<Kind<'t>, SyntaxError> {
    let start = cursor.offset;
    let Some(first) = cursor.peek() else { return Ok(Kind::End) };
    Ok(match first {
        '0'..='9' => Kind::Leaf(number::number(cursor)?),
        '\'' => Kind::Quoted(quoted::text(cursor, first)?),
        '"' => Kind::Leaf(Term::Text(quoted::text(cursor, first)?)),
        '`' => Kind::Codes(quoted::text(cursor, first)?),
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => {
            cursor.next();
            Kind::Punctuation(first)
        }
        _ if starts_variable(first) => {
            cursor.next();
            cursor.take(continues_word);
            Kind::Leaf(Term::variable(&cursor.text[start..cursor.offset]))
        }
        _ if starts_word(first) => Kind::Name(cursor.take(continues_word)),
        _ if is_symbol(first) => match cursor.take(is_symbol) {
            "." if cursor.peek().is_none_or(|next| next.is_whitespace() || next == '%') => Kind::FullStop,
            name => Kind::Name(name),
        },
        // Such as `²`, these are names all alone.
        _ if matches!(first, '!' | ';') || first.is_alphanumeric() => {
            cursor.next();
            Kind::Name(&cursor.text[start..cursor.offset])
        }
        _ if is_typographic_quote(first) => {
            return Err(SyntaxError::new(start, format!("{first} is a typographic quote; write ' or \"")));
        }
        _ => return Err(SyntaxError::new(start, format!("the character {first:?} must be in quotes"))),
    })
}
