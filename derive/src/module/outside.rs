//! Turns the path to this crate, which is written for the inside of the module, into one for its outside.

use proc_macro2::Ident;
use syn::{Item, ItemMod, Path, parse_quote};

use super::catalog::quietly;
use super::config::Config;
use super::items;
use super::items::type_name;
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
            let (root, is_sure) = (item.leading_colon, Config::default().is_sure(&item.attrs));
            let meaning = |(mut path, imported): (Vec<Ident>, Option<&Ident>)| match imported {
                None if root.is_none() && path == ["super"] => None,
                None => Some(None),
                Some(imported) if imported == name => {
                    // `a::{self as b}` imports `a`.
                    if path.len() > 1 {
                        path.pop_if(|last| last == "self");
                    }
                    Some(is_sure.then(|| parse_quote!(#root #(#path)::*)))
                }
                Some(_) => None,
            };
            items::imports(&item.tree).into_iter().filter_map(meaning).collect()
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
