//! The short look below a node that has fired after its children were swept.
//!
//! Nobody knows what a closure has left as it was, and to sweep all again would be quadratic. So a probe takes
//! the first `width` children, half as many of theirs, and so on, and starts anew wherever a rule fires. What it
//! misses is left to the next sweep. Probes widen with each sweep and narrow when they have cost as much as
//! a few, so neither costs much more than the other.

const NARROWEST: usize = 4;

pub(super) struct Probe {
    /// `None` outside a probe.
    pub width: Option<usize>,
    pub first_width: usize,
    /// How many nodes have been probed since `first_width` changed.
    cost: usize,
}

impl Probe {
    pub fn new() -> Self {
        Self { width: None, first_width: NARROWEST, cost: 0 }
    }

    pub fn widen(&mut self) {
        (self.first_width, self.cost) = (self.first_width.saturating_mul(4), 0);
    }

    /// Counts a probed node, in a value of about `size` nodes.
    #[inline]
    pub fn pay(&mut self, size: usize) {
        self.cost += 1;
        if self.cost / 4 > size {
            (self.first_width, self.cost) = (NARROWEST.max(self.first_width / 2), 0);
        }
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.width.is_some()
    }

    #[inline]
    pub fn ends_before(&self, position: usize) -> bool {
        matches!(self.width, Some(width) if position >= width)
    }
}
