//! The trait that has the methods.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::children;
use super::edit::{Child, Rewritable, Root, StopAt};
use super::fixpoint::{InPlace, NoFixedPoint, StepOrder, normalise};
use super::graph::Graph;
use super::replace::{Phase, run};
use super::rules::Rules;
use super::stops::At;
use crate::doc::example;
use crate::passes::Nodes;
use crate::plumbing::{always, erase};
use crate::repr::{MemberOf, Repr};
use crate::schemes::Flow;

type FamilyOf<V> = <<V as Root>::Node as Repr>::Family;

/// Rewrites that keep sharing, for every [`Repr`] type and for an `Rc` or `Arc` of one.
///
/// Each sees a node behind a shared pointer once, and gives all its holders the same result. Other owners
/// see no change, and a pointer with no change behind it stays the same pointer. All are safe at any
/// depth. After an error or a stop the changes so far remain, for the holders that were reached. After a panic the
/// value is whole too, but lacks those in the shared nodes that were being walked.
///
/// The examples use this type:
///
/// ```
#[doc = example!(plan)]
/// ```
pub trait Rewrite: Root {
    /// Puts what `rule` gives in the place of each `U`, children before parents. Says whether it gave anything.
    ///
    /// It equals [`transform_up`](crate::Transform::transform_up) on the unshared value. It is linear in the graph, and
    /// copies only the nodes that others own on the way down to a change. With no change and no shared node, it
    /// allocates nothing.
    ///
    /// ```
    #[doc = example!(hidden plan)]
    /// let (people, orders) = (scan("people"), scan("orders"));
    /// let mut plan = Plan::Union(sort(sort(people.clone())), orders.clone());
    ///
    /// assert!(plan.replace_up(|node: &Plan| match node {
    ///     Plan::Sort(input) if matches!(**input, Plan::Sort(_)) => Some((**input).clone()),
    ///     _ => None,
    /// }));
    /// assert_eq!(plan, Plan::Union(sort(people), orders.clone()));
    /// assert!(matches!(&plan, Plan::Union(_, right) if Arc::ptr_eq(right, &orders)));
    /// ```
    #[inline]
    fn replace_up<U: MemberOf<FamilyOf<Self>>>(&mut self, mut rule: impl FnMut(&U) -> Option<U>) -> bool
    where
        Self::Node: Rewritable,
    {
        always(self.try_replace_up(move |node| Ok(rule(node))))
    }

    /// [`replace_up`](Self::replace_up) that stops at the first error.
    #[inline]
    fn try_replace_up<U: MemberOf<FamilyOf<Self>>, E>(
        &mut self,
        mut rule: impl FnMut(&U) -> Result<Option<U>, E>,
    ) -> Result<bool, E>
    where
        Self::Node: Rewritable,
    {
        let mut rule = move |node: &U, _| rule(node).map(|new| (new, Flow::Continue));
        erase!(&mut rule as dyn FnMut(&U, Phase) -> Result<(Option<U>, Flow), E>);
        run::<Self, U, E, _, false, true>(self, rule)
    }

    /// [`replace_up`](Self::replace_up), but parents first. It goes on into the children of what `rule` gives.
    ///
    /// It equals [`transform_down`](crate::Transform::transform_down) on the unshared value.
    ///
    /// ```
    #[doc = example!(hidden plan)]
    /// let mut plan = sort(Arc::new(Plan::Union(scan("a"), Arc::new(Plan::Union(scan("b"), scan("c"))))));
    /// plan.replace_down(|node: &Plan| {
    ///     let Plan::Sort(input) = node else { return None };
    ///     let Plan::Union(left, right) = &**input else { return None };
    ///     Some(Plan::Union(sort(left.clone()), sort(right.clone())))
    /// });
    /// let rest = Arc::new(Plan::Union(sort(scan("b")), sort(scan("c"))));
    /// assert_eq!(*plan, Plan::Union(sort(scan("a")), rest));
    /// ```
    #[inline]
    fn replace_down<U: MemberOf<FamilyOf<Self>>>(&mut self, mut rule: impl FnMut(&U) -> Option<U>) -> bool
    where
        Self::Node: Rewritable,
    {
        always(self.try_replace_down(move |node| Ok(rule(node))))
    }

    /// [`replace_down`](Self::replace_down) that stops at the first error.
    #[inline]
    fn try_replace_down<U: MemberOf<FamilyOf<Self>>, E>(
        &mut self,
        mut rule: impl FnMut(&U) -> Result<Option<U>, E>,
    ) -> Result<bool, E>
    where
        Self::Node: Rewritable,
    {
        let mut rule = move |node: &U, _| rule(node).map(|new| (new, Flow::Continue));
        erase!(&mut rule as dyn FnMut(&U, Phase) -> Result<(Option<U>, Flow), E>);
        run::<Self, U, E, _, true, false>(self, rule)
    }

