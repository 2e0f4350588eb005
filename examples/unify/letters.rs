//! Which characters make up which tokens.

use unicode_ident::{is_xid_continue, is_xid_start};

pub fn starts_variable(letter: char) -> bool {
    letter == '_' || letter.is_uppercase()
}

pub fn starts_word(letter: char) -> bool {
    is_xid_start(letter) && !starts_variable(letter)
}

/// Unicode also allows middle dots and joiners in names, but SWI-Prolog does not.
pub fn continues_word(letter: char) -> bool {
    is_xid_continue(letter) && !matches!(letter, '·' | '\u{200C}' | '\u{200D}' | '・' | '･')
}

pub fn is_symbol(letter: char) -> bool {
    if letter.is_ascii() {
        return is_plain_symbol(letter) || matches!(letter, '=' | '.');
    }
    let is_letter = continues_word(letter) || letter.is_alphanumeric();
    is_visible(letter) && !is_letter && !is_typographic_quote(letter)
}

/// What a word processor puts in place of `'` and `"`.
pub fn is_typographic_quote(letter: char) -> bool {
    matches!(letter, '‘' | '’' | '“' | '”' | '„')
}

/// The standard library's table of printable characters shows only in what it escapes.
fn is_visible(letter: char) -> bool {
    letter.escape_debug().len() == 1
}

/// In a plain equation `=` and `.` always stand alone.
pub fn is_plain_symbol(letter: char) -> bool {
    matches!(letter, '+' | '-' | '*' | '/' | '\\' | '^' | '<' | '>' | '~' | ':' | '?' | '@' | '#' | '&' | '$')
}

/// In a plain equation all that is not ASCII can be in a word, but for spaces and punctuation.
pub fn continues_plain_word(letter: char) -> bool {
    let is_punctuation =
        matches!(letter, '\u{80}'..='\u{BF}' | '\u{2010}'..='\u{206F}' | '\u{FEFF}'..='\u{FF0F}');
    letter == '_'
        || letter.is_alphanumeric()
        || !letter.is_ascii() && !letter.is_whitespace() && !is_punctuation
}
