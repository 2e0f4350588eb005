//! Visits and folds that hand a context down.

use alloc::vec::{Drain, Vec};
use core::marker::PhantomData;

use super::InScope;
use super::node::{Nodes, takes};
use crate::layer::Scan;
use crate::plumbing::erase;
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Repr, Stored};
use crate::schemes::{Writable, WritableFamily, Writing};

#[inline]
pub(super) fn visit<'a, T: Repr, U: Nodes<T::Family> + ?Sized + 'a, B, E>(
    root: &'a T,
    mut enter: impl FnMut(&'a U, &mut InScope<B>) -> Result<(), E>,
    exit: impl Exit<&'a U, B, E>,
) -> Result<(), E> {
    erase!(&mut enter as dyn FnMut(&'a U, &mut InScope<B>) -> Result<(), E>);
    let step = Scoped::<U, B, _, _> { scope: InScope::new(), enter, exit, nodes: PhantomData };
    Walker::new(Scan::<Stored<T::Family>, E>::default(), step).child::<T::Index>(root)
}

#[inline]
pub(super) fn visit_mut<T: Writable, U: Nodes<T::Family> + ?Sized, B, E>(
    root: &mut T,
    mut enter: impl FnMut(&mut U, &mut InScope<B>) -> Result<(), E>,
    exit: impl for<'x> Exit<&'x mut U, B, E>,
) -> Result<(), E> {
    erase!(&mut enter as dyn FnMut(&mut U, &mut InScope<B>) -> Result<(), E>);
    let step = Scoped::<U, B, _, _> { scope: InScope::new(), enter, exit, nodes: PhantomData };
    Walker::new(Writing::<T::Family, E>::default(), step).child::<T::Index>(root)
}

/// What happens after a node's children: `()` for nothing, or a [`Merge`].
pub(super) trait Exit<Node, B, E> {
    /// Where the results of the children to come begin.
    #[inline(always)]
    fn start(&self) -> usize {
        0
    }
    #[inline(always)]
    fn exit(&mut self, _: Node, _: &mut InScope<B>, _start: usize) -> Result<(), E> {
        Ok(())
    }
}

impl<Node, B, E> Exit<Node, B, E> for () {}

/// The closure of a fold, and the results that wait for their parents.
pub(super) struct Merge<'f, Function: ?Sized, R>(pub &'f mut Function, pub &'f mut Vec<R>);

impl<Node, B, R, E, Function: ?Sized + FnMut(Node, &mut InScope<B>, Drain<'_, R>) -> Result<R, E>>
    Exit<Node, B, E> for Merge<'_, Function, R>
{
    #[inline(always)]
    fn start(&self) -> usize {
        self.1.len()
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exit(&mut self, node: Node, scope: &mut InScope<B>, start: usize) -> Result<(), E> {
        let result = self.0(node, scope, self.1.drain(start..))?;
        scope.has_left();
        self.1.push(result);
        Ok(())
    }
}

struct Scoped<'f, U: ?Sized, B, Enter: ?Sized, X> {
    scope: InScope<B>,
    enter: &'f mut Enter,
    exit: X,
    nodes: PhantomData<fn(&U)>,
}

impl<'a, F: Family + 'a, U: Nodes<F> + ?Sized + 'a, B, E, Enter, X: Exit<&'a U, B, E>>
    Step<'a, Scan<Stored<F>, E>> for Scoped<'_, U, B, Enter, X>
where
    Enter: ?Sized + FnMut(&'a U, &mut InScope<B>) -> Result<(), E>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Scan<Stored<F>, E>, Self>,
        node: &'a F::Member<N>,
    ) -> Result<(), E> {
        if const { takes::<F, U>(N::VALUE) }
            && let Some(selected) = U::select::<N>(node)
        {
            let Self { scope, enter, exit, .. } = &mut walker.step;
            let (mut mark, start) = (scope.arrive(), exit.start());
            enter(selected, scope)?;
            if scope.descend(&mut mark) {
                walker.fields::<F, N>(node)?;
            }
            walker.step.scope.leave(mark);
            walker.step.exit.exit(selected, &mut walker.step.scope, start)
        } else {
            walker.fields::<F, N>(node)
        }
    }
}

impl<'a, F: WritableFamily + 'a, U: Nodes<F> + ?Sized, B, E, Enter, X> Step<'a, Writing<F, E>>
    for Scoped<'_, U, B, Enter, X>
where
    Enter: ?Sized + FnMut(&mut U, &mut InScope<B>) -> Result<(), E>,
    X: for<'x> Exit<&'x mut U, B, E>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Writing<F, E>, Self>,
        node: &'a mut F::Member<N>,
    ) -> Result<(), E> {
        if const { takes::<F, U>(N::VALUE) }
            && let Some(selected) = U::select_mut::<N>(node)
        {
            let Self { scope, enter, exit, .. } = &mut walker.step;
            let (mut mark, start) = (scope.arrive(), exit.start());
            enter(selected, scope)?;
            if scope.descend(&mut mark) {
                walker.fields_mut::<F, N>(&mut *node)?;
            }
            walker.step.scope.leave(mark);
            let Some(selected) = U::select_mut::<N>(node) else { unreachable!("a node keeps its type") };
            walker.step.exit.exit(selected, &mut walker.step.scope, start)
        } else {
            walker.fields_mut::<F, N>(node)
        }
    }
}
