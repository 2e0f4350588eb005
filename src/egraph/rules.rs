//! Our patterns as egg's.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use egg::{Analysis, ConditionalApplier, EGraph, ENodeOrVar, Id, Rewrite, Subst, Var};

use super::node::{Children, Node, Saturable};
use crate::deep::Deep;
use crate::layer::shape::{Slot, Slots};
use crate::layer::slotted::{Mapped, copy_layer};
use crate::layer::tagged::as_member;
use crate::plumbing::Stack;
use crate::repr::{Family, Index, WithMember};
use crate::rewrite::RuleError;
use crate::rewrite::pattern::{Over, Part, Pattern, Variables, show};
use crate::unify::{Unifiable, Unify, UnifyFamily};

impl<T: Saturable> Node<T> {
    /// One of our patterns as one of egg, to search with or for an applier of your own.
    ///
    /// It is a [`Term`](crate::Term) over a member, or a value of a member that has variables of its own. A pattern that is just
    /// a variable matches the e-classes of all members.
    ///
    /// # Panics
    ///
    /// If `Debug` shows two of its variables alike, as egg tells them apart by their text.
    #[must_use]
    pub fn pattern<P: Unify<Family: Over<T::Family>>>(pattern: &P) -> egg::Pattern<Self> {
        Self::pattern_among(pattern, &mut Variables::<P::Family>::default())
    }

    /// What egg calls the variable `pattern`, to look it up in a `Subst`.
    ///
    /// # Panics
    ///
    /// If `pattern` is no variable.
    #[must_use]
    #[track_caller]
    pub fn var<P: Unify<Family: Over<T::Family>>>(pattern: &P) -> Var {
        match &*Self::pattern(pattern).ast {
            &[ENodeOrVar::Var(var)] => var,
            _ => panic!("`var` needs a pattern that is just a variable"),
        }
    }

    /// The rewrite that adds `right` to each e-class that `left` matches. The patterns are those of [`Rule::new`](crate::rewrite::Rule::new).
    ///
    /// # Errors
    ///
    /// If `right` has a variable that `left` does not bind.
    ///
    /// # Panics
    ///
    /// As [`pattern`](Self::pattern).
    pub fn rule<P, A: Analysis<Self>>(
        name: impl Into<String>,
        left: P,
        right: P,
    ) -> Result<Rewrite<Self, A>, RuleError>
    where
        P: Unify<Family: Over<T::Family>>,
        Self: Send + Sync + 'static,
    {
        Self::guarded(name, left, right, |_: &mut EGraph<Self, A>, _: Id, _: &Subst| true)
    }

    /// [`rule`](Self::rule), for the matches that `guard` accepts. It gets the e-graph, the e-class and the `Subst`.
    ///
    /// # Errors
    ///
    /// As for `rule`.
    pub fn guarded<P, A: Analysis<Self>>(
        name: impl Into<String>,
        left: P,
        right: P,
        guard: impl Fn(&mut EGraph<Self, A>, Id, &Subst) -> bool + Send + Sync + 'static,
    ) -> Result<Rewrite<Self, A>, RuleError>
    where
        P: Unify<Family: Over<T::Family>>,
        Self: Send + Sync + 'static,
    {
        let (name, mut variables) = (name.into(), Variables::<P::Family>::default());
        let left = Self::pattern_among(&*Deep::new(left), &mut variables);
        let bound = variables.len();
        let applier = Self::pattern_among(&*Deep::new(right), &mut variables);
        if variables.len() > bound {
            return Err(RuleError::UnboundVariable { rule: name, variable: show(&variables, bound) });
        }
        // A left side that is just a variable matches other members too.
        let member = P::Index::VALUE;
        let condition = move |graph: &mut EGraph<Self, A>, class: Id, bound: &Subst| {
            graph[class].iter().next().is_some_and(|node| node.operator.member == member)
                && guard(graph, class, bound)
        };
        Ok(Rewrite::new(name, left, ConditionalApplier { condition, applier })
            .expect("the left side binds each variable"))
    }

    fn pattern_among<P: Unify<Family: Over<T::Family>>>(
        pattern: &P,
        variables: &mut Variables<P::Family>,
    ) -> egg::Pattern<Self> {
        let pattern = Pattern::<T::Family>::new::<P::Family, P::Index>(as_member(pattern), variables);
        let vars = names(variables);
        let parts = pattern.parts.iter().enumerate().map(|(position, part)| match *part {
            Part::Variable(number) => ENodeOrVar::Var(vars[number]),
            Part::Layer { member, .. } => {
                ENodeOrVar::ENode(T::Family::dispatch(member, ToNode(&pattern, position)))
            }
        });
        egg::Pattern::new(parts.collect())
    }
}

fn names<P: UnifyFamily>(variables: &Variables<P>) -> Vec<Var> {
    let mut met = hashbrown::HashSet::new();
    let name = |number| {
        let text = show(variables, number);
        // Each member has variables of its own.
        let var = format!("?{}:{text}", variables.sort(number));
        assert!(met.insert(var.clone()), "two variables of a pattern are both shown as `{text}`");
        var.parse().expect("it begins with `?`")
    };
    (0..variables.len()).map(name).collect()
}

struct ToNode<'p, T: Saturable>(&'p Pattern<T::Family>, usize);

impl<T: Saturable> WithMember for ToNode<'_, T> {
    type Output = Node<T>;

    fn call<N: Index>(self) -> Node<T> {
        let mut children = Children::new();
        let slots = |part: Slot| {
            children.push(Id::from(part as usize));
            children.len() as Slot - 1
        };
        let layer = copy_layer::<T::Family, N, Slots<T::Family>, Unifiable, false>(
            self.0.layer::<N>(self.1),
            Stack::LAZY,
            Mapped(slots),
        );
        Node::new::<N>(layer, children)
    }
}
