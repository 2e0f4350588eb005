//! Has the compiler confirm that no child is skipped. A macro sees names; only the compiler sees types.

use std::collections::{BTreeMap, HashSet};

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Path, Type};

use crate::derive::generated;
use crate::model::{Datatype, Field, Unseen};
use crate::questions::{Answer, probe};
use crate::{code, source, types};

pub fn expand(datatype: &Datatype) -> TokenStream {
    let (claims, searches) = (claims(datatype), searches(datatype));
    let warnings = datatype
        .fields()
        .flat_map(|field| field.unseen.iter().map(|unseen| warning(datatype, field, unseen)));
    quote!(#claims #searches #(#warnings)*)
}

/// A statement that fails if `has_drop` is missing, and so keeps rustc from objecting to each variant.
pub fn movable(datatype: &Datatype) -> Option<TokenStream> {
    let scope = &datatype.scope;
    let (krate, name) = (&scope.krate, &scope.name);
    let this = scope.closed(&scope.this()).filter(|_| scope.generics.is_plain())?;
    let mut seen = HashSet::new();
    let fields =
        datatype.fields().filter(|field| !types::as_path(&field.ty).is_some_and(types::is_primitive));
    // Fields that are all `Copy` need no option. A few stand for all: at worst, rustc's error remains.
    let fields = fields.filter(|field| seen.insert(types::show(&field.ty))).take(3);
    let fields: Vec<_> = fields.filter_map(|field| scope.closed(&field.ty)).collect();
    let (has_drop, is_copy) =
        (probe(krate, this, "HAS_DROP"), probe(krate, quote!((#(#fields,)*)), "IS_COPY"));
    let shown = name.to_string();
    let test = quote_spanned! {generated(name.span())=>
        #has_drop && !#is_copy && #krate::__private::refuse_drop(#shown)
    };
    let answer = (!fields.is_empty()).then(|| scope.questions.ask(test))?;
    Some(quote!(let _: #answer;))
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
    let answers = datatype.fields().flat_map(|field| &field.assumed.answers).map(Answer::holds);
    let answers: BTreeMap<_, _> = answers.map(|holds| (holds.to_string(), holds)).collect();
    let answers = answers.values();
    quote!(#(#claims)* #(const _: ::core::primitive::bool = #answers;)*)
}

/// Searches each constant for a member, and lets the searches of other types pass through this one.
fn searches(datatype: &Datatype) -> Option<TokenStream> {
    let scope = &datatype.scope;
    let (krate, family) = (&scope.krate, scope.family());
    let private = quote!(#krate::__private);
    let fork = |types: &[TokenStream]| {
        code::balanced(types, &quote!(()), &|left, right| quote!(#private::Fork<#left, #right>))
    };
    let mut seen = HashSet::new();
    let (mut all, mut searches, mut fallbacks, mut imports) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for field in datatype.fields() {
        let mut constants: Vec<_> = field.assumed.constants.iter().map(|ty| quote!(#ty)).collect();
        for name in field.assumed.names.iter().filter(|name| seen.insert(quote!(#name).to_string())) {
            // The import hides the fallback only if the name is a type's.
            let (alias, mut name) = (format_ident!("__Argument{}", imports.len()), name.clone());
            types::restamp_path(&mut name, scope.stamp);
            fallbacks.push(quote!(type #alias = ();));
            imports.push(quote!(use #name as #alias;));
            constants.push(quote!(#alias));
        }
        let owned = field.assumed.owned.iter().map(|ty| quote!(#private::Owned<#ty>)).collect();
        // Two markers of one name would make the compiler print their paths.
        let labels = [field.label.clone(), format!("the {}", field.label)];
        for ((goal, mut types), label) in
            [(quote!(Linked), constants), (quote!(Owning), owned)].into_iter().zip(labels)
        {
            types.retain(|ty| seen.insert(ty.to_string()));
            if !types.is_empty() {
                let goal = quote!(#private::#goal<#family>);
                searches.push(search(krate, &label, field.ty.span(), &field.ty, &fork(&types), &goal));
                all.extend(types);
            }
        }
    }
    if all.is_empty() {
        return None;
    }
    let (params, this, bounds) = (scope.generics.declaration(), scope.this(), scope.generics.where_clause());
    let all = fork(&all);
    let items = quote! {
        // The argument brings in the bounds that the compiler infers for the type, such as `T: 'a`.
        fn __check<#params>(_: &#this) #bounds {
            #(#searches)*
        }

        #[automatically_derived]
        impl<#params __Family, __Fuel, __Way>
            #private::Reaches<__Family, #private::Step<__Fuel>, #private::InFields<__Way>> for #this
        #bounds #all: #private::Reaches<__Family, __Fuel, __Way>
        {
        }
    };
    let traits = quote!(use #private::{Hit as _, Miss as _};);
    Some(if imports.is_empty() {
        quote!(#traits #items)
    } else {
        quote!(#traits #(#fallbacks)* const _: () = { #(#imports)* #items };)
    })
}

/// Fails to compile if `searched` leads to `goal`, and blames `shown`. It needs `Hit` and `Miss` in scope.
pub fn search(
    krate: &Path,
    label: &str,
    place: Span,
    shown: &Type,
    searched: &TokenStream,
    goal: &TokenStream,
) -> TokenStream {
    // A marker type brings the field's name into the message.
    let words = label.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let marker = format_ident!("{}", words.collect::<Vec<_>>().join("_"));
    // Not at the field: an objection to a type with holes is then the same as the question's, and shown once.
    let search = quote!(#krate::__private::Search::<#searched, #goal>::NEW);
    quote_spanned! {generated(place)=> {
        enum #marker {}
        let _: &dyn #krate::__private::Childless<#marker, #shown> = &(&#search).search();
    }}
}

/// Warns of a type that a macro declares, unless the compiler shows that it owns no tree or is searched.
fn warning(datatype: &Datatype, field: &Field, Unseen { name, ty }: &Unseen) -> TokenStream {
    let (scope, krate) = (&datatype.scope, &datatype.scope.krate);
    let is_unseen = scope.closed(ty).map_or(quote!(true), |closed| {
        let (is_repr, borrows) = (probe(krate, &closed, "IS_REPR"), types::mentions_lifetime(ty));
        quote!(!#is_repr && (#borrows || ::core::mem::needs_drop::<#closed>()))
    });
    let is_unseen = scope.questions.ask(is_unseen);
    let note = format!(
        "a macro declares `{name}`, so `#[polytypic::module]` cannot derive for it, and any children in \
         {} are skipped; write `{name}` out, or use `polytypic::family!` and derive in the macro, or mark \
         the field `#[polytypic(constant)]`",
        field.label
    );
    // Only two lints carry a macro's own words. They need the user's span to be shown.
    let second = source::may_allow("deprecated").then(|| quote!(#[must_use = #note]));
    let last = types::as_path(ty).and_then(|path| path.segments.last());
    let place = last.map_or(ty.span(), |last| last.ident.span());
    let call = quote_spanned!(place=> <__Verdict>::children(););
    quote! {
        const _: () = {
            enum Skipped {}
            enum Absent {}
            impl Skipped {
                #[deprecated(note = #note)]
                #second
                const fn children() {}
            }
            impl Absent {
                const fn children() {}
            }
            type __Verdict = #krate::__private::If<#is_unseen, Skipped, Absent>;
            #call
        };
    }
}
