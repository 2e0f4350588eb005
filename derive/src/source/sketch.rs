//! A rough reading of text that is not expanded yet: a macro call, or the rules of a macro.

/// The keywords before the name of a type.
pub const DECLARING: &[&str] = &["enum", "struct", "type", "union"];

/// A struct, enum or union in the text.
#[derive(Clone)]
pub struct Sketch {
    /// `None` if a macro's argument names it.
    pub name: Option<String>,
    /// The words after its name.
    pub words: Vec<String>,
}

/// The words and single marks of `text`, without line comments and strings. `$name` is one word.
pub fn tokens(text: &str) -> Vec<String> {
    let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
    let (mut rest, mut tokens) = (text.trim_start(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let length = match first {
            '/' if after.starts_with('/') => after.find('\n'),
            '/' if after.starts_with('*') => after.find("*/").map(|end| end + 2),
            '"' => string_length(after),
            '\'' if after.starts_with("\\\"'") => Some(3),
            '\'' if after.get(1..2) == Some("'") => Some(2),
            'r' if after.trim_start_matches('#').starts_with('"') => raw_string_length(after),
            'r' if after.starts_with('#') => Some(1),
            'b' | 'c' if after.starts_with("r#") || after.starts_with("r\"") => Some(0),
            _ => {
                let is_word = first == '$' || is_letter(first);
                let length = if is_word { after.find(|letter| !is_letter(letter)) } else { Some(0) };
                tokens.push(format!("{first}{}", &after[..length.unwrap_or(after.len())]));
                length
            }
        };
        rest = after[length.unwrap_or(after.len())..].trim_start();
    }
    tokens
}

fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let end = text.find(|letter| {
        let ends = letter == '"' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        ends
    });
    end.map(|end| end + 1)
}

fn raw_string_length(text: &str) -> Option<usize> {
    let (hashes, rest) = text.split_once('"')?;
    Some(rest.find(&format!("\"{hashes}"))? + 2 * (hashes.len() + 1))
}

/// The tokens up to the end of an item: a `;`, its closing brace, or the end of what surrounds it.
fn item(tokens: &[String]) -> &[String] {
    until(tokens, &[";", "}"])
}

/// The tokens up to the end of the brackets that `tokens` begin with, if they do.
pub fn body(tokens: &[String]) -> Option<&[String]> {
    tokens.first().filter(|first| nesting(first) > 0).map(|_| until(tokens, &[")", "]", "}"]))
}

fn nesting(token: &str) -> isize {
    match token {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

fn until<'a>(tokens: &'a [String], ends: &[&str]) -> &'a [String] {
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += nesting(token);
        depth < 0 || depth == 0 && ends.contains(&token.as_str())
    });
    &tokens[..end.unwrap_or(tokens.len())]
}

pub fn sketches(tokens: &[String]) -> Vec<Sketch> {
    let starts = (1..tokens.len()).filter(|&at| ["struct", "enum", "union"].contains(&&*tokens[at - 1]));
    let sketch = |at: usize| Sketch {
        name: tokens[at].starts_with(char::is_alphabetic).then(|| tokens[at].clone()),
        words: item(&tokens[at + 1..]).to_vec(),
    };
    starts.map(sketch).collect()
}

/// Whether the brackets round the token `at` also declare the type `name`, without a `cfg`.
pub fn is_declared_beside(tokens: &[String], at: usize, name: &str) -> bool {
    let is_declaration = |&other: &usize| tokens[other] == name && DECLARING.contains(&&*tokens[other - 1]);
    (1..tokens.len()).filter(is_declaration).any(|other| {
        let between = &tokens[at.min(other)..at.max(other)];
        let is_beside = until(between, &[]).len() == between.len()
            && between.iter().map(|token| nesting(token)).sum::<isize>() == 0;
        let mut attributes =
            tokens[..other].iter().rev().take_while(|token| !["{", "}", ";"].contains(&token.as_str()));
        is_beside && !attributes.any(|token| token == "cfg")
    })
}

/// The rules of each `macro_rules! name` in `tokens`.
pub fn rules<'a>(tokens: &'a [String], name: &'a str) -> impl Iterator<Item = &'a [String]> {
    let starts = (3..tokens.len()).filter(move |&at| tokens[at - 3..at] == ["macro_rules", "!", name]);
    starts.map(|at| item(&tokens[at..]))
}

#[cfg(test)]
mod tests {
    use super::{is_declared_beside, rules, sketches, tokens};

    #[test]
    fn comments_and_strings_hold_no_words() {
        let text = "a // b\n /* c */ \"d \\\" }\" '}' '\"' &'e $f r#g br#\"h \" i\"#";
        assert_eq!(tokens(text), ["a", "&", "'", "e", "$f", "g"]);
    }

    #[test]
    fn only_a_certain_declaration_in_the_same_brackets_is_beside() {
        let text = tokens(
            "mod m { struct A; struct B; mod n { struct C; } #[cfg(x)] struct D; } mod o { struct E; }",
        );
        let beside = ["B", "C", "D", "E", "n"].map(|name| is_declared_beside(&text, 4, name));
        assert_eq!(beside, [true, false, false, false, false]);
    }

    #[test]
    fn a_declaration_ends_before_the_impl_that_follows() {
        let text = tokens(
            "macro_rules! id { ($n:ident) => { struct $n(u8); impl From<$n> for Expr {} } } enum E {}",
        );
        let found: Vec<_> =
            rules(&text, "id").flat_map(sketches).map(|found| (found.name, found.words)).collect();
        assert_eq!(found, [(None, tokens("(u8)"))]);
    }
}
