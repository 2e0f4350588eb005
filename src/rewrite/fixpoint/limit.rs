//! When to give up.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// Rewriting has used up its steps: the rules loop, or make the value grow by more than the limit allows.
///
/// A value that was rewritten in place is whole, and has the changes so far.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct NoFixedPoint {
    /// The limit that was given: steps for each node.
    pub limit: usize,
    /// How many nodes the value had at the start, a shared one counted once.
    pub nodes: usize,
    /// The names of the rules that fired in the last steps. A bare closure has none.
    pub rules: Vec<String>,
    /// The constructors at which they fired.
    pub constructors: Vec<&'static str>,
}

impl fmt::Display for NoFixedPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { limit, nodes, rules, constructors } = self;
        write!(f, "no fixed point within {limit} steps for each of {nodes} nodes: ")?;
        match rules.as_slice() {
            [] => f.write_str("the rule still fires"),
            [rule] => write!(f, "`{rule}` still fires"),
            _ => write!(f, "`{}` still fire", rules.join("`, `")),
        }?;
        let named = Vec::from_iter(constructors.iter().copied().filter(|&name| name != "_"));
        if named.is_empty() { Ok(()) } else { write!(f, " at `{}`", named.join("`, `")) }
    }
}

impl core::error::Error for NoFixedPoint {}

/// The last steps are at most so many, and at most half of all.
const LAST: usize = 1_000;

pub(crate) struct Steps {
    pub taken: usize,
    allowed: usize,
    first_of_last: usize,
    /// What is left for long rows of early steps.
    early: usize,
    failure: NoFixedPoint,
}

impl Steps {
    pub fn new(limit: usize, nodes: usize) -> Self {
        let allowed = limit.saturating_mul(nodes);
        let failure = NoFixedPoint { limit, nodes, rules: Vec::new(), constructors: Vec::new() };
        Self { taken: 0, allowed, first_of_last: allowed - LAST.min(allowed / 2), early: 4 * nodes, failure }
    }

    /// The nodes at the start, and one for each step.
    #[inline]
    pub fn rough_size(&self) -> usize {
        self.failure.nodes + self.taken
    }

    /// Whether a sweep may take another step at a node before its children, after `in_a_row`.
    ///
    /// A long row is the quick way to turn a comb round. But it may also consume a shared chain, which each holder
    /// would do again. So such rows get a few steps for each node, and then children come first.
    #[inline]
    pub fn allow_early(&mut self, in_a_row: usize) -> bool {
        if in_a_row < 4 {
            return true;
        }
        let Some(left) = self.early.checked_sub(1) else { return false };
        self.early = left;
        true
    }

    /// Whether the next step is one that an error would tell of.
    #[inline]
    pub fn are_running_out(&self) -> bool {
        self.taken >= self.first_of_last
    }

    #[cold]
    pub fn note(&mut self, rule: Option<&str>, constructor: &'static str) {
        let NoFixedPoint { rules, constructors, .. } = &mut self.failure;
        if let Some(rule) = rule.filter(|&rule| rules.iter().all(|known| known != rule)) {
            rules.push(rule.into());
        }
        if !constructors.contains(&constructor) {
            constructors.push(constructor);
        }
    }

    #[inline]
    pub fn are_too_many(&self) -> bool {
        self.taken > self.allowed
    }

    pub fn into_result(self) -> Result<usize, NoFixedPoint> {
        if self.are_too_many() { Err(self.failure) } else { Ok(self.taken) }
    }
}
