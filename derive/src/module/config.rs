//! Which `cfg` conditions hold. An attribute macro sees the items inside its own before they are configured.
//!
//! The attributes of its own item are configured, though. So the module goes round once more, with a
//! `cfg_attr` for each condition that matters. One that is not asked about stays unknown.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, Item, ItemMod, LitInt, Meta, Path};

use crate::source::INERT;
use crate::types::{self, show};

#[derive(Default)]
pub struct Config {
    /// Each condition, after those on which the compiler reads it at all.
    questions: Vec<(Vec<TokenStream>, TokenStream)>,
    /// By the text of the condition.
    answers: HashMap<String, bool>,
}

/// What the attributes round a place say about the conditions in it.
#[derive(Clone, Default)]
struct Context {
    guards: Vec<TokenStream>,
    /// Whether they may be unexpected. The user's `allow` would not cover our copy, so we make none.
    is_exempt: bool,
}

impl Config {
    /// Lists the conditions, none of which is known yet.
    pub fn survey(module: &mut ItemMod) -> Self {
        let mut config = Self::default();
        let root = Context { guards: Vec::new(), is_exempt: module.attrs.iter().any(exempts) };
        each_attribute_list(module, &root, &mut |attrs, is_item, outer| {
            let mut context = outer.clone();
            context.is_exempt |= attrs.iter().any(exempts);
            for attr in attrs.iter().filter(|_| !context.is_exempt) {
                config.note(&attr.meta, is_item, &context.guards);
                context.guards.extend(guard(&attr.meta));
            }
            context
        });
        let mut seen = HashSet::new();
        config
            .questions
            .retain(|(guards, condition)| seen.insert(quote!(#(#guards,)* #condition).to_string()));
        config
    }

    fn note(&mut self, meta: &Meta, is_item: bool, guards: &[TokenStream]) {
        let condition = match conditional(meta) {
            Some((condition, inner)) if matters(meta, is_item) => {
                let guards = [guards, std::slice::from_ref(&condition)].concat();
                inner.iter().for_each(|meta| self.note(meta, is_item, &guards));
                Some(condition)
            }
            _ => cfg(meta).filter(|_| is_item),
        };
        self.questions.extend(condition.map(|condition| (guards.to_vec(), condition)));
    }

    /// The attributes that ask the compiler about each condition, if there are any.
    pub fn ballot(&self, arguments: &TokenStream, krate: &Path) -> Option<TokenStream> {
        let votes = self.questions.iter().enumerate().map(|(index, (guards, condition))| {
            let index = Literal::usize_unsuffixed(index);
            let vote =
                quote!(cfg_attr(true, polytypic_read(#index), cfg_attr(#condition, polytypic_holds(#index))));
            guards.iter().rfold(vote, |vote, guard| quote!(cfg_attr(#guard, #vote)))
        });
        (!self.questions.is_empty())
            .then(|| quote!(#[#krate::__private::configured_module(#arguments)] #(#[#votes])*))
    }

    /// Takes the compiler's answers off `module`, and applies each `cfg_attr` that matters.
    pub fn apply(&mut self, module: &mut ItemMod) {
        for (name, holds) in [("polytypic_read", false), ("polytypic_holds", true)] {
            for vote in module.attrs.extract_if(.., |attr| attr.path().is_ident(name)) {
                let index = vote.parse_args::<LitInt>().and_then(|index| index.base10_parse::<usize>());
                let question = index.ok().and_then(|index| self.questions.get(index));
                self.answers.extend(question.map(|(_, condition)| (condition.to_string(), holds)));
            }
        }
        each_attribute_list(module, &(), &mut |attrs, is_item, ()| {
            *attrs = attrs.drain(..).flat_map(|attr| self.expand(attr, is_item)).collect();
        });
    }

    fn expand(&self, attr: Attribute, is_item: bool) -> Vec<Attribute> {
        let parts = conditional(&attr.meta).filter(|_| matters(&attr.meta, is_item));
        match parts.and_then(|(condition, inner)| Some((self.holds(&condition)?, inner))) {
            None => vec![attr],
            Some((false, _)) => Vec::new(),
            Some((true, inner)) => inner
                .into_iter()
                .flat_map(|meta| self.expand(Attribute { meta, ..attr.clone() }, is_item))
                .collect(),
        }
    }

    fn holds(&self, condition: &TokenStream) -> Option<bool> {
        self.answers.get(&condition.to_string()).copied()
    }

    /// Whether an item with these attributes is compiled, if that is known.
    pub fn keeps(&self, attrs: &[Attribute]) -> Option<bool> {
        let answers: Vec<_> = attrs
            .iter()
            .filter_map(|attr| guard(&attr.meta))
            .map(|condition| self.holds(&condition))
            .collect();
        if answers.contains(&Some(false)) { Some(false) } else { (!answers.contains(&None)).then_some(true) }
    }

    /// Whether something with these attributes is surely compiled as it is written.
    pub fn is_sure(&self, attrs: &[Attribute]) -> bool {
        self.keeps(attrs) == Some(true) && attrs.iter().all(|attr| is_inert(&attr.meta))
    }
}

fn is_inert(meta: &Meta) -> bool {
    match conditional(meta) {
        Some((_, inner)) => !matters(meta, true) && inner.iter().all(is_inert),
        None => INERT.iter().any(|name| meta.path().segments[0].ident == name),
    }
}

fn exempts(attr: &Attribute) -> bool {
    let text = if attr.path().is_ident("doc") { String::new() } else { show(attr) };
    ["allow", "expect"].iter().any(|level| text.contains(&format!("{level}(")))
        && ["unexpected_cfgs", "warnings"].iter().any(|lint| text.contains(lint))
}

/// The condition on which `meta` keeps its item, if it may remove it.
fn guard(meta: &Meta) -> Option<TokenStream> {
    let Some((condition, inner)) = conditional(meta) else { return cfg(meta) };
    let guards: Vec<_> = inner.iter().filter_map(guard).collect();
    (!guards.is_empty()).then(|| quote!(any(not(#condition), all(#(#guards),*))))
}

/// The condition on which `meta` gives options, if it may.
pub fn gives_options(meta: &Meta) -> Option<TokenStream> {
    let Some((condition, inner)) = conditional(meta) else {
        return meta.path().is_ident("polytypic").then(|| quote!(true));
    };
    let inner: Vec<_> = inner.iter().filter_map(gives_options).collect();
    (!inner.is_empty()).then(|| quote!(all(#condition, any(#(#inner),*))))
}

/// The parts of `name(first, second, ..)`.
fn arguments(meta: &Meta, name: &str) -> Option<Vec<TokenStream>> {
    let list = meta.require_list().ok().filter(|list| list.path.is_ident(name))?;
    let tokens: Vec<_> = list.tokens.clone().into_iter().collect();
    let parts = tokens.split(|token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ','));
    Some(parts.filter(|part| !part.is_empty()).map(|part| part.iter().cloned().collect()).collect())
}

fn cfg(meta: &Meta) -> Option<TokenStream> {
    arguments(meta, "cfg")?.into_iter().next()
}

/// The condition and the attributes of a `cfg_attr`.
fn conditional(meta: &Meta) -> Option<(TokenStream, Vec<Meta>)> {
    let mut parts = arguments(meta, "cfg_attr")?.into_iter();
    Some((parts.next()?, parts.map(syn::parse2).collect::<Result<_, _>>().ok()?))
}

/// Whether `meta` is, or may turn into, an attribute that the module reads.
fn matters(meta: &Meta, is_item: bool) -> bool {
    match conditional(meta) {
        Some((_, inner)) => inner.iter().any(|meta| matters(meta, is_item)),
        None => meta.path().is_ident("polytypic") || derives_repr(meta) || is_item && cfg(meta).is_some(),
    }
}

pub fn derives_repr(meta: &Meta) -> bool {
    let mut derives = arguments(meta, "derive").into_iter().flatten().flat_map(syn::parse2::<Path>);
    derives.any(|path| types::last_name(&path) == "Repr")
}

/// Visits the attributes of each field and item that the module reads, and says which are an item's.
/// What `visit` returns for one list, it is given for those below.
fn each_attribute_list<C>(
    module: &mut ItemMod,
    outer: &C,
    visit: &mut impl FnMut(&mut Vec<Attribute>, bool, &C) -> C,
) {
    for item in module.content.iter_mut().flat_map(|(_, items)| items) {
        let attrs = match item {
            Item::Enum(item) => &mut item.attrs,
            Item::Impl(item) => &mut item.attrs,
            Item::Macro(item) => &mut item.attrs,
            Item::Mod(item) => &mut item.attrs,
            Item::Struct(item) => &mut item.attrs,
            Item::Trait(item) => &mut item.attrs,
            Item::Type(item) => &mut item.attrs,
            Item::Union(item) => &mut item.attrs,
            Item::Use(item) => &mut item.attrs,
            _ => continue,
        };
        let context = visit(attrs, true, outer);
        match item {
            Item::Struct(item) => {
                for field in &mut item.fields {
                    visit(&mut field.attrs, false, &context);
                }
            }
            Item::Enum(item) => {
                for variant in &mut item.variants {
                    let context = visit(&mut variant.attrs, false, &context);
                    for field in &mut variant.fields {
                        visit(&mut field.attrs, false, &context);
                    }
                }
            }
            Item::Mod(item) => each_attribute_list(item, &context, visit),
            _ => {}
        }
    }
}
