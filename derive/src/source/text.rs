//! Splits source text into tokens. The compiler's lexer would report errors in a file of another edition.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use unicode_ident::{is_xid_continue, is_xid_start};

const MARKS: &str = "!#$%&*+,-./:;<=>?@^|~";

/// The words, literals and single marks of a text.
#[derive(Clone)]
pub struct Tokens<'a>(pub &'a str);

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            let text = self.0;
            let (length, is_token) = match text.as_bytes() {
                [] => return None,
                [b' ' | b'\n' | b'\r' | b'\t', ..] => (run(text, |byte| byte <= b' '), false),
                [b'/', b'/', ..] => (text.find('\n').unwrap_or(text.len()), false),
                [b'/', b'*', ..] => (comment(text), false),
                _ => (token(text), true),
            };
            self.0 = &text[length..];
            if is_token {
                return Some(&text[..length]);
            }
        }
    }
}

fn is_letter(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 128..)
}

/// The word that `text` begins with, which may be empty.
pub fn word(text: &str) -> &str {
    &text[..run(text, is_letter)]
}

pub fn has_word(text: &str, word: &str) -> bool {
    text.contains(word) && Tokens(text).any(|token| token == word)
}

/// Whether `text` ends in a line that is a comment.
pub fn is_comment(text: &str) -> bool {
    text[text.rfind('\n').unwrap_or(0)..].trim_start().starts_with("//")
}

/// Whether `text` ends among the items of an impl, as far as its braces tell.
pub fn is_in_impl(text: &str) -> bool {
    let mut depth = 0;
    let open = text.rfind(|mark| {
        depth += i32::from(mark == '}') - i32::from(mark == '{');
        depth < 0
    });
    let header = open.and_then(|open| text[..open].rsplit([';', '{', '}']).next()).unwrap_or_default();
    Tokens(header).find(|word| ["fn", "impl", "mod"].contains(word)) == Some("impl")
}

fn run(text: &str, goes_on: fn(u8) -> bool) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 0);
    while at < bytes.len() && goes_on(bytes[at]) {
        at += 1;
    }
    at
}

fn comment(text: &str) -> usize {
    let (mut rest, mut depth) = (text.as_bytes(), 0);
    loop {
        (rest, depth) = match rest {
            [b'/', b'*', rest @ ..] => (rest, depth + 1),
            [b'*', b'/', rest @ ..] => (rest, depth - 1),
            [_, rest @ ..] => (rest, depth),
            [] => (rest, 0),
        };
        if depth == 0 {
            return text.len() - rest.len();
        }
    }
}

fn token(text: &str) -> usize {
    let (prefix, rest) = text.split_at(run(text, is_letter));
    match (prefix.as_bytes(), rest.as_bytes()) {
        ([b'r'] | [b'b' | b'c', b'r'], [b'"' | b'#', ..]) => {
            let (hashes, rest) = rest.split_at(run(rest, |byte| byte == b'#'));
            let end = rest.strip_prefix('"').and_then(|inside| inside.find(&format!("\"{hashes}")));
            prefix.len() + hashes.len() + end.map_or(word(rest).len(), |end| end + 2 + hashes.len())
        }
        ([] | [b'b' | b'c'], [b'"', ..]) | ([] | [b'b'], [b'\'', b'\\', ..]) => prefix.len() + quoted(rest),
        ([] | [b'b'], [b'\'', ..]) if rest.chars().nth(2) == Some('\'') => prefix.len() + quoted(rest),
        ([b'0'..=b'9', ..], [b'.', b'0'..=b'9', ..]) => prefix.len() + 1 + word(&rest[1..]).len(),
        _ => prefix.len().max(1),
    }
}

fn quoted(text: &str) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while at < bytes.len() && bytes[at] != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    bytes.len().min(at + 1)
}

