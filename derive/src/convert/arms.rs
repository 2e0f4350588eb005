//! The `match` of one member: the user's arms, and one for each variant that they leave.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Arm, Attribute, Error, FieldPat, Pat};

use super::coverage::{Row, alternatives, covers};
use super::input::{Declaration, Pair, Variant};
use crate::{edition, types};

pub struct Member {
    pub krate: TokenStream,
    pub source: Declaration,
    /// The variables that know the types of the whole conversion, and this member's target.
    pub conversion: Ident,
    pub becomes: Ident,
    pub pair: Pair,
}

/// One alternative of an arm, as a pattern in braces.
struct Case<'a> {
    arm: &'a Arm,
    variant: &'a Variant,
    /// The variant's name where the arm has it.
    name: &'a Ident,
    fields: Vec<FieldPat>,
    has_rest: bool,
}

impl Member {
    pub fn closure(&self) -> syn::Result<TokenStream> {
        let (mut arms, mut all) = (Vec::new(), Vec::new());
        for arm in &self.pair.arms {
            let cases = alternatives(&arm.pat).into_iter().map(|pattern| self.case(arm, pattern));
            match cases.collect::<syn::Result<Vec<_>>>() {
                Ok(cases) => {
                    arms.push(self.written(arm, &cases));
                    all.extend(cases);
                }
                // The variant may be under the same condition.
                Err(error) if conditions(&arm.attrs).next().is_some() => {
                    let (conditions, error) = (conditions(&arm.attrs), error.into_compile_error());
                    arms.push(quote!(#[cfg(all(#(#conditions),*))] _ if #error => ::core::unreachable!(),));
                }
                Err(error) => return Err(error),
            }
        }
        arms.extend(self.source.variants.iter().filter_map(|variant| self.remainder(variant, &all)));
        // Another crate's `non_exhaustive` enum needs this arm. Elsewhere it is never taken, and keeps rustc from
        // calling the `Ok` unreachable when all the user's arms return.
        let never = (!(self.source.non_exhaustive && self.source.is_enum)).then(|| quote!(if false));
        let (krate, layer, to) = (&self.krate, layer(), &self.pair.to);
        arms.push(quote!(_ #never => #krate::__private::no_arm(),));
        Ok(quote!(|mut #layer| ::core::result::Result::Ok::<#to, _>(match #layer { #(#arms)* })))
    }

    fn case<'a>(&'a self, arm: &'a Arm, pattern: &'a Pat) -> syn::Result<Case<'a>> {
        let name = match pattern {
            Pat::Ident(syn::PatIdent { ident, subpat: None, .. }) => Some(ident),
            Pat::Path(syn::PatPath { path, .. })
            | Pat::Struct(syn::PatStruct { path, .. })
            | Pat::TupleStruct(syn::PatTupleStruct { path, .. }) => {
                path.segments.last().map(|last| &last.ident)
            }
            _ => None,
        };
        let refuse = |message: &str| Error::new_spanned(pattern, message);
        let name =
            name.ok_or_else(|| refuse("an arm begins with the name of a variant; the others need no arm"))?;
        let Some(variant) = self.source.variants.iter().find(|variant| variant.name.unraw() == name.unraw())
        else {
            return Err(refuse(&format!(
                "the source has no variant `{name}`; an arm begins with the name of one"
            )));
        };
        let (fields, has_rest) = match pattern {
            Pat::Struct(named) => (named.fields.iter().cloned().collect(), named.rest.is_some()),
            Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) => {
                let (rest, count) =
                    (elems.iter().position(|elem| matches!(elem, Pat::Rest(_))), variant.fields.len());
                if rest.map_or(elems.len() != count, |_| elems.len() > count + 1) {
                    return Err(refuse(&format!(
                        "this pattern must have as many fields as `{name}`, which has {count}"
                    )));
                }
                let fields =
                    elems.iter().enumerate().filter(|(at, _)| Some(*at) != rest).map(|(at, elem)| {
                        let index =
                            if rest.is_some_and(|rest| at > rest) { at + count - elems.len() } else { at };
                        field_pattern(index.into(), elem.clone())
                    });
                (fields.collect(), rest.is_some())
            }
            _ => (Vec::new(), false),
        };
        Ok(Case { arm, variant, name, fields, has_rest })
    }

    /// A user's arm. The children that it does not bind would get the compiler's drop, and overflow.
    fn written(&self, Arm { attrs, guard, body, .. }: &Arm, cases: &[Case]) -> TokenStream {
        let guard = guard.as_ref().map(|(word, test)| quote!(#word #test));
        let unchanged = cases.iter().map(|case| self.pattern(case, &[]));
        let (pattern, discard) = match cases {
            _ if cases.iter().all(|case| case.unbound().is_empty()) => (quote!(#(#unchanged)|*), None),
            [case] => (self.pattern(case, &case.unbound()), Some(self.discard(case))),
            // Alternatives must bind the same names. If they bind none, the layer is still whole.
            _ if cases.iter().all(|case| case.unbound().len() == case.variant.fields.len()) => {
                let patterns = cases.iter().map(|case| self.pattern(case, &case.unbound()));
                let (layer, discards) = (layer(), cases.iter().map(|case| self.discard(case)));
                (quote!(#(#unchanged)|*), Some(quote!(match #layer { #(#patterns => #discards,)* _ => {} })))
            }
            _ => (quote!(#(#unchanged)|*), None),
        };
        let body = discard.map_or_else(|| quote!(#body), |discard| quote!(match #discard { () => #body }));
        quote!(#(#attrs)* #pattern #guard => #body,)
    }

    /// Drops what [`pattern`](Self::pattern) has bound of the fields that `case` does not.
    fn discard(&self, case: &Case) -> TokenStream {
        let Self { krate, conversion, becomes, .. } = self;
        let (unbound, members, constructor) = (case.unbound(), &case.variant.fields, self.old(case.name));
        if unbound.is_empty() {
            return quote!(());
        }
        let fields = (0..members.len()).map(|at| match binding(at, Span::call_site()) {
            binding if unbound.contains(&at) => quote!(::core::option::Option::Some(#binding)),
            _ => quote!(::core::option::Option::None),
        });
        quote!(#conversion.discard(#becomes, #constructor { #(#members: #krate::__private::Guard(#fields)),* }))
    }

    /// The pattern of `case` for the layer, with a binding for each field at the positions `unbound`.
    fn pattern(&self, case: &Case, unbound: &[usize]) -> TokenStream {
        let members = Vec::from_iter(unbound.iter().map(|&at| &case.variant.fields[at]));
        let fields =
            case.fields.iter().filter(|field| !members.iter().any(|member| same(member, &field.member)));
        let bindings = unbound.iter().map(|&at| binding(at, Span::call_site()));
        let (constructor, rest) = (self.old(case.name), case.has_rest.then(|| quote!(..)));
        quote!(#constructor { #(#fields,)* #(#members: #bindings,)* #rest })
    }

    /// The arm that takes a variant to its namesake, unless the user's `cases` leave nothing of it.
    fn remainder(&self, variant: &Variant, cases: &[Case]) -> Option<TokenStream> {
        let own = cases.iter().filter(|case| std::ptr::eq(case.variant, variant) && case.arm.guard.is_none());
        let (conditional, sure): (Vec<_>, Vec<_>) =
            own.partition(|case| conditions(&case.arm.attrs).next().is_some());
        // After the arm for other crates' variants, rustc could not say that a pattern is missing.
        let cover = |cases: &[&Case]| {
            covers(&Vec::from_iter(cases.iter().map(|case| case.row())), !self.source.non_exhaustive)
        };
        if cover(&sure) {
            return None;
        }
        let completing = conditional.into_iter().filter(|case| cover(&[&sure[..], &[*case]].concat()));
        let unless =
            completing.map(|case| conditions(&case.arm.attrs)).map(|all| quote!(#[cfg(not(all(#(#all),*)))]));
        let arm = self.namesake(variant);
        Some(quote!(#(#unless)* #arm))
    }

    fn namesake(&self, Variant { name, is_unit, fields, .. }: &Variant) -> TokenStream {
        let (Self { krate, becomes, pair, .. }, to) = (self, self.pair.item());
        // A fault is shown at the variant's declaration, as not every message would name it.
        let span = edition::generated(name.span());
        let name = edition::respan(name, span);
        let bindings = Vec::from_iter((0..fields.len()).map(|at| binding(at, span)));
        let members = fields.iter().map(|field| match field {
            syn::Member::Named(name) => syn::Member::Named(edition::respan(name, span)),
            syn::Member::Unnamed(position) => {
                syn::Member::Unnamed(syn::Index { index: position.index, span })
            }
        });
        let parts = quote_spanned!(span=> #(#members: #bindings,)*);
        // The layer of a type without fields has no form, so none could be inferred.
        let form = if fields.is_empty() { quote!(#krate::__private::Unboxed<#to>) } else { quote!(_) };
        let (old, new) = (self.old(&name), self.constructor(to, &form, &name));
        // Before braces, rustc calls a variant that the layer lacks an ambiguous type. Of the target, it names it.
        let built = match fields.first() {
            _ if !self.source.is_enum => quote_spanned!(span=> #new { #parts }),
            None if *is_unit => quote!(#new),
            Some(syn::Member::Unnamed(_)) => quote_spanned!(span=> #new(#(#bindings),*)),
            _ => {
                let target = types::without_arguments(to);
                quote_spanned!(span=> {
                    let _ = |target: &#to| ::core::matches!(target, #target::#name { .. });
                    #new { #parts }
                })
            }
        };
        if std::ptr::eq(to, &pair.to) {
            quote_spanned!(span=> #old { #parts .. } => #becomes.close(#built),)
        } else {
            quote_spanned!(span=> #old { #parts .. } => #becomes.list_of(#built),)
        }
    }

    /// A constructor of the source's layer.
    fn old(&self, variant: &Ident) -> TokenStream {
        let (krate, has_fields) =
            (&self.krate, self.source.variants.iter().any(|any| !any.fields.is_empty()));
        let form = if has_fields { quote!(_) } else { quote!(#krate::__private::Nothing) };
        self.constructor(&self.pair.from, &form, variant)
    }

    fn constructor(&self, ty: &syn::Path, form: &TokenStream, variant: &Ident) -> TokenStream {
        let span = edition::generated(variant.span());
        let variant = self.source.is_enum.then(|| quote!(::#variant));
        let krate = self.krate.clone().into_iter().map(|mut token| {
            token.set_span(token.span().located_at(span));
            token
        });
        quote_spanned!(span=> #(#krate)*::__private::LayerOf::<'_, #ty, #form> #variant)
    }
}

impl Case<'_> {
    fn row(&self) -> Row<'_> {
        let pattern =
            |member| self.fields.iter().find(|field| same(&field.member, member)).map(|field| &*field.pat);
        self.variant.fields.iter().map(pattern).collect()
    }

    /// The positions of the fields that a `_` or `..` stands for, if they can be named.
    fn unbound(&self) -> Vec<usize> {
        let row = self.row();
        let is_unbound =
            |at: &usize| row[*at].map_or(self.has_rest, |pattern| matches!(pattern, Pat::Wild(_)));
        (0..row.len()).filter(|at| self.variant.is_public && is_unbound(at)).collect()
    }
}

fn conditions(attrs: &[Attribute]) -> impl Iterator<Item = &TokenStream> {
    attrs
        .iter()
        .filter(|attr| attr.path().is_ident("cfg"))
        .filter_map(|attr| Some(&attr.meta.require_list().ok()?.tokens))
}

fn layer() -> Ident {
    Ident::new("__layer", Span::mixed_site())
}

fn binding(position: usize, at: Span) -> Ident {
    format_ident!("__field{position}", span = Span::mixed_site().located_at(at))
}

fn field_pattern(member: syn::Member, pattern: Pat) -> FieldPat {
    FieldPat { attrs: Vec::new(), member, colon_token: Some(Default::default()), pat: Box::new(pattern) }
}

fn same(left: &syn::Member, right: &syn::Member) -> bool {
    match (left, right) {
        (syn::Member::Named(left), syn::Member::Named(right)) => left.unraw() == right.unraw(),
        _ => left == right,
    }
}
