//! Comparing nodes, within one store or between two.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Code, Slot, Slots, Store};
use crate::deep::eq_by;
use crate::layer::{Compare, Forgetful, Remembering};
use crate::plumbing::{Classes, Place, Stack};
use crate::repr::code::{Functor, Mismatch, Ref};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, WithMember};
use crate::unify::base::bound::{Unifiable, UnifyFamily};
use crate::unify::graph::{Id, Node, to_id};

type Pass<F> = Remembering<Compare<Slots<F>, Slots<F>, Unifiable>, Forgetful>;

/// Two children that correspond, with the slot of the left one.
type ChildPair = (Slot, [Id; 2]);

struct Pairing<F, Each>(Each, PhantomData<F>);

impl<'a, F: UnifyFamily + 'a, Each: FnMut(Slot, Slot)> Step<'a, Pass<F>> for Pairing<F, Each> {
    const RECURSES: bool = false;

    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Pass<F>, Self>,
        (left, right): (&'a Slot, &'a Slot),
    ) -> Result<(), Mismatch> {
        walker.step.0(*left, *right);
        Ok(())
    }
}

struct Heads<'s, F: Family, Each> {
    left: (&'s Store<F>, Id),
    right: (&'s Store<F>, Id),
    stack: Stack,
    each: Each,
}

impl<F: UnifyFamily, Each: FnMut(Slot, Slot)> WithMember for Heads<'_, F, Each> {
    type Output = Result<(), Mismatch>;

    #[inline]
    fn call<N: Index>(self) -> Self::Output {
        let Self { left: (left, left_id), right: (right, right_id), stack, each } = self;
        match (left.graph.node(left_id), right.graph.node(right_id)) {
            (Node::Structure { shape: left_shape, .. }, Node::Structure { shape: right_shape, .. }) => {
                let layers = (left.shape::<N>(left_shape), right.shape::<N>(right_shape));
                let layer = <Code<F, N>>::zip::<Ref<Slots<F>>, Ref<Slots<F>>>(layers.0, layers.1)?;
                let mut walker =
                    Walker { pass: Pass::<F>::new(Forgetful), step: Pairing(each, PhantomData), stack };
                walker.unnamed::<F, N>(layer).map(drop)
            }
            (Node::Variable { number: left_number, .. }, Node::Variable { number: right_number, .. }) => {
                let same = match (left.variable::<N>(left_id), right.variable::<N>(right_id)) {
                    (Some(left), Some(right)) => eq_by::<Unifiable, _>(left, right, &mut Classes::default()),
                    (None, None) => left_number == right_number,
                    _ => false,
                };
                if same { Ok(()) } else { Err(Mismatch::Constants) }
            }
            _ => Err(Mismatch::Constructors),
        }
    }
}

impl<F: UnifyFamily> Store<F> {
    /// Compares all of two nodes but their children, and gives the slots that correspond to `each`.
    #[inline]
    pub(super) fn match_heads(
        left: (&Self, Id),
        right: (&Self, Id),
        stack: Stack,
        each: impl FnMut(Slot, Slot),
    ) -> Result<(), Mismatch> {
        let sort = left.0.graph.node(left.1).sort();
        if F::SIZE > 1 && sort != right.0.graph.node(right.1).sort() {
            return Err(Mismatch::Constructors);
        }
        F::dispatch(sort, Heads { left, right, stack, each })
    }

    /// The pairs of children of two nodes, in the order of their slots. After a
    /// clash, the pairs to its left.
    pub fn pair_children(&self, [left, right]: [Id; 2]) -> (Vec<ChildPair>, Result<(), Mismatch>) {
        let (mut pairs, lefts, rights) = (Vec::new(), self.graph.children(left), self.graph.children(right));
        let each =
            |slot: Slot, other: Slot| pairs.push((slot, [lefts[slot as usize], rights[other as usize]]));
        let heads = Self::match_heads((self, left), (self, right), Self::stack(), each);
        pairs.sort_unstable();
        (pairs, heads)
    }

    /// Whether each pair of a node here and one of `other` stands for the same, perhaps infinite, tree.
    pub fn equal(&self, other: &Self, mut pairs: Vec<(Id, Id)>) -> bool {
        Self::stack().for_many(|| {
            let (mut assumed, stack) = (Classes::apart(), Self::stack());
            while let Some((left, right)) = pairs.pop() {
                let (left, right) = (self.graph.content(left), other.graph.content(right));
                let pair = Place::at(left as usize, 0).beside(Place::at(right as usize, 0));
                let are_unified =
                    core::ptr::eq(self, other) && self.graph.leader(left) == self.graph.leader(right);
                if are_unified || assumed.agree(pair) {
                    continue;
                }
                assumed.merge(pair);
                let children = (self.graph.children(left), other.graph.children(right));
                let each = |left, right| pairs.push((children.0[left as usize], children.1[right as usize]));
                if Self::match_heads((self, left), (other, right), stack, each).is_err() {
                    return false;
                }
            }
            true
        })
    }

    /// Whether two stores have the same nodes in the same classes.
    pub fn is_identical(&self, other: &Self) -> bool {
        Self::stack().for_many(|| {
            let stack = Self::stack();
            self.graph == other.graph
                && (0..to_id(self.graph.len())).all(|id| {
                    let mut aligned = true;
                    let children = (self.graph.children(id), other.graph.children(id));
                    let each =
                        |left, right| aligned &= children.0[left as usize] == children.1[right as usize];
                    Self::match_heads((self, id), (other, id), stack, each).is_ok() && aligned
                })
        })
    }
}
