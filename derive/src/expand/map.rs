//! The map on one layer, and the routes to those of its fields that cannot be walked without a proof.

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::convert::{self, applied, bindings, constructor};
use crate::code::{self, Code};
use crate::model::{Datatype, Field};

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

    /// The arm of `map` for the variant at `number`.
    fn arm(&self, number: usize, layer: &TokenStream) -> TokenStream {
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
        let built = applied(datatype, layer, variant, &fields.collect::<Vec<_>>());
        let pattern = constructor(datatype, layer, variant);
        quote!(#pattern => #built,)
    }
}

fn with() -> Ident {
    Ident::new("__with", Span::mixed_site())
}

fn body(proven: &Proven, layer: &TokenStream) -> TokenStream {
    let (datatype, value, with) = (proven.datatype, convert::argument(), with());
    let krate = &datatype.scope.krate;
    let numbers: Vec<_> = (0..datatype.variants.len()).collect();
    let arms =
        |numbers: &[usize]| numbers.iter().map(|&number| proven.arm(number, layer)).collect::<TokenStream>();
    if numbers.len() <= ARMS_PER_FRAME {
        let arms = arms(&numbers);
        return quote!(match #value { #arms });
    }
    let parts = numbers.chunks(ARMS_PER_FRAME).map(|numbers| {
        let paths = numbers.iter().map(|&number| convert::path(datatype, layer, &datatype.variants[number]));
        let arms = arms(numbers);
        quote! {
            #(#paths { .. })|* => #krate::__private::apart(
                #value,
                #with,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |#value, #with| match #value { #arms _ => #krate::__private::other_variant() },
            ),
        }
    });
    quote!(match #value { #(#parts)* })
}

/// The associated types `Routes` and `AreSimple`, and the function `map`, on the type named `layer`.
pub fn expand(proven: &Proven, layer: &TokenStream) -> TokenStream {
    let datatype = proven.datatype;
    let krate = &datatype.scope.krate;
    let private = quote!(#krate::__private);
    let (inline, value, with, body) = (convert::inline(), convert::argument(), with(), body(proven, layer));
    let routes = proven.product(&proven.routes);
    let answers: Vec<_> = datatype.fields().filter_map(|field| field.code.free_if()).flatten().collect();
    let are_simple = datatype.scope.questions.all(&answers);
    quote! {
        type Routes = #routes;
        type AreSimple = #are_simple;

        #inline
        fn map<'__layer, __PolytypicFrom: #private::Form<'__layer>, __PolytypicTo: #private::Form<'__layer>, __PolytypicWith, __PolytypicProofs>(
            #value: #private::LayerOf<'__layer, Self, __PolytypicFrom>,
            #with: &mut __PolytypicWith,
            _: #private::PhantomData<&'__layer Self>,
        ) -> #private::LayerOf<'__layer, Self, __PolytypicTo>
        where
            __PolytypicWith: #private::FieldWalk<'__layer, __PolytypicFrom, __PolytypicTo>,
            __PolytypicProofs: #private::Proofs<__PolytypicWith::Bound, __PolytypicWith::Access, <Self as #private::Derived>::Proven>,
        {
            #body
        }
    }
}
