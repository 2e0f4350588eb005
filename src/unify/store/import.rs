//! From values to nodes.

use core::convert::Infallible;

use hashbrown::HashMap;

use super::{Slot, Slots, Store};
use crate::code::Codes;
use crate::deep::clone_by;
use crate::layer::Copy;
use crate::plumbing::{Index, Same};
use crate::repr::{Family, Repr, Stored};
use crate::schemes::always;
use crate::unify::bound::{Unifiable, UnifyFamily, name_of};
use crate::unify::graph::{Id, to_id};
use crate::unify::names::{BorrowedKeys, NameMap};
use crate::walk::{Step, Walker};

type Pass<F> = Copy<Stored<F>, Slots<F>, Unifiable, Infallible>;

/// Adds values that all live for `'a` to a store.
pub(in crate::unify) struct Import<'s, 'a, F: Family + 'a>(Walker<Pass<F>, Adding<'s, 'a, F>>);

struct Adding<'s, 'a, F: Family + 'a> {
    store: &'s mut Store<F>,
    level: u32,
    /// The variables so far, if they are to be new ones and not those of the store.
    renamed: Option<NameMap<F, BorrowedKeys<'a>, Same<Id>>>,
    /// The nodes by address and sort, if the family has shared pointers.
    seen: Option<HashMap<(usize, usize), Id>>,
    /// Where the children of the current node begin among the pending ones.
    start: usize,
}

impl<'s, 'a, F: UnifyFamily + 'a> Import<'s, 'a, F> {
    #[inline]
    pub fn new(store: &'s mut Store<F>, level: u32) -> Self {
        let seen = F::Codes::SHARES.then(HashMap::new);
        store.pending.clear();
        Self(Walker::new(Pass::default(), Adding { store, level, renamed: None, seen, start: 0 }))
    }

    pub fn with_new_variables(mut self) -> Self {
        self.0.step.renamed = Some(NameMap::default());
        self
    }

    pub fn store(&mut self) -> &mut Store<F> {
        self.0.step.store
    }

    pub fn value<N: Index>(&mut self, value: &'a F::Member<N>) -> Id {
        always(self.0.child::<N>(value));
        self.store().pending.pop().expect("each child leaves its node")
    }
}

impl<'a, F: UnifyFamily + 'a> Adding<'_, 'a, F> {
    fn variable<N: Index>(&mut self, value: &'a F::Member<N>) -> Option<Id> {
        let (name, Store { graph, names, .. }) = (name_of(value)?, &mut *self.store);
        let known =
            self.renamed.as_ref().map_or_else(|| names.get::<N>(name), |renamed| renamed.get::<N>(name));
        Some(known.copied().unwrap_or_else(|| {
            let position = self.renamed.is_none().then(|| to_id(names.len()));
            let id = graph.add_variable(N::VALUE, graph.next_id(), position, self.level);
            match &mut self.renamed {
                Some(renamed) => renamed.insert::<N>(value, id),
                None => names.insert::<N>(clone_by::<Unifiable, _>(value), id),
            }
            id
        }))
    }
}

impl<'a, F: UnifyFamily + 'a> Step<'a, Pass<F>> for Adding<'_, 'a, F> {
    fn child<N: Index>(
        walker: &mut Walker<Pass<F>, Self>,
        value: &'a F::Member<N>,
    ) -> Result<Slot, Infallible> {
        let place = (core::ptr::from_ref(value).addr(), N::VALUE);
        let known =
            walker.step.variable::<N>(value).or_else(|| walker.step.seen.as_ref()?.get(&place).copied());
        let id = known.unwrap_or_else(|| {
            let start = walker.step.store.pending.len();
            let outer = core::mem::replace(&mut walker.step.start, start);
            let layer = always(walker.layer::<F::Codes, N>(value.view()));
            walker.step.start = outer;
            let id = walker.step.store.close::<N>(layer, start);
            if let Some(seen) = &mut walker.step.seen {
                seen.insert(place, id);
            }
            id
        });
        let Adding { store, start, .. } = &mut walker.step;
        store.pending.push(id);
        Ok(to_id(store.pending.len() - 1 - *start))
    }
}
