//! A graph, with the typed parts of its nodes.

mod compare;
mod export;
mod extract;
mod import;
mod print;
mod unify;

use alloc::vec::Vec;
use core::convert::Infallible;

pub(in crate::unify) use export::{Export, Output, Values};
pub(in crate::unify) use import::Import;
pub(in crate::unify) use unify::{Descent, Fault, Merger};

use crate::layer::shape::{Code, Slot, Slots};
use crate::layer::slotted::{FromSlots, lend_layer};
use crate::layer::stock::Stock;
use crate::layer::tagged::Tagged;
use crate::layer::{Borrowing, Carry, Forgetful, Holes, LayerWith, Owning, Remembering};
use crate::plumbing::{Stack, always};
use crate::repr::code::{Codes, Functor, Naming, Own, Ref};
use crate::repr::walk::{Childless, LayerAt, Reads, Step, Walker};
use crate::repr::{Env, Family, Index, Members, Repr, Same, Stored, Variables};
use crate::unify::base::bound::UnifyFamily;
use crate::unify::base::names::{NameMap, OwnedKeys};
use crate::unify::graph::{Graph, Id, Mark, Name, Node, to_id};

type VariablesOf<F, N> = <<F as Family>::Member<N> as Repr>::Variables;

pub(in crate::unify) struct Store<F: Family> {
    pub graph: Graph,
    shapes: Stock<F, true>,
    /// The named variables, each with its node.
    pub names: NameMap<F, OwnedKeys, Same<Id>>,
    /// Later occurrences of those, where they may differ in ignored fields.
    occurrences: Vec<Tagged<F, Members<F>>>,
    /// The children of the nodes under construction.
    pending: Vec<Id>,
}

/// A state that a store can go back to.
#[derive(Clone, Copy, Debug)]
pub(in crate::unify) struct StoreMark {
    graph: Mark,
    shapes: usize,
    names: usize,
    occurrences: usize,
}

/// What a user's layer holds in place of the ids of children.
pub(in crate::unify) trait Children {
    type Env: Env;

    fn wrap<N: Index>(&self, graph: &Graph, id: Id) -> <Self::Env as Env>::At<N>;
}

/// Children that a user can also hand back.
pub(in crate::unify) trait ReturnedChildren: Children {
    fn unwrap<N: Index>(&self, graph: &Graph, child: <Self::Env as Env>::At<N>) -> Id;
}

impl<F: Family> Default for Store<F> {
    #[inline]
    fn default() -> Self {
        let (shapes, (occurrences, pending)) = (Stock::new(), Default::default());
        Self { graph: Graph::default(), shapes, names: NameMap::default(), occurrences, pending }
    }
}

impl<F: Family> Store<F> {
    #[inline]
    pub fn stack() -> Stack {
        Stack::lean(F::Codes::WIDEST)
    }

    /// With room for terms of so many `structures` and `occurrences` of variables. It guesses two for each name.
    pub fn with_capacity(structures: usize, occurrences: usize) -> Self {
        let (variables, mut store) = (occurrences / 2, Self::default());
        store.graph = Graph::with_capacity(structures + variables, structures + occurrences);
        store.shapes.reserve(structures);
        store.names = NameMap::with_capacity(variables);
        store
    }

    pub fn mark(&self) -> StoreMark {
        let (names, occurrences) = (self.names.len(), self.occurrences.len());
        StoreMark { graph: self.graph.mark(), shapes: self.shapes.len(), names, occurrences }
    }

    pub fn undo(&mut self, mark: StoreMark) {
        self.graph.undo(mark.graph);
        self.shapes.truncate(mark.shapes);
        self.names.truncate(mark.names);
        self.occurrences.truncate(mark.occurrences);
    }

