//! Rules as values, after Jansson and Jeuring's *A framework for polytypic programming on terms, with an
//! application to rewriting*.

mod action;
mod equation;
mod index;
mod matching;
pub(crate) mod pattern;
mod rule;
mod running;
mod trace;

use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;

use index::RuleIndex;
pub use matching::Matched;
pub use rule::{Rule, RuleError};
use running::Running;
pub use trace::Firing;
use trace::{Locate, Trace, locate_in};

use super::edit::Holder;
use super::fixpoint::Reduce;
use crate::deep::DeepDebug;
use crate::passes::AnyNode;
use crate::plumbing::always;
use crate::repr::{Family, Index, Repr, WithMember};

/// Rules for any members of the family of `T`, indexed by their constructors. At each node the first that applies fires.
///
/// Collect one from [`Rule`]s, and run it with [`normalise_with`](super::Rewrite::normalise_with). It is not `Send`, as
/// its closures and patterns need not be: make one for each thread.
///
/// ```
/// use polytypic::prelude::*;
/// use polytypic::rewrite::*;
///
/// #[derive(Repr, Debug, PartialEq)]
/// enum Logic { #[polytypic(var)] Var(char), True, Not(Box<Logic>), And(Box<Logic>, Box<Logic>) }
/// use Logic::{True, Var};
/// let not = |a| Logic::Not(Box::new(a));
/// let and = |a, b| Logic::And(Box::new(a), Box::new(b));
///
/// let mut rules = Rules::<Logic>::from_iter([
///     Rule::new("not-not", not(not(Var('a'))), Var('a'))?,
///     Rule::new("and-true", and(Var('a'), True), Var('a'))?,
/// ])
/// .traced();
///
/// let mut formula = and(Var('p'), not(not(True)));
/// assert_eq!(formula.normalise_with(100, StepOrder::Innermost, &mut rules), Ok(2));
/// assert_eq!(formula, Var('p'));
/// let trace = Vec::from_iter(rules.trace().map(|firing| firing.to_string()));
/// assert_eq!(trace, ["not-not at And.1", "and-true at (root)"]);
/// # Ok::<(), RuleError>(())
/// ```
pub struct Rules<'r, T: Repr, E = Infallible> {
    rules: Vec<Rule<'r, T, E>>,
    index: RuleIndex,
    /// `None` unless they are traced.
    locate: Option<Locate<T::Family>>,
    trace: Trace,
}

impl<'r, T: Repr, E> Rules<'r, T, E> {
    /// A set without rules.
    #[must_use]
    pub fn new() -> Self {
        Self { rules: Vec::new(), index: RuleIndex::default(), locate: None, trace: Trace::default() }
    }

    /// Adds a rule, after all others.
    pub fn push(&mut self, rule: Rule<'r, T, E>) {
        self.index.add(self.rules.len(), &rule.outline);
        self.rules.push(rule);
    }

    /// The same rules, which from now on keep a [`trace`](Self::trace).
    #[must_use]
    pub fn traced(self) -> Self
    where
        T: DeepDebug,
    {
        Self { locate: Some(locate_in::<T::Family>), ..self }
    }

    /// The steps of the last run, also if it gave an error. There are none after a panic, or unless the rules are
    /// [`traced`](Self::traced).
    ///
    /// Each is made as it is read, in the length of its path. So for the last few of a long run, use `rev`.
    pub fn trace(&self) -> impl ExactSizeIterator<Item = Firing> + DoubleEndedIterator {
        let firing = |&(rule, link): &(usize, usize)| Firing {
            rule: self.rules[rule].name().into(),
            path: self.trace.path(link),
        };
        self.trace.steps.iter().map(firing)
    }

    /// The rules, in their order.
    pub fn iter(&self) -> impl Iterator<Item = &Rule<'r, T, E>> {
        self.rules.iter()
    }

    /// The positions of the rules that the index has for `node`, in their order. No other is tried there.
    #[must_use]
    pub fn candidates(&self, node: &AnyNode<'_, T::Family>) -> Vec<usize> {
        struct Ask<'a, F: Family>(&'a RuleIndex, &'a AnyNode<'a, F>);
        impl<F: Family> WithMember for Ask<'_, F> {
            type Output = Vec<usize>;

            fn call<N: Index>(self) -> Vec<usize> {
                let node = self.1.expect::<N>();
                self.0.groups::<F, N>(node).iter().flat_map(|group| group.candidates::<F, N>(node)).collect()
            }
        }
        T::Family::dispatch(node.index(), Ask(&self.index, node))
    }

    /// [`apply`](Self::apply) for rules that may fail.
    pub fn try_apply(&mut self, node: &mut AnyNode<'_, T::Family>) -> Result<Option<&str>, E> {
        struct Apply<'a, 'n, 'r, T: Repr, E>(Running<'a, 'r, T, E>, &'a mut AnyNode<'n, T::Family>);
        impl<T: Repr, E> WithMember for Apply<'_, '_, '_, T, E> {
            type Output = Result<Option<usize>, E>;

            fn call<N: Index>(mut self) -> Self::Output {
                (&mut self.0).step::<N>(self.1.expect_mut::<N>(), &mut Holder::none())
            }
        }
        let fired = T::Family::dispatch(node.index(), Apply(Running::new(self), node))?;
        Ok(fired.map(|rule| self.rules[rule].name()))
    }
}

impl<T: Repr> Rules<'_, T> {
    /// Takes one step, at `node` itself, and gives the name of the rule that fired. It serves a traversal of your own,
    /// such as a single [`transform_up`](crate::Transform::transform_up), and leaves no trace.
    pub fn apply(&mut self, node: &mut AnyNode<'_, T::Family>) -> Option<&str> {
        always(self.try_apply(node))
    }
}

impl<T: Repr, E> Default for Rules<'_, T, E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'r, T: Repr, E> Extend<Rule<'r, T, E>> for Rules<'r, T, E> {
    fn extend<More: IntoIterator<Item = Rule<'r, T, E>>>(&mut self, rules: More) {
        rules.into_iter().for_each(|rule| self.push(rule));
    }
}

impl<'r, T: Repr, E> FromIterator<Rule<'r, T, E>> for Rules<'r, T, E> {
    fn from_iter<All: IntoIterator<Item = Rule<'r, T, E>>>(rules: All) -> Self {
        let mut set = Self::new();
        set.extend(rules);
        set
    }
}

impl<'r, T: Repr, E> IntoIterator for Rules<'r, T, E> {
    type Item = Rule<'r, T, E>;
    type IntoIter = alloc::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.rules.into_iter()
    }
}

impl<T: Repr, E> fmt::Debug for Rules<'_, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(&self.rules).finish()
    }
}
