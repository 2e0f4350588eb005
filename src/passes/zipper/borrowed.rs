//! The zipper that reads.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::{Root, Wanted, Zipper};
use crate::deep::DeepDebug;
use crate::layer::{Debuggable, Forgetful, Remembering, Scan};
use crate::passes::AnyNode;
use crate::path::{Trail, locate};
use crate::plumbing::{Stack, always};
use crate::repr::walk::{Step, Supports, Walker};
use crate::repr::{Family, Index, Repr, Stored, WithMember};

type Node<'a, F> = &'a AnyNode<'a, F>;

impl<'a, T: Repr> Zipper<&'a T> {
    pub(in crate::passes) fn borrowing(root: &'a T) -> Self {
        Self::new(root)
    }

    /// The node in focus.
    #[must_use]
    pub fn focus(&self) -> &'a AnyNode<'a, T::Family> {
        self.nodes[self.level.focus]
    }

    /// The nodes above the focus, nearest first.
    pub fn ancestors(&self) -> impl DoubleEndedIterator<Item = &'a AnyNode<'a, T::Family>> {
        self.above.iter().rev().map(|level| self.nodes[level.focus])
    }
}

impl<T: Repr> Clone for Zipper<&T> {
    fn clone(&self) -> Self {
        Self { nodes: self.nodes.clone(), level: self.level, above: self.above.clone() }
    }
}

impl<'a, T: Repr> Root for &'a T {
    type Value = T;
    type Node = Node<'a, T::Family>;

    fn open(nodes: &mut Vec<Self::Node>, parent: usize) {
        T::Family::dispatch(nodes[parent].index(), Open(nodes[parent], nodes));
    }
    fn close(nodes: &mut Vec<Self::Node>, _: usize, start: usize) {
        nodes.truncate(start);
    }
    fn locate(parent: &Self::Node, trail: &mut Trail, wanted: Wanted<'_>) -> Option<usize>
    where
        T: DeepDebug,
    {
        T::Family::dispatch(parent.index(), Locate(*parent, trail, wanted))
    }
}

struct Open<'n, 'a, F: Family>(Node<'a, F>, &'n mut Vec<Node<'a, F>>);

type Listing<F> = Remembering<Scan<Stored<F>, Infallible>, Forgetful>;

impl<F: Family> WithMember for Open<'_, '_, F> {
    type Output = ();

    fn call<N: Index>(self) {
        let parent = self.0.expect::<N>();
        always(
            Walker { pass: Listing::<F>::new(Forgetful), step: self, stack: Stack::LAZY }
                .fields::<F, N>(parent),
        );
    }
}

impl<'a, F: Family> Step<'a, Listing<F>> for Open<'_, 'a, F> {
    const RECURSES: bool = false;

    fn child<N: Index>(
        walker: &mut Walker<Listing<F>, Self>,
        child: &'a F::Member<N>,
    ) -> Result<(), Infallible> {
        walker.step.1.push(child);
        Ok(())
    }
}

struct Locate<'a, 'w, F: Family>(Node<'a, F>, &'a mut Trail, Wanted<'w>);

impl<F: Supports<Debuggable>> WithMember for Locate<'_, '_, F> {
    type Output = Option<usize>;

    fn call<N: Index>(self) -> Option<usize> {
        locate::<F, N, Stored<F>, Debuggable, false>(self.1, Repr::__layer(self.0.expect::<N>()), self.2)
    }
}
