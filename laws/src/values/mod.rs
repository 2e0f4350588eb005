//! A strategy for any `Repr` type, from its code.

mod build;
mod constants;
mod grammar;
mod plan;
mod shrink;
mod trace;

use std::fmt::{self, Debug};
use std::rc::Rc;

use polytypic::code::Outline;
use polytypic::toolkit::Meets;
use polytypic::{Family, Repr};
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use constants::{Constants, Draws, Given, HasStrategy};
use grammar::{Grammar, NEVER};
use plan::{Plan, Planner};
use shrink::PlanTree;
pub(crate) use trace::Trace;

/// A type whose constants and parameters are all `Debug + 'static`.
#[diagnostic::on_unimplemented(
    message = "values of `{Self}` cannot be generated",
    note = "it must implement `Repr` and `Debug`, and each constant, key and parameter must be `Debug + 'static`"
)]
pub trait Generate: Meets<Given> + Debug {}

#[diagnostic::do_not_recommend]
impl<T: Meets<Given> + Debug> Generate for T {}

/// A type whose constants and parameters all implement proptest's `Arbitrary`.
#[diagnostic::on_unimplemented(
    message = "values of `{Self}` cannot be generated without help",
    label = "needs `Repr` and `Debug`, and proptest's `Arbitrary` for each constant, key and parameter",
    note = "start from `Values::custom()` and add `.constant(strategy)` for each type without `Arbitrary`; \
            generating names any that is missing",
    note = "`check_with`, `check_parameters` and `check_unification` take those values"
)]
pub trait GenerateAny: Meets<HasStrategy> + Debug {}

// Otherwise the error is a page about codes, once for each type that is missing.
#[diagnostic::do_not_recommend]
impl<T: Meets<HasStrategy> + Debug> GenerateAny for T {}

/// A proptest strategy for `T`, through all members of its family.
///
/// It can reach every constructor that fits in the size, and always ends. A failing value shrinks
/// to its subterms, to fewer items, and to the simplest constants.
///
/// ```
/// use polytypic::prelude::*;
/// use polytypic_laws::Values;
/// use polytypic_laws::proptest::prelude::*;
///
/// #[derive(Repr, Debug)]
/// enum Expr { Num(u8), Sum(Vec<Expr>) }
///
/// proptest!(|(expr in Values::<Expr>::new().size(10).constant(0..3_u8))| {
///     prop_assert!(expr.descendants().count() <= 10);
///     prop_assert!(expr.descendants().all(|node| !matches!(node, Expr::Num(3..))));
/// });
/// ```
#[must_use = "a strategy does nothing by itself"]
pub struct Values<T> {
    grammar: Rc<Grammar>,
    constants: Rc<Constants>,
    size: usize,
    build: fn(&Plan, &Constants) -> (T, Trace),
}

impl<T: Repr> Values<T> {
    /// Values whose constants come from their `Arbitrary` impls. Text, and lists of numbers or text, are kept short.
    pub fn new() -> Self
    where
        T: GenerateAny,
    {
        Self::drawing::<HasStrategy>()
    }

    /// Values of a type that has constants without `Arbitrary`.
    ///
    /// Numbers, `bool`, `char` and text have strategies, alone and in an `Option` or `Vec`. Give the
    /// others with [`constant`](Self::constant); generating panics, naming the type, if one is missing.
    pub fn custom() -> Self
    where
        T: Generate,
    {
        Self::drawing::<Given>()
    }

    fn drawing<B: Draws>() -> Self
    where
        T: Meets<B>,
    {
        let grammar = Grammar::new(&Outline::member::<<T::Family as Family>::Codes, T::Index>());
        Self {
            grammar: grammar.into(),
            constants: Constants::common().into(),
            size: 24,
            build: build::build::<T, B>,
        }
    }

    /// Sets the most constructors and container items in a value; the default is 24. If the type has
    /// no value so small, its smallest are generated.
    pub fn size(self, size: usize) -> Self {
        Self { size, ..self }
    }

    /// Uses `strategy` for every constant, key and parameter of its type. It may be a `Values` itself.
    pub fn constant(mut self, strategy: impl Strategy<Value: 'static> + 'static) -> Self {
        Rc::make_mut(&mut self.constants).insert(strategy);
        self
    }
}

impl<T> Values<T> {
    fn plans(&self) -> Plans {
        Plans(self.grammar.clone(), self.size)
    }

    /// Values, each with the layers that `in_` was given for it.
    pub(crate) fn traced(&self) -> impl Strategy<Value = Traced<T>>
    where
        T: Debug,
    {
        self.plans().prop_map(|plan| Traced((self.build)(&plan, &self.constants)))
    }
}

pub(crate) struct Traced<T>(pub (T, Trace));

impl<T: Debug> Debug for Traced<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.0.fmt(f)
    }
}

impl<T: GenerateAny> Default for Values<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Values<T> {
    fn clone(&self) -> Self {
        Self { grammar: self.grammar.clone(), constants: self.constants.clone(), ..*self }
    }
}

impl<T> Debug for Values<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Values").field("size", &self.size).finish_non_exhaustive()
    }
}

impl<T: Debug> Strategy for Values<T> {
    type Tree = Shrinking<T>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        Ok(Shrinking(self.plans().new_tree(runner)?, self.clone()))
    }
}

/// One generated value, and the search for a simpler one.
#[derive(Debug)]
pub struct Shrinking<T>(PlanTree, Values<T>);

impl<T> Clone for Shrinking<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1.clone())
    }
}

impl<T: Debug> ValueTree for Shrinking<T> {
    type Value = T;

    fn current(&self) -> T {
        (self.1.build)(self.0.plan(), &self.1.constants).0
    }
    fn simplify(&mut self) -> bool {
        self.0.simplify()
    }
    fn complicate(&mut self) -> bool {
        self.0.complicate()
    }
}

#[derive(Debug)]
struct Plans(Rc<Grammar>, usize);

impl Strategy for Plans {
    type Tree = PlanTree;
    type Value = Plan;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let Self(grammar, size) = self;
        if grammar.least[grammar.root] == NEVER {
            return Err("the type has no finite value".into());
        }
        let mut planner = Planner { grammar, rng: runner.rng() };
        let mut spare = planner.up_to(size.saturating_sub(grammar.least[grammar.root]));
        let plan = planner.draw(grammar.root, &mut spare);
        Ok(PlanTree::new(grammar.clone(), plan))
    }
}