impl Tokens<'_> {
    /// The next token or group, unless the brackets round it end. A literal keeps its value only if plain.
    pub fn tree(&mut self) -> Option<TokenTree> {
        let token = self.next()?;
        let first = token.chars().next()?;
        let name = token.strip_prefix("r#").unwrap_or(token);
        // The text may be a comment's, and `Ident::new` panics on anything but a name.
        let is_name = name.starts_with(|first| first == '_' || is_xid_start(first))
            && name.chars().all(is_xid_continue)
            && (name == token || !["_", "Self", "crate", "self", "super"].contains(&name));
        let mut group = |delimiter| Group::new(delimiter, self.stream()).into();
        Some(match first {
            '(' => group(Delimiter::Parenthesis),
            '[' => group(Delimiter::Bracket),
            '{' => group(Delimiter::Brace),
            ')' | ']' | '}' => return None,
            _ if is_name && name == token => Ident::new(name, Span::call_site()).into(),
            _ if is_name => Ident::new_raw(name, Span::call_site()).into(),
            _ if token == "'" => Punct::new(first, Spacing::Joint).into(),
            _ if MARKS.contains(first) => {
                let is_joint = self.0.starts_with(|next| next != '$' && MARKS.contains(next));
                Punct::new(first, if is_joint { Spacing::Joint } else { Spacing::Alone }).into()
            }
            '"' => Literal::string(token.trim_matches('"')).into(),
            '\'' => Literal::character(token.chars().nth(1)?).into(),
            _ => Literal::u128_unsuffixed(token.parse().unwrap_or(0)).into(),
        })
    }

    /// The tokens up to the end of the brackets round them.
    pub fn stream(&mut self) -> TokenStream {
        std::iter::from_fn(|| self.tree()).collect()
    }
}

/// Attributes that are no macros, or that leave their item as it is.
pub const INERT: &[&str] = &[
    "allow",
    "cfg",
    "deny",
    "deprecated",
    "derive",
    "doc",
    "expect",
    "forbid",
    "macro_export",
    "must_use",
    "non_exhaustive",
    "polytypic",
    "repr",
    "rustfmt",
    "serde",
    "test",
    "warn",
];

/// The text of each item in each of the brackets round `place`, from the outside in. The innermost
/// brackets are read to their end, the others up to `place`.
///
/// `None` unless a token begins at `place` and no macro surrounds it, which could do anything with the text.
pub fn outline(text: &str, place: usize) -> Option<Vec<Vec<&str>>> {
    // For each open bracket, where its items begin.
    let mut open = vec![vec![0]];
    let (mut tokens, mut depth) = (Tokens(text), None);
    while let Some(token) = tokens.next() {
        let at = text.len() - tokens.0.len();
        if at - token.len() == place {
            depth = Some(open.len());
        }
        match token.as_bytes() {
            [b'(' | b'[' | b'{'] => open.push(vec![at]),
            [b')' | b']' | b'}'] if open.len() == depth.unwrap_or(1) => break,
            [b')' | b']' | b'}'] => drop(open.pop()),
            _ => {}
        }
        if token == ";" || token == "}" && tokens.clone().next() != Some(";") {
            open.last_mut()?.push(at);
        }
    }
    let calls_macro = |pair: &[Vec<usize>]| {
        let header: Vec<_> = Tokens(&text[pair[0][pair[0].len() - 1]..pair[1][0]]).collect();
        header.windows(2).any(|pair| pair[0] != "#" && pair[1] == "!")
            || header.windows(3).any(|words| words[..2] == ["#", "["] && !INERT.contains(&words[2]))
    };
    let items = |starts: &Vec<usize>| starts.windows(2).map(|ends| &text[ends[0]..ends[1]]).collect();
    (depth.is_some() && !open.windows(2).any(calls_macro)).then(|| open.iter().map(items).collect())
}

#[cfg(test)]
mod tests {
    use super::{Tokens, is_in_impl, outline};

    #[test]
    fn a_word_that_is_no_name_becomes_a_literal() {
        assert_eq!(Tokens("größe ⓐ r#self '+'").stream().to_string(), "größe 0 0 '+'");
    }

    #[test]
    fn only_the_innermost_braces_make_an_impl() {
        let texts = ["impl A for B { fn f() {} ", "impl A {} mod m { ", "impl A { fn f() -> impl B { "];
        assert_eq!(texts.map(is_in_impl), [true, false, false]);
    }

    #[test]
    fn comments_are_skipped_and_a_literal_is_one_token() {
        let tokens =
            ["a", r#""d \" }""#, "'}'", r"'\''", "'é'", "b'\"'", "'", "e", "r#g", "1.5e3", "br#\"h \" i\"#"];
        let text = format!("// b\n /* /* c */ d */ {}", tokens.join(" "));
        assert_eq!(Tokens(&text).collect::<Vec<_>>(), tokens);
    }

    #[test]
    fn an_outline_has_only_the_brackets_round_its_place() {
        let text = "use a::{b};mod m {struct A;struct B {}mod n {struct C;}}struct D;";
        let levels = outline(text, text.find('B').unwrap()).unwrap();
        assert_eq!(levels, [&["use a::{b};"][..], &["struct A;", "struct B {}", "mod n {struct C;}"]]);
    }

    #[test]
    fn there_is_no_outline_in_a_macro_or_a_comment() {
        for text in ["m! { mod n { struct A; } }", "#[m] mod n { struct A; }", "/// struct A;"] {
            assert_eq!(outline(text, text.find('A').unwrap()), None);
        }
    }
}
