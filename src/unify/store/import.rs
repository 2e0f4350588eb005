//! From values to nodes.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::mem::replace;

use super::{Code, Slot, Slots, Store};
use crate::deep::clone_within;
use crate::layer::flatten::{Numbering, flatten};
use crate::layer::holder::as_holder;
use crate::layer::slotted::{InTurn, SameData, copy_layer};
use crate::layer::tagged::Tagged;
use crate::layer::{Copy, Remembering, Revisits};
use crate::plumbing::{Place, Seen, Stack, always};
use crate::repr::code::{Codes, Functor, Ref};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Repr, Same, Stored};
use crate::unify::base::bound::{Unifiable, UnifyFamily, name_of};
use crate::unify::base::names::{BorrowedKeys, NameMap};
use crate::unify::graph::{Id, Name, Node, to_id};

type Base<F> = Copy<Stored<F>, Slots<F>, Unifiable, Infallible>;
type Pass<F> = Remembering<Base<F>, Revisits<SameData<true>>>;

/// Adds values that all live for `'a` to a store.
pub(in crate::unify) struct Import<'s, 'a, F: Family + 'a>(Walker<Pass<F>, Adding<'s, 'a, F>>);

struct Adding<'s, 'a, F: Family + 'a> {
    store: &'s mut Store<F>,
    level: u32,
    /// The variables so far, if they are to be new ones and not those of the store.
    renamed: Option<NameMap<F, BorrowedKeys<'a>, Same<Id>>>,
    /// The members that may be met again, each with its node and the side that made it.
    seen: Seen<(Id, u32)>,
    side: u32,
    /// The position of the name that was last found.
    last_name: usize,
    /// For the first nodes, whether each equals itself.
    reflexive: Vec<bool>,
    /// Where the children of the current node begin among the pending ones.
    start: usize,
}

impl<'s, 'a, F: UnifyFamily + 'a> Import<'s, 'a, F> {
    #[inline]
    pub fn new(store: &'s mut Store<F>, level: u32) -> Self {
        store.pending.clear();
        let (seen, reflexive) = (Seen::new(), Vec::new());
        let adding = Adding { store, level, renamed: None, seen, side: 0, last_name: 0, reflexive, start: 0 };
        Self(Walker::lean::<F>(Pass::new(Revisits::new(false)), adding))
    }

    /// The names in `given` stand for those nodes, and each other one for a new variable.
    pub fn with_new_variables(mut self, given: NameMap<F, BorrowedKeys<'a>, Same<Id>>) -> Self {
        self.0.step.renamed = Some(given);
        self
    }

    /// Prepares for so many calls of `side`, on an empty store.
    pub fn for_sides(mut self, count: usize) -> Self {
        self.0.pass.memory.overlap = count > 2;
        self
    }

    pub fn store(&mut self) -> &mut Store<F> {
        self.0.step.store
    }

    pub fn value<N: Index>(&mut self, value: &'a F::Member<N>) -> Id {
        let add = const { if Stack::IS_FIXED { Self::on_the_heap::<N> } else { Self::by_recursion::<N> } };
        add(self, value)
    }

    fn on_the_heap<N: Index>(&mut self, value: &'a F::Member<N>) -> Id {
        flatten::<F, N, _>(value, self.0.pass.memory.overlap, &mut self.0.step)
    }

    #[inline]
    fn by_recursion<N: Index>(&mut self, value: &'a F::Member<N>) -> Id {
        self.0.pass.memory.may_repeat = self.0.pass.memory.overlap;
        always(self.0.child::<N>(value));
        self.store().pending.pop().expect("each child leaves its node")
    }

    /// Adds one side of an equation. It shares nodes with earlier sides only where that cannot change
    /// the answer: a node unifies with itself, but two copies of a NaN do not.
    pub fn side<N: Index>(&mut self, value: &'a F::Member<N>) -> Id {
        self.0.step.side += 1;
        self.value::<N>(value)
    }
}

impl<'a, F: UnifyFamily + 'a> Adding<'_, 'a, F> {
    fn variable<N: Index>(&mut self, value: &'a F::Member<N>, stack: Stack) -> Option<Id> {
        let (name, Store { graph, names, occurrences, .. }) = (name_of(value)?, &mut *self.store);
        let (sort, id) = (N::VALUE, graph.next_id());
        if let Some(renamed) = &mut self.renamed {
            return Some(renamed.get::<N>(name).copied().unwrap_or_else(|| {
                renamed.insert::<N>(value, id);
                graph.add_variable(sort, id, Name::None, self.level)
            }));
        }
        let Some(position) = names.position_near::<N>(name, self.last_name) else {
            names.insert::<N>(clone_within::<Unifiable, _>(value, stack), id);
            return Some(graph.add_variable(sort, id, Name::First(to_id(names.len() - 1)), self.level));
        };
        let first = names.entry::<N>(position).1;
        self.last_name = position;
        Some(match graph.node(first) {
            Node::Variable { number, .. } if has_more_than_a_name::<F, N>(value) => {
                occurrences.push(Tagged::new::<N>(clone_within::<Unifiable, _>(value, stack)));
                graph.add_occurrence(sort, number, to_id(occurrences.len() - 1), first)
            }
            _ => first,
        })
    }

