//! Type-level bookkeeping: truth values, indices, and lookups by index.
//!
//! Every lookup here is *total*: it is a generic associated type that any index may ask for.
//! That is why generic code needs no bound per member, and why `T: Repr` is bound enough.
//! This is the one module that may name traits of any other.

mod bit;
mod digest;
mod env;
mod index;
mod recast;
mod seen;
mod subtrie;
mod trie;

pub use bit::Bit;
pub use digest::{Digest, digest};
pub use env::{Env, Same};
pub use index::Index;
pub use recast::Instance;
pub use seen::{Classes, Place, Seen};
pub use subtrie::{CodesOf, NamedCodes, NamesSubtrie, Subtrie};
pub use trie::{Declared, End, Node};
