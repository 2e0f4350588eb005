//! The incremental table.

mod handle;
mod scheme;
mod snapshot;
mod unique;

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

pub use handle::Handle;
use handle::{AsHandles, Eras, Handles};
pub use scheme::Scheme;
pub use snapshot::Snapshot;

use crate::doc::example;
use crate::layer::tagged::as_member;
use crate::layer::{Borrowing, LayerWith, Owning};
use crate::repr::{Index, Repr};
use crate::unify::base::{ResolveError, Unify};
use crate::unify::graph::{Id, Name};
use crate::unify::report::{Shared, UnifyError};
use crate::unify::store::{Import, Solver, Store};

/// Terms of `T`'s family that are unified step by step: the core of a type checker.
///
/// The table has variables of its own, so `T` needs no variant for them. Methods that end in `_of`
/// work on another member of the family; those that take a [`Handle`] work on any.
///
/// # Panics
///
/// Each method panics, and changes nothing, if it is given a handle from another table or from a
/// snapshot that was rolled back. [`contains`](Self::contains) tells beforehand.
///
/// ```
#[doc = example!(ty)]
/// let mut table = polytypic::Table::<Type>::new();
/// let (argument, result) = (table.fresh(), table.fresh());
/// let call = table.build(TypeF::Fun(argument, result));
/// let negate = table.import(&fun(Int, Int));
///
/// table.unify(call, negate)?;
/// assert!(matches!(table.inspect(result), Some(TypeF::Int)));
/// assert_eq!(table.resolve(call)?, fun(Int, Int));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Table<T: Repr> {
    store: Store<T::Family>,
    solver: Solver,
    eras: Eras,
    /// The numbers of the open snapshots, outermost first.
    snapshots: Vec<u64>,
    level: u32,
    finite: bool,
}

/// The layer of `U` that a table takes or gives: a handle for each child.
type HandleLayer<'a, U, H> = LayerWith<'a, U, H, Handles<<U as Repr>::Family>>;

impl<T: Repr> Table<T> {
    /// An empty table with the occurs check.
    #[must_use]
    pub fn new() -> Self {
        let (store, solver) = (Store::default(), Solver::default());
        Self { store, solver, eras: Eras::new(), snapshots: Vec::new(), level: 0, finite: true }
    }

    /// An empty table without the occurs check, whose terms may be infinite trees.
    #[must_use]
    pub fn rational() -> Self {
        Self { finite: false, ..Self::new() }
    }

    /// The number of nodes.
    #[must_use]
    pub fn len(&self) -> usize {
        self.store.graph.len()
    }

    /// Whether there is no node.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether `handle` may be used with this table.
    #[must_use]
    pub fn contains<U>(&self, handle: Handle<U>) -> bool {
        self.eras.accepts(handle)
    }

    #[inline]
    fn handle<U>(&self, id: Id) -> Handle<U> {
        self.eras.handle(&self.store.graph, id)
    }

    #[inline]
    #[track_caller]
    fn id<U>(&self, handle: Handle<U>) -> Id {
        self.eras.id(&self.store.graph, handle)
    }

    /// A new variable.
    #[inline]
    pub fn fresh(&mut self) -> Handle<T> {
        self.fresh_of()
    }

    /// A new variable of the member `U`.
    #[inline]
    pub fn fresh_of<U: Repr<Family = T::Family>>(&mut self) -> Handle<U> {
        let graph = &mut self.store.graph;
        let id = graph.add_variable(U::Index::VALUE, graph.next_id(), Name::None, self.level);
        self.handle(id)
    }

