//! The standard traits of the named layer, for `layer_derive(..)`.
//!
//! The standard derives would bound the form, which is only a marker. These impls bound the fields.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Member, Path};

use super::convert::{self, applied, bindings, constructor, named_bindings};
use super::layer::Declaration;
use crate::errors::Errors;
use crate::model::{Datatype, Style, Variant};
use crate::types::show;

struct Standard {
    module: &'static str,
    name: &'static str,
    items: fn(&Datatype) -> TokenStream,
}

const TRAITS: &[Standard] = &[
    Standard { module: "fmt", name: "Debug", items: debug },
    Standard { module: "clone", name: "Clone", items: clone },
    Standard { module: "marker", name: "Copy", items: |_| TokenStream::new() },
    Standard { module: "cmp", name: "PartialEq", items: partial_eq },
    Standard { module: "cmp", name: "Eq", items: |_| TokenStream::new() },
    Standard { module: "cmp", name: "PartialOrd", items: partial_ord },
    Standard { module: "cmp", name: "Ord", items: ord },
    Standard { module: "hash", name: "Hash", items: hash },
];

impl Standard {
    fn is_named_by(&self, path: &Path) -> bool {
        let names: Vec<_> = path.segments.iter().map(|segment| segment.ident.unraw().to_string()).collect();
        ["std", "core"].iter().any(|root| {
            let full = [root, self.module, self.name];
            full.len().checked_sub(names.len()).is_some_and(|start| names == full[start..])
        })
    }
}

