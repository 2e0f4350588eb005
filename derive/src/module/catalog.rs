//! The types that a module and its inline submodules declare, and what their paths refer to.

use std::collections::{HashMap, HashSet};
use std::mem::{Discriminant, discriminant};

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::{Attribute, Field, GenericParam, ImplItem, Item, ItemImpl, Path, Type, UseTree};

use super::config::Config;
use crate::errors::Errors;
use crate::options::{Options, Place};
use crate::source::sketch;
use crate::types;

/// A submodule, as a path from the annotated module.
pub type Home = Vec<Ident>;

pub struct Declaration {
    pub home: Home,
    pub name: Ident,
    pub generics: syn::Generics,
    /// The `cfg` attributes of the item and of the submodules round it.
    pub cfgs: Vec<Attribute>,
    /// Whether those hold. Groups are found without regard to it, so that their names do not change.
    pub is_enabled: bool,
    /// The types of the fields that are entered, or the type that an alias stands for.
    pub holds: Vec<Type>,
    pub is_alias: bool,
    /// Whether it is left as it is: it has a `Repr` impl or a family of its own.
    pub is_settled: bool,
    pub has_drop: bool,
}

impl Declaration {
    /// Which parameters are lifetimes, types and constants.
    pub fn kinds(&self) -> Vec<Discriminant<GenericParam>> {
        self.generics.params.iter().map(discriminant).collect()
    }
}

/// A macro call in the place of an item.
pub struct Call {
    pub home: Home,
    pub name: String,
    pub arguments: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Implemented {
    Drop,
    Repr,
}

pub struct Catalog {
    root: Ident,
    /// In source order.
    pub declarations: Vec<Declaration>,
    pub calls: Vec<Call>,
    by_name: HashMap<String, Vec<usize>>,
    /// What each name that a `use` brings into a submodule stands for.
    imports: HashMap<(Home, String), Vec<Ident>>,
    /// The submodules with a glob import.
    globs: HashSet<Home>,
    /// The names of types, traits and modules that are compiled.
    taken: HashSet<(Home, String)>,
    /// The trait and the implementing type of each impl.
    impls: Vec<(Home, Implemented, Path)>,
}

impl Catalog {
    pub fn new(root: &Ident, items: &[Item], config: &Config) -> Self {
        let (declarations, calls, by_name, imports, globs, taken, impls) = Default::default();
        let mut catalog =
            Self { root: root.clone(), declarations, calls, by_name, imports, globs, taken, impls };
        catalog.add(items, &Vec::new(), &[], config);
        for (home, implemented, path) in std::mem::take(&mut catalog.impls) {
            for index in catalog.resolve(&path, &home) {
                catalog.declarations[index].has_drop |= implemented == Implemented::Drop;
                catalog.declarations[index].is_settled |= implemented == Implemented::Repr;
            }
        }
        catalog
    }

