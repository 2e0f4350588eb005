//! What one call and the table both hand out: terms that are read in their store, and errors.

mod error;
mod shared;

pub use error::UnifyError;
pub use shared::Shared;
