//! The text, token by token.

use std::ops::Range;

use crate::ast::Error;

const KEYWORDS: [&str; 7] = ["let", "rec", "in", "fun", "if", "then", "else"];

pub struct Tokens<'p> {
    text: &'p str,
    /// Where the last token ended.
    pub end: usize,
}

fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn word_length(text: &str) -> usize {
    text.find(|letter| !is_word(letter)).unwrap_or(text.len())
}

impl<'p> Tokens<'p> {
    pub fn new(text: &'p str) -> Self {
        Self { text, end: 0 }
    }

    pub fn peek(&self) -> Range<usize> {
        let (rest, is_digit) = (self.text[self.end..].trim_start(), |letter: char| letter.is_ascii_digit());
        let length = match word_length(rest) {
            0 if rest.starts_with("->") => 2,
            0 if rest.starts_with('\'') => 1 + word_length(&rest[1..]),
            0 => rest.chars().next().map_or(0, char::len_utf8),
            whole if rest.starts_with(is_digit) && rest[whole..].starts_with('.') => {
                whole + 1 + word_length(&rest[whole + 1..])
            }
            word => word,
        };
        let start = self.text.len() - rest.len();
        start..start + length
    }

    pub fn next_if(&mut self, wanted: impl Fn(&str) -> bool) -> Option<&'p str> {
        let span = self.peek();
        let token = Some(&self.text[span.clone()]).filter(|token| wanted(token))?;
        self.end = span.end;
        Some(token)
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        self.next_if(|token| token == wanted).is_some()
    }

    pub fn name(&mut self) -> Option<&'p str> {
        self.next_if(|token| {
            token.starts_with(|first: char| is_word(first) && !first.is_numeric())
                && !KEYWORDS.contains(&token)
        })
    }

    pub fn expected(&self, what: &str) -> Error {
        (self.peek(), format!("expected {what}"))
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), Error> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    pub fn expect_name(&mut self) -> Result<&'p str, Error> {
        self.name().ok_or_else(|| self.expected("a name"))
    }
}
