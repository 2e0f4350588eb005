//! What needs no solver: matching, generalisation, and the variables of a term.

mod anti;
pub(super) mod pattern;
pub(super) mod variables;

pub use anti::{anti_unify, anti_unify_with};
pub use pattern::{Bindings, is_variant, match_layer, match_pattern, subsumes};
pub use variables::{free_variables, free_variables_of, rename_apart, rename_apart_with};
