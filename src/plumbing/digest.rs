//! Hashes that depend on nothing but what is hashed.

use core::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::{FixedState, FoldHasher};

/// A hasher without a random seed.
#[derive(Clone)]
pub struct Digest(pub FoldHasher<'static>);

impl Digest {
    /// One that begins with `start`.
    #[inline]
    pub fn after(start: u64) -> Self {
        let mut hasher = FixedState::default().build_hasher();
        hasher.write_u64(start);
        Self(hasher)
    }
}

pub fn digest(value: &(impl Hash + ?Sized)) -> u64 {
    FixedState::default().hash_one(value)
}
