//! Constant expressions that ask the compiler about a type. They cannot be generic, so they ask about
//! the instance that has `Hole` for each type parameter.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Path, Type, parse_quote};

use crate::edition::generated;
use crate::generics::Generics;
use quote::{format_ident, quote_spanned};

#[derive(Clone, Copy)]
pub enum Question<'a> {
    /// Whether `Hole` meets the bounds. If not, the other answers are those of `Otherwise`.
    Exists,
    Enterable,
    Collection,
    /// Whether it is a collection without keys or sharing.
    Simple,
    Repr,
    MemberOf(&'a Type),
    Phantom,
    NeedsDrop,
    HasHasher,
    ClonesHasher,
    Obstacle,
}

impl Question<'_> {
    /// The constant of `Probe` that answers it, and the bound under which that is not the default.
    fn spell(self, private: &TokenStream) -> (Ident, TokenStream) {
        let (name, bound) = match self {
            Self::Exists => ("EXISTS", quote!('static)),
            Self::Enterable => ("IS_ENTERABLE", quote!(#private::Enterable)),
            Self::Collection => ("IS_COLLECTION", quote!(#private::Collection)),
            Self::Simple => ("IS_SIMPLE", quote!(#private::Collection)),
            Self::Repr => ("IS_REPR", quote!(#private::Repr)),
            Self::MemberOf(family) => ("IS_MEMBER", quote!(#private::Repr<Family = #family>)),
            Self::Phantom => ("IS_PHANTOM", quote!('static)),
            Self::NeedsDrop => ("NEEDS_DROP", quote!('static)),
            Self::HasHasher => ("HAS_HASHER", quote!(#private::HasHasher)),
            Self::ClonesHasher => ("CLONES_HASHER", quote!(#private::ClonesHasher)),
            Self::Obstacle => ("OBSTACLE", quote!(#private::Obstructed)),
        };
        (Ident::new(name, Span::call_site()), bound)
    }
}

/// Asks `question` about `ty`, unless `Hole` plainly cannot stand for its parameters.
pub fn probe(krate: &Path, generics: &Generics, ty: &Type, question: Question) -> Option<TokenStream> {
    let private = quote!(#krate::__private);
    let (name, bound) = question.spell(&private);
    let family = if let Question::MemberOf(family) = question { quote!(#family) } else { quote!(()) };
    let subject = parse_quote!(#private::Probe::<#ty, #family>);
    let closed = generics.closed(&subject, krate)?;
    let (params, bounds) = generics.bounds_within(&subject, krate);
    if bounds.is_empty() {
        return Some(quote!(#closed::#name));
    }
    // A trait called `Clone` may be the user's own. So the type is written where the bounds are known to
    // hold, and the compiler finds out whether they hold for `Hole`.
    let mut fixing = generics.without_lifetimes_and_consts(krate);
    let (subject, condition) =
        (fixing.apply(&subject), fixing.apply_to_predicate(&parse_quote!(for<'__any> #ty: #bound)));
    let holes = params.iter().map(|_| quote!(#private::Hole));
    let answer = match question {
        Question::Obstacle => quote!(#private::Obstacle),
        _ => quote!(::core::primitive::bool),
    };
    Some(quote!(({
        struct __Instance<#(#params: ?::core::marker::Sized),*>(#(*const #params),*);
        impl<#(#params: 'static),*> __Instance<#(#params),*> where #(#bounds,)* #condition {
            const #name: #answer = #subject::#name;
        }
        __Instance::<#(#holes),*>::#name
    })))
}

/// Fails to compile if `searched` leads to `goal`, and blames `shown`. It needs `Hit` and `Miss` in scope.
pub fn search(
    krate: &Path,
    label: &str,
    place: Span,
    shown: &Type,
    searched: &TokenStream,
    goal: &TokenStream,
) -> TokenStream {
    // A marker type brings the field's name into the message.
    let words = label.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let marker = format_ident!("{}", words.collect::<Vec<_>>().join("_"));
    // Not at the field: an objection to a type with holes is then the same as the question's, and shown once.
    let search = quote!(#krate::__private::Search::<#searched, #goal>::NEW);
    quote_spanned! {generated(place)=> {
        enum #marker {}
        let _: &dyn #krate::__private::Childless<#marker, #shown> = &(&#search).search();
    }}
}
