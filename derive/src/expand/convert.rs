//! The bodies of the conversions: between a value and its layer, and between that and the code's sums.
//!
//! The type of a sum is as large as the datatype, so naming it once per variant would make the
//! compiler's work quadratic. For a wide enum, each sum is built or matched in one place.

use std::ops::Range;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Member;

use crate::code;
use crate::model::{Datatype, Field, Variant};

/// Up to this many variants, a sum is checked faster if it is written out in each arm.
const NARROW: usize = 8;

/// Optimised builds must see through a conversion; in others, its frame must not join the caller's.
pub fn inline() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))] #[cfg_attr(debug_assertions, inline)])
}

/// The name of a conversion's argument.
pub fn argument() -> Ident {
    Ident::new("__value", Span::mixed_site())
}

/// Takes `subject`, a value of the type named `from`, to the same constructor of the type named `to`.
pub fn transcribe(
    datatype: &Datatype,
    subject: &TokenStream,
    from: &TokenStream,
    to: &TokenStream,
) -> TokenStream {
    let arms = datatype.variants.iter().map(|variant| {
        let [from, to] = [from, to].map(|owner| constructor(datatype, owner, variant));
        quote!(#from => #to,)
    });
    quote!(match #subject { #(#arms)* })
}

/// Takes the values `left` and `right` to their `layer` of pairs, if they have the same constructor.
pub fn pair(datatype: &Datatype, [left, right]: &[Ident; 2], layer: &TokenStream) -> TokenStream {
    if datatype.variants.is_empty() {
        return quote!(match *#left {});
    }
    let owner = own(datatype);
    let arms = datatype.variants.iter().map(|variant| {
        let (lefts, rights) = (bindings(variant), named_bindings(variant, "__right"));
        let pairs: Vec<_> = lefts.iter().zip(&rights).map(|(left, right)| quote!((#left, #right))).collect();
        let (left, right) =
            (constructor(datatype, &owner, variant), applied(datatype, &owner, variant, &rights));
        let both = applied(datatype, layer, variant, &pairs);
        quote!((#left, #right) => #both,)
    });
    let otherwise = (datatype.variants.len() > 1).then(|| quote!(_ => return ::core::option::Option::None,));
    quote!(::core::option::Option::Some(match (#left, #right) { #(#arms)* #otherwise }))
}

/// The position of the constructor of the argument, a value of the type named `owner`.
pub fn position(datatype: &Datatype, owner: &TokenStream) -> TokenStream {
    let subject = argument();
    let arms = datatype.variants.iter().enumerate().map(|(position, variant)| {
        let path = path(datatype, owner, variant);
        quote!(#path { .. } => #position,)
    });
    quote!(match #subject { #(#arms)* })
}

/// Takes the argument, a value of the type named `owner`, to the value of its code.
pub fn encode(datatype: &Datatype, owner: &TokenStream) -> TokenStream {
    let (value, all) = (argument(), 0..datatype.variants.len());
    if all.len() <= NARROW {
        return encode_among(datatype, owner, all);
    }
    let (krate, known, sum) = (&datatype.scope.krate, known_position(), encode_among(datatype, owner, all));
    let private = quote!(#krate::__private);
    quote!({ let #known = <Self as #private::Derived>::variant::<__Form>(&#value, #private::PhantomData); #sum })
}

fn known_position() -> Ident {
    Ident::new("__position", Span::mixed_site())
}

fn encode_among(datatype: &Datatype, owner: &TokenStream, range: Range<usize>) -> TokenStream {
    let (krate, value) = (&datatype.scope.krate, argument());
    if range.len() > NARROW {
        let (middle, known) = (range.start + range.len() / 2, known_position());
        let [left, right] =
            [range.start..middle, middle..range.end].map(|half| encode_among(datatype, owner, half));
        return quote! {
            if #known < #middle { #krate::__private::Either::Left(#left) } else { #krate::__private::Either::Right(#right) }
        };
    }
    let variants = &datatype.variants[range];
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let (pattern, product) = (constructor(datatype, owner, variant), product(variant));
        let injected = written_out(index, variants.len(), product, krate);
        quote!(#pattern => #injected,)
    });
    let otherwise =
        (variants.len() < datatype.variants.len()).then(|| quote!(_ => #krate::__private::other_variant(),));
    quote!(match #value { #(#arms)* #otherwise })
}

/// Takes the argument, a value of the code, to the type named `owner`.
pub fn decode(datatype: &Datatype, owner: &TokenStream) -> TokenStream {
    decode_among(datatype, owner, &datatype.variants)
}

fn decode_among(datatype: &Datatype, owner: &TokenStream, variants: &[Variant]) -> TokenStream {
    let (krate, value) = (&datatype.scope.krate, argument());
    let arm = |variants: &[Variant]| match variants {
        [variant] => (product(variant), constructor(datatype, owner, variant)),
        _ => (quote!(#value), decode_among(datatype, owner, variants)),
    };
    match variants {
        [] => quote!(match #value {}),
        [_] => {
            let (pattern, built) = arm(variants);
            quote!({ let #pattern = #value; #built })
        }
        _ => {
            let (left, right) = variants.split_at(variants.len() / 2);
            let ((left, on_left), (right, on_right)) = (arm(left), arm(right));
            quote!(match #value {
                #krate::__private::Either::Left(#left) => #on_left,
                #krate::__private::Either::Right(#right) => #on_right,
            })
        }
    }
}

/// `fields` as the variant at `index` of a balanced sum of `count`.
fn written_out(index: usize, count: usize, fields: TokenStream, krate: &syn::Path) -> TokenStream {
    let half = count / 2;
    let (side, rest) = match count {
        1 => return fields,
        _ if index < half => (quote!(Left), written_out(index, half, fields, krate)),
        _ => (quote!(Right), written_out(index - half, count - half, fields, krate)),
    };
    quote!(#krate::__private::Either::#side(#rest))
}

/// `Owner::Variant`, or `Owner` for a struct.
pub fn path(datatype: &Datatype, owner: &TokenStream, variant: &Variant) -> TokenStream {
    let (name, stamp) = (datatype.scope.restamp(&variant.name), datatype.scope.stamp);
    if datatype.is_enum { quote_spanned!(stamp=> #owner::#name) } else { owner.clone() }
}

/// A variant applied to its bindings. It is both a pattern and an expression.
pub fn constructor(datatype: &Datatype, owner: &TokenStream, variant: &Variant) -> TokenStream {
    let mut constructor = path(datatype, owner, variant);
    variant.bound.get_or_init(|| braced(datatype, variant, &bindings(variant))).to_tokens(&mut constructor);
    constructor
}

pub fn applied(
    datatype: &Datatype,
    owner: &TokenStream,
    variant: &Variant,
    fields: &[TokenStream],
) -> TokenStream {
    let mut applied = path(datatype, owner, variant);
    applied.extend(braced(datatype, variant, fields));
    applied
}

fn braced(datatype: &Datatype, variant: &Variant, fields: &[TokenStream]) -> TokenStream {
    let members = variant.fields.iter().map(|field| member(datatype, field));
    quote_spanned!(datatype.scope.stamp=> { #(#members: #fields),* })
}

/// `Self`, as the derive's own output, so that it may begin the path of a deprecated variant.
pub fn own(datatype: &Datatype) -> TokenStream {
    quote_spanned!(datatype.scope.stamp=> Self)
}

/// The bindings as balanced pairs. It is both a pattern and an expression.
fn product(variant: &Variant) -> TokenStream {
    code::balanced(&bindings(variant), &quote!(()), &|left, right| quote!((#left, #right)))
}

pub fn bindings(variant: &Variant) -> Vec<TokenStream> {
    named_bindings(variant, "__field")
}

pub fn named_bindings(variant: &Variant, stem: &str) -> Vec<TokenStream> {
    let names = (0..variant.fields.len()).map(|at| format_ident!("{stem}{at}", span = Span::mixed_site()));
    names.map(|name| quote!(#name)).collect()
}

pub fn member(datatype: &Datatype, field: &Field) -> Member {
    let scope = &datatype.scope;
    match &field.member {
        Member::Named(name) => scope.restamp(name).into(),
        Member::Unnamed(position) => Member::Unnamed(syn::Index { index: position.index, span: scope.stamp }),
    }
}
