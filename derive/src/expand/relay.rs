//! The macro through which `convert!` learns a type's variants. It has the type's name, and is imported with it.

use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::Visibility;

use crate::model::{Datatype, Style};

pub fn expand(datatype: &Datatype) -> TokenStream {
    // An exported macro lives at the root of its crate, where another `Expr` may have one too.
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let (name, number) = (&datatype.scope.name, COUNT.fetch_add(1, Ordering::Relaxed));
    let relay = format_ident!("__polytypic_variants_{}_{number}", name, span = Span::call_site());
    let (members, is_enum, non_exhaustive) =
        (datatype.scope.members.join(" "), datatype.is_enum, datatype.non_exhaustive);
    let variants = datatype.variants.iter().map(|variant| {
        let (name, fields) = (datatype.scope.restamp(&variant.name), variant.fields.iter());
        let fields = fields.map(|field| super::convert::member(datatype, field));
        let is_unit = variant.style == Style::Unit;
        let is_public = !variant.non_exhaustive
            && (is_enum
                || !non_exhaustive
                    && variant.fields.iter().all(|field| matches!(field.vis, Visibility::Public(_))));
        quote!(#name #is_unit #is_public (#(#fields),*))
    });
    let (export, vis) = match datatype.vis {
        Visibility::Public(_) => (quote!(#[macro_export] #[allow(non_local_definitions)]), quote!(pub)),
        _ => (TokenStream::new(), quote!(pub(crate))),
    };
    let name = datatype.scope.restamp(name);
    quote! {
        #[doc(hidden)]
        #export
        macro_rules! #relay {
            ([$($krate:tt)*] $stage:ident $($input:tt)*) => {
                $($krate)*::__private::convert! { [$($krate)*] $stage #members #is_enum #non_exhaustive [#(#variants)*] $($input)* }
            };
        }
        #[doc(hidden)]
        #vis use #relay as #name;
    }
}
