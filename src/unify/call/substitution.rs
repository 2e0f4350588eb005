//! The solution of a unification.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use crate::deep::clone_by;
use crate::doc::example;
use crate::layer::tagged::{Itself, as_member, from_member, from_member_ref, member_name};
use crate::plumbing::Stack;
use crate::repr::code::Codes;
use crate::repr::{Family, Index, NameOf, Repr, WithMember};
use crate::unify::base::bound::{Unifiable, UnifyFamily, name_of};
use crate::unify::base::names::Bound;
use crate::unify::base::replace::{Replace, replace_variables};
use crate::unify::base::{ResolveError, Supply, Unify};
use crate::unify::graph::{Id, Reading, Survey};
use crate::unify::matching::variables::{Each, each_variable};
use crate::unify::report::{Binding, Copies, Lazy, Shared};
use crate::unify::store::{Export, Import, Store, Values};

/// Bindings for variables of any member of `T`'s family. It owns its terms.
///
/// Two substitutions are equal if they bind the same variables, to the same trees when fully applied.
///
/// ```
#[doc = example!(hidden ty)]
/// let solution = polytypic::unify(&fun(Var(0), Int), &fun(fun(Var(1), Int), Var(1))).unwrap();
/// assert_eq!(solution.get(&0), Some(fun(Var(1), Int)));
/// assert_eq!(solution.apply(&Var(0)), fun(Int, Int));
/// assert!(solution.apply_within(&Var(0), 2).is_err());
/// ```
pub struct Substitution<T: Repr>(Lazy<Copies<T::Family>, Solved<T::Family>>);

struct Solved<F: Family> {
    store: Store<F>,
    /// Sorted by variable.
    bindings: Vec<Binding>,
}

impl<F: Family> Solved<F> {
    fn new(mut store: Store<F>, mut bindings: Vec<Binding>) -> Self {
        store.graph.forget_trail();
        bindings.sort_unstable_by_key(|binding| binding.variable);
        Self { store, bindings }
    }

    fn binding(&self, variable: Id) -> Option<Id> {
        let position = self.bindings.binary_search_by_key(&variable, |binding| binding.variable);
        position.ok().map(|position| self.bindings[position].value)
    }

    /// The order of the nodes depends on how the problem was solved, and this one does not.
    fn in_order(&self) -> Vec<Binding> {
        let mut bindings = self.bindings.clone();
        bindings.sort_unstable_by_key(|binding| binding.rank);
        bindings
    }
}

impl<F: UnifyFamily> Solved<F> {
    fn import(copies: &Copies<F>) -> Self {
        let mut store = Store::default();
        let bindings = copies.bind(&mut Import::new(&mut store, 0));
        Self::new(store, bindings)
    }

    fn bound_node<N: Index>(&self, name: &NameOf<F::Member<N>>) -> Option<Id> {
        let id = *self.store.names.get::<N>(name)?;
        (self.store.graph.content(id) != id).then_some(id)
    }
}

impl<T: Repr> Substitution<T> {
    pub(in crate::unify) fn in_store(store: Store<T::Family>, bindings: Vec<Binding>) -> Self {
        Self(Lazy::Built(Box::new(Solved::new(store, bindings))))
    }

    /// The number of bound variables, of all members.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.plain().map_or_else(|| self.0.built().bindings.len(), Copies::len)
    }

    /// Whether no variable is bound.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether every variable stands for a finite tree. Only the rational functions can give `false`.
    #[must_use]
    pub fn is_finite(&self) -> bool {
        let Lazy::Built(solved) = &self.0 else { return true };
        let variables: Vec<Id> = solved.bindings.iter().map(|binding| binding.variable).collect();
        Survey::new(&solved.store.graph, &variables, Reading::Solved).size.is_some()
    }
}

impl<T: Unify> Substitution<T> {
    #[inline]
    pub(in crate::unify) fn copy_of(bound: &Bound<'_, T::Family>, stack: Stack) -> Self {
        Self(Lazy::new(Copies::of(bound, 0..bound.len(), stack), Solved::import))
    }

    /// One binding, as it was made: a subterm of the input, whose variables may be bound in turn.
    #[must_use]
    pub fn get(&self, name: &NameOf<T>) -> Option<T> {
        self.get_of::<T>(name)
    }

