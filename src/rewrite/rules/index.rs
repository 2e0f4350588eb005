//! Which rules can match a node, told from its constructors alone.
//!
//! The rules for one constructor of one member come in groups of 64, a bit for each. A group has a tree of the
//! places below the node where some left side has a constructor. Each place that is looked at clears the bits of
//! the rules that want another one there. So a place is looked at once for all rules, and their order stays.

use alloc::vec::Vec;
use core::mem::replace;

use super::pattern::Part;
use super::rule::Outline;
use crate::layer::Scan;
use crate::passes::variant_of;
use crate::plumbing::Stack;
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Stored};

/// So far down, and so many children of each node, are indexed. The matcher sees to the rest.
const DEPTH: usize = 8;
const WIDTH: usize = 16;

/// The groups, by member and constructor.
#[derive(Default)]
pub(super) struct RuleIndex(Vec<Vec<Vec<Group>>>);

#[derive(Default)]
pub(super) struct Group {
    rules: Vec<usize>,
    below: Vec<Position>,
}

#[derive(Default)]
struct Position {
    /// The rules that have a constructor here.
    particular: u64,
    /// Those of them that have each constructor.
    wanting: Vec<u64>,
    below: Vec<Position>,
}

fn grown<T: Default>(list: &mut Vec<T>, position: usize) -> &mut T {
    if list.len() <= position {
        list.resize_with(position + 1, T::default);
    }
    &mut list[position]
}

impl RuleIndex {
    pub fn add(&mut self, rule: usize, outline: &Outline) {
        let constructors = grown(&mut self.0, outline.member);
        for (variant, _) in outline.heads.iter().enumerate().filter(|&(_, &may_apply)| may_apply) {
            let groups = grown(constructors, variant);
            let open = groups
                .iter()
                .position(|group| group.rules.len() < u64::BITS as usize)
                .unwrap_or(groups.len());
            let Group { rules, below } = grown(groups, open);
            if let Some(root) = outline.left.last() {
                mark(below, &outline.left, root, 1 << rules.len(), DEPTH);
            }
            rules.push(rule);
        }
    }

    /// The groups for the constructor of `node`.
    #[inline]
    pub fn groups<F: Family, N: Index>(&self, node: &F::Member<N>) -> &[Group] {
        match self.0.get(N::VALUE) {
            Some(constructors) if !constructors.is_empty() => {
                constructors.get(variant_of(node)).map_or(&[], Vec::as_slice)
            }
            _ => &[],
        }
    }
}

fn mark(positions: &mut Vec<Position>, parts: &[Part], parent: &Part, bit: u64, depth: usize) {
    let (Part::Layer { children, .. }, 1..) = (parent, depth) else { return };
    for (number, child) in children.iter().take_while(|child| child.is_in_place).take(WIDTH).enumerate() {
        if let part @ &Part::Layer { variant, .. } = &parts[child.part] {
            let position = grown(positions, number);
            position.particular |= bit;
            *grown(&mut position.wanting, variant) |= bit;
            mark(&mut position.below, parts, part, bit, depth - 1);
        }
    }
}

impl Group {
    /// The numbers of the rules that may match `node`, in their order.
    #[inline]
    pub fn candidates<'g, F: Family, N: Index>(
        &'g self,
        node: &F::Member<N>,
    ) -> impl Iterator<Item = usize> + use<'g, F, N> {
        let mut live = u64::MAX >> (u64::BITS as usize - self.rules.len());
        if !self.below.is_empty() {
            let step = Narrow { live, positions: &[] };
            let mut walker = Walker { pass: Scan::<Stored<F>, ()>::default(), step, stack: Stack::LAZY };
            Narrow::below::<F, N>(&mut walker, node, &self.below);
            live = walker.step.live;
        }
        core::iter::from_fn(move || {
            let next = *self.rules.get(live.trailing_zeros() as usize)?;
            live &= live - 1;
            Some(next)
        })
    }
}

/// A layer's walk ends, as if with an error, after the last position.
struct Narrow<'g> {
    live: u64,
    /// Those of the current layer that are yet to come.
    positions: &'g [Position],
}

impl<'g> Narrow<'g> {
    #[inline]
    fn below<F: Family, N: Index>(
        walker: &mut Walker<Scan<Stored<F>, ()>, Self>,
        node: &F::Member<N>,
        positions: &'g [Position],
    ) {
        let outer = replace(&mut walker.step.positions, positions);
        _ = walker.fields::<F, N>(node);
        for missing in replace(&mut walker.step.positions, outer) {
            walker.step.live &= !missing.particular;
        }
    }
}

impl<'a, F: Family + 'a> Step<'a, Scan<Stored<F>, ()>> for Narrow<'_> {
    // It goes `DEPTH` levels at most.
    const RECURSES: bool = false;

    fn child<N: Index>(
        walker: &mut Walker<Scan<Stored<F>, ()>, Self>,
        node: &'a F::Member<N>,
    ) -> Result<(), ()> {
        let Self { live, positions } = &mut walker.step;
        let position = positions.split_off_first().ok_or(())?;
        if *live & position.particular != 0 {
            *live &= !position.particular | position.wanting.get(variant_of(node)).unwrap_or(&0);
            if *live & position.particular != 0 && !position.below.is_empty() {
                Self::below::<F, N>(walker, node, &position.below);
            }
        }
        Ok(())
    }
}
