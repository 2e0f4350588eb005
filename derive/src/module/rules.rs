//! Applies the rules of a `macro_rules!` to the arguments of a call, without hygiene.

use std::collections::HashMap;

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};

/// The marks that are one `tt` together.
const OPERATORS: &str = ":: -> => == != <= >= && || += -= *= /= %= ^= &= |= <<= >>= ... ..=";

/// The matcher and the body of each rule.
pub struct Rules(Vec<(Vec<Piece>, Vec<Piece>)>);

enum Piece {
    Token(TokenTree),
    Group(Delimiter, Vec<Piece>),
    /// Its name and, in a matcher, its kind.
    Variable(Ident, String),
    Repetition {
        body: Vec<Piece>,
        separator: Vec<Piece>,
        is_optional: bool,
        is_single: bool,
    },
}

enum Bound {
    One(TokenStream),
    Many(Vec<Bound>),
}

type Bindings = HashMap<String, Bound>;

impl Rules {
    pub fn new(rules: TokenStream) -> Self {
        let halves: Vec<_> =
            rules.into_iter().filter_map(|token| as_group(&token).map(Group::stream)).collect();
        Self(halves.chunks_exact(2).map(|rule| (pieces(&rule[0], true), pieces(&rule[1], false))).collect())
    }

    /// What the first rule that matches `arguments` makes of them.
    pub fn apply(&self, arguments: &TokenStream) -> Option<TokenStream> {
        within(arguments.clone(), |input| {
            let (bindings, body) = self.0.iter().find_map(|(matcher, body)| {
                let input = input.fork();
                Some((bind(matcher, &input).filter(|_| input.is_empty())?, body))
            })?;
            fill(body, &bindings, &[])
        })
    }
}

fn as_group(token: &TokenTree) -> Option<&Group> {
    if let TokenTree::Group(group) = token { Some(group) } else { None }
}

fn is_among(token: &TokenTree, marks: &str) -> bool {
    matches!(token, TokenTree::Punct(punct) if marks.contains(punct.as_char()))
}

fn pieces(tokens: &TokenStream, is_matcher: bool) -> Vec<Piece> {
    let tokens: Vec<_> = tokens.clone().into_iter().collect();
    let (mut rest, mut found) = (&tokens[..], Vec::new());
    while let [first, after @ ..] = rest {
        let piece;
        (piece, rest) = match (is_among(first, "$"), after) {
            (true, [TokenTree::Ident(name), rest @ ..]) if name == "crate" => {
                (Piece::Token(name.clone().into()), rest)
            }
            (true, [TokenTree::Ident(name), _, kind, rest @ ..]) if is_matcher => {
                (Piece::Variable(name.clone(), kind.to_string()), rest)
            }
            (true, [TokenTree::Ident(name), rest @ ..]) => {
                (Piece::Variable(name.clone(), String::new()), rest)
            }
            (true, [TokenTree::Group(body), rest @ ..]) if !rest.is_empty() => {
                let at = rest.iter().take(3).position(|token| is_among(token, "*+?")).unwrap_or(0);
                let repetition = Piece::Repetition {
                    body: pieces(&body.stream(), is_matcher),
                    separator: rest[..at].iter().cloned().map(Piece::Token).collect(),
                    is_optional: !is_among(&rest[at], "+"),
                    is_single: is_among(&rest[at], "?"),
                };
                (repetition, &rest[at + 1..])
            }
            _ => match as_group(first) {
                Some(group) => (Piece::Group(group.delimiter(), pieces(&group.stream(), is_matcher)), after),
                None => (Piece::Token(first.clone()), after),
            },
        };
        found.push(piece);
    }
    found
}

fn variables(pieces: &[Piece]) -> Vec<String> {
    let names = pieces.iter().flat_map(|piece| match piece {
        Piece::Token(_) => Vec::new(),
        Piece::Variable(name, _) => vec![name.to_string()],
        Piece::Group(_, body) | Piece::Repetition { body, .. } => variables(body),
    });
    names.collect()
}

