//! The zipper that edits. Each node above the focus is taken apart, into its shape and its children.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::Cell;
use core::convert::Infallible;
use core::marker::PhantomData;

use super::{Root, Wanted, Zipper};
use crate::deep::{self, Deep, DeepDebug};
use crate::layer::shape::{Shape, Slot, Slots};
use crate::layer::tagged::Tagged;
use crate::layer::{Carry, Debuggable, Memory, Remembering};
use crate::passes::{AnyNode, Passes};
use crate::path::{Trail, locate};
use crate::plumbing::{Stack, always, gate};
use crate::repr::code::{AtLeaf, Collection, Naming, Own, Owners, Pointer, Style, Typed};
use crate::repr::walk::{Any, Decided, Moves, Step, Supports, WalkAll, Walker};
use crate::repr::{CodesOf, Env, Family, Index, MemberOf, Repr, Stored, WithMember};
use crate::schemes::{Movable, MovableFamily};

/// A type that a zipper can take apart and put together again: the bound of [`into_zipper`](Passes::into_zipper).
///
/// It is [`Movable`], and in practice every such type is one.
pub trait Editable: Movable<Family: Closable> {}

gate! {
    editable<T: Repr>, "the trait bound `{T}: Editable` is not satisfied",
    where CodesOf<T>: Decided<Any, Moves<Slots<T::Family>>>
}

impl<Eligible, F: MovableFamily + Closable> Editable for Eligible
where
    (): editable::Gate<Eligible>,
    editable::Past<Eligible>: Repr<Family = F>,
{
}

/// The slots in a wrapper's counted slice can only be copied out of it.
pub trait Closable: Family<Codes: WalkAll<Any, Moves<Slots<Self>>>> {}

impl<F: Family<Codes: WalkAll<Any, Moves<Slots<F>>>>> Closable for F {}

impl<T: Editable> Zipper<Deep<T>> {
    pub(in crate::passes) fn owning(root: T) -> Self {
        Self::new(Node::new::<T::Index>(root, None))
    }

    /// The node in focus.
    #[must_use]
    pub fn focus(&self) -> &AnyNode<'_, T::Family> {
        let node = &self.nodes[self.level.focus];
        T::Family::dispatch(node.index, node)
    }

    /// The node in focus. From now on it counts as changed, so other owners no longer share it.
    pub fn focus_mut(&mut self) -> &mut AnyNode<'_, T::Family> {
        let node = &mut self.nodes[self.level.focus];
        node.is_changed = true;
        T::Family::dispatch(node.index, node)
    }

    /// Puts `new` in the place of the focus, and gives the node that was there.
    ///
    /// # Errors
    ///
    /// If the focus is of another member. It gives `new` back.
    pub fn replace<U: MemberOf<T::Family>>(&mut self, new: U) -> Result<U, U> {
        match self.focus().get::<U>().is_some().then(|| self.focus_mut().get_mut()).flatten() {
            Some(old) => Ok(core::mem::replace(old, new)),
            None => Err(new),
        }
    }

    /// The whole value, with all changes.
    pub fn into_root(mut self) -> T {
        while self.up() {}
        self.nodes[0].take::<T::Index>()
    }
}

#[allow(missing_debug_implementations)]
pub struct Node<F: Family> {
    index: usize,
    content: Tagged<F, Contents<F>>,
    /// What the node is a copy of, if others own that. It goes back if nothing has changed.
    original: Option<Tagged<F, Originals<F>>>,
    is_changed: bool,
}

enum Content<F: Family, N: Index> {
    Whole(Deep<F::Member<N>>),
    Open(Shape<F, N>),
    Taken,
}

struct Contents<F>(PhantomData<F>);

impl<F: Family> Env for Contents<F> {
    type At<N: Index> = Content<F, N>;
}

struct Original<T: Repr>(Option<Pointer<T>>);

impl<T: Repr> Drop for Original<T> {
    fn drop(&mut self) {
        let last = match self.0.take() {
            Some(Pointer::Rc(pointer)) => Rc::into_inner(pointer),
            #[cfg(target_has_atomic = "ptr")]
            Some(Pointer::Arc(pointer)) => alloc::sync::Arc::into_inner(pointer),
            _ => None,
        };
        if let Some(value) = last {
            deep::drop(value);
        }
    }
}

