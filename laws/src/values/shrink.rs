//! The search for a simpler plan that still fails.
//!
//! proptest calls `simplify` if the current value fails and `complicate` if it passes, and reports
//! the current value as soon as either says `false`. So neither may say that while on a candidate.

use std::rc::Rc;

use proptest::strategy::ValueTree;

use super::grammar::Grammar;
use super::plan::Plan;

#[derive(Clone, Debug)]
pub struct PlanTree {
    grammar: Rc<Grammar>,
    /// The simplest plan that is known to fail.
    failing: Plan,
    /// Plans simpler than that. The last is on trial.
    candidates: Vec<Plan>,
    /// Whether all candidates have passed.
    is_minimal: bool,
}

impl PlanTree {
    pub fn new(grammar: Rc<Grammar>, plan: Plan) -> Self {
        Self { grammar, failing: plan, candidates: Vec::new(), is_minimal: false }
    }

    pub fn plan(&self) -> &Plan {
        self.candidates.last().unwrap_or(&self.failing)
    }
}

impl ValueTree for PlanTree {
    type Value = Plan;

    fn current(&self) -> Plan {
        self.plan().clone()
    }
    fn simplify(&mut self) -> bool {
        if self.is_minimal {
            return false;
        }
        if let Some(candidate) = self.candidates.pop() {
            self.failing = candidate;
        }
        self.candidates = self.failing.simpler(&self.grammar);
        self.candidates.reverse();
        self.is_minimal = self.candidates.is_empty();
        !self.is_minimal
    }
    fn complicate(&mut self) -> bool {
        let was_on_trial = self.candidates.pop().is_some();
        self.is_minimal |= was_on_trial && self.candidates.is_empty();
        was_on_trial
    }
}
