//! The impls that let a type's parameters change, and let it carry another type's recursion.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{GenericParam, Type, TypeParam, parse_quote};

use crate::code::{self, Code};
use crate::model::Datatype;
use crate::types::{self, Substitution};

pub fn expand(datatype: &Datatype) -> TokenStream {
    let sized = datatype.scope.generics.sized();
    if sized.is_empty() {
        return TokenStream::new();
    }
    let rebind = rebind(datatype, &sized);
    let is_free = datatype.scope.generics.is_free() && !may_borrow_a_parameter(datatype);
    let constructor = is_free.then(|| constructor(datatype, &sized));
    let bounded = datatype.scope.generics.refuses_holes().then(|| bounded(datatype));
    quote!(#rebind #constructor #bounded)
}

fn bounded(datatype: &Datatype) -> TokenStream {
    let scope = &datatype.scope;
    let (krate, params, bounds) = (&scope.krate, scope.generics.declaration(), scope.generics.where_clause());
    let this = scope.this();
    let private = quote!(#krate::__private);
    quote! {
        #[automatically_derived]
        impl<#params> #private::Obstructed for #this #bounds {
            const OBSTACLE: #private::Obstacle = #private::Obstacle::Bounds;
        }
    }
}

fn substitution(sized: &[&Ident], new: impl Fn(usize) -> Type) -> Substitution {
    let types = sized.iter().enumerate().map(|(index, old)| ((*old).clone(), new(index))).collect();
    Substitution { types, ..Substitution::default() }
}

fn rebind(datatype: &Datatype, sized: &[&Ident]) -> TokenStream {
    let scope = &datatype.scope;
    let (krate, generics, this) = (&scope.krate, &scope.generics, scope.this());
    let new: Vec<_> =
        (0..sized.len()).map(|index| format_ident!("__New{index}", span = Span::call_site())).collect();
    let mut rename = substitution(sized, |index| {
        let new = &new[index];
        parse_quote!(#new)
    });
    let output = rename.apply(&this);
    let repeated = generics.predicates.iter().filter_map(|old| {
        let new = rename.apply_to_predicate(old);
        (types::show(&new) != types::show(old)).then_some(new)
    });
    // The compiler infers `T: 'a` for a declaration, but not for an impl's associated type.
    let lifetimes: Vec<_> = generics.lifetimes().filter(|_| may_borrow_a_parameter(datatype)).collect();
    let outlives = new.iter().flat_map(|new| lifetimes.iter().map(move |lifetime| quote!(#new: #lifetime)));
    let (params, bounds) = (generics.declaration(), generics.where_clause());
    let list = code::list(new.iter().map(|new| quote!(#new)), krate);
    quote! {
        #[automatically_derived]
        impl<#params #(#new),*> #krate::__private::Rebind<#list> for #this #bounds #(#repeated,)* #(#outlives,)* {
            type Output = #output;
        }
    }
}

fn may_borrow_a_parameter(datatype: &Datatype) -> bool {
    fn borrows(code: &Code) -> bool {
        match code {
            Code::Applied(applied) if types::mentions_lifetime(&applied.holed) => true,
            Code::Const(ty, _) | Code::Namesake(ty, ..) => {
                types::mentions_lifetime(ty) && !types::paths(ty).is_empty()
            }
            _ => false,
        }
    }
    let scope = &datatype.scope;
    let names_parameter = |code: &Code| match code {
        Code::Const(ty, _) => scope.generics.is_mentioned_by(ty),
        _ => true,
    };
    let has_lifetimes = scope.generics.lifetimes().next().is_some();
    let here = datatype.fields().any(|field| field.code.any(&|code| borrows(code) && names_parameter(code)));
    has_lifetimes && (here || scope.declared.is_some())
}

fn constructor(datatype: &Datatype, sized: &[&Ident]) -> TokenStream {
    let scope = &datatype.scope;
    let (krate, generics, this) = (&scope.krate, &scope.generics, scope.this());
    let private = quote!(#krate::__private);
    let holed = substitution(sized, |_| code::hole(krate)).apply(&this);
    let filled = substitution(sized, |index| {
        let index = code::number(index, krate);
        parse_quote!(<__Params as #private::Env>::At<#index>)
    })
    .apply(&this);
    let (mut rest, mut arguments) = (quote!(__Written), Vec::new());
    for param in &generics.params {
        let written = quote!(<#rest as #private::Arguments>);
        match param {
            GenericParam::Lifetime(_) => {}
            GenericParam::Const(_) => rest = quote!(#written::AfterConst),
            GenericParam::Type(TypeParam { ident, .. }) => {
                arguments.push(quote!(#written::First<#krate::code::Const<#ident>>));
                rest = quote!(#written::Rest);
            }
        }
    }
    let arguments = code::list(arguments.into_iter(), krate);
    let others = generics.params.iter().filter(|param| !matches!(param, GenericParam::Type(_)));
    let (params, bounds) = (generics.declaration(), generics.where_clause());
    quote! {
        #[automatically_derived]
        impl<#(#others),*> #private::Generic for #holed #bounds {
            type Of<__Params: #private::Env> = #filled;
        }

        // As a parameter, the type with holes is not checked here, which would go through its whole family.
        #[automatically_derived]
        impl<#params __Holed: #private::Wrapper> #private::Enterable for #this
        #bounds #holed: #private::Identity<This = __Holed>
        {
            type Code<__Written: #private::Arguments> = #krate::code::Comp<__Holed, #arguments>;
        }
    }
}
