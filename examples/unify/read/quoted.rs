//! Text in quotes, and its escapes.

use super::cursor::{Cursor, SyntaxError};

/// Reads from an opening `quote` to its closing one.
pub fn text(cursor: &mut Cursor, quote: char) -> Result<String, SyntaxError> {
    let (start, mut text) = (cursor.offset, String::new());
    cursor.next();
    loop {
        match cursor.next().ok_or_else(|| SyntaxError::new(start, "this quote is never closed"))? {
            '\\' if cursor.eat("c") || cursor.peek() == Some('\n') => _ = cursor.take(char::is_whitespace),
            '\\' => text.push(escape(cursor)?),
            letter if letter != quote => text.push(letter),
            _ if cursor.peek() == Some(quote) => text.extend(cursor.next()),
            _ => return Ok(text),
        }
    }
}

/// Reads what follows a backslash.
pub fn escape(cursor: &mut Cursor) -> Result<char, SyntaxError> {
    let backslash = cursor.offset - 1;
    let error = |message: &str| SyntaxError::new(backslash, message);
    let (digits, radix) = if cursor.is_at_digit(8) {
        (closed_digits(cursor, 8), 8)
    } else {
        match cursor.next() {
            Some('x') if cursor.is_at_digit(16) => (closed_digits(cursor, 16), 16),
            Some('u') => {
                (hex_digits(cursor, 4).ok_or_else(|| error("`\\u` needs 4 hexadecimal digits"))?, 16)
            }
            Some('U') => {
                (hex_digits(cursor, 8).ok_or_else(|| error("`\\U` needs 8 hexadecimal digits"))?, 16)
            }
            letter => {
                return letter.and_then(named).ok_or_else(|| error("unknown escape; a backslash is `\\\\`"));
            }
        }
    };
    let code = u32::from_str_radix(digits, radix).ok();
    code.and_then(char::from_u32).ok_or_else(|| error("no character has this code"))
}

fn named(letter: char) -> Option<char> {
    Some(match letter {
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1B',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        's' => ' ',
        't' => '\t',
        'v' => '\x0B',
        '\\' | '\'' | '"' | '`' => letter,
        _ => return None,
    })
}

/// Any number of digits, which a backslash may close.
fn closed_digits<'t>(cursor: &mut Cursor<'t>, radix: u32) -> &'t str {
    let digits = cursor.take_digits(radix);
    cursor.eat("\\");
    digits
}

fn hex_digits<'t>(cursor: &mut Cursor<'t>, count: usize) -> Option<&'t str> {
    let digits = cursor.rest().get(..count).filter(|digits| digits.chars().all(|c| c.is_ascii_hexdigit()))?;
    cursor.offset += count;
    Some(digits)
}
