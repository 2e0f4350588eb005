//! Turns the type of a field into its code, and notes what only the compiler can check.
//!
//! A name proves nothing: `Cell` may be the user's own. Where the customary meaning of a name gives
//! another code than an ordinary wrapper would, both are written, and the compiler chooses.

mod applied;
mod customs;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Path, Type, WherePredicate, parse_quote};

use crate::code::{self, Code, Role};
use crate::questions::Answer;
use crate::refusal::Refusal;
use crate::scope::{Mention, Scope};
use crate::types;

const WIDEST_TUPLE: usize = 12;

type Reading = Result<Code, Box<Refusal>>;

/// What a field's code rests on, beyond its syntax.
#[derive(Default)]
pub struct Assumptions {
    /// Types that must not hide a member.
    pub constants: Vec<Type>,
    /// Types that must not own a member, though they may link to one.
    pub owned: Vec<Type>,
    /// Types with a member's name that the field surely owns. They must be members, or own none.
    pub namesakes: Vec<Type>,
    /// Arguments that must not hide a member, if they are types at all.
    pub names: Vec<Path>,
    /// Constant expressions that must hold, each with the error to give if it does not.
    pub claims: Vec<(TokenStream, Refusal)>,
    /// Questions that no code depends on, and that are asked for the error that they may give.
    pub answers: Vec<Answer>,
    /// Bounds that the containers put on their keys.
    pub bounds: Vec<WherePredicate>,
}

pub struct Classifier<'a> {
    scope: &'a Scope,
    /// The field as messages name it.
    label: &'a str,
    assumed: Assumptions,
    /// The answers under which the compiler chooses the code that is being written.
    premises: Vec<(Answer, bool)>,
}

impl<'a> Classifier<'a> {
    pub fn classify(
        scope: &'a Scope,
        label: &'a str,
        ty: &Type,
    ) -> Result<(Code, Assumptions), Box<Refusal>> {
        let mut classifier = Self { scope, label, assumed: Assumptions::default(), premises: Vec::new() };
        let asked = scope.questions.count();
        let code = classifier.code(ty).inspect_err(|_| scope.questions.truncate(asked))?;
        Ok((code, classifier.assumed))
    }

