//! Rewriting to a fixed point.

use super::base::Arena;
use super::id::Id;
use super::replace::Replacements;
use crate::deep::DeepClone;
use crate::doc::example;
use crate::plumbing::{always, erase};
use crate::repr::{Index, MemberOf, Repr};
use crate::rewrite::{NoFixedPoint, Phase, Steps};
use crate::schemes::Flow;

impl<T: Repr> Arena<T> {
    /// [`Rewrite::normalise`](crate::rewrite::Rewrite::normalise) on the term at `root`: what it comes to when `rule`
    /// has nothing more to give for any `U` in it. To give the node itself counts as `None`.
    ///
    /// Children come first, as in [`Innermost`](crate::rewrite::StepOrder::Innermost), and what is in normal form is
    /// not entered again. So `rule` must depend on the node alone.
    ///
    /// # Errors
    ///
    /// When it has taken more than `limit` steps for each node that `root` reaches. The nodes that it has added stay
    /// until a [`retain`](Self::retain).
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let (one, three) = (arena.build(ExprF::Num(1)), arena.build(ExprF::Num(3)));
    /// let ones = arena.normalise(three, 100, |arena, node| match arena.inspect(node) {
    ///     ExprF::Num(&n) if n > 1 => {
    ///         let less = arena.build(ExprF::Num(n - 1));
    ///         Some(arena.build(ExprF::Add(less, one)))
    ///     }
    ///     _ => None,
    /// });
    /// assert_eq!(arena.extract(ones.unwrap()), add(add(Expr::Num(1), Expr::Num(1)), Expr::Num(1)));
    /// ```
    #[inline]
    #[track_caller]
    pub fn normalise<U: MemberOf<T::Family>, Root: MemberOf<T::Family>>(
        &mut self,
        root: Id<Root>,
        limit: usize,
        mut rule: impl FnMut(&mut Self, Id<U>) -> Option<Id<U>>,
    ) -> Result<Id<Root>, NoFixedPoint>
    where
        T: DeepClone,
    {
        always(self.try_normalise(root, limit, move |arena, node| Ok(rule(arena, node))))
    }

    /// [`normalise`](Self::normalise) that stops at the first error. That is the outer one, so `??` passes on both.
    #[track_caller]
    pub fn try_normalise<U: MemberOf<T::Family>, Root: MemberOf<T::Family>, E>(
        &mut self,
        root: Id<Root>,
        limit: usize,
        mut rule: impl FnMut(&mut Self, Id<U>) -> Result<Option<Id<U>>, E>,
    ) -> Result<Result<Id<Root>, NoFixedPoint>, E>
    where
        T: DeepClone,
    {
        let root = self.node(root);
        let mut steps = Steps::new(limit, self.nodes.plan(&[root], None).0.nodes.len());
        let step = |arena: &mut Self, node, _, phase| {
            let node = Id::new(node);
            let new = if phase == Phase::Up { rule(arena, node)? } else { None };
            let Some(new) = new.filter(|&new| new != node) else { return Ok((None, Flow::Continue)) };
            if steps.are_running_out() && arena.contains(node) {
                steps.note(None, arena.constructor_name(node));
            }
            steps.taken += 1;
            Ok((Some(new.number()), if steps.are_too_many() { Flow::Break(()) } else { Flow::Continue }))
        };
        erase!(step as dyn FnMut(&mut Self, u64, u64, Phase) -> super::replace::Verdict<E>);
        let normal = self.replace(root, U::Index::VALUE, Replacements::AreRewritten, step)?;
        Ok(steps.into_result().map(|_| self.nodes.ids.id(normal)))
    }
}
