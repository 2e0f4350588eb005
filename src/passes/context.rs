//! Visits and folds that hand a context down.

use alloc::vec::{Drain, Vec};
use core::marker::PhantomData;
use core::mem::{replace, swap};

use super::binders::{Binders, Schedule};
use super::node::{Nodes, takes};
use super::scope::{Descent, InScope};
use crate::layer::Scan;
use crate::plumbing::{Place, erase};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Repr, Stored};
use crate::schemes::{Writable, WritableFamily, Writing};

#[inline]
pub(super) fn visit<'a, T: Repr, U: Nodes<T::Family> + ?Sized + 'a, B, E>(
    root: &'a T,
    mut enter: impl FnMut(&'a U, &mut InScope<'_, B>) -> Result<(), E>,
    exit: impl Exit<&'a U, B, E>,
) -> Result<(), E> {
    erase!(&mut enter as dyn FnMut(&'a U, &mut InScope<'_, B>) -> Result<(), E>);
    let step = Scoped::<U, B, _, _> { binders: Binders::new(), enter, exit, nodes: PhantomData };
    Walker::new(Scan::<Stored<T::Family>, E>::default(), step).child::<T::Index>(root)
}

#[inline]
pub(super) fn visit_mut<T: Writable, U: Nodes<T::Family> + ?Sized, B, E>(
    root: &mut T,
    mut enter: impl FnMut(&mut U, &mut InScope<'_, B>) -> Result<(), E>,
    exit: impl for<'x> Exit<&'x mut U, B, E>,
) -> Result<(), E> {
    erase!(&mut enter as dyn FnMut(&mut U, &mut InScope<'_, B>) -> Result<(), E>);
    let step = Scoped::<U, B, _, _> { binders: Binders::new(), enter, exit, nodes: PhantomData };
    Walker::new(Writing::<T::Family, E>::default(), step).child::<T::Index>(root)
}

/// What happens after a node's children: `()` for nothing, or a [`Merge`].
pub(super) trait Exit<Node, B, E> {
    const IS_CALLED: bool = false;

    /// Where the results of the children to come begin.
    #[inline(always)]
    fn start(&self) -> usize {
        0
    }
    #[inline(always)]
    fn exit(&mut self, _: Node, _: &mut InScope<'_, B>, _start: usize) -> Result<(), E> {
        Ok(())
    }
}

impl<Node, B, E> Exit<Node, B, E> for () {}

/// The closure of a fold, and the results that wait for their parents.
pub(super) struct Merge<'f, Function: ?Sized, R>(pub &'f mut Function, pub &'f mut Vec<R>);

impl<Node, B, R, E, Function: ?Sized + FnMut(Node, &mut InScope<'_, B>, Drain<'_, R>) -> Result<R, E>>
    Exit<Node, B, E> for Merge<'_, Function, R>
{
    const IS_CALLED: bool = true;

    #[inline(always)]
    fn start(&self) -> usize {
        self.1.len()
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exit(&mut self, node: Node, scope: &mut InScope<'_, B>, start: usize) -> Result<(), E> {
        let result = self.0(node, scope, self.1.drain(start..))?;
        self.1.push(result);
        Ok(())
    }
}

struct Scoped<'f, U: ?Sized, B, Enter: ?Sized, X> {
    binders: Binders<B>,
    enter: &'f mut Enter,
    exit: X,
    nodes: PhantomData<fn(&U)>,
}

/// The step below a node that has bound for only some of its children. Only this one counts them, so that
/// other nodes pay nothing for it.
struct Counting<'w, P, S>(&'w mut Walker<P, S>, Schedule);

/// The two steps, for one kind of reference.
macro_rules! steps {
    ($pass:ty, [$($bounds:tt)*], $select:ident, $fields:ident $(, $mut:tt)?) => {
        impl<'a, F, U: Nodes<F> + ?Sized, B, E, Enter: ?Sized, X> Step<'a, $pass> for Scoped<'_, U, B, Enter, X>
        where
            $($bounds)*
        {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn child<N: Index>(walker: &mut Walker<$pass, Self>, node: &'a $($mut)? F::Member<N>) -> Result<(), E> {
                if const { !takes::<F, U>(N::VALUE) } {
                    return walker.$fields::<F, N>(node);
                }
                let Self { binders, enter, exit, .. } = &mut walker.step;
                let (outer, start, place) = (binders.bound.len(), exit.start(), Place::of(node, N::VALUE));
                let mut scope = InScope::new(binders, None);
                enter(U::$select::<N>(node).expect(TAKEN), &mut scope)?;
                match scope.entered() {
                    Descent::Plain if const { !X::IS_CALLED } => return walker.$fields::<F, N>(node),
                    Descent::Plain | Descent::Bound => walker.$fields::<F, N>(node)?,
                    Descent::Scheduled(schedule) => {
                        let stack = walker.stack;
                        let mut below = Walker { pass: <$pass>::default(), step: Counting(walker, schedule), stack };
                        below.$fields::<F, N>(node)?;
                        walker.stack = below.stack;
                        walker.step.binders.finish(schedule);
                    }
                    Descent::Pruned => {}
                }
                let Self { binders, exit, .. } = &mut walker.step;
                binders.bound.truncate(outer);
                if const { X::IS_CALLED } {
                    let mut scope = InScope::new(binders, Some(place));
                    exit.exit(U::$select::<N>(node).expect(TAKEN), &mut scope, start)?;
                    scope.left();
                }
                Ok(())
            }
        }

        impl<'a, F, U: Nodes<F> + ?Sized, B, E, Enter: ?Sized, X> Step<'a, $pass>
            for Counting<'_, $pass, Scoped<'_, U, B, Enter, X>>
        where
            $($bounds)*
        {
            const RECURSES: bool = U::ONLY.is_some() && F::SIZE > 1;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn child<N: Index>(walker: &mut Walker<$pass, Self>, node: &'a $($mut)? F::Member<N>) -> Result<(), E> {
                if const { !takes::<F, U>(N::VALUE) } {
                    return walker.$fields::<F, N>(node);
                }
                let Self(outer, schedule) = &mut walker.step;
                outer.step.binders.next_child(schedule);
                let child = Some((Place::of(node, N::VALUE), *schedule));
                let watched = if const { X::IS_CALLED } { replace(&mut outer.step.binders.watched, child) } else { None };
                // This walker may have moved to another segment; the guard goes along with the work.
                swap(&mut outer.stack, &mut walker.stack);
                let walked = outer.child::<N>(node);
                swap(&mut outer.stack, &mut walker.stack);
                if const { X::IS_CALLED } {
                    outer.step.binders.watched = watched;
                }
                walked
            }
        }
    };
}

const TAKEN: &str = "the pass is about this member";

steps!(
    Scan<Stored<F>, E>,
    [F: Family + 'a, U: 'a, Enter: FnMut(&'a U, &mut InScope<'_, B>) -> Result<(), E>, X: Exit<&'a U, B, E>],
    select,
    fields
);
steps!(
    Writing<F, E>,
    [F: WritableFamily + 'a, Enter: FnMut(&mut U, &mut InScope<'_, B>) -> Result<(), E>, X: for<'x> Exit<&'x mut U, B, E>],
    select_mut,
    fields_mut,
    mut
);
