//! The context that a pass hands down.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;
use core::ops::{Bound, Deref, RangeBounds};

/// What the nodes above have bound for this one: a slice of `B`, innermost last.
///
/// A binding ends by itself where its scope does. It can be anything that should flow downwards:
///
/// | for | bind | read |
/// | --- | --- | --- |
/// | variables | each name | `scope.contains(..)`, or `scope.iter().rfind(..)` |
/// | the depth | `()` | `scope.len()` |
/// | the parent, or any one value that the nearest node sets | the node or the value | `scope.last()` |
///
/// A node's *children* are the nearest nodes below it that the closures are called for, counted from 0.
pub struct InScope<B> {
    bound: Vec<B>,
    /// Bindings whose first child has not come. Those of one node are together, the next last.
    waiting: Vec<Waiting<B>>,
    /// Bindings that end before their node does: the child at which, and where they are in `bound`.
    ending: Vec<(usize, usize)>,
    /// That of the nearest node that has such bindings.
    schedule: Schedule,
    /// How many children of the current node may pass before anything changes.
    calm: usize,
    /// What the running closure has asked for: how many bindings wait, and whether to prune.
    asked: usize,
}

/// In `asked`.
const PRUNE: usize = 1 << (usize::BITS - 1);
const NEVER: usize = usize::MAX;

struct Waiting<B> {
    from: usize,
    to: usize,
    binding: B,
}

#[derive(Clone, Copy, Default)]
struct Schedule {
    /// Where the node's own begin in `waiting` and `ending`.
    waiting: usize,
    ending: usize,
    /// The child before which something changes.
    next: usize,
}

/// What the end of a node goes back to.
pub(super) struct Mark {
    bound: usize,
    calm: usize,
    schedule: Option<Schedule>,
}

impl<B> InScope<B> {
    /// Binds for all below the node that is being entered. On leaving a node, it binds for its later siblings,
    /// as a `let` statement does.
    #[inline]
    pub fn bind(&mut self, binding: B) {
        self.bound.push(binding);
    }

    /// Binds for some children of the node that is being entered: `1..` is the body of a `Let(name, value, body)`.
    ///
    /// # Panics
    ///
    /// The pass does, if this is called on leaving a node.
    #[inline]
    pub fn bind_for(&mut self, children: impl RangeBounds<usize>, binding: B) {
        let from = match children.start_bound() {
            Bound::Included(&first) => first,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let to = match children.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&after) => after,
            Bound::Unbounded => NEVER,
        };
        if from < to {
            self.waiting.push(Waiting { from, to, binding });
            self.asked += 1;
        }
    }

    /// Passes over the children of the node that is being entered.
    ///
    /// # Panics
    ///
    /// The pass does, if this is called on leaving a node.
    #[inline]
    pub fn prune(&mut self) {
        self.asked |= PRUNE;
    }

    /// On leaving a node, what its parent has bound from the next child on. Fill in there what the node has turned
    /// out to be: the type of a `let`'s value. On entering, there is none.
    pub fn upcoming(&mut self) -> impl Iterator<Item = &mut B> {
        let Schedule { waiting, next, .. } = self.schedule;
        let own = if self.calm == 0 { &mut self.waiting[waiting..] } else { &mut [] };
        own.iter_mut()
            .rev()
            .take_while(move |waiting| waiting.from == next)
            .map(|waiting| &mut waiting.binding)
    }

    #[inline]
    pub(super) fn new() -> Self {
        let (bound, waiting, ending) = (Vec::new(), Vec::new(), Vec::new());
        Self { bound, waiting, ending, schedule: Schedule::default(), calm: NEVER, asked: 0 }
    }

    pub(super) fn is_pruning(&self) -> bool {
        self.asked & PRUNE != 0
    }

    /// Comes to the next child of the current node.
    #[inline(always)]
    pub(super) fn arrive(&mut self) -> Mark {
        if self.calm == 0 {
            self.advance();
        }
        let mark = Mark { bound: self.bound.len(), calm: self.calm - 1, schedule: None };
        self.calm = NEVER;
        mark
    }

    /// Does what was asked on entering, and says whether the children are to be walked.
    #[inline(always)]
    pub(super) fn descend(&mut self, mark: &mut Mark) -> bool {
        if self.asked == 0 {
            return true;
        }
        let asked = core::mem::take(&mut self.asked);
        let waiting = self.waiting.len() - (asked & !PRUNE);
        if asked & !PRUNE > 1 {
            self.sort_from(waiting);
        }
        let next = self.waiting[waiting..].last().map_or(NEVER, |first| first.from);
        mark.schedule = Some(self.schedule);
        (self.schedule, self.calm) = (Schedule { waiting, ending: self.ending.len(), next }, next);
        asked & PRUNE == 0
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, mark: Mark) {
        if let Some(outer) = mark.schedule {
            self.waiting.truncate(self.schedule.waiting);
            self.ending.truncate(self.schedule.ending);
            self.schedule = outer;
        }
        self.bound.truncate(mark.bound);
        self.calm = mark.calm;
    }

    #[inline(always)]
    pub(super) fn has_left(&self) {
        assert!(self.asked == 0, "`bind_for` and `prune` are for the closure that enters a node");
    }

    #[inline(never)]
    fn sort_from(&mut self, first: usize) {
        self.waiting[first..].reverse();
        self.waiting[first..].sort_by_key(|waiting| Reverse(waiting.from));
    }

    /// Ends and begins the bindings that are due at this child.
    #[inline(never)]
    fn advance(&mut self) {
        let Schedule { waiting, ending, next: now } = self.schedule;
        let mut next = if self.ending.len() > ending { self.end_at(now) } else { NEVER };
        while self.waiting.len() > waiting
            && let Some(Waiting { to, binding, .. }) = self.waiting.pop_if(|first| first.from == now)
        {
            if to != NEVER {
                self.ending.push((to, self.bound.len()));
                next = next.min(to);
            }
            self.bound.push(binding);
        }
        self.schedule.next = self.waiting[waiting..].last().map_or(next, |first| next.min(first.from));
        self.calm = self.schedule.next - now;
    }

    /// Gives the child at which the next of the others ends.
    #[inline(never)]
    fn end_at(&mut self, now: usize) -> usize {
        let own = self.schedule.ending;
        let mut gone = 0;
        // Those that stay move down over those that go, and keep their order.
        for entry in own..self.ending.len() {
            let (to, place) = self.ending[entry];
            let stays_from = if to == now { place + 1 } else { place };
            gone += usize::from(to == now);
            let stays_to = self.ending.get(entry + 1).map_or(self.bound.len(), |later| later.1);
            if gone > 0 {
                (stays_from..stays_to).for_each(|place| self.bound.swap(place - gone, place));
            }
            if to != now {
                self.ending[entry - gone] = (to, place - gone);
            }
        }
        self.bound.truncate(self.bound.len() - gone);
        self.ending.truncate(self.ending.len() - gone);
        self.ending[own..].iter().map(|&(to, _)| to).min().unwrap_or(NEVER)
    }
}

impl<B> Deref for InScope<B> {
    type Target = [B];

    #[inline]
    fn deref(&self) -> &[B] {
        &self.bound
    }
}

impl<B: fmt::Debug> fmt::Debug for InScope<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bound.fmt(f)
    }
}
