//! Numbers that never come twice, on targets without 64-bit atomics too.

use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::SeqCst;

/// Counts to 2^63, unless a thread sleeps within one call while others make 2^31.
pub(crate) struct Counter {
    low: AtomicU32,
    /// How often the top bit of `low` has changed, or once less: its last bit tells which.
    halves: AtomicU32,
}

impl Counter {
    pub const fn new() -> Self {
        Self { low: AtomicU32::new(0), halves: AtomicU32::new(0) }
    }

    /// A number that no other call gives.
    pub fn next(&self) -> u64 {
        let (known, low) = (self.halves.load(SeqCst), self.low.fetch_add(1, SeqCst));
        let halves = known + ((known ^ (low >> 31)) & 1);
        if halves != known {
            self.halves.fetch_max(halves, SeqCst);
        }
        u64::from(halves) << 31 | u64::from(low & (u32::MAX >> 1))
    }
}

#[test]
fn the_count_goes_on_where_32_bits_wrap() {
    for start in [(1_u64 << 31) - 2, (1 << 32) - 2, (7 << 32) - 2] {
        let counter =
            Counter { low: AtomicU32::new(start as u32), halves: AtomicU32::new((start >> 31) as u32) };
        assert!((start..start + 5).all(|expected| counter.next() == expected));
    }
}
