//! The bodies of the conversions between variants and the nested sums and products of a code.
//!
//! The type of a sum is as large as the datatype, so naming it once per variant would make the
//! compiler's work quadratic. For a wide enum, neither body does.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Member;

use crate::code;
use crate::model::{Datatype, Field, Variant};

/// Up to this many variants, a sum is checked faster if it is written out. Its temporaries stay few, too.
const NARROW: usize = 16;

/// Optimised builds must see through a conversion; in others, its frame must not join the caller's.
pub fn inline() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))] #[cfg_attr(debug_assertions, inline)])
}

/// The name of a conversion's argument.
pub fn argument() -> Ident {
    Ident::new("__value", Span::mixed_site())
}

/// Takes `subject`, a value of the type named `owner`, to the value of its code in `form`.
pub fn encode(
    datatype: &Datatype,
    owner: &TokenStream,
    subject: &TokenStream,
    form: &TokenStream,
) -> TokenStream {
    let krate = &datatype.scope.krate;
    let arms = datatype.variants.iter().enumerate().map(|(index, variant)| {
        let (pattern, product) = (constructor(datatype, owner, variant), product(variant));
        if datatype.variants.len() <= NARROW {
            let injected = written_out(index, datatype.variants.len(), product, krate);
            return quote!(#pattern => #injected,);
        }
        let mut place = place(index, datatype.variants.len(), krate);
        if datatype.has_drop {
            place = quote!(#krate::__private::Under<#place>);
        }
        quote!(#pattern => #krate::__private::Injected::<Self, #form>::at::<#place>(#product),)
    });
    let unwrap = (datatype.variants.len() > NARROW).then(|| quote!(.0));
    quote!((match #subject { #(#arms)* }) #unwrap)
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

/// The way from the top of a balanced sum of `count` variants to the one at `index`.
fn place(index: usize, count: usize, krate: &syn::Path) -> TokenStream {
    let half = count / 2;
    let (side, rest) = match count {
        1 => return quote!(#krate::__private::Here),
        _ if index < half => (quote!(OnLeft), place(index, half, krate)),
        _ => (quote!(OnRight), place(index - half, count - half, krate)),
    };
    quote!(#krate::__private::#side<#rest>)
}

/// `Owner::Variant`, or `Owner` for a struct.
pub fn path(datatype: &Datatype, owner: &TokenStream, variant: &Variant) -> TokenStream {
    let (name, stamp) = (datatype.scope.restamp(&variant.name), datatype.scope.stamp);
    if datatype.is_enum { quote_spanned!(stamp=> #owner::#name) } else { owner.clone() }
}

/// A variant applied to its bindings. It is both a pattern and an expression.
fn constructor(datatype: &Datatype, owner: &TokenStream, variant: &Variant) -> TokenStream {
    let (path, bindings) = (path(datatype, owner, variant), bindings(variant));
    let members = variant.fields.iter().map(|field| member(datatype, field));
    quote_spanned!(datatype.scope.stamp=> #path { #(#members: #bindings),* })
}

/// `Self`, as the derive's own output, so that it may begin the path of a deprecated variant.
pub fn own(datatype: &Datatype) -> TokenStream {
    quote_spanned!(datatype.scope.stamp=> Self)
}

/// The bindings as balanced pairs. It is both a pattern and an expression.
fn product(variant: &Variant) -> TokenStream {
    code::balanced(&bindings(variant), &quote!(()), &|left, right| quote!((#left, #right)))
}

fn bindings(variant: &Variant) -> Vec<TokenStream> {
    let names = (0..variant.fields.len()).map(|at| format_ident!("__field{at}", span = Span::mixed_site()));
    names.map(|name| quote!(#name)).collect()
}

pub fn member(datatype: &Datatype, field: &Field) -> Member {
    let scope = &datatype.scope;
    match &field.member {
        Member::Named(name) => scope.restamp(name).into(),
        Member::Unnamed(position) => Member::Unnamed(syn::Index { index: position.index, span: scope.stamp }),
    }
}
