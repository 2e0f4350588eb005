//! The map on one layer, and the routes to those of its fields that cannot be walked without a proof.

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::convert::{self, applied, bindings, constructor};
use crate::code;
use crate::model::Datatype;

/// A position in a balanced tree, and how many there are.
type Place = (usize, usize);

/// The associated types `Routes` and `AreSimple`, and the function `map`, on the type named `layer`.
pub fn expand(datatype: &Datatype, layer: &TokenStream) -> TokenStream {
    let krate = &datatype.scope.krate;
    let private = quote!(#krate::__private);
    let (mut answers, mut routes) = (Vec::new(), Vec::new());
    // Where each field's code is among the ends of `routes`, if it is.
    let mut known = HashMap::new();
    let mut positions = Vec::new();
    for (number, variant) in datatype.variants.iter().enumerate() {
        for (index, field) in variant.fields.iter().enumerate() {
            let is_free = field.code.free_if().map(|more| answers.extend(more)).is_some();
            positions.push((!is_free).then(|| {
                *known.entry(field.spelt.to_string()).or_insert_with(|| {
                    let in_variant = route((index, variant.fields.len()), quote!(#private::Here), &private);
                    let whole = route((number, datatype.variants.len()), in_variant, &private);
                    routes.push(if datatype.has_drop { quote!(#private::OnLeft<#whole>) } else { whole });
                    routes.len() - 1
                })
            }));
        }
    }
    let mut proofs = positions.into_iter().map(|position| {
        position.map(|position| route((position, routes.len()), quote!(#private::Here), &private))
    });
    let (inline, value, with) =
        (convert::inline(), convert::argument(), Ident::new("__with", Span::mixed_site()));
    let arms = datatype.variants.iter().map(|variant| {
        let fields =
            variant.fields.iter().zip(bindings(variant)).zip(&mut proofs).map(|((field, binding), proof)| {
                let code = &field.spelt;
                match proof {
                    None => quote!(#with.field::<#code>(#binding)),
                    Some(route) => quote!(#with.proven::<#code, __Proofs::Of<#route>>(#binding)),
                }
            });
        let built = applied(datatype, layer, variant, &fields.collect::<Vec<_>>());
        let pattern = constructor(datatype, layer, variant);
        quote!(#pattern => #built,)
    });
    let body = quote!(match #value { #(#arms)* });
    let routes = code::balanced(
        &routes,
        &quote!(#private::Unit),
        &|left, right| quote!(#private::Prod<#left, #right>),
    );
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
            __Proofs: #private::Proofs<__With::Bound, __With::Access, #private::Proven<Self>>,
        { #body }
    }
}

/// The way down a balanced tree to a place in it, and from there on by `rest`.
fn route((index, count): Place, rest: TokenStream, private: &TokenStream) -> TokenStream {
    let half = count / 2;
    let (side, place) = match count {
        1 => return rest,
        _ if index < half => (quote!(OnLeft), (index, half)),
        _ => (quote!(OnRight), (index - half, count - half)),
    };
    let rest = route(place, rest, private);
    quote!(#private::#side<#rest>)
}