fn within<T>(tokens: TokenStream, read: impl FnOnce(ParseStream) -> Option<T>) -> Option<T> {
    let mut found = None;
    let parser = |input: ParseStream| {
        found = read(input);
        Ok(())
    };
    // The only error is that tokens are left over.
    let _ = parser.parse2(tokens);
    found
}

/// Repetitions are greedy: the compiler refuses nearly every call for which that would be wrong.
fn bind(matcher: &[Piece], input: ParseStream) -> Option<Bindings> {
    let mut bindings = Bindings::new();
    for piece in matcher {
        match piece {
            Piece::Token(wanted) => {
                let token = input.parse::<TokenTree>().ok()?;
                (as_group(&token).is_none() && token.to_string() == wanted.to_string()).then_some(())?;
            }
            Piece::Group(delimiter, body) => {
                let token = input.parse().ok()?;
                let inside = as_group(&token).filter(|group| group.delimiter() == *delimiter)?.stream();
                bindings.extend(within(inside, |input| bind(body, input).filter(|_| input.is_empty()))?);
            }
            Piece::Variable(name, kind) => {
                bindings.insert(name.to_string(), Bound::One(fragment(kind, input)?));
            }
            Piece::Repetition { body, separator, is_optional, is_single } => {
                let mut rounds = Vec::new();
                while rounds.is_empty() || !is_single {
                    let ahead = input.fork();
                    let is_separated = rounds.is_empty() || bind(separator, &ahead).is_some();
                    let round = is_separated.then(|| bind(body, &ahead)).flatten();
                    let Some(round) = round.filter(|_| ahead.cursor() != input.cursor()) else { break };
                    rounds.push(round);
                    input.advance_to(&ahead);
                }
                (*is_optional || !rounds.is_empty()).then_some(())?;
                for name in variables(body) {
                    let each = rounds.iter_mut().filter_map(|round| round.remove(&name)).collect();
                    bindings.insert(name, Bound::Many(each));
                }
            }
        }
    }
    Some(bindings)
}

fn fragment(kind: &str, input: ParseStream) -> Option<TokenStream> {
    let mut cursor = input.cursor();
    let matches = match kind {
        "tt" => token(input).is_some(),
        // A fragment that another macro has passed on is no name, whatever it holds.
        "ident" if cursor.group(Delimiter::None).is_some() => false,
        "ident" => input.call(Ident::parse_any).is_ok_and(|name| name != "_"),
        "lifetime" => input.parse::<syn::Lifetime>().is_ok(),
        "literal" => input.parse::<syn::Lit>().is_ok(),
        "vis" => input.parse::<syn::Visibility>().is_ok(),
        "ty" => input.parse::<syn::Type>().is_ok(),
        "path" => input.parse::<syn::Path>().is_ok(),
        "meta" => input.parse::<syn::Meta>().is_ok(),
        "item" => input.parse::<syn::Item>().is_ok(),
        "block" => input.parse::<syn::Block>().is_ok(),
        "expr" | "expr_2021" => input.parse::<syn::Expr>().is_ok(),
        "pat" => input.call(syn::Pat::parse_multi_with_leading_vert).is_ok(),
        "pat_param" => input.call(syn::Pat::parse_single).is_ok(),
        "stmt" => statement(input),
        _ => false,
    };
    matches.then_some(())?;
    let mut tokens = TokenStream::new();
    while cursor < input.cursor() {
        let (token, rest) = cursor.token_tree()?;
        tokens.extend([token]);
        cursor = rest;
    }
    let is_open = ["tt", "ident", "lifetime"].contains(&kind);
    Some(if is_open { tokens } else { TokenTree::from(Group::new(Delimiter::None, tokens)).into() })
}

/// Passes over what comes before the marks that may follow a `stmt`.
fn statement(input: ParseStream) -> bool {
    let start = input.cursor();
    let ends = || input.peek(syn::Token![;]) || input.peek(syn::Token![,]) || input.peek(syn::Token![=>]);
    while !ends() && token(input).is_some() {}
    input.cursor() != start
}

