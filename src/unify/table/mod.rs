//! The incremental table.

mod handle;
mod postponed;
mod scheme;
mod search;
mod snapshot;
mod solve;
mod theory;
mod variables;

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

pub use handle::{AnyHandle, Handle, NeedsCast};
use handle::{AsHandles, Eras, Handles};
use postponed::Postponed;
pub use scheme::Scheme;
use search::Progress;
pub use snapshot::Snapshot;
pub use solve::Conflict;
pub use theory::{Solver, Theory, Verdict};

use crate::doc::example;
use crate::layer::tagged::as_member;
use crate::layer::{Borrowing, LayerWith, Owning};
use crate::plumbing::always;
use crate::repr::{Family, Index, NameOf, Repr};
use crate::unify::base::bound::name_of;
use crate::unify::base::names::NameMap;
use crate::unify::base::{ResolveError, Unify};
use crate::unify::graph::Id;
use crate::unify::matching::variables::distinct_variables;
use crate::unify::report::Shared;
use crate::unify::store::{Import, Merger, Store};

/// Terms of `T`'s family that are unified step by step: the core of a type checker.
///
/// The table has variables of its own, so `T` needs no variant for them. Methods that end in `_of`
/// work on another member of the family; those that take a [`Handle`] work on any. `R` is the
/// [`Theory`], for data on variables and a rule of your own. The [guide](crate::guide::type_checking)
/// lists the methods by task.
///
/// # Panics
///
/// Each method panics, and changes nothing, if it is given a handle from another table or from a
/// snapshot that was rolled back. [`contains`](Self::contains) tells beforehand. So do those
/// that take a pair, if it is two [`AnyHandle`]s of different members.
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
pub struct Table<T: Repr, R: Theory<T> = ()> {
    store: Store<T::Family>,
    merger: Merger,
    theory: R,
    /// Never changed in place, so that variables share it and a rollback only cuts it short.
    data: Vec<R::Data>,
    postponed: Postponed,
    /// While a function of the theory runs.
    caller: Option<Progress>,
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
        let (store, merger, data, postponed, snapshots) = Default::default();
        Self {
            store,
            merger,
            theory: (),
            data,
            postponed,
            caller: None,
            eras: Eras::new(),
            snapshots,
            level: 0,
            finite: true,
        }
    }

    /// An empty table without the occurs check, whose terms may be infinite trees.
    #[must_use]
    pub fn rational() -> Self {
        Self { finite: false, ..Self::new() }
    }

    /// The same table under a theory: `Table::new().with_theory(theory)`. Its handles stay valid.
    #[must_use]
    pub fn with_theory<R: Theory<T>>(self, theory: R) -> Table<T, R> {
        let Self { store, merger, postponed, eras, snapshots, level, finite, .. } = self;
        Table {
            store,
            merger,
            theory,
            data: Vec::new(),
            postponed,
            caller: None,
            eras,
            snapshots,
            level,
            finite,
        }
    }
}

impl<T: Repr, R: Theory<T>> Table<T, R> {
    /// The theory's own value, such as its aliases.
    #[must_use]
    pub fn theory(&self) -> &R {
        &self.theory
    }

