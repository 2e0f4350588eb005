//! Rewrites, which add new nodes above what they replace.

use alloc::vec::Vec;

use super::base::Arena;
use super::id::Id;
use super::node_map::NodeMap;
use super::nodes::Nodes;
use crate::deep::DeepClone;
use crate::doc::example;
use crate::plumbing::{Stack, always, erase};
use crate::repr::{Index, MemberOf, Repr};
use crate::rewrite::Phase;
use crate::schemes::Flow;

/// What a rule says of a node, with the number of an id.
pub(super) type Verdict<E> = Result<(Option<u64>, Flow), E>;

/// What becomes of the terms that a rule gives on the way up.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Replacements {
    Stay,
    AreRewritten,
}

impl<T: Repr> Arena<T> {
    /// The term at `root`, with what `rule` gives in the place of each `U`, children first. `None` keeps the node.
    ///
    /// `rule(arena, node, old)` is called once for each node `old` that `root` reaches. `node` is that with its children
    /// replaced, so read `node`, and look `old` up in tables that you made before.
    ///
    /// No node changes: those above a replacement are added anew, and if there is none the result is `root`. It is
    /// linear in what `root` reaches, and does not recurse.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let root = arena.insert(&add(add(Expr::Num(1), Expr::Num(2)), Expr::Num(3)));
    /// let folded = arena.replace_up(root, |arena, node: Id<Expr>, _old| {
    ///     let ExprF::Add(a, b) = arena.inspect(node) else { return None };
    ///     let (ExprF::Num(&a), ExprF::Num(&b)) = (arena.inspect(a), arena.inspect(b)) else { return None };
    ///     Some(arena.build(ExprF::Num(a + b)))
    /// });
    /// assert_eq!(arena.extract(folded), Expr::Num(6));
    /// ```
    #[inline]
    #[must_use = "the term at `root` does not change"]
    #[track_caller]
    pub fn replace_up<U: MemberOf<T::Family>, Root: MemberOf<T::Family>>(
        &mut self,
        root: Id<Root>,
        mut rule: impl FnMut(&mut Self, Id<U>, Id<U>) -> Option<Id<U>>,
    ) -> Id<Root>
    where
        T: DeepClone,
    {
        always(self.try_replace_up(root, move |arena, node, old| Ok(rule(arena, node, old))))
    }

    /// [`replace_up`](Self::replace_up) with a rule that may fail. It stops at the first error.
    #[inline]
    #[track_caller]
    pub fn try_replace_up<U: MemberOf<T::Family>, Root: MemberOf<T::Family>, E>(
        &mut self,
        root: Id<Root>,
        mut rule: impl FnMut(&mut Self, Id<U>, Id<U>) -> Result<Option<Id<U>>, E>,
    ) -> Result<Id<Root>, E>
    where
        T: DeepClone,
    {
        let rule = move |arena: &mut Self, node, old, phase| match phase {
            Phase::Down => Ok((None, Flow::Continue)),
            Phase::Up => Ok((rule(arena, Id::new(node), Id::new(old))?.map(Id::number), Flow::Continue)),
        };
        erase!(rule as dyn FnMut(&mut Self, u64, u64, Phase) -> Verdict<E>);
        self.replace(self.node(root), U::Index::VALUE, Replacements::Stay, rule)
            .map(|node| self.nodes.ids.id(node))
    }

    /// [`replace_up`](Self::replace_up), but parents first. It goes on into the children of what `rule` gives.
    ///
    /// No node has changed when it is reached, so there is no `old`.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let (zero, half) = (arena.build(ExprF::Num(0)), arena.insert(&add(Expr::Num(1), Expr::Num(2))));
    /// let root = arena.build(ExprF::Add(half, half));
    /// let edited = arena.replace_down(root, |_, node| (node == half).then_some(zero));
    /// assert_eq!(arena.extract(edited), add(Expr::Num(0), Expr::Num(0)));
    /// ```
    #[inline]
    #[must_use = "the term at `root` does not change"]
    #[track_caller]
    pub fn replace_down<U: MemberOf<T::Family>, Root: MemberOf<T::Family>>(
        &mut self,
        root: Id<Root>,
        mut rule: impl FnMut(&mut Self, Id<U>) -> Option<Id<U>>,
    ) -> Id<Root>
    where
        T: DeepClone,
    {
        always(self.try_replace_down(root, move |arena, node| Ok(rule(arena, node))))
    }

    /// [`replace_down`](Self::replace_down) with a rule that may fail. It stops at the first error.
    #[inline]
    #[track_caller]
    pub fn try_replace_down<U: MemberOf<T::Family>, Root: MemberOf<T::Family>, E>(
        &mut self,
        root: Id<Root>,
        mut rule: impl FnMut(&mut Self, Id<U>) -> Result<Option<Id<U>>, E>,
    ) -> Result<Id<Root>, E>
    where
        T: DeepClone,
    {
        self.try_replace_down_up(root, move |arena, node, phase| match phase {
            Phase::Down => Ok((rule(arena, node)?, Flow::Continue)),
            Phase::Up => Ok((None, Flow::Continue)),
        })
    }

