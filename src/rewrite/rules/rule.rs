//! One rule, and the ways to make it.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;

use super::action::{Action, Changing, Guard, Patterns, Pointing, Replacing};
use super::equation::Equation;
use super::matching::Matched;
use super::pattern::{Over, Part, Pattern, Variables, reached, show};
use crate::deep::Deep;
use crate::layer::tagged::as_member;
use crate::passes::AnyNode;
use crate::plumbing::{TypeInfo, always};
use crate::repr::code::{Codes, Functor};
use crate::repr::{Family, Index, MemberOf, Repr};
use crate::rewrite::edit::{Counted, Holder};
use crate::schemes::Writable;
use crate::unify::Unify;

/// A named rule for one member of the family of `T`: a pair of patterns, or a closure.
///
/// Its closures may borrow for `'r`, and fail with an `E`. Put rules in a [`Rules`](super::Rules) to run them.
///
/// | made by | from | is tried at |
/// | --- | --- | --- |
/// | [`new`](Self::new), [`guarded`](Self::guarded) | two patterns | nodes that have the left side's constructors |
/// | [`from_fn`](Self::from_fn) | `FnMut(&U) -> Option<U>` | each `U`, or the constructors named [`at`](Self::at) |
/// | [`by_pointer`](Self::by_pointer) | `FnMut(&U) -> Option<Arc<U>>`, or `Rc` | the same |
/// | [`in_place`](Self::in_place) | `FnMut(&mut U) -> bool` | the same |
pub struct Rule<'r, T: Repr, E = Infallible> {
    name: String,
    pub(super) outline: Outline,
    pub(super) action: Box<dyn Action<T::Family, E> + 'r>,
}

/// What a set knows of a rule, without trying it.
pub(super) struct Outline {
    pub member: usize,
    info: &'static TypeInfo,
    /// For each constructor of the member, whether the rule may apply to it.
    pub heads: Vec<bool>,
    /// The parts of its sides. A closure has none.
    pub left: Vec<Part>,
    pub right: Vec<Part>,
    pub only_reads: bool,
}

/// Why a [`Rule`] could not be made.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RuleError {
    /// The right side has a variable that the left side does not bind.
    #[non_exhaustive]
    UnboundVariable {
        /// The name of the rule.
        rule: String,
        /// The variable, as `Debug` shows it.
        variable: String,
    },
    /// [`Rule::at`] got a name that no constructor of the rule's member has.
    #[non_exhaustive]
    UnknownConstructor {
        /// The name of the rule.
        rule: String,
        /// The name that was given.
        constructor: String,
        /// The names that there are.
        known: Vec<&'static str>,
    },
    /// [`Rule::at`] got no constructor at which the rule could apply.
    #[non_exhaustive]
    NeverApplies {
        /// The name of the rule.
        rule: String,
    },
}

impl fmt::Display for RuleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NeverApplies { rule } => {
                write!(
                    f,
                    "the rule `{rule}` would never be tried: `at` names no constructor that it can match"
                )
            }
            Self::UnboundVariable { rule, variable } => {
                write!(
                    f,
                    "the right side of the rule `{rule}` has the variable `{variable}`, which its left side does not bind"
                )
            }
            Self::UnknownConstructor { rule, constructor, known } if known.is_empty() => {
                write!(
                    f,
                    "the rule `{rule}` cannot be for `{constructor}`: its type gives no names in `Repr::INFO`"
                )
            }
            Self::UnknownConstructor { rule, constructor, known } => {
                write!(
                    f,
                    "the rule `{rule}` cannot be for `{constructor}`: its type has `{}`",
                    known.join("`, `")
                )
            }
        }
    }
}

impl core::error::Error for RuleError {}

