//! The generic parameters of a type or family, in the forms that the expansions need.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{
    ConstParam, GenericParam, Lifetime, Path, TraitBoundModifier, Type, TypeParamBound, WherePredicate,
    parse_quote,
};

use crate::code;
use crate::types::{self, Substitution};

/// The traits that `Hole` implements, so that it can stand for a parameter bounded by them.
const HOLE_TRAITS: &[&str] = &[
    "Clone",
    "Copy",
    "Debug",
    "Eq",
    "Hash",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Send",
    "Sized",
    "Sync",
    "Unpin",
];

/// Generics without defaults, and with every bound moved to the where-clause.
#[derive(Clone, Default)]
pub struct Generics {
    pub params: Vec<GenericParam>,
    pub predicates: Vec<WherePredicate>,
}

impl Generics {
    pub fn new(written: &syn::Generics) -> Self {
        let mut generics = Self::default();
        for param in &written.params {
            generics.params.push(match param {
                GenericParam::Lifetime(syn::LifetimeParam { lifetime, bounds, .. }) => {
                    generics
                        .predicates
                        .extend((!bounds.is_empty()).then(|| parse_quote!(#lifetime: #bounds)));
                    parse_quote!(#lifetime)
                }
                GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => {
                    generics.predicates.extend((!bounds.is_empty()).then(|| parse_quote!(#ident: #bounds)));
                    parse_quote!(#ident)
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => parse_quote!(const #ident: #ty),
            });
        }
        generics.predicates.extend(written.where_clause.iter().flat_map(|clause| clause.predicates.clone()));
        generics
    }

    pub fn lifetimes(&self) -> impl Iterator<Item = &Lifetime> {
        self.params.iter().filter_map(|param| match param {
            GenericParam::Lifetime(param) => Some(&param.lifetime),
            _ => None,
        })
    }

    pub fn types(&self) -> impl Iterator<Item = &Ident> {
        self.params.iter().filter_map(|param| match param {
            GenericParam::Type(param) => Some(&param.ident),
            _ => None,
        })
    }

    pub fn consts(&self) -> impl Iterator<Item = &ConstParam> {
        self.params.iter().filter_map(|param| match param {
            GenericParam::Const(param) => Some(param),
            _ => None,
        })
    }

    /// The type parameters that are a `Par`, in order.
    pub fn sized(&self) -> Vec<&Ident> {
        let relaxes = |bound: &TypeParamBound| matches!(bound, TypeParamBound::Trait(bound) if matches!(bound.modifier, TraitBoundModifier::Maybe(_)));
        self.types().filter(|param| !self.bounds(param).any(relaxes)).collect()
    }

    /// The bounds of every predicate whose subject names `param`.
    pub fn bounds<'a>(&'a self, param: &'a Ident) -> impl Iterator<Item = &'a TypeParamBound> {
        let own = self.predicates.iter().filter_map(move |predicate| match predicate {
            WherePredicate::Type(predicate) if types::mentions(&predicate.bounded_ty, param) => {
                Some(&predicate.bounds)
            }
            _ => None,
        });
        own.flatten()
    }

    /// The bounds of every predicate whose subject is `param` itself, under no binder.
    pub fn direct_bounds<'a>(&'a self, param: &'a Ident) -> impl Iterator<Item = &'a TypeParamBound> {
        let own = self.predicates.iter().filter_map(move |predicate| match predicate {
            WherePredicate::Type(predicate) if predicate.lifetimes.is_none() => {
                types::as_path(&predicate.bounded_ty)?.is_ident(param).then_some(&predicate.bounds)
            }
            _ => None,
        });
        own.flatten()
    }

    /// Whether a type stays well-formed with `Hole` in the place of `param`.
    fn admits_hole(&self, param: &Ident) -> bool {
        self.bounds(param).all(|bound| match bound {
            TypeParamBound::Trait(bound) => {
                HOLE_TRAITS.contains(&types::last_name(&bound.path).as_str())
                    && types::arguments(&bound.path).is_empty()
            }
            _ => true,
        })
    }

    /// Whether `ty` stays well-formed with `Hole` in the place of each type parameter.
    pub fn admits_holes(&self, ty: &Type) -> bool {
        self.types().all(|param| self.admits_hole(param) || !types::mentions(ty, param))
    }

    /// Whether no type parameter admits `Hole`.
    pub fn refuses_holes(&self) -> bool {
        self.types().all(|param| !self.admits_hole(param))
    }

    /// Whether `param` has a bound that the key of a map needs.
    pub fn is_key(&self, param: &Ident) -> bool {
        self.bounds(param).any(|bound| is_trait(bound, "Hash") || is_trait(bound, "Ord"))
    }

    fn is_bounded(&self, param: &Ident) -> bool {
        self.predicates.iter().any(|bound| types::predicate_mentions(bound, param))
    }

    /// Whether there are type parameters, and none has a bound.
    pub fn is_free(&self) -> bool {
        self.types().next().is_some() && self.is_unbounded()
    }

    /// Whether any types at all can be put for the parameters.
    fn is_unbounded(&self) -> bool {
        !self.types().any(|param| self.is_bounded(param))
    }

    /// An instance of `ty` without generic parameters, as a constant expression needs, if one exists.
    pub fn closed(&self, ty: &Type, krate: &Path) -> Option<Type> {
        let mut bounded = self.consts().map(|param| &param.ident).filter(|param| self.is_bounded(param));
        if !self.admits_holes(ty)
            || self.types().any(|param| types::projects(ty, param))
            || bounded.any(|param| types::mentions(ty, param))
            || types::has_macro(ty) && !self.params.is_empty()
        {
            return None;
        }
        let types = self.types().map(|param| (param.clone(), code::hole(krate))).collect();
        Some(Substitution { types, ..self.without_lifetimes_and_consts(krate) }.apply(ty))
    }

    pub fn without_lifetimes_and_consts(&self, krate: &Path) -> Substitution {
        let forever = Lifetime::new("'static", Span::call_site());
        let sample = |ConstParam { ident, ty, .. }: &ConstParam| {
            (ident.clone(), parse_quote!({ <#ty as #krate::__private::Sample>::VALUE }))
        };
        Substitution {
            types: Vec::new(),
            lifetimes: self.lifetimes().map(|old| (old.clone(), forever.clone())).collect(),
            consts: self.consts().map(sample).collect(),
        }
    }

    /// The type parameters that `ty` names, and the predicates that are about those alone.
    pub fn bounds_within(&self, ty: &Type, krate: &Path) -> (Vec<&Ident>, Vec<WherePredicate>) {
        let (named, others): (Vec<_>, Vec<_>) = self.types().partition(|param| types::mentions(ty, param));
        let is_about = |predicate: &WherePredicate, params: &[&Ident]| {
            params.iter().any(|param| types::predicate_mentions(predicate, param))
        };
        let mut fixing = self.without_lifetimes_and_consts(krate);
        let own = self.predicates.iter().filter(|bound| is_about(bound, &named) && !is_about(bound, &others));
        let own = own.map(|bound| fixing.apply_to_predicate(bound)).collect();
        (named, own)
    }

    pub fn is_mentioned_by(&self, ty: &Type) -> bool {
        self.types().any(|param| types::mentions(ty, param))
    }

    /// The parameters as arguments: `'a, T, N`.
    pub fn arguments(&self) -> Vec<TokenStream> {
        let arguments = self.params.iter().map(|param| match param {
            GenericParam::Lifetime(param) => param.lifetime.to_token_stream(),
            GenericParam::Type(param) => param.ident.to_token_stream(),
            GenericParam::Const(param) => param.ident.to_token_stream(),
        });
        arguments.collect()
    }

    /// `name<'a, T, N>`.
    pub fn apply(&self, name: &impl ToTokens) -> TokenStream {
        let arguments = self.arguments();
        if arguments.is_empty() { quote!(#name) } else { quote!(#name<#(#arguments),*>) }
    }

    /// The parameters, each followed by a comma, to go between angle brackets.
    pub fn declaration(&self) -> TokenStream {
        let params = &self.params;
        quote!(#(#params,)*)
    }

    /// A where-clause to which more predicates can be appended.
    pub fn where_clause(&self) -> TokenStream {
        let predicates = &self.predicates;
        quote!(where #(#predicates,)*)
    }
}

fn is_trait(bound: &TypeParamBound, name: &str) -> bool {
    matches!(bound, TypeParamBound::Trait(bound) if types::last_name(&bound.path) == name)
}
