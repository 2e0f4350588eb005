//! Which `cfg` conditions hold. An attribute macro sees the items inside its own before they are configured.
//!
//! The attributes of its own item are configured, though. So the module goes round once more, with
//! `#[cfg_attr(condition, polytypic_holds(n))]` for each condition that matters.

use std::collections::BTreeMap;

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, Item, ItemMod, LitInt, Meta, Path};

/// The conditions in a module, by their text.
#[derive(Default)]
pub struct Config {
    conditions: BTreeMap<String, (TokenStream, bool)>,
}

impl Config {
    /// Lists the conditions, none of which holds yet.
    pub fn survey(module: &mut ItemMod) -> Self {
        let mut config = Self::default();
        each_attribute_list(module, &mut |attrs, is_item| {
            attrs.iter().for_each(|attr| config.note(&attr.meta, is_item));
        });
        config
    }

    fn note(&mut self, meta: &Meta, is_item: bool) {
        let condition = match conditional(meta) {
            Some((condition, inner)) if matters(meta, is_item) => {
                inner.iter().for_each(|meta| self.note(meta, is_item));
                Some(condition)
            }
            _ => cfg(meta).filter(|_| is_item),
        };
        self.conditions.extend(condition.map(|condition| (condition.to_string(), (condition, false))));
    }

    /// The attributes that ask the compiler about each condition, if there are any.
    pub fn ballot(&self, arguments: &TokenStream, krate: &Path) -> Option<TokenStream> {
        let votes = self.conditions.values().enumerate().map(|(index, (condition, _))| {
            let index = Literal::usize_unsuffixed(index);
            quote!(#[cfg_attr(#condition, polytypic_holds(#index))])
        });
        (!self.conditions.is_empty())
            .then(|| quote!(#[#krate::__private::configured_module(#arguments)] #(#votes)*))
    }

    /// Takes the compiler's answers off `module`, and applies each `cfg_attr` that matters.
    pub fn apply(&mut self, module: &mut ItemMod) {
        let mut answers: Vec<_> = self.conditions.values_mut().collect();
        for vote in module.attrs.extract_if(.., |attr| attr.path().is_ident("polytypic_holds")) {
            let index = vote.parse_args::<LitInt>().and_then(|index| index.base10_parse::<usize>());
            if let Some((_, holds)) = index.ok().and_then(|index| answers.get_mut(index)) {
                *holds = true;
            }
        }
        each_attribute_list(module, &mut |attrs, is_item| {
            *attrs = attrs.drain(..).flat_map(|attr| self.expand(attr, is_item)).collect();
        });
    }

    fn expand(&self, attr: Attribute, is_item: bool) -> Vec<Attribute> {
        match conditional(&attr.meta).filter(|_| matters(&attr.meta, is_item)) {
            None => vec![attr],
            Some((condition, _)) if !self.holds(&condition) => Vec::new(),
            Some((_, inner)) => inner
                .into_iter()
                .flat_map(|meta| self.expand(Attribute { meta, ..attr.clone() }, is_item))
                .collect(),
        }
    }

    fn holds(&self, condition: &TokenStream) -> bool {
        self.conditions.get(&condition.to_string()).is_none_or(|(_, holds)| *holds)
    }

    /// Whether an item with these attributes is compiled.
    pub fn keeps(&self, attrs: &[Attribute]) -> bool {
        attrs.iter().filter_map(|attr| cfg(&attr.meta)).all(|condition| self.holds(&condition))
    }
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
    derives.any(|path| crate::types::last_name(&path) == "Repr")
}

/// Visits the attributes of each field and item that the module reads, and says which are an item's.
fn each_attribute_list(module: &mut ItemMod, visit: &mut impl FnMut(&mut Vec<Attribute>, bool)) {
    for item in module.content.iter_mut().flat_map(|(_, items)| items) {
        let attrs = match item {
            Item::Struct(item) => {
                item.fields.iter_mut().for_each(|field| visit(&mut field.attrs, false));
                &mut item.attrs
            }
            Item::Enum(item) => {
                let fields = item.variants.iter_mut().flat_map(|variant| &mut variant.fields);
                fields.for_each(|field| visit(&mut field.attrs, false));
                &mut item.attrs
            }
            Item::Mod(item) => {
                each_attribute_list(item, visit);
                &mut item.attrs
            }
            Item::Impl(item) => &mut item.attrs,
            Item::Macro(item) => &mut item.attrs,
            Item::Trait(item) => &mut item.attrs,
            Item::Type(item) => &mut item.attrs,
            Item::Union(item) => &mut item.attrs,
            Item::Use(item) => &mut item.attrs,
            _ => continue,
        };
        visit(attrs, true);
    }
}
