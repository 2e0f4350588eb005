//! Whether a user's arms take every value of a variant, as far as their spelling shows.
//!
//! If they seem to and do not, rustc says which pattern is missing.

use syn::{Lit, Pat, Path};

/// The patterns of one arm, by field. `None` takes anything.
pub type Row<'p> = Vec<Option<&'p Pat>>;

/// The types whose constructors a macro can know.
const KNOWN: [[&str; 2]; 3] = [["true", "false"], ["Some", "None"], ["Ok", "Err"]];

enum Head<'p> {
    /// It takes every value.
    Any,
    Known(&'static str, Option<&'p Pat>),
    Other,
}

/// `Name(..)` may be a struct or an imported variant, and `None` that of any enum. They count as a struct and
/// as `Option`'s only if `trusts_names`.
pub fn covers(rows: &[Row], trusts_names: bool) -> bool {
    let takes_all =
        |row: &Row| row.iter().flatten().all(|pattern| matches!(head(pattern, trusts_names), Head::Any));
    if rows.is_empty() || rows.iter().any(takes_all) {
        return !rows.is_empty();
    }
    let heads = rows.iter().flat_map(|row| {
        let cases = row[0].map_or(vec![None], |pattern| {
            alternatives(without_name(pattern)).into_iter().map(Some).collect()
        });
        cases.into_iter().map(|case| (case.map_or(Head::Any, |case| head(case, trusts_names)), &row[1..]))
    });
    let heads = Vec::from_iter(heads);
    let covers_for = |constructor: Option<&str>| {
        let rows = heads.iter().filter_map(|(head, rest)| match *head {
            Head::Any => Some([&[None][..usize::from(constructor.is_some())], rest].concat()),
            Head::Known(name, inner) if Some(name) == constructor => Some([&[inner], *rest].concat()),
            _ => None,
        });
        covers(&Vec::from_iter(rows), trusts_names)
    };
    let is_used =
        |name: &&str| heads.iter().any(|(head, _)| matches!(head, Head::Known(used, _) if used == name));
    match KNOWN.iter().find(|names| names.iter().any(is_used)) {
        Some(names) => names.iter().all(|name| covers_for(Some(name))),
        None => covers_for(None),
    }
}

/// The sides of an or-pattern, or the pattern itself.
pub fn alternatives(pattern: &Pat) -> Vec<&Pat> {
    match pattern {
        Pat::Or(choice) => choice.cases.iter().flat_map(alternatives).collect(),
        Pat::Paren(inner) => alternatives(&inner.pat),
        _ => vec![pattern],
    }
}

/// The pattern after `name @`.
fn without_name(pattern: &Pat) -> &Pat {
    if let Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), .. }) = pattern { inner } else { pattern }
}

fn head(pattern: &Pat, trusts_names: bool) -> Head<'_> {
    let known = |name: String, inner| {
        KNOWN.as_flattened().iter().find(|known| **known == name).map(|name| Head::Known(name, inner))
    };
    let standard = |path: &Path, inner| {
        let mut names = path.segments.iter().rev().map(|segment| segment.ident.to_string());
        let (variant, ty) = (names.next()?, names.next());
        known(variant, inner).filter(|_| trusts_names && ty.is_none_or(|ty| ty == "Option" || ty == "Result"))
    };
    let product = |path: Option<&Path>, parts: &mut dyn Iterator<Item = &Pat>| {
        let is_variant =
            |path: &Path| path.segments.iter().nth_back(1).is_some_and(|ty| is_capital(&ty.ident));
        let is_struct = path.is_none_or(|path| trusts_names && !is_variant(path));
        (is_struct && covers(&[parts.map(Some).collect()], trusts_names)).then_some(Head::Any)
    };
    let head = match without_name(pattern) {
        Pat::Wild(_) | Pat::Rest(_) => Some(Head::Any),
        Pat::Ident(name) if is_capital(&name.ident) => standard(&name.ident.clone().into(), None),
        Pat::Path(unit) => standard(&unit.path, None),
        Pat::Ident(_) => Some(Head::Any),
        Pat::Lit(syn::PatLit { lit: Lit::Bool(truth), .. }) => known(truth.value.to_string(), None),
        Pat::Reference(reference) => Some(head(&reference.pat, trusts_names)),
        Pat::Tuple(tuple) => product(None, &mut tuple.elems.iter()),
        Pat::TupleStruct(tuple) => standard(&tuple.path, tuple.elems.first())
            .or_else(|| product(Some(&tuple.path), &mut tuple.elems.iter())),
        Pat::Struct(named) => product(Some(&named.path), &mut named.fields.iter().map(|field| &*field.pat)),
        _ => None,
    };
    head.unwrap_or(Head::Other)
}

fn is_capital(name: &syn::Ident) -> bool {
    name.to_string().starts_with(char::is_uppercase)
}
