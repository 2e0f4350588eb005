//! The map on one layer, and the routes to those of its fields that cannot be walked without a proof.

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::convert::{self, applied, bindings, constructor};
use crate::code;
use crate::model::{Datatype, Field};

/// A position in a balanced tree, and how many there are.
type Place = (usize, usize);

/// The distinct codes that need a proof.
pub struct Proven<'a> {
    datatype: &'a Datatype,
    codes: Vec<TokenStream>,
    routes: Vec<TokenStream>,
    /// By the text of the code.
    positions: HashMap<String, usize>,
}

impl<'a> Proven<'a> {
    pub fn of(datatype: &'a Datatype) -> Self {
        let mut this = Self { datatype, codes: Vec::new(), routes: Vec::new(), positions: HashMap::new() };
        for (number, variant) in datatype.variants.iter().enumerate() {
            let fields = variant.fields.iter().enumerate();
            for (index, field) in fields.filter(|(_, field)| field.code.free_if().is_none()) {
                if *this.positions.entry(field.spelt.to_string()).or_insert(this.codes.len())
                    == this.codes.len()
                {
                    // A `HasDrop` has one half, the left.
                    let top = (0, 1 + usize::from(datatype.has_drop));
                    let places = [top, (number, datatype.variants.len()), (index, variant.fields.len())];
                    this.routes.push(this.route(&places));
                    this.codes.push(field.spelt.clone());
                }
            }
        }
        this
    }

    /// The product of the codes, unless there are none.
    pub fn code(&self) -> Option<TokenStream> {
        (!self.codes.is_empty()).then(|| self.product(&self.codes))
    }

    fn product(&self, parts: &[TokenStream]) -> TokenStream {
        let krate = &self.datatype.scope.krate;
        code::balanced(
            parts,
            &quote!(#krate::code::Unit),
            &|left, right| quote!(#krate::code::Prod<#left, #right>),
        )
    }

    /// The way down through some balanced trees, each at a place in the one before.
    fn route(&self, places: &[Place]) -> TokenStream {
        let krate = &self.datatype.scope.krate;
        let (side, place, later) = match *places {
            [] => return quote!(#krate::__private::Here),
            [(_, 1), ref later @ ..] => return self.route(later),
            [(index, count), ref later @ ..] if index < count / 2 => {
                (quote!(OnLeft), (index, count / 2), later)
            }
            [(index, count), ref later @ ..] => {
                (quote!(OnRight), (index - count / 2, count - count / 2), later)
            }
        };
        let rest = self.route(&[&[place], later].concat());
        quote!(#krate::__private::#side<#rest>)
    }

    /// The method of `with` that takes `field`, with its type arguments.
    fn method(&self, field: &Field) -> TokenStream {
        let code = &field.spelt;
        if field.code.free_if().is_some() {
            return quote!(field::<#code>);
        }
        let route = self.route(&[(self.positions[&code.to_string()], self.codes.len())]);
        quote!(proven::<#code, __Proofs::Of<#route>>)
    }
}

/// The associated types `Routes` and `AreSimple`, and the function `map`, on the type named `layer`.
pub fn expand(proven: &Proven, layer: &TokenStream) -> TokenStream {
    let datatype = proven.datatype;
    let krate = &datatype.scope.krate;
    let private = quote!(#krate::__private);
    let (inline, value, with) =
        (convert::inline(), convert::argument(), Ident::new("__with", Span::mixed_site()));
    let arms = datatype.variants.iter().map(|variant| {
        let fields = variant.fields.iter().zip(bindings(variant)).map(|(field, binding)| {
            let method = proven.method(field);
            quote!(#with.#method(#binding))
        });
        let built = applied(datatype, layer, variant, &fields.collect::<Vec<_>>());
        let pattern = constructor(datatype, layer, variant);
        quote!(#pattern => #built,)
    });
    let routes = proven.product(&proven.routes);
    let answers: Vec<_> = datatype.fields().filter_map(|field| field.code.free_if()).flatten().collect();
    let are_simple = datatype.scope.questions.all(&answers);
    quote! {
        type Routes = #routes;
        type AreSimple = #are_simple;

        #inline
        fn map<'__layer, __From: #private::Form<'__layer>, __To: #private::Form<'__layer>, __With, __Proofs>(
            #value: #private::LayerOf<'__layer, Self, __From>,
            #with: &mut __With,
            _: #private::PhantomData<&'__layer Self>,
        ) -> #private::LayerOf<'__layer, Self, __To>
        where
            __With: #private::FieldWalk<'__layer, __From, __To>,
            __Proofs: #private::Proofs<__With::Bound, __With::Access, <Self as #private::Derived>::Proven>,
        {
            match #value { #(#arms)* }
        }
    }
}
