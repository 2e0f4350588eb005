//! Work on a list of nodes in the pool, with the outcome that one thread would have had.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use core::convert::Infallible;
use core::panic::AssertUnwindSafe;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::panic::{catch_unwind, resume_unwind};

use super::pace::{Pace, Work};

/// Into so many tasks for each thread a long list is cut.
const TASKS_PER_THREAD: usize = 16;

/// What stops a walk. Where nothing can fail it is empty, and so costs nothing.
pub(super) trait Moot: Send + Sized {
    /// For work that an earlier error has made moot.
    fn moot() -> Option<Self>;
}

/// The same, where a closure fails with an `E`.
pub(super) trait Halt<E>: Moot + From<E> {
    fn into_error(self) -> E;
}

impl Moot for Infallible {
    fn moot() -> Option<Self> {
        None
    }
}

impl Halt<Self> for Infallible {
    fn into_error(self) -> Self {
        self
    }
}

impl<E: Send> Moot for Option<E> {
    fn moot() -> Option<Self> {
        Some(None)
    }
}

impl<E: Send> Halt<E> for Option<E> {
    fn into_error(self) -> E {
        self.expect("work is moot only after an earlier error")
    }
}

/// Tells a task whether one to its left has stopped.
pub(super) struct Watch<'w> {
    left_has_stopped: AtomicBool,
    outer: Option<&'w Self>,
    /// Spares the way out through all watches, as long as nothing has stopped.
    any_has_stopped: &'w AtomicBool,
}

impl<'w> Watch<'w> {
    #[inline]
    pub fn new(any_has_stopped: &'w AtomicBool) -> Self {
        Self { left_has_stopped: AtomicBool::new(false), outer: None, any_has_stopped }
    }

    pub fn check<H: Moot>(&self) -> Result<(), H> {
        let mut watches = core::iter::successors(Some(self), |watch| watch.outer);
        let is_moot = |_: &H| {
            self.any_has_stopped.load(Relaxed) && watches.any(|watch| watch.left_has_stopped.load(Relaxed))
        };
        H::moot().filter(is_moot).map_or(Ok(()), Err)
    }
}

/// The results of the first nodes, and what has stopped the next.
pub(super) struct Outcome<R, H> {
    pub results: Vec<R>,
    pub stop: Option<Stop<H>>,
}

impl<R, H> Outcome<R, H> {
    /// What comes of `work`, which pushes at most so many results.
    pub fn of(most: usize, work: impl FnOnce(&mut Vec<R>) -> Result<(), H>) -> Self {
        let mut results = Vec::with_capacity(most);
        let stop = match catch_unwind(AssertUnwindSafe(|| work(&mut results))) {
            Ok(done) => done.err().map(Stop::Halted),
            Err(payload) => Some(Stop::Panicked(payload)),
        };
        Self { results, stop }
    }

    pub fn then(mut self, later: Self) -> Self {
        if self.stop.is_none() {
            self.results.extend(later.results);
            self.stop = later.stop;
        }
        self
    }
}

pub(super) enum Stop<H> {
    Halted(H),
    /// It is kept for its turn, as an error to its left comes first.
    Panicked(Box<dyn Any + Send>),
}

impl<H> Stop<H> {
    pub fn raise(self) -> H {
        match self {
            Self::Halted(halt) => halt,
            Self::Panicked(payload) => resume_unwind(payload),
        }
    }
}

/// Walks some nodes in turn.
type Task<'t, Node, R, H> = &'t (dyn Fn(&mut [Node], Pace, &Watch<'_>) -> (Outcome<R, H>, Work) + Sync + 't);

/// Runs `task` on parts of `nodes`.
pub(super) fn fork<Node: Send, R: Send, H: Moot>(
    nodes: &mut [Node],
    pace: &mut Pace,
    watch: &Watch<'_>,
    task: Task<'_, Node, R, H>,
) -> Outcome<R, H> {
    let mut outcome = Outcome::of(0, |_| watch.check());
    let most = nodes.len().div_ceil(TASKS_PER_THREAD * rayon::current_num_threads());
    if outcome.stop.is_none() {
        pace.time(|fresh| {
            let work;
            (outcome, work) = halve(nodes, most, fresh, watch, task);
            work
        });
    }
    outcome
}

fn halve<Node: Send, R: Send, H: Send>(
    nodes: &mut [Node],
    most: usize,
    pace: &Pace,
    watch: &Watch<'_>,
    task: Task<'_, Node, R, H>,
) -> (Outcome<R, H>, Work) {
    if nodes.len() <= most {
        return task(nodes, *pace, watch);
    }
    let (left, right) = nodes.split_at_mut(nodes.len() / 2);
    let later = Watch { outer: Some(watch), ..Watch::new(watch.any_has_stopped) };
    let first = || {
        let left = halve(left, most, pace, watch, task);
        if left.0.stop.is_some() {
            later.left_has_stopped.store(true, Relaxed);
            later.any_has_stopped.store(true, Relaxed);
        }
        left
    };
    let (left, right) = rayon::join(first, || halve(right, most, pace, &later, task));
    (left.0.then(right.0), left.1.and(right.1))
}
