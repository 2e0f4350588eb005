//! The types that a module and its inline submodules declare, and what their paths refer to.

use std::collections::{HashMap, HashSet};
use std::mem::{Discriminant, discriminant};

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::{Attribute, Field, GenericParam, ImplItem, Item, ItemImpl, ItemMacro, Path, Type, UseTree};

use super::config::Config;
use super::items;
use super::items::{Home, type_name};
use super::macros::{Macros, Sight};
use crate::errors::Errors;
use crate::options::{Options, Place};
use crate::source::{Sources, Tokens};
use crate::types;

pub struct Declaration {
    pub home: Home,
    pub name: Ident,
    pub generics: syn::Generics,
    /// The `cfg` attributes of the item and of the submodules round it.
    pub cfgs: Vec<Attribute>,
    /// Whether those may hold. Groups are found without regard to it, so that their names do not change.
    pub is_enabled: bool,
    /// Whether it is surely compiled as it stands here. Nothing else may be the ground for an error.
    pub is_sure: bool,
    /// Whether a macro declares it.
    pub is_made: bool,
    /// The types of all fields that it surely has.
    pub fields: Vec<Type>,
    /// The types of the fields that are entered, or the type that an alias stands for.
    pub holds: Vec<Type>,
    pub is_alias: bool,
    /// Whether it is left as it is: it has a `Repr` impl or a family of its own.
    pub is_settled: bool,
    pub has_drop: bool,
}

impl Declaration {
    pub fn has_param(&self, path: &Path) -> bool {
        self.generics.type_params().any(|param| path.is_ident(&param.ident))
            || self.generics.const_params().any(|param| path.is_ident(&param.ident))
    }

    /// Which parameters are lifetimes, types and constants.
    pub fn kinds(&self) -> Vec<Discriminant<GenericParam>> {
        self.generics.params.iter().map(discriminant).collect()
    }
}

/// A macro call that may declare more than the catalog has.
pub struct Call {
    pub home: Home,
    pub words: Vec<String>,
    /// Whether what it declares may hold types that are not among its words.
    pub is_blind: bool,
}

struct Import {
    target: Vec<Ident>,
    /// Whether it is surely compiled.
    is_sure: bool,
}

/// What surrounds some items.
#[derive(Clone, Default)]
struct Site {
    home: Home,
    cfgs: Vec<Attribute>,
    /// How many macro calls.
    depth: usize,
    is_doubtful: bool,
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
    /// Whether there is any macro call, foreseen or not.
    pub has_calls: bool,
    by_name: HashMap<String, Vec<usize>>,
    /// What each name that a `use` brings into a submodule stands for.
    imports: HashMap<(Home, String), Import>,
    /// The submodules with a glob import.
    globs: HashSet<Home>,
    /// The names of types, traits and modules that are surely compiled.
    taken: HashSet<(Home, String)>,
    /// The trait and the implementing type of each impl.
    impls: Vec<(Home, Implemented, Path)>,
}

impl Catalog {
    /// With `sources`, it also has what the macro calls among `items` are foreseen to declare.
    pub fn new(root: &Ident, items: &[Item], config: &Config, sources: Option<&Sources>) -> Self {
        let (declarations, calls, has_calls, by_name, imports, globs, taken, impls) = Default::default();
        let root = root.clone();
        let mut catalog =
            Self { root, declarations, calls, has_calls, by_name, imports, globs, taken, impls };
        catalog.add(items, &Site::default(), config, &mut sources.map(Macros::new));
        for (home, implemented, path) in std::mem::take(&mut catalog.impls) {
            for index in catalog.resolve(&path, &home) {
                catalog.declarations[index].has_drop |= implemented == Implemented::Drop;
                catalog.declarations[index].is_settled |= implemented == Implemented::Repr;
            }
        }
        catalog
    }

    fn add(&mut self, items: &[Item], site: &Site, config: &Config, macros: &mut Option<Macros>) {
        let home = &site.home;
        let cfgs = |attrs: &[Attribute]| -> Vec<_> {
            site.cfgs.iter().chain(attrs).filter(|attr| attr.path().is_ident("cfg")).cloned().collect()
        };
        let is_enabled = |attrs: &[Attribute]| config.keeps(&cfgs(attrs)) != Some(false);
        let is_sure = |attrs: &[Attribute]| !site.is_doubtful && config.is_sure(attrs);
        let below =
            |attrs: &[Attribute]| Site { cfgs: cfgs(attrs), is_doubtful: !is_sure(attrs), ..site.clone() };
        for item in items {
            let name = type_name(item).filter(|(attrs, _)| is_sure(attrs));
            self.taken.extend(name.map(|(_, name)| (home.clone(), name.unraw().to_string())));
            let (attrs, name, generics, holds) = match item {
                Item::Struct(item) => (&item.attrs, &item.ident, &item.generics, entered(item.fields.iter())),
                Item::Enum(item) => {
                    let fields = item.variants.iter().flat_map(|variant| &variant.fields);
                    (&item.attrs, &item.ident, &item.generics, entered(fields))
                }
                Item::Type(item) => (&item.attrs, &item.ident, &item.generics, vec![(*item.ty).clone()]),
                Item::Mod(syn::ItemMod { attrs, ident, content: Some((_, items)), .. }) => {
                    let home = [home, std::slice::from_ref(ident)].concat();
                    self.add(items, &Site { home, ..below(attrs) }, config, macros);
                    continue;
                }
                Item::Use(item) if is_enabled(&item.attrs) || !is_enabled(&[]) => {
                    self.import(&item.tree, home, is_sure(&item.attrs));
                    continue;
                }
                Item::Impl(item) if is_enabled(&item.attrs) => {
                    let found = implemented(item).zip(types::as_path(&item.self_ty));
                    self.impls
                        .extend(found.map(|(implemented, path)| (home.clone(), implemented, path.clone())));
                    continue;
                }
                Item::Macro(item) if is_enabled(&item.attrs) => {
                    self.add_macro(item, below(&item.attrs), config, macros);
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
                is_sure: is_sure(attrs),
                is_made: site.depth > 0,
                fields: sure_fields(item, config),
                holds,
                is_alias: matches!(item, Item::Type(_)),
                is_settled: quietly(attrs, Place::Type).family.is_some(),
                has_drop: false,
            });
        }
    }

