//! Mistakes that only the whole module shows, and that the compiler would report many times over.

use quote::format_ident;

use super::Group;
use super::catalog::{Catalog, Declaration};
use crate::errors::Errors;
use crate::generics::Generics;
use crate::options::Options;
use crate::refusal;
use crate::types::{self, show};

/// Reports a layer whose name is in use, and says whether it has.
pub fn layer(declaration: &Declaration, given: &Options, catalog: &Catalog, errors: &mut Errors) -> bool {
    let Declaration { name, home, .. } = declaration;
    let layer = given.layer.clone().unwrap_or_else(|| format_ident!("{}F", name));
    // A layer with fields has parameters, so a field's type without any is another type, from a glob.
    let neighbours = catalog.declarations.iter().filter(|other| other.is_enabled && other.home == *home);
    let hides_import = || {
        let mut paths = neighbours.flat_map(|other| &other.holds).flat_map(types::paths);
        catalog.has_glob(home) && !declaration.holds.is_empty() && paths.any(|path| path.is_ident(&layer))
    };
    let is_declared = declaration.is_enabled && given.flag("no_layer").is_none();
    let clashes = is_declared
        && (catalog.is_taken(&layer, home) || catalog.imports(&layer.to_string(), home) || hides_import());
    if clashes {
        errors.at(&layer, refusal::layer_in_use(name, &layer));
    }
    clashes
}

/// Reports a group whose members take different parameters, and says whether it has.
pub fn parameters(group: &Group, catalog: &Catalog, errors: &mut Errors) -> bool {
    let members = group.members.iter().map(|&index| &catalog.declarations[index]);
    let mut members = members.filter(|member| member.is_enabled);
    let Some(first) = members.next() else { return false };
    let Some(odd) = members.find(|member| member.kinds() != first.kinds()) else { return false };
    let spell = |member: &Declaration| show(Generics::new(&member.generics).apply(&member.name));
    let message = format!(
        "`{}` and `{}` hold each other, so they must take the same generic parameters\n\
         help: give them the same ones; a wrapper may hold members only through its parameters\n\
         help: or mark a field on the way between them `#[polytypic(constant)]`",
        spell(first),
        spell(odd)
    );
    errors.at(&odd.name, message);
    true
}
