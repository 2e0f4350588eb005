//! A pair of patterns at work.
//!
//! A step must not cost the size of what its variables match. So a part behind an `Rc` or `Arc` keeps
//! its pointer, and one that the node owns is moved. Safe code has to leave something in its place:
//! a clone of a small value of the same member, which the rule has come across.

use alloc::vec::Vec;
use core::cell::Cell;
use core::convert::Infallible;
use core::marker::PhantomData;
use core::mem::replace;
use core::ops::ControlFlow;

use super::matching::{Bound, Held};
use super::pattern::{Child, Part, Pattern, reached};
use crate::deep::{self, Deep, clone_by};
use crate::layer::shape::{Slot, Slots};
use crate::layer::tagged::Tagged;
use crate::layer::{Copy, Memory, Remembering};
use crate::passes::AnyNode;
use crate::plumbing::always;
use crate::repr::code::{AtLeaf, Collection, Datatypes, Nowhere, Owners, Pointer, Style, Typed};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Env, Family, Index, Repr, Stored, WithMember};
use crate::rewrite::edit::Holder;
use crate::rewrite::graph::Graph;
use crate::schemes::{Flow, Visitor, WritableFamily, Writing};
use crate::unify::{Unifiable, UnifyFamily};

pub(super) struct Equation<F: Family> {
    pub left: Pattern<F>,
    right: Pattern<F>,
    variables: Vec<Variable<F>>,
}

struct Variable<F: Family> {
    /// How often the right side has it.
    uses: usize,
    /// Whether the left side has it in a place that the node owns.
    is_movable: bool,
    spare: Option<Value<F>>,
}

type Value<F> = Tagged<F, Values<F>>;

struct Values<F>(PhantomData<F>);

impl<F: Family> Env for Values<F> {
    type At<N: Index> = Option<Deep<F::Member<N>>>;
}

fn value<F: Family, N: Index>(node: F::Member<N>) -> Value<F> {
    Tagged::new::<N>(Some(Deep::new(node)))
}

fn clone_of<F: UnifyFamily, N: Index>(value: &Value<F>) -> F::Member<N> {
    clone_by::<Unifiable, F::Member<N>>(
        value.expect::<N>().as_ref().expect("a value is not used after its last use"),
    )
}

fn is_movable(child: &Child) -> bool {
    child.is_in_place && child.is_owned
}

/// What a variable stands for in one step.
enum Source<F: Family> {
    Unused,
    ToMove,
    Owned { value: Value<F>, uses: usize },
    Pointer(Held<F>),
}

impl<F: UnifyFamily + WritableFamily> Equation<F> {
    pub fn new(left: Pattern<F>, right: Pattern<F>, variables: usize) -> Self {
        let mut variables =
            Vec::from_iter((0..variables).map(|_| Variable { uses: 0, is_movable: false, spare: None }));
        reached(&right.parts, |_| true).into_iter().for_each(|used| variables[used].uses += 1);
        if let Some(Part::Layer { .. }) = left.parts.last() {
            reached(&left.parts, is_movable).into_iter().for_each(|owned| variables[owned].is_movable = true);
        }
        Self { left, right, variables }
    }

