//! Read-only visits.

use core::convert::Infallible;
use core::marker::PhantomData;
use core::ops::ControlFlow;

use super::Descendants;
use crate::doc::example;
use crate::layer::{Refs, Scan};
use crate::plumbing::erase;
use crate::repr::code::{Nothing, Ref};
use crate::repr::walk::{Any, Pass, Reads, Step, Walker};
use crate::repr::{Family, Index, MemberOf, Members, Repr, Stored};

/// What a visit does after it has entered a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
#[non_exhaustive]
pub enum Flow<B = ()> {
    /// Goes on to the node's children.
    Continue,
    /// Skips the node's children.
    Prune,
    /// Ends the whole visit with a value.
    Break(B),
}

impl<B, E> Flow<Result<B, E>> {
    /// A fallible visit is one that breaks with its error.
    #[inline]
    pub(crate) fn carrying(flow: Result<Flow<B>, E>) -> Self {
        match flow {
            Ok(Flow::Continue) => Self::Continue,
            Ok(Flow::Prune) => Self::Prune,
            Ok(Flow::Break(value)) => Self::Break(Ok(value)),
            Err(error) => Self::Break(Err(error)),
        }
    }
}

/// The end of a visit by [`Flow::carrying`].
#[inline]
pub(crate) fn fallible_visit<B, E>(end: ControlFlow<Result<B, E>>) -> Result<ControlFlow<B>, E> {
    end.break_value().map_or(Ok(ControlFlow::Continue(())), |value| value.map(ControlFlow::Break))
}

/// Hears of every node of the family `F`, before and after its children.
///
/// Tell the members apart with [`Query::as_member`].
///
/// ```
#[doc = example!(hidden expr)]
/// use std::ops::ControlFlow;
/// use polytypic::{Flow, Single, Visitor};
///
/// struct Brackets(String);
/// impl<'a> Visitor<'a, Single<Expr>> for Brackets {
///     type Break = ();
///     fn enter<T: Repr<Family = Single<Expr>>>(&mut self, node: &'a T) -> Flow {
///         self.0.push('(');
///         if let Some(Expr::Num(n)) = node.as_member() {
///             self.0 += &n.to_string();
///         }
///         Flow::Continue
///     }
///     fn exit<T: Repr<Family = Single<Expr>>>(&mut self, _: &'a T) -> ControlFlow<()> {
///         self.0.push(')');
///         ControlFlow::Continue(())
///     }
/// }
///
/// let mut brackets = Brackets(String::new());
/// assert!(add(Expr::Num(1), Expr::Num(2)).visit_with(&mut brackets).is_continue());
/// assert_eq!(brackets.0, "((1)(2))");
/// ```
pub trait Visitor<'a, F: Family> {
    /// What an early exit gives.
    type Break;

    /// Called before the node's children.
    #[inline]
    fn enter<T: Repr<Family = F>>(&mut self, _node: &'a T) -> Flow<Self::Break> {
        Flow::Continue
    }

    /// Called after the node's children, also if they were pruned.
    #[inline]
    fn exit<T: Repr<Family = F>>(&mut self, _node: &'a T) -> ControlFlow<Self::Break> {
        ControlFlow::Continue(())
    }
}

