//! Has the compiler confirm that no child is skipped. A macro sees names; only the compiler sees types.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use crate::derive::generated;
use crate::model::{Datatype, Field};
use crate::{code, types};

const REMEDIES: [&str; 3] = [
    "if that is an alias or a renamed import, write the field's type out with `#[polytypic(as = ..)]`",
    "if the types are mutually recursive, put them in one `#[polytypic::module]` or one `polytypic::family!`",
    "if the field should not be entered, mark it `#[polytypic(constant)]`",
];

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

/// Fails to compile if `constant` leads to a member. A trait of its own gives the error its text.
fn search(datatype: &Datatype, field: &Field, constant: &Type) -> TokenStream {
    let scope = &datatype.scope;
    let (krate, family) = (&scope.krate, scope.family());
    let target = match &scope.declared {
        Some(family) => format!("a member of `{}`", types::last_name(family)),
        None => format!("`{}`", scope.name),
    };
    let shown = types::show(constant).replace(&types::show(code::hole(krate)), "_");
    let message = format!("{} would be skipped, but `{shown}` leads back to {target}", field.label);
    let message = message.replace('{', "{{").replace('}', "}}");
    let remedies = REMEDIES.iter();
    quote_spanned! {generated(constant.span())=> {
        #[diagnostic::on_unimplemented(message = #message, label = "taken for a constant", #(note = #remedies),*)]
        trait __Childless {}
        #[diagnostic::do_not_recommend]
        impl __Childless for #krate::__private::NotFound {}
        let _: &dyn __Childless = &(&#krate::__private::Search::<#constant, #family>::NEW).search();
    }}
}
