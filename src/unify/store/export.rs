//! From nodes to values.

use alloc::vec::Vec;
use core::marker::PhantomData;

use hashbrown::HashMap;

use super::{Slot, Slots, Store};
use crate::deep::clone_by;
use crate::layer::{Copy, Memory, Remembering, duplicate};
use crate::plumbing::{Place, Stack};
use crate::repr::code::{AtLeaf, Codes, Collection, Own, Owners, Pointer, Scope, Typed};
use crate::repr::walk::{Childless, LayerAt, Reads, Step, WalkField, Walker};
use crate::repr::{Env, Family, Index, Repr, Stored};
use crate::unify::base::bound::{Unifiable, UnifyFamily};
use crate::unify::base::shelf::Shelf;
use crate::unify::base::supply::Source;
use crate::unify::base::{ResolveError, VarId};
use crate::unify::graph::{Id, Name, Node, Reading, Survey};

type Built<F, O, N> = <<<O as Output<F>>::Scope as Scope>::Recs as Env>::At<N>;

/// What an export builds.
pub(in crate::unify) trait Output<F: Family> {
    type Scope: Scope<Params = F::Params>;

    fn variable<N: Index>(&mut self, id: VarId, named: Option<&F::Member<N>>) -> Option<Built<F, Self, N>>;
    fn structure<'a, N: Index>(layer: LayerAt<'a, F::Codes, N, Own<Self::Scope>>) -> Built<F, Self, N>
    where
        F: 'a,
        Self::Scope: 'a;

    fn data<C: WalkField<Unifiable, Reads>>(
        stack: Stack,
        data: &C::Stored<Stored<F>>,
    ) -> C::Stored<<Self::Scope as Scope>::Data>
    where
        F: UnifyFamily,
    {
        let pass =
            Copy::<Stored<F>, <Self::Scope as Scope>::Data, Unifiable, core::convert::Infallible>::default();
        let Ok(copy) = C::walk_field(&mut Walker { pass, step: Childless, stack }, data);
        copy
    }

    /// Whether it builds with `Rc` and `Arc`. The rest is then that of a `Shelf`.
    const SHARES: bool = false;

    fn exchange<C: Typed>(&mut self, _: Place, _: &mut Option<Pointer<C::Stored<Self::Scope>>>) {}
    fn keep_member<N: Index>(&mut self, _: Place, _: &Built<F, Self, N>) {}
    fn member<N: Index>(&self, _: Place) -> Option<Built<F, Self, N>> {
        None
    }
}

/// Values of the family itself. Variables without a name get their values from the source `S`.
pub(in crate::unify) struct Values<F: Family, S> {
    source: S,
    shelf: Shelf<F>,
}

