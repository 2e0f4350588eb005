//! The solution of a unification.

use alloc::vec::Vec;
use core::fmt;

use crate::doc::example;
use crate::layer::tagged::{as_member, from_member, from_member_ref, member_name};
use crate::repr::{Family, Index, NameOf, Repr, WithMember};
use crate::unify::base::bound::{UnifyFamily, name_of};
use crate::unify::base::replace::{Replace, replace_variables};
use crate::unify::base::{ResolveError, Supply, Unify};
use crate::unify::graph::{Id, Reading, Survey};
use crate::unify::matching::variables::{Each, each_variable};
use crate::unify::report::Shared;
use crate::unify::store::{Export, Store, Values};

/// Bindings for variables of any member of `T`'s family. It owns its terms, in shared form.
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
pub struct Substitution<T: Repr> {
    store: Store<T::Family>,
    /// Sorted by variable.
    bindings: Vec<Binding>,
}

#[derive(Clone, Copy)]
pub(in crate::unify) struct Binding {
    pub variable: Id,
    pub value: Id,
    /// How many were made before it.
    pub rank: u32,
}

impl<T: Repr> Substitution<T> {
    pub(in crate::unify) fn new(mut store: Store<T::Family>, mut bindings: Vec<Binding>) -> Self {
        store.graph.forget_trail();
        bindings.sort_unstable_by_key(|binding| binding.variable);
        Self { store, bindings }
    }

    /// The number of bound variables, of all members.
    #[must_use]
    pub fn len(&self) -> usize {
        self.bindings.len()
    }

    /// Whether no variable is bound.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.bindings.is_empty()
    }

    /// Whether every variable stands for a finite tree. Only the rational functions can give `false`.
    #[must_use]
    pub fn is_finite(&self) -> bool {
        let variables: Vec<Id> = self.bindings.iter().map(|binding| binding.variable).collect();
        Survey::new(&self.store.graph, &variables, Reading::Solved).size.is_some()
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

impl<T: Unify> Substitution<T> {
    /// One binding, as it was made: a subterm of the input, whose variables may be bound in turn.
    #[must_use]
    pub fn get(&self, name: &NameOf<T>) -> Option<T> {
        self.get_of::<T>(name)
    }

    /// [`get`](Self::get) for a variable of the member `U`.
    #[must_use]
    pub fn get_of<U: Repr<Family = T::Family>>(&self, name: &NameOf<U>) -> Option<U> {
        let value = self.binding(*self.store.names.get::<U::Index>(member_name::<U>(name))?)?;
        let export =
            Export::new(&self.store, &[value], Reading::AsWritten, usize::MAX, Values::new(Supply::new()));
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
        let bound = self
            .in_order()
            .into_iter()
            .filter_map(|binding| self.store.variable::<U::Index>(binding.variable));
        bound.filter_map(|variable| name_of(from_member_ref::<U>(variable)))
    }

    /// What a bound variable stands for in the end, without copying it.
    #[must_use]
    pub fn shared(&self, name: &NameOf<T>) -> Option<Shared<'_, T>> {
        self.shared_of::<T>(name)
    }

    /// [`shared`](Self::shared) for a variable of the member `U`.
    #[must_use]
    pub fn shared_of<U: Repr<Family = T::Family>>(&self, name: &NameOf<U>) -> Option<Shared<'_, U>> {
        Some(Shared::new(&self.store, self.bound_node::<U::Index>(member_name::<U>(name))?))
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
        let mut roots = Roots(self, Vec::new());
        each_variable::<T::Family, U::Index>(as_member(term), &mut roots);
        let export = Export::new(&self.store, &roots.1, Reading::Solved, limit, Values::new(Supply::new()))?;
        let mut sizes = Sizes(self, export.survey());
        if limit < usize::MAX && each_variable::<T::Family, U::Index>(as_member(term), &mut sizes) > limit {
            return Err(ResolveError::TooLarge);
        }
        Ok(from_member::<U>(replace_variables::<T::Family, U::Index>(as_member(term), Apply(self, export))))
    }

    fn bound_node<N: Index>(&self, name: &NameOf<<T::Family as Family>::Member<N>>) -> Option<Id> {
        let id = *self.store.names.get::<N>(name)?;
        (self.store.graph.content(id) != id).then_some(id)
    }
}

/// Collects the nodes of the bound variables in a term.
struct Roots<'s, T: Repr>(&'s Substitution<T>, Vec<Id>);

impl<'a, T: Unify> Each<'a, T::Family> for Roots<'_, T> {
    fn variable<N: Index>(&mut self, variable: &'a <T::Family as Family>::Member<N>) -> usize {
        self.1.extend(name_of(variable).and_then(|name| self.0.bound_node::<N>(name)));
        1
    }
}

/// Counts each bound variable as the tree that it stands for.
struct Sizes<'s, T: Repr>(&'s Substitution<T>, &'s Survey);

impl<'a, T: Unify> Each<'a, T::Family> for Sizes<'_, T> {
    fn variable<N: Index>(&mut self, variable: &'a <T::Family as Family>::Member<N>) -> usize {
        let node = name_of(variable).and_then(|name| self.0.bound_node::<N>(name));
        node.map_or(1, |node| self.1.size_of(self.0.store.graph.content(node)))
    }
}

struct Apply<'s, T: Repr>(&'s Substitution<T>, Exporting<'s, T::Family>);

type Exporting<'s, F> = Export<'s, F, Values<F, Supply<F>>>;

impl<'a, T: Unify> Replace<'a, T::Family> for Apply<'_, T> {
    fn variable<N: Index>(
        &mut self,
        variable: &'a <T::Family as Family>::Member<N>,
    ) -> Option<<T::Family as Family>::Member<N>> {
        let value = self.1.value::<N>(self.0.bound_node::<N>(name_of(variable)?)?);
        Some(value.unwrap_or_else(|_| unreachable!("the variables of a substitution have names")))
    }
    fn identity<N: Index>(&self, name: &NameOf<<T::Family as Family>::Member<N>>) -> Option<usize> {
        self.0.bound_node::<N>(name).map(|id| id as usize)
    }
}

impl<T: Repr> Default for Substitution<T> {
    /// The substitution that binds nothing.
    fn default() -> Self {
        Self::new(Store::default(), Vec::new())
    }
}

impl<T: Unify> Clone for Substitution<T> {
    fn clone(&self) -> Self {
        Self { store: self.store.clone(), bindings: self.bindings.clone() }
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
        let pairs = self.bindings.iter().map(|&Binding { variable: id, .. }| {
            let sort = self.store.graph.node(id).sort();
            Some((id, T::Family::dispatch(sort, Counterpart(&self.store, id, &other.store))?))
        });
        self.len() == other.len()
            && pairs.collect::<Option<_>>().is_some_and(|pairs| self.store.equal(&other.store, pairs))
    }
}

impl<T: Unify> fmt::Debug for Substitution<T> {
    /// Shows the bindings as they were made.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |id| self.store.show(id, Reading::AsWritten);
        f.debug_map()
            .entries(self.in_order().iter().map(|binding| (show(binding.variable), show(binding.value))))
            .finish()
    }
}
