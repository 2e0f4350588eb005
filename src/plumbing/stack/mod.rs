//! The stack guard that all recursion in this crate goes through.
//!
//! A traversal compares an address with a limit at each node. At the limit it goes on in a new
//! stack segment. Without the `stack-growth` feature the guard does nothing.

#[cfg(feature = "stack-growth")]
mod growing;
#[cfg(not(feature = "stack-growth"))]
mod idle;
#[cfg(feature = "stack-growth")]
mod standing;
#[cfg(feature = "stack-growth")]
mod thread;

#[cfg(feature = "stack-growth")]
pub use growing::{Stack, set_red_zone};
#[cfg(not(feature = "stack-growth"))]
pub use idle::Stack;
#[cfg(not(feature = "stack-growth"))]
pub(crate) use idle::guard;
#[cfg(feature = "stack-growth")]
pub(crate) use standing::guard;

impl Default for Stack {
    fn default() -> Self {
        Self::new()
    }
}

/// Whether deep recursion overflows all the same. A WebAssembly engine has a stack of its own, out of our reach.
#[cfg(any(not(feature = "stack-growth"), miri, target_family = "wasm"))]
pub(crate) type IsFixed = typenum::B1;
#[cfg(not(any(not(feature = "stack-growth"), miri, target_family = "wasm")))]
pub(crate) type IsFixed = typenum::B0;

impl Stack {
    /// [`IsFixed`]. Choose a walk by it within a `const` block: behind an `if`, rustc would go through both for each member.
    pub(crate) const IS_FIXED: bool = <IsFixed as typenum::Bit>::BOOL;

    /// For `grow`, where the guard is all the state. A closure would be compiled again for each caller.
    pub(crate) fn itself(&mut self) -> &mut Self {
        self
    }

    /// Runs a loop of many short traversals. On a small stack, each would otherwise map a segment of its own.
    #[inline]
    pub(crate) fn for_many<R>(mut self, work: impl FnOnce() -> R) -> R {
        if self.is_low(0) { Self::grow(&mut self, Self::itself, 0, work, |_, work| work()) } else { work() }
    }
}

/// The stack to set aside for a step that moves values of `size` bytes. Unoptimised code keeps
/// dozens of copies of each; small ones fit in the red zone.
pub(crate) const fn room_for(size: usize) -> usize {
    if size > 1024 { size.saturating_mul(128) } else { 0 }
}

/// The stack to set aside for a `match` whose `arms` each move values of `size` bytes. Unoptimised, its
/// frame has room for all of them at once.
pub(crate) const fn room_for_arms(arms: usize, size: usize) -> usize {
    let bytes = arms.saturating_mul(size).saturating_mul(8);
    if bytes > 32 << 10 { bytes } else { 0 }
}
