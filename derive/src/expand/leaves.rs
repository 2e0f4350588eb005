//! The impl that lets a search for leaves go into the type, where it is a constant of another.

use proc_macro2::TokenStream;
use quote::quote;

use super::convert::argument;
use crate::model::Datatype;

pub fn expand(datatype: &Datatype) -> TokenStream {
    let scope = &datatype.scope;
    let (krate, params, bounds) = (&scope.krate, scope.generics.declaration(), scope.generics.where_clause());
    let (this, search) = (scope.this(), argument());
    // As a parameter, `()` hides its impl from the compiler, which would go through the whole family for each member.
    quote! {
        #[automatically_derived]
        impl<#params __Tree, __Unit> #krate::passes::Searchable<__Tree> for #this
        #bounds (): #krate::__private::Identity<This = __Unit>, __Unit: #krate::__private::ByCode<Self, __Tree>
        {
            fn parts<'__layer>(&'__layer self, #search: &mut #krate::passes::LeafSearch<'_, '__layer, __Tree>) {
                __Unit::parts(self, #search);
            }
            fn parts_mut(&mut self, #search: &mut #krate::passes::LeafSearchMut<'_, __Tree>) {
                __Unit::parts_mut(self, #search);
            }
        }
    }
}
