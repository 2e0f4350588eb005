//! The impls for a variant marked `#[polytypic(var)]`.

use proc_macro2::TokenStream;
use quote::quote;

use super::convert::{self, member};
use super::repr::describe;
use crate::errors::Errors;
use crate::model::{Datatype, Field, Variant};

pub fn expand(datatype: &Datatype, errors: &mut Errors) -> Option<TokenStream> {
    let (variant, payload) = find(datatype, errors)?;
    let scope = &datatype.scope;
    let krate = &scope.krate;
    let private = quote!(#krate::__private);
    let (params, this, bounds) = (scope.generics.declaration(), scope.this(), scope.generics.where_clause());

    let (value, path) = (convert::argument(), convert::path(datatype, &convert::own(datatype), variant));
    let (ty, payload) = (&payload.ty, member(datatype, payload));
    let (name, name_impl) = describe(datatype, &quote!(TheName), &quote!(()), quote!(#ty));
    let ignored = || variant.fields.iter().filter(|field| field.is_ignored());
    let (ignored_members, ignored_types) =
        (ignored().map(|field| member(datatype, field)), ignored().map(|field| &field.ty));
    let position = datatype.variants.iter().position(|other| other.name == variant.name)?;
    let otherwise = (datatype.variants.len() > 1).then(|| quote!(_ => ::core::option::Option::None,));
    Some(quote! {
        #name_impl

        #[automatically_derived]
        impl<#params> #private::Variables<Self> for #this #bounds {
            type Name = #name;

            #[inline]
            fn name(#value: &Self) -> ::core::option::Option<&#ty> {
                match #value {
                    #path { #payload: #value, .. } => ::core::option::Option::Some(#value),
                    #otherwise
                }
            }

            #[inline]
            fn may_be_variable(#value: ::core::primitive::usize) -> ::core::primitive::bool {
                #value == #position
            }
        }

        // The binder defers a bound that does not hold from here to the places that need it.
        #[automatically_derived]
        impl<#params> #private::HasVariables for #this
        #bounds #(for<'__any> #ignored_types: ::core::default::Default,)*
        {
            #[inline]
            fn variable(#value: #ty) -> Self {
                #path { #payload: #value, #(#ignored_members: ::core::default::Default::default(),)* }
            }
        }
    })
}

/// The variant that is a variable, and the field that holds its name.
fn find<'a>(datatype: &'a Datatype, errors: &mut Errors) -> Option<(&'a Variant, &'a Field)> {
    let mut marked = datatype.variants.iter().filter(|variant| variant.var.is_some());
    let variant = marked.next()?;
    for other in marked {
        let first = &variant.name;
        let message = format!(
            "only one variant can be a variable, and `{first}` already is; for several kinds of variable, give \
             `{first}` an enum as its name"
        );
        errors.at(&other.var, message);
    }
    let names: Vec<_> = variant.fields.iter().filter(|field| !field.is_ignored()).collect();
    let message = match names[..] {
        [name] if !name.code.has_rec() => return Some((variant, name)),
        [name] => format!(
            "a variable has no children, but {} holds some; store only the variable's name",
            name.label
        ),
        [] => format!("a variable needs a field for its name, as in `{}(String)`", variant.name),
        _ => {
            "a variable has one field, its name; put the parts of the name in a tuple or a struct, and mark \
              other fields `#[polytypic(ignore)]`"
                .into()
        }
    };
    errors.at(&variant.var, message);
    None
}
