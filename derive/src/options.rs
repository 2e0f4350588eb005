//! Reads `#[polytypic(..)]` on types, variants and fields.

use proc_macro2::{Group, Ident, TokenTree};
use quote::format_ident;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Meta, Path, Token, Type, parse_quote};

use crate::errors::Errors;

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Type,
    Variant,
    Field,
    Module,
}

/// Each option's name, where it belongs, and how it is written.
const OPTIONS: &[(&str, Place, &str)] = &[
    ("family", Place::Type, "family = path::to::Family"),
    ("layer", Place::Type, "layer = Name"),
    ("layer_derive", Place::Type, "layer_derive(Trait, ..)"),
    ("no_layer", Place::Type, "no_layer"),
    ("has_drop", Place::Type, "has_drop"),
    ("convert", Place::Type, "convert"),
    ("crate", Place::Type, "crate = path"),
    ("var", Place::Variant, "var"),
    ("ignore", Place::Field, "ignore"),
    ("constant", Place::Field, "constant"),
    ("as", Place::Field, "as = Type"),
    ("family", Place::Module, "family = Name"),
    ("convert", Place::Module, "convert"),
    ("crate", Place::Module, "crate = path"),
];

/// Options that contradict each other.
const CONFLICTS: &[[&str; 2]] = &[
    ["layer", "no_layer"],
    ["layer_derive", "no_layer"],
    ["ignore", "constant"],
    ["ignore", "as"],
    ["constant", "as"],
];

impl Place {
    fn noun(self) -> &'static str {
        match self {
            Self::Type => "a struct or enum",
            Self::Variant => "a variant",
            Self::Field => "a field",
            Self::Module => "`#[polytypic::module]`",
        }
    }
}

/// The options at one place. Those that do not belong there stay unset.
#[derive(Default)]
pub struct Options {
    given: Vec<Ident>,
    krate: Option<Path>,
    pub family: Option<Path>,
    pub layer: Option<Ident>,
    pub layer_derive: Vec<Path>,
    pub stands_for: Option<Type>,
    /// Whether an option could not be read, so that what the user meant is unknown.
    pub faulty: bool,
}

impl Options {
    pub fn read(attrs: &[Attribute], place: Place, errors: &mut Errors) -> Self {
        let mut options = Self::default();
        for attr in attrs.iter().filter(|attr| attr.path().is_ident("polytypic")) {
            if !matches!(attr.meta, Meta::List(_)) {
                options.faulty = true;
                errors.at(attr, format!("expected `#[polytypic(option)]`; {}", choices(place)));
            } else if let Err(error) =
                attr.parse_args_with(|input: ParseStream| options.parse(input, place, errors))
            {
                errors.push(error);
            }
        }
        options
    }

    /// Parses a list of options, going on after a faulty one.
    pub fn parse(&mut self, input: ParseStream, place: Place, errors: &mut Errors) -> syn::Result<()> {
        while !input.is_empty() {
            if let Err(error) = self.parse_one(input, place) {
                self.faulty = true;
                errors.push(error);
                skip_option(input)?;
            }
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(())
    }

    fn parse_one(&mut self, input: ParseStream, place: Place) -> syn::Result<()> {
        let name = input.call(Ident::parse_any).map_err(|error| {
            syn::Error::new(error.span(), format!("expected an option; {}", choices(place)))
        })?;
        let fail = |message: String| syn::Error::new(name.span(), message);
        let &(key, _, spelling) = OPTIONS
            .iter()
            .find(|(key, at, _)| name == key && *at == place)
            .ok_or_else(|| fail(unknown(&name.to_string(), place)))?;
        if self.flag(key).is_some() {
            return Err(fail(format!("`{key}` is given twice; remove one")));
        }
        let rivals = CONFLICTS.iter().filter(|pair| pair.contains(&key)).flatten();
        if let Some(rival) = rivals.copied().find_map(|rival| self.flag(rival)) {
            return Err(fail(format!("`{key}` cannot be combined with `{rival}`; keep one of them")));
        }
        match self.parse_value(key, input) {
            Ok(()) if input.is_empty() || input.peek(Token![,]) => self.given.push(name),
            _ => return Err(fail(format!("write this option as `{spelling}`"))),
        }
        Ok(())
    }

    fn parse_value(&mut self, key: &str, input: ParseStream) -> syn::Result<()> {
        fn value<T: syn::parse::Parse>(input: ParseStream) -> syn::Result<Option<T>> {
            input.parse::<Token![=]>()?;
            input.parse().map(Some)
        }
        match key {
            "family" => self.family = value(input)?,
            "layer" => self.layer = value(input)?,
            "layer_derive" => self.layer_derive = paths(input)?,
            "crate" => self.krate = value(input)?,
            "as" => self.stands_for = value(input)?,
            _ => {}
        }
        Ok(())
    }

    /// The place where the option `key` was given, if it was.
    pub fn flag(&self, key: &str) -> Option<&Ident> {
        self.given.iter().find(|name| *name == key)
    }

    pub fn krate(&self) -> Path {
        self.krate.clone().unwrap_or_else(default_crate)
    }

    pub fn layer_of(&self, name: &Ident) -> Ident {
        self.layer.clone().unwrap_or_else(|| format_ident!("{}F", name))
    }
}

pub fn default_crate() -> Path {
    parse_quote!(::polytypic)
}

/// A list of paths in parentheses. It is parsed apart, so that a fault in it is one error.
fn paths(input: ParseStream) -> syn::Result<Vec<Path>> {
    if !input.peek(syn::token::Paren) {
        return Err(input.error("expected parentheses"));
    }
    let list = |input: ParseStream| input.parse_terminated(Path::parse_mod_style, Token![,]);
    Ok(list.parse2(input.parse::<Group>()?.stream())?.into_iter().collect())
}

/// Skips to the next comma that is outside angle brackets.
fn skip_option(input: ParseStream) -> syn::Result<()> {
    let mut depth = 0_usize;
    while !input.is_empty() && (depth > 0 || !input.peek(Token![,])) {
        match input.parse()? {
            TokenTree::Punct(punct) if punct.as_char() == '<' => depth += 1,
            TokenTree::Punct(punct) if punct.as_char() == '>' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

fn unknown(name: &str, place: Place) -> String {
    if let Some((_, home, _)) = OPTIONS.iter().find(|(key, ..)| *key == name) {
        return format!("`{name}` belongs on {}, not on {}; move it there", home.noun(), place.noun());
    }
    let here = OPTIONS.iter().filter(|(_, at, _)| *at == place);
    match here.map(|(key, _, spelling)| (distance(name, key), spelling)).min() {
        Some((edits, spelling)) if edits <= 2 && edits * 2 <= name.len() => {
            format!("unknown option `{name}`; did you mean `{spelling}`?")
        }
        _ => format!("unknown option `{name}`; {}", choices(place)),
    }
}

fn choices(place: Place) -> String {
    let here = OPTIONS.iter().filter(|(_, at, _)| *at == place);
    let spellings: Vec<_> = here.map(|(.., spelling)| format!("`{spelling}`")).collect();
    format!("{} takes {}", place.noun(), spellings.join(", "))
}

/// The least number of one-character edits that turn `from` into `to`.
fn distance(from: &str, to: &str) -> usize {
    let mut row: Vec<usize> = (0..=to.len()).collect();
    for old in from.bytes() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, new) in to.bytes().enumerate() {
            let best = (diagonal + usize::from(old != new)).min(row[at] + 1).min(row[at + 1] + 1);
            diagonal = std::mem::replace(&mut row[at + 1], best);
        }
    }
    row[to.len()]
}
