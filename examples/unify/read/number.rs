//! Numbers, in all their spellings.

use std::fmt::Write;

use super::cursor::{Cursor, SyntaxError};
use super::quoted;
use crate::term::Term;

/// Changing the radix takes quadratic time.
const MAX_CONVERTED_DIGITS: usize = 10_000;

/// Reads a number, from its `-` or its first digit.
pub fn number(cursor: &mut Cursor) -> Result<Term, SyntaxError> {
    let start = cursor.offset;
    let error = |message| SyntaxError::new(start, message);
    let sign = if cursor.eat("-") { "-" } else { "" };
    if cursor.eat("0'") {
        return Ok(integer(sign, &u32::from(character(cursor)?).to_string()));
    }
    if let Some(radix) = radix(cursor) {
        let digits = grouped_digits(cursor, radix);
        if digits.len() > MAX_CONVERTED_DIGITS {
            return Err(error(format!("write a number of over {MAX_CONVERTED_DIGITS} digits in decimal")));
        }
        return Ok(integer(sign, &in_decimal(&digits, radix)));
    }
    let whole = grouped_digits(cursor, 10);
    if cursor.eat_before_digit("r", 10) {
        return fraction(sign, &whole, &grouped_digits(cursor, 10)).map_err(|why| error(why.to_owned()));
    }
    let decimals = cursor.eat_before_digit(".", 10).then(|| cursor.take_digits(10));
    if ["e", "e+", "e-", "E", "E+", "E-"].iter().any(|mark| cursor.eat_before_digit(mark, 10)) {
        let is_negative = cursor.text[..cursor.offset].ends_with('-');
        let exponent = format!("{}{}", if is_negative { "-" } else { "" }, cursor.take_digits(10));
        return scientific(&format!("{sign}{whole}.{}e{exponent}", decimals.unwrap_or("0")))
            .ok_or_else(|| error("this number is too large for a float".to_owned()));
    }
    let special = |text: String| Term::Float(text.clone(), text);
    Ok(match decimals {
        Some(_) if cursor.eat("Inf") => special(format!("{sign}1.0Inf")),
        Some(_) if cursor.eat("NaN") => special("1.5NaN".to_owned()),
        Some(decimals) => decimal(sign, &whole, decimals),
        None => integer(sign, &whole),
    })
}

pub fn integer(sign: &str, digits: &str) -> Term {
    Term::Rational(match digits.trim_start_matches('0') {
        "" => "0".to_owned(),
        digits => format!("{sign}{digits}"),
    })
}

/// A float without an exponent. If it is too large to round, its digits stand for its value.
pub fn decimal(sign: &str, whole: &str, decimals: &str) -> Term {
    let text = format!("{sign}{:0>1}.{:0>1}", whole.trim_start_matches('0'), decimals.trim_end_matches('0'));
    Term::Float(rounded(&text).unwrap_or_else(|| text.clone()), text)
}

fn scientific(text: &str) -> Option<Term> {
    rounded(text).map(|text| Term::Float(text.clone(), text))
}

/// The shortest spelling of the nearest 64-bit float, with the `.` that standard Prolog asks for.
fn rounded(text: &str) -> Option<String> {
    let shortest = format!("{:?}", text.parse().ok().filter(|value: &f64| value.is_finite())?);
    Some(if shortest.contains('.') { shortest } else { shortest.replace('e', ".0e") })
}

fn fraction(sign: &str, numerator: &str, denominator: &str) -> Result<Term, &'static str> {
    let (Ok(numerator), Ok(denominator)) = (numerator.parse::<u128>(), denominator.parse::<u128>()) else {
        return Err("each part of a fraction must be below 2^128");
    };
    if denominator == 0 {
        return Err("this fraction divides by zero");
    }
    let (mut divisor, mut remainder) = (numerator, denominator);
    while remainder != 0 {
        (divisor, remainder) = (remainder, divisor % remainder);
    }
    Ok(match (numerator / divisor, denominator / divisor) {
        (whole, 1) => integer(sign, &whole.to_string()),
        (numerator, denominator) => Term::Rational(format!("{sign}{numerator}r{denominator}")),
    })
}

/// Reads what follows `0'`.
fn character(cursor: &mut Cursor) -> Result<char, SyntaxError> {
    match cursor.next() {
        Some('\\') => quoted::escape(cursor),
        Some('\'') => {
            cursor.eat("'");
            Ok('\'')
        }
        Some(letter) => Ok(letter),
        None => Err(SyntaxError::new(cursor.offset, "expected a character after `0'`")),
    }
}

/// Reads `0x`, `0o`, `0b` or the like of `36'`, if one of its digits follows.
fn radix(cursor: &mut Cursor) -> Option<u32> {
    let marks = [("0x", 16), ("0o", 8), ("0b", 2)];
    if let Some((_, radix)) = marks.into_iter().find(|&(mark, radix)| cursor.eat_before_digit(mark, radix)) {
        return Some(radix);
    }
    let mut ahead = *cursor;
    let radix = ahead.take_digits(10).parse().ok().filter(|radix| (2..=36).contains(radix))?;
    ahead.eat_before_digit("'", radix).then(|| {
        *cursor = ahead;
        radix
    })
}

/// Digits in groups. `_` and any white space part them, or up to radix ten, one space.
fn grouped_digits(cursor: &mut Cursor, radix: u32) -> String {
    let mut digits = String::new();
    loop {
        digits += cursor.take_digits(radix);
        let mut ahead = *cursor;
        if ahead.eat("_") {
            ahead.take(char::is_whitespace);
        } else if radix <= 10 {
            ahead.eat(" ");
        }
        if !ahead.is_at_digit(radix) {
            return digits;
        }
        *cursor = ahead;
    }
}

fn in_decimal(digits: &str, radix: u32) -> String {
    const BILLION: u64 = 1_000_000_000;
    // Nine decimal digits each, the lowest first.
    let mut limbs = Vec::new();
    for digit in digits.chars().filter_map(|digit| digit.to_digit(radix)) {
        let mut carry = u64::from(digit);
        for limb in &mut limbs {
            let sum = *limb * u64::from(radix) + carry;
            (*limb, carry) = (sum % BILLION, sum / BILLION);
        }
        limbs.extend((carry > 0).then_some(carry));
    }
    limbs.iter().rfold(String::new(), |mut text, limb| {
        _ = write!(text, "{limb:09}");
        text
    })
}
