//! Reads and repeats code from crates of any edition. `syn` knows only the latest, and so does generated code.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::parse::Parse;

/// Words that are plain names in some edition.
const LATE_KEYWORDS: &[&str] = &["async", "await", "dyn", "gen", "try"];

/// Parses `input`. The compiler has accepted it, so if that fails it may be of an older edition.
pub fn parse<T: Parse>(input: TokenStream) -> syn::Result<T> {
    syn::parse2(input.clone()).or_else(|error| syn::parse2(modernise(input)).map_err(|_| error))
}

/// A span for generated code that points at the user's, but that lints know to be generated.
pub fn generated(at: Span) -> Span {
    Span::call_site().located_at(at)
}

/// `name` in the context of `span`, whose edition may have made it a keyword.
pub fn respan(name: &Ident, span: Span) -> Ident {
    let (word, mut name) = (name.to_string(), name.clone());
    if LATE_KEYWORDS.contains(&word.as_str()) {
        return Ident::new_raw(&word, span);
    }
    name.set_span(span);
    name
}

/// Makes raw identifiers of late keywords, and puts the `dyn` before a bare `Fn(..)`.
fn modernise(input: TokenStream) -> TokenStream {
    let tokens: Vec<_> = input.into_iter().collect();
    let mut output = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let (before, after) = (&tokens[..at], tokens.get(at + 1));
        match token {
            TokenTree::Group(group) => {
                let mut modern = Group::new(group.delimiter(), modernise(group.stream()));
                modern.set_span(group.span());
                output.push(modern.into());
            }
            TokenTree::Ident(word) if is_bare_closure(word, before, after) => {
                let start = output.len() - qualifiers(before);
                output.insert(start, Ident::new("dyn", generated(word.span())).into());
                output.push(token.clone());
            }
            TokenTree::Ident(word) if is_name(word, before, after) => {
                output.push(respan(word, word.span()).into());
            }
            _ => output.push(token.clone()),
        }
    }
    output.into_iter().collect()
}

fn is_punct(token: Option<&TokenTree>, among: &str) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if among.contains(punct.as_char()))
}

fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

/// Whether a pointer's target may begin after these tokens.
fn expects_target(before: &[TokenTree]) -> bool {
    match before {
        [.., TokenTree::Ident(word)] if word == "mut" || word == "const" => true,
        [.., tick, TokenTree::Ident(_)] => is_punct(Some(tick), "'"),
        _ => is_punct(before.last(), "<&"),
    }
}

fn is_bare_closure(word: &Ident, before: &[TokenTree], after: Option<&TokenTree>) -> bool {
    (word == "Fn" || word == "FnMut" || word == "FnOnce")
        && is_group(after, Delimiter::Parenthesis)
        && expects_target(&before[..before.len() - qualifiers(before)])
}

/// How many of the last tokens belong to the trait that follows: `for<'a> ::std::ops::`.
fn qualifiers(before: &[TokenTree]) -> usize {
    let mut rest = before;
    while let [start @ .., first, second] = rest
        && is_punct(Some(first), ":")
        && is_punct(Some(second), ":")
    {
        rest = match start {
            [earlier @ .., TokenTree::Ident(word)] if word != "dyn" && !expects_target(start) => earlier,
            _ => start,
        };
    }
    let binder = rest.iter().rposition(|token| matches!(token, TokenTree::Ident(word) if word == "for"));
    let is_lifetimes = |at: &usize| {
        let mut marks = rest[*at..].iter().filter(|token| !matches!(token, TokenTree::Ident(_)));
        is_punct(rest.last(), ">") && marks.all(|mark| is_punct(Some(mark), "<',>"))
    };
    before.len() - binder.filter(is_lifetimes).unwrap_or(rest.len())
}

fn is_name(word: &Ident, before: &[TokenTree], after: Option<&TokenTree>) -> bool {
    let begins_bounds = matches!(after, Some(TokenTree::Ident(next)) if next != "as" && next != "where")
        || is_punct(after, "'")
        || is_group(after, Delimiter::None)
        || is_group(after, Delimiter::Parenthesis) && expects_target(before);
    let is_keyword = (word == "dyn" || word == "async") && begins_bounds;
    !is_keyword && !is_punct(before.last(), "'")
}