impl<'r, T: Repr + 'r, E> Rule<'r, T, E> {
    /// The rule that puts `right` where `left` matches.
    ///
    /// The patterns are [`Term`](crate::Term)s over a member, or values of a member that has variables of its own.
    /// They match as in [`match_pattern`](crate::match_pattern): a variable that comes twice needs equal parts.
    /// Ignored fields match anything, and new nodes get those of `right`.
    ///
    /// A step costs the size of the patterns. Parts keep their `Rc` or `Arc`, and others are moved, unless they are
    /// used twice, or are in a `HashMap` or in a node that is itself behind such a pointer: those are copied.
    ///
    /// # Errors
    ///
    /// If `right` has a variable that `left` does not bind.
    pub fn new<P>(name: impl Into<String>, left: P, right: P) -> Result<Self, RuleError>
    where
        T: Unify + Writable,
        P: Unify<Family: Over<T::Family>> + 'r,
    {
        Self::patterns(name.into(), left, right, None)
    }

    /// [`new`](Self::new), for the matches that `guard` accepts.
    ///
    /// # Errors
    ///
    /// As for `new`.
    pub fn guarded<P>(
        name: impl Into<String>,
        left: P,
        right: P,
        guard: impl FnMut(&Matched<'_, T, P>) -> bool + 'r,
    ) -> Result<Self, RuleError>
    where
        T: Unify + Writable,
        P: Unify<Family: Over<T::Family>> + 'r,
    {
        Self::patterns(name.into(), left, right, Some(Box::new(guard)))
    }

    fn patterns<P>(name: String, left: P, right: P, guard: Option<Guard<'r, T, P>>) -> Result<Self, RuleError>
    where
        T: Unify + Writable,
        P: Unify<Family: Over<T::Family>> + 'r,
    {
        let mut variables = Variables::<P::Family>::default();
        let [left, right] = [left, right].map(Deep::new).map(|side| {
            Pattern::<T::Family>::new::<P::Family, P::Index>(as_member::<P>(&side), &mut variables)
        });
        let mut is_bound = alloc::vec![false; variables.len()];
        reached(&left.parts, |child| child.is_compared).into_iter().for_each(|bound| is_bound[bound] = true);
        if let Some(unbound) =
            reached(&right.parts, |_| true).into_iter().filter(|&used| !is_bound[used]).min()
        {
            return Err(RuleError::UnboundVariable { rule: name, variable: show(&variables, unbound) });
        }
        let mut outline = Outline::of::<T::Family, P::Index>(true);
        if let Some(&Part::Layer { variant, .. }) = left.parts.last() {
            outline.heads.iter_mut().enumerate().for_each(|(other, may_apply)| *may_apply = other == variant);
        }
        (outline.left, outline.right) = (left.parts.clone(), right.parts.clone());
        let equation = Equation::new(left, right, variables.len());
        Ok(Self { name, outline, action: Box::new(Patterns::<T, P> { equation, variables, guard }) })
    }

    /// The rule that puts what `rule` gives in the place of a node. It suits nodes that hold their children by `Rc`
    /// or `Arc`, as nothing is copied until it fires.
    pub fn from_fn<U: MemberOf<T::Family> + 'r>(
        name: impl Into<String>,
        mut rule: impl FnMut(&U) -> Option<U> + 'r,
    ) -> Self {
        Self::try_from_fn(name, move |node| Ok(rule(node)))
    }

    /// [`from_fn`](Self::from_fn) with a closure that may fail.
    pub fn try_from_fn<U: MemberOf<T::Family> + 'r>(
        name: impl Into<String>,
        rule: impl FnMut(&U) -> Result<Option<U>, E> + 'r,
    ) -> Self {
        let outline = Outline::of::<T::Family, U::Index>(true);
        Self { name: name.into(), outline, action: Box::new(Replacing { rule, found: None }) }
    }

    /// [`from_fn`](Self::from_fn) whose rule gives an `Rc` or `Arc`. A holder of that kind takes the very pointer, so a
    /// rule that drops a node leaves its input shared. Any other holder gets a clone.
    pub fn by_pointer<P: Counted<Node: Repr<Family = T::Family>> + 'r>(
        name: impl Into<String>,
        mut rule: impl FnMut(&P::Node) -> Option<P> + 'r,
    ) -> Self {
        Self::try_by_pointer(name, move |node| Ok(rule(node)))
    }

    /// [`by_pointer`](Self::by_pointer) with a closure that may fail.
    pub fn try_by_pointer<P: Counted<Node: Repr<Family = T::Family>> + 'r>(
        name: impl Into<String>,
        rule: impl FnMut(&P::Node) -> Result<Option<P>, E> + 'r,
    ) -> Self {
        let outline = Outline::of::<T::Family, <P::Node as Repr>::Index>(true);
        Self { name: name.into(), outline, action: Box::new(Pointing { rule, found: None }) }
    }

    /// The rule that changes a node in place, and says whether it did. It suits nodes that own their children, as
    /// it can move those. A set with such a rule makes a trial copy of each shared node that it visits.
    pub fn in_place<U: MemberOf<T::Family> + 'r>(
        name: impl Into<String>,
        mut rule: impl FnMut(&mut U) -> bool + 'r,
    ) -> Self {
        Self::try_in_place(name, move |node| Ok(rule(node)))
    }

    /// [`in_place`](Self::in_place) with a closure that may fail.
    pub fn try_in_place<U: MemberOf<T::Family> + 'r>(
        name: impl Into<String>,
        rule: impl FnMut(&mut U) -> Result<bool, E> + 'r,
    ) -> Self {
        let outline = Outline::of::<T::Family, U::Index>(false);
        Self { name: name.into(), outline, action: Box::new(Changing(rule, PhantomData)) }
    }
}

