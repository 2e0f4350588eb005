//! The named layer, `ExprF`.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Member, Visibility};

use super::convert;
use crate::model::{Datatype, Field, Style, Variant};

/// A type that asks for no layer has one where nobody can name it, since its schemes run on it.
pub fn name(datatype: &Datatype) -> Ident {
    datatype.scope.restamp(datatype.layer.as_ref().unwrap_or(&format_ident!("__PolytypicLayer")))
}

/// The layer's item, and the parts of an impl for it.
pub struct Declaration {
    pub item: TokenStream,
    /// Each is followed by a comma.
    pub params: Option<TokenStream>,
    pub ty: TokenStream,
    pub bounds: Option<TokenStream>,
    /// With `layer_derive`, the distinct types of the fields. Each is a `Slot` with its position here.
    pub slots: Vec<TokenStream>,
}

pub fn declaration(datatype: &Datatype) -> Declaration {
    let Datatype { scope, vis, allows, .. } = datatype;
    let (krate, name) = (&scope.krate, name(datatype));
    let (mut params, mut bounds, mut ty) = (None, None, quote!(#name));
    if datatype.fields().next().is_some() {
        let (own, written) = (scope.generics.declaration(), scope.generics.where_clause());
        let (lifetimes, types) = (scope.generics.lifetimes(), scope.generics.types());
        params = Some(quote!('__layer, #own __Form: #krate::__private::Form<'__layer>,));
        bounds = Some(quote!(#written #(#lifetimes: '__layer,)* #(#types: '__layer,)*));
        let arguments = scope.generics.arguments();
        ty.extend(quote!(<'__layer, #(#arguments,)* __Form>));
    }

    let mut printer = Printer {
        datatype,
        must_use_generics: !scope.generics.params.is_empty(),
        slots: Vec::new(),
        known: HashMap::new(),
    };
    let generics = params.as_ref().map(|params| quote!(<#params>));
    let shape = match &datatype.variants[..] {
        [only] if !datatype.is_enum => match (only.style, printer.fields(only)) {
            (Style::Named, fields) => quote!(struct #name #generics #bounds #fields),
            (_, fields) => quote!(struct #name #generics #fields #bounds;),
        },
        variants => {
            let variants = variants.iter().map(|variant| printer.variant(variant));
            quote!(enum #name #generics #bounds { #(#variants,)* })
        }
    };
    let doc = format!(
        "One layer of `{}`: the same shape, with a scheme's results or seeds in place of the children.",
        scope.name
    );
    let non_exhaustive = datatype.non_exhaustive.then(|| quote!(#[non_exhaustive]));
    let item = quote! {
        #[doc = #doc]
        #allows
        #non_exhaustive
        #vis #shape
    };
    Declaration { item, params, ty, bounds, slots: printer.slots }
}

struct Printer<'a> {
    datatype: &'a Datatype,
    /// A code does not name the datatype's parameters, and a declaration must use all that it has.
    must_use_generics: bool,
    slots: Vec<TokenStream>,
    /// The position in `slots` of each type, by its text.
    known: HashMap<String, usize>,
}

impl Printer<'_> {
    fn variant(&mut self, variant: &Variant) -> TokenStream {
        let (name, fields) = (self.datatype.scope.restamp(&variant.name), self.fields(variant));
        let doc = self.doc(|| format!("The layer of `{}::{name}`.", self.datatype.scope.name));
        let non_exhaustive = variant.non_exhaustive.then(|| quote!(#[non_exhaustive]));
        quote!(#doc #non_exhaustive #name #fields)
    }

    fn fields(&mut self, variant: &Variant) -> TokenStream {
        let fields = variant.fields.iter().map(|field| self.field(field));
        match variant.style {
            Style::Unit => TokenStream::new(),
            Style::Tuple => quote!((#(#fields),*)),
            Style::Named => quote!({ #(#fields),* }),
        }
    }

    fn field(&mut self, field: &Field) -> TokenStream {
        let scope = &self.datatype.scope;
        let (krate, vis) = (&scope.krate, &field.vis);
        let mut code = field.spelt.clone();
        if std::mem::take(&mut self.must_use_generics) {
            let this = scope.this();
            code = quote!(<#code as #krate::__private::Identity<#this>>::This);
        }
        let mut ty = quote!(<__Form as #krate::__private::Form<'__layer>>::Of<#code>);
        if !self.datatype.layer_derive.is_empty() {
            let number = self.slot(&ty);
            ty = quote!(<#ty as #krate::__private::Slot<#number>>::Is);
        }
        match convert::member(self.datatype, field) {
            Member::Named(name) => {
                let doc = self.doc(|| format!("Stands for the {}.", field.label));
                quote!(#doc #vis #name: #ty)
            }
            Member::Unnamed(_) => quote!(#vis #ty),
        }
    }

    fn slot(&mut self, ty: &TokenStream) -> usize {
        let (text, next) = (ty.to_string(), self.slots.len());
        // What a macro or `$crate` stands for depends on where it was written.
        let number = if text.contains(['!', '$']) { next } else { *self.known.entry(text).or_insert(next) };
        if number == next {
            self.slots.push(ty.clone());
        }
        number
    }

    fn doc(&self, text: impl FnOnce() -> String) -> Option<TokenStream> {
        let text = matches!(self.datatype.vis, Visibility::Public(_)).then(text)?;
        Some(quote!(#[doc = #text]))
    }
}
