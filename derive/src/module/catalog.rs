//! The types that a module and its inline submodules declare, and what their paths refer to.

use std::collections::HashMap;

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Field, GenericArgument, GenericParam, Item, Path, Type, UseTree};

use crate::errors::Errors;
use crate::options::{Options, Place};
use crate::types::{self, Substitution};

/// A submodule, as a path from the annotated module.
pub type Home = Vec<Ident>;

pub struct Declaration {
    pub home: Home,
    pub name: Ident,
    pub generics: syn::Generics,
    /// The `cfg` attributes of the item and of the submodules round it.
    pub cfgs: Vec<Attribute>,
    /// The types of the fields that are entered, or the type that an alias stands for.
    pub holds: Vec<Type>,
    pub is_alias: bool,
    /// Whether it is left as it is: it has a `Repr` impl or a family of its own.
    pub is_settled: bool,
    pub has_drop: bool,
}

pub struct Catalog {
    root: Ident,
    /// In source order.
    pub declarations: Vec<Declaration>,
    by_name: HashMap<String, Vec<usize>>,
    /// What each name that a `use` brings into a submodule stands for.
    imports: HashMap<(Home, String), Vec<Ident>>,
    /// The trait and the implementing type of each impl.
    impls: Vec<(Home, String, Path)>,
}

impl Catalog {
    pub fn new(root: &Ident, items: &[Item]) -> Self {
        let (declarations, by_name, imports, impls) = Default::default();
        let mut catalog = Self { root: root.clone(), declarations, by_name, imports, impls };
        catalog.add(items, &Vec::new(), &[]);
        for (home, name, path) in std::mem::take(&mut catalog.impls) {
            for index in catalog.resolve(&path, &home) {
                catalog.declarations[index].has_drop |= name == "Drop";
                catalog.declarations[index].is_settled |= name == "Repr";
            }
        }
        catalog
    }

    fn add(&mut self, items: &[Item], home: &Home, outer: &[Attribute]) {
        let cfgs = |attrs: &[Attribute]| -> Vec<_> {
            outer.iter().chain(attrs).filter(|attr| attr.path().is_ident("cfg")).cloned().collect()
        };
        for item in items {
            let (attrs, name, generics, holds) = match item {
                Item::Struct(item) => (&item.attrs, &item.ident, &item.generics, entered(item.fields.iter())),
                Item::Enum(item) => {
                    let fields = item.variants.iter().flat_map(|variant| &variant.fields);
                    (&item.attrs, &item.ident, &item.generics, entered(fields))
                }
                Item::Type(item) => (&item.attrs, &item.ident, &item.generics, vec![(*item.ty).clone()]),
                Item::Mod(syn::ItemMod { attrs, ident, content: Some((_, items)), .. }) => {
                    self.add(items, &[home, std::slice::from_ref(ident)].concat(), &cfgs(attrs));
                    continue;
                }
                Item::Use(item) => {
                    self.import(&item.tree, home, &[]);
                    continue;
                }
                Item::Impl(syn::ItemImpl { trait_: Some((_, name, _)), self_ty, .. }) => {
                    let path = types::as_path(self_ty).cloned();
                    self.impls.extend(path.map(|path| (home.clone(), types::last_name(name), path)));
                    continue;
                }
                _ => continue,
            };
            self.by_name.entry(name.unraw().to_string()).or_default().push(self.declarations.len());
            self.declarations.push(Declaration {
                home: home.clone(),
                name: name.clone(),
                generics: generics.clone(),
                cfgs: cfgs(attrs),
                holds,
                is_alias: matches!(item, Item::Type(_)),
                is_settled: quietly(attrs, Place::Type).family.is_some(),
                has_drop: false,
            });
        }
    }

