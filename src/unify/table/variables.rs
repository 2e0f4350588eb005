//! Variables: flexible and rigid ones, their levels and their data.

use alloc::vec::Vec;

use super::{AnyHandle, Handle, Table, Theory};
use crate::doc::example;
use crate::repr::{Index, Repr};
use crate::unify::base::VarId;
use crate::unify::graph::{Id, Name, to_id};

impl<T: Repr, R: Theory<T>> Table<T, R> {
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
        self.eras.newest(id)
    }

    /// A new rigid variable, or skolem: it is never bound, and so equals only itself.
    ///
    /// [Enter a level](Self::enter_level) first. To bind a variable of a lower level to a term that holds
    /// it then fails as an [`Escape`](crate::UnifyErrorKind::Escape). Once that level is left,
    /// [`generalise`](Self::generalise) takes it like any variable, and its instances are flexible.
    ///
    /// ```
    #[doc = example!(hidden ty)]
    /// use polytypic::{Table, UnifyErrorKind};
    ///
    /// let mut table = Table::<Type>::new();
    /// let outer = table.fresh();
    /// table.enter_level();
    /// let (a, inner) = (table.fresh_rigid(), table.fresh());
    /// assert!(table.unify(inner, a).is_ok());
    /// assert!(matches!(table.unify(outer, a).unwrap_err().kind(), UnifyErrorKind::Escape(_)));
    /// ```
    pub fn fresh_rigid(&mut self) -> Handle<T> {
        self.fresh_rigid_of()
    }

    /// A new rigid variable of the member `U`.
    pub fn fresh_rigid_of<U: Repr<Family = T::Family>>(&mut self) -> Handle<U> {
        let graph = &mut self.store.graph;
        let id = graph.add_rigid(U::Index::VALUE, graph.next_id(), self.level);
        self.eras.newest(id)
    }

    /// The variable that has this number in this table or in its errors, as in an
    /// [`Escape`](crate::UnifyErrorKind::Escape) or from [`Shared::variable`](crate::Shared::variable).
    ///
    /// Unlike a handle, a number does not tell which table it is from, nor that it was rolled back,
    /// as a variable is that a rule has made in a failed call.
    #[must_use]
    pub fn variable(&self, VarId(id): VarId) -> Option<AnyHandle> {
        let graph = &self.store.graph;
        (id < graph.next_id() && graph.node(id).is_variable() && !graph.is_in_template(id))
            .then(|| self.handle(id))
    }

    /// Whether `term` stands for a rigid variable. [`inspect`](Self::inspect) gives `None` for both kinds.
    #[must_use]
    #[track_caller]
    pub fn is_rigid<U>(&self, term: Handle<U>) -> bool {
        self.store.graph.node(self.store.graph.find(self.id(term))).is_rigid()
    }

    /// The level of the unbound variable that `term` stands for. For any other term, a level that
    /// none of its variables is above.
    #[must_use]
    #[track_caller]
    pub fn level_of<U>(&self, term: Handle<U>) -> u32 {
        self.store.graph.level(self.id(term))
    }

    /// The data of the unbound variable, flexible or rigid, that `term` stands for.
    #[must_use]
    #[track_caller]
    pub fn data<U>(&self, term: Handle<U>) -> Option<&R::Data> {
        Some(&self.data[self.store.graph.data(self.id(term))? as usize])
    }

    /// Gives `data` to an unbound variable, flexible or rigid, in place of what it had.
    ///
    /// It asks no theory and wakes no pair. [`constrain`](Self::constrain) adds to what a term has.
    ///
    /// # Panics
    ///
    /// If `variable` stands for a structure.
    #[track_caller]
    pub fn set_data<U>(&mut self, variable: Handle<U>, data: R::Data) {
        let variable = self.store.graph.content(self.id(variable));
        assert!(
            self.store.graph.node(variable).is_variable(),
            "only an unbound variable has data; use `constrain`"
        );
        let position = self.keep(data);
        self.store.graph.set_data(variable, position);
        self.trim_trail();
    }

    pub(super) fn keep(&mut self, data: R::Data) -> u32 {
        self.data.push(data);
        to_id(self.data.len() - 1)
    }

    /// The flexible variables, of all members, that are neither bound nor generalised: those that are
    /// left for defaulting. Of several that were unified it has one. Linear in the table.
    #[must_use]
    pub fn unbound(&self) -> Vec<AnyHandle> {
        self.unbound_since(0)
    }

    /// Those [`unbound`](Self::unbound) variables that were made, or unified with one that was made,
    /// since the table had this [`len`](Self::len). Linear in the nodes since then.
    #[must_use]
    pub fn unbound_since(&self, len: usize) -> Vec<AnyHandle> {
        let graph = &self.store.graph;
        let variables = (len..self.len()).map(to_id).filter(|&id| graph.is_flexible(id));
        let mut ids: Vec<Id> =
            variables.map(|id| graph.content(id)).filter(|&id| graph.is_undecided(id)).collect();
        ids.sort_unstable();
        ids.dedup();
        ids.into_iter().map(|id| self.handle(id)).collect()
    }

    /// The unbound variables of the member `U` in a term, rigid ones too, each once, left to right.
    #[must_use]
    #[track_caller]
    pub fn free_variables<U: Repr<Family = T::Family>>(&self, term: Handle<impl Sized>) -> Vec<Handle<U>> {
        self.variables_among(&self.store.graph.reach(&[self.id(term)], |graph, id| Some(graph.content(id))).0)
    }

    pub(super) fn variables_among<U: Repr>(&self, ids: &[Id]) -> Vec<Handle<U>> {
        let is_wanted = |&&id: &&Id| {
            let node = self.store.graph.node(id);
            node.is_variable() && node.sort() == U::Index::VALUE
        };
        ids.iter().filter(is_wanted).map(|&id| self.handle(id)).collect()
    }
}
