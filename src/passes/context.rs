//! Visits and folds that hand a context down.

use alloc::vec::{Drain, Vec};
use core::marker::PhantomData;

use super::binders::{Binders, Counter, FIRST_ROOM};
use super::node::{Nodes, takes};
use super::scope::{Descent, InScope};
use crate::layer::Scan;
use crate::plumbing::{Place, erase};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Repr, Stored};
use crate::schemes::{Writable, WritableFamily, Writing};

#[inline]
pub(super) fn visit<'a, T: Repr, U: Nodes<T::Family> + ?Sized + 'a, B, E, X: Exit<&'a U, B, E>>(
    root: &'a T,
    mut enter: impl FnMut(&'a U, &mut InScope<'_, B>) -> Result<(), E>,
    exit: X,
) -> Result<X, E> {
    erase!(&mut enter as dyn FnMut(&'a U, &mut InScope<'_, B>) -> Result<(), E>);
    let step = Scoped::<U, B, _, _> { binders: Binders::new(), enter, exit, nodes: PhantomData };
    let mut walker = Walker::new(Scan::<Stored<T::Family>, E>::default(), step);
    walker.child::<T::Index>(root)?;
    Ok(walker.step.exit)
}

#[inline]
pub(super) fn visit_mut<T: Writable, U: Nodes<T::Family> + ?Sized, B, E, X: for<'x> Exit<&'x mut U, B, E>>(
    root: &mut T,
    mut enter: impl FnMut(&mut U, &mut InScope<'_, B>) -> Result<(), E>,
    exit: X,
) -> Result<X, E> {
    erase!(&mut enter as dyn FnMut(&mut U, &mut InScope<'_, B>) -> Result<(), E>);
    let step = Scoped::<U, B, _, _> { binders: Binders::new(), enter, exit, nodes: PhantomData };
    let mut walker = Walker::new(Writing::<T::Family, E>::default(), step);
    walker.child::<T::Index>(root)?;
    Ok(walker.step.exit)
}

/// What happens after a node's children: `()` for nothing, or a [`Merge`].
pub(super) trait Exit<Node, B, E> {
    const IS_CALLED: bool = false;

    #[inline(always)]
    fn exit(&mut self, _: Node, _: InScope<'_, B>, _children: usize) -> Result<(), E> {
        Ok(())
    }
}

impl<Node, B, E> Exit<Node, B, E> for () {}

/// The closure of a fold, and the results that wait for their parents.
pub(super) struct Merge<'f, Function: ?Sized, R>(&'f mut Function, Vec<R>);

impl<'f, Function: ?Sized, R> Merge<'f, Function, R> {
    #[inline]
    pub fn new(exit: &'f mut Function) -> Self {
        Self(exit, Vec::with_capacity(FIRST_ROOM))
    }

    #[inline]
    pub fn into_result(mut self) -> R {
        self.1.pop().expect("the root leaves one result")
    }
}

impl<Node, B, R, E, Function: ?Sized + FnMut(Node, &mut InScope<'_, B>, Drain<'_, R>) -> Result<R, E>>
    Exit<Node, B, E> for Merge<'_, Function, R>
{
    const IS_CALLED: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exit(&mut self, node: Node, mut scope: InScope<'_, B>, children: usize) -> Result<(), E> {
        let start = self.1.len() - children;
        let result = self.0(node, &mut scope, self.1.drain(start..))?;
        self.1.push(result);
        scope.left();
        Ok(())
    }
}

struct Scoped<'f, U: ?Sized, B, Enter: ?Sized, X> {
    binders: Binders<B>,
    enter: &'f mut Enter,
    exit: X,
    nodes: PhantomData<fn(&U)>,
}

impl<U: ?Sized, B, Enter: ?Sized, X> Scoped<'_, U, B, Enter, X> {
    /// `outer` is the number of bindings that the node itself is in.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leave<Node, E>(&mut self, node: Node, place: Place, outer: usize, children: usize) -> Result<(), E>
    where
        X: Exit<Node, B, E>,
    {
        self.binders.bound.truncate(outer);
        self.exit.exit(node, InScope::new(&mut self.binders, Some(&place)), children)
    }
}

/// The step below a node whose children are counted: in a fold, or if it has bound for only some of them.
struct Counting<'w, P, S, Count>(&'w mut Walker<P, S>, Count);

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
                let Self { binders, enter, .. } = &mut walker.step;
                let mut scope = InScope::new(binders, None);
                // Most nodes end within these lines. Unoptimised, `expect` and `?` would each be a call.
                let Some(taken) = U::$select::<N>(node) else { unreachable!("{TAKEN}") };
                #[expect(clippy::question_mark)]
                if let Err(error) = (**enter)(taken, &mut scope) {
                    return Err(error);
                }
                if const { !X::IS_CALLED } && scope.is_untouched() {
                    return walker.$fields::<F, N>(node);
                }
                let (outer, place) = (scope.outer(), Place::of(node, N::VALUE));
                macro_rules! counted {
                    ($count:expr) => {{
                        let stack = walker.stack;
                        let mut below = Walker { pass: <$pass>::default(), step: Counting(walker, $count), stack };
                        below.$fields::<F, N>(node)?;
                        let Counting(_, count) = below.step;
                        walker.stack = below.stack;
                        Counter::finish(count, &mut walker.step.binders)
                    }};
                }
                let children = match scope.entered() {
                    Descent::Plain => {
                        if const { X::IS_CALLED } {
                            counted!(0)
                        } else {
                            walker.$fields::<F, N>(node)?;
                            0
                        }
                    }
                    Descent::Scheduled(schedule) => counted!(schedule),
                    Descent::Pruned => 0,
                };
                let node = U::$select::<N>(node).expect(TAKEN);
                // Each arm of the walk knows its count, and the optimiser takes it straight to that copy of the
                // closure. A shared loop over the results would end at a branch that nothing can predict.
                match children {
                    _ if const { cfg!(debug_assertions) || !X::IS_CALLED } => walker.step.leave(node, place, outer, children),
                    0 => walker.step.leave(node, place, outer, 0),
                    1 => walker.step.leave(node, place, outer, 1),
                    2 => walker.step.leave(node, place, outer, 2),
                    _ => walker.step.leave(node, place, outer, children),
                }
            }
        }

        impl<'a, F, U: Nodes<F> + ?Sized, B, E, Enter: ?Sized, X, Count: Counter> Step<'a, $pass>
            for Counting<'_, $pass, Scoped<'_, U, B, Enter, X>, Count>
        where
            $($bounds)*
        {
            const RECURSES: bool = U::ONLY.is_some() && F::SIZE > 1;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn child<N: Index>(walker: &mut Walker<$pass, Self>, node: &'a $($mut)? F::Member<N>) -> Result<(), E> {
                if const { !takes::<F, U>(N::VALUE) } {
                    return walker.$fields::<F, N>(node);
                }
                let Self(outer, count) = &mut walker.step;
                count.next(&mut outer.step.binders, X::IS_CALLED.then_some(Place::of(node, N::VALUE)));
                // This walker may have moved to another segment; the guard goes along with the work.
                outer.stack = walker.stack;
                let walked = outer.child::<N>(node);
                walker.stack = outer.stack;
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
