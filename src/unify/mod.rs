//! Unification, matching and generalisation, for any `Repr` type.
//!
//! Users meet `matching`, `call` and `table`; the parts above those in the list are what they stand on.
//! `graph` knows nodes and classes but no types, and `store` adds the typed layers. A `Table` is a
//! store with checked handles, and a `Substitution` or an error is a store that is only read.

mod graph;
mod base;
mod store;
mod term;
mod report;
mod matching;
mod call;
mod table;

pub(crate) use base::bound::{Unifiable, UnifyFamily, name_of};
pub(crate) use base::names::{NameMap, OwnedKeys};
pub use base::{PathStep, ResolveError, Supply, Unify, UnifyErrorKind, VarId};
pub use call::{
    BorrowedSubstitution, Substitution, unify, unify_all, unify_all_rational, unify_borrowed, unify_rational,
};
pub use matching::{
    Bindings, anti_unify, anti_unify_with, free_variables, free_variables_of, is_variant, match_layer,
    match_pattern, rename_apart, rename_apart_with, subsumes,
};
pub use report::{Shared, UnifyError};
pub use table::{AnyHandle, Conflict, Handle, NeedsCast, Scheme, Snapshot, Solver, Table, Theory, Verdict};
pub(crate) use term::Terms;
pub use term::{Term, TermF};
