//! `#[polytypic::module]`: writes the derives and the `family!`s that a user would write by hand.

mod items;
mod config;
mod groups;
mod rules;
mod macros;
mod catalog;
mod aliases;
mod bounds;
mod clashes;
mod outside;
mod unseen;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::parse::{Nothing, ParseStream, Parser};
use syn::{Attribute, Field, Item, ItemMod, Path, parse_quote};

use self::catalog::{Catalog, Declaration, quietly};
pub use self::clashes::is_in_use_beside;
use self::config::{Config, derives_repr};
use self::groups::Group;
use self::unseen::Unseen;
use crate::errors::Errors;
use crate::generics::Generics;
use crate::options::{Options, Place};
use crate::source::Sources;
use crate::types::{self, show};

/// Unless `is_configured`, a module with conditions that matter is only sent round to learn which hold.
pub fn expand(arguments: TokenStream, item: TokenStream, is_configured: bool) -> TokenStream {
    let mut errors = Errors::default();
    let mut options = Options::default();
    if let Err(error) =
        (|input: ParseStream| options.parse(input, Place::Module, &mut errors)).parse2(arguments.clone())
    {
        errors.push(error);
    }
    let item = match items::module.parse2(item.clone()) {
        Ok(mut module) => {
            let mut config = Config::survey(&mut module);
            if !is_configured
                && let Some(krate) = outside::krate(&options, &module)
                && let Some(ballot) = config.ballot(&arguments, &krate)
            {
                return quote!(#ballot #item);
            }
            config.apply(&mut module);
            annotate(&mut module, &options, &config, &mut errors);
            quote!(#module)
        }
        Err(error) if items::is_inline_module(&item) => {
            errors.push(error);
            item
        }
        Err(_) => {
            let message = "`#[polytypic::module]` goes on an inline module, `mod ast { .. }`; for one type use \
                           `#[derive(Repr)]`, and for types in several files use `polytypic::family!`";
            errors.push(syn::Error::new(Span::call_site(), message));
            item
        }
    };
    let errors = errors.into_tokens();
    quote!(#errors #item)
}

/// Whether the module has derived for an item, and this is the user's own derive under another name.
///
/// A derive sees only the `derive` attributes after its own, so just the module's sees the empty one.
pub fn is_derived(attrs: &[Attribute]) -> bool {
    attrs.iter().any(|attr| attr.path().is_ident("polytypic_derived"))
        && !attrs.iter().any(|attr| attr.path().is_ident("derive") && attr.parse_args::<Nothing>().is_ok())
}

fn annotate(module: &mut ItemMod, options: &Options, config: &Config, errors: &mut Errors) {
    let Some((_, items)) = &mut module.content else { return };
    let sources = Sources::default();
    let catalog = Catalog::new(&module.ident, items, config, None);
    // Families and derives rest on what is written alone. What is foreseen only words errors and warnings.
    let foreseen = catalog.has_calls.then(|| Catalog::new(&module.ident, items, config, Some(&sources)));
    let foreseen = foreseen.as_ref().unwrap_or(&catalog);
    let name = options.family.as_ref().and_then(|path| {
        if path.get_ident().is_none() {
            errors.at(
                path,
                "give the family a plain name, as in `family = Ast`; its parameters are its members'",
            );
        }
        let name = &path.segments.last()?.ident;
        if catalog.is_taken(name, &Vec::new()) {
            errors.at(
                name,
                format!("the family is a type of its own, but `{name}` is in use; give it another name"),
            );
            return Some(format_ident!("__{name}Family"));
        }
        Some(name.clone())
    });
    let mut groups = find_groups(&catalog, name);
    let faulty = groups.extract_if(.., |group| clashes::parameters(group, &catalog, config, errors));
    let faulty: Vec<_> = faulty.flat_map(|group| group.members).collect();
    let (krate, unseen) = (options.krate(), Unseen::new(foreseen, &sources));
    Annotator {
        catalog: &catalog,
        foreseen,
        sources: &sources,
        groups: &groups,
        faulty,
        unseen,
        krate: &krate,
        converts: options.flag("convert").is_some(),
        errors,
        next: 0,
    }
    .items(items);
    items.extend(groups.iter().map(|group| Item::Verbatim(declare(group, &catalog, &krate))));
}

fn find_groups(catalog: &Catalog, united: Option<Ident>) -> Vec<Group> {
    let all = &catalog.declarations;
    let is_candidate = |index: &usize| !all[*index].is_alias && !all[*index].is_settled;
    let mut components = groups::components(&catalog.edges());
    components.iter_mut().for_each(|component| component.retain(is_candidate));
    components.retain(|component| !component.is_empty());

    let mut groups = Vec::new();
    if let Some(name) = united {
        let edges = catalog.edges();
        let weight = |group: &&Vec<usize>| (group.len(), edges[group[0]].contains(&group[0]));
        if let Some(largest) = components.iter().rev().max_by_key(weight) {
            let wanted = all[largest[0]].kinds();
            let wrappers = wrappers(catalog);
            let joins = |group: &mut Vec<usize>| {
                all[group[0]].kinds() == wanted && !group.iter().any(|index| wrappers.contains(index))
            };
            let mut members: Vec<_> = components.extract_if(.., joins).flatten().collect();
            members.sort_unstable();
            groups.extend((!members.is_empty()).then_some(Group { name, members }));
        }
    }
    for members in components {
        let first = &all[members[0]];
        // Alternatives by `cfg` are one type.
        if members.iter().any(|&other| (&all[other].name, &all[other].home) != (&first.name, &first.home)) {
            let mut name = format_ident!("{}Family", first.name);
            while groups.iter().any(|group| group.name == name)
                || all.iter().any(|other| other.name == name)
                || catalog.is_taken(&name, &Vec::new())
                || catalog.imports(&name.to_string(), &Vec::new())
                || catalog.holds_imported(&name)
            {
                name = format_ident!("{name}Family");
            }
            groups.push(Group { name, members });
        }
    }
    groups
}

/// The generic types that are applied to something else than their user's parameters, as `Spanned<Expr>` is.
fn wrappers(catalog: &Catalog) -> Vec<usize> {
    let uses = catalog.declarations.iter().filter(|user| !user.is_alias).flat_map(|user| {
        let own: Vec<_> = Generics::new(&user.generics).arguments().into_iter().map(show).collect();
        let paths = user.holds.iter().flat_map(types::paths);
        let applied = paths.filter(move |path| {
            let arguments = types::arguments(path);
            !arguments.is_empty() && !arguments.into_iter().map(show).eq(own.iter().cloned())
        });
        applied.flat_map(|path| catalog.resolve(path, &user.home))
    });
    uses.collect()
}

fn declare(Group { name, members }: &Group, catalog: &Catalog, krate: &Path) -> TokenStream {
    let members: Vec<_> = members.iter().map(|&index| &catalog.declarations[index]).collect();
    let mut generics = Generics::new(&members[0].generics);
    generics.predicates.extend(bounds::missing(members[0], &members));
    generics.predicates.extend(bounds::outlives(&generics, &members));
    let (params, bounds) = (generics.declaration(), generics.where_clause());
    let doc = format!("The family of `{}` and the types that are traversed with it.", members[0].name);
    let members = members.iter().map(|Declaration { cfgs, home, name, .. }| {
        let member = generics.apply(name);
        quote!(#(#cfgs)* #(#home::)* #member)
    });
    quote!(#krate::family! { crate = #krate; #[doc = #doc] pub #name<#params>: #(#members),* #bounds })
}

/// Walks the items in the catalog's order.
struct Annotator<'a> {
    catalog: &'a Catalog,
    foreseen: &'a Catalog,
    sources: &'a Sources,
    groups: &'a [Group],
    /// The members of groups that cannot be families. They get stubs, to keep further errors away.
    faulty: Vec<usize>,
    unseen: Unseen<'a>,
    krate: &'a Path,
    converts: bool,
    errors: &'a mut Errors,
    next: usize,
}

impl Annotator<'_> {
    fn items(&mut self, items: &mut [Item]) {
        for item in items {
            match item {
                Item::Struct(item) => self.datatype(&mut item.attrs, item.fields.iter_mut()),
                Item::Enum(item) => {
                    self.datatype(
                        &mut item.attrs,
                        item.variants.iter_mut().flat_map(|variant| &mut variant.fields),
                    );
                }
                Item::Type(_) => self.next += 1,
                Item::Mod(ItemMod { content: Some((_, items)), .. }) => self.items(items),
                _ => {}
            }
        }
    }

    fn datatype<'f>(&mut self, attrs: &mut Vec<Attribute>, fields: impl Iterator<Item = &'f mut Field>) {
        let (index, krate) = (self.next, self.krate);
        self.next += 1;
        let declaration = &self.catalog.declarations[index];
        let given = quietly(attrs, Place::Type);
        if declaration.is_settled && given.family.is_none() {
            return;
        }
        if !attrs.iter().any(|attr| derives_repr(&attr.meta)) {
            attrs.splice(..0, [parse_quote!(#[derive(#krate::Repr)]), parse_quote!(#[derive()])]);
            attrs.push(parse_quote!(#[polytypic_derived]));
        }
        if given.flag("crate").is_none() {
            attrs.push(parse_quote!(#[polytypic(crate = #krate)]));
        }
        if self.converts && given.flag("convert").is_none() {
            attrs.push(parse_quote!(#[polytypic(convert)]));
        }
        if declaration.has_drop && given.flag("has_drop").is_none() {
            attrs.push(parse_quote!(#[polytypic(has_drop)]));
        }
        if clashes::layer(declaration, &given, self.foreseen, self.sources, self.errors) {
            attrs.push(parse_quote!(#[polytypic_faulty(layer)]));
        }
        if self.faulty.contains(&index) {
            attrs.push(parse_quote!(#[polytypic_faulty(fields)]));
        }
        let group = self.groups.iter().find(|group| group.members.contains(&index));
        if let Some(Group { name, .. }) = group {
            let up = declaration.home.iter().map(|_| quote!(super::));
            attrs.push(parse_quote!(#[polytypic(family = self::#(#up)* #name)]));
        }
        let members = group.map_or(std::slice::from_ref(&index), |group| &group.members);
        if declaration.generics.type_params().next().is_some() {
            let all: Vec<_> = members.iter().map(|&member| &self.catalog.declarations[member]).collect();
            let missing = bounds::missing(declaration, &all).into_iter();
            attrs.extend(missing.map(|bound| -> Attribute { parse_quote!(#[polytypic_bound(#bound)]) }));
        }
        let namesakes = self.namesakes(declaration, members);
        attrs
            .extend(namesakes.iter().map(|name| -> Attribute { parse_quote!(#[polytypic_namesake(#name)]) }));
        fields.for_each(|field| self.field(field, declaration, members));
    }

    fn field(&self, field: &mut Field, owner: &Declaration, members: &[usize]) {
        let Some(ty) = catalog::entered_type(field) else { return };
        let written_out = aliases::unalias(self.catalog, &ty, owner);
        if show(&written_out) != show(&ty) {
            let given = field.attrs.iter().filter_map(|attr| config::gives_options(&attr.meta));
            let attr = parse_quote!(#[cfg_attr(not(any(#(#given),*)), polytypic(as = #written_out))]);
            field.attrs.push(attr);
        }
        for (name, part) in self.unseen.hiding(&written_out, owner, members) {
            field.attrs.push(parse_quote!(#[polytypic_unseen(#name, #part)]));
        }
    }

    /// The members' names that stand for other types in the fields of `owner`.
    fn namesakes(&self, owner: &Declaration, members: &[usize]) -> Vec<Ident> {
        let all = &self.catalog.declarations;
        let is_other = |path: &&Path| {
            let name = &path.segments[0].ident;
            path.segments.len() == 1
                && members.iter().any(|&member| all[member].name == *name)
                && !self.catalog.named(path, owner).iter().any(|named| members.contains(named))
        };
        let paths = owner.holds.iter().flat_map(types::type_paths).filter(is_other);
        paths.map(|path| path.segments[0].ident.clone()).collect()
    }
}
