//! When to give up.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// Rewriting has used up its steps. The value is whole, and has the changes so far.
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
        write!(f, " at `{}`", constructors.join("`, `"))
    }
}

impl core::error::Error for NoFixedPoint {}

/// The last steps are at most so many, and at most half of all.
const LAST: usize = 1_000;

pub(super) struct Steps {
    pub taken: usize,
    allowed: usize,
    first_of_last: usize,
    failure: NoFixedPoint,
}

impl Steps {
    pub fn new(limit: usize, nodes: usize) -> Self {
        let allowed = limit.saturating_mul(nodes);
        let failure = NoFixedPoint { limit, nodes, rules: Vec::new(), constructors: Vec::new() };
        Self { taken: 0, allowed, first_of_last: allowed - LAST.min(allowed / 2), failure }
    }

    /// The nodes at the start, and one for each step.
    #[inline]
    pub fn rough_size(&self) -> usize {
        self.failure.nodes + self.taken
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
