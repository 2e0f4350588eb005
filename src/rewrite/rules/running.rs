//! A set of rules on its way to a fixed point.

use alloc::vec::Vec;

use super::Rules;
use super::pattern::Part;
use super::trace::Trace;
use crate::repr::{Family, Index, Repr};
use crate::rewrite::edit::{Holder, RewritableFamily, Root};
use crate::rewrite::fixpoint::{Known, NoFixedPoint, Reduce, StepOrder, normalise};
use crate::rewrite::stops::Stops;

impl<T: Repr, E> Rules<'_, T, E> {
    pub(in crate::rewrite) fn run<V: Root<Node: Repr<Family = T::Family>>>(
        &mut self,
        value: &mut V,
        limit: usize,
        order: StepOrder,
    ) -> Result<Result<usize, NoFixedPoint>, E>
    where
        T::Family: RewritableFamily,
    {
        self.trace = Trace::default();
        let mut running = Running::new(self);
        running.only_read = running.set.rules.iter().all(|rule| rule.outline.only_reads);
        if order == StepOrder::Outermost {
            running.reach =
                running.set.rules.iter().map(|rule| height(&rule.outline.left)).fold(3, usize::max);
        }
        if let (StepOrder::Innermost, Some(stops)) = (order, V::Stops::TEST) {
            running.unseen = running.set.rules.iter().map(|rule| behind(&rule.outline.left, stops)).collect();
        }
        let result = normalise::<T::Family, V, _>(value, limit, order, &mut running);
        // Only now, as a panic would leave paths without their upper ends.
        self.trace = running.trace;
        result
    }
}

/// The variables of a pattern that are below a stop.
fn behind(parts: &[Part], stops: fn(usize) -> bool) -> Vec<usize> {
    let (mut is_behind, mut variables) = (alloc::vec![false; parts.len()], Vec::new());
    for (position, part) in parts.iter().enumerate().rev() {
        match part {
            Part::Variable(variable) => variables.extend(is_behind[position].then_some(variable)),
            Part::Layer { member, children, .. } if is_behind[position] || stops(*member) => {
                children.iter().for_each(|child| is_behind[child.part] = true);
            }
            Part::Layer { .. } => {}
        }
    }
    variables
}

/// How many levels of constructors a pattern has.
fn height(parts: &[Part]) -> usize {
    let mut heights = Vec::with_capacity(parts.len());
    for part in parts {
        heights.push(match part {
            Part::Variable(_) => 0,
            Part::Layer { children, .. } => {
                1 + children.iter().map(|child| heights[child.part]).max().unwrap_or(0)
            }
        });
    }
    heights.pop().unwrap_or(0)
}

pub(super) struct Running<'a, 'r, T: Repr, E> {
    set: &'a mut Rules<'r, T, E>,
    /// The rule that reading ahead has found.
    found: Option<usize>,
    only_read: bool,
    reach: usize,
    /// For each rule, the variables in whose parts no rule has been tried, as they were behind a stop.
    unseen: Vec<Vec<usize>>,
    trace: Trace,
}

impl<'a, 'r, T: Repr, E> Running<'a, 'r, T, E> {
    pub fn new(set: &'a mut Rules<'r, T, E>) -> Self {
        Self { set, found: None, only_read: false, reach: 0, unseen: Vec::new(), trace: Trace::default() }
    }

    fn fired(&mut self, rule: usize) -> Option<usize> {
        if self.set.locate.is_some() {
            self.trace.fired(rule);
        }
        Some(rule)
    }

    fn known(&self, rule: usize, part: usize) -> Known {
        match self.set.rules[rule].outline.right[part] {
            Part::Variable(variable) if self.unseen.get(rule).is_some_and(|all| all.contains(&variable)) => {
                Known::Nothing
            }
            Part::Variable(_) => Known::Old,
            Part::Layer { .. } => Known::New { rule, part },
        }
    }
}

impl<F: Family, T: Repr<Family = F>, E> Reduce<F> for &mut Running<'_, '_, T, E> {
    type Error = E;
    const ARE_A_SET: bool = true;

    fn step<N: Index>(
        &mut self,
        node: &mut F::Member<N>,
        holder: &mut Holder<F>,
    ) -> Result<Option<usize>, E> {
        let Rules { rules, index, .. } = &mut *self.set;
        if let Some(rule) = self.found.take() {
            rules[rule].action.apply(node, holder)?;
            return Ok(self.fired(rule));
        }
        let fired = 'search: {
            for group in index.groups::<F, N>(node) {
                for rule in group.candidates::<F, N>(node) {
                    if rules[rule].action.find(node)? && rules[rule].action.apply(node, holder)? {
                        break 'search rule;
                    }
                }
            }
            return Ok(None);
        };
        Ok(self.fired(fired))
    }

    fn find<N: Index>(&mut self, node: &F::Member<N>) -> Result<bool, E> {
        let Rules { rules, index, .. } = &mut *self.set;
        for group in index.groups::<F, N>(node) {
            for rule in group.candidates::<F, N>(node) {
                if rules[rule].action.find(node)? {
                    self.found = Some(rule);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    #[inline]
    fn only_read(&self) -> bool {
        self.only_read
    }
    fn name(&self, rule: usize) -> Option<&str> {
        Some(self.set.rules[rule].name())
    }
    fn reach(&self) -> usize {
        self.reach
    }

    fn known_after(&self, rule: usize) -> Known {
        let outline = &self.set.rules[rule].outline;
        // A left side that is only a variable has matched the node itself, not a part of it.
        match outline.left.last() {
            Some(Part::Layer { .. }) => self.known(rule, outline.right.len() - 1),
            _ => Known::Nothing,
        }
    }

    #[inline]
    fn known_below(&self, parent: Known, position: usize) -> Known {
        if let Known::New { rule, part } = parent
            && let Part::Layer { children, .. } = &self.set.rules[rule].outline.right[part]
            && let Some(child) = children.get(position).filter(|child| child.is_in_place)
        {
            return self.known(rule, child.part);
        }
        Known::Nothing
    }

    #[inline]
    fn trace_mark(&self) -> usize {
        self.trace.mark()
    }
    fn traced_in_child(&mut self, mark: usize, position: usize) {
        self.trace.join(mark, position);
    }
    fn traced_below<N: Index>(&mut self, mark: usize, parent: &F::Member<N>) {
        if let Some(locate) = self.set.locate {
            locate(parent, &mut self.trace, mark);
        }
    }
}
