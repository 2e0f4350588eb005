//! What the derive asks the compiler about the types that it only sees the names of.
//!
//! Each distinct question becomes one type alias beside the datatype, for `Answer<true>` or
//! `Answer<false>`. A constant expression in place of each use would be checked again every time.

use std::cell::RefCell;
use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Path, Type};

#[derive(Clone)]
pub struct Answer(TokenStream);

impl Answer {
    pub fn yes(krate: &Path) -> Self {
        Self(quote!(#krate::__private::Answer<true>))
    }

    /// The answer as a constant expression.
    pub fn holds(&self) -> TokenStream {
        quote!(<#self>::YES)
    }

    /// `ty`, unless working out this answer has failed: then nothing more is reported about it.
    pub fn guard(&self, ty: impl ToTokens, krate: &Path) -> Type {
        syn::parse_quote!(#krate::__private::If<#self, #ty, ()>)
    }
}

impl ToTokens for Answer {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

pub struct Questions {
    krate: Path,
    owner: Ident,
    /// The key and the constant expression of each.
    asked: RefCell<Vec<(String, TokenStream)>>,
}

impl Questions {
    pub fn new(krate: &Path, owner: &Ident) -> Self {
        Self { krate: krate.clone(), owner: owner.clone(), asked: RefCell::default() }
    }

    pub fn ask(&self, test: TokenStream) -> Answer {
        self.ask_once(test.to_string(), || test)
    }

    /// Asks `test`, unless something has been asked under the same key.
    pub fn ask_once(&self, key: String, test: impl FnOnce() -> TokenStream) -> Answer {
        let known = self.asked.borrow().iter().position(|(other, _)| *other == key);
        let index = known.unwrap_or_else(|| {
            let test = test();
            self.asked.borrow_mut().push((key, test));
            self.count() - 1
        });
        Answer(self.alias(index).into_token_stream())
    }

    /// Whether any of `answers` is yes, if there are any.
    pub fn any(&self, answers: Vec<Answer>) -> Option<Answer> {
        let tests = answers.iter().map(Answer::holds);
        if answers.len() > 1 { Some(self.ask(quote!(#(#tests)||*))) } else { answers.into_iter().next() }
    }

    /// Whether all of `answers` are yes.
    pub fn all(&self, answers: &[Answer]) -> Answer {
        let tests: BTreeMap<_, _> =
            answers.iter().map(|answer| (answer.0.to_string(), answer.holds())).collect();
        let tests = tests.values();
        match tests.len() {
            0 => Answer::yes(&self.krate),
            1 => answers[0].clone(),
            _ => self.ask(quote!(#(#tests)&&*)),
        }
    }

    /// A type that is in error if working out any answer so far fails.
    pub fn so_far(&self) -> TokenStream {
        let aliases = (0..self.count()).map(|index| self.alias(index));
        quote!((#(#aliases,)*))
    }

    pub fn count(&self) -> usize {
        self.asked.borrow().len()
    }

    /// Takes back all but the first `count`.
    pub fn truncate(&self, count: usize) {
        self.asked.borrow_mut().truncate(count);
    }

    /// The aliases, each with `attrs`.
    pub fn declare(&self, attrs: &TokenStream) -> TokenStream {
        let (krate, asked) = (&self.krate, self.asked.borrow());
        let aliases = asked.iter().enumerate().map(|(index, (_, test))| {
            let alias = self.alias(index);
            quote! {
                #attrs
                type #alias = #krate::__private::Answer<{ use #krate::__private::Otherwise as _; #test }>;
            }
        });
        aliases.collect()
    }

    fn alias(&self, index: usize) -> Ident {
        format_ident!("__Polytypic{index}Of{}", self.owner, span = Span::call_site())
    }
}