struct Originals<F>(PhantomData<F>);

impl<F: Family> Env for Originals<F> {
    type At<N: Index> = Original<F::Member<N>>;
}

impl<F: Family> Node<F> {
    fn new<N: Index>(value: F::Member<N>, original: Option<Tagged<F, Originals<F>>>) -> Self {
        let content = Tagged::new::<N>(Content::Whole(Deep::new(value)));
        Self { index: N::VALUE, content, original, is_changed: false }
    }

    fn content<N: Index>(&mut self) -> &mut Content<F, N> {
        self.content.get_mut::<N>().expect("a node is read at its own index")
    }

    fn take<N: Index>(&mut self) -> F::Member<N> {
        let Content::Whole(value) = core::mem::replace(self.content::<N>(), Content::Taken) else { apart() };
        value.into_inner()
    }
}

fn apart() -> ! {
    panic!("an earlier move of this zipper has panicked, and left a node in pieces")
}

impl<'a, F: Family> WithMember for &'a Node<F> {
    type Output = &'a AnyNode<'a, F>;

    fn call<N: Index>(self) -> Self::Output {
        let Content::Whole(value) = self.content.expect::<N>() else { apart() };
        &**value
    }
}

impl<'a, F: Family> WithMember for &'a mut Node<F> {
    type Output = &'a mut AnyNode<'a, F>;

    fn call<N: Index>(self) -> Self::Output {
        let Content::Whole(value) = self.content::<N>() else { apart() };
        &mut **value
    }
}

impl<T: Editable> Root for Deep<T> {
    type Value = T;
    type Node = Node<T::Family>;

    fn open(nodes: &mut Vec<Self::Node>, parent: usize) {
        T::Family::dispatch(nodes[parent].index, Open { start: nodes.len(), nodes, parent });
    }
    fn close(nodes: &mut Vec<Self::Node>, parent: usize, start: usize) {
        nodes[parent].is_changed |= nodes[start..].iter().any(|child| child.is_changed);
        T::Family::dispatch(nodes[parent].index, Close { nodes, parent, start });
        nodes.truncate(start);
    }
    fn locate(parent: &Self::Node, trail: &mut Trail, wanted: Wanted<'_>) -> Option<usize>
    where
        T: DeepDebug,
    {
        T::Family::dispatch(parent.index, Locate(parent, trail, wanted))
    }
}

/// The original of the child that is being walked.
struct Pending<F: Family>(Option<Tagged<F, Originals<F>>>);

type TakingApart<F> = Carry<Own<Stored<F>>, Own<Slots<F>>, Moves<Stored<F>>, Infallible>;
type Opening<F> = Remembering<TakingApart<F>, Pending<F>>;

struct Open<'n, F: Family> {
    nodes: &'n mut Vec<Node<F>>,
    parent: usize,
    start: usize,
}

impl<F: MovableFamily> WithMember for Open<'_, F> {
    type Output = ();

    fn call<N: Index>(self) {
        let parent = self.parent;
        if matches!(self.nodes[parent].content::<N>(), Content::Whole(value) if (**value).direct::<AnyNode<'_, F>>().next().is_none())
        {
            return;
        }
        let layer = Repr::__into_layer(self.nodes[parent].take::<N>());
        let mut walker = Walker { pass: Opening::<F>::new(Pending(None)), step: self, stack: Stack::LAZY };
        let shape = <F::Member<N> as Repr>::Naming::unname(always(walker.named_layer::<F, N>(layer)));
        *walker.step.nodes[parent].content::<N>() = Content::Open(Shape::new(shape));
    }
}

impl<'a, F: MovableFamily + 'a> Step<'a, Opening<F>> for Open<'_, F> {
    const RECURSES: bool = false;

    fn child<N: Index>(
        walker: &mut Walker<Opening<F>, Self>,
        child: F::Member<N>,
    ) -> Result<Slot, Infallible> {
        let Self { nodes, start, .. } = &mut walker.step;
        nodes.push(Node::new::<N>(child, walker.pass.memory.0.take()));
        Ok(Slot::try_from(nodes.len() - 1 - *start)
            .expect("a zipper takes at most 2^32 children of one node"))
    }
}

