//! The stack guard that all recursion in this crate goes through.
//!
//! A traversal compares an address with a limit at each node. At the limit it goes on in a new
//! stack segment. Without the `stack-growth` feature the guard does nothing.

#[cfg(feature = "stack-growth")]
pub use growing::{Stack, set_red_zone};
#[cfg(not(feature = "stack-growth"))]
pub use idle::Stack;

impl Default for Stack {
    fn default() -> Self {
        Self::new()
    }
}

impl Stack {
    /// Runs a loop of many short traversals. On a small stack, each would otherwise map a segment of its own.
    #[inline]
    pub(crate) fn for_many<R>(work: impl FnOnce() -> R) -> R {
        let mut stack = Self::new();
        if stack.is_low(0) {
            Self::grow(&mut stack, |stack| stack, 0, work, |_, work| work())
        } else {
            work()
        }
    }
}

#[cfg(feature = "stack-growth")]
mod growing {
    use core::sync::atomic::{AtomicUsize, Ordering};

    const KIB: usize = 1 << 10;
    /// Room above the red zone that the guard may give up so as not to grow again and again.
    const SLACK: usize = 256 * KIB;
    const SEGMENT: usize = 16 * KIB * KIB;
    /// A wide node at the limit would map a segment per child. After this many, the limit moves.
    const PATIENCE: u32 = 4;

    static RED_ZONE: AtomicUsize =
        AtomicUsize::new(if cfg!(debug_assertions) { 1024 * KIB } else { 512 * KIB });

    /// Sets how much stack is free, at the least, whenever a scheme calls one of your closures.
    ///
    /// The default is 1 MiB with debug assertions and 512 KiB without. It holds for the whole
    /// process, from the next traversal on.
    pub fn set_red_zone(bytes: usize) {
        RED_ZONE.store(bytes, Ordering::Relaxed);
    }

    /// The state of the guard for one traversal. It is valid only on the stack where it was made.
    #[derive(Clone, Copy, Debug)]
    pub struct Stack {
        limit: usize,
        slack: u32,
        crossings: u32,
    }

    #[inline(always)]
    fn here() -> usize {
        let marker = 0u8;
        (&raw const marker).addr()
    }

    impl Stack {
        pub(crate) const GROWS: bool = true;

        /// A guard for a traversal that starts in the caller's frame.
        #[inline]
        #[must_use]
        pub fn new() -> Self {
            let remaining = stacker::remaining_stack().unwrap_or(0);
            let red_zone = RED_ZONE.load(Ordering::Relaxed);
            // A fold that starts inside another, near its limit, takes only half of what is left.
            let slack = SLACK.min(remaining.saturating_sub(red_zone) / 2);
            let limit = here().saturating_sub(remaining).saturating_add(red_zone + slack);
            Self { limit, slack: slack as u32, crossings: 0 }
        }

        /// Whether a step whose frames take `extra` bytes more than usual must move to a new segment.
        #[inline(always)]
        pub(crate) fn is_low(&self, extra: usize) -> bool {
            here() < self.limit.wrapping_add(extra)
        }

        /// Runs `step` in a new segment, with the guard inside `state` set for that segment.
        #[cold]
        #[inline(never)]
        pub(crate) fn grow<State, In, Out>(
            state: &mut State,
            guard: fn(&mut State) -> &mut Self,
            extra: usize,
            input: In,
            step: fn(&mut State, In) -> Out,
        ) -> Out {
            let mut outer = *guard(state);
            let size = SEGMENT.max(4 * (RED_ZONE.load(Ordering::Relaxed) + extra));
            let output = stacker::grow(size, || {
                *guard(state) = Self::new();
                step(state, input)
            });
            outer.crossings = outer.crossings.wrapping_add(1);
            if outer.crossings.is_multiple_of(PATIENCE) {
                outer.slack /= 2;
                outer.limit -= outer.slack as usize;
            }
            *guard(state) = outer;
            output
        }

        /// Runs unguarded recursion that is known to need at most `bytes`.
        pub(crate) fn with_room(bytes: usize, run: impl FnOnce()) {
            let needed = bytes.saturating_add(SLACK);
            stacker::maybe_grow(needed, needed, run);
        }
    }
}

#[cfg(not(feature = "stack-growth"))]
mod idle {
    /// The state of the guard for one traversal. Without `stack-growth` it has none.
    #[derive(Clone, Copy, Debug)]
    pub struct Stack(());

    impl Stack {
        pub(crate) const GROWS: bool = false;

        /// A guard for a traversal that starts in the caller's frame.
        #[inline]
        #[must_use]
        pub fn new() -> Self {
            Self(())
        }

        #[inline]
        pub(crate) fn is_low(&self, _: usize) -> bool {
            false
        }

        pub(crate) fn grow<State, In, Out>(
            state: &mut State,
            _: fn(&mut State) -> &mut Self,
            _: usize,
            input: In,
            step: fn(&mut State, In) -> Out,
        ) -> Out {
            step(state, input)
        }

        pub(crate) fn with_room(_: usize, run: impl FnOnce()) {
            run();
        }
    }
}

/// The stack to set aside for a step that moves values of `size` bytes. Unoptimised code keeps
/// dozens of copies of each; small ones fit in the red zone.
pub(crate) const fn room_for(size: usize) -> usize {
    if size > 1024 { 128 * size } else { 0 }
}
