//! A generic type round children or parameters: a container, or a wrapper that derives `Repr`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{GenericArgument, Path, Type, parse_quote};

use super::{Classifier, Reading};
use crate::code::{Applied, Code, Slot};
use crate::edition::generated;
use crate::probe::{Question, search};
use crate::questions::Answer;
use crate::refusal::Refusal;
use crate::standard::{has_standard_arguments, is_array_backed, is_simple, is_unbounded, standard_arity};
use crate::types;

/// Which type arguments may be entered.
#[derive(Clone, Copy, PartialEq)]
pub enum Slots {
    All,
    /// The second: a map's other arguments are constants.
    Values,
}

impl Classifier<'_> {
    pub(super) fn applied(&mut self, ty: &Type, path: &Path, entered: Slots) -> Reading {
        let owned = self.assumed.namesakes.len();
        let mut applied = self.put_holes(ty, path, entered)?;
        let (scope, unbounded) = (self.scope, is_unbounded(path));
        if !unbounded {
            // It may be a typed index, which holds no value of its argument.
            self.assumed.namesakes.truncate(owned);
        }
        let krate = &scope.krate;
        let holds_member = applied.codes.iter().any(Code::has_rec);
        let namesakes: Vec<_> = applied.codes.iter().flat_map(Code::namesakes).collect();
        let is_childless = !holds_member && namesakes.is_empty();

        // `Hole` may not meet the bounds that the parameters meet here and that this type may need.
        let is_stuck = is_childless && !unbounded && !scope.generics.admits_holes(ty);
        if is_stuck || applied.codes.iter().all(Code::is_const) {
            // The arguments have had their searches. Another would report one mistake for each container.
            let fields = || parse_quote!(#krate::__private::FieldsOf<#ty>);
            self.assume_childless(if has_standard_arguments(path) { fields() } else { ty.clone() });
            return Ok(self.constant(ty));
        }
        if holds_member && !unbounded {
            self.refuse_bounds(ty, path);
        }
        self.assume_childless(applied.holed.clone());
        if is_childless && !unbounded && !scope.generics.is_free() {
            self.assumed.owned.push(self.or_unit(ty.clone()));
        }

        // `Hole` is no hasher, and need not make a key of the type round it.
        let has_generic_keys = entered == Slots::Values
            && applied.is_opaque
            && (unbounded || holds_member && types::type_arguments(path).len() > 2);
        if holds_member
            && self.premises.is_empty()
            && is_simple(path)
            && matches!(applied.slots[..], [Slot::Hole])
            && !applied.codes[0].is_const_otherwise()
            && let Some(answer) = self.is_simple(&applied, path)
        {
            return Ok(Code::Simple(applied.holed, Box::new(applied.codes.remove(0)), answer));
        }
        let tests = namesakes.iter().map(Answer::holds);
        let needed =
            (!is_childless).then(|| if holds_member { quote!(true) } else { quote!((#(#tests)||*)) });
        applied.test = (!has_generic_keys)
            .then(|| self.can_enter(&applied, path, needed))
            .flatten()
            .or_else(|| (!self.premises.is_empty()).then(|| scope.questions.ask(self.is_chosen())));
        applied.reseeds = self.has_unclonable_hasher(&applied, path);
        if holds_member && unbounded && applied.test.is_some() && self.premises.is_empty() {
            // The answer is yes or an error, so the constant is never used, and need not be checked.
            applied.written = parse_quote!(());
        }
        applied.written = self.or_unit(applied.written);
        Ok(self.unless_constant(ty, Code::Applied(Box::new(applied))))
    }

    /// Classifies the arguments, and leaves a hole in the place of each that varies.
    fn put_holes(&mut self, ty: &Type, path: &Path, entered: Slots) -> Result<Applied, Box<Refusal>> {
        let (mut holed, mut slots, mut codes) = (path.clone(), Vec::new(), Vec::new());
        let mut positions = 0..;
        for argument in types::arguments_mut(&mut holed) {
            let slot = match argument {
                GenericArgument::Type(slot) => slot,
                GenericArgument::Lifetime(_) => continue,
                _ => {
                    slots.push(Slot::Unsure);
                    continue;
                }
            };
            let position = positions.next().unwrap_or_default();
            let is_key = position != 1 && entered == Slots::Values;
            let is_type = standard_arity(path).is_some_and(|least| position < least);
            slots.push(match (!is_type).then(|| self.unsure(slot)).flatten() {
                Some(slot) => slot,
                None if is_key => self.closed(slot).map(|_| Slot::Kept)?,
                None => self.argument(slot, is_array_backed(path), &mut codes)?,
            });
        }
        if slots.len() > 1 {
            // Clippy objects to a map of holes, unless it can tell that a macro wrote it.
            types::restamp_arguments(&mut holed, self.scope.stamp);
        }
        let is_opaque = self.scope.generics.is_mentioned_by(&parse_quote!(#holed));
        if !self.premises.is_empty() && !is_unbounded(path) {
            // A reading that is not chosen must still be well-formed, and `Hole` may fail the type's bounds.
            let pairs = types::type_arguments_mut(&mut holed).into_iter().zip(types::type_arguments(path));
            for (slot, written) in pairs.filter(|(slot, written)| types::show(slot) != types::show(written)) {
                *slot = self.if_chosen(slot.clone(), &quote!(#written));
            }
        }
        let holed = parse_quote!(#holed);
        Ok(Applied { written: ty.clone(), holed, slots, codes, is_opaque, test: None, reseeds: None })
    }

    /// An argument that is, or may be, a constant, and so must not be written where only a type can stand.
    fn unsure(&mut self, slot: &Type) -> Option<Slot> {
        let (path, generics) = (types::as_path(slot)?, &self.scope.generics);
        if generics.consts().any(|param| path.is_ident(&param.ident)) {
            return Some(Slot::Unsure);
        }
        if !types::may_be_const(slot) || generics.is_mentioned_by(slot) || self.scope.may_hold_member(slot) {
            return None;
        }
        if self.premises.is_empty() {
            self.assumed.names.push(path.clone());
        }
        Some(Slot::Unsure)
    }

    fn argument(
        &mut self,
        slot: &mut Type,
        is_backed: bool,
        codes: &mut Vec<Code>,
    ) -> Result<Slot, Box<Refusal>> {
        let hole = self.hole();
        let (element, holed, kind) = match types::bare(slot) {
            Type::Slice(slice) => (&*slice.elem, parse_quote!([#hole]), Slot::Hole),
            Type::Array(syn::TypeArray { elem, len, .. }) if is_backed => {
                (&**elem, parse_quote!([#hole; #len]), Slot::Backing(quote!([#hole; #len])))
            }
            _ => (&*slot, hole, Slot::Hole),
        };
        let code = self.code(element)?;
        if code.is_const() && !code.has_opaque() {
            return Ok(Slot::Kept);
        }
        *slot = holed;
        codes.push(code);
        Ok(kind)
    }

    /// Asks whether it can be entered, where that can be asked. If not, that is an error where `needed` holds.
    fn can_enter(&self, applied: &Applied, path: &Path, needed: Option<TokenStream>) -> Option<Answer> {
        let (scope, Applied { written, holed, .. }) = (self.scope, applied);
        let obstacle = scope.probe(holed, Question::Obstacle)?;
        let mut subject = self.or_unit(holed.clone());
        if let Some(acyclic) = self.is_acyclic(written, path, &scope.closed(holed)?) {
            subject = acyclic.guard(subject, &scope.krate);
        }
        let mut test = scope.probe(&subject, Question::Enterable)?;
        if applied.codes.len() > 1 {
            // A collection has one kind of item.
            let is_collection = scope.probe(&subject, Question::Collection);
            test = quote!(#test && !#is_collection);
        }
        let Some(needed) = needed else { return Some(scope.questions.ask(test)) };
        let chosen = (!self.premises.is_empty()).then(|| self.is_chosen()).into_iter();
        let conditions = quote!(#test || #(#chosen &&)* #needed &&);
        // One error for each container, however many fields use it.
        Some(scope.questions.ask_once(conditions.to_string(), || {
            let refusal = self.refusal(&obstacle, written, path);
            quote!(#conditions #refusal)
        }))
    }

    /// Asks whether it is a simple collection. It holds children, so it is an error if it cannot be entered.
    fn is_simple(&self, applied: &Applied, path: &Path) -> Option<Answer> {
        let (scope, Applied { written, holed, .. }) = (self.scope, applied);
        scope.closed(holed)?;
        Some(scope.questions.ask_once(quote!(simple #holed).to_string(), || {
            let [obstacle, is_enterable, is_simple] =
                [Question::Obstacle, Question::Enterable, Question::Simple]
                    .map(|question| scope.probe(holed, question));
            let refusal = self.refusal(&quote!(#obstacle), written, path);
            quote!(#is_simple || !#is_enterable && #refusal)
        }))
    }

    /// Asks, of what may be a map, whether its hasher is not `Clone`.
    fn has_unclonable_hasher(&self, applied: &Applied, path: &Path) -> Option<Answer> {
        let mut map = types::as_path(&applied.holed)?.clone();
        if applied.codes.len() != 1 || standard_arity(path) == Some(1) {
            return None;
        }
        if applied.is_opaque && is_unbounded(path) && applied.slots.len() > 2 {
            // `Hole` may not stand for the key, which does not matter here.
            *types::type_arguments_mut(&mut map).remove(0) = parse_quote!(());
        }
        let ask = |question| self.scope.probe(&parse_quote!(#map), question);
        let (has_hasher, clones) = (ask(Question::HasHasher)?, ask(Question::ClonesHasher)?);
        Some(self.scope.questions.ask(quote!(#has_hasher && !#clones)))
    }

    /// Names the remedy for a derived wrapper with bounds. The compiler only says that `Hole` fails them.
    fn refuse_bounds(&mut self, written: &Type, path: &Path) {
        let (scope, krate) = (self.scope, &self.scope.krate);
        let subject = self.or_unit(written.clone());
        let Some(obstacle) = scope.probe(&subject, Question::Obstacle) else { return };
        let is_bounded = quote!((#obstacle).is_bounds());
        let (head, chosen) = (types::without_arguments(path), self.is_chosen());
        let answer = scope.questions.ask_once(quote!(bounds #head #chosen).to_string(), || {
            let refusal = self.refusal(&quote!(#krate::__private::Obstacle::Bounds), written, path);
            quote!(#is_bounded && #refusal)
        });
        self.assumed.answers.push(answer);
    }

    /// An expression that fails the build with the words for `obstacle`.
    fn refusal(&self, obstacle: &TokenStream, written: &Type, path: &Path) -> TokenStream {
        let (scope, label, container) = (self.scope, self.label, types::last_name(path));
        let member = types::paths(written).into_iter().find(|path| scope.mention(path).is_some());
        let member = member.map(types::show).unwrap_or_default();
        let is_key = types::type_arguments(path).first().is_some_and(|key| scope.may_hold_member(key));
        quote_spanned!(generated(written.span())=> (#obstacle).refuse(#label, #container, #member, #is_key))
    }

    /// If `holed` holds this generic type in turn, neither can say whether it is a wrapper before the other
    /// has. A search comes first, so that the user reads its error and not the compiler's about the cycle.
    fn is_acyclic(&self, written: &Type, path: &Path, holed: &Type) -> Option<Answer> {
        let scope = self.scope;
        if is_unbounded(path) || !scope.generics.is_free() {
            return None;
        }
        let (krate, family) = (&scope.krate, scope.closed(&scope.family())?);
        let searched = self.or_unit(holed.clone());
        Some(scope.questions.ask_once(quote!(acyclic #searched).to_string(), || {
            let goal = quote!(#krate::__private::Owning<#family>);
            // A second marker of the same name would make the compiler print the paths of both.
            let label = format!("the {}", self.label);
            let search = search(krate, &label, written.span(), holed, &quote!(#searched), &goal);
            quote!(use #krate::__private::{Hit as _, Miss as _}; let _ = || #search; true)
        }))
    }
}
