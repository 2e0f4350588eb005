//! The bindings of a pass with context: those in force, and those that wait for a later child.

use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::plumbing::Place;

pub(super) const NEVER: usize = usize::MAX;
/// The room that the lists of a pass begin with. On a small tree, to grow them would take a tenth of the time.
pub(super) const FIRST_ROOM: usize = 16;

pub(super) struct Binders<B> {
    pub bound: Vec<B>,
    /// Bindings whose first child has not come. Those of one node are together, the next last.
    waiting: Vec<Waiting<B>>,
    /// Bindings that end before their node does: the child at which, and where they are in `bound`.
    ending: Vec<(usize, usize)>,
}

struct Waiting<B> {
    from: usize,
    to: usize,
    /// The child before its first, once a fold has come to that.
    after: Option<Place>,
    binding: B,
}

/// How far a node with bindings for only some children has come.
#[derive(Clone, Copy)]
pub(super) struct Schedule {
    /// Where the node's own begin in `waiting` and `ending`.
    waiting: usize,
    ending: usize,
    /// The child to come, and the next before which something changes.
    position: usize,
    next: usize,
}

/// What is kept for a node while its children are walked: their number, or a [`Schedule`].
pub(super) trait Counter {
    /// Comes to the next child. A fold says where that is.
    fn next<B>(&mut self, binders: &mut Binders<B>, child: Option<Place>);
    /// Gives the number of children.
    fn finish<B>(self, binders: &mut Binders<B>) -> usize;
}

impl Counter for usize {
    #[inline(always)]
    fn next<B>(&mut self, _: &mut Binders<B>, _: Option<Place>) {
        *self += 1;
    }
    #[inline(always)]
    fn finish<B>(self, _: &mut Binders<B>) -> usize {
        self
    }
}

impl Counter for Schedule {
    #[inline(always)]
    fn next<B>(&mut self, binders: &mut Binders<B>, child: Option<Place>) {
        if self.position == self.next {
            self.next = binders.advance(self.waiting, self.ending, self.position);
        }
        self.position += 1;
        if child.is_some() && self.position == self.next {
            let own = binders.waiting[self.waiting..].iter_mut().rev();
            own.take_while(|waiting| waiting.from == self.next).for_each(|waiting| waiting.after = child);
        }
    }
    #[inline(always)]
    fn finish<B>(self, binders: &mut Binders<B>) -> usize {
        binders.waiting.truncate(self.waiting);
        binders.ending.truncate(self.ending);
        self.position
    }
}

impl<B> Binders<B> {
    #[inline]
    pub fn new() -> Self {
        Self { bound: Vec::with_capacity(FIRST_ROOM), waiting: Vec::new(), ending: Vec::new() }
    }

    #[inline]
    pub fn wait(&mut self, from: usize, to: usize, binding: B) {
        self.waiting.push(Waiting { from, to, after: None, binding });
    }

    /// Drops the last `count` that wait.
    #[inline]
    pub fn forget(&mut self, count: usize) {
        self.waiting.truncate(self.waiting.len() - count);
    }

    /// The schedule of a node to which the last `count` that wait belong.
    #[inline(always)]
    pub fn schedule(&mut self, count: usize) -> Schedule {
        let waiting = self.waiting.len() - count;
        if count > 1 {
            self.sort_from(waiting);
        }
        let next = self.waiting.last().map_or(NEVER, |first| first.from);
        Schedule { waiting, ending: self.ending.len(), position: 0, next }
    }

    /// Those that begin right after the node that is being left.
    pub fn upcoming(&mut self, leaving: Option<Place>) -> impl Iterator<Item = &mut B> {
        let own = self.waiting.iter_mut().rev();
        own.take_while(move |waiting| leaving.is_some() && waiting.after == leaving)
            .map(|waiting| &mut waiting.binding)
    }

    #[inline(never)]
    fn sort_from(&mut self, first: usize) {
        self.waiting[first..].reverse();
        self.waiting[first..].sort_by_key(|waiting| Reverse(waiting.from));
    }

    /// Ends and begins the bindings that are due at child `now`, and gives the next child at which any are.
    #[inline]
    fn advance(&mut self, waiting: usize, ending: usize, now: usize) -> usize {
        let mut next = if self.ending.len() > ending { self.end_at(ending, now) } else { NEVER };
        while self.waiting.len() > waiting
            && let Some(Waiting { to, binding, .. }) = self.waiting.pop_if(|first| first.from == now)
        {
            if to != NEVER {
                self.ending.push((to, self.bound.len()));
                next = next.min(to);
            }
            self.bound.push(binding);
        }
        self.waiting[waiting..].last().map_or(next, |first| next.min(first.from))
    }

    /// Gives the child at which the next of the others ends.
    #[inline(never)]
    fn end_at(&mut self, own: usize, now: usize) -> usize {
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
