//! Copying a term with other terms for its variables.

use core::convert::Infallible;
use core::mem::replace;

use super::bound::{Unifiable, UnifyFamily, name_of};
use super::shelf::{Shelf, Slot};
use crate::code::{Codes, Collection, Datatypes, Owners, Typed};
use crate::layer::{Copy, Memory, Remembering, duplicate};
use crate::plumbing::{Index, Place, Seen};
use crate::repr::{Family, Repr, Stored};
use crate::schemes::always;
use crate::stack::Stack;
use crate::walk::{Reads, Step, WalkField, Walker};

/// Gives what takes the place of a variable, or `None` to keep it.
pub(super) trait Replace<'a, F: Family> {
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) -> Option<F::Member<N>>;
}

/// What is behind a shared pointer is copied once, or not at all if no variable in it is replaced.
pub(super) fn replace_variables<'a, F: UnifyFamily + 'a, N: Index>(
    term: &'a F::Member<N>,
    replace: impl Replace<'a, F>,
) -> F::Member<N> {
    let copies =
        Copies { shelf: Shelf::default(), unchanged: Seen::new(), changed: false, keeps_members: false };
    always(Walker::lean::<F::Codes>(Pass::<F>::new(copies), Rebuild(replace)).child::<N>(term))
}

type Base<F> = Copy<Stored<F>, Stored<F>, Unifiable, Infallible>;
type Pass<F> = Remembering<Base<F>, Copies<F>>;

struct Rebuild<R>(R);

impl<'a, F: UnifyFamily + 'a, R: Replace<'a, F>> Step<'a, Pass<F>> for Rebuild<R> {
    fn child<N: Index>(
        walker: &mut Walker<Pass<F>, Self>,
        term: &'a F::Member<N>,
    ) -> Result<F::Member<N>, Infallible> {
        if const { F::Codes::SHARES } && replace(&mut walker.pass.memory.keeps_members, false) {
            let (place, copies) = (Place::of(term, N::VALUE), &mut walker.pass.memory);
            // A member comes again only behind a pointer in which something has changed.
            let known = copies.shelf.member::<N>(place).inspect(|_| copies.changed = true);
            let value = known.unwrap_or_else(|| {
                let value = always(Self::child::<N>(walker, term));
                walker.pass.memory.shelf.keep_member::<N>(place, &value);
                value
            });
            walker.pass.memory.keeps_members = true;
            return Ok(value);
        }
        if let Some(value) = name_of(term).and_then(|_| walker.step.0.variable::<N>(term)) {
            walker.pass.memory.changed = true;
            return Ok(value);
        }
        walker.layer::<F::Codes, N>(term.view()).map(Stored::<F>::in_::<N>)
    }
}

struct Copies<F: Family> {
    shelf: Shelf<F>,
    unchanged: Seen<()>,
    /// Whether a variable was replaced behind the innermost shared pointer.
    changed: bool,
    /// Whether the walk is just behind a shared pointer that the shelf cannot keep.
    keeps_members: bool,
}

impl<'a, F: UnifyFamily + 'a> Memory<'a, Base<F>> for Copies<F> {
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        items: Option<&K::Of<C::Stored<Stored<F>>>>,
        known: &mut Slot<C, F>,
    ) -> Option<u64> {
        if !owners.are_several() {
            return Some(0);
        }
        if self.unchanged.get(owners.place).is_some() {
            *known = items.and_then(K::share);
            return None;
        }
        let is_kept = self.shelf.exchange::<C>(owners.place, known);
        if known.is_some() {
            self.changed = true;
            return None;
        }
        let outer = [replace(&mut self.changed, false), replace(&mut self.keeps_members, !is_kept)];
        Some(u64::from(outer[0]) | u64::from(outer[1]) << 1)
    }

    fn depart<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        outer: u64,
        items: Option<&K::Of<C::Stored<Stored<F>>>>,
        built: &mut Slot<C, F>,
    ) {
        let mut copy = built.take();
        if !owners.are_several() {
            return;
        }
        if self.changed {
            self.shelf.exchange::<C>(owners.place, &mut copy);
        } else {
            self.unchanged.insert(owners.place, ());
            *built = items.and_then(K::share);
        }
        self.changed |= outer & 1 != 0;
        self.keeps_members = outer & 2 != 0;
    }

    fn data<C: WalkField<Unifiable, Reads> + 'a>(
        stack: Stack,
        data: &'a C::Stored<Stored<F>>,
    ) -> Result<C::Stored<Stored<F>>, Infallible> {
        Ok(duplicate::<Stored<F>, Unifiable, C>(stack, data))
    }
}