    fn code(&mut self, ty: &Type) -> Reading {
        match types::bare(ty) {
            Type::Path(path) if path.qself.is_none() => self.path(ty, &path.path),
            Type::Array(array) => {
                let (hole, length) = (self.hole(), &array.len);
                self.tagged(ty, parse_quote!([#hole; #length]), &array.elem)
            }
            Type::Tuple(tuple) if tuple.elems.len() <= WIDEST_TUPLE => {
                let parts = tuple.elems.iter().map(|part| self.code(part)).collect::<Result<_, _>>()?;
                Ok(self.unless_constant(ty, Code::Tuple(parts)))
            }
            _ => self.closed(ty),
        }
    }

    fn path(&mut self, ty: &Type, path: &Path) -> Reading {
        if let Some(index) = self.scope.parameter(ty) {
            return Ok(Code::Par(index));
        }
        match self.scope.mention(path) {
            Some(Mention::Member(index)) => Ok(Code::Rec(index)),
            Some(Mention::Namesake) => Ok(self.namesake(ty)),
            Some(Mention::Irregular) => Err(Refusal::irregular(path, self.scope)),
            None if types::type_arguments(path).is_empty() => self.closed(ty),
            None => self.generic(ty, path),
        }
    }

    fn namesake(&mut self, ty: &Type) -> Code {
        let is_member = self.scope.is_member(ty);
        let stranger = self.or_unit(ty.clone());
        let krate = &self.scope.krate;
        self.assumed.namesakes.push(parse_quote!(#krate::__private::If<#is_member, (), #stranger>));
        Code::Namesake(ty.clone(), self.role(ty), is_member)
    }

    fn tagged(&mut self, ty: &Type, tag: Type, element: &Type) -> Reading {
        let inner = self.code(element)?;
        // The code mentions the `Via`, so that its import counts as used.
        let krate = &self.scope.krate;
        let tag = parse_quote!(<#tag as #krate::__private::Identity<#ty>>::This);
        Ok(self.unless_constant(ty, Code::Tagged(tag, Box::new(inner))))
    }

    /// `code`, but one constant if all its parts are, or turn out to be, constants.
    fn unless_constant(&self, ty: &Type, mut code: Code) -> Code {
        let doubts = code.parts().iter().filter(|part| !part.is_const()).map(|part| match part {
            Code::Choice(answer, codes) if codes[1].is_const() => Some(answer.clone()),
            _ => None,
        });
        let Some(doubts) = doubts.collect::<Option<Vec<_>>>() else { return code };
        if let (Code::Applied(applied), [_]) = (&mut code, &doubts[..]) {
            // The part's own constant is never chosen now, and is no code if it has no size.
            applied.codes = applied.codes.drain(..).map(Code::if_yes).collect();
        }
        match self.scope.questions.any(doubts) {
            Some(answer) => Code::Choice(answer, Box::new([code, self.constant(ty)])),
            None => self.constant(ty),
        }
    }

    /// Reads `ty` in two ways, between which `answer` chooses.
    fn either(
        &mut self,
        ty: &Type,
        answer: Answer,
        yes: impl FnOnce(&mut Self) -> Reading,
        no: impl FnOnce(&mut Self) -> Reading,
    ) -> Code {
        let codes =
            [self.given(ty, (answer.clone(), true), yes), self.given(ty, (answer.clone(), false), no)];
        if codes.iter().all(Code::is_const) {
            self.constant(ty)
        } else {
            Code::Choice(answer, Box::new(codes))
        }
    }

    fn given(&mut self, ty: &Type, premise: (Answer, bool), read: impl FnOnce(&mut Self) -> Reading) -> Code {
        self.premises.push(premise);
        let code = read(self).unwrap_or_else(|refusal| {
            let chosen = self.is_chosen();
            self.assumed.claims.push((quote!(!(#chosen)), *refusal));
            self.constant(ty)
        });
        self.premises.pop();
        code
    }

    /// A constant expression for "all premises hold".
    fn is_chosen(&self) -> TokenStream {
        let premises = self.premises.iter().map(|(answer, wanted)| {
            let (not, holds) = ((!wanted).then(|| quote!(!)), answer.holds());
            quote!(#not #holds)
        });
        quote!(true #(&& #premises)*)
    }

    /// `ty` if all premises hold, and otherwise `harmless`.
    fn if_chosen(&self, ty: Type, harmless: &TokenStream) -> Type {
        let krate = &self.scope.krate;
        self.premises.iter().fold(ty, |ty, (answer, wanted)| match wanted {
            true => parse_quote!(#krate::__private::If<#answer, #ty, #harmless>),
            false => parse_quote!(#krate::__private::If<#answer, #harmless, #ty>),
        })
    }

    /// `ty` if all premises hold, and otherwise `()`, in which no question or search finds anything.
    fn or_unit(&self, ty: Type) -> Type {
        self.if_chosen(ty, &quote!(()))
    }

    fn assume_childless(&mut self, ty: Type) {
        self.assumed.constants.push(self.or_unit(ty));
    }

    /// A type that is not entered, and so must not hold a member.
    fn closed(&mut self, ty: &Type) -> Reading {
        if let Some(member) = self.scope.member_in(ty) {
            return Err(Refusal::closed(ty, member));
        }
        if !is_plainly_childless(ty) {
            self.assume_childless(ty.clone());
        }
        Ok(self.constant(ty))
    }

    fn constant(&self, ty: &Type) -> Code {
        Code::Const(ty.clone(), self.role(ty))
    }

    fn role(&self, ty: &Type) -> Role {
        if self.scope.generics.is_mentioned_by(ty) { Role::Opaque } else { Role::Plain }
    }

    fn hole(&self) -> Type {
        code::hole(&self.scope.krate)
    }
}

/// The code of a field that the user has marked `constant` or `ignore`.
pub fn unentered(scope: &Scope, ty: &Type, ignored: bool) -> Code {
    let role = match (ignored, scope.parameter(ty), scope.generics.is_mentioned_by(ty)) {
        (true, Some(index), _) => return Code::IgnoredPar(index),
        (true, _, true) => Role::FixedIgnored,
        (true, _, false) => Role::Ignored,
        (false, _, true) => Role::Fixed,
        (false, _, false) => Role::Plain,
    };
    Code::Const(ty.clone(), role)
}

fn is_plainly_childless(ty: &Type) -> bool {
    match types::bare(ty) {
        Type::Reference(reference) => is_plainly_childless(&reference.elem),
        Type::Slice(slice) => is_plainly_childless(&slice.elem),
        Type::Path(path) => types::is_primitive(&path.path),
        Type::BareFn(_) | Type::TraitObject(_) | Type::Never(_) => true,
        _ => false,
    }
}
