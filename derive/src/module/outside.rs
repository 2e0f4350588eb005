//! Turns the path to this crate, which is written for the inside of the module, into one for its outside.

use proc_macro2::Ident;
use syn::{Item, ItemMod, Path, UseTree, parse_quote};

use super::catalog::{quietly, type_name};
use super::config::Config;
use crate::options::{Options, Place};

/// `None` if the module's items do not tell.
pub fn krate(options: &Options, module: &ItemMod) -> Option<Path> {
    let items = &module.content.as_ref()?.1;
    let of_types = items.iter().filter_map(type_name).map(|(attrs, _)| quietly(attrs, Place::Type));
    let given =
        of_types.filter(|_| options.flag("crate").is_none()).find(|given| given.flag("crate").is_some());
    let mut path = given.as_ref().unwrap_or(options).krate();
    // Each round writes out one import.
    for _ in 0..=items.len() {
        let names: Vec<_> = path.segments.iter().map(|segment| &segment.ident).collect();
        let (first, rest) = match &names[..] {
            [first, ..] if path.leading_colon.is_some() || *first == "crate" || *first == "$crate" => {
                return Some(path);
            }
            [first, second, rest @ ..] if *first == "super" && *second == "super" => {
                return Some(parse_quote!(super #(::#rest)*));
            }
            [first, rest @ ..] if *first == "super" => return Some(parse_quote!(self #(::#rest)*)),
            [first, second, rest @ ..] if *first == "self" => (*second, rest),
            all => all.split_first().map(|(first, rest)| (*first, rest))?,
        };
        let meanings: Vec<_> = items.iter().flat_map(|item| meanings(item, first)).collect();
        let written: Vec<_> = meanings.iter().flatten().collect();
        path = match written[..] {
            [] if meanings.is_empty() => return Some(parse_quote!(#first #(::#rest)*)),
            [only] if only.is_ident(first) => return Some(parse_quote!(#first #(::#rest)*)),
            [only] => parse_quote!(#only #(::#rest)*),
            _ => return None,
        };
    }
    None
}

/// What `item` makes `name` stand for; `None` for each meaning that it may give, but that has no path.
fn meanings(item: &Item, name: &Ident) -> Vec<Option<Path>> {
    match item {
        Item::Use(item) => {
            let root = Path { leading_colon: item.leading_colon, segments: Default::default() };
            let is_sure = Config::default().is_sure(&item.attrs);
            imports(&item.tree, &root, name).into_iter().map(|path| path.filter(|_| is_sure)).collect()
        }
        Item::ExternCrate(item) if item.rename.as_ref().is_some_and(|(_, rename)| rename == name) => {
            let krate = &item.ident;
            vec![(krate != "self").then(|| parse_quote!(::#krate))]
        }
        Item::Mod(item) if item.ident == *name => vec![None],
        Item::Macro(item) if item.ident.is_none() => vec![None],
        _ => Vec::new(),
    }
}

fn imports(tree: &UseTree, prefix: &Path, name: &Ident) -> Vec<Option<Path>> {
    let extended = |last: &Ident| {
        let mut path = prefix.clone();
        path.segments.extend(
            (last != "self" || prefix.segments.is_empty()).then(|| syn::PathSegment::from(last.clone())),
        );
        path
    };
    match tree {
        UseTree::Path(step) => imports(&step.tree, &extended(&step.ident), name),
        UseTree::Group(group) => group.items.iter().flat_map(|tree| imports(tree, prefix, name)).collect(),
        UseTree::Glob(_) if !prefix.is_ident("super") => vec![None],
        UseTree::Name(last) if last.ident == *name => vec![Some(extended(name))],
        UseTree::Rename(last) if last.rename == *name => vec![Some(extended(&last.ident))],
        _ => Vec::new(),
    }
}
