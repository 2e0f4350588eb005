//! How much stack a thread has, also where `stacker` cannot tell.

use core::cell::Cell;

use super::growing::KIB;

/// What a stack that cannot be measured is taken to have, below the highest frame that was seen on
/// it. Threads on Android, iOS and WebAssembly have at least so much by default.
const ASSUMED: usize = 512 * KIB;

#[derive(Clone, Copy)]
struct Thread {
    /// What was free at the thread's first traversal; 0 before that.
    size: usize,
    /// The highest frame so far, on a stack that cannot be measured; 0 on any other.
    top: usize,
}

std::thread_local! {
    static THREAD: Cell<Thread> = const { Cell::new(Thread { size: 0, top: 0 }) };
}

#[inline(always)]
pub(super) fn here() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

/// The size of the thread's own stack, and how much is free on the current one.
#[inline]
pub(super) fn size_and_free() -> (usize, usize) {
    match (THREAD.get(), stacker::remaining_stack()) {
        (Thread { size: size @ 1.., top: 0 }, Some(free)) => (size, free),
        (_, measured) => first_or_unmeasured(measured),
    }
}

#[inline(never)]
fn first_or_unmeasured(measured: Option<usize>) -> (usize, usize) {
    let (thread, free) = THREAD.get().at(here(), measured, is_undermeasured);
    THREAD.set(thread);
    (thread.size, free)
}

/// For the main thread musl reports the pages that are mapped so far, not those that may be.
fn is_undermeasured() -> bool {
    cfg!(target_env = "musl") && std::thread::current().name() == Some("main")
}

impl Thread {
    /// What is known after a look from the frame at `address`, and how much is free below that.
    fn at(self, address: usize, measured: Option<usize>, is_undermeasured: fn() -> bool) -> (Self, usize) {
        // The kernel maps no segment so close to the main thread's stack.
        const NEAR: usize = 8 * KIB * KIB;
        let is_doubtful = |free| {
            free <= ASSUMED && (self.size == 0 || address.abs_diff(self.top) < NEAR) && is_undermeasured()
        };
        match measured {
            Some(free) if !is_doubtful(free) => {
                (if self.size == 0 { Self { size: free.max(1), top: 0 } } else { self }, free)
            }
            _ => {
                let top = self.top.max(address);
                (Self { size: ASSUMED, top }, ASSUMED.saturating_sub(top - address))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TOP: usize = 1 << 30;
    const NEW: Thread = Thread { size: 0, top: 0 };

    #[test]
    fn an_unmeasured_stack_shrinks_as_the_frames_go_down() {
        let (thread, free) = NEW.at(TOP - KIB, None, || false);
        assert_eq!(free, ASSUMED);
        let (thread, free) = thread.at(TOP, None, || false);
        assert_eq!(free, ASSUMED);
        assert_eq!(thread.at(TOP - 100 * KIB, None, || false).1, ASSUMED - 100 * KIB);
        assert_eq!(thread.at(TOP - 2 * ASSUMED, None, || false).1, 0);
    }

    #[test]
    fn the_main_thread_of_musl_is_not_taken_at_its_word_but_its_segments_are() {
        let (thread, free) = NEW.at(TOP, Some(128 * KIB), || true);
        assert_eq!((thread.size, free), (ASSUMED, ASSUMED));
        assert_eq!(thread.at(TOP - KIB, Some(127 * KIB), || true).1, ASSUMED - KIB);
        assert_eq!(thread.at(TOP / 2, Some(40 * KIB), || true).1, 40 * KIB);
    }

    #[test]
    fn a_small_thread_is_taken_at_its_word() {
        let (thread, free) = NEW.at(TOP, Some(128 * KIB), || false);
        assert_eq!((thread.size, thread.top, free), (128 * KIB, 0, 128 * KIB));
    }
}
