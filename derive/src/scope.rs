//! What the names in a field's type refer to: members of the family, or parameters.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Path, Type, parse_quote};

use crate::generics::Generics;
use crate::probe::{Question, probe};
use crate::questions::{Answer, Questions};
use crate::standard::is_standard;
use crate::{edition, types};

pub struct Scope {
    pub krate: Path,
    pub name: Ident,
    pub generics: Generics,
    /// The declared family; `None` for a type that is its own family.
    pub declared: Option<Path>,
    /// The last names of the members, by index.
    pub members: Vec<String>,
    /// The names of members that `module` knows to stand for other types here.
    pub namesakes: Vec<Ident>,
    pub questions: Questions,
    /// The context of the derive's own output.
    pub stamp: Span,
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
        let this = self.generics.apply(&self.restamp(&self.name));
        parse_quote!(#this)
    }

    /// The user's name for something, as a derive's output: lints do not blame it twice, and it may be
    /// deprecated. An `allow` would do the same, but is an error in a crate that forbids the lint.
    pub fn restamp(&self, name: &Ident) -> Ident {
        edition::respan(name, self.stamp.located_at(name.span()))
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
        if written.len() > self.generics.params.len() {
            // No member takes so many: this is `Option<T>`, say, in a family with a member `Option`.
            return None;
        }
        if is_standard(path) {
            return None;
        }
        let regular = written.eq(self.generics.arguments().into_iter().map(types::show));
        match (regular, types::is_local(path) && !self.namesakes.contains(first)) {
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

    /// Whether `ty` has a member's name in it.
    pub fn may_hold_member(&self, ty: &Type) -> bool {
        types::paths(ty).into_iter().any(|path| self.mention(path).is_some())
    }

    pub fn closed(&self, ty: &Type) -> Option<Type> {
        self.generics.closed(ty, &self.krate)
    }

    pub fn probe(&self, ty: &Type, question: Question) -> Option<TokenStream> {
        probe(&self.krate, &self.generics, ty, question)
    }

    /// Whether `ty` is a member. Where that cannot be asked, its name decides.
    pub fn is_member(&self, ty: &Type) -> Answer {
        let family = self.family();
        match (self.probe(&family, Question::Exists), self.probe(ty, Question::MemberOf(&family))) {
            (Some(exists), Some(is_member)) => self.questions.ask(quote!(!#exists || #is_member)),
            _ => Answer::yes(&self.krate),
        }
    }
}
