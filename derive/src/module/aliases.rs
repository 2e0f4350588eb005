//! Writes out the aliases in a field's type.

use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, GenericParam, Path, Type};

use super::catalog::{Catalog, Declaration};
use crate::types::{self, Substitution};

/// `ty` with the aliases of its own submodule written out. Others may use names not in scope there.
pub fn unalias(catalog: &Catalog, ty: &Type, owner: &Declaration) -> Type {
    let mut ty = ty.clone();
    Unalias { catalog, owner, open: Vec::new() }.visit_type_mut(&mut ty);
    ty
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
        let mut named = self.catalog.named(path, self.owner);
        if named.len() > 1 {
            named.retain(|&index| self.catalog.declarations[index].is_enabled);
        }
        let [index] = named[..] else { return };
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
            (GenericParam::Const(param), Some(value)) => {
                instance
                    .consts
                    .extend(syn::parse2(value.to_token_stream()).map(|value| (param.ident.clone(), value)));
            }
            (GenericParam::Const(param), None) => {
                instance.consts.extend(param.default.clone().map(|default| (param.ident.clone(), default)));
            }
            (GenericParam::Type(param), None) => {
                instance.types.extend(param.default.clone().map(|default| (param.ident.clone(), default)));
            }
            _ => {}
        }
    }
    instance
}