    fn known(&mut self, stack: Stack, place: Place) -> Option<Id> {
        let &(id, side) = self.seen.get(place)?;
        (side == self.side || self.is_reflexive(stack, id)).then_some(id)
    }

    fn is_reflexive(&mut self, stack: Stack, id: Id) -> bool {
        let store = &*self.store;
        for next in to_id(self.reflexive.len())..=id {
            let (children, mut below) = (store.graph.children(next), true);
            let each = |slot: Slot, _| below &= self.reflexive[children[slot as usize] as usize];
            let here = Store::match_heads((store, next), (store, next), stack, each).is_ok();
            self.reflexive.push(here && below);
        }
        self.reflexive[id as usize]
    }

    #[inline]
    fn node_once<N: Index>(walker: &mut Walker<Pass<F>, Self>, value: &'a F::Member<N>) -> Id {
        let may_repeat = replace(&mut walker.pass.memory.may_repeat, false);
        let place = as_holder::<F, N>(value).or(may_repeat.then(|| Place::of(value, N::VALUE)));
        let id = place.and_then(|place| walker.step.known(walker.stack, place)).unwrap_or_else(|| {
            let id = Self::node::<N>(walker, value);
            if let Some(place) = place {
                walker.step.remember(place, id);
            }
            id
        });
        walker.pass.memory.may_repeat = may_repeat;
        id
    }

    #[inline]
    fn node<N: Index>(walker: &mut Walker<Pass<F>, Self>, value: &'a F::Member<N>) -> Id {
        walker.step.variable::<N>(value, walker.stack).unwrap_or_else(|| {
            let start = walker.step.store.pending.len();
            let outer = replace(&mut walker.step.start, start);
            let layer = always(walker.unnamed::<F, N>(value.view()));
            walker.step.start = outer;
            walker.step.store.close::<N>(layer, start)
        })
    }
}

// Slower than recursion on small terms, so only for a stack that cannot grow.
impl<'a, F: UnifyFamily + 'a> Numbering<'a, F> for Adding<'_, 'a, F> {
    type Bound = Unifiable;
    const IN_KEY_ORDER: bool = true;

    fn known<N: Index>(&mut self, node: &'a F::Member<N>, place: Option<Place>, stack: Stack) -> Option<Id> {
        place.and_then(|place| self.known(stack, place)).or_else(|| {
            let id = self.variable::<N>(node, stack)?;
            place.inspect(|&place| self.remember(place, id));
            Some(id)
        })
    }

    fn add<N: Index>(&mut self, node: &'a F::Member<N>, children: &[Id], stack: Stack) -> Id {
        let layer = copy_layer::<F, N, Stored<F>, Unifiable, true>(node.view(), stack, InTurn(0..));
        let shape = self.store.add_shape::<N>(layer);
        self.store.graph.add_structure(N::VALUE, shape, children)
    }

    fn remember(&mut self, place: Place, id: Id) {
        self.seen.insert(place, (id, self.side));
    }
}

/// A type that gives no names may have any fields. The variable of a `Term` is past those that have names.
fn has_more_than_a_name<F: Family, N: Index>(variable: &F::Member<N>) -> bool {
    let (variants, variant) =
        (<F::Member<N>>::INFO.variants(), <Code<F, N>>::variant::<Ref<Stored<F>>>(&variable.view()));
    variants.is_empty() || variants.get(variant).is_some_and(|variant| variant.arity() > 1)
}

impl<'a, F: UnifyFamily + 'a> Step<'a, Pass<F>> for Adding<'_, 'a, F> {
    fn child<N: Index>(
        walker: &mut Walker<Pass<F>, Self>,
        value: &'a F::Member<N>,
    ) -> Result<Slot, Infallible> {
        let id = if const { F::Codes::SHARES } {
            Self::node_once::<N>(walker, value)
        } else {
            Self::node::<N>(walker, value)
        };
        let Adding { store, start, .. } = &mut walker.step;
        store.pending.push(id);
        Ok(to_id(store.pending.len() - 1 - *start))
    }
}
