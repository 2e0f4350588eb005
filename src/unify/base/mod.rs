//! What all of unification stands on: its bound on types, variables and their names, and copies of terms.

pub(super) mod bound;
mod failure;
mod id;
pub(super) mod merge;
pub(super) mod names;
pub(super) mod replace;
pub(super) mod shelf;
pub(super) mod supply;

pub use bound::Unify;
pub use failure::{PathStep, ResolveError, UnifyErrorKind};
pub use id::VarId;
pub use supply::Supply;
