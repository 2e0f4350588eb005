//! The impl that lets a search for leaves go into the type, where it is a constant of another.

use proc_macro2::TokenStream;
use quote::quote;

use super::convert::argument;
use crate::model::Datatype;

pub fn expand(datatype: &Datatype) -> TokenStream {
    let scope = &datatype.scope;
    let (krate, params, bounds) = (&scope.krate, scope.generics.declaration(), scope.generics.where_clause());
    let (this, search) = (scope.this(), argument());
    quote! {
        #[automatically_derived]
        impl<#params __Tree> #krate::passes::Searchable<__Tree> for #this #bounds Self: #krate::__private::ByCode<__Tree> {
            fn parts<'__layer>(&'__layer self, #search: &mut #krate::passes::LeafSearch<'_, '__layer, __Tree>) {
                #krate::__private::ByCode::parts(self, #search);
            }
            fn parts_mut(&mut self, #search: &mut #krate::passes::LeafSearchMut<'_, __Tree>) {
                #krate::__private::ByCode::parts_mut(self, #search);
            }
        }
    }
}