/// Passes over one `tt`. A lifetime or an operator is several tokens to a procedural macro.
fn token(input: ParseStream) -> Option<()> {
    let mut text = String::new();
    while let TokenTree::Punct(mark) = input.parse().ok()? {
        text.push(mark.as_char());
        let joins = input.cursor().punct().is_some_and(|(next, _)| {
            OPERATORS.split(' ').any(|operator| operator.starts_with(&format!("{text}{}", next.as_char())))
        });
        if text != "'" && !(joins && mark.spacing() == Spacing::Joint) {
            break;
        }
    }
    Some(())
}

/// `rounds` says how far each repetition round `body` has got.
fn fill(body: &[Piece], bindings: &Bindings, rounds: &[usize]) -> Option<TokenStream> {
    let bound = |name: &String| {
        rounds.iter().try_fold(bindings.get(name)?, |bound, &round| match bound {
            Bound::One(_) => Some(bound),
            Bound::Many(each) => each.get(round),
        })
    };
    let mut tokens = Vec::new();
    for piece in body {
        match piece {
            Piece::Token(token) => tokens.push(token.clone()),
            Piece::Group(delimiter, body) => {
                tokens.push(Group::new(*delimiter, fill(body, bindings, rounds)?).into());
            }
            Piece::Variable(name, _) => match bound(&name.to_string()) {
                Some(Bound::One(fragment)) => tokens.extend(fragment.clone()),
                Some(Bound::Many(_)) => return None,
                // It belongs to a macro that this one defines.
                None => tokens.extend(quote::quote!($#name)),
            },
            Piece::Repetition { body, separator, .. } => {
                let count = variables(body).iter().find_map(|name| match bound(name)? {
                    Bound::One(_) => None,
                    Bound::Many(each) => Some(each.len()),
                });
                for round in 0..count? {
                    tokens.extend(fill(if round > 0 { separator } else { &[] }, bindings, rounds)?);
                    tokens.extend(fill(body, bindings, &[rounds, &[round]].concat())?);
                }
            }
        }
    }
    Some(tokens.into_iter().collect())
}

#[cfg(test)]
mod tests {
    use proc_macro2::TokenStream;

    use super::Rules;

    fn apply(rules: &str, arguments: &str) -> Option<String> {
        let tokens = |text: &str| text.parse::<TokenStream>().unwrap();
        Rules::new(tokens(rules)).apply(&tokens(arguments)).map(|made| made.to_string().replace(' ', ""))
    }

    #[test]
    fn the_first_rule_that_takes_all_arguments_applies() {
        let rules = "($a:ident) => { one }; (tag $t:ty) => { two $t }; ($a:tt $b:tt) => { $b $a }";
        let made = ["x", "tag Vec<u8>", "=> 'a", "a b c"].map(|arguments| apply(rules, arguments));
        assert_eq!(
            made.each_ref().map(Option::as_deref),
            [Some("one"), Some("twoVec<u8>"), Some("'a=>"), None]
        );
    }

    #[test]
    fn the_first_mark_that_can_end_a_repetition_does() {
        let rules = "($($b:ident),*) => { $($b +)* ?Sized }";
        assert_eq!(apply(rules, "Send, Sync").as_deref(), Some("Send+Sync+?Sized"));
    }

    #[test]
    fn a_statement_ends_before_its_separator() {
        let rules = "($($s:stmt);*) => { $([$s])* }";
        assert_eq!(apply(rules, "let a = 1; f(a)").as_deref(), Some("[leta=1][f(a)]"));
    }

    #[test]
    fn repetitions_nest_and_may_be_empty() {
        let rules = "($n:ident: $($v:ident($($t:ty),*)),+ $(,)?) => { $($n::$v[$($t)|*]);* }";
        assert_eq!(apply(rules, "E: A(), B(u8, i8),").as_deref(), Some("E::A[];E::B[u8|i8]"));
        assert_eq!(apply(rules, "E:"), None);
    }
}