    /// Calls `rule` before the children of each `U` and after them, with pruning and early exit.
    ///
    /// Its replacement, if any, goes in first. Then [`Flow::Prune`] passes over the children, so that the call for
    /// [`Phase::Up`] comes next, and [`Flow::Break`] ends the whole pass.
    ///
    /// ```
    #[doc = example!(hidden plan)]
    /// // Renames the first table that is not below a sort.
    /// let mut plan = Plan::Union(sort(scan("a")), Arc::new(Plan::Union(scan("b"), scan("c"))));
    /// plan.replace_down_up(|node: &Plan, phase| match (phase, node) {
    ///     (Phase::Down, Plan::Sort(_)) => (None, Flow::Prune),
    ///     (Phase::Up, Plan::Scan(_)) => (Some(Plan::Scan("new")), Flow::Break(())),
    ///     _ => (None, Flow::Continue),
    /// });
    /// assert_eq!(plan, Plan::Union(sort(scan("a")), Arc::new(Plan::Union(scan("new"), scan("c")))));
    /// ```
    #[inline]
    fn replace_down_up<U: MemberOf<FamilyOf<Self>>>(
        &mut self,
        mut rule: impl FnMut(&U, Phase) -> (Option<U>, Flow),
    ) -> bool
    where
        Self::Node: Rewritable,
    {
        always(self.try_replace_down_up(move |node, phase| Ok(rule(node, phase))))
    }

    /// [`replace_down_up`](Self::replace_down_up) that stops at the first error.
    #[inline]
    fn try_replace_down_up<U: MemberOf<FamilyOf<Self>>, E>(
        &mut self,
        mut rule: impl FnMut(&U, Phase) -> Result<(Option<U>, Flow), E>,
    ) -> Result<bool, E>
    where
        Self::Node: Rewritable,
    {
        erase!(&mut rule as dyn FnMut(&U, Phase) -> Result<(Option<U>, Flow), E>);
        run::<Self, U, E, _, true, true>(self, rule)
    }

    /// Puts what `rule` gives in the place of each of the nearest nodes of a member, left to right, through other
    /// members. Says whether it gave anything. It is the default arm of a rewrite that recurses by itself.
    ///
    /// `C` is the member, or an `Rc` or `Arc` of it. Where the value holds a child by that pointer, the rule gets and
    /// gives the very pointer; elsewhere it works on a copy. Unlike the other rewrites, it calls the rule for each
    /// place that holds a shared node. A node on the way that others own is cloned on trial.
    ///
    /// ```
    #[doc = example!(hidden plan)]
    /// let (people, orders) = (scan("people"), scan("orders"));
    /// let mut plan = Plan::Union(people.clone(), people.clone());
    /// let mut new = [None, Some(sort(orders.clone()))].into_iter();
    ///
    /// assert!(plan.replace_children(|_: &Arc<Plan>| new.next()?));
    /// assert_eq!(plan, Plan::Union(people.clone(), sort(orders)));
    /// assert!(matches!(&plan, Plan::Union(left, _) if Arc::ptr_eq(left, &people)));
    /// ```
    #[inline]
    fn replace_children<C: Child<Node: Repr<Family = FamilyOf<Self>>>>(
        &mut self,
        mut rule: impl FnMut(&C) -> Option<C>,
    ) -> bool
    where
        Self::Node: Rewritable,
    {
        always(self.try_replace_children(move |child| Ok(rule(child))))
    }

    /// [`replace_children`](Self::replace_children) that stops at the first error.
    #[inline]
    fn try_replace_children<C: Child<Node: Repr<Family = FamilyOf<Self>>>, E>(
        &mut self,
        mut rule: impl FnMut(&C) -> Result<Option<C>, E>,
    ) -> Result<bool, E>
    where
        Self::Node: Rewritable,
    {
        erase!(&mut rule as dyn FnMut(&C) -> Result<Option<C>, E>);
        children::run::<Self, C, E, _>(self, rule)
    }

