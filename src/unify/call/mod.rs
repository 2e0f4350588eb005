//! Unification in one call. A small problem is solved in `quick`, on the borrowed terms, and only its
//! answer is copied; any other in a store.

mod borrowed;
mod explain;
mod quick;
mod solve;
mod substitution;

pub use borrowed::{BorrowedSubstitution, unify_borrowed};
pub use solve::{unify, unify_all, unify_all_rational, unify_rational};
pub use substitution::Substitution;
