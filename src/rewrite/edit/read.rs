//! Reading ahead, up to the first change.

use core::convert::Infallible;
use core::mem::replace;

use super::bound::{Keeps, RewritableFamily, Rights};
use super::memo::{Fate, Item};
use super::{Editor, Halt, Tactic};
use crate::layer::Carry;
use crate::passes::member_at;
use crate::plumbing::{Stack, always};
use crate::repr::code::{Borrowed, Collection, Const, Data, Nothing, Owners, Par, Ref, Role};
use crate::repr::walk::{Any, Evidence, In, Pass, Pointee, Reached, Step, WalkField, Walker};
use crate::repr::{Family, Index, Stored};

impl<F: RewritableFamily, T: Tactic<F>> Editor<F, T> {
    /// Reads all behind a pointer. Only if there is no change does it move on past its children.
    #[inline]
    pub(super) fn read<K: Collection, C: Pointee<Any, Keeps<Stored<F>>>>(
        &mut self,
        items: &K::Of<Item<F, C>>,
        stack: &mut Stack,
    ) -> Result<(), Halt> {
        let (position, unshared) = (self.position, usize::from(!self.remembers_all));
        self.position = Reading { editor: self, position, unshared }.through::<K, C>(items, stack)?;
        Ok(())
    }
}

struct Reading<'e, F: Family, T> {
    editor: &'e mut Editor<F, T>,
    position: usize,
    /// A pointer with more owners than this is remembered.
    unshared: usize,
}

impl<F: RewritableFamily, T: Tactic<F>> Reading<'_, F, T> {
    /// Gives the position after the pointer's children.
    #[inline]
    fn through<K: Collection, C: Pointee<Any, Keeps<Stored<F>>>>(
        self,
        items: &K::Of<Item<F, C>>,
        stack: &mut Stack,
    ) -> Result<usize, Halt> {
        let mut walker = Walker { pass: self, step: Read, stack: *stack };
        let walked = K::keyless(items)
            .try_for_each(|item| C::walk_item::<Borrowed, Stored<F>, _, _>(&mut walker, item));
        *stack = walker.stack;
        walked.map(|()| walker.pass.position)
    }
}

impl<'a, F: RewritableFamily + 'a, T: Tactic<F>> Pass<'a> for Reading<'_, F, T> {
    only_children!(Ref<Stored<F>>);

    #[inline(always)]
    fn takes(&self, owners: Owners) -> bool {
        owners.strong > self.unshared
    }

    #[inline(never)]
    fn pointer<K: Collection + 'a, C: Pointee<Any, Self::Access> + 'a>(
        &mut self,
        items: Reached<'_, K::Of<Item<F, C>>>,
        rights: fn() -> Rights<Item<F, C>>,
        stack: &mut Stack,
    ) -> Result<(), Halt> {
        let Reached::Ref(items) = items else { unreachable!("this pass reads") };
        let (editor, start) = (&mut *self.editor, self.position);
        match K::owners(items).map_or(Fate::Open, |owners| editor.memo.fate(owners.place)) {
            Fate::Done(children) => self.position = start.saturating_add(children),
            Fate::Became(_) => {
                editor.came_by(start);
                return Err(Halt::Found);
            }
            Fate::Open => {
                self.position = Reading { editor, position: start, unshared: self.unshared }
                    .through::<K, C>(items, stack)?;
                self.editor.memo.note::<K, C>(items, rights(), Fate::Done(self.position - start));
            }
        }
        Ok(())
    }
}

struct Read;

impl<'a, 'e, F: RewritableFamily + 'a, T: Tactic<F>> Step<'a, Reading<'e, F, T>> for Read {
    #[inline(always)]
    fn child<N: Index>(
        walker: &mut Walker<Reading<'e, F, T>, Self>,
        node: &'a F::Member<N>,
    ) -> Result<(), Halt> {
        let position = replace(&mut walker.pass.position, 0);
        let mut read = match walker.pass.editor.tactic.enter::<N>(node) {
            Ok(true) if walker.pass.editor.fence.enter(N::VALUE) => {
                let read = walker.fields::<F, N>(node);
                walker.pass.editor.fence.leave(N::VALUE);
                read
            }
            Ok(_) => Ok(()),
            Err(halt) => Err(halt),
        };
        if let Ok(()) = read {
            read = walker.pass.editor.tactic.exit::<N>(node);
        }
        match read {
            Ok(()) => walker.pass.position = position.wrapping_add(1),
            Err(Halt::Found) => walker.pass.editor.came_by(position),
            Err(_) => {}
        }
        read
    }
}

/// How many children of its holder are behind a pointer.
#[inline]
pub(super) fn count<F: RewritableFamily, K: Collection, C: Pointee<Any, Keeps<Stored<F>>>>(
    items: &K::Of<Item<F, C>>,
) -> usize {
    type Counting<F> = Carry<Ref<Stored<F>>, Nothing, Keeps<Stored<F>>, Infallible>;
    struct Count(usize);
    impl<'a, F: Family + 'a> Step<'a, Counting<F>> for Count {
        const RECURSES: bool = false;

        fn child<N: Index>(
            walker: &mut Walker<Counting<F>, Self>,
            _: &'a F::Member<N>,
        ) -> Result<(), Infallible> {
            walker.step.0 += 1;
            Ok(())
        }
    }
    if member_at::<F, C>().is_some() {
        return K::len(items);
    }
    let mut walker = Walker { pass: Counting::<F>::default(), step: Count(0), stack: Stack::LAZY };
    K::keyless(items).for_each(|item| always(C::walk_item::<Borrowed, Stored<F>, _, _>(&mut walker, item)));
    walker.step.0
}
