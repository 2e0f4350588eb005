//! Hashes that depend on nothing but what is hashed.

use core::hash::{BuildHasher, Hash, Hasher};

use foldhash::{fast, quality};

/// A hasher whose whole state is one word, so that a traversal can put it aside at no cost.
#[derive(Clone, Copy, Default)]
pub struct Digest(pub u64);

impl Hasher for Digest {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = fast::FixedState::with_seed(self.0).hash_one(bytes);
    }
    #[inline]
    fn write_u64(&mut self, number: u64) {
        self.0 = fast::FixedState::with_seed(self.0).hash_one(number);
    }
    fn write_u8(&mut self, number: u8) {
        self.write_u64(number.into());
    }
    fn write_u32(&mut self, number: u32) {
        self.write_u64(number.into());
    }
    #[inline]
    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }
    #[inline]
    fn finish(&self) -> u64 {
        digest(&self.0)
    }
}

#[inline]
pub fn digest(value: &impl Hash) -> u64 {
    quality::FixedState::default().hash_one(value)
}
