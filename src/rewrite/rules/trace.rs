//! What fired where.
//!
//! While a rule fires, the nodes above it are borrowed. So a step's path is put together as the walk comes back up.
//! Steps share the way above them, or the trace of a long run on a deep value would be quadratic.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::iter::successors;

use crate::layer::Debuggable;
use crate::passes::AnyNode;
use crate::path::{Path, Segment, Trail, locate};
use crate::repr::walk::Supports;
use crate::repr::{Family, Index, Repr, Stored, WithMember};

/// One step in a [`trace`](super::Rules::trace). It prints as `fold at Filter.test`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Firing {
    /// The name of the rule.
    pub rule: String,
    /// The way to the node, in the value as it was then. For a shared node it is one of the ways.
    pub path: Path,
}

impl fmt::Display for Firing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}", self.rule, self.path)
    }
}

#[derive(Default)]
pub(super) struct Trace {
    /// The rule of each step, and the lowest link of its path.
    pub steps: Vec<(usize, usize)>,
    links: Vec<Link>,
    /// The links that have none above them yet.
    loose: Vec<usize>,
}

/// The way from a node to one of its children.
#[derive(Default)]
struct Link {
    above: Option<usize>,
    position: usize,
    segments: Vec<Segment>,
}

impl Trace {
    pub fn fired(&mut self, rule: usize) {
        self.steps.push((rule, self.links.len()));
        self.loose.push(self.links.len());
        self.links.push(Link::default());
    }

    #[inline]
    pub fn mark(&self) -> usize {
        self.loose.len()
    }

    /// All since `mark` has happened in the child at `position`.
    pub fn join(&mut self, mark: usize, position: usize) {
        let joint = self.links.len();
        self.loose.drain(mark..).for_each(|link| self.links[link].above = Some(joint));
        self.loose.push(joint);
        self.links.push(Link { position, ..Link::default() });
    }

    pub fn path(&self, lowest: usize) -> Path {
        let links = Vec::from_iter(successors(Some(lowest), |&link| self.links[link].above));
        links.into_iter().rev().flat_map(|link| self.links[link].segments.iter().cloned()).collect()
    }
}

/// Gives their segments to the links since a mark, which lead from a parent to its children, in order.
pub(super) type Locate<F> = fn(&AnyNode<'_, F>, &mut Trace, usize);

pub(super) fn locate_in<F: Supports<Debuggable>>(parent: &AnyNode<'_, F>, trace: &mut Trace, mark: usize) {
    struct Fill<'a, F: Family>(&'a AnyNode<'a, F>, &'a [usize], &'a mut [Link]);
    impl<F: Supports<Debuggable>> WithMember for Fill<'_, F> {
        type Output = ();

        fn call<N: Index>(self) {
            let Self(parent, loose, links) = self;
            let mut loose = loose.iter().peekable();
            let mut fill = |trail: &mut Trail, position| {
                while let Some(&link) = loose.next_if(|&&link| links[link].position == position) {
                    links[link].segments.extend(trail.segments());
                }
                loose.peek().is_none()
            };
            let layer = Repr::__layer(parent.expect::<N>());
            locate::<F, N, Stored<F>, Debuggable, false>(&mut Trail::default(), layer, &mut fill);
        }
    }
    F::dispatch(parent.index(), Fill(parent, &trace.loose[mark..], &mut trace.links));
}
