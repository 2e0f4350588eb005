//! Has the compiler confirm that no child is skipped. A macro sees names; only the compiler sees types.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Member, Type};

use super::convert::restamp;
use crate::derive::generated;
use crate::model::{Datatype, Field};
use crate::types;

pub fn expand(datatype: &Datatype) -> TokenStream {
    let scope = &datatype.scope;
    let krate = &scope.krate;
    let claims = datatype.fields().flat_map(|field| {
        field.assumed.claims.iter().map(|(test, refusal)| {
            let message = refusal.message(&field.label);
            quote_spanned!(generated(refusal.place.span())=>
                const _: () = ::core::assert!(#test, "{}", #message);
            )
        })
    });

    let mut seen = HashSet::new();
    let constants =
        datatype.fields().flat_map(|field| field.assumed.constants.iter().map(move |ty| (field, ty)));
    let probes: Vec<_> = constants
        .filter(|(_, ty)| seen.insert(types::show(ty)))
        .map(|(field, ty)| probe(datatype, field, ty))
        .collect();
    let (params, this, bounds) = (scope.generics.declaration(), scope.this(), scope.generics.where_clause());
    // The argument brings in the bounds that the compiler infers for the type, such as `T: 'a`.
    let probes = (!probes.is_empty()).then(|| {
        quote! {
            fn __check<#params>(_: &#this) #bounds {
                use #krate::__private::{Hit as _, Miss as _};
                #(#probes)*
            }
        }
    });
    quote!(#(#claims)* #probes)
}

/// Fails to compile if `constant` leads to a member. The error shows the name of a local type.
fn probe(datatype: &Datatype, field: &Field, constant: &Type) -> TokenStream {
    let (krate, family) = (&datatype.scope.krate, datatype.scope.family());
    let span = generated(constant.span());
    let name = match &field.member {
        Member::Named(name) => restamp(name),
        Member::Unnamed(position) => format_ident!("_{}", position.index, span = span),
    };
    quote_spanned! {span=>
        (&#krate::__private::Search::<#constant, #family>::NEW).search().report({ struct #name; #name });
    }
}
