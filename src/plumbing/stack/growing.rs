//! The guard with `stack-growth`.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering};

use super::thread::{here, size_and_free};

pub(super) const KIB: usize = 1 << 10;
const SEGMENT: usize = 16 * KIB * KIB;
/// Room above the red zone that the guard may give up so as not to grow again and again.
const SLACK: usize = 256 * KIB;
/// A wide node at the limit would map a segment per child. After this many, the limit moves.
const PATIENCE: u16 = 4;

const USUAL_ZONE: usize = if cfg!(debug_assertions) { 1024 * KIB } else { 512 * KIB };
/// What the closures of a scheme get, however small the thread.
const CLOSURES_ZONE: usize = 384 * KIB;
/// What one step of a traversal needs for itself.
const LEAST_ZONE: usize = if cfg!(debug_assertions) { 64 * KIB } else { 32 * KIB };
/// Unoptimised, a step has room in its frames for every constructor of its type.
const PER_VARIANT: usize = if cfg!(debug_assertions) { 2 * KIB } else { KIB / 4 };
const LARGEST_ZONE: usize = if usize::BITS < 64 { 32 * KIB * KIB } else { 256 * KIB * KIB };

/// 0 until a user has chosen one.
static CHOSEN_ZONE: AtomicUsize = AtomicUsize::new(0);

/// Sets how much stack is free, at the least, whenever a scheme calls one of your closures.
///
/// It holds for the whole process, from the next traversal on. The default is 1 MiB with debug
/// assertions and 512 KiB without, or three quarters of a smaller thread, but 384 KiB at the least.
///
/// A traversal needs some stack itself, and the zone must be mapped. So less than 32 KiB (64 with
/// debug assertions) counts as that, and so does more than 256 MiB (32 on a 32-bit target).
pub fn set_red_zone(bytes: usize) {
    CHOSEN_ZONE.store(bytes.clamp(LEAST_ZONE, LARGEST_ZONE), Ordering::Relaxed);
}

#[inline]
fn zone_or(default: usize) -> usize {
    match CHOSEN_ZONE.load(Ordering::Relaxed) {
        0 => default.min(USUAL_ZONE),
        chosen => chosen,
    }
}

/// The state of the guard for one traversal. It is valid only on the stack where it was made.
#[derive(Clone, Copy, Debug)]
pub struct Stack {
    pub(super) limit: usize,
    slack: u32,
    crossings: u16,
    /// How deep a drop has gone, where the stack `IS_FIXED`.
    pub(crate) levels: u16,
}

impl Stack {
    /// Miri has one stack, without a limit, and its addresses are in no order.
    pub(crate) const GROWS: bool = !cfg!(miri);
    const IDLE: Self = Self { limit: 0, slack: 0, crossings: 0, levels: 0 };
    /// A guard for work that seldom recurses. It looks at the stack only when it is first asked.
    pub(crate) const LAZY: Self = Self { limit: if Self::GROWS { usize::MAX } else { 0 }, ..Self::IDLE };

    /// A guard for a traversal that starts in the caller's frame.
    #[inline]
    #[must_use]
    pub fn new() -> Self {
        if !Self::GROWS {
            return Self::IDLE;
        }
        let (size, free) = size_and_free();
        Self::leaving(zone_or(CLOSURES_ZONE.max(size / 4 * 3)), free)
    }

    /// A guard for work that runs no pass of the user's, on types with at most so many constructors.
    /// It makes do with half of a small thread.
    #[inline]
    pub(crate) fn lean(variants: usize) -> Self {
        if !Self::GROWS {
            return Self::IDLE;
        }
        let (size, free) = size_and_free();
        Self::leaving(zone_or((LEAST_ZONE + variants * PER_VARIANT).max(size / 2)), free)
    }

    #[inline]
    fn leaving(zone: usize, free: usize) -> Self {
        // A fold that starts inside another, near its limit, takes only half of what is left.
        let slack = SLACK.min(free.saturating_sub(zone) / 2);
        let limit = here().saturating_sub(free).saturating_add(zone + slack);
        Self { limit, slack: slack as u32, ..Self::IDLE }
    }

