//! Prints what the derive adds for one datatype. None of it is an algorithm.

mod checks;
mod convert;
mod layer;
mod leaves;
mod map;
mod parameters;
mod relay;
mod repr;
mod traits;
mod variables;

use proc_macro2::TokenStream;
use quote::quote;

use crate::errors::Errors;
use crate::model::Datatype;

/// Expands a datatype. Unless `is_accessible`, its conversions are stubs, to keep further errors away.
pub fn datatype(datatype: &Datatype, is_accessible: bool, errors: &mut Errors) -> TokenStream {
    let layer = layer::declaration(datatype);
    let traits = traits::expand(datatype, &layer, errors);
    let layer = Some(layer.item);
    let (layer, hidden_layer) = if datatype.layer.is_some() { (layer, None) } else { (None, layer) };
    let variables = variables::expand(datatype, errors);
    let repr = repr::expand(datatype, variables.is_some(), is_accessible);
    let parameters = parameters::expand(datatype);
    let leaves = leaves::expand(datatype);
    let relay = datatype.converts.then(|| relay::expand(datatype));
    // After an error the family may be a guess, and checks against it would only mislead.
    let checks = errors.is_empty().then(|| checks::expand(datatype));
    let allows = &datatype.allows;
    let answers = datatype.scope.questions.declare(allows);
    quote! {
        #answers
        #layer
        #relay

        #allows
        const _: () = {
            #hidden_layer
            #traits
            #repr
            #variables
            #parameters
            #leaves
            #checks
        };
    }
}
