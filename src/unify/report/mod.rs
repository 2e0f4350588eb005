//! What one call and the table both hand out: terms that are read in their store, and errors.

mod copies;
mod error;
mod message;
mod shared;

pub(super) use copies::{Binding, Copies, Lazy, Sides, copy};
pub use error::UnifyError;
pub(super) use error::{Failure, Subterms};
pub use shared::Shared;
