//! The macros of [polytypic](https://docs.rs/polytypic). Use them through that crate.
//!
//! There is one pipeline. `options` reads the attributes; `classify` gives each field a `code`, asking
//! `scope` what a name refers to; `model` holds the result; `expand` prints it. `family` and `module`
//! only decide who the members are, and send each of them down that pipeline. What a name does not tell,
//! `probe` asks the compiler, and `questions` keeps the answers.

// Each imports only from those above it in this list.
mod edition;
mod errors;
mod types;
mod standard;
mod source;
mod options;
mod questions;
mod code;
mod generics;
mod probe;
mod scope;
mod refusal;
mod classify;
mod module;
mod model;
mod expand;
mod derive;
mod family;
mod convert;

use proc_macro::TokenStream;
use syn::parse_macro_input;

/// Implements `Repr` for a struct or enum, and declares its named layer: `ExprF` for `Expr`.
///
/// | `#[polytypic(..)]` | on | meaning |
/// | --- | --- | --- |
/// | `family = path::Ast` | the type | it is a member of this `family!` |
/// | `layer = Name`, `no_layer` | the type | renames or hides the named layer |
/// | `layer_derive(Debug, ..)` | the type | gives the layer any of `Debug`, `Clone`, `Copy`, `PartialEq`, `Eq`, `PartialOrd`, `Ord` and `Hash`, wherever its fields have them |
/// | `has_drop` | the type | it implements `Drop`, so its fields cannot be moved out |
/// | `convert` | the type | it can be the source of `passes::convert!` |
/// | `crate = path` | the type | where the `polytypic` crate is |
/// | `var` | a variant | it is a unification variable |
/// | `ignore` | a field | it is neither entered nor compared |
/// | `constant` | a field | it is not entered |
/// | `as = Type` | a field | what its type, an alias, stands for |
#[proc_macro_derive(
    Repr,
    attributes(
        polytypic,
        polytypic_bound,
        polytypic_derived,
        polytypic_faulty,
        polytypic_namesake,
        polytypic_unseen
    )
)]
pub fn derive_repr(input: TokenStream) -> TokenStream {
    edition::parse(input.into())
        .map_or_else(syn::Error::into_compile_error, |item| derive::start(&item))
        .into()
}

/// Declares a family: types, in any files of one crate, that are traversed as one tree.
///
/// `family! { pub Ast<S>: Expr<S>, stmt::Stmt<S> }` declares the marker type `Ast<S>`. Each member then
/// takes `#[derive(Repr)]` and `#[polytypic(family = crate::Ast<S>)]`.
///
/// The family may have doc comments, bounds and a final where-clause, and a member may have `#[cfg(..)]`.
/// If the `polytypic` crate has another name, begin with `crate = path;`.
#[proc_macro]
pub fn family(input: TokenStream) -> TokenStream {
    family::expand(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Derives `Repr` for every struct and enum of an inline module, and finds their families.
///
/// Each group of mutually recursive types becomes a family, named after its first member: `ExprFamily`.
/// With `#[polytypic::module(family = Ast)]`, all types that have the same generic parameters as the
/// largest group form one family, `Ast`, so that a traversal passes from one group into another.
/// `convert` gives each type that option, and `crate = path` says where the `polytypic` crate is.
#[proc_macro_attribute]
pub fn module(options: TokenStream, item: TokenStream) -> TokenStream {
    module::expand(options.into(), item.into(), false).into()
}

/// The second half of a `module` with `cfg` conditions in it.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn configured_module(options: TokenStream, item: TokenStream) -> TokenStream {
    module::expand(options.into(), item.into(), true).into()
}

/// The derive's second half, which a family's macro calls with the names of the members.
#[doc(hidden)]
#[proc_macro]
pub fn member(input: TokenStream) -> TokenStream {
    derive::resume(parse_macro_input!(input)).into()
}

/// Each stage of `passes::convert!`.
#[doc(hidden)]
#[proc_macro]
pub fn convert(input: TokenStream) -> TokenStream {
    convert::expand(input.into()).into()
}

/// The second half of `family!`.
#[doc(hidden)]
#[proc_macro_derive(ConfiguredFamily, attributes(polytypic))]
pub fn derive_configured_family(input: TokenStream) -> TokenStream {
    family::expand_configured(&parse_macro_input!(input))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}
