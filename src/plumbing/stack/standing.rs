//! The guard of a user's own recursion, which has no walker to keep it in.

use core::cell::Cell;

use super::Stack;
use super::thread::{here, size_and_free};

/// A guard, and the part of a stack that it is for.
#[derive(Clone, Copy)]
struct Standing {
    stack: Stack,
    bottom: usize,
    top: usize,
}

std::thread_local! {
    /// Set only while a call on that stack lasts: a later segment may have the same addresses.
    static STANDING: Cell<Standing> = const { Cell::new(Standing { stack: Stack::LAZY, bottom: 0, top: 0 }) };
}

struct Restore(Standing);

impl Drop for Restore {
    fn drop(&mut self) {
        STANDING.set(self.0);
    }
}

#[inline(always)]
pub(crate) fn guard<R>(work: impl FnOnce() -> R) -> R {
    let (Standing { stack, top, .. }, here) = (STANDING.get(), here());
    if !Stack::GROWS || stack.limit <= here && here < top { work() } else { anew(work) }
}

#[cold]
#[inline(never)]
fn anew<R>(work: impl FnOnce() -> R) -> R {
    let (mut work, mut result) = (Some(work), None);
    stand(&mut || result = work.take().map(|work| work()));
    let Some(result) = result else { unreachable!("`stand` does the work") };
    result
}

fn stand(work: &mut dyn FnMut()) {
    let run = |stack: &mut Stack, work: &mut dyn FnMut()| {
        let top = here();
        STANDING.set(Standing { stack: *stack, bottom: top.saturating_sub(size_and_free().1), top });
        work();
    };
    let mut outer = Restore(STANDING.get());
    let mut fresh;
    // At the limit of a standing guard, that one must count the crossings.
    let stack = if (outer.0.bottom..outer.0.top).contains(&here()) {
        &mut outer.0.stack
    } else {
        fresh = Stack::new();
        &mut fresh
    };
    if stack.is_low(0) { Stack::grow(stack, Stack::itself, 0, work, run) } else { run(stack, work) }
}
