//! What the names in a field's type refer to: members of the family, or parameters.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Lifetime, Path, Type, parse_quote};

use crate::code;
use crate::generics::Generics;
use crate::types::{self, Substitution};

pub struct Scope {
    pub krate: Path,
    pub name: Ident,
    pub generics: Generics,
    /// The declared family; `None` for a type that is its own family.
    pub declared: Option<Path>,
    /// The last names of the members, by index.
    pub members: Vec<String>,
}

/// What a path with a member's name is.
pub enum Mention {
    Member(usize),
    /// A member at other arguments than the family's parameters.
    Irregular,
    /// Only the compiler can tell: the path is qualified, or two members have this name.
    Namesake,
}

impl Scope {
    /// The type that is being derived, at its own parameters.
    pub fn this(&self) -> Type {
        let this = self.generics.apply(&self.name);
        parse_quote!(#this)
    }

    pub fn family(&self) -> Type {
        let (krate, this) = (&self.krate, self.this());
        match &self.declared {
            Some(family) => parse_quote!(#family),
            None => parse_quote!(#krate::__private::Single<#this>),
        }
    }

    /// The indices of the members that are called `name`.
    pub fn indices(&self, name: &str) -> Vec<usize> {
        let named = self.members.iter().enumerate().filter(|(_, member)| *member == name);
        named.map(|(index, _)| index).collect()
    }

    pub fn own_indices(&self) -> Vec<usize> {
        self.indices(&self.name.unraw().to_string())
    }

    /// Which `Par` the type is, if it is just a parameter.
    pub fn parameter(&self, ty: &Type) -> Option<usize> {
        let path = types::as_path(ty)?;
        self.generics.sized().into_iter().position(|param| path.is_ident(param))
    }

    pub fn mention(&self, path: &Path) -> Option<Mention> {
        let first = &path.segments.first()?.ident;
        if self.generics.types().any(|param| param == first) {
            return None;
        }
        let indices = self.indices(&types::last_name(path));
        let index = *indices.first()?;
        let written = types::arguments(path).into_iter().map(types::show);
        let regular = written.eq(self.generics.arguments().into_iter().map(types::show));
        match (regular, types::is_local(path)) {
            (true, true) if indices.len() == 1 => Some(Mention::Member(index)),
            (true, _) => Some(Mention::Namesake),
            (false, true) => Some(Mention::Irregular),
            (false, false) => None,
        }
    }

    /// The first path in `ty` that is certainly a member.
    pub fn member_in<'a>(&self, ty: &'a Type) -> Option<&'a Path> {
        let is_member =
            |path: &&Path| matches!(self.mention(path), Some(Mention::Member(_) | Mention::Irregular));
        types::paths(ty).into_iter().find(is_member)
    }

    /// An instance of `ty` without generic parameters, as a constant expression needs, if one exists.
    pub fn closed(&self, ty: &Type) -> Option<Type> {
        let stuck = self.generics.types().filter(|param| !self.generics.admits_hole(param));
        if stuck.chain(self.generics.consts()).any(|param| types::mentions(ty, param)) {
            return None;
        }
        let forever = Lifetime::new("'static", Span::call_site());
        let mut closing = Substitution {
            types: self.generics.types().map(|param| (param.clone(), code::hole(&self.krate))).collect(),
            lifetimes: self.generics.lifetimes().map(|old| (old.clone(), forever.clone())).collect(),
        };
        Some(closing.apply(ty))
    }

    /// A constant expression for "`ty` is a member". Where that cannot be asked, its name decides.
    pub fn member_test(&self, ty: &Type) -> TokenStream {
        let krate = &self.krate;
        match (self.closed(ty), self.closed(&self.family())) {
            (Some(ty), Some(family)) => ask(krate, &quote!(Membership::<#ty, #family>)),
            _ => quote!(true),
        }
    }

    /// A constant expression for "`holed` can be entered", where that can be asked.
    pub fn constructor_test(&self, holed: &Type) -> Option<TokenStream> {
        self.closed(holed).map(|holed| ask(&self.krate, &quote!(Entrance::<#holed>)))
    }
}

/// An inherent constant answers yes. The trait's constant answers no, and needs the trait in scope.
fn ask(krate: &Path, question: &TokenStream) -> TokenStream {
    quote!({
        use #krate::__private::Otherwise as _;
        #krate::__private::#question::HOLDS
    })
}
