//! Foresees what the macro calls in a module declare. The compiler expands them only after the attribute.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, ItemMacro, LitStr, Macro};

use super::config::Config;
use super::items;
use super::items::{Home, type_name};
use super::rules::Rules;
use crate::source::{self, Sources};
use crate::types;

/// How deep calls may nest. Many crates raise the compiler's limit of 128.
const DEPTH: usize = 256;
/// How much text one written call may make, with all the calls in that text.
const FUEL: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Sight {
    /// These are the items.
    Sure,
    /// The items are those of every macro of the name.
    Alternatives,
    /// The rules are in another crate, which knows our types only from the arguments. The items are those
    /// that the arguments spell out.
    Arguments,
    /// There may be any further items.
    Blind,
}

struct Definition {
    name: String,
    home: Home,
    rules: TokenStream,
    is_sure: bool,
}

pub struct Macros<'a> {
    sources: &'a Sources,
    /// Those in the module so far.
    definitions: Vec<Definition>,
    fuel: usize,
    /// The calls that one written call has led to. Alternative macros mostly make the same ones.
    met: HashSet<(Home, String)>,
}

impl<'a> Macros<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Self { sources, definitions: Vec::new(), fuel: FUEL, met: HashSet::new() }
    }

    pub fn define(&mut self, name: &Ident, rules: &TokenStream, home: &Home, is_sure: bool) {
        self.definitions.push(Definition {
            name: name.to_string(),
            home: home.clone(),
            rules: rules.clone(),
            is_sure,
        });
    }

    /// `depth` is the number of calls that have led to this one.
    pub fn expand(&mut self, call: &Macro, home: &Home, depth: usize) -> (Vec<Item>, Sight) {
        if depth == 0 {
            self.fuel = FUEL;
            self.met.clear();
        }
        if !self.met.insert((home.clone(), call.to_token_stream().to_string())) {
            return (Vec::new(), Sight::Sure);
        }
        if depth == DEPTH || self.fuel == 0 {
            return (Vec::new(), Sight::Blind);
        }
        let (candidates, mut sight) = self.candidates(call, home);
        let mut made: Vec<_> =
            candidates.into_iter().filter_map(|rules| Rules::new(rules).apply(&call.tokens)).collect();
        if made.is_empty() {
            if types::last_name(&call.path) == "include" {
                made.extend(
                    call.parse_body::<LitStr>().ok().and_then(|path| source::included(&path.value())),
                );
            } else if sight != Sight::Sure {
                return (spelt(paste(call.tokens.clone())), Sight::Arguments);
            }
        }
        self.fuel = self.fuel.saturating_sub(made.iter().map(|tokens| tokens.to_string().len()).sum());
        let is_missing = made.is_empty();
        let mut items: Vec<_> = made.into_iter().flat_map(items::all).collect();
        if sight == Sight::Alternatives && call.path.get_ident().is_none() {
            // The path may lead to another crate's macro of this name.
            let spelt = spelt(paste(call.tokens.clone())).into_iter();
            items.extend(spelt.filter(|item| type_name(item).is_some()).map(Ok));
        }
        if is_missing || items.iter().any(Result::is_err) {
            sight = Sight::Blind;
        }
        (items.into_iter().flatten().collect(), sight)
    }

    /// The rules of the macros that `call` may mean.
    fn candidates(&self, call: &Macro, home: &Home) -> (Vec<TokenStream>, Sight) {
        let name = types::last_name(&call.path);
        let inside = self.definitions.iter().filter(|definition| definition.name == name);
        let nearest = match inside.clone().next_back() {
            _ if call.path.get_ident().is_none() => None,
            Some(last) => (last.is_sure && home.starts_with(&last.home)).then(|| last.rules.clone()),
            None => {
                let before =
                    self.sources.definition(&name).and_then(|item| syn::parse2::<ItemMacro>(item).ok());
                let is_sure = |item: &ItemMacro| {
                    item.ident.as_ref().is_some_and(|own| *own == name)
                        && Config::default().is_sure(&item.attrs)
                };
                before.filter(is_sure).map(|item| item.mac.tokens)
            }
        };
        match nearest {
            Some(rules) => (vec![rules], Sight::Sure),
            None => {
                let inside = inside.map(|definition| definition.rules.clone());
                (inside.chain(self.sources.rules(&name)).collect(), Sight::Alternatives)
            }
        }
    }
}

/// The items in `tokens`, also those in braces, as in `cfg_if!`.
fn spelt(tokens: TokenStream) -> Vec<Item> {
    let inside = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => spelt(group.stream()),
        _ => Vec::new(),
    };
    let items = items::all(tokens).into_iter().flatten().flat_map(|item| match item {
        Item::Verbatim(tokens) => tokens.into_iter().flat_map(inside).collect(),
        item => vec![item],
    });
    items.collect()
}

/// Makes one name of each `[<a B>]`, as `paste!` and its kin do.
fn paste(tokens: TokenStream) -> TokenStream {
    let pasted = tokens.into_iter().map(|token| match token {
        TokenTree::Group(group) => match pasted_name(&group) {
            Some(name) => name.into(),
            None => Group::new(group.delimiter(), paste(group.stream())).into(),
        },
        other => other,
    });
    pasted.collect()
}

fn pasted_name(group: &Group) -> Option<Ident> {
    let text = (group.delimiter() == Delimiter::Bracket).then(|| group.stream().to_string())?;
    let mut words = source::Tokens(text.strip_prefix('<')?.strip_suffix('>')?);
    let mut parts: Vec<String> = Vec::new();
    while let Some(word) = words.next() {
        if word != ":" {
            parts.push(word.trim_matches('"').to_owned());
        } else if words.next()?.ends_with("camel") {
            // The other cases are not those of a type's name.
            let capital = |word: &str| word.get(..1).map(|first| first.to_uppercase() + &word[1..]);
            let last = parts.pop()?;
            parts.extend(last.split('_').filter_map(capital));
        }
    }
    match source::Tokens(&parts.concat()).tree()? {
        TokenTree::Ident(name) => Some(name),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use quote::quote;

    use super::{paste, spelt, type_name};

    #[test]
    fn another_crates_macro_declares_what_its_arguments_spell() {
        let arguments =
            quote!(if #[cfg(unix)] { struct [<call_site:camel Node>](Expr); } else { enum Other {} });
        let items = spelt(paste(arguments));
        let names: Vec<_> = items.iter().filter_map(type_name).map(|(_, name)| name.to_string()).collect();
        assert_eq!(names, ["CallSiteNode", "Other"]);
    }
}