    /// The term with this named layer, whose children are handles.
    #[inline]
    pub fn build<'a>(&mut self, layer: HandleLayer<'a, T, Owning>) -> Handle<T>
    where
        T: Unify + 'a,
    {
        self.build_of::<T>(layer)
    }

    /// [`build`](Self::build) for the member `U`.
    #[inline]
    pub fn build_of<'a, U: Repr<Family = T::Family> + 'a>(
        &mut self,
        layer: HandleLayer<'a, U, Owning>,
    ) -> Handle<U>
    where
        T: Unify + 'a,
    {
        #[inline]
        fn build<'a, U: Unify + 'a>(
            store: &mut Store<U::Family>,
            eras: &Eras,
            level: u32,
            layer: HandleLayer<'a, U, Owning>,
        ) -> Id {
            store.build::<U::Index, _>(layer, AsHandles::<U::Family>(eras, PhantomData), level)
        }
        let id = build::<U>(&mut self.store, &self.eras, self.level, layer);
        self.handle(id)
    }

    /// The top layer of a term, with handles for its children; `None` for an unbound variable.
    #[inline]
    #[track_caller]
    pub fn inspect<'t, U: Repr<Family = T::Family> + 't>(
        &'t self,
        term: Handle<U>,
    ) -> Option<HandleLayer<'t, U, Borrowing>> {
        #[inline]
        fn inspect<'t, U: Repr>(
            store: &'t Store<U::Family>,
            eras: &Eras,
            id: Id,
        ) -> Option<HandleLayer<'t, U, Borrowing>> {
            store.layer::<U::Index, _>(id, AsHandles::<U::Family>(eras, PhantomData))
        }
        inspect::<U>(&self.store, &self.eras, self.id(term))
    }

    /// A term as it stands now, for printing and for all ways of resolving.
    #[must_use]
    #[track_caller]
    pub fn shared<U: Repr<Family = T::Family>>(&self, term: Handle<U>) -> Shared<'_, U> {
        Shared::new(&self.store, self.id(term))
    }

    /// The handle that stands for all terms that were unified with this one.
    ///
    /// It is one of them, with that one's ignored fields.
    #[must_use]
    #[track_caller]
    pub fn find<U>(&self, term: Handle<U>) -> Handle<U> {
        self.handle(self.store.graph.leader(self.id(term)))
    }

    /// The unbound variables of the member `U` in a term, each once, left to right.
    #[must_use]
    #[track_caller]
    pub fn free_variables<U: Repr<Family = T::Family>>(&self, term: Handle<impl Sized>) -> Vec<Handle<U>> {
        self.variables_among(&self.store.graph.reach(&[self.id(term)], |graph, id| Some(graph.content(id))).0)
    }

    fn variables_among<U: Repr>(&self, ids: &[Id]) -> Vec<Handle<U>> {
        let is_wanted = |&&id: &&Id| {
            let node = self.store.graph.node(id);
            node.is_variable() && node.sort() == U::Index::VALUE
        };
        ids.iter().filter(is_wanted).map(|&id| self.handle(id)).collect()
    }
}

impl<T: Unify> Table<T> {
    /// The term that equals `value`. A variable in it is the table's variable of that name, which is
    /// made when the name is first met.
    pub fn import<U: Repr<Family = T::Family>>(&mut self, value: &U) -> Handle<U> {
        let id = Import::new(&mut self.store, self.level).value::<U::Index>(as_member(value));
        self.handle(id)
    }

    /// [`import`](Self::import) with a new variable for each name, as for a signature or a rule.
    pub fn import_fresh<U: Repr<Family = T::Family>>(&mut self, value: &U) -> Handle<U> {
        let mut import = Import::new(&mut self.store, self.level).with_new_variables();
        let id = import.value::<U::Index>(as_member(value));
        self.handle(id)
    }

    /// Makes two terms equal. Near-linear in the part of the graph that it touches.
    ///
    /// # Errors
    ///
    /// If they have no unifier. The table is then exactly as it was.
    #[inline]
    #[track_caller]
    pub fn unify<U>(&mut self, left: Handle<U>, right: Handle<U>) -> Result<(), UnifyError<T>> {
        self.solve([[self.id(left), self.id(right)]])
    }

    /// [`unify`](Self::unify) for several equations: all or none, with one occurs check.
    ///
    /// # Errors
    ///
    /// As `unify`.
    pub fn unify_all<U>(
        &mut self,
        equations: impl IntoIterator<Item = (Handle<U>, Handle<U>)>,
    ) -> Result<(), UnifyError<T>> {
        let ids = equations.into_iter().map(|(left, right)| [self.id(left), self.id(right)]);
        self.solve(Vec::from_iter(ids))
    }

    #[inline]
    fn solve(&mut self, equations: impl IntoIterator<Item = [Id; 2]>) -> Result<(), UnifyError<T>> {
        self.solver.solve(&mut self.store, equations, self.finite).map_err(UnifyError)?;
        self.trim_trail();
        Ok(())
    }

    /// Whether two terms are equal already.
    #[must_use]
    #[track_caller]
    pub fn equal<U: Repr<Family = T::Family>>(&self, left: Handle<U>, right: Handle<U>) -> bool {
        self.shared(left) == self.shared(right)
    }

    /// The term as a value; short for [`Shared::resolve`].
    ///
    /// # Errors
    ///
    /// If the term is infinite, or holds an unbound variable without a name.
    #[track_caller]
    pub fn resolve<U: Repr<Family = T::Family>>(&self, term: Handle<U>) -> Result<U, ResolveError> {
        self.shared(term).resolve()
    }
}

impl<T: Repr> Default for Table<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Unify> Clone for Table<T> {
    /// The handles so far work in both tables, and later ones only in their own. No snapshot is open in the clone.
    fn clone(&self) -> Self {
        let (store, mut eras) = (self.store.clone(), self.eras.clone());
        eras.begin(store.graph.next_id());
        Self { store, eras, solver: Solver::default(), snapshots: Vec::new(), ..*self }
    }
}

impl<T: Unify> PartialEq for Table<T> {
    /// Whether the tables have the same nodes, unified in the same way.
    fn eq(&self, other: &Self) -> bool {
        (self.level, self.finite) == (other.level, other.finite) && self.store.is_identical(&other.store)
    }
}

impl<T: Repr> fmt::Debug for Table<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table")
            .field("nodes", &self.len())
            .field("level", &self.level)
            .field("snapshots", &self.snapshots.len())
            .field("finite", &self.finite)
            .finish_non_exhaustive()
    }
}
