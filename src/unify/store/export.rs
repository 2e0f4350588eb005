//! From nodes to values.

use core::marker::PhantomData;

use hashbrown::HashMap;

use super::{Slot, Slots, Store};
use crate::code::{Codes, Own, Scope};
use crate::deep::{Deep, clone_by};
use crate::layer::Copy;
use crate::plumbing::{Env, Index};
use crate::repr::{Family, Repr, Stored};
use crate::unify::bound::{Unifiable, UnifyFamily};
use crate::unify::graph::{Id, Node, Reading, Survey};
use crate::unify::supply::Source;
use crate::unify::tagged::Tagged;
use crate::unify::{ResolveError, VarId};
use crate::walk::{LayerAt, Step, Walker};

type Built<F, O, N> = <<<O as Output<F>>::Scope as Scope>::Recs as Env>::At<N>;

/// What an export builds.
pub(in crate::unify) trait Output<F: Family> {
    type Scope: Scope<Params = F::Params>;

    fn variable<N: Index>(&mut self, id: VarId, named: Option<&F::Member<N>>) -> Option<Built<F, Self, N>>;
    fn structure<'a, N: Index>(layer: LayerAt<'a, F::Codes, N, Own<Self::Scope>>) -> Built<F, Self, N>
    where
        F: 'a,
        Self::Scope: 'a;

    /// Hears of a value that will be needed again.
    fn remember<N: Index>(&mut self, _: Id, _: &Built<F, Self, N>) {}
    fn recall<N: Index>(&self, _: Id) -> Option<Built<F, Self, N>> {
        None
    }
}

/// Values of the family itself. Variables without a name get their values from the source `S`.
pub(in crate::unify) struct Values<F: Family, S> {
    source: S,
    /// A clone of one of these shares its `Rc`s and `Arc`s, and so keeps the graph's sharing.
    shared: HashMap<Id, Tagged<F, Deeps<F>>>,
}

struct Deeps<F>(PhantomData<F>);

impl<F: Family> Env for Deeps<F> {
    type At<N: Index> = Deep<F::Member<N>>;
}

impl<F: Family, S> Values<F, S> {
    pub fn new(source: S) -> Self {
        Self { source, shared: HashMap::new() }
    }
}

impl<F: UnifyFamily, S: Source<F>> Output<F> for Values<F, S> {
    type Scope = Stored<F>;

    fn variable<N: Index>(&mut self, id: VarId, named: Option<&F::Member<N>>) -> Option<F::Member<N>> {
        named.map(clone_by::<Unifiable, _>).or_else(|| self.source.variable::<N>(id))
    }
    #[inline]
    fn structure<'a, N: Index>(layer: LayerAt<'a, F::Codes, N, Own<Stored<F>>>) -> F::Member<N>
    where
        F: 'a,
    {
        <F::Member<N>>::in_(layer)
    }
    fn remember<N: Index>(&mut self, id: Id, value: &F::Member<N>) {
        self.shared.insert(id, Tagged::new::<N>(Deep::new(clone_by::<Unifiable, _>(value))));
    }
    fn recall<N: Index>(&self, id: Id) -> Option<F::Member<N>> {
        self.shared.get(&id).map(|value| clone_by::<Unifiable, F::Member<N>>(value.expect::<N>()))
    }
}

/// Builds the values of some nodes of a store.
pub(in crate::unify) struct Export<'s, F: Family, O> {
    store: &'s Store<F>,
    survey: Survey,
    reading: Reading,
    output: O,
    /// The children of the current node.
    children: &'s [Id],
}

type Pass<F, To> = Copy<Slots<F>, To, Unifiable, ResolveError>;

impl<'s, F: UnifyFamily, O: Output<F, Scope: 's>> Export<'s, F, O> {
    /// Refuses if the `roots` are infinite, or have more than `limit` nodes as trees.
    pub fn new(
        store: &'s Store<F>,
        roots: &[Id],
        reading: Reading,
        limit: usize,
        output: O,
    ) -> Result<Self, ResolveError> {
        let survey = Survey::new(&store.graph, roots, reading);
        match survey.size {
            None => Err(ResolveError::Infinite),
            Some(size) if size > limit => Err(ResolveError::TooLarge),
            Some(_) => Ok(Self { store, survey, reading, output, children: &[] }),
        }
    }

    pub fn value<N: Index>(&mut self, root: Id) -> Result<Built<F, O, N>, ResolveError> {
        Self::node::<N>(&mut Walker::new(Pass::default(), self), root)
    }

    fn node<N: Index>(
        walker: &mut Walker<Pass<F, O::Scope>, &mut Self>,
        id: Id,
    ) -> Result<Built<F, O, N>, ResolveError> {
        let store = walker.step.store;
        let id = store.graph.read(id, walker.step.reading);
        let shape = match store.graph.node(id) {
            Node::Structure { shape, .. } => shape,
            Node::Variable { number, .. } => {
                let value = walker.step.output.variable::<N>(VarId(number), store.variable::<N>(id));
                return value.ok_or(ResolveError::Unbound(VarId(number)));
            }
        };
        let is_shared = F::Codes::SHARES && walker.step.survey.is_shared(id);
        if is_shared && let Some(value) = walker.step.output.recall::<N>(id) {
            return Ok(value);
        }
        let outer = core::mem::replace(&mut walker.step.children, store.graph.children(id));
        let value = O::structure::<N>(walker.layer::<F::Codes, N>(store.shape::<N>(shape))?);
        walker.step.children = outer;
        if is_shared {
            walker.step.output.remember::<N>(id, &value);
        }
        Ok(value)
    }
}

impl<'s, F: UnifyFamily, To: Scope<Params = F::Params> + 's, O: Output<F, Scope = To>> Step<'s, Pass<F, To>>
    for &mut Export<'s, F, O>
{
    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Pass<F, To>, Self>,
        slot: &'s Slot,
    ) -> Result<Built<F, O, N>, ResolveError> {
        Export::node::<N>(walker, walker.step.children[*slot as usize])
    }
}
