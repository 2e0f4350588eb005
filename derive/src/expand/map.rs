//! The map on one layer, and the routes to those of its fields that cannot be walked without a proof.

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::convert::{self, applied, bindings, constructor};
use crate::code::{self, Code};
use crate::model::{Datatype, Field, Variant};

/// Unoptimised, a frame has room for the fields of all its arms, and the map's stays while it recurses.
const ARMS_PER_FRAME: usize = 16;

/// A position in a balanced tree, and how many there are.
type Place = (usize, usize);

/// The distinct codes that need a proof.
pub struct Proven<'a> {
    datatype: &'a Datatype,
    codes: Vec<TokenStream>,
    routes: Vec<TokenStream>,
    /// For each variant and field, where its code is among `codes`.
    positions: Vec<Vec<Option<usize>>>,
}

impl<'a> Proven<'a> {
    pub fn of(datatype: &'a Datatype) -> Self {
        let mut this = Self { datatype, codes: Vec::new(), routes: Vec::new(), positions: Vec::new() };
        let mut known = HashMap::new();
        // A `HasDrop` has one half, the left.
        let top = (0, 1 + usize::from(datatype.has_drop));
        for (number, variant) in datatype.variants.iter().enumerate() {
            let mut positions = vec![None; variant.fields.len()];
            let fields = variant.fields.iter().enumerate();
            for (index, field) in fields.filter(|(_, field)| field.code.free_if().is_none()) {
                let (text, next) = (field.spelt.to_string(), this.codes.len());
                // What a macro or `$crate` stands for depends on where it was written.
                let position =
                    if text.contains(['!', '$']) { next } else { *known.entry(text).or_insert(next) };
                if position == next {
                    let places = [top, (number, datatype.variants.len()), (index, variant.fields.len())];
                    this.routes.push(this.route(&places));
                    this.codes.push(field.spelt.clone());
                }
                positions[index] = Some(position);
            }
            this.positions.push(positions);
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

    /// What a map builds of the variant at `number`, from its bindings.
    fn mapped(&self, number: usize, layer: &TokenStream) -> TokenStream {
        let (datatype, with) = (self.datatype, with());
        let variant = &datatype.variants[number];
        let fields = variant.fields.iter().zip(bindings(variant)).zip(&self.positions[number]);
        let fields = fields.map(|((Field { code, spelt, .. }, binding), position)| match position {
            // A parameter is its own proof, and goes the way of the other leaves.
            None if matches!(code, Code::Par(_)) => quote!(#with.proven::<#spelt, #spelt>(#binding)),
            None => quote!(#with.field::<#spelt>(#binding)),
            Some(position) => {
                let route = self.route(&[(*position, self.codes.len())]);
                quote!(#with.proven::<#spelt, __PolytypicProofs::Of<#route>>(#binding))
            }
        });
        applied(datatype, layer, variant, &fields.collect::<Vec<_>>())
    }
}

fn with() -> Ident {
    Ident::new("__with", Span::mixed_site())
}

/// Takes the argument, a value of the type named `owner`, to what is `mapped` for its variant.
fn body(datatype: &Datatype, owner: &TokenStream, mapped: &[TokenStream]) -> TokenStream {
    let (krate, value, with) = (&datatype.scope.krate, convert::argument(), with());
    let variants: Vec<_> = datatype.variants.iter().zip(mapped).collect();
    let arms = |variants: &[(&Variant, &TokenStream)]| {
        let arms = variants.iter().map(|(variant, built)| {
            let pattern = constructor(datatype, owner, variant);
            quote!(#pattern => #built,)
        });
        arms.collect::<TokenStream>()
    };
    let all = arms(&variants);
    if variants.len() <= ARMS_PER_FRAME {
        return quote!(match #value { #all });
    }
    let parts = variants.chunks(ARMS_PER_FRAME).map(|variants| {
        let paths = variants.iter().map(|(variant, _)| convert::path(datatype, owner, variant));
        let arms = arms(variants);
        quote! {
            #(#paths { .. })|* => #krate::__private::apart(#value, #with, |#value, #with| match #value {
                #arms
                _ => #krate::__private::other_variant(),
            }),
        }
    });
    // Optimised, the arms share their room, and a `match` in parts would branch twice.
    quote! {
        #[cfg(debug_assertions)]
        match #value { #(#parts)* }
        #[cfg(not(debug_assertions))]
        match #value { #all }
    }
}

/// The associated types `Routes` and `AreSimple`, and the two maps that build the type named `layer`.
pub fn expand(proven: &Proven, layer: &TokenStream, is_accessible: bool) -> TokenStream {
    let datatype = proven.datatype;
    let krate = &datatype.scope.krate;
    let private = quote!(#krate::__private);
    let (inline, value, with) = (convert::inline(), convert::argument(), with());
    let mapped: Vec<_> = (0..datatype.variants.len()).map(|number| proven.mapped(number, layer)).collect();
    let on_layer = body(datatype, layer, &mapped);
    let on_value = match (is_accessible, mapped.is_empty()) {
        (false, _) => quote!(::core::unreachable!()),
        // A reference to an empty enum is not itself empty.
        (true, true) => quote!(match *#value {}),
        (true, false) => body(datatype, &convert::own(datatype), &mapped),
    };
    let routes = proven.product(&proven.routes);
    let answers: Vec<_> = datatype.fields().filter_map(|field| field.code.free_if()).flatten().collect();
    let are_simple = datatype.scope.questions.all(&answers);

    let params = quote!(__PolytypicTo: #private::Form<'__layer>, __PolytypicWith, __PolytypicBound: #private::Bound, __PolytypicAccess: #private::Access, __PolytypicProofs);
    let result = |from: TokenStream| {
        quote! {
            -> #private::LayerOf<'__layer, Self, __PolytypicTo>
            where
                __PolytypicWith: #private::FieldWalk<'__layer, #from, __PolytypicTo, __PolytypicBound, __PolytypicAccess>,
                __PolytypicProofs: #private::Proofs<__PolytypicBound, __PolytypicAccess, <Self as #private::Derived>::Proven>,
        }
    };
    let of_layer = result(quote!(__PolytypicFrom));
    let of_value = result(quote!(#private::Mut<#private::Stored<<Self as #private::Derived>::Family>>));
    quote! {
        type Routes = #routes;
        type AreSimple = #are_simple;

        #inline
        fn map<'__layer, __PolytypicFrom: #private::Form<'__layer>, #params>(
            #value: #private::LayerOf<'__layer, Self, __PolytypicFrom>,
            #with: &mut __PolytypicWith,
            _: #private::PhantomData<&'__layer Self>,
        ) #of_layer { #on_layer }
        #inline
        fn map_mut<'__layer, #params>(#value: &'__layer mut Self, #with: &mut __PolytypicWith) #of_value { #on_value }
    }
}