    #[inline]
    fn shape<N: Index>(&self, shape: u32) -> LayerAt<'_, F::Codes, N, Ref<Slots<F>>> {
        self.shapes.get::<N>(shape)
    }

    #[inline]
    fn add_shape<'a, N: Index>(&mut self, layer: LayerAt<'a, F::Codes, N, Own<Slots<F>>>) -> u32
    where
        F: 'a,
    {
        let position = to_id(self.shapes.len());
        self.shapes.push::<N>(layer);
        position
    }

    /// Adds a node whose children are the pending ones from `start` on.
    #[inline]
    fn close<'a, N: Index>(&mut self, layer: LayerAt<'a, F::Codes, N, Own<Slots<F>>>, start: usize) -> Id
    where
        F: 'a,
    {
        let shape = self.add_shape::<N>(layer);
        let id = self.graph.add_structure(N::VALUE, shape, &self.pending[start..]);
        self.pending.truncate(start);
        id
    }

    /// The value of the node `id`, if that is a named variable.
    pub fn variable<N: Index>(&self, id: Id) -> Option<&F::Member<N>> {
        match self.graph.node(id) {
            Node::Variable { name: Name::First(position), .. } => self.names.variable::<N>(position as usize),
            Node::Variable { name: Name::Again(position), .. } => {
                self.occurrences[position as usize].get::<N>()
            }
            _ => None,
        }
    }

    /// Adds a node from a named layer.
    #[inline]
    pub fn build<'a, N: Index, C: ReturnedChildren<Env: 'a>>(
        &mut self,
        layer: LayerWith<'a, F::Member<N>, Owning, C::Env>,
        children: C,
        level: u32,
    ) -> Id
    where
        F: UnifyFamily + 'a,
    {
        type Pass<F, E> = Remembering<Carry<Own<Holes<F, E>>, Own<Slots<F>>, Reads, Infallible>, Forgetful>;
        struct Number<'p, C>(&'p mut Vec<Id>, &'p Graph, C);
        impl<'a, F: Family + 'a, E: Env + 'a, C: ReturnedChildren<Env = E>> Step<'a, Pass<F, E>> for Number<'_, C> {
            const RECURSES: bool = false;

            #[inline]
            fn child<N: Index>(
                walker: &mut Walker<Pass<F, E>, Self>,
                child: E::At<N>,
            ) -> Result<Slot, Infallible> {
                let Self(pending, graph, children) = &mut walker.step;
                pending.push(children.unwrap::<N>(graph, child));
                Ok(to_id(pending.len() - 1))
            }
        }
        // A refused handle may have left some behind.
        self.pending.clear();
        let layer = <<F::Member<N> as Repr>::Naming>::unname(layer);
        let mut walker = Walker::lean::<F>(
            Pass::<F, C::Env>::new(Forgetful),
            Number(&mut self.pending, &self.graph, children),
        );
        let layer = always(walker.unnamed::<F, N>(layer));
        let variant = <Code<F, N>>::variant::<Own<Slots<F>>>(&layer);
        let may_be_variable = self.pending.is_empty() && VariablesOf::<F, N>::may_be_variable(variant);
        if may_be_variable { self.build_leaf::<N>(layer, level) } else { self.close::<N>(layer, 0) }
    }

    /// Adds a childless layer by way of its value, which alone tells whether it is a variable.
    #[cold]
    fn build_leaf<'a, N: Index>(&mut self, layer: LayerAt<'a, F::Codes, N, Own<Slots<F>>>, level: u32) -> Id
    where
        F: UnifyFamily + 'a,
    {
        let pass = Carry::<Own<Slots<F>>, Own<Stored<F>>, Reads, Infallible>::default();
        let value = <F::Member<N>>::in_(always(Walker::lean::<F>(pass, Childless).unnamed::<F, N>(layer)));
        Import::new(self, level).value::<N>(&value)
    }

    /// The named layer that `id` stands for, or `None` for a variable.
    #[inline]
    pub fn layer<'a, N: Index, C: Children<Env: 'a>>(
        &'a self,
        id: Id,
        children: C,
    ) -> Option<LayerWith<'a, F::Member<N>, Borrowing, C::Env>> {
        struct Fill<'c, C>(&'c Graph, &'c [Id], C);
        impl<C: Children> FromSlots<C::Env> for Fill<'_, C> {
            #[inline]
            fn child<N: Index>(&mut self, slot: Slot) -> <C::Env as Env>::At<N> {
                self.2.wrap::<N>(self.0, self.1[slot as usize])
            }
        }
        let id = self.graph.content(id);
        let Node::Structure { shape, .. } = self.graph.node(id) else { return None };
        let children = Fill(&self.graph, self.graph.children(id), children);
        Some(lend_layer::<F, N, C::Env>(self.shape::<N>(shape), Self::stack(), children))
    }
}
