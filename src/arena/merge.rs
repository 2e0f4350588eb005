//! The fold of the bare tree. It builds no layer, so it is cheap to compile.

use alloc::vec::{Drain, Vec};

use typenum::U0;

use super::base::Arena;
use super::id::Id;
use super::nodes::Nodes;
use super::waiting::Waiting;
use crate::doc::example;
use crate::plumbing::{Stack, always};
use crate::repr::{Family, MemberOf, Repr, Same};

impl<T: Repr> Arena<T> {
    /// [`Fold::fold_tree`](crate::Fold::fold_tree) on the term at `root`. `merge` is called once for each node of each member.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let one = arena.build(ExprF::Num(1));
    /// let root = (0..100).fold(one, |half, _| arena.build(ExprF::Add(half, half)));
    /// assert_eq!(arena.fold_tree::<u32>(root, |heights| 1 + heights.max().unwrap_or(0)), 101);
    /// ```
    #[track_caller]
    pub fn fold_tree<R: Clone>(
        &self,
        root: Id<impl MemberOf<T::Family>>,
        mut merge: impl FnMut(Drain<'_, R>) -> R,
    ) -> R {
        always(self.try_fold_tree(root, move |results| Ok(merge(results))))
    }

    /// [`fold_tree`](Self::fold_tree) that stops at the first error.
    #[track_caller]
    pub fn try_fold_tree<R: Clone, E>(
        &self,
        root: Id<impl MemberOf<T::Family>>,
        merge: impl FnMut(Drain<'_, R>) -> Result<R, E>,
    ) -> Result<R, E> {
        self.nodes.merge(self.node(root), merge)
    }
}

impl<F: Family> Nodes<F> {
    fn merge<R: Clone, E>(
        &self,
        root: u32,
        mut merge: impl FnMut(Drain<'_, R>) -> Result<R, E>,
    ) -> Result<R, E> {
        let (plan, _) = self.plan(&[root], None);
        let (mut results, mut operands) = (Waiting::<F, Same<R>>::new(), plan.operands.iter());
        let (mut children, mut parts) = (Vec::new(), Vec::new());
        Stack::new().for_many(|| {
            for (&node, &uses) in plan.nodes.iter().zip(&plan.uses) {
                children.clear();
                self.list_children(node, &mut children);
                let visits = operands.by_ref().take(children.len());
                parts.extend(visits.map(|&visit| results.take::<U0>(visit, R::clone)));
                results.put::<U0>(merge(parts.drain(..))?, uses);
            }
            Ok(results.take::<U0>(plan.nodes.len() as u32 - 1, R::clone))
        })
    }
}
