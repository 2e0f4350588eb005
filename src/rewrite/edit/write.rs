//! Going down by `&mut`, and copying what others own.

use alloc::vec::Vec;
use core::mem::replace;

use super::bound::{Keeps, RewritableFamily, Rights};
use super::memo::{Fate, Item, kept, release, restore};
use super::read::count;
use super::{Arrival, Editor, Halt, Holder, Tactic};
use crate::passes::member_at;
use crate::plumbing::{Guarded, Stack, always};
use crate::repr::code::{
    AtLeaf, BorrowedMut, Codes, Collection, Const, Data, Functor, Mut, Nothing, Owners, Par, Role, Style,
    Typed, clone_guarded,
};
use crate::repr::walk::{Any, Evidence, In, Pass, Pointee, Reached, Step, WalkField, Walker};
use crate::repr::{Family, Index, Stored};

struct Writing<'e, F: Family, T>(&'e mut Editor<F, T>);

impl<'a, F: RewritableFamily + 'a, T: Tactic<F>> Pass<'a> for Writing<'_, F, T> {
    only_children!(Mut<Stored<F>>);

    #[inline(always)]
    fn takes(&self, _: Owners) -> bool {
        true
    }

    #[inline(always)]
    fn pointer<K: Collection + 'a, C: Pointee<Any, Self::Access> + 'a>(
        &mut self,
        items: Reached<'_, K::Of<Item<F, C>>>,
        rights: fn() -> Rights<Item<F, C>>,
        stack: &mut Stack,
    ) -> Result<(), Halt> {
        let Reached::Mut(items) = items else { unreachable!("this pass writes") };
        self.0.pointer::<K, C>(items, rights, stack)
    }
}

struct Write;

impl<'a, 'e, F: RewritableFamily + 'a, T: Tactic<F>> Step<'a, Writing<'e, F, T>> for Write {
    #[inline(always)]
    fn child<N: Index>(
        walker: &mut Walker<Writing<'e, F, T>, Self>,
        node: &'a mut F::Member<N>,
    ) -> Result<(), Halt> {
        let editor = &mut *walker.pass.0;
        if let Some(arrival) = editor.arrive()? {
            T::edit::<N>(editor, node, arrival, &mut walker.stack)?;
        }
        editor.position = editor.position.wrapping_add(1);
        Ok(())
    }
}

impl<F: RewritableFamily, T: Tactic<F>> Editor<F, T> {
    /// How the walk comes to the current child, unless it passes over it.
    #[inline]
    fn arrive(&mut self) -> Result<Option<Arrival>, Halt> {
        Ok(match *self.way {
            [] if self.tactic.skips(self.position)? => None,
            [] => Some(Arrival::Fresh),
            [.., next] if self.position < next => None,
            _ => {
                self.way.pop();
                Some(if self.way.is_empty() { Arrival::Back } else { Arrival::Passing })
            }
        })
    }

    /// Gives the root to the tactic.
    #[inline]
    pub(super) fn edit_root<N: Index>(&mut self, root: &mut F::Member<N>) -> Result<(), Halt> {
        (self.position, self.expected_owners) = (0, 1);
        Walker::new(Writing(self), Write).child::<N>(root)
    }

    #[inline]
    pub(super) fn edit_layer<N: Index>(
        &mut self,
        node: &mut F::Member<N>,
        stack: &mut Stack,
    ) -> Result<(), Halt> {
        let mut walker = Walker { pass: Writing(self), step: Write, stack: *stack };
        let walked = walker.fields_mut::<F, N>(node);
        *stack = walker.stack;
        walked
    }

