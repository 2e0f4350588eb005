//! A place in a text, and errors that point at one.

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub offset: usize,
    pub message: String,
}

impl SyntaxError {
    pub fn new(offset: usize, message: impl Into<String>) -> Self {
        Self { offset, message: message.into() }
    }

    /// Of two readings that fail, the one that got further is likelier to be what was meant.
    pub fn or_further(self, other: Option<Self>) -> Self {
        other.filter(|other| other.offset > self.offset).unwrap_or(self)
    }
}

#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    pub text: &'t str,
    pub offset: usize,
}

impl<'t> Cursor<'t> {
    pub fn rest(self) -> &'t str {
        &self.text[self.offset..]
    }

    pub fn peek(self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn next(&mut self) -> Option<char> {
        self.peek().inspect(|letter| self.offset += letter.len_utf8())
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        let is_there = self.rest().starts_with(wanted);
        self.offset += if is_there { wanted.len() } else { 0 };
        is_there
    }

    /// Eats `wanted` only if a digit in this radix follows it.
    pub fn eat_before_digit(&mut self, wanted: &str, radix: u32) -> bool {
        let mut ahead = *self;
        ahead.eat(wanted) && ahead.is_at_digit(radix) && self.eat(wanted)
    }

    pub fn is_at_digit(self, radix: u32) -> bool {
        self.peek().is_some_and(|letter| letter.is_digit(radix))
    }

    pub fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.find(|letter| !wanted(letter)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    pub fn take_digits(&mut self, radix: u32) -> &'t str {
        self.take(|letter| letter.is_digit(radix))
    }

    /// Passes over white space and `%` comments.
    pub fn skip_blanks(&mut self) {
        self.take(char::is_whitespace);
        while self.eat("%") {
            self.take(|letter| letter != '\n');
            self.take(char::is_whitespace);
        }
    }

    /// Passes over a `/* comment */`, if one begins here. They nest, as in SWI-Prolog.
    pub fn skip_block_comment(&mut self) -> Result<bool, SyntaxError> {
        let start = self.offset;
        let mut open = usize::from(self.eat("/*"));
        while open > 0 {
            if self.eat("*/") {
                open -= 1;
            } else if self.eat("/*") {
                open += 1;
            } else if self.next().is_none() {
                return Err(SyntaxError::new(start, "this comment is never closed; each `/*` needs a `*/`"));
            }
        }
        Ok(self.offset > start)
    }
}