    fn add(&mut self, items: &[Item], home: &Home, outer: &[Attribute], config: &Config) {
        let cfgs = |attrs: &[Attribute]| -> Vec<_> {
            outer.iter().chain(attrs).filter(|attr| attr.path().is_ident("cfg")).cloned().collect()
        };
        let is_enabled = |attrs: &[Attribute]| config.keeps(&cfgs(attrs));
        for item in items {
            let name = type_name(item).filter(|(attrs, _)| is_enabled(attrs));
            self.taken.extend(name.map(|(_, name)| (home.clone(), name.unraw().to_string())));
            let (attrs, name, generics, holds) = match item {
                Item::Struct(item) => (&item.attrs, &item.ident, &item.generics, entered(item.fields.iter())),
                Item::Enum(item) => {
                    let fields = item.variants.iter().flat_map(|variant| &variant.fields);
                    (&item.attrs, &item.ident, &item.generics, entered(fields))
                }
                Item::Type(item) => (&item.attrs, &item.ident, &item.generics, vec![(*item.ty).clone()]),
                Item::Mod(syn::ItemMod { attrs, ident, content: Some((_, items)), .. }) => {
                    self.add(items, &[home, std::slice::from_ref(ident)].concat(), &cfgs(attrs), config);
                    continue;
                }
                Item::Use(item) if is_enabled(&item.attrs) || !is_enabled(&[]) => {
                    self.import(&item.tree, home, &[]);
                    continue;
                }
                Item::Impl(item) if is_enabled(&item.attrs) => {
                    let found = implemented(item).zip(types::as_path(&item.self_ty));
                    self.impls
                        .extend(found.map(|(implemented, path)| (home.clone(), implemented, path.clone())));
                    continue;
                }
                Item::Macro(item) if item.ident.is_none() && is_enabled(&item.attrs) => {
                    let (name, arguments) = (types::last_name(&item.mac.path), item.mac.tokens.to_string());
                    self.calls.push(Call { home: home.clone(), name, arguments });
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
                is_enabled: is_enabled(attrs),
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
            UseTree::Glob(_) => return self.globs.extend([home.clone()]),
            UseTree::Name(name) => (&name.ident, &name.ident),
            UseTree::Rename(rename) => (&rename.rename, &rename.ident),
        };
        self.imports.insert((home.clone(), name.unraw().to_string()), extended(target));
    }

    /// The declarations that `path` refers to in `home`; several, if they are alternatives by `cfg`.
    pub fn resolve(&self, path: &Path, home: &Home) -> Vec<usize> {
        let mut names = self.imported(path, home);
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

    /// The names in `path`, with an import that begins it written out.
    fn imported(&self, path: &Path, home: &Home) -> Vec<Ident> {
        let mut names: Vec<_> = path.segments.iter().map(|segment| segment.ident.clone()).collect();
        let import =
            names.first().and_then(|first| self.imports.get(&(home.clone(), first.unraw().to_string())));
        if let Some(target) = import {
            names.splice(..1, target.iter().cloned());
        }
        names
    }

    /// The declarations of this name in any submodule, and those that are imported under it.
    pub fn called(&self, name: &str) -> Vec<usize> {
        let targets = self.imports.iter().filter(|((_, import), _)| import == name);
        let targets = targets.filter_map(|(_, target)| Some(target.last()?.unraw().to_string()));
        targets
            .chain([name.to_owned()])
            .filter_map(|name| self.by_name.get(&name))
            .flatten()
            .copied()
            .collect()
    }

    pub fn has_glob(&self, home: &Home) -> bool {
        self.globs.contains(home)
    }

    /// Whether a field holds a value of a type of this name that a glob brings in.
    pub fn holds_imported(&self, name: &Ident) -> bool {
        fn holds(ty: &Type, name: &Ident) -> bool {
            types::as_path(ty).is_some_and(|path| {
                let owns = ["Box", "Option", "Vec"].contains(&&*types::last_name(path));
                path.is_ident(name)
                    || owns && types::type_arguments(path).iter().any(|item| holds(item, name))
            })
        }
        let mut owners = self.declarations.iter().filter(|owner| self.has_glob(&owner.home));
        owners.any(|owner| owner.holds.iter().any(|ty| holds(ty, name)))
    }

    /// Whether `home` declares something of this name among its types.
    pub fn is_taken(&self, name: &Ident, home: &Home) -> bool {
        self.taken.contains(&(home.clone(), name.unraw().to_string()))
    }

    /// The last name of `path`, in a field of `owner`, if it stays in the module yet meets no declaration.
    pub fn undeclared(&self, path: &Path, owner: &Declaration) -> Option<String> {
        let mut names = self.imported(path, &owner.home);
        let name = names.pop()?.unraw().to_string();
        let target = self.submodule(&names, &owner.home)?;
        let may_declare = |call: &Call| match target.strip_prefix(&call.home[..]) {
            // The call may declare the submodule too, unless it only names it in a path.
            Some([submodule, ..]) => {
                let words = sketch::tokens(&call.arguments);
                words.windows(2).any(|pair| *submodule == pair[0] && pair[1] != ":")
            }
            _ => call.home.starts_with(&target),
        };
        let is_ours =
            path.leading_colon.is_none() && (names.is_empty() || self.calls.iter().any(may_declare));
        let is_param = owner.generics.type_params().any(|param| path.is_ident(&param.ident));
        (is_ours && !is_param && self.resolve(path, &owner.home).is_empty()).then_some(name)
    }

    pub fn imports(&self, name: &str, home: &Home) -> bool {
        self.imports.contains_key(&(home.clone(), name.to_owned()))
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
        let held = |path| [self.named(path, owner), self.named_from_root(path, &owner.home)];
        types::paths(ty).into_iter().flat_map(held).flatten().collect()
    }

    /// What `path` refers to in edition 2015, where `::ast::Expr` and `use ast::Expr` start from the crate.
    fn named_from_root(&self, path: &Path, home: &Home) -> Vec<usize> {
        let names = self.imported(path, home);
        let [root, between @ .., name] = &names[..] else { return Vec::new() };
        let named = self.by_name.get(&name.unraw().to_string()).filter(|_| *root == self.root);
        named.into_iter().flatten().copied().filter(|&at| self.declarations[at].home == between).collect()
    }

    /// What `path` refers to inside `owner`, whose parameters hide types of the same name.
    pub fn named(&self, path: &Path, owner: &Declaration) -> Vec<usize> {
        let is_param = owner.generics.type_params().any(|param| path.is_ident(&param.ident));
        if is_param { Vec::new() } else { self.resolve(path, &owner.home) }
    }
}

/// The name that an item takes among the types, and its attributes.
fn type_name(item: &Item) -> Option<(&[Attribute], &Ident)> {
    match item {
        Item::Enum(item) => Some((&item.attrs, &item.ident)),
        Item::Mod(item) => Some((&item.attrs, &item.ident)),
        Item::Struct(item) => Some((&item.attrs, &item.ident)),
        Item::Trait(item) => Some((&item.attrs, &item.ident)),
        Item::Type(item) => Some((&item.attrs, &item.ident)),
        Item::Union(item) => Some((&item.attrs, &item.ident)),
        _ => None,
    }
}

/// Tells the two traits by their items, since the user may rename them or have others of their names.
fn implemented(item: &ItemImpl) -> Option<Implemented> {
    let name = types::last_name(&item.trait_.as_ref()?.1);
    let has = |wanted: &str| {
        item.items.iter().any(|item| match item {
            ImplItem::Fn(item) => item.sig.ident == wanted,
            ImplItem::Type(item) => item.ident == wanted,
            _ => false,
        })
    };
    let has_macro = item.items.iter().any(|item| matches!(item, ImplItem::Macro(_)));
    match name.as_str() {
        "Drop" if has_macro || has("drop") => Some(Implemented::Drop),
        "Repr" if has_macro => Some(Implemented::Repr),
        _ => (has("Functor") && has("view_mut")).then_some(Implemented::Repr),
    }
}

fn entered<'a>(fields: impl Iterator<Item = &'a Field>) -> Vec<Type> {
    fields.filter_map(entered_type).collect()
}

pub fn entered_type(field: &Field) -> Option<Type> {
    let options = quietly(&field.attrs, Place::Field);
    let is_entered = options.flag("constant").or(options.flag("ignore")).is_none();
    is_entered.then(|| options.stands_for.unwrap_or_else(|| field.ty.clone()))
}

/// Reads options without reporting their errors, which the derive will do.
pub fn quietly(attrs: &[Attribute], place: Place) -> Options {
    Options::read(attrs, place, &mut Errors::default())
}
