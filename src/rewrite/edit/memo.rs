//! What a rewrite knows of the shared pointers that it has met.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any as Erased;
use core::cell::Cell;
use core::marker::PhantomData;

use super::bound::{Keeps, Rights};
use crate::layer::kept::{Kept, Pointers, keep};
use crate::layer::tagged::Tagged;
use crate::plumbing::{Guarded, Place, Seen, Stack};
use crate::repr::code::{AtLeaf, Codes, Collection, Gauge, Pointer, Scope, Typed};
use crate::repr::walk::{Any, Pointee};
use crate::repr::{Family, Index, Stored};

/// What is behind a pointer to a `C`, in a value of the family `F`.
pub(super) type Item<F, C> = <C as Typed>::Stored<Stored<F>>;

/// So many entries are searched without hashing.
const FEW: usize = 8;

pub(super) struct Memo<F: Family> {
    entries: Vec<Entry<F>>,
    later: Seen<usize>,
}

struct Entry<F: Family> {
    place: Place,
    /// While this lasts, nothing else gets the address, nothing changes there, and each holder sees a shared pointer.
    owner: Owner<F>,
    fate: Fate,
}

#[derive(Clone, Copy)]
pub(super) enum Fate {
    /// The walk has yet to finish it.
    Open,
    /// Nothing is left to do behind it, where it has so many children of its holder.
    Done(usize),
    /// The pointer of that entry takes its place.
    Became(usize),
}

enum Owner<F: Family> {
    OfMembers(Tagged<F, Pointers<F>>),
    OfOther(Box<dyn Erased>),
}

impl<F: Family> Memo<F> {
    #[inline]
    pub fn new() -> Self {
        Self { entries: Vec::new(), later: Seen::new() }
    }

    #[inline]
    fn find(&self, place: Place) -> Option<usize> {
        let near = self.entries.iter().take(FEW).position(|entry| entry.place == place);
        if near.is_some() || self.entries.len() <= FEW { near } else { self.later.get(place).copied() }
    }

    #[inline]
    pub fn fate(&self, place: Place) -> Fate {
        self.find(place).map_or(Fate::Open, |entry| self.entries[entry].fate)
    }

    /// The last of the entries that `entry` became, with its fate.
    pub fn last(&mut self, mut entry: usize) -> (usize, Fate) {
        while let Fate::Became(next) = self.entries[entry].fate {
            if let further @ Fate::Became(_) = self.entries[next].fate {
                self.entries[entry].fate = further;
            }
            entry = next;
        }
        (entry, self.entries[entry].fate)
    }

    /// Notes the `fate` of a pointer, and gives its entry. One that can hold no child gets none.
    pub fn note<K: Collection, C: Pointee<Any, Keeps<Stored<F>>>>(
        &mut self,
        items: &K::Of<Item<F, C>>,
        rights: Rights<Item<F, C>>,
        fate: Fate,
    ) -> Option<usize> {
        let place = K::owners(items)?.place;
        if let Some(entry) = self.find(place) {
            self.entries[entry].fate = fate;
            return Some(entry);
        }
        let owner = if let Some(pointer) = kept::<F, K, C>(items) {
            Owner::OfMembers(pointer)
        } else {
            let (erase, _) = rights.eraser?;
            let kept: Kept<Item<F, C>> = Guarded::new(K::share(items)?, |pointer| {
                if let Some(items) = K::restore(pointer) {
                    release::<F, K, C>(items, &mut Stack::lean(F::Codes::WIDEST));
                }
            });
            Owner::OfOther(erase(kept))
        };
        Some(self.add(Entry { place, owner, fate }))
    }

