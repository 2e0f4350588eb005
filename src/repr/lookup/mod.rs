//! Type-level bookkeeping: truth values, indices, and lookups by index.
//!
//! Every lookup here is *total*: it is a generic associated type that any index may ask for.
//! That is why generic code needs no bound per member, and why `T: Repr` is bound enough.

mod bit;
mod codes;
mod env;
mod index;
mod recast;
mod trie;

pub use bit::{Bit, Fork};
pub use env::{Env, Same};
pub use index::Index;
pub use recast::Instance;
pub use trie::{Declared, End, NamesSubtrie, Subtrie};