impl<T: Repr, E> Rule<'_, T, E> {
    /// Tells a set that the rule applies only to these constructors, so that it is not tried at others.
    ///
    /// The law `index_finds_every_rule` shows if one is missing.
    ///
    /// # Errors
    ///
    /// If the rule's member has no constructor of such a name, or if the rule could apply to none of them.
    pub fn at<'n>(mut self, constructors: impl IntoIterator<Item = &'n str>) -> Result<Self, RuleError> {
        let known = Vec::from_iter(self.outline.info.variants().iter().map(|variant| variant.name()));
        let named = Vec::from_iter(constructors);
        if let Some(&unknown) = named.iter().find(|name| !known.contains(name)) {
            return Err(RuleError::UnknownConstructor {
                rule: self.name,
                constructor: unknown.into(),
                known,
            });
        }
        for (variant, may_apply) in self.outline.heads.iter_mut().enumerate() {
            *may_apply &= known.get(variant).is_some_and(|name| named.contains(name));
        }
        if self.outline.heads.contains(&true) {
            Ok(self)
        } else {
            Err(RuleError::NeverApplies { rule: self.name })
        }
    }

    /// The name that it was given.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// [`apply`](Self::apply) for a rule that may fail.
    pub fn try_apply(&mut self, node: &mut AnyNode<'_, T::Family>) -> Result<bool, E> {
        Ok(node.index() == self.outline.member
            && self.action.find(node)?
            && self.action.apply(node, &mut Holder::none())?)
    }
}

impl<T: Repr> Rule<'_, T> {
    /// Tries the rule once, at `node` itself, and says whether it fired. It does not heed [`at`](Self::at).
    pub fn apply(&mut self, node: &mut AnyNode<'_, T::Family>) -> bool {
        always(self.try_apply(node))
    }
}

impl<T: Repr, E> fmt::Debug for Rule<'_, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rule").field(&self.name).finish()
    }
}

impl Outline {
    fn of<F: Family, N: Index>(only_reads: bool) -> Self {
        let (info, heads) = (<F::Member<N>>::INFO, alloc::vec![true; <<F::Codes as Codes>::At<N>>::VARIANTS]);
        Self { member: N::VALUE, info, heads, left: Vec::new(), right: Vec::new(), only_reads }
    }
}