    /// [`get`](Self::get) for a variable of the member `U`.
    #[must_use]
    pub fn get_of<U: Repr<Family = T::Family>>(&self, name: &NameOf<U>) -> Option<U> {
        let (name, solved) = (member_name::<U>(name), &self.0);
        if let Some(copies) = solved.plain() {
            return Some(from_member::<U>(clone_by::<Unifiable, Itself<U>>(copies.get::<U::Index>(name)?)));
        }
        let solved = solved.built();
        let value = solved.binding(*solved.store.names.get::<U::Index>(name)?)?;
        let export =
            Export::new(&solved.store, &[value], Reading::AsWritten, usize::MAX, Values::new(Supply::new()));
        let value = export.and_then(|mut export| export.value::<U::Index>(value));
        Some(from_member::<U>(
            value.unwrap_or_else(|_| unreachable!("the input is finite, and its variables have names")),
        ))
    }

    /// The names of the bound variables of `T`, in the order in which they were bound.
    pub fn variables(&self) -> impl Iterator<Item = &NameOf<T>> {
        self.variables_of::<T>()
    }

    /// The names of the bound variables of the member `U`.
    pub fn variables_of<'s, U: Repr<Family = T::Family> + 's>(
        &'s self,
    ) -> impl Iterator<Item = &'s NameOf<U>> {
        let bound: Vec<_> = match &self.0 {
            Lazy::Plain(copies, ..) => copies.iter::<U::Index>().map(|(variable, _)| variable).collect(),
            Lazy::Built(solved) => {
                let variable = |binding: Binding| solved.store.variable::<U::Index>(binding.variable);
                solved.in_order().into_iter().filter_map(variable).collect()
            }
        };
        bound.into_iter().filter_map(|variable| name_of(from_member_ref::<U>(variable)))
    }

    /// What a bound variable stands for in the end, without copying it.
    #[must_use]
    pub fn shared(&self, name: &NameOf<T>) -> Option<Shared<'_, T>> {
        self.shared_of::<T>(name)
    }

    /// [`shared`](Self::shared) for a variable of the member `U`.
    #[must_use]
    pub fn shared_of<U: Repr<Family = T::Family>>(&self, name: &NameOf<U>) -> Option<Shared<'_, U>> {
        let solved = self.0.built();
        Some(Shared::new(&solved.store, solved.bound_node::<U::Index>(member_name::<U>(name))?))
    }

    /// `term` with every bound variable replaced, all the way down.
    ///
    /// The result can be exponentially larger than the input, unless the type shares through `Rc` or `Arc`:
    /// it is then linear in the graphs, and shares as they do.
    ///
    /// # Panics
    ///
    /// If the result is infinite, which only the rational functions can bring about.
    /// [`apply_within`](Self::apply_within) gives an error instead.
    #[must_use]
    #[track_caller]
    pub fn apply<U: Repr<Family = T::Family>>(&self, term: &U) -> U {
        // Only the store knows which bindings are met twice, and so can share them.
        if let Some(copies) = self.0.plain().filter(|_| const { !<T::Family as Family>::Codes::SHARES }) {
            return from_member::<U>(replace_variables::<T::Family, U::Index>(
                as_member(term),
                Fully(copies),
            ));
        }
        match self.apply_within(term, usize::MAX) {
            Ok(value) => value,
            Err(error) => panic!("{error}; read it with `Substitution::get` or `Substitution::shared`"),
        }
    }

    /// [`apply`](Self::apply) that refuses before it builds anything.
    ///
    /// # Errors
    ///
    /// If the result is infinite, or has more than `limit` nodes.
    pub fn apply_within<U: Repr<Family = T::Family>>(
        &self,
        term: &U,
        limit: usize,
    ) -> Result<U, ResolveError> {
        let solved = self.0.built();
        let mut roots = Roots(solved, Vec::new());
        each_variable::<T::Family, U::Index>(as_member(term), &mut roots);
        let export =
            Export::new(&solved.store, &roots.1, Reading::Solved, limit, Values::new(Supply::new()))?;
        let mut sizes = Sizes(solved, export.survey());
        if limit < usize::MAX && each_variable::<T::Family, U::Index>(as_member(term), &mut sizes) > limit {
            return Err(ResolveError::TooLarge);
        }
        Ok(from_member::<U>(replace_variables::<T::Family, U::Index>(as_member(term), Apply(solved, export))))
    }
}