    fn add_macro(&mut self, item: &ItemMacro, mut site: Site, config: &Config, macros: &mut Option<Macros>) {
        self.has_calls |= item.ident.is_none();
        let Some(known) = macros else { return };
        if let Some(name) = &item.ident {
            return known.define(name, &item.mac.tokens, &site.home, !site.is_doubtful);
        }
        let (items, sight) = known.expand(&item.mac, &site.home, site.depth);
        if matches!(sight, Sight::Arguments | Sight::Blind) {
            let words = Tokens(&item.mac.tokens.to_string()).map(String::from).collect();
            self.calls.push(Call { home: site.home.clone(), words, is_blind: sight == Sight::Blind });
        }
        site.depth += 1;
        site.is_doubtful |= sight != Sight::Sure;
        self.add(&items, &site, config, macros);
    }

    fn import(&mut self, tree: &UseTree, home: &Home, is_sure: bool) {
        for (target, name) in items::imports(tree) {
            let Some(name) = name else {
                self.globs.insert(home.clone());
                continue;
            };
            let key = (home.clone(), name.unraw().to_string());
            if is_sure || !self.imports.get(&key).is_some_and(|known| known.is_sure) {
                self.imports.insert(key, Import { target, is_sure });
            }
        }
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
    pub fn imported(&self, path: &Path, home: &Home) -> Vec<Ident> {
        let mut names: Vec<_> = path.segments.iter().map(|segment| segment.ident.clone()).collect();
        let import =
            names.first().and_then(|first| self.imports.get(&(home.clone(), first.unraw().to_string())));
        if let Some(Import { target, .. }) = import {
            names.splice(..1, target.iter().cloned());
        }
        names
    }

    /// The declarations of this name in any submodule.
    pub fn called(&self, name: &str) -> &[usize] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The last names of what any submodule imports as `name`.
    pub fn renamed(&self, name: &str) -> impl Iterator<Item = String> {
        let targets = self.imports.iter().filter(move |((_, import), _)| import == name);
        targets.filter_map(|(_, import)| Some(import.target.last()?.unraw().to_string()))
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
    pub fn is_taken(&self, name: impl ToString, home: &Home) -> bool {
        self.taken.contains(&(home.clone(), name.to_string().trim_start_matches("r#").to_owned()))
    }

    /// The last name of what `home` surely imports as `name`.
    pub fn sure_import(&self, name: &Ident, home: &Home) -> Option<&Ident> {
        let import = self.imports.get(&(home.clone(), name.unraw().to_string()))?;
        import.target.last().filter(|_| import.is_sure)
    }

    pub fn imports(&self, name: &str, home: &Home) -> bool {
        self.imports.contains_key(&(home.clone(), name.to_owned()))
    }

    /// Where the module path `names` leads from `home`, unless it leaves the annotated module.
    pub fn submodule(&self, names: &[Ident], home: &Home) -> Option<Home> {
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
        types::paths(ty).into_iter().flat_map(|path| self.named_in_any_edition(path, owner)).collect()
    }

    pub fn named_in_any_edition(&self, path: &Path, owner: &Declaration) -> Vec<usize> {
        [self.named(path, owner), self.named_from_root(path, &owner.home)].concat()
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
        if owner.has_param(path) { Vec::new() } else { self.resolve(path, &owner.home) }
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

fn sure_fields(item: &Item, config: &Config) -> Vec<Type> {
    let is_kept = |attrs: &[Attribute]| config.keeps(attrs) == Some(true);
    let fields: Vec<_> = match item {
        Item::Struct(item) => item.fields.iter().collect(),
        Item::Enum(item) => item
            .variants
            .iter()
            .filter(|variant| is_kept(&variant.attrs))
            .flat_map(|variant| &variant.fields)
            .collect(),
        _ => Vec::new(),
    };
    fields.into_iter().filter(|field| is_kept(&field.attrs)).map(|field| field.ty.clone()).collect()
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
