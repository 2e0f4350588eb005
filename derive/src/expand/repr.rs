//! `impl Derived`, from which the library makes a `Repr`.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Member, Visibility};

use super::{convert, layer, map};
use crate::code;
use crate::model::{Datatype, Style};

pub fn expand(datatype: &Datatype, has_variables: bool, is_accessible: bool) -> TokenStream {
    let scope = &datatype.scope;
    let krate = &scope.krate;
    let private = quote!(#krate::__private);
    let (params, this, bounds) = (scope.generics.declaration(), scope.this(), scope.generics.where_clause());

    let (functor, answers) = (functor(datatype), scope.questions.so_far());
    let (functor, functor_impl) = describe(datatype, &quote!(TheCode), &answers, functor);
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
    let (info, layer) = (info(datatype), layer::name(datatype));
    let arguments = scope.generics.arguments();
    let applied = datatype.fields().next().map(|_| quote!(<'__layer, #(#arguments,)* __Form>));
    let outlives = (!scope.generics.params.is_empty()).then(|| quote!(where Self: '__layer));
    let layer = quote!(#layer);
    let proven = map::Proven::of(datatype);
    let map = map::expand(&proven, &layer, is_accessible);
    let (proven, proven_impl) = match proven.code() {
        Some(code) => describe(datatype, &quote!(TheProven), &answers, code),
        None => (quote!(#private::Unit), None),
    };
    let functions = functions(datatype, &layer, is_accessible);
    quote! {
        #functor_impl
        #family_impl
        #proven_impl

        #[automatically_derived]
        impl<#params> #private::Derived for #this #bounds {
            type Functor = #functor;
            type Params = #sized;
            type Family = #family;
            type Index = #index;
            type Naming = #naming;
            type Variables = #variables;
            type Layer<'__layer, __Form: #private::Form<'__layer>> = #layer #applied #outlives;
            type Proven = #proven;
            const INFO: &'static #private::TypeInfo = &#info;

            #functions
            #map
        }
    }
}

fn functions(datatype: &Datatype, layer: &TokenStream, is_accessible: bool) -> TokenStream {
    let krate = &datatype.scope.krate;
    let private = quote!(#krate::__private);
    let (inline, value) = (convert::inline(), convert::argument());
    let (owner, subject) = (convert::own(datatype), quote!(#value));
    let sides = [value.clone(), Ident::new("__other", Span::mixed_site())];
    // A reference to an empty enum is not itself empty.
    let borrowed = if datatype.variants.is_empty() { quote!(*#value) } else { subject.clone() };
    let [lend, give, build, pair] = if is_accessible {
        let give = if datatype.has_drop {
            quote!(#private::cannot_move_out::<Self>())
        } else {
            let (check, parts) =
                (super::checks::movable(datatype), convert::transcribe(datatype, &subject, &owner, layer));
            quote!(#check #parts)
        };
        [
            convert::transcribe(datatype, &borrowed, &owner, layer),
            give,
            convert::transcribe(datatype, &subject, layer, &owner),
            convert::pair(datatype, &sides, layer),
        ]
    } else {
        [(); 4].map(|()| quote!(::core::unreachable!()))
    };
    let (name, unname) = (convert::decode(datatype, layer), convert::encode(datatype, layer));

    let stored = quote!(#private::Stored<<Self as #private::Derived>::Family>);
    let (form, outlives) = (
        quote!('__layer, __Form: #private::Form<'__layer>),
        quote!(_: #private::PhantomData<&'__layer Self>),
    );
    let (named, anonymous) = (
        quote!(#private::LayerOf<'__layer, Self, __Form>),
        quote!(#private::Anonymously<'__layer, Self, __Form>),
    );
    let (owned, other) = (quote!(#private::LayerOf<'__layer, Self, #private::Own<#stored>>), &sides[1]);
    let variant = (datatype.variants.len() > 1).then(|| {
        let position = convert::position(datatype, layer);
        quote!(#inline fn variant<#form>(#value: &#named, #outlives) -> ::core::primitive::usize { #position })
    });
    quote! {
        #inline
        fn layer(#value: &Self) -> #private::LayerOf<'_, Self, #private::Ref<#stored>> { #lend }
        #inline
        fn into_layer<'__layer>(#value: Self, #outlives) -> #owned { #give }
        #inline
        fn from_layer<'__layer>(#value: #owned, #outlives) -> Self { #build }
        #inline
        fn pair<'__layer>(#value: &'__layer Self, #other: &'__layer Self)
            -> ::core::option::Option<#private::LayerOf<'__layer, Self, #private::Paired<<Self as #private::Derived>::Family>>> { #pair }
        #variant
        #inline
        fn name<#form>(#value: #anonymous, #outlives) -> #named { #name }
        #inline
        fn unname<#form>(#value: #named, #outlives) -> #anonymous { #unname }
    }
}

fn functor(datatype: &Datatype) -> TokenStream {
    let krate = &datatype.scope.krate;
    let code = quote!(#krate::code);
    let products = datatype.variants.iter().map(|variant| {
        let fields: Vec<_> = variant.fields.iter().map(|field| field.spelt.clone()).collect();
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
    let discriminants =
        discriminants(datatype).map(|all| quote!(.with_discriminants(const { &[#(#all),*] })));
    quote!(#krate::__private::TypeInfo::new(#name, &[#(#params),*], &[#(#variants),*]) #discriminants)
}

/// The discriminants as `i128`s in the same order, if any is written out. The derived `Ord` goes by them.
fn discriminants(datatype: &Datatype) -> Option<Vec<TokenStream>> {
    datatype.variants.iter().find(|variant| variant.discriminant.is_some())?;
    let (ty, wide) = (&datatype.discriminant_type, quote!(::core::primitive::i128));
    let shift = (ty == "u128").then(|| quote!(^ #wide::MIN));
    let (mut written, mut since) = (quote!(0), 0);
    let all = datatype.variants.iter().map(|variant| {
        if let Some(value) = &variant.discriminant {
            (written, since) = (quote!(#value), 0);
        }
        let offset = Literal::i128_suffixed(since);
        since += 1;
        // As an item of an array, it may be in parentheses without a warning.
        let value = quote!(::core::convert::identity::<[::core::primitive::#ty; 1]>([#written])[0]);
        quote!((#value as #wide #shift).wrapping_add(#offset))
    });
    Some(all.collect())
}