/// Replaces the variables of a binding in turn.
pub(super) struct Fully<'m, Map>(pub &'m Map);

impl<'t, F: UnifyFamily> Replace<'t, F> for Fully<'_, Bound<'_, F>> {
    fn variable<N: Index>(&mut self, variable: &'t F::Member<N>) -> Option<F::Member<N>> {
        self.0.get::<N>(name_of(variable)?).map(|&value| replace_variables::<F, N>(value, Self(self.0)))
    }
}

impl<'t, F: UnifyFamily> Replace<'t, F> for Fully<'_, Copies<F>> {
    fn variable<N: Index>(&mut self, variable: &'t F::Member<N>) -> Option<F::Member<N>> {
        self.0.get::<N>(name_of(variable)?).map(|value| replace_variables::<F, N>(value, Self(self.0)))
    }
}

/// Collects the nodes of the bound variables in a term.
struct Roots<'s, F: Family>(&'s Solved<F>, Vec<Id>);

impl<'a, F: UnifyFamily> Each<'a, F> for Roots<'_, F> {
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) -> usize {
        self.1.extend(name_of(variable).and_then(|name| self.0.bound_node::<N>(name)));
        1
    }
}

/// Counts each bound variable as the tree that it stands for.
struct Sizes<'s, F: Family>(&'s Solved<F>, &'s Survey);

impl<'a, F: UnifyFamily> Each<'a, F> for Sizes<'_, F> {
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) -> usize {
        let node = name_of(variable).and_then(|name| self.0.bound_node::<N>(name));
        node.map_or(1, |node| self.1.size_of(self.0.store.graph.content(node)))
    }
}

struct Apply<'s, F: Family>(&'s Solved<F>, Exporting<'s, F>);

type Exporting<'s, F> = Export<'s, F, Values<F, Supply<F>>>;

impl<'a, F: UnifyFamily> Replace<'a, F> for Apply<'_, F> {
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) -> Option<F::Member<N>> {
        let value = self.1.value::<N>(self.0.bound_node::<N>(name_of(variable)?)?);
        Some(value.unwrap_or_else(|_| unreachable!("the variables of a substitution have names")))
    }
    fn identity<N: Index>(&self, name: &NameOf<F::Member<N>>) -> Option<usize> {
        self.0.bound_node::<N>(name).map(|id| id as usize)
    }
}

impl<T: Repr> Default for Substitution<T> {
    /// The substitution that binds nothing.
    fn default() -> Self {
        Self(Lazy::new(Copies::default(), |_| Solved::new(Store::default(), Vec::new())))
    }
}

impl<T: Unify> Clone for Substitution<T> {
    fn clone(&self) -> Self {
        let Solved { store, bindings } = self.0.built();
        Self::in_store(store.clone(), bindings.clone())
    }
}

/// The node that the second store has for a variable of the first.
struct Counterpart<'s, F: Family>(&'s Store<F>, Id, &'s Store<F>);

impl<F: UnifyFamily> WithMember for Counterpart<'_, F> {
    type Output = Option<Id>;

    fn call<N: Index>(self) -> Option<Id> {
        self.2.names.get::<N>(name_of(self.0.variable::<N>(self.1)?)?).copied()
    }
}

impl<T: Unify> PartialEq for Substitution<T> {
    fn eq(&self, other: &Self) -> bool {
        let (Solved { store, bindings }, others) = (self.0.built(), &other.0.built().store);
        let pairs = bindings.iter().map(|&Binding { variable: id, .. }| {
            Some((id, T::Family::dispatch(store.graph.node(id).sort(), Counterpart(store, id, others))?))
        });
        self.len() == other.len()
            && pairs.collect::<Option<_>>().is_some_and(|pairs| store.equal(others, pairs))
    }
}

impl<T: Unify> fmt::Debug for Substitution<T> {
    /// Shows the bindings as they were made.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let solved = self.0.built();
        let show = |id| solved.store.show(id, Reading::AsWritten);
        f.debug_map()
            .entries(solved.in_order().iter().map(|binding| (show(binding.variable), show(binding.value))))
            .finish()
    }
}