    /// Applies `rule` until it applies nowhere, and returns how often it did.
    ///
    /// The rule changes a `U` in place and says whether it did; each change is a step. With
    /// [`AnyNode`](crate::passes::AnyNode) for `U` it gets the nodes of all members. It is tried a few times for each
    /// node and step, whether the work moves up or down, in [no fixed order](StepOrder::Sweeps). It must depend on the
    /// node alone, and change nothing when it says `false`. At a shared node it gets a trial copy.
    ///
    /// # Errors
    ///
    /// When it has taken more than `limit` steps *for each node* that the value had at the start. So the limit does
    /// not depend on the value's size, and 100 suits most rules.
    ///
    /// ```
    #[doc = example!(hidden plan)]
    /// let mut plan = (0..1_000).fold(scan("a"), |input, _| sort(input));
    /// let steps = plan.normalise(100, |node: &mut Plan| match node {
    ///     Plan::Sort(input) if matches!(**input, Plan::Sort(_)) => {
    ///         *node = (**input).clone();
    ///         true
    ///     }
    ///     _ => false,
    /// });
    /// assert_eq!((steps, plan), (Ok(999), sort(scan("a"))));
    /// ```
    #[inline]
    fn normalise<U: Nodes<FamilyOf<Self>> + ?Sized>(
        &mut self,
        limit: usize,
        mut rule: impl FnMut(&mut U) -> bool,
    ) -> Result<usize, NoFixedPoint>
    where
        Self::Node: Rewritable,
    {
        always(self.try_normalise(limit, move |node: &mut U| Ok::<_, Infallible>(rule(node))))
    }

    /// [`normalise`](Self::normalise) that stops at the first error. That is the outer one, so `??` passes on both.
    #[inline]
    fn try_normalise<U: Nodes<FamilyOf<Self>> + ?Sized, E>(
        &mut self,
        limit: usize,
        mut rule: impl FnMut(&mut U) -> Result<bool, E>,
    ) -> Result<Result<usize, NoFixedPoint>, E>
    where
        Self::Node: Rewritable,
    {
        erase!(&mut rule as dyn FnMut(&mut U) -> Result<bool, E>);
        normalise(self, limit, StepOrder::Sweeps, InPlace(rule, PhantomData))
    }

    /// [`normalise`](Self::normalise) with a set of [`Rules`], in the `order` of your choice.
    ///
    /// # Errors
    ///
    /// As for `normalise`. The error names the rules that still fired.
    fn normalise_with<T: Repr<Family = FamilyOf<Self>>>(
        &mut self,
        limit: usize,
        order: StepOrder,
        rules: &mut Rules<'_, T>,
    ) -> Result<usize, NoFixedPoint>
    where
        Self::Node: Rewritable,
    {
        always(self.try_normalise_with(limit, order, rules))
    }

    /// [`normalise_with`](Self::normalise_with) that stops at the first error, which is the outer one.
    fn try_normalise_with<T: Repr<Family = FamilyOf<Self>>, E>(
        &mut self,
        limit: usize,
        order: StepOrder,
        rules: &mut Rules<'_, T, E>,
    ) -> Result<Result<usize, NoFixedPoint>, E>
    where
        Self::Node: Rewritable,
    {
        rules.run(self, limit, order)
    }

    /// This value, for folds and queries that see each shared node once.
    #[inline]
    fn as_graph(&self) -> Graph<'_, Self::Node, Self::Stops> {
        Graph::new(Self::__node(self))
    }

    /// This value, for queries that come to each node of the member `X` but do not go below it. The root is entered,
    /// whatever it is. As after [`as_graph`](Self::as_graph), a shared node comes once. There are no folds with a stop.
    ///
    /// ```
    #[doc = example!(subquery)]
    /// let inputs = filter.stop_at::<Expr>().children();
    /// let expressions = filter.stop_at::<Plan>().children_of::<Expr>();
    /// let subqueries = test.stop_at::<Plan>().children_of::<Plan>();
    /// assert!(inputs.eq([&*people]) && expressions.eq([&test]) && subqueries.eq([&*orders]));
    /// }
    /// ```
    #[inline]
    fn stop_at<X: MemberOf<FamilyOf<Self>>>(&self) -> Graph<'_, Self::Node, At<X, Self::Stops>> {
        Graph::new(Self::__node(self))
    }

    /// [`stop_at`](Self::stop_at) for the rewrites of this trait. A rule for `X` gets each `X`, but nothing below one.
    ///
    /// The limit of `normalise` then goes by the nodes up to the stops. Rules that lift many from behind one need a higher one.
    /// The prelude's `transform_up` takes no stop: use `replace_up`.
    ///
    /// ```
    #[doc = example!(hidden subquery)]
    /// let mut plan = filter;
    /// plan.stop_at_mut::<Expr>().replace_up(|node: &Plan| matches!(node, Plan::Scan(_)).then_some(Plan::Scan("new")));
    /// assert_eq!(plan, Plan::Filter(Filter { test, input: Arc::new(Plan::Scan("new")) }));
    /// # }
    /// ```
    #[inline]
    fn stop_at_mut<X: MemberOf<FamilyOf<Self>>>(&mut self) -> StopAt<'_, Self, X> {
        StopAt(self, PhantomData)
    }
}

impl<V: Root> Rewrite for V {}
