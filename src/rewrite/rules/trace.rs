//! What fired where.
//!
//! While a rule fires, the nodes above it are borrowed. So a step's path is put together as the walk comes back up.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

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

/// A step whose path is known from some node down.
pub(super) struct Pending {
    pub rule: usize,
    /// The position of that node among its parent's children.
    pub position: usize,
    /// Last segment first.
    pub way: Vec<Segment>,
}

/// Takes the paths of steps one level up, to a parent. The steps are in the order of their positions.
pub(super) type Locate<F> = fn(&AnyNode<'_, F>, &mut [Pending]);

pub(super) fn locate_in<F: Supports<Debuggable>>(parent: &AnyNode<'_, F>, steps: &mut [Pending]) {
    struct Extend<'a, F: Family>(&'a AnyNode<'a, F>, &'a mut [Pending]);
    impl<F: Supports<Debuggable>> WithMember for Extend<'_, F> {
        type Output = ();

        fn call<N: Index>(self) {
            let mut steps = self.1.iter_mut().peekable();
            let mut extend = |trail: &mut Trail, position| {
                while let Some(step) = steps.next_if(|step| step.position == position) {
                    step.way.extend(trail.segments().rev());
                }
                steps.peek().is_none()
            };
            let layer = Repr::__layer(self.0.expect::<N>());
            locate::<F, N, Stored<F>, Debuggable, false>(&mut Trail::default(), layer, &mut extend);
        }
    }
    F::dispatch(parent.index(), Extend(parent, steps));
}
