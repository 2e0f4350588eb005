//! Reads a module item by item, so that one which `syn` does not know is passed on and spoils no other.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Item, ItemMod, UseTree, braced};

use crate::edition;

/// An inline module.
pub fn module(input: ParseStream) -> syn::Result<ItemMod> {
    let mut attrs = input.call(Attribute::parse_outer)?;
    let (vis, unsafety, mod_token) = (input.parse()?, input.parse()?, input.parse()?);
    let ident = edition::parse(input.parse::<TokenTree>()?.into())?;
    let body;
    let braces = braced!(body in input);
    attrs.extend(body.call(Attribute::parse_inner)?);
    let mut items = Vec::new();
    while !body.is_empty() {
        items.push(item(&body)?);
    }
    Ok(ItemMod { attrs, vis, unsafety, mod_token, ident, content: Some((braces, items)), semi: None })
}

/// The items in what a macro is given or makes.
pub fn all(tokens: TokenStream) -> Vec<syn::Result<Item>> {
    let read =
        |input: ParseStream| Ok(std::iter::from_fn(|| (!input.is_empty()).then(|| item(input))).collect());
    read.parse2(tokens).unwrap_or_else(|error| vec![Err(error)])
}

/// Each path in a `use`, and the name that it brings in. A glob has no name.
pub fn imports(tree: &UseTree) -> Vec<(Vec<Ident>, Option<&Ident>)> {
    match tree {
        UseTree::Path(step) => {
            let mut below = imports(&step.tree);
            below.iter_mut().for_each(|(path, _)| path.insert(0, step.ident.clone()));
            below
        }
        UseTree::Group(group) => group.items.iter().flat_map(imports).collect(),
        UseTree::Glob(_) => vec![(Vec::new(), None)],
        UseTree::Name(last) => vec![(vec![last.ident.clone()], Some(&last.ident))],
        UseTree::Rename(last) => vec![(vec![last.ident.clone()], Some(&last.rename))],
    }
}

fn item(input: ParseStream) -> syn::Result<Item> {
    let fork = input.fork();
    if let Ok(module) = module(&fork) {
        input.advance_to(&fork);
        return Ok(Item::Mod(module));
    }
    // An item ends at its `;` or braces. Where braces come early, as in `use a::{b};`, it goes on.
    let mut tokens = TokenStream::new();
    while !input.is_empty() {
        let token: TokenTree = input.parse()?;
        let ends = is_punct(&token, ';') || may_end(&token) && !goes_on(input);
        tokens.extend([token]);
        if ends {
            break;
        }
    }
    match edition::parse(tokens.clone()) {
        // To pass a type on would be to skip the children in it.
        Err(_) if !has_keyword(&tokens, &["enum", "mod", "struct"]) => Ok(Item::Verbatim(tokens)),
        parsed => parsed,
    }
}

pub fn is_inline_module(tokens: &TokenStream) -> bool {
    has_keyword(tokens, &["mod"])
        && tokens.clone().into_iter().last().is_some_and(|last| !is_punct(&last, ';'))
}

fn has_keyword(tokens: &TokenStream, keywords: &[&str]) -> bool {
    let is_among = |word: Ident| keywords.iter().any(|keyword| word == keyword);
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Group(group) => {
            group.delimiter() == Delimiter::None && has_keyword(&group.stream(), keywords)
        }
        TokenTree::Ident(word) => is_among(word),
        _ => false,
    })
}

fn is_punct(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

/// Whether `token` is braces, or a `macro_rules!` fragment that ends as an item does.
fn may_end(token: &TokenTree) -> bool {
    let TokenTree::Group(group) = token else { return false };
    match group.delimiter() {
        Delimiter::None => {
            group.stream().into_iter().last().is_some_and(|last| is_punct(&last, ';') || may_end(&last))
        }
        delimiter => delimiter == Delimiter::Brace,
    }
}

/// Whether the next token cannot begin an item.
fn goes_on(input: ParseStream) -> bool {
    input.cursor().punct().is_some_and(|(punct, _)| !"#:".contains(punct.as_char()))
}

/// A submodule, as a path from the annotated module.
pub type Home = Vec<Ident>;

/// The name that an item takes among the types, and its attributes.
pub fn type_name(item: &Item) -> Option<(&[Attribute], &Ident)> {
    match item {
        Item::Enum(item) => Some((&item.attrs, &item.ident)),
        Item::Mod(item) => Some((&item.attrs, &item.ident)),
        Item::Struct(item) => Some((&item.attrs, &item.ident)),
        Item::Trait(item) => Some((&item.attrs, &item.ident)),
        Item::Type(item) => Some((&item.attrs, &item.ident)),
        Item::Union(item) => Some((&item.attrs, &item.ident)),
        _ => None,
    }
}
