//! Mistakes that only the items round a type show, and that the compiler would report many times over.
//!
//! Where there is any doubt, nothing is reported, and the compiler has the last word.

use proc_macro2::Ident;
use syn::{Data, DeriveInput, File};

use super::catalog::{Catalog, Declaration};
use super::config::Config;
use super::groups::Group;
use super::items::Home;
use crate::errors::Errors;
use crate::generics::Generics;
use crate::options::Options;
use crate::source::{self, Sources};
use crate::types::{self, show};
use crate::{edition, refusal};

/// Reports a layer whose name is in use, and says whether it has.
pub fn layer(
    declaration: &Declaration,
    given: &Options,
    catalog: &Catalog,
    sources: &Sources,
    errors: &mut Errors,
) -> bool {
    let Declaration { name, home, .. } = declaration;
    let layer = given.layer_of(name);
    let is_declared = declaration.is_sure && given.flag("no_layer").is_none();
    let clashes = is_declared && is_in_use(&layer, !declaration.fields.is_empty(), home, catalog, sources);
    if clashes {
        errors.at(&layer, refusal::layer_in_use(name, &layer));
    }
    clashes
}

/// Whether the name of the layer of `input` is in use, by the items beside it in its file.
pub fn is_in_use_beside(input: &DeriveInput, layer: &Ident) -> bool {
    let Some(items) = source::beside(&input.ident, &layer.to_string()) else { return false };
    let items: Vec<_> =
        items.into_iter().flat_map(edition::parse::<File>).flat_map(|file| file.items).collect();
    let has_fields = match &input.data {
        Data::Struct(data) => !data.fields.is_empty(),
        Data::Enum(data) => data.variants.iter().any(|variant| !variant.fields.is_empty()),
        Data::Union(_) => false,
    };
    let sources = Sources::default();
    let catalog = Catalog::new(&input.ident, &items, &Config::default(), Some(&sources));
    is_in_use(layer, has_fields, &Home::new(), &catalog, &sources)
}

fn is_in_use(layer: &Ident, has_fields: bool, home: &Home, catalog: &Catalog, sources: &Sources) -> bool {
    // A function or a constant may share the name.
    let imported = catalog.sure_import(layer, home);
    let imports_type = || imported.is_some_and(|target| sources.is_type(&target.to_string()));
    // A layer with fields has parameters, so a field's type without any is meant to be another.
    let holds_other = |owner: &Declaration| {
        let mut paths = owner.fields.iter().flat_map(types::type_paths);
        owner.is_sure
            && owner.home == *home
            && paths.any(|path| path.is_ident(layer) && !owner.has_param(path))
    };
    let may_be_other = imported.is_some() || catalog.has_glob(home) || catalog.has_calls;
    catalog.is_taken(layer, home)
        || has_fields && may_be_other && catalog.declarations.iter().any(holds_other)
        || imports_type()
}

/// Reports a group whose members take different parameters, and says whether it has.
pub fn parameters(group: &Group, catalog: &Catalog, config: &Config, errors: &mut Errors) -> bool {
    let members = group.members.iter().map(|&index| &catalog.declarations[index]);
    let mut members = members.filter(|member| config.keeps(&member.cfgs) == Some(true));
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