pub fn expand(datatype: &Datatype, layer: &Declaration, errors: &mut Errors) -> TokenStream {
    let Declaration { params, bounds, ty, slots, .. } = layer;
    let krate = &datatype.scope.krate;
    let fields: Vec<_> = (0..slots.len()).map(|number| format_ident!("__Field{number}")).collect();
    let pins = slots.iter().zip(&fields).enumerate();
    let pins: Vec<_> = pins
        .map(|(number, (ty, field))| quote!(#ty: #krate::__private::Slot<#number, Is = #field>))
        .collect();
    let (mut impls, mut seen) = (TokenStream::new(), Vec::new());
    for written in &datatype.layer_derive {
        let Some(standard) = TRAITS.iter().find(|standard| standard.is_named_by(written)) else {
            errors.at(written, unknown(written));
            continue;
        };
        if seen.contains(&standard.name) {
            errors.at(written, format!("`{}` is given twice; remove one", standard.name));
            continue;
        }
        seen.push(standard.name);
        let [module, name] = [standard.module, standard.name].map(|word| format_ident!("{word}"));
        let (path, items) = (quote!(::core::#module::#name), (standard.items)(datatype));
        impls.extend(quote! {
            #[automatically_derived]
            impl<#params #(#fields: #path,)*> #path for #ty #bounds #(#pins,)* { #items }
        });
    }
    impls
}

fn unknown(path: &Path) -> String {
    let names: Vec<_> = TRAITS.iter().map(|standard| format!("`{}`", standard.name)).collect();
    format!(
        "`layer_derive` cannot derive `{}`; it takes the standard {}; implement any other trait by hand",
        show(path),
        names.join(", ")
    )
}

fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// Matches `self`, with the `body` of each variant.
fn on_one(datatype: &Datatype, body: impl Fn(&Variant) -> TokenStream) -> TokenStream {
    if datatype.variants.is_empty() {
        return quote!(match *self {});
    }
    let arms = datatype.variants.iter().map(|variant| {
        let (pattern, body) = (constructor(datatype, &convert::own(datatype), variant), body(variant));
        quote!(#pattern => #body,)
    });
    quote!(match self { #(#arms)* })
}

/// Matches `self` and `__other`. Of one variant, they give the first `compare` of two fields that is
/// not `same`; of two variants, `otherwise`.
fn on_two(
    datatype: &Datatype,
    compare: &TokenStream,
    same: &TokenStream,
    otherwise: &TokenStream,
) -> TokenStream {
    if datatype.variants.is_empty() {
        return quote!(match *self {});
    }
    let (owner, other, found) = (convert::own(datatype), local("__other"), local("__found"));
    let arms = datatype.variants.iter().map(|variant| {
        let (lefts, rights) = (bindings(variant), named_bindings(variant, "__right"));
        let (left, right) =
            (constructor(datatype, &owner, variant), applied(datatype, &owner, variant, &rights));
        quote!((#left, #right) => {
            #(match #compare(#lefts, #rights) { #same => {} #found => return #found })*
            #same
        })
    });
    let otherwise = (datatype.variants.len() > 1).then(|| quote!(_ => #otherwise,));
    quote!(match (self, #other) { #(#arms)* #otherwise })
}

fn debug(datatype: &Datatype) -> TokenStream {
    let formatter = local("__formatter");
    let body = on_one(datatype, |variant| {
        let name = datatype.layer.as_ref().filter(|_| !datatype.is_enum).unwrap_or(&variant.name);
        let (name, values) = (name.unraw().to_string(), bindings(variant));
        let labels = variant.fields.iter().filter_map(|field| match &field.member {
            Member::Named(label) => Some(label.unraw().to_string()),
            Member::Unnamed(_) => None,
        });
        match variant.style {
            Style::Unit => quote!(#formatter.write_str(#name)),
            Style::Tuple => quote!(#formatter.debug_tuple(#name) #(.field(#values))* .finish()),
            Style::Named => quote!(#formatter.debug_struct(#name) #(.field(#labels, #values))* .finish()),
        }
    });
    quote!(fn fmt(&self, #formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #body })
}

fn clone(datatype: &Datatype) -> TokenStream {
    let body = on_one(datatype, |variant| {
        let clones = bindings(variant).into_iter().map(|field| quote!(::core::clone::Clone::clone(#field)));
        applied(datatype, &convert::own(datatype), variant, &clones.collect::<Vec<_>>())
    });
    quote!(#[inline] fn clone(&self) -> Self { #body })
}

fn partial_eq(datatype: &Datatype) -> TokenStream {
    let body = on_two(datatype, &quote!(::core::cmp::PartialEq::eq), &quote!(true), &quote!(false));
    let other = local("__other");
    quote!(#[inline] fn eq(&self, #other: &Self) -> ::core::primitive::bool { #body })
}

fn partial_ord(datatype: &Datatype) -> TokenStream {
    let same = quote!(::core::option::Option::Some(::core::cmp::Ordering::Equal));
    let (body, other) =
        (order(datatype, &quote!(::core::cmp::PartialOrd::partial_cmp), &same), local("__other"));
    quote!(#[inline] fn partial_cmp(&self, #other: &Self) -> ::core::option::Option<::core::cmp::Ordering> { #body })
}

fn ord(datatype: &Datatype) -> TokenStream {
    let same = quote!(::core::cmp::Ordering::Equal);
    let (body, other) = (order(datatype, &quote!(::core::cmp::Ord::cmp), &same), local("__other"));
    quote!(#[inline] fn cmp(&self, #other: &Self) -> ::core::cmp::Ordering { #body })
}

fn order(datatype: &Datatype, compare: &TokenStream, same: &TokenStream) -> TokenStream {
    let (value, other, position) = (convert::argument(), local("__other"), local("__position"));
    let of_value = convert::position(datatype, &convert::own(datatype));
    let by_position = quote!({
        let #position = |#value: &Self| #of_value;
        #compare(&#position(self), &#position(#other))
    });
    on_two(datatype, compare, same, &by_position)
}

fn hash(datatype: &Datatype) -> TokenStream {
    let (hasher, hash) = (local("__hasher"), quote!(::core::hash::Hash::hash));
    let variant =
        (datatype.variants.len() > 1).then(|| quote!(#hash(&::core::mem::discriminant(self), #hasher);));
    let fields = on_one(datatype, |variant| {
        let fields = bindings(variant);
        quote!({ #(#hash(#fields, #hasher);)* })
    });
    quote!(#[inline] fn hash<__Hasher: ::core::hash::Hasher>(&self, #hasher: &mut __Hasher) { #variant #fields })
}
