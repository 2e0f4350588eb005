//! Rewrites in place.

use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;
use core::ops::ControlFlow;

use super::Flow;
use crate::doc::example;
use crate::layer::{Carry, Muts};
use crate::plumbing::{always, erase, gate};
use crate::repr::code::{Mut, Nothing};
use crate::repr::walk::{Any, Decided, Step, WalkAll, Walker, Writes};
use crate::repr::{CodesOf, Family, Index, MemberOf, Members, Repr, Stored};

/// A type that can be rewritten in place.
///
/// Every `Repr` type is one, unless its family holds something that is not `Clone` behind an `Rc`
/// or `Arc`. What another owner shares is cloned before it is entered, so that owner sees no change.
pub trait Writable: Repr<Family: WritableFamily> {}

gate! {
    writable<T: Repr>, "the trait bound `{T}: Writable` is not satisfied",
    where CodesOf<T>: Decided<Any, Writes<Stored<T::Family>>>
}

impl<Eligible, F: Family<Codes: WalkAll<Any, Writes<Stored<F>>>>> Writable for Eligible
where
    (): writable::Gate<Eligible>,
    writable::Past<Eligible>: Repr<Family = F>,
{
}

pub trait WritableFamily: Family<Codes: WalkAll<Any, Writes<Stored<Self>>>> {}

impl<F: Family<Codes: WalkAll<Any, Writes<Stored<F>>>>> WritableFamily for F {}

/// A [`Visitor`](crate::Visitor) that may change the nodes. Tell the members apart with
/// [`Transform::as_member_mut`].
pub trait VisitorMut<F: Family> {
    /// What an early exit gives.
    type Break;

    /// Called before the node's children. The children that the node has afterwards are visited.
    #[inline]
    fn enter<T: Repr<Family = F>>(&mut self, _node: &mut T) -> Flow<Self::Break> {
        Flow::Continue
    }

    /// Called after the node's children, also if they were pruned.
    #[inline]
    fn exit<T: Repr<Family = F>>(&mut self, _node: &mut T) -> ControlFlow<Self::Break> {
        ControlFlow::Continue(())
    }
}

/// [`Transform::rewrite`] used up its steps, and the rule still applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct StepLimitReached {
    /// The limit that was given.
    pub limit: usize,
}

impl fmt::Display for StepLimitReached {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "rewriting reached no fixed point within {} steps", self.limit)
    }
}

impl core::error::Error for StepLimitReached {}

/// Rewrites in place, for any member `U` of the family. They allocate nothing and are safe at any
/// depth. After an error or early exit, the changes so far remain. They copy each node that another owner
/// shares; those of [`rewrite`](crate::rewrite) do not.
///
/// The examples use this type:
///
/// ```
#[doc = example!(expr)]
/// ```
pub trait Transform: Repr {
    /// Calls `change` on every `U`, children before parents.
    ///
    /// It suits trees of `Box`es, as `change` can move children. For `Rc` or `Arc`, or to learn whether
    /// anything changed, use [`replace_up`](crate::rewrite::Rewrite::replace_up).
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// let mut sum = add(Expr::Num(1), add(Expr::Num(2), Expr::Num(3)));
    /// sum.transform_up(|node: &mut Expr| {
    ///     if let Expr::Add(a, b) = node && let (Expr::Num(a), Expr::Num(b)) = (&**a, &**b) {
    ///         *node = Expr::Num(a + b);
    ///     }
    /// });
    /// assert_eq!(sum, Expr::Num(6));
    /// ```
    #[inline]
    fn transform_up<U: MemberOf<Self::Family>>(&mut self, mut change: impl FnMut(&mut U))
    where
        Self: Writable,
    {
        always(self.try_transform_up(move |node| {
            change(node);
            Ok(())
        }));
    }

    /// [`transform_up`](Self::transform_up) that stops at the first error.
    #[inline]
    fn try_transform_up<U: MemberOf<Self::Family>, E>(
        &mut self,
        mut change: impl FnMut(&mut U) -> Result<(), E>,
    ) -> Result<(), E>
    where
        Self: Writable,
    {
        erase!(&mut change as dyn FnMut(&mut U) -> Result<(), E>);
        visit_root(self, Up(change, PhantomData))
    }