    /// Rewrites all behind a counted pointer.
    #[inline]
    pub(super) fn pointer<K: Collection, C: Pointee<Any, Keeps<Stored<F>>>>(
        &mut self,
        items: &mut K::Of<Item<F, C>>,
        rights: fn() -> Rights<Item<F, C>>,
        stack: &mut Stack,
    ) -> Result<(), Halt> {
        if const { T::GOES_BY_PLACES && matches!(K::STYLE, Style::Pointer) }
            && member_at::<F, C>().is_some_and(|member| self.tactic.takes_pointer_to(member))
            && let Some(old) = kept::<F, K, C>(items)
        {
            self.holder.kind = K::owners(items).map(|owners| owners.place.moved_to(0));
            self.tactic.exchange(&old, &mut self.holder)?;
            self.changes += usize::from(self.holder.successor.is_some());
            self.pass_on::<K, C>(items, rights(), false, stack);
            return Ok(());
        }
        loop {
            match self.pointer_once::<K, C>(items, rights, stack) {
                Err(Halt::Again) if T::GIVES_SUCCESSORS => {}
                walked => return walked,
            }
        }
    }

    #[inline(always)]
    fn pointer_once<K: Collection, C: Pointee<Any, Keeps<Stored<F>>>>(
        &mut self,
        items: &mut K::Of<Item<F, C>>,
        rights: fn() -> Rights<Item<F, C>>,
        stack: &mut Stack,
    ) -> Result<(), Halt> {
        let start = self.position;
        let mut passed = match self.way.last() {
            Some(&next) => Some(count::<F, K, C>(items)).filter(|&children| start + children <= next),
            None if K::STYLE == Style::Pointer && member_at::<F, C>().is_some() => {
                self.tactic.skips(start)?.then_some(1)
            }
            None => None,
        };
        let is_shared =
            !T::GOES_BY_PLACES && K::owners(items).is_some_and(|owners| owners.strong > self.expected_owners);
        if passed.is_none() && is_shared && !self.fence.is_at_root() {
            passed = self.recall::<K, C>(items, rights(), stack)?;
        }
        if let Some(children) = passed {
            self.position = start.saturating_add(children);
            return Ok(());
        }
        let changes = self.changes;
        let mut walked = Err(Halt::Found);
        if const { T::MAY_READ_AHEAD } && self.way.is_empty() && self.tactic.reads_ahead() {
            walked = self.read::<K, C>(items, stack);
        }
        if let Err(Halt::Found) = walked {
            if const { T::GIVES_SUCCESSORS } && K::STYLE == Style::Pointer && member_at::<F, C>().is_some() {
                self.holder.kind = K::owners(items).map(|owners| owners.place.moved_to(0));
            }
            walked = self.write::<K, C>(items, rights(), is_shared, stack);
            if const { T::GIVES_SUCCESSORS } {
                self.pass_on::<K, C>(items, rights(), is_shared, stack);
            }
        }
        if walked.is_ok() && (is_shared || self.remembers_all) && self.tactic.is_done(self.changes != changes)
        {
            self.memo.note::<K, C>(items, rights(), Fate::Done(self.position.wrapping_sub(start)));
        }
        walked
    }

    /// Puts in what another holder made of this pointer. Gives its number of children, if that is done.
    #[inline(never)]
    fn recall<K: Collection, C: Pointee<Any, Keeps<Stored<F>>>>(
        &mut self,
        items: &mut K::Of<Item<F, C>>,
        rights: Rights<Item<F, C>>,
        stack: &mut Stack,
    ) -> Result<Option<usize>, Halt> {
        let mut fate = K::owners(items).map_or(Fate::Open, |owners| self.memo.fate(owners.place));
        if let Fate::Became(mut entry) = fate {
            (entry, fate) = self.memo.last(entry);
            release::<F, K, C>(replace(items, self.memo.pointer::<K, C>(entry, rights)), stack);
            self.changes += 1;
            self.way.clear();
            self.tactic.recalled(self.position)?;
        }
        let Fate::Done(children) = fate else { return Ok(None) };
        self.way.clear();
        Ok(Some(children))
    }

