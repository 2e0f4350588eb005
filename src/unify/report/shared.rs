//! Reading a solution in place.

use alloc::vec;
use core::fmt;
use core::marker::PhantomData;

use crate::doc::example;
use crate::layer::{Borrowing, LayerWith};
use crate::repr::{Env, Family, Index, NameOf, Repr};
use crate::unify::base::bound::name_of;
use crate::unify::base::supply::{Source, only};
use crate::unify::base::{ResolveError, Supply, Unify, VarId};
use crate::unify::graph::{Graph, Id, Node, Reading, Survey};
use crate::unify::store::{Children, Export, Store, Values};
use crate::unify::term::{AsTerms, Term};

/// A term inside a table, substitution or error, with all bindings applied and nothing copied.
///
/// As a tree it may be infinite or exponentially large. `==` compares the trees and `Debug` prints
/// the graph, with `#1=` before a node that comes again as `#1`; both always end.
///
/// ```
#[doc = example!(hidden ty)]
/// let solution = polytypic::unify_rational(&Var(0), &fun(Int, Var(0))).unwrap();
/// let endless = solution.shared(&0).unwrap();
/// assert_eq!(format!("{endless:?}"), "#1=Fun(Int, #1)");
///
/// let Some(TypeF::Fun(argument, result)) = endless.layer() else { panic!() };
/// assert_eq!(argument.resolve(), Ok(Int));
/// assert_eq!(result.node(), endless.node());
/// ```
pub struct Shared<'s, T: Repr> {
    store: &'s Store<T::Family>,
    id: Id,
}

/// A [`Shared`] for each member of `F`.
#[derive(Debug)]
pub struct Shareds<'s, F>(PhantomData<&'s F>);

impl<'s, F: Family> Env for Shareds<'s, F> {
    type At<N: Index> = Shared<'s, F::Member<N>>;
}

impl<'s, F: Family> Children for &'s Store<F> {
    type Env = Shareds<'s, F>;

    fn wrap<N: Index>(&self, _: &Graph, id: Id) -> Shared<'s, F::Member<N>> {
        Shared::new(self, id)
    }
}

impl<'s, T: Repr> Shared<'s, T> {
    pub(in crate::unify) fn new(store: &'s Store<T::Family>, id: Id) -> Self {
        Self { store, id: store.graph.read(id, Reading::Solved) }
    }

    /// The top layer, with a `Shared` for each child; `None` for an unbound variable.
    #[must_use]
    pub fn layer(self) -> Option<LayerWith<'s, T, Borrowing, Shareds<'s, T::Family>>> {
        self.store.layer::<T::Index, _>(self.id, self.store)
    }

    /// The number of the variable, if this is an unbound one.
    #[must_use]
    pub fn variable(self) -> Option<VarId> {
        let Node::Variable { number, .. } = self.store.graph.node(self.id) else { return None };
        Some(VarId(number))
    }

    /// Whether this is a [rigid](crate::Table::fresh_rigid) variable. `Debug` shows one as `!7`.
    #[must_use]
    pub fn is_rigid(self) -> bool {
        self.store.graph.node(self.id).is_rigid()
    }

    /// The name of the variable, if this is an unbound one that kept its name: from a call or from
    /// [`import`](crate::Table::import), not from `import_fresh`.
    #[must_use]
    pub fn name(self) -> Option<&'s NameOf<T>>
    where
        T: 's,
    {
        name_of::<T>(self.store.variable::<T::Index>(self.id)?)
    }

    /// Identifies the node. A reader of your own that meets a number again has met sharing or a cycle.
    #[must_use]
    pub fn node(self) -> usize {
        self.store.graph.first_occurrence(self.id) as usize
    }

    /// The number of nodes as a tree, at most `usize::MAX`; `None` if it is infinite. Linear in the graph.
    #[must_use]
    pub fn tree_size(self) -> Option<usize> {
        Survey::new(&self.store.graph, &[self.id], Reading::Solved).size
    }
}

impl<T: Unify> Shared<'_, T> {
    /// The term as a value. A variable that has a [`name`](Self::name) is the value that it came from.
    ///
    /// What the graph shares is copied, except behind an `Rc` or `Arc`.
    ///
    /// # Errors
    ///
    /// If the term is infinite, or holds an unbound variable without a name.
    pub fn resolve(self) -> Result<T, ResolveError> {
        self.resolve_within(usize::MAX)
    }

    /// [`resolve`](Self::resolve) that refuses, before it builds anything, more than `limit` nodes.
    ///
    /// # Errors
    ///
    /// As `resolve`, and [`ResolveError::TooLarge`].
    pub fn resolve_within(self, limit: usize) -> Result<T, ResolveError> {
        self.export(limit, Supply::new())
    }

    /// [`resolve`](Self::resolve), with `unbound` for each occurrence of a variable of `T` without a name.
    ///
    /// # Errors
    ///
    /// If the term is infinite, or holds such a variable of another member.
    pub fn resolve_or(self, unbound: impl FnMut(VarId) -> T) -> Result<T, ResolveError> {
        self.resolve_with(only(unbound))
    }

    /// [`resolve_or`](Self::resolve_or) with a [`Supply`] for several members.
    ///
    /// # Errors
    ///
    /// If the term is infinite, or holds an unnamed variable of a member that the supply lacks.
    pub fn resolve_with(self, unbound: impl Source<T::Family>) -> Result<T, ResolveError> {
        self.export(usize::MAX, unbound)
    }

    /// The term with its unbound variables, of all members, as variables of a [`Term`].
    ///
    /// # Errors
    ///
    /// If it is infinite.
    pub fn resolve_term(self) -> Result<Term<T, VarId>, ResolveError> {
        Export::new(self.store, &[self.id], Reading::Solved, usize::MAX, AsTerms)?.value::<T::Index>(self.id)
    }

    fn export(self, limit: usize, unbound: impl Source<T::Family>) -> Result<T, ResolveError> {
        Export::new(self.store, &[self.id], Reading::Solved, limit, Values::new(unbound))?
            .value::<T::Index>(self.id)
    }
}

impl<T: Repr> Clone for Shared<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Repr> Copy for Shared<'_, T> {}

impl<T: Unify> PartialEq for Shared<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.store.equal(other.store, vec![(self.id, other.id)])
    }
}

impl<T: Unify> fmt::Debug for Shared<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.store.show(self.id, Reading::Solved).fmt(f)
    }
}