    /// Calls `change` on every `U`, parents first. It goes on into what `change` leaves.
    ///
    /// To keep sharing, use [`replace_down`](crate::rewrite::Rewrite::replace_down); for scopes,
    /// [`visit_mut_in`](crate::passes::Passes::visit_mut_in).
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// let mut three = Expr::Num(3);
    /// three.transform_down(|node: &mut Expr| {
    ///     if let Expr::Num(n @ 2..) = *node {
    ///         *node = add(Expr::Num(1), Expr::Num(n - 1));
    ///     }
    /// });
    /// assert_eq!(three, add(Expr::Num(1), add(Expr::Num(1), Expr::Num(1))));
    /// ```
    #[inline]
    fn transform_down<U: MemberOf<Self::Family>>(&mut self, mut change: impl FnMut(&mut U))
    where
        Self: Writable,
    {
        let ControlFlow::Continue(()) = self.visit_mut(move |node| -> Flow<Infallible> {
            change(node);
            Flow::Continue
        });
    }

    /// [`transform_down`](Self::transform_down) that stops at the first error.
    #[inline]
    fn try_transform_down<U: MemberOf<Self::Family>, E>(
        &mut self,
        mut change: impl FnMut(&mut U) -> Result<(), E>,
    ) -> Result<(), E>
    where
        Self: Writable,
    {
        let enter = move |node: &mut U| change(node).map_or_else(Flow::Break, |()| Flow::Continue);
        self.visit_mut(enter).break_value().map_or(Ok(()), Err)
    }

    /// [`transform_down`](Self::transform_down) with pruning and early exit.
    #[inline]
    fn visit_mut<U: MemberOf<Self::Family>, B>(
        &mut self,
        mut enter: impl FnMut(&mut U) -> Flow<B>,
    ) -> ControlFlow<B>
    where
        Self: Writable,
    {
        erase!(&mut enter as dyn FnMut(&mut U) -> Flow<B>);
        visit_root(self, Down(enter, PhantomData)).map_or_else(ControlFlow::Break, ControlFlow::Continue)
    }

    /// Hands every node of every member to `visitor`.
    ///
    /// Where closures will do, [`fold_mut_in`](crate::passes::Passes::fold_mut_in) with `AnyNode` is shorter.
    #[inline]
    fn visit_mut_with<V: VisitorMut<Self::Family>>(&mut self, visitor: &mut V) -> ControlFlow<V::Break>
    where
        Self: Writable,
    {
        visit_root(self, Visit(visitor)).map_or_else(ControlFlow::Break, ControlFlow::Continue)
    }

    /// Applies `rule` until it applies nowhere, and returns how often it did.
    ///
    /// The rule says whether it changed the node; each change is a step. It is repeated at a node
    /// while it applies, in bottom-up sweeps over the whole value, until a sweep changes nothing.
    /// Work that moves down takes a sweep for each level; [`normalise`](crate::rewrite::Rewrite::normalise) does not,
    /// and keeps sharing, so prefer that but for small trees. The fallible form is
    /// [`try_rewrite`](crate::passes::Passes::try_rewrite).
    ///
    /// # Errors
    ///
    /// If the rule applies more than `limit` times. The value then has `limit + 1` changes.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// let split = |node: &mut Expr| match *node {
    ///     Expr::Num(n @ 2..) => {
    ///         *node = add(Expr::Num(n / 2), Expr::Num(n - n / 2));
    ///         true
    ///     }
    ///     _ => false,
    /// };
    /// assert_eq!(Expr::Num(8).rewrite(100, split), Ok(7));
    /// assert!(Expr::Num(8).rewrite(6, split).is_err());
    /// ```
    fn rewrite<U: MemberOf<Self::Family>>(
        &mut self,
        limit: usize,
        mut rule: impl FnMut(&mut U) -> bool,
    ) -> Result<usize, StepLimitReached>
    where
        Self: Writable,
    {
        always(try_rewrite(self, limit, move |node| Ok(rule(node))))
    }

    /// This value as a `U`, if `Self` is `U`. The answer is known at compile time.
    #[inline(always)]
    fn as_member_mut<U: MemberOf<Self::Family>>(&mut self) -> Option<&mut U> {
        if const { Self::Index::VALUE == U::Index::VALUE }
            && let Ok(member) = Self::Index::cast::<U::Index, Muts<'_, Members<Self::Family>>>(self)
        {
            return Some(U::from_mut(member));
        }
        None
    }
}

