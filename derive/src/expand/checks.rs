//! Has the compiler confirm that no child is skipped. A macro sees names; only the compiler sees types.

use std::collections::{BTreeMap, HashSet};

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use crate::edition::generated;
use crate::model::{Datatype, Field, Unseen};
use crate::probe::{Question, search};
use crate::questions::Answer;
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
    let (krate, name) = (&datatype.scope.krate, &datatype.scope.name);
    let mut seen = HashSet::new();
    let mut fields: Vec<_> = datatype.fields().collect();
    fields.sort_by_key(|field| !field.code.has_rec());
    let fields = fields.into_iter().map(|field| &field.ty);
    let fields = fields.filter(|ty| !types::as_path(ty).is_some_and(types::is_primitive));
    // Fields that are all `Copy` need no option. A few stand for all, children first: at worst,
    // rustc's error remains.
    let fields: Vec<_> = fields.filter(|ty| seen.insert(types::show(ty))).take(3).collect();
    (!fields.is_empty()).then(|| {
        quote_spanned! {generated(name.span())=>
            use #krate::__private::Otherwise as _;
            let _ = #krate::__private::Probe::<Self>::give_up::<(#(#fields,)*)>;
        }
    })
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
            // The alias has the edition of the name, which may be a trait's without `dyn`.
            let alias = format_ident!("__Argument{}", imports.len(), span = name.span());
            let mut name = name.clone();
            types::restamp_path(&mut name, scope.stamp);
            fallbacks.push(quote!(type #alias = ();));
            imports.push(quote!(use #name as #alias;));
            constants.push(quote!(#alias));
        }
        let owned = field.assumed.owned.iter().chain(&field.assumed.namesakes);
        let owned = owned.map(|ty| quote!(#private::Owned<#ty>)).collect();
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

/// Warns of a type that a macro declares, unless the compiler shows that it owns no tree or is searched.
fn warning(datatype: &Datatype, field: &Field, Unseen { name, ty }: &Unseen) -> TokenStream {
    let (scope, krate) = (&datatype.scope, &datatype.scope.krate);
    let is_unseen = scope.probe(ty, Question::Repr).map_or(quote!(true), |is_repr| {
        let needs_drop = scope.probe(ty, Question::NeedsDrop);
        let borrows = types::mentions_lifetime(ty);
        quote!(!#is_repr && (#borrows || #needs_drop))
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