impl<'a, F: Family + 'a> Memory<'a, TakingApart<F>> for Pending<F> {
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        items: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Slots<F>>>>,
    ) -> Option<u64> {
        struct Keep<'p, F: Family>(&'p mut Pending<F>);
        impl<F: Family> AtLeaf<Stored<F>> for Keep<'_, F> {
            type Of<T> = Pointer<T>;

            fn member<N: Index>(&mut self, pointer: &Pointer<F::Member<N>>) {
                self.0.0 = Some(Tagged::new::<N>(Original(Some(pointer.clone()))));
            }
        }
        if K::STYLE == Style::Pointer
            && owners.are_several()
            && let Some(pointer) = items.and_then(K::share)
        {
            C::at_leaf::<Stored<F>, _>(&pointer, &mut Keep(self));
        }
        Some(0)
    }
}

type Joining<F> = Carry<Own<Slots<F>>, Own<Stored<F>>, Moves<Slots<F>>, Infallible>;
type Closing<F> = Remembering<Joining<F>, Pending<F>>;

struct Close<'n, F: Family> {
    nodes: &'n mut [Node<F>],
    parent: usize,
    start: usize,
}

impl<F: Closable> WithMember for Close<'_, F> {
    type Output = ();

    fn call<N: Index>(self) {
        let parent = self.parent;
        let Content::Open(shape) = self.nodes[parent].content::<N>() else { apart() };
        let layer = <F::Member<N> as Repr>::Naming::name(shape.take().unwrap_or_else(|| apart()));
        let mut walker = Walker { pass: Closing::<F>::new(Pending(None)), step: self, stack: Stack::LAZY };
        let value = Repr::__from_layer(always(walker.named_layer::<F, N>(layer)));
        *walker.step.nodes[parent].content::<N>() = Content::Whole(Deep::new(value));
    }
}

impl<'a, F: Closable + 'a> Step<'a, Closing<F>> for Close<'_, F> {
    const RECURSES: bool = false;

    fn child<N: Index>(
        walker: &mut Walker<Closing<F>, Self>,
        slot: Slot,
    ) -> Result<F::Member<N>, Infallible> {
        let child = &mut walker.step.nodes[walker.step.start + slot as usize];
        walker.pass.memory.0 = child.original.take().filter(|_| !child.is_changed);
        Ok(child.take::<N>())
    }
}

impl<'a, F: Family + 'a> Memory<'a, Joining<F>> for Pending<F> {
    const IN_KEY_ORDER: bool = false;

    fn depart<K: Collection, C: Typed>(
        &mut self,
        _: Owners,
        _: u64,
        _: Option<&K::Of<C::Stored<Slots<F>>>>,
        built: &mut Option<Pointer<C::Stored<Stored<F>>>>,
    ) {
        struct PutBack<F: Family>(Tagged<F, Originals<F>>);
        impl<F: Family> AtLeaf<Stored<F>> for PutBack<F> {
            type Of<T> = Cell<Option<Pointer<T>>>;

            fn member<N: Index>(&mut self, place: &Self::Of<F::Member<N>>) {
                place.set(self.0.get_mut::<N>().and_then(|original| original.0.take()));
            }
        }
        let place = Cell::new(None);
        if let Some(original) = self.0.take() {
            C::at_leaf::<Stored<F>, _>(&place, &mut PutBack(original));
        }
        *built = place.into_inner();
    }
}

struct Locate<'a, 'w, F: Family>(&'a Node<F>, &'a mut Trail, Wanted<'w>);

impl<F: Supports<Debuggable>> WithMember for Locate<'_, '_, F> {
    type Output = Option<usize>;

    fn call<N: Index>(self) -> Option<usize> {
        let Content::Open(shape) = self.0.content.expect::<N>() else { apart() };
        let layer = <F::Member<N> as Repr>::Naming::name(shape.layer());
        locate::<F, N, Slots<F>, Debuggable, false>(self.1, layer, self.2)
    }
}
