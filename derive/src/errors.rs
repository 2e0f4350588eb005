//! Collects errors, so that one run reports all of them.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::ToTokens;

#[derive(Default)]
pub struct Errors {
    found: Vec<syn::Error>,
    /// Whether a stub would only add errors.
    pub forbids_stub: bool,
}

impl Errors {
    pub fn at(&mut self, place: impl ToTokens, message: impl Display) {
        self.found.push(syn::Error::new_spanned(place, message));
    }

    pub fn push(&mut self, error: syn::Error) {
        self.found.push(error);
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn into_tokens(self) -> TokenStream {
        self.found.into_iter().map(syn::Error::into_compile_error).collect()
    }
}
