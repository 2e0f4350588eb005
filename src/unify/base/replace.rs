//! Copying a term with other terms for its variables.

use core::convert::Infallible;
use core::marker::PhantomData;
use core::mem::replace;

use super::bound::{Unifiable, UnifyFamily, name_of};
use super::shelf::{Shelf, Slot};
use crate::layer::{Copy, Memory, Remembering, Scan, duplicate};
use crate::plumbing::{Place, Seen, Stack, always};
use crate::repr::code::{AtLeaf, Codes, Collection, Owners, Typed};
use crate::repr::walk::{Reads, Step, WalkField, Walker};
use crate::repr::{Family, Index, NameOf, Repr, Stored};

/// Gives what takes the place of a variable, or `None` to keep it.
pub(in crate::unify) trait Replace<'a, F: Family> {
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) -> Option<F::Member<N>>;

    /// A number for the replacement, if every occurrence of the variable gets the same.
    fn identity<N: Index>(&self, _name: &NameOf<F::Member<N>>) -> Option<usize> {
        None
    }
}

/// After so many replacements with children, the pointers to a variable share one copy of its value, which
/// may be wide. A leaf is copied faster than it is looked up.
const FEW: usize = 16;

/// What is behind a shared pointer is copied once, or not at all if no variable in it is replaced.
pub(in crate::unify) fn replace_variables<'a, F: UnifyFamily + 'a, N: Index>(
    term: &'a F::Member<N>,
    replace: impl Replace<'a, F>,
) -> F::Member<N> {
    let (shelf, unchanged, branching, variable, changed, keeps_members) = Default::default();
    let copies = Copies { replace, shelf, unchanged, branching, variable, changed, keeps_members };
    always(Walker::lean::<F>(Pass::<F, _>::new(copies), Rebuild).child::<N>(term))
}

type Base<F> = Copy<Stored<F>, Stored<F>, Unifiable, Infallible>;
type Pass<F, R> = Remembering<Base<F>, Copies<F, R>>;

struct Rebuild;

impl<'a, F: UnifyFamily + 'a, R: Replace<'a, F>> Step<'a, Pass<F, R>> for Rebuild {
    fn child<N: Index>(
        walker: &mut Walker<Pass<F, R>, Self>,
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
        let copies = &mut walker.pass.memory;
        if let Some(value) = name_of(term).and_then(|_| copies.replace.variable::<N>(term)) {
            copies.changed = true;
            if const { F::Codes::SHARES } && copies.branching <= FEW {
                copies.branching += usize::from(has_children::<F, N>(&value, walker.stack));
            }
            return Ok(value);
        }
        walker.named_layer::<F, N>(Repr::__layer(term)).map(Repr::__from_layer)
    }
}

fn has_children<F: Family, N: Index>(term: &F::Member<N>, stack: Stack) -> bool {
    struct Stop;
    impl<'a, F: Family + 'a> Step<'a, Scan<Stored<F>, ()>> for Stop {
        fn child<N: Index>(_: &mut Walker<Scan<Stored<F>, ()>, Self>, _: &'a F::Member<N>) -> Result<(), ()> {
            Err(())
        }
    }
    let pass = Scan::<Stored<F>, ()>::default();
    Walker { pass, step: Stop, stack }.fields::<F, N>(term).is_err()
}

struct Copies<F: Family, R> {
    replace: R,
    shelf: Shelf<F>,
    unchanged: Seen<()>,
    /// How many replacements had children, up to just above `FEW`.
    branching: usize,
    /// Where to keep the pointer that the walk is in, if all that it holds is a replaced variable.
    variable: Option<Place>,
    /// Whether a variable was replaced behind the innermost shared pointer.
    changed: bool,
    /// Whether the walk is just behind a shared pointer that the shelf cannot keep.
    keeps_members: bool,
}

impl<'a, F: UnifyFamily, R: Replace<'a, F>> Copies<F, R> {
    /// The identity of the replacement, if the only item is a variable that has one.
    fn identity<K: Collection, C: Typed>(&self, items: &K::Of<C::Stored<Stored<F>>>) -> Option<usize> {
        struct Ask<'r, 'a, R>(&'r R, Option<usize>, PhantomData<&'a ()>);
        impl<'a, F: Family, R: Replace<'a, F>> AtLeaf<Stored<F>> for Ask<'_, 'a, R> {
            type Of<T> = T;

            fn member<N: Index>(&mut self, term: &F::Member<N>) {
                self.1 = name_of(term).and_then(|name| self.0.identity::<N>(name));
            }
        }
        let (_, item) = K::iter(items).next().filter(|_| K::len(items) == 1)?;
        let mut ask = Ask(&self.replace, None, PhantomData);
        C::at_leaf::<Stored<F>, _>(item, &mut ask);
        ask.1
    }

    #[inline]
    fn may_share(&self, owners: Owners) -> bool {
        owners.are_several() || self.branching > FEW
    }

    #[inline(never)]
    fn look_up<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        items: Option<&K::Of<C::Stored<Stored<F>>>>,
        known: &mut Slot<C, F>,
    ) -> Option<u64> {
        if self.branching > FEW
            && let Some(identity) = items.and_then(|items| self.identity::<K, C>(items))
        {
            // As a pair, it is the place of no pointer.
            let place = owners.place.moved_to(identity).beside(owners.place.moved_to(1));
            self.shelf.exchange::<C>(place, known);
            (self.changed, self.variable) = (true, known.is_none().then_some(place));
            return self.variable.map(|_| 0);
        }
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

    #[inline(never)]
    fn keep<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        outer: u64,
        items: Option<&K::Of<C::Stored<Stored<F>>>>,
        built: &mut Slot<C, F>,
    ) {
        let mut copy = built.take();
        if let Some(place) = self.variable.take() {
            self.shelf.exchange::<C>(place, &mut copy);
            return;
        }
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
}

impl<'a, F: UnifyFamily + 'a, R: Replace<'a, F>> Memory<'a, Base<F>> for Copies<F, R> {
    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        items: Option<&K::Of<C::Stored<Stored<F>>>>,
        known: &mut Slot<C, F>,
    ) -> Option<u64> {
        if self.may_share(owners) { self.look_up::<K, C>(owners, items, known) } else { Some(0) }
    }

    #[inline]
    fn depart<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        outer: u64,
        items: Option<&K::Of<C::Stored<Stored<F>>>>,
        built: &mut Slot<C, F>,
    ) {
        if self.may_share(owners) { self.keep::<K, C>(owners, outer, items, built) } else { *built = None }
    }

    fn data<C: WalkField<Unifiable, Reads> + 'a>(
        stack: Stack,
        data: &'a C::Stored<Stored<F>>,
    ) -> Result<C::Stored<Stored<F>>, Infallible> {
        Ok(duplicate::<Stored<F>, Unifiable, C>(stack, data))
    }
}