    /// Whether a step whose frames take `extra` bytes more than usual must move to a new segment.
    #[inline(always)]
    pub(crate) fn is_low(&self, extra: usize) -> bool {
        here().saturating_sub(extra) < self.limit
    }

    /// `is_low` by a call. A function that takes an address in its own frame makes no tail calls.
    #[inline(always)]
    pub(crate) fn is_low_below<Caller>(&self, extra: usize) -> bool {
        #[expect(
            clippy::extra_unused_type_parameters,
            reason = "compiled beside its caller, it is known to be pure"
        )]
        #[inline(never)]
        fn below<Caller>() -> usize {
            here()
        }
        below::<Caller>().saturating_sub(extra) < self.limit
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
        let mut call = Call { state, guard, input: Some(input), step, output: None };
        outer.cross(extra, &mut call);
        *guard(call.state) = outer;
        let Some(output) = call.output else { unreachable!("`cross` makes the call") };
        output
    }

    /// The part of `grow` that is compiled once.
    fn cross(&mut self, extra: usize, call: &mut dyn Resume) {
        if self.limit == Self::LAZY.limit {
            *self = Self::new();
            if !self.is_low(extra) {
                return call.resume(*self);
            }
        }
        let size = self.next_size(extra);
        stacker::grow(size, || call.resume(Self::on_segment(size)));
        self.crossings = self.crossings.wrapping_add(1);
        if self.crossings.is_multiple_of(PATIENCE) {
            self.slack /= 2;
            self.limit -= self.slack as usize;
        }
    }

    fn next_size(&self, extra: usize) -> usize {
        // Without slack, it is more likely a small thread than a deep value.
        let wanted = if self.slack == 0 { 2 * SLACK } else { SEGMENT };
        zone_or(USUAL_ZONE).saturating_add(extra).saturating_mul(2).max(wanted)
    }

    /// The guard at the start of a segment. On a target that cannot switch stacks this is still the
    /// old one, and to ask again would never end.
    fn on_segment(size: usize) -> Self {
        match stacker::remaining_stack() {
            Some(free) if free > size / 4 * 3 => Self::leaving(zone_or(USUAL_ZONE).min(size / 2), free),
            _ => Self::IDLE,
        }
    }

    /// Runs unguarded recursion that needs at most `bytes`, or on as much as the system will give.
    #[inline]
    pub(crate) fn with_room<R>(&self, bytes: usize, run: impl FnOnce() -> R) -> R {
        match self.is_low(bytes).then(|| Self::larger_segment(bytes)).flatten() {
            Some(size) => stacker::grow(size, run),
            None => run(),
        }
    }

    #[cold]
    fn larger_segment(bytes: usize) -> Option<usize> {
        // Half as much again, so that the calls nested in this one seldom need a segment of their own.
        let mut size = bytes.saturating_add(bytes / 2).saturating_add(2 * zone_or(USUAL_ZONE));
        // `stacker` panics if it is refused, and `bytes` is only a bound: a `Drop` with a loop needs none.
        let is_granted = |size: usize| {
            let mut probe = Vec::<u8>::new();
            let granted = probe.try_reserve_exact(size.saturating_add(size / 4)).is_ok();
            core::hint::black_box(probe);
            granted
        };
        while size > 4 * SEGMENT && !is_granted(size) {
            size = size / 4 * 3;
        }
        (size > size_and_free().1).then_some(size)
    }
}

/// A `FnOnce` in one function, where a closure behind `dyn` takes three.
trait Resume {
    fn resume(&mut self, inner: Stack);
}

struct Call<'s, State, In, Out> {
    state: &'s mut State,
    guard: fn(&mut State) -> &mut Stack,
    input: Option<In>,
    step: fn(&mut State, In) -> Out,
    output: Option<Out>,
}

impl<State, In, Out> Resume for Call<'_, State, In, Out> {
    fn resume(&mut self, inner: Stack) {
        *(self.guard)(self.state) = inner;
        if let Some(input) = self.input.take() {
            self.output = Some((self.step)(self.state, input));
        }
    }
}
