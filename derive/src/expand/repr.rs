//! `impl Repr`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Member, Visibility};

use super::convert::{self, decode, encode};
use crate::code;
use crate::model::{Datatype, Style};

pub fn expand(datatype: &Datatype, has_variables: bool, is_accessible: bool) -> TokenStream {
    let scope = &datatype.scope;
    let krate = &scope.krate;
    let private = quote!(#krate::__private);
    let (params, this, bounds) = (scope.generics.declaration(), scope.this(), scope.generics.where_clause());

    let functor = functor(datatype);
    let (functor, functor_impl) = describe(datatype, &quote!(TheCode), &scope.questions.so_far(), functor);
    let (family, family_impl) = match &scope.declared {
        Some(family) => describe(datatype, &quote!(TheFamily), &quote!(()), quote!(#family)),
        None => (quote!(#private::Single<Self>), None),
    };
    let index = match scope.own_indices()[..] {
        [index] => code::number(index, krate),
        _ => quote!(<#family as #private::Lists<Self>>::Index),
    };
    let sized = code::list(scope.generics.sized().into_iter().map(|param| quote!(#param)), krate);
    let naming = if datatype.layer.is_some() { quote!(Self) } else { quote!(#private::Anonymous<#functor>) };
    let variables = if has_variables { quote!(Self) } else { quote!(#private::NoVariables) };
    let (info, outlives) = (info(datatype), scope.generics.outlive_layer());

    let (inline, value) = (convert::inline(), convert::argument());
    let [view, view_mut, out, in_] = if is_accessible {
        bodies(datatype, &family)
    } else {
        [(); 4].map(|()| quote!(::core::unreachable!()))
    };
    quote! {
        #functor_impl
        #family_impl

        #[automatically_derived]
        impl<#params> #private::Repr for #this #bounds {
            type Functor = #functor;
            type Params = #sized;
            type Family = #family;
            type Index = #index;
            type Naming = #naming;
            type Variables = #variables;
            const INFO: &'static #private::TypeInfo = &#info;

            #inline
            fn view(&self) -> #private::View<'_, Self> { #view }

            #inline
            fn view_mut(&mut self) -> #private::ViewMut<'_, Self> { #view_mut }

            #inline
            fn out<'__layer>(self) -> #private::Parts<'__layer, Self> #outlives { #out }

            #inline
            fn in_<'__layer>(#value: #private::Parts<'__layer, Self>) -> Self #outlives { #in_ }
        }
    }
}

/// The bodies of `view`, `view_mut`, `out` and `in_`.
fn bodies(datatype: &Datatype, family: &TokenStream) -> [TokenStream; 4] {
    let krate = &datatype.scope.krate;
    let private = quote!(#krate::__private);
    let owner = convert::own(datatype);
    // A reference to an empty enum is not itself empty.
    let borrowed = if datatype.variants.is_empty() { quote!(*self) } else { quote!(self) };
    let encode = |subject, form| {
        encode(datatype, &owner, subject, &quote!(#private::#form<#private::Stored<#family>>))
    };
    let owned = quote!(self);
    [
        encode(&borrowed, quote!(Ref)),
        encode(&borrowed, quote!(Mut)),
        if datatype.has_drop {
            quote!(#private::cannot_move_out::<Self>())
        } else {
            let (check, parts) = (super::checks::movable(datatype), encode(&owned, quote!(Own)));
            quote!(#check #parts)
        },
        decode(datatype, &owner),
    ]
}

fn functor(datatype: &Datatype) -> TokenStream {
    let krate = &datatype.scope.krate;
    let code = quote!(#krate::code);
    let products = datatype.variants.iter().map(|variant| {
        let fields: Vec<_> = variant
            .fields
            .iter()
            .map(|field| field.code.spell_field(&field.ty, krate, &datatype.scope.questions))
            .collect();
        code::balanced(&fields, &quote!(#code::Unit), &|left, right| quote!(#code::Prod<#left, #right>))
    });
    let products: Vec<_> = products.collect();
    let sum =
        code::balanced(&products, &quote!(#code::Void), &|left, right| quote!(#code::Sum<#left, #right>));
    if datatype.has_drop { quote!(#code::HasDrop<#sum>) } else { sum }
}

/// A name for `ty` that an associated type may use even if `ty` is less visible than the datatype,
/// and the impl that gives it that name. A where-clause may mention private types.
pub fn describe(
    datatype: &Datatype,
    part: &TokenStream,
    answers: &TokenStream,
    ty: TokenStream,
) -> (TokenStream, Option<TokenStream>) {
    if matches!(datatype.vis, Visibility::Inherited) {
        return (ty, None);
    }
    let scope = &datatype.scope;
    let krate = &scope.krate;
    let private = quote!(#krate::__private);
    let (params, this, bounds) = (scope.generics.declaration(), scope.this(), scope.generics.where_clause());
    let definition = quote! {
        #[automatically_derived]
        impl<#params __Part, __Answers> #private::Described<#private::#part, __Answers> for #this
        #bounds #ty: #private::Identity<This = __Part>
        {
            type As = __Part;
        }
    };
    (quote!(<Self as #private::Described<#private::#part, #answers>>::As), Some(definition))
}

fn info(datatype: &Datatype) -> TokenStream {
    let scope = &datatype.scope;
    let krate = &scope.krate;
    let info = quote!(#krate::__private::VariantInfo);
    let variants = datatype.variants.iter().map(|variant| {
        let (name, arity) = (variant.name.unraw().to_string(), variant.fields.len());
        let names = variant.fields.iter().filter_map(|field| match &field.member {
            Member::Named(name) => Some(name.unraw().to_string()),
            Member::Unnamed(_) => None,
        });
        match variant.style {
            Style::Unit => quote!(#info::unit(#name)),
            Style::Tuple => quote!(#info::tuple(#name, #arity)),
            Style::Named => quote!(#info::named(#name, &[#(#names),*])),
        }
    });
    let name = scope.name.unraw().to_string();
    let params = scope.generics.sized().into_iter().map(|param| param.unraw().to_string());
    quote!(#krate::__private::TypeInfo::new(#name, &[#(#params),*], &[#(#variants),*]))
}
