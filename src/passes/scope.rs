//! The context that a closure gets.

use core::fmt;
use core::ops::{Bound, Deref, RangeBounds};

use super::binders::{Binders, NEVER, Schedule};
use crate::plumbing::Place;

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
// It is made for each call, so that what the closure asks for stays in registers. Where that is nothing, the
// optimiser then joins the closure's `match` with that of the walk.
pub struct InScope<'s, B> {
    binders: &'s mut Binders<B>,
    leaving: Option<&'s Place>,
    /// How many bindings are for all children, and how many for only some.
    bound: usize,
    waiting: usize,
    pub(super) prunes: bool,
}

/// How to go on after entering a node.
pub(super) enum Descent {
    Plain,
    Scheduled(Schedule),
    Pruned,
}

impl<B> InScope<'_, B> {
    /// Binds for all below the node that is being entered. On leaving a node, it binds for its later siblings,
    /// as a `let` statement does.
    #[inline]
    pub fn bind(&mut self, binding: B) {
        self.binders.bound.push(binding);
        self.bound += 1;
    }

    /// Binds for some children of the node that is being entered: `1..` is the body of a `Let(name, value, body)`.
    ///
    /// It joins the scope at its first child, and so comes after all that [`bind`](Self::bind) has put there.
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
            self.binders.wait(from, to, binding);
            self.waiting += 1;
        }
    }

    /// Passes over the children of the node that is being entered.
    ///
    /// # Panics
    ///
    /// The pass does, if this is called on leaving a node.
    #[inline]
    pub fn prune(&mut self) {
        self.prunes = true;
    }

    /// On leaving a node, what its parent has bound from the next child on. Fill in there what the node has turned
    /// out to be: the type of a `let`'s value. On entering, there is none.
    pub fn upcoming(&mut self) -> impl Iterator<Item = &mut B> {
        self.binders.upcoming(self.leaving.copied())
    }
}

impl<'s, B> InScope<'s, B> {
    #[inline(always)]
    pub(super) fn new(binders: &'s mut Binders<B>, leaving: Option<&'s Place>) -> Self {
        Self { binders, leaving, bound: 0, waiting: 0, prunes: false }
    }

    #[inline(always)]
    pub(super) fn is_untouched(&self) -> bool {
        self.bound == 0 && self.waiting == 0 && !self.prunes
    }

    /// How many bindings there were before the closure was called.
    #[inline(always)]
    pub(super) fn outer(&self) -> usize {
        self.binders.bound.len() - self.bound
    }

    #[inline(always)]
    pub(super) fn entered(self) -> Descent {
        if self.prunes {
            self.binders.forget(self.waiting);
            Descent::Pruned
        } else if self.waiting > 0 {
            Descent::Scheduled(self.binders.schedule(self.waiting))
        } else {
            Descent::Plain
        }
    }

    #[inline(always)]
    pub(super) fn left(self) {
        assert!(
            self.waiting == 0 && !self.prunes,
            "`bind_for` and `prune` are for the closure that enters a node"
        );
    }
}

impl<B> Deref for InScope<'_, B> {
    type Target = [B];

    #[inline]
    fn deref(&self) -> &[B] {
        &self.binders.bound
    }
}

impl<B: fmt::Debug> fmt::Debug for InScope<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.binders.bound.fmt(f)
    }
}