    /// Puts the right side in the place of `node`, which the left side matches.
    pub fn apply<N: Index>(&mut self, node: &mut F::Member<N>, holder: &mut Holder<F>) {
        let mut bound = self.left.bind::<N>(node, true).expect("the left side has just matched");
        if let Part::Variable(whole) = self.right.parts[self.right.root()]
            && let Some(Bound { pointer, .. }) = &mut bound[whole]
            && let Some(held) = pointer.take_if(|held| holder.kind == Some(held.kind))
        {
            holder.successor = Some(held.pointer);
            return;
        }
        let mut sources =
            Vec::from_iter(bound.into_iter().zip(&mut self.variables).map(|(bound, variable)| match bound {
                Some(_) | None if variable.uses == 0 => Source::Unused,
                Some(Bound { pointer: Some(pointer), .. }) => Source::Pointer(pointer),
                Some(Bound { node, .. }) => F::dispatch(node.index(), Prepare(node, variable)),
                None => unreachable!("the left side binds all that the right side uses"),
            }));
        if sources.iter().any(|source| matches!(source, Source::ToMove)) {
            let step = Take { equation: self, sources: &mut sources, children: [].iter() };
            let mut walker = Walker::lean::<F>(Taking::<F>::new(OwnedOnly), step);
            Take::part::<N>(&mut walker, node, self.left.root());
        }
        let root = self.right.root() as Slot;
        let building = Building::<F>::new(Sources { right: &self.right, sources });
        let new = always(Walker::lean::<F>(building, Build).child::<N>(&root));
        deep::drop(replace(node, new));
    }
}

/// Clones a part, unless it can be moved.
struct Prepare<'a, F: Family>(&'a AnyNode<'a, F>, &'a mut Variable<F>);

impl<F: UnifyFamily> WithMember for Prepare<'_, F> {
    type Output = Source<F>;

    fn call<N: Index>(self) -> Source<F> {
        let (node, variable) = (self.0.expect::<N>(), self.1);
        if variable.is_movable && variable.spare.is_none() {
            let mut search = Small { member: N::VALUE, size: None };
            let small = Graph::<_>::new(node).visit_with(&mut search).break_value();
            variable.spare = small.map(|small| value::<F, N>(clone_by::<Unifiable, _>(small.expect::<N>())));
        }
        match variable.spare {
            Some(_) => Source::ToMove,
            None => {
                Source::Owned { value: value::<F, N>(clone_by::<Unifiable, _>(node)), uses: variable.uses }
            }
        }
    }
}

/// Looks for a node of one member that has few nodes below it.
struct Small {
    member: usize,
    /// How many nodes have come since the last of that member, if that has not ended.
    size: Option<usize>,
}

impl<'a, F: Family + 'a> Visitor<'a, F> for Small {
    type Break = &'a AnyNode<'a, F>;

    fn enter<T: Repr<Family = F>>(&mut self, _: &'a T) -> Flow<Self::Break> {
        self.size = if T::Index::VALUE == self.member { Some(0) } else { self.size.map(|size| size + 1) };
        Flow::Continue
    }
    fn exit<T: Repr<Family = F>>(&mut self, node: &'a T) -> ControlFlow<Self::Break> {
        if T::Index::VALUE == self.member && self.size.take().is_some_and(|size| size < 8) {
            return ControlFlow::Break(node);
        }
        ControlFlow::Continue(())
    }
}

/// A layer's walk ends, as if with an error, after the last child that can be moved.
type Taking<F> = Remembering<Writing<F, ()>, OwnedOnly>;

struct OwnedOnly;

impl<'a, F: Family + 'a> Memory<'a, Writing<F, ()>> for OwnedOnly {
    const IN_KEY_ORDER: bool = false;
    const ONLY_CHILDREN: bool = true;

    fn arrive<K: Collection, C: Typed>(
        &mut self,
        _: Owners,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) -> Option<u64> {
        None
    }
}

struct Take<'e, F: Family> {
    equation: &'e Equation<F>,
    sources: &'e mut [Source<F>],
    /// Those of the current layer that are yet to come.
    children: core::slice::Iter<'e, Child>,
}

impl<F: UnifyFamily + WritableFamily> Take<'_, F> {
    fn part<N: Index>(walker: &mut Walker<Taking<F>, Self>, node: &mut F::Member<N>, part: usize) {
        let equation = walker.step.equation;
        match &equation.left.parts[part] {
            Part::Layer { children, .. } => {
                let outer = replace(&mut walker.step.children, children.iter());
                _ = walker.fields_mut::<F, N>(node);
                walker.step.children = outer;
            }
            &Part::Variable(variable) => {
                if let (source @ Source::ToMove, Variable { spare: Some(spare), uses, .. }) =
                    (&mut walker.step.sources[variable], &equation.variables[variable])
                {
                    *source = Source::Owned {
                        value: value::<F, N>(replace(node, clone_of::<F, N>(spare))),
                        uses: *uses,
                    };
                }
            }
        }
    }
}

