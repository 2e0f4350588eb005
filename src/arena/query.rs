//! Queries. They read no layer but for its children, so all their uses share one walk.

use alloc::vec::{IntoIter, Vec};
use core::convert::Infallible;
use core::ops::ControlFlow;

use super::base::Arena;
use super::id::Id;
use super::node_map::NodeMap;
use super::plan::Plan;
use crate::doc::example;
use crate::layer::shape::{Code, Slots};
use crate::repr::code::{Functor, Ref};
use crate::repr::{Family, Index, MemberOf, Repr};
use crate::schemes::{Flow, fallible_visit};

impl<T: Repr> Arena<T> {
    /// [`Query::children`](crate::Query::children) of `node`: the nearest nodes of its own type below it, through
    /// other members. One that is held twice comes twice.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let (one, sum) = (arena.build(ExprF::Num(1)), arena.insert(&add(Expr::Num(1), Expr::Num(1))));
    /// assert!(arena.children(sum).eq([one, one]));
    /// assert!(arena.descendants(sum).eq([sum, one]));
    /// ```
    #[track_caller]
    pub fn children<U: MemberOf<T::Family>>(&self, node: Id<U>) -> IntoIter<Id<U>> {
        self.children_of(node)
    }

    /// [`children`](Self::children) for the nodes of the member `U`.
    #[track_caller]
    pub fn children_of<U: MemberOf<T::Family>>(&self, node: Id<impl MemberOf<T::Family>>) -> IntoIter<Id<U>> {
        let (mut pending, mut nearest) = (Vec::new(), Vec::new());
        self.push_children(self.node(node), &mut pending);
        while let Some(node) = pending.pop() {
            if self.nodes.stock.member(node) == U::Index::VALUE {
                nearest.push(self.nodes.ids.id(node));
            } else {
                self.push_children(node, &mut pending);
            }
        }
        nearest.into_iter()
    }

    /// `root`, then each node of its type that it reaches, once, parents first.
    #[track_caller]
    pub fn descendants<U: MemberOf<T::Family>>(&self, root: Id<U>) -> IntoIter<Id<U>> {
        self.descendants_of(root)
    }

    /// [`descendants`](Self::descendants) for the nodes of the member `U`.
    #[track_caller]
    pub fn descendants_of<U: MemberOf<T::Family>>(
        &self,
        root: Id<impl MemberOf<T::Family>>,
    ) -> IntoIter<Id<U>> {
        let mut all = Vec::new();
        let ControlFlow::Continue(()) = self.visit(root, |node| -> Flow<Infallible> {
            all.push(node);
            Flow::Continue
        });
        all.into_iter()
    }

    /// [`Query::visit`](crate::Query::visit) on the term at `root`: each node of the member `U` once, by the first way
    /// to it, with pruning and early exit. It costs only what it enters.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// use polytypic::Flow;
    ///
    /// let root = arena.insert(&add(Expr::Num(1), Expr::Num(2)));
    /// let first_even = arena.visit(root, |node: Id<Expr>| match arena.inspect(node) {
    ///     ExprF::Num(n) if n % 2 == 0 => Flow::Break(*n),
    ///     _ => Flow::Continue,
    /// });
    /// assert_eq!(first_even.break_value(), Some(2));
    /// ```
    #[track_caller]
    pub fn visit<U: MemberOf<T::Family>, B>(
        &self,
        root: Id<impl MemberOf<T::Family>>,
        mut enter: impl FnMut(Id<U>) -> Flow<B>,
    ) -> ControlFlow<B> {
        let root = self.node(root);
        let (mut pending, mut entered) = (Vec::from([root]), NodeMap::below(root + 1));
        while let Some(node) = pending.pop() {
            if entered.get(node).is_some() {
                continue;
            }
            entered.insert(node, 0);
            let is_wanted = self.nodes.stock.member(node) == U::Index::VALUE;
            match if is_wanted { enter(self.nodes.ids.id(node)) } else { Flow::Continue } {
                Flow::Continue => self.push_children(node, &mut pending),
                Flow::Prune => {}
                Flow::Break(value) => return ControlFlow::Break(value),
            }
        }
        ControlFlow::Continue(())
    }

    /// [`visit`](Self::visit) that stops at the first error.
    #[track_caller]
    pub fn try_visit<U: MemberOf<T::Family>, B, E>(
        &self,
        root: Id<impl MemberOf<T::Family>>,
        mut enter: impl FnMut(Id<U>) -> Result<Flow<B>, E>,
    ) -> Result<ControlFlow<B>, E> {
        fallible_visit(self.visit(root, |node| Flow::carrying(enter(node))))
    }

    /// [`Passes::constructor_name`](crate::passes::Passes::constructor_name) of `node`.
    #[must_use]
    #[track_caller]
    pub fn constructor_name<U: MemberOf<T::Family>>(&self, node: Id<U>) -> &'static str {
        let layer = self.nodes.stock.get::<U::Index>(self.node(node));
        <T::Family as Family>::Member::<U::Index>::INFO
            .variant(<Code<T::Family, U::Index>>::variant::<Ref<Slots<T::Family>>>(&layer))
            .name()
    }

    /// Each node of its own type that `root` reaches, children first, with how often it is among the
    /// [`children`](Self::children) of those.
    ///
    /// Where the arena interns, a number above 1 marks a common subterm. Linear in the nodes that `root` reaches.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let part = || add(Expr::Num(1), Expr::Num(2));
    /// let root = arena.insert(&add(part(), part()));
    /// let common = arena.uses(root).filter(|&(_, uses)| uses > 1).map(|(node, _)| arena.extract(node));
    /// assert_eq!(Vec::from_iter(common), [part()]);
    /// ```
    #[track_caller]
    pub fn uses<U: MemberOf<T::Family>>(&self, root: Id<U>) -> IntoIter<(Id<U>, usize)> {
        self.uses_of(root)
    }

    /// [`uses`](Self::uses) for the nodes of the member `U`.
    #[track_caller]
    pub fn uses_of<U: MemberOf<T::Family>>(
        &self,
        root: Id<impl MemberOf<T::Family>>,
    ) -> IntoIter<(Id<U>, usize)> {
        let (plan, _) = self.nodes.plan(&[self.node(root)], None);
        let uses = self.count_uses(&plan, U::Index::VALUE);
        let all = plan.nodes.into_iter().zip(uses);
        let wanted = all.filter(|&(node, _)| self.nodes.stock.member(node) == U::Index::VALUE);
        Vec::from_iter(wanted.map(|(node, uses)| (self.nodes.ids.id(node), uses))).into_iter()
    }

    /// A node of another member hands each of its own uses on to its children.
    fn count_uses(&self, plan: &Plan, member: usize) -> Vec<usize> {
        let (mut uses, mut children) = (alloc::vec![0_usize; plan.nodes.len()], Vec::new());
        let mut operands = plan.operands.iter().rev();
        for (visit, &node) in plan.nodes.iter().enumerate().rev() {
            let ways = if self.nodes.stock.member(node) == member { 1 } else { uses[visit].max(1) };
            children.clear();
            self.nodes.list_children(node, &mut children);
            for &child in operands.by_ref().take(children.len()) {
                uses[child as usize] = uses[child as usize].saturating_add(ways);
            }
        }
        uses
    }

    /// The first child goes on top.
    fn push_children(&self, node: u32, pending: &mut Vec<u32>) {
        let first = pending.len();
        self.nodes.list_children(node, pending);
        pending[first..].reverse();
    }
}
