//! Unification, matching and generalisation, for any `Repr` type.
//!
//! `graph` knows nodes and classes but no types; `store` adds the typed layers. A `Table` is a
//! store with checked handles, and a `Substitution` or an error is a store that is only read.
//! Small problems are solved in `quick`, on the borrowed terms, and only the answer is stored.

mod anti;
mod borrowed;
mod bound;
mod error;
mod graph;
mod matching;
mod merge;
mod names;
mod quick;
mod replace;
mod shared;
mod shelf;
mod solve;
mod store;
mod substitution;
mod supply;
mod table;
mod tagged;
mod term;
mod variables;

pub use anti::{anti_unify, anti_unify_with};
pub use borrowed::{BorrowedSubstitution, unify_borrowed};
pub use bound::Unify;
pub use error::{PathStep, ResolveError, UnifyError, UnifyErrorKind};
pub use matching::{Bindings, is_variant, match_layer, match_pattern, subsumes};
pub use shared::{Shared, VarId};
pub use solve::{unify, unify_all, unify_all_rational, unify_rational};
pub use substitution::Substitution;
pub use supply::Supply;
pub use table::{Handle, Scheme, Snapshot, Table};
pub use term::{Term, TermF};
pub use variables::{free_variables, free_variables_of, rename_apart, rename_apart_with};