impl<'a, F: UnifyFamily + WritableFamily + 'a> Step<'a, Taking<F>> for Take<'_, F> {
    fn child<N: Index>(walker: &mut Walker<Taking<F>, Self>, node: &'a mut F::Member<N>) -> Result<(), ()> {
        let child = walker.step.children.find(|child| is_movable(child)).ok_or(())?;
        Self::part::<N>(walker, node, child.part);
        Ok(())
    }
}

type Copying<F> = Copy<Slots<F>, Stored<F>, Unifiable, Infallible>;
type Building<'e, F> = Remembering<Copying<F>, Sources<'e, F>>;

struct Sources<'e, F: Family> {
    right: &'e Pattern<F>,
    sources: Vec<Source<F>>,
}

impl<'a, F: UnifyFamily + 'a> Memory<'a, Copying<F>> for Sources<'_, F> {
    const IN_KEY_ORDER: bool = false;

    /// Gives a variable's own pointer, where the right side has one like it.
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        items: Option<&K::Of<C::Stored<Slots<F>>>>,
        known: &mut Option<Pointer<C::Stored<Stored<F>>>>,
    ) -> Option<u64> {
        struct Which(Option<Slot>);
        impl<F: Family> AtLeaf<Slots<F>> for Which {
            type Of<T> = T;

            fn member<N: Index>(&mut self, slot: &Slot) {
                self.0 = Some(*slot);
            }
        }
        struct Give<'h, F: Family>(&'h Held<F>);
        impl<F: Family> AtLeaf<Stored<F>> for Give<'_, F> {
            type Of<T> = Cell<Option<Pointer<T>>>;

            fn member<N: Index>(&mut self, place: &Self::Of<F::Member<N>>) {
                place.set(Some(self.0.pointer.expect::<N>().get().clone()));
            }
        }
        let mut which = Which(None);
        if let (Style::Pointer, Some(item)) = (K::STYLE, items.and_then(K::sole_item)) {
            C::at_leaf::<Slots<F>, _>(item, &mut which);
        }
        if let Some(&Part::Variable(variable)) = which.0.map(|slot| &self.right.parts[slot as usize])
            && let Source::Pointer(held) = &self.sources[variable]
            && held.kind == owners.place
        {
            C::at_leaf::<Stored<F>, _>(Cell::from_mut(known), &mut Give(held));
        }
        known.is_none().then_some(0)
    }
}

struct Build;

impl<'a, 'e: 'a, F: UnifyFamily + 'e> Step<'a, Building<'e, F>> for Build {
    fn child<N: Index>(
        walker: &mut Walker<Building<'e, F>, Self>,
        slot: &'a Slot,
    ) -> Result<F::Member<N>, Infallible> {
        let (right, part) = (walker.pass.memory.right, *slot as usize);
        let Part::Variable(variable) = right.parts[part] else {
            let Ok(layer) = walker.unnamed::<F, N>(right.layer::<N>(part));
            return Ok(Stored::<F>::in_::<N>(layer));
        };
        Ok(match &mut walker.pass.memory.sources[variable] {
            Source::Owned { value, uses: 1 } => {
                value.get_mut::<N>().and_then(Option::take).expect("a value has one last use").into_inner()
            }
            Source::Owned { value, uses } => {
                *uses -= 1;
                clone_of::<F, N>(value)
            }
            Source::Pointer(held) => clone_by::<Unifiable, _>(&held.pointer.expect::<N>().get().items()[0]),
            Source::Unused | Source::ToMove => {
                unreachable!("each variable that is used has its value by now")
            }
        })
    }
}