    /// [`Rewrite::replace_down_up`](crate::rewrite::Rewrite::replace_down_up) on the term at `root`: `rule` is called before
    /// the children of each `U` and after them, once for each node.
    ///
    /// Its replacement, if any, goes in first. Then [`Flow::Prune`] passes over the children, and [`Flow::Break`] leaves
    /// all later places as they are. It costs only what it enters, so a rule that prunes makes a small edit cheap.
    /// The items of a `HashMap` come in no fixed order.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// use polytypic::rewrite::{Flow, Phase};
    ///
    /// let (one, two) = (arena.build(ExprF::Num(1)), arena.build(ExprF::Num(2)));
    /// let half = arena.build(ExprF::Add(one, one));
    /// let root = arena.build(ExprF::Add(half, half));
    /// // Only the first `1` changes, though all four are one node.
    /// let edited = arena.replace_down_up(root, |_, node, phase| match phase {
    ///     Phase::Down if node == one => (Some(two), Flow::Break(())),
    ///     _ => (None, Flow::Continue),
    /// });
    /// assert_eq!(arena.extract(edited), add(add(Expr::Num(2), Expr::Num(1)), arena.extract(half)));
    /// ```
    #[inline]
    #[must_use = "the term at `root` does not change"]
    #[track_caller]
    pub fn replace_down_up<U: MemberOf<T::Family>, Root: MemberOf<T::Family>>(
        &mut self,
        root: Id<Root>,
        mut rule: impl FnMut(&mut Self, Id<U>, Phase) -> (Option<Id<U>>, Flow),
    ) -> Id<Root>
    where
        T: DeepClone,
    {
        always(self.try_replace_down_up(root, move |arena, node, phase| Ok(rule(arena, node, phase))))
    }

    /// [`replace_down_up`](Self::replace_down_up) with a rule that may fail. It stops at the first error.
    #[inline]
    #[track_caller]
    pub fn try_replace_down_up<U: MemberOf<T::Family>, Root: MemberOf<T::Family>, E>(
        &mut self,
        root: Id<Root>,
        mut rule: impl FnMut(&mut Self, Id<U>, Phase) -> Result<(Option<Id<U>>, Flow), E>,
    ) -> Result<Id<Root>, E>
    where
        T: DeepClone,
    {
        let rule = move |arena: &mut Self, node, _, phase| {
            rule(arena, Id::new(node), phase).map(|(new, flow)| (new.map(Id::number), flow))
        };
        erase!(rule as dyn FnMut(&mut Self, u64, u64, Phase) -> Verdict<E>);
        self.replace(self.node(root), U::Index::VALUE, Replacements::Stay, rule)
            .map(|node| self.nodes.ids.id(node))
    }

    pub(super) fn replace<E>(
        &mut self,
        root: u32,
        member: usize,
        replacements: Replacements,
        mut rule: impl FnMut(&mut Self, u64, u64, Phase) -> Verdict<E>,
    ) -> Result<u32, E>
    where
        T: DeepClone,
    {
        let mut ask = |arena: &mut Self, node: u32, old: u32, phase| {
            let Nodes { stock, ids, .. } = &arena.nodes;
            if stock.member(node) != member {
                return Ok((node, Flow::Continue));
            }
            let newest = ids.number(arena.len() as u32 - 1);
            let (node_number, old_number) = (ids.number(node), ids.number(old));
            let (new, flow) = rule(arena, node_number, old_number, phase)?;
            assert!(
                arena.nodes.ids.find(newest).is_some(),
                "a rule must not call `retain`, nor put another arena in this one's place"
            );
            Ok((new.map_or(node, |new| arena.nodes.ids.node(new)), flow))
        };
        // The children of all open nodes. Each gives way to its result when it is done.
        let (mut list, mut open, mut next) = (Vec::from([root]), Vec::<Open>::new(), 0);
        let (mut results, mut has_ended) = (NodeMap::below(root + 1), false);
        Stack::new().for_many(|| {
            loop {
                let new = if let Some(&old) = list.get(next).filter(|_| !has_ended) {
                    let Some(new) = results.get(old) else {
                        let (node, flow) = ask(self, old, old, Phase::Down)?;
                        open.push(Open { node, position: next, first: list.len(), has_changed: false });
                        (next, has_ended) = (list.len(), flow == Flow::Break(()));
                        if flow == Flow::Continue {
                            self.nodes.list_children(node, &mut list);
                        }
                        continue;
                    };
                    new
                } else {
                    let Some(Open { mut node, position, first, has_changed }) = open.pop() else {
                        return Ok(list[0]);
                    };
                    if has_changed {
                        node = Nodes::copy(None, node, &list[first..], &mut self.nodes);
                    }
                    list.truncate(first);
                    if !has_ended {
                        let (new, flow) = ask(self, node, list[position], Phase::Up)?;
                        let is_replaced = new != node;
                        (node, has_ended) = (new, flow == Flow::Break(()));
                        if replacements == Replacements::AreRewritten && !has_ended {
                            if !is_replaced {
                                results.insert(node, node);
                            } else if let Some(normal) = results.get(node) {
                                node = normal;
                            } else {
                                open.push(Open { node, position, first, has_changed: false });
                                next = first;
                                self.nodes.list_children(node, &mut list);
                                continue;
                            }
                        }
                    }
                    results.insert(list[position], node);
                    next = position;
                    node
                };
                if let Some(parent) = open.last_mut() {
                    parent.has_changed |= new != list[next];
                }
                list[next] = new;
                next += 1;
            }
        })
    }
}

/// A node whose children are under way.
struct Open {
    /// The one at `position`, or what has replaced that.
    node: u32,
    /// Where it is itself in the list of the walk, and where its children begin.
    position: usize,
    first: usize,
    /// Whether one of them has.
    has_changed: bool,
}