    fn import(&mut self, tree: &UseTree, home: &Home, prefix: &[Ident]) {
        let extended = |name: &Ident| [prefix, std::slice::from_ref(name)].concat();
        let (name, target) = match tree {
            UseTree::Path(path) => return self.import(&path.tree, home, &extended(&path.ident)),
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(tree, home, prefix));
            }
            UseTree::Glob(_) => return,
            UseTree::Name(name) => (&name.ident, &name.ident),
            UseTree::Rename(rename) => (&rename.rename, &rename.ident),
        };
        self.imports.insert((home.clone(), name.unraw().to_string()), extended(target));
    }

    /// The declarations that `path` refers to in `home`; several, if they are alternatives by `cfg`.
    pub fn resolve(&self, path: &Path, home: &Home) -> Vec<usize> {
        let mut names: Vec<_> = path.segments.iter().map(|segment| segment.ident.clone()).collect();
        let import =
            names.first().and_then(|first| self.imports.get(&(home.clone(), first.unraw().to_string())));
        if let Some(target) = import {
            names.splice(..1, target.iter().cloned());
        }
        let (Some(name), None) = (names.pop(), path.leading_colon) else { return Vec::new() };
        let Some(named) = self.by_name.get(&name.unraw().to_string()) else { return Vec::new() };
        let Some(target) = self.submodule(&names, home) else { return Vec::new() };
        let at_target: Vec<_> =
            named.iter().copied().filter(|&at| self.declarations[at].home == target).collect();
        // A name that its submodule does not declare is there through a glob or a re-export.
        let is_ours =
            names.is_empty() || self.declarations.iter().any(|other| other.home.starts_with(&target));
        if at_target.is_empty() && is_ours { named.clone() } else { at_target }
    }

    /// Where the module path `names` leads from `home`, unless it leaves the annotated module.
    fn submodule(&self, names: &[Ident], home: &Home) -> Option<Home> {
        if let Some(root) = names.iter().position(|name| *name == self.root).filter(|&root| root > 0) {
            return Some(names[root + 1..].to_vec());
        }
        let mut target = home.clone();
        for name in names.iter().filter(|name| *name != "self") {
            if name == "super" {
                target.pop()?;
            } else {
                target.push(name.clone());
            }
        }
        Some(target)
    }

    /// For each declaration, those that it holds.
    pub fn edges(&self) -> Vec<Vec<usize>> {
        self.declarations
            .iter()
            .map(|from| from.holds.iter().flat_map(|ty| self.held(ty, from)).collect())
            .collect()
    }

    fn held(&self, ty: &Type, owner: &Declaration) -> Vec<usize> {
        types::paths(ty).into_iter().flat_map(|path| self.named(path, owner)).collect()
    }

    /// What `path` refers to inside `owner`, whose parameters hide types of the same name.
    fn named(&self, path: &Path, owner: &Declaration) -> Vec<usize> {
        let is_param = owner.generics.type_params().any(|param| path.is_ident(&param.ident));
        if is_param { Vec::new() } else { self.resolve(path, &owner.home) }
    }

    /// `ty` with the aliases of its own submodule written out. Others may use names not in scope there.
    pub fn unalias(&self, ty: &Type, owner: &Declaration) -> Type {
        let mut ty = ty.clone();
        Unalias { catalog: self, owner, open: Vec::new() }.visit_type_mut(&mut ty);
        ty
    }
}

struct Unalias<'a> {
    catalog: &'a Catalog,
    owner: &'a Declaration,
    /// The aliases being written out; a cyclic one is left for the compiler to report.
    open: Vec<usize>,
}

impl VisitMut for Unalias<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        let Some(path) = types::as_path(ty) else { return };
        let [index] = self.catalog.named(path, self.owner)[..] else { return };
        let alias = &self.catalog.declarations[index];
        if let ([target], true) = (&alias.holds[..], alias.is_alias && alias.home == self.owner.home)
            && !self.open.contains(&index)
        {
            let mut target = target.clone();
            let mut instance = instance(&alias.generics, path);
            self.open.push(index);
            self.visit_type_mut(&mut target);
            self.open.pop();
            *ty = instance.apply(&target);
        }
    }
}

/// Binds the parameters of an alias to the arguments of `path`.
fn instance(generics: &syn::Generics, path: &Path) -> Substitution {
    let mut instance = Substitution::default();
    let mut arguments = types::arguments(path).into_iter();
    for param in &generics.params {
        match (param, arguments.next()) {
            (GenericParam::Lifetime(param), Some(GenericArgument::Lifetime(lifetime))) => {
                instance.lifetimes.push((param.lifetime.clone(), lifetime.clone()));
            }
            (GenericParam::Type(param), Some(GenericArgument::Type(ty))) => {
                instance.types.push((param.ident.clone(), ty.clone()));
            }
            (GenericParam::Type(param), None) => {
                instance.types.extend(param.default.clone().map(|default| (param.ident.clone(), default)));
            }
            _ => {}
        }
    }
    instance
}

fn entered<'a>(fields: impl Iterator<Item = &'a Field>) -> Vec<Type> {
    let entered = fields.filter_map(|field| {
        let options = quietly(&field.attrs, Place::Field);
        let is_entered = options.flag("constant").or(options.flag("ignore")).is_none();
        is_entered.then(|| options.stands_for.unwrap_or_else(|| field.ty.clone()))
    });
    entered.collect()
}

/// Reads options without reporting their errors, which the derive will do.
pub fn quietly(attrs: &[Attribute], place: Place) -> Options {
    Options::read(attrs, place, &mut Errors::default())
}
