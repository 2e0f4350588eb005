//! Has the compiler confirm that no child is skipped. A macro sees names; only the compiler sees types.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use crate::derive::generated;
use crate::model::{Datatype, Field};
use crate::{code, types};

pub fn expand(datatype: &Datatype) -> TokenStream {
    let (claims, searches) = (claims(datatype), searches(datatype));
    quote!(#claims #searches)
}

fn claims(datatype: &Datatype) -> TokenStream {
    let claims = datatype.fields().flat_map(|field| {
        field.assumed.claims.iter().map(|(test, refusal)| {
            let message = refusal.message(&field.label);
            quote_spanned!(generated(refusal.place.span())=>
                const _: () = ::core::assert!(#test, "{}", #message);
            )
        })
    });
    claims.collect()
}

/// Searches each constant for a member, and lets the searches of other types pass through this one.
fn searches(datatype: &Datatype) -> Option<TokenStream> {
    let mut seen = HashSet::new();
    let all = datatype.fields().flat_map(|field| field.assumed.constants.iter().map(move |ty| (field, ty)));
    let constants: Vec<_> = all.filter(|(_, ty)| seen.insert(types::show(ty))).collect();
    if constants.is_empty() {
        return None;
    }
    let scope = &datatype.scope;
    let krate = &scope.krate;
    let private = quote!(#krate::__private);
    let (params, this, bounds) = (scope.generics.declaration(), scope.this(), scope.generics.where_clause());
    let searches = constants.iter().map(|(field, ty)| search(datatype, field, ty));
    let types: Vec<_> = constants.iter().map(|(_, ty)| quote!(#ty)).collect();
    let types = code::balanced(&types, &quote!(()), &|left, right| quote!(#private::Fork<#left, #right>));
    Some(quote! {
        // The argument brings in the bounds that the compiler infers for the type, such as `T: 'a`.
        fn __check<#params>(_: &#this) #bounds {
            use #private::{Hit as _, Miss as _};
            #(#searches)*
        }

        #[automatically_derived]
        impl<#params __Family, __Fuel, __Way>
            #private::Reaches<__Family, #private::Step<__Fuel>, #private::InFields<__Way>> for #this
        #bounds #types: #private::Reaches<__Family, __Fuel, __Way>
        {
        }
    })
}

/// Fails to compile if `constant` leads to a member. A marker type brings the field's name into the message.
fn search(datatype: &Datatype, field: &Field, constant: &Type) -> TokenStream {
    let (krate, family) = (&datatype.scope.krate, datatype.scope.family());
    let words = field.label.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let marker = format_ident!("{}", words.collect::<Vec<_>>().join("_"));
    quote_spanned! {generated(constant.span())=> {
        #[allow(non_camel_case_types)]
        enum #marker {}
        let _: &dyn #krate::__private::Childless<#marker, #constant> =
            &(&#krate::__private::Search::<#constant, #family>::NEW).search();
    }}
}
