//! From values to nodes.

use super::base::Arena;
use super::id::Id;
use super::nodes::Nodes;
use crate::deep::DeepClone;
use crate::doc::example;
use crate::layer::Cloneable;
use crate::layer::flatten::{Numbering, flatten};
use crate::layer::slotted::{InTurn, copy_layer};
use crate::layer::tagged::as_member;
use crate::plumbing::{Place, Seen, Stack};
use crate::repr::walk::Supports;
use crate::repr::{Family, Index, Repr, Stored};

impl<T: Repr> Arena<T> {
    /// Adds a copy of `value`, which may be of any member of the family.
    ///
    /// Linear in the graph, where what is behind one `Rc` or `Arc` counts once, and without recursion.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let twice = add(Expr::Num(7), Expr::Num(7));
    /// let root = arena.insert(&twice);
    /// assert_eq!((arena.len(), arena.insert(&twice)), (2, root));
    /// assert_eq!(arena.extract(root), twice);
    /// ```
    pub fn insert<U: Repr<Family = T::Family>>(&mut self, value: &U) -> Id<U>
    where
        T: DeepClone,
    {
        let mut inserting = Inserting { nodes: &mut self.nodes, seen: Seen::new() };
        let node = flatten::<T::Family, U::Index, _>(as_member(value), false, &mut inserting);
        self.nodes.ids.id(node)
    }
}

struct Inserting<'n, F: Family> {
    nodes: &'n mut Nodes<F>,
    seen: Seen<u32>,
}

impl<'a, F: Supports<Cloneable> + 'a> Numbering<'a, F> for Inserting<'_, F> {
    type Bound = Cloneable;
    const IN_KEY_ORDER: bool = false;

    #[inline]
    fn known<N: Index>(&mut self, _: &'a F::Member<N>, place: Option<Place>, _: Stack) -> Option<u32> {
        self.seen.get(place?).copied()
    }
    #[inline]
    fn add<N: Index>(&mut self, node: &'a F::Member<N>, children: &[u32], stack: Stack) -> u32 {
        let slots = InTurn(children.iter().copied());
        self.nodes.add::<N>(copy_layer::<F, N, Stored<F>, Cloneable, false>(node.view(), stack, slots))
    }
    fn remember(&mut self, place: Place, number: u32) {
        self.seen.insert(place, number);
    }
}