impl<F: Family, S> Values<F, S> {
    pub fn new(source: S) -> Self {
        Self { source, shelf: Shelf::default() }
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
    fn data<C: WalkField<Unifiable, Reads>>(
        stack: Stack,
        data: &C::Stored<Stored<F>>,
    ) -> C::Stored<Stored<F>> {
        duplicate::<Stored<F>, Unifiable, C>(stack, data)
    }

    const SHARES: bool = F::Codes::SHARES;

    fn exchange<C: Typed>(&mut self, place: Place, pointer: &mut Option<Pointer<C::Stored<Stored<F>>>>) {
        self.shelf.exchange::<C>(place, pointer);
    }
    fn keep_member<N: Index>(&mut self, place: Place, value: &F::Member<N>) {
        self.shelf.keep_member::<N>(place, value);
    }
    fn member<N: Index>(&self, place: Place) -> Option<F::Member<N>> {
        self.shelf.member::<N>(place)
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
    /// A number, from 1, for each list of shared nodes that a pointer has held.
    lists: HashMap<Vec<Id>, u64>,
}

type Base<F, To> = Copy<Slots<F>, To, Unifiable, ResolveError>;
type Pass<'e, 's, F, To, O> = Remembering<Base<F, To>, &'e mut Export<'s, F, O>>;

impl<'s, F: UnifyFamily, O: Output<F, Scope: 's>> Export<'s, F, O> {
    /// Refuses if the `roots` are infinite, or have more than `limit` nodes as trees.
    pub fn new(
        store: &'s Store<F>,
        roots: &[Id],
        reading: Reading,
        limit: usize,
        output: O,
    ) -> Result<Self, ResolveError> {
        let survey = Survey::with_leaves(&store.graph, roots, reading, O::SHARES);
        match survey.size {
            None => Err(ResolveError::Infinite),
            Some(size) if size > limit => Err(ResolveError::TooLarge),
            Some(_) => Ok(Self { store, survey, reading, output, children: &[], lists: HashMap::new() }),
        }
    }

    pub fn survey(&self) -> &Survey {
        &self.survey
    }

    pub fn value<N: Index>(&mut self, root: Id) -> Result<Built<F, O, N>, ResolveError> {
        Self::node::<N>(&mut Walker::lean::<F>(Pass::new(self), Descend), root)
    }

    fn node<N: Index>(
        walker: &mut Walker<Pass<'_, 's, F, O::Scope, O>, Descend>,
        id: Id,
    ) -> Result<Built<F, O, N>, ResolveError> {
        let export = &mut *walker.pass.memory;
        let (store, id) = (export.store, export.store.graph.read(id, export.reading));
        let shape = match store.graph.node(id) {
            Node::Structure { shape, .. } => shape,
            Node::Variable { number, .. } => {
                let value = export.output.variable::<N>(VarId(number), store.variable::<N>(id));
                return value.ok_or(ResolveError::Unbound(VarId(number)));
            }
        };
        let place = Place::at(id as usize, N::VALUE);
        let is_shared = O::SHARES && export.survey.is_shared(id);
        if is_shared && let Some(value) = export.output.member::<N>(place) {
            return Ok(value);
        }
        let outer = core::mem::replace(&mut export.children, store.graph.children(id));
        let value = O::structure::<N>(walker.unnamed::<F, N>(store.shape::<N>(shape))?);
        walker.pass.memory.children = outer;
        if is_shared {
            walker.pass.memory.output.keep_member::<N>(place, &value);
        }
        Ok(value)
    }

    /// The node in a slot, if it is met again and gives the same value each time.
    fn shared_child<C: Typed>(&self, item: &C::Stored<Slots<F>>) -> Option<Id> {
        struct ReadSlot<F>(Option<Slot>, PhantomData<F>);
        impl<F: Family> AtLeaf<Slots<F>> for ReadSlot<F> {
            type Of<T> = T;

            fn member<N: Index>(&mut self, slot: &Slot) {
                self.0 = Some(*slot);
            }
        }
        let mut slot = ReadSlot::<F>(None, PhantomData);
        C::at_leaf::<Slots<F>, _>(item, &mut slot);
        let id = self.store.graph.read(self.children[slot.0? as usize], self.reading);
        let is_unnamed = matches!(self.store.graph.node(id), Node::Variable { name: Name::None, .. });
        (self.survey.is_shared(id) && !is_unnamed).then_some(id)
    }
}

impl<'s, F: UnifyFamily, To: Scope<Params = F::Params> + 's, O: Output<F, Scope = To>> Memory<'s, Base<F, To>>
    for &mut Export<'s, F, O>
{
    const NOTICES_SHARING: bool = O::SHARES;

    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        items: Option<&K::Of<C::Stored<Slots<F>>>>,
        known: &mut Option<Pointer<C::Stored<To>>>,
    ) -> Option<u64> {
        let list =
            items.and_then(|items| K::iter(items).map(|(_, item)| self.shared_child::<C>(item)).collect());
        let Some(list) = list.filter(|list: &Vec<Id>| !list.is_empty()) else { return Some(0) };
        let next = self.lists.len() as u64 + 1;
        let number = *self.lists.entry(list).or_insert(next);
        self.output.exchange::<C>(owners.place.moved_to(number as usize), known);
        known.is_none().then_some(number)
    }

    fn depart<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        number: u64,
        _: Option<&K::Of<C::Stored<Slots<F>>>>,
        built: &mut Option<Pointer<C::Stored<To>>>,
    ) {
        let mut built = built.take();
        if number > 0 {
            self.output.exchange::<C>(owners.place.moved_to(number as usize), &mut built);
        }
    }

    fn data<C: WalkField<Unifiable, Reads> + 's>(
        stack: Stack,
        data: &'s C::Stored<Stored<F>>,
    ) -> Result<C::Stored<To::Data>, ResolveError> {
        Ok(O::data::<C>(stack, data))
    }
}

struct Descend;

impl<'e, 's, F: UnifyFamily, To: Scope<Params = F::Params> + 's, O: Output<F, Scope = To>>
    Step<'s, Pass<'e, 's, F, To, O>> for Descend
{
    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Pass<'e, 's, F, To, O>, Self>,
        slot: &'s Slot,
    ) -> Result<Built<F, O, N>, ResolveError> {
        Export::node::<N>(walker, walker.pass.memory.children[*slot as usize])
    }
}
