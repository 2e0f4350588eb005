//! What the name of a generic type customarily means, and the question that settles whether it does.

use quote::quote;
use syn::{Path, Type, parse_quote};

use super::applied::Slots;
use super::{Classifier, Reading};
use crate::code::Code;
use crate::probe::Question;
use crate::questions::Answer;
use crate::standard::{is_sealed, is_unbounded};
use crate::types;

impl Classifier<'_> {
    /// A path with type arguments that is no member.
    pub(super) fn generic(&mut self, ty: &Type, path: &Path) -> Reading {
        match (types::last_name(path).as_str(), &types::type_arguments(path)[..]) {
            ("Via", [tag, element]) => self.via(ty, path, tag, element),
            ("PhantomData", [marked]) if self.scope.parameter(marked).is_none() => self.phantom(ty, path),
            _ if is_sealed(path) => self.sealed(ty, path),
            (name, [_, _, ..]) if name.ends_with("Map") => self.map(ty, path),
            (_, [key, value, ..]) if self.may_be_map(ty, key, value) => Ok(self.unnamed_map(ty, path)),
            _ => self.applied(ty, path, Slots::All),
        }
    }

    /// Asks whether any of `questions` holds for `ty`, where that can be asked.
    fn ask(&self, ty: &Type, questions: &[Question]) -> Option<Answer> {
        let tests = questions.iter().map(|question| self.scope.probe(ty, *question));
        let tests: Vec<_> = tests.collect::<Option<_>>()?;
        Some(self.scope.questions.ask(quote!(#(#tests)||*)))
    }

    fn via(&mut self, ty: &Type, path: &Path, tag: &Type, element: &Type) -> Reading {
        let tagged = |this: &mut Self| this.tagged(ty, tag.clone(), element);
        let is_free = self.scope.parameter(tag).is_some() && self.scope.generics.admits_holes(tag);
        if is_free || self.scope.may_hold_member(tag) {
            return self.applied(ty, path, Slots::All);
        }
        let is_fixed = !self.scope.generics.is_mentioned_by(tag) && !types::may_be_const(tag);
        match is_fixed.then(|| self.ask(tag, &[Question::Collection])).flatten() {
            Some(is_tag) => Ok(self.either(ty, is_tag, tagged, |this| this.applied(ty, path, Slots::All))),
            None => tagged(self),
        }
    }

    fn phantom(&mut self, ty: &Type, path: &Path) -> Reading {
        if !self.scope.may_hold_member(ty) {
            self.assume_childless(ty.clone());
            return Ok(self.constant(ty));
        }
        let (head, hole) = (types::without_arguments(path), self.hole());
        let is_phantom = self.scope.probe(&parse_quote!(#head<#hole>), Question::Phantom);
        let is_other = self.scope.questions.ask(quote!(!#is_phantom));
        Ok(self.either(ty, is_other, |this| this.applied(ty, path, Slots::All), |this| Ok(this.constant(ty))))
    }

    fn sealed(&mut self, ty: &Type, path: &Path) -> Reading {
        if self.scope.member_in(ty).is_some() {
            return self.applied(ty, path, Slots::All);
        }
        let varies = self.scope.generics.is_mentioned_by(ty) || self.scope.may_hold_member(ty);
        Ok(match varies.then(|| self.ask(ty, &[Question::Repr, Question::Collection])).flatten() {
            Some(is_open) => {
                self.either(ty, is_open, |this| this.applied(ty, path, Slots::All), |this| this.closed(ty))
            }
            None => self.closed(ty)?,
        })
    }

    fn map(&mut self, ty: &Type, path: &Path) -> Reading {
        let mut keys = types::type_arguments(path);
        keys.remove(1);
        if keys.iter().any(|key| self.scope.member_in(key).is_some()) {
            return self.applied(ty, path, Slots::All);
        }
        // The standard maps' bounds are written plainly, since users read them in errors.
        let is_standard = is_unbounded(path);
        let values = |this: &mut Self| {
            let code = this.applied(ty, path, Slots::Values)?;
            if !code.is_const() && !is_standard {
                this.bound_keys(path);
            }
            Ok(code)
        };
        let varies = keys
            .iter()
            .any(|key| self.scope.generics.is_mentioned_by(key) || self.scope.may_hold_member(key));
        let code = match varies.then(|| self.ask(ty, &[Question::Repr])).flatten() {
            Some(is_wrapper) => {
                self.either(ty, is_wrapper, |this| this.applied(ty, path, Slots::All), values)
            }
            None => values(self)?,
        };
        if is_standard && !code.is_const_otherwise() {
            self.bound_keys(path);
        }
        Ok(code)
    }

    /// A map is rebuilt from its keys, so a key or hasher that is a parameter needs its bounds.
    fn bound_keys(&mut self, path: &Path) {
        let (arguments, krate) = (types::type_arguments(path), &self.scope.krate);
        let generic = |position: usize, harmless| {
            let ty = arguments.get(position).filter(|ty| self.scope.generics.is_mentioned_by(ty))?;
            Some(self.if_chosen((*ty).clone(), &harmless))
        };
        let key = generic(0, quote!(())).map(|key| match types::last_name(path).as_str() {
            "BTreeMap" => parse_quote!(#key: ::core::cmp::Ord),
            _ => parse_quote!(#key: ::core::hash::Hash + ::core::cmp::Eq),
        });
        let hasher = generic(2, quote!(#krate::__private::AnyHasher))
            .map(|hasher| parse_quote!(#hasher: ::core::hash::BuildHasher + ::core::default::Default));
        self.assumed.bounds.extend([key, hasher].into_iter().flatten());
    }

    /// Whether the arguments are those of a map whose key is a parameter with the bounds of one.
    fn may_be_map(&self, ty: &Type, key: &Type, value: &Type) -> bool {
        let generics = &self.scope.generics;
        let has_items = self.scope.member_in(value).is_some()
            || self.scope.parameter(value).is_some() && generics.admits_holes(ty);
        has_items && self.scope.parameter(key).is_some_and(|index| generics.is_key(generics.sized()[index]))
    }

    fn unnamed_map(&mut self, ty: &Type, path: &Path) -> Code {
        let mut holed = path.clone();
        types::type_arguments_mut(&mut holed).into_iter().take(2).for_each(|slot| *slot = self.hole());
        let is_map = self.ask(&parse_quote!(#holed), &[Question::Collection]);
        let is_map = is_map.unwrap_or_else(|| self.scope.questions.ask(quote!(false)));
        let read = |slots| move |this: &mut Self| this.applied(ty, path, slots);
        self.either(ty, is_map, read(Slots::Values), read(Slots::All))
    }
}