    /// Puts the holder's successor, if it has one, in its place.
    fn pass_on<K: Collection, C: Pointee<Any, Keeps<Stored<F>>>>(
        &mut self,
        items: &mut K::Of<Item<F, C>>,
        rights: Rights<Item<F, C>>,
        is_shared: bool,
        stack: &mut Stack,
    ) {
        let Some(successor) = replace(&mut self.holder, Holder::none()).successor else { return };
        let original = replace(items, restore::<F, K, C>(&successor));
        if is_shared {
            self.memo.redirect::<K, C>(&original, items, rights);
        }
        release::<F, K, C>(original, stack);
        self.expected_owners = 1;
    }

    /// Walks the items in place, or else copies of them, which take their place only if they change.
    #[inline]
    fn write<K: Collection, C: Pointee<Any, Keeps<Stored<F>>>>(
        &mut self,
        items: &mut K::Of<Item<F, C>>,
        rights: Rights<Item<F, C>>,
        is_shared: bool,
        stack: &mut Stack,
    ) -> Result<(), Halt> {
        if !K::copies(items, false) {
            return self.edit_items::<C>(K::iter_mut(items, None), 1, stack);
        }
        let discard = |item| C::dispose_item::<Stored<F>>(item, &mut Stack::lean(F::Codes::WIDEST));
        let changes = self.changes;
        let (walked, changed) = if let (Style::Pointer, Some(item)) = (K::STYLE, K::sole_item(items)) {
            let mut trial = Guarded::new(copy::<F, C>(item, rights, stack), discard);
            let walked = self.edit_items::<C>(core::iter::once(trial.get_mut()), 2, stack);
            (
                walked,
                (self.changes != changes && !self.has_successor())
                    .then(|| K::from_sole_item(Some(trial.take()))),
            )
        } else {
            let mut copies = Guarded::new(Vec::with_capacity(K::len(items)), |rest: Vec<_>| {
                rest.into_iter().for_each(discard)
            });
            copies.get_mut().extend(K::keyless(items).map(|item| copy::<F, C>(item, rights, stack)));
            let walked = self.edit_items::<C>(copies.get_mut().iter_mut(), 2, stack);
            let changed = (self.changes != changes).then(|| {
                let mut copies = copies.take().into_iter();
                always(K::build(copies.len(), || Some(Ok((None, copies.next()?))), discard))
            });
            (walked, changed)
        };
        if let Some(changed) = changed {
            let original = replace(items, changed);
            if is_shared && let Some(entry) = self.memo.note::<K, C>(items, rights, Fate::Open) {
                self.memo.note::<K, C>(&original, rights, Fate::Became(entry));
            }
            release::<F, K, C>(original, stack);
        }
        walked
    }

    #[inline]
    fn edit_items<'x, C: Pointee<Any, Keeps<Stored<F>>> + 'x>(
        &mut self,
        mut items: impl Iterator<Item = &'x mut Item<F, C>>,
        expected_owners: usize,
        stack: &mut Stack,
    ) -> Result<(), Halt>
    where
        F: 'x,
    {
        let outer = replace(&mut self.expected_owners, expected_owners);
        let mut walker = Walker { pass: Writing(self), step: Write, stack: *stack };
        let walked =
            items.try_for_each(|item| C::walk_item::<BorrowedMut, Stored<F>, _, _>(&mut walker, item));
        *stack = walker.stack;
        self.expected_owners = outer;
        walked
    }
}

/// Clones what is behind a pointer. A node that holds all its children by pointers needs no measuring.
#[inline]
fn copy<F: Family, C: Typed>(item: &Item<F, C>, rights: Rights<Item<F, C>>, stack: &Stack) -> Item<F, C> {
    struct Nests(bool);
    impl<F: Family> AtLeaf<Stored<F>> for Nests {
        type Of<T> = ();

        #[inline]
        fn member<N: Index>(&mut self, (): &()) {
            self.0 = <<F::Codes as Codes>::At<N>>::NESTS;
        }
    }
    let mut nests = Nests(true);
    C::at_leaf::<Stored<F>, _>(&(), &mut nests);
    if nests.0 { clone_guarded::<C, Stored<F>>(item, rights.clone, stack) } else { (rights.clone)(item) }
}