    /// Notes that `successor`, which may have a fate of its own, takes the place of `original`.
    pub fn redirect<K: Collection, C: Pointee<Any, Keeps<Stored<F>>>>(
        &mut self,
        original: &K::Of<Item<F, C>>,
        successor: &K::Of<Item<F, C>>,
        rights: Rights<Item<F, C>>,
    ) {
        let known = K::owners(successor).and_then(|owners| self.find(owners.place));
        let Some(entry) = known.or_else(|| self.note::<K, C>(successor, rights, Fate::Open)) else { return };
        let (last, _) = self.last(entry);
        // Rules that go round can bring a pointer back, and a chain of entries must end.
        if K::owners(original).is_some_and(|owners| owners.place != self.entries[last].place) {
            self.note::<K, C>(original, rights, Fate::Became(last));
        }
    }

    fn add(&mut self, entry: Entry<F>) -> usize {
        let number = self.entries.len();
        if number >= FEW {
            self.later.insert(entry.place, number);
        }
        self.entries.push(entry);
        number
    }

    /// Another owner of the pointer of `entry`.
    pub fn pointer<K: Collection, C: Typed>(
        &self,
        entry: usize,
        rights: Rights<Item<F, C>>,
    ) -> K::Of<Item<F, C>> {
        match &self.entries[entry].owner {
            Owner::OfMembers(kept) => restore::<F, K, C>(kept),
            Owner::OfOther(erased) => {
                let kept = rights.eraser.and_then(|(_, recover)| recover(&**erased));
                kept.and_then(|kept| K::restore(kept.get().clone())).expect(SAME_TYPE)
            }
        }
    }
}

const SAME_TYPE: &str = "a pointer is replaced by one of its own type";

/// Another owner of a pointer, if it is one to members.
#[inline]
pub(super) fn kept<F: Family, K: Collection, C: Typed>(
    items: &K::Of<Item<F, C>>,
) -> Option<Tagged<F, Pointers<F>>> {
    struct Keep<F: Family>(Option<Tagged<F, Pointers<F>>>);
    impl<F: Family> AtLeaf<Stored<F>> for Keep<F> {
        type Of<T> = Cell<Option<Pointer<T>>>;

        fn member<N: Index>(&mut self, pointer: &Self::Of<F::Member<N>>) {
            self.0 = pointer.take().map(keep::<F, N>);
        }
    }
    let mut owner = Keep(None);
    C::at_leaf::<Stored<F>, _>(&Cell::new(K::share(items)), &mut owner);
    owner.0
}

/// The inverse of [`kept`].
pub(super) fn restore<F: Family, K: Collection, C: Typed>(
    kept: &Tagged<F, Pointers<F>>,
) -> K::Of<Item<F, C>> {
    struct Take<'m, F: Family>(&'m Tagged<F, Pointers<F>>);
    impl<F: Family> AtLeaf<Stored<F>> for Take<'_, F> {
        type Of<T> = Cell<Option<Pointer<T>>>;

        fn member<N: Index>(&mut self, pointer: &Self::Of<F::Member<N>>) {
            pointer.set(self.0.get::<N>().map(|kept| kept.get().clone()));
        }
    }
    let pointer = Cell::new(None);
    C::at_leaf::<Stored<F>, _>(&pointer, &mut Take(kept));
    pointer.take().and_then(K::restore).expect(SAME_TYPE)
}

/// Lets go of a pointer without overflow.
#[inline]
pub(super) fn release<F: Family, K: Collection, C: Pointee<Any, Keeps<Stored<F>>>>(
    items: K::Of<Item<F, C>>,
    stack: &mut Stack,
) {
    /// As `Comp`, for a `K` that no scope is to exchange for another.
    struct Whole<K, C>(PhantomData<(K, C)>);
    impl<K: Collection, C: Typed> Typed for Whole<K, C> {
        type Stored<E: Scope> = K::Of<C::Stored<E>>;

        fn measure<'v, 't: 'v, E: Scope + 't>(items: &'v Self::Stored<E>, gauge: &mut Gauge<'v, 't>)
        where
            Self: 't,
        {
            K::keyless(items).for_each(|item| C::measure::<E>(item, gauge));
        }
    }
    if let Err(slice) = K::release(items, |item| C::dispose_item::<Stored<F>>(item, stack)) {
        K::drop_whole::<Whole<K, C>, Stored<F>>(slice, stack);
    }
}