impl<T: Repr> Transform for T {}

pub(crate) fn try_rewrite<T: Writable, U: MemberOf<T::Family>, E>(
    root: &mut T,
    limit: usize,
    mut rule: impl FnMut(&mut U) -> Result<bool, E>,
) -> Result<Result<usize, StepLimitReached>, E> {
    let mut steps = 0;
    loop {
        let before = steps;
        let sweep = root.try_transform_up(|node| {
            while rule(node).map_err(Some)? {
                if steps == limit {
                    return Err(None);
                }
                steps += 1;
            }
            Ok(())
        });
        match sweep {
            Ok(()) if steps == before => return Ok(Ok(steps)),
            Ok(()) => {}
            Err(None) => return Ok(Err(StepLimitReached { limit })),
            Err(Some(error)) => return Err(error),
        }
    }
}

pub(crate) type Writing<F, E> = Carry<Mut<Stored<F>>, Nothing, Writes<Stored<F>>, E>;

#[inline]
fn visit_root<'a, T: Writable, E>(
    root: &'a mut T,
    step: impl Step<'a, Writing<T::Family, E>>,
) -> Result<(), E> {
    Walker::new(Writing::<T::Family, E>::default(), step).child::<T::Index>(root)
}

struct Visit<V>(V);

impl<'a, F: WritableFamily + 'a, B, V: VisitorMut<F, Break = B>> Step<'a, Writing<F, B>> for Visit<V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Writing<F, B>, Self>,
        node: &'a mut F::Member<N>,
    ) -> Result<(), B> {
        match walker.step.0.enter(node) {
            Flow::Continue => walker.fields_mut::<F, N>(node)?,
            Flow::Prune => {}
            Flow::Break(value) => return Err(value),
        }
        walker.step.0.exit(node).break_value().map_or(Ok(()), Err)
    }
}

impl<F: Family, V: VisitorMut<F>> VisitorMut<F> for &mut V {
    type Break = V::Break;

    #[inline]
    fn enter<T: Repr<Family = F>>(&mut self, node: &mut T) -> Flow<V::Break> {
        V::enter(self, node)
    }
    #[inline]
    fn exit<T: Repr<Family = F>>(&mut self, node: &mut T) -> ControlFlow<V::Break> {
        V::exit(self, node)
    }
}

/// The step of a rewrite by one closure, parents first. It is a `Visit` of less code and fewer calls.
struct Down<'f, Function: ?Sized, U>(&'f mut Function, PhantomData<fn(&mut U)>);

impl<'a, F: WritableFamily + 'a, U: MemberOf<F>, B, Function: ?Sized + FnMut(&mut U) -> Flow<B>>
    Step<'a, Writing<F, B>> for Down<'_, Function, U>
{
    #[inline(always)]
    fn child<N: Index>(
        walker: &mut Walker<Writing<F, B>, Self>,
        node: &'a mut F::Member<N>,
    ) -> Result<(), B> {
        if const { N::VALUE == U::Index::VALUE }
            && let Ok(node) = N::cast::<U::Index, Muts<'_, Members<F>>>(node)
        {
            match (*walker.step.0)(U::from_mut(node)) {
                Flow::Continue => {}
                Flow::Prune => return Ok(()),
                Flow::Break(value) => return Err(value),
            }
        }
        walker.fields_mut::<F, N>(node)
    }
}

/// The same, children first.
struct Up<'f, Function: ?Sized, U>(&'f mut Function, PhantomData<fn(&mut U)>);

impl<'a, F: WritableFamily + 'a, U: MemberOf<F>, E, Function: ?Sized + FnMut(&mut U) -> Result<(), E>>
    Step<'a, Writing<F, E>> for Up<'_, Function, U>
{
    #[inline(always)]
    fn child<N: Index>(
        walker: &mut Walker<Writing<F, E>, Self>,
        node: &'a mut F::Member<N>,
    ) -> Result<(), E> {
        let walked = walker.fields_mut::<F, N>(&mut *node);
        if const { N::VALUE == U::Index::VALUE }
            && let Ok(()) = walked
            && let Ok(node) = N::cast::<U::Index, Muts<'_, Members<F>>>(node)
        {
            return (*walker.step.0)(U::from_mut(node));
        }
        walked
    }
}
