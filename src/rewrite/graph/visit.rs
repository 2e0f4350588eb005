//! Queries. A visit passes over each shared pointer that it has met before.

use alloc::vec::{IntoIter, Vec};
use core::convert::Infallible;
use core::marker::PhantomData;
use core::mem::replace;
use core::ops::ControlFlow;

use super::Graph;
use crate::layer::tagged::as_member;
use crate::layer::{Memory, Remembering, Scan};
use crate::passes::Nodes;
use crate::plumbing::{Seen, erase};
use crate::repr::code::{Collection, Nowhere, Owners, Pointer, Typed};
use crate::repr::{Family, Index, MemberOf, Repr, Stored};
use crate::rewrite::stops::{At, Fence, Stops};
use crate::schemes::{Flow, Visit, Visitor, fallible_visit, visit_root};

/// The queries. `U` is a member of the family, or [`AnyNode`](crate::passes::AnyNode) for all.
impl<'a, T: Repr, S: Stops> Graph<'a, T, S> {
    /// The same, and it stops at the member `X` too. See [`Rewrite::stop_at`](crate::rewrite::Rewrite::stop_at).
    #[inline]
    #[must_use]
    pub fn stop_at<X: MemberOf<T::Family>>(self) -> Graph<'a, T, At<X, S>> {
        Graph::new(self.0)
    }

    /// The nearest nodes of the root's type below it, through other members. One that is held twice comes twice.
    pub fn children(self) -> IntoIter<&'a T> {
        self.children_of()
    }

    /// [`children`](Self::children) for the nodes `U`.
    pub fn children_of<U: Nodes<T::Family> + ?Sized + 'a>(self) -> IntoIter<&'a U> {
        let (mut nearest, mut skips) = (Vec::new(), U::ONLY.is_none_or(|only| only == T::Index::VALUE));
        let mut enter = |node| {
            if replace(&mut skips, false) {
                return Flow::<Infallible>::Continue;
            }
            nearest.push(node);
            Flow::Prune
        };
        erase!(&mut enter as dyn FnMut(&'a U) -> Flow<Infallible>);
        let ControlFlow::Continue(()) =
            visit_root(self.0, Scan::default(), Visit(Self::fenced(Enter(enter, PhantomData))));
        nearest.into_iter()
    }

    /// The root, then every node of its type below it.
    pub fn descendants(self) -> IntoIter<&'a T> {
        self.descendants_of()
    }

    /// Every `U`, parents first. It finds them all at once; to stop early, use [`visit`](Self::visit).
    pub fn descendants_of<U: Nodes<T::Family> + ?Sized + 'a>(self) -> IntoIter<&'a U> {
        let mut all = Vec::new();
        self.for_each_of(|node| all.push(node));
        all.into_iter()
    }

    /// Calls `action` on every `U`, parents first.
    #[inline]
    pub fn for_each_of<U: Nodes<T::Family> + ?Sized + 'a>(self, mut action: impl FnMut(&'a U)) {
        let ControlFlow::Continue(()) = self.visit(|node| -> Flow<Infallible> {
            action(node);
            Flow::Continue
        });
    }

    /// [`for_each_of`](Self::for_each_of) that stops at the first error.
    #[inline]
    pub fn try_for_each_of<U: Nodes<T::Family> + ?Sized + 'a, E>(
        self,
        mut action: impl FnMut(&'a U) -> Result<(), E>,
    ) -> Result<(), E> {
        let enter = |node| action(node).map_or_else(Flow::Break, |()| Flow::Continue);
        self.visit(enter).break_value().map_or(Ok(()), Err)
    }

    /// [`for_each_of`](Self::for_each_of) with pruning and early exit.
    #[inline]
    pub fn visit<U: Nodes<T::Family> + ?Sized + 'a, B>(
        self,
        mut enter: impl FnMut(&'a U) -> Flow<B>,
    ) -> ControlFlow<B> {
        erase!(&mut enter as dyn FnMut(&'a U) -> Flow<B>);
        self.visit_with(&mut Enter(enter, PhantomData))
    }

    /// [`visit`](Self::visit) that stops at the first error.
    #[inline]
    pub fn try_visit<U: Nodes<T::Family> + ?Sized + 'a, B, E>(
        self,
        mut enter: impl FnMut(&'a U) -> Result<Flow<B>, E>,
    ) -> Result<ControlFlow<B>, E> {
        fallible_visit(self.visit(|node| Flow::carrying(enter(node))))
    }

    /// Shows every node of every member to `visitor`.
    #[inline]
    pub fn visit_with<V: Visitor<'a, T::Family>>(self, visitor: &mut V) -> ControlFlow<V::Break> {
        let each_once = Remembering::<Scan<Stored<T::Family>, V::Break>, _>::new(Met(Seen::new()));
        visit_root(self.0, each_once, Visit(Self::fenced(visitor)))
    }

    #[inline]
    fn fenced<V>(visitor: V) -> Fenced<V> {
        Fenced(visitor, Fence::new::<S, T::Index>())
    }
}

struct Enter<'f, Function: ?Sized, U: ?Sized>(&'f mut Function, PhantomData<fn(&U)>);

impl<'a, F: Family + 'a, U: Nodes<F> + ?Sized + 'a, B, Function: ?Sized + FnMut(&'a U) -> Flow<B>>
    Visitor<'a, F> for Enter<'_, Function, U>
{
    type Break = B;

    #[inline]
    fn enter<T: Repr<Family = F>>(&mut self, node: &'a T) -> Flow<B> {
        match U::select::<T::Index>(as_member(node)) {
            Some(node) => (*self.0)(node),
            None => Flow::Continue,
        }
    }
}

struct Fenced<V>(V, Fence);

impl<'a, F: Family, V: Visitor<'a, F>> Visitor<'a, F> for Fenced<V> {
    type Break = V::Break;

    #[inline]
    fn enter<T: Repr<Family = F>>(&mut self, node: &'a T) -> Flow<V::Break> {
        match self.0.enter(node) {
            Flow::Continue if !self.1.enter(T::Index::VALUE) => Flow::Prune,
            flow => flow,
        }
    }
    #[inline]
    fn exit<T: Repr<Family = F>>(&mut self, node: &'a T) -> ControlFlow<V::Break> {
        self.0.exit(node)
    }
}

struct Met(Seen<bool>);

impl<'a, F: Family + 'a, B> Memory<'a, Scan<Stored<F>, B>> for Met {
    const IN_KEY_ORDER: bool = false;
    const ONLY_CHILDREN: bool = true;

    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) -> Option<u64> {
        if owners.are_several() && self.again(owners) { None } else { Some(0) }
    }
}

impl Met {
    fn again(&mut self, owners: Owners) -> bool {
        replace(self.0.get_or_insert(owners.place, || false), true)
    }
}