/// Queries, for every [`Repr`] type. They go in pre-order, left to right, through all members of
/// the family, safely at any depth.
///
/// They take each way to a shared node. After [`as_graph`](crate::rewrite::Rewrite::as_graph), it comes once.
///
/// The examples use this type:
///
/// ```
#[doc = example!(expr)]
/// ```
pub trait Query: Repr {
    /// The nearest values of `Self` below this one, passing through other members.
    ///
    /// So a filter's children include the subquery in its predicate. For only what a node holds itself, use
    /// [`direct`](crate::passes::Passes::direct).
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// let sum = add(Expr::Num(1), add(Expr::Num(2), Expr::Num(3)));
    /// assert_eq!(sum.children().count(), 2);
    /// ```
    fn children(&self) -> Descendants<'_, Self> {
        self.children_of()
    }

    /// The nearest values of the member `U` below this one.
    fn children_of<U: MemberOf<Self::Family>>(&self) -> Descendants<'_, U> {
        Descendants::nearest_below(self)
    }

    /// This value, then every value of `Self` below it.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// let sum = add(Expr::Num(1), Expr::Num(2));
    /// assert!(sum.descendants().eq([&sum, &Expr::Num(1), &Expr::Num(2)]));
    /// ```
    fn descendants(&self) -> Descendants<'_, Self> {
        self.descendants_of()
    }

    /// Every value of the member `U` in this one, itself included.
    ///
    /// The iterator keeps its pending nodes on the heap. [`for_each_of`](Self::for_each_of) and
    /// [`visit`](Self::visit) are faster and allocate nothing.
    fn descendants_of<U: MemberOf<Self::Family>>(&self) -> Descendants<'_, U> {
        Descendants::all_in(self)
    }

    /// Calls `action` on every value of the member `U` in this one, itself included.
    #[inline]
    fn for_each_of<'a, U: MemberOf<Self::Family> + 'a>(&'a self, mut action: impl FnMut(&'a U)) {
        let ControlFlow::Continue(()) = self.visit(|node| -> Flow<Infallible> {
            action(node);
            Flow::Continue
        });
    }

    /// [`for_each_of`](Self::for_each_of) with pruning and early exit.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// use polytypic::Flow;
    ///
    /// let first_even = add(Expr::Num(1), Expr::Num(2)).visit(|node: &Expr| match node {
    ///     Expr::Num(n) if n % 2 == 0 => Flow::Break(*n),
    ///     _ => Flow::Continue,
    /// });
    /// assert_eq!(first_even.break_value(), Some(2));
    /// ```
    #[inline]
    fn visit<'a, U: MemberOf<Self::Family> + 'a, B>(
        &'a self,
        mut enter: impl FnMut(&'a U) -> Flow<B>,
    ) -> ControlFlow<B> {
        erase!(&mut enter as dyn FnMut(&'a U) -> Flow<B>);
        visit_root(self, Scan::default(), Down(enter, PhantomData))
    }

    /// Shows every node of every member to `visitor`.
    ///
    /// Where closures will do, [`visit_in`](crate::passes::Passes::visit_in) or [`fold_in`](crate::passes::Passes::fold_in)
    /// with `AnyNode` is shorter, and keeps the scopes for you.
    #[inline]
    fn visit_with<'a, V: Visitor<'a, Self::Family>>(&'a self, visitor: &mut V) -> ControlFlow<V::Break> {
        visit_root(self, Scan::default(), Visit(visitor))
    }

    /// This value as a `U`, if `Self` is `U`. The answer is known at compile time.
    #[inline(always)]
    fn as_member<U: MemberOf<Self::Family>>(&self) -> Option<&U> {
        if const { Self::Index::VALUE == U::Index::VALUE }
            && let Ok(member) = Self::Index::cast::<U::Index, Refs<'_, Members<Self::Family>>>(self)
        {
            return Some(U::from_ref(member));
        }
        None
    }
}

impl<T: Repr> Query for T {}

#[inline]
pub(crate) fn visit_root<'a, T: Repr, B, P>(root: &'a T, pass: P, step: impl Step<'a, P>) -> ControlFlow<B>
where
    P: Pass<'a, Source = Ref<Stored<T::Family>>, Target = Nothing, Access = Reads, Bound = Any, Error = B>,
{
    let mut walker = Walker::new(pass, step);
    walker.child::<T::Index>(root).map_or_else(ControlFlow::Break, ControlFlow::Continue)
}

/// The step of a visit by a [`Visitor`].
pub(crate) struct Visit<V>(pub V);

impl<'a, F: Family + 'a, B, V: Visitor<'a, F, Break = B>, P> Step<'a, P> for Visit<V>
where
    P: Pass<'a, Source = Ref<Stored<F>>, Target = Nothing, Access = Reads, Bound = Any, Error = B>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(walker: &mut Walker<P, Self>, node: &'a F::Member<N>) -> Result<(), B> {
        match walker.step.0.enter(node) {
            Flow::Continue => walker.fields::<F, N>(node)?,
            Flow::Prune => {}
            Flow::Break(value) => return Err(value),
        }
        walker.step.0.exit(node).break_value().map_or(Ok(()), Err)
    }
}

impl<'a, F: Family, V: Visitor<'a, F>> Visitor<'a, F> for &mut V {
    type Break = V::Break;

    #[inline]
    fn enter<T: Repr<Family = F>>(&mut self, node: &'a T) -> Flow<V::Break> {
        V::enter(self, node)
    }
    #[inline]
    fn exit<T: Repr<Family = F>>(&mut self, node: &'a T) -> ControlFlow<V::Break> {
        V::exit(self, node)
    }
}

/// The step of a visit by one closure. It is a `Visit` of less code and fewer calls.
struct Down<'f, Function: ?Sized, U>(&'f mut Function, PhantomData<fn(&U)>);

impl<'a, F: Family + 'a, U: MemberOf<F> + 'a, B, Function: ?Sized + FnMut(&'a U) -> Flow<B>, P> Step<'a, P>
    for Down<'_, Function, U>
where
    P: Pass<'a, Source = Ref<Stored<F>>, Target = Nothing, Access = Reads, Bound = Any, Error = B>,
{
    #[inline(always)]
    fn child<N: Index>(walker: &mut Walker<P, Self>, node: &'a F::Member<N>) -> Result<(), B> {
        if const { N::VALUE == U::Index::VALUE }
            && let Some(node) = node.as_member()
        {
            match (*walker.step.0)(node) {
                Flow::Continue => {}
                Flow::Prune => return Ok(()),
                Flow::Break(value) => return Err(value),
            }
        }
        walker.fields::<F, N>(node)
    }
}
