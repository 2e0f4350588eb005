//! The members below which a walk does not go.

use core::marker::PhantomData;

use crate::repr::{Index, Repr};

/// A set of members, as a type. `()` is the empty one.
pub trait Stops {
    /// Asks by a member's position in its family. `None` spares a walk the question.
    const TEST: Option<fn(usize) -> bool>;
}

impl Stops for () {
    const TEST: Option<fn(usize) -> bool> = None;
}

/// The member `X`, and the `Others`.
#[derive(Debug)]
pub struct At<X, Others>(PhantomData<fn() -> (X, Others)>);

impl<X: Repr, Others: Stops> Stops for At<X, Others> {
    const TEST: Option<fn(usize) -> bool> =
        Some(|member| member == X::Index::VALUE || Others::TEST.is_some_and(|stops| stops(member)));
}

/// The stops of one walk. Its root is entered whatever member it is.
pub(super) struct Fence {
    stops: Option<fn(usize) -> bool>,
    /// Whether the next node that is a stop is not the root.
    is_past_root: bool,
}

impl Fence {
    #[inline]
    pub fn new<S: Stops, Root: Index>() -> Self {
        Self { stops: S::TEST, is_past_root: !S::TEST.is_some_and(|stops| stops(Root::VALUE)) }
    }

    /// Whether the walk is at a root that is a stop. What it knows of that node, it knows from not having entered it.
    #[inline]
    pub fn is_at_root(&self) -> bool {
        !self.is_past_root
    }

    /// Whether to go to the children of a node. If so, and the walk may come to it again, it must [`leave`](Self::leave).
    #[inline(always)]
    pub fn enter(&mut self, member: usize) -> bool {
        match self.stops {
            Some(stops) if stops(member) => !core::mem::replace(&mut self.is_past_root, true),
            _ => true,
        }
    }

    #[inline(always)]
    pub fn leave(&mut self, member: usize) {
        if let Some(stops) = self.stops
            && stops(member)
        {
            self.is_past_root = false;
        }
    }
}