    /// The theory's own value, to change. No rollback undoes that.
    pub fn theory_mut(&mut self) -> &mut R {
        &mut self.theory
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

    #[inline]
    #[track_caller]
    fn ids<U>(&self, left: Handle<U>, right: Handle<U>) -> [Id; 2] {
        let (sides, sort) = ([self.id(left), self.id(right)], |id| self.store.graph.node(id).sort());
        assert!(
            T::Family::SIZE == 1 || sort(sides[0]) == sort(sides[1]),
            "these handles belong to different members of the family"
        );
        sides
    }

    /// The handle with its type, if it belongs to the member `U`.
    #[must_use]
    #[track_caller]
    pub fn cast<U: Repr<Family = T::Family>>(&self, term: AnyHandle) -> Option<Handle<U>> {
        let id = self.id(term);
        (self.store.graph.node(id).sort() == U::Index::VALUE).then(|| self.handle(id))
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
    /// It is one of them, with that one's ignored fields. Structures that a [`Theory`]'s rule has
    /// made equal, or a cycle through which it has, stay apart.
    #[must_use]
    #[track_caller]
    pub fn find<U>(&self, term: Handle<U>) -> Handle<U> {
        self.handle(self.store.graph.leader(self.id(term)))
    }
}

impl<T: Unify, R: Theory<T>> Table<T, R> {
    /// The term that equals `value`. A variable in it is the table's variable of that name, which is
    /// made when the name is first met.
    pub fn import<U: Repr<Family = T::Family>>(&mut self, value: &U) -> Handle<U> {
        let id = Import::new(&mut self.store, self.level).value::<U::Index>(as_member(value));
        self.handle(id)
    }

    /// [`import`](Self::import) with a new variable for each name, as for a signature or a rule.
    pub fn import_fresh<U: Repr<Family = T::Family>>(&mut self, value: &U) -> Handle<U> {
        let mut import = Import::new(&mut self.store, self.level).with_new_variables(NameMap::default());
        let id = import.value::<U::Index>(as_member(value));
        self.handle(id)
    }

    /// [`import_fresh`](Self::import_fresh) in which each variable of `T` is the term that `variable` gives for its name:
    /// an alias's argument, or a rigid variable for a signature. It is asked once for each name, from left to right.
    ///
    /// ```
    #[doc = example!(hidden ty)]
    /// let mut table = polytypic::Table::<Type>::new();
    /// let signature = table.import_with(&fun(Var(0), Var(0)), |table, _| table.fresh_rigid());
    /// let int = table.build(TypeF::Int);
    /// let at_int = table.import_with(&fun(Var(0), Var(0)), |_, _| int);
    /// assert_eq!(table.resolve(at_int), Ok(fun(Int, Int)));
    /// assert!(!table.unifies(signature, at_int));
    /// ```
    #[track_caller]
    pub fn import_with<U: Repr<Family = T::Family>>(
        &mut self,
        value: &U,
        mut variable: impl FnMut(&mut Self, &NameOf<T>) -> Handle<T>,
    ) -> Handle<U> {
        always(self.try_import_with(value, move |table, name| Ok(variable(table, name))))
    }

    /// [`import_with`](Self::import_with) that stops at the first error, such as a name that is not in scope.
    #[track_caller]
    pub fn try_import_with<U: Repr<Family = T::Family>, E>(
        &mut self,
        value: &U,
        mut variable: impl FnMut(&mut Self, &NameOf<T>) -> Result<Handle<T>, E>,
    ) -> Result<Handle<U>, E> {
        let (value, mut terms) = (as_member(value), Vec::new());
        for &(first, ()) in distinct_variables::<T::Family, U::Index>(value).iter::<T::Index>() {
            if let Some(name) = name_of::<T>(first) {
                terms.push((first, variable(self, name)?));
            }
        }
        // Only now, as a later call may have rolled an earlier one's term back.
        let mut given = NameMap::default();
        for (first, term) in terms {
            given.insert::<T::Index>(first, self.id(term));
        }
        let id = Import::new(&mut self.store, self.level).with_new_variables(given).value::<U::Index>(value);
        Ok(self.handle(id))
    }

    /// Whether two terms are equal already, structurally: no theory is asked.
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

impl<T: Unify, R: Theory<T> + Clone> Clone for Table<T, R> {
    /// The handles so far work in both tables, and later ones only in their own. No snapshot is open in the clone.
    fn clone(&self) -> Self {
        let (store, mut eras) = (self.store.clone(), self.eras.clone());
        eras.begin(store.graph.next_id());
        let (theory, data, postponed) = (self.theory.clone(), self.data.clone(), self.postponed.clone());
        Self {
            store,
            eras,
            theory,
            data,
            postponed,
            caller: None,
            merger: Merger::default(),
            snapshots: Vec::new(),
            ..*self
        }
    }
}

impl<T: Unify, R: Theory<T>> PartialEq for Table<T, R> {
    /// Whether the tables have the same nodes, unified in the same way, with the same data and
    /// postponed pairs. The theories are not compared.
    fn eq(&self, other: &Self) -> bool {
        (self.level, self.finite, &self.data) == (other.level, other.finite, &other.data)
            && self.postponed.waiting().eq(other.postponed.waiting())
            && self.store.is_identical(&other.store)
    }
}

impl<T: Repr, R: Theory<T>> fmt::Debug for Table<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table")
            .field("nodes", &self.len())
            .field("level", &self.level)
            .field("snapshots", &self.snapshots.len())
            .field("finite", &self.finite)
            .finish_non_exhaustive()
    }
}
