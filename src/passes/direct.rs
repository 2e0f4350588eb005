//! One level: what a node holds itself.
//!
//! The closures that run for each child use few adaptors: unoptimised, each would be a call.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use super::node::{Nodes, takes};
use crate::layer::{Memory, Remembering, Scan};
use crate::plumbing::{Stack, always, erase};
use crate::repr::code::{AtLeaf, Collection, Nowhere, Owners, Pointer, Typed};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Repr, Stored};
use crate::schemes::{WritableFamily, Writing};

/// So many children wait in an iterator itself.
const WINDOW: usize = 4;
/// Up to so many children, to go through the layer again for each window is cheaper than to allocate.
const MANY: usize = 64;
/// Mutable references can be had only once, so they all have to wait.
const ROOM: usize = 16;

/// A node, of a member that is known now or only at run time.
pub(super) trait Parent<F: Family> {
    fn each<'a, U: Nodes<F> + ?Sized + 'a, E>(
        &'a self,
        each: impl FnMut(&'a U) -> Result<(), E>,
    ) -> Result<(), E>;

    /// If `THROUGH`, it goes through other members.
    fn each_mut<'a, U: Nodes<F> + ?Sized + 'a, E, const THROUGH: bool>(
        &'a mut self,
        each: impl FnMut(&'a mut U) -> Result<(), E>,
    ) -> Result<(), E>
    where
        F: WritableFamily;
}

impl<T: Repr> Parent<T::Family> for T {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<'a, U: Nodes<T::Family> + ?Sized + 'a, E>(
        &'a self,
        mut each: impl FnMut(&'a U) -> Result<(), E>,
    ) -> Result<(), E> {
        erase!(&mut each as dyn FnMut(&'a U) -> Result<(), E>);
        let step = Each::<_, U, false>(each, PhantomData);
        Walker { pass: Scan::<Stored<T::Family>, E>::default(), step, stack: Stack::LAZY }
            .fields::<T::Family, T::Index>(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each_mut<'a, U: Nodes<T::Family> + ?Sized + 'a, E, const THROUGH: bool>(
        &'a mut self,
        mut each: impl FnMut(&'a mut U) -> Result<(), E>,
    ) -> Result<(), E>
    where
        T::Family: WritableFamily,
    {
        erase!(&mut each as dyn FnMut(&'a mut U) -> Result<(), E>);
        let (pass, step) = (
            Sparing::<T::Family, U, E, THROUGH>::new(Others(PhantomData)),
            Each::<_, U, THROUGH>(each, PhantomData),
        );
        Walker { pass, step, stack: Stack::LAZY }.fields_mut::<T::Family, T::Index>(self)
    }
}

struct Each<'f, Function: ?Sized, U: ?Sized, const THROUGH: bool>(&'f mut Function, PhantomData<fn(&U)>);

impl<'a, F: Family + 'a, U: Nodes<F> + ?Sized + 'a, E, Function: ?Sized + FnMut(&'a U) -> Result<(), E>>
    Step<'a, Scan<Stored<F>, E>> for Each<'_, Function, U, false>
{
    const RECURSES: bool = false;

    #[inline(always)]
    fn child<N: Index>(
        walker: &mut Walker<Scan<Stored<F>, E>, Self>,
        node: &'a F::Member<N>,
    ) -> Result<(), E> {
        match U::select::<N>(node) {
            Some(node) => (*walker.step.0)(node),
            None => Ok(()),
        }
    }
}

type Sparing<F, U, E, const THROUGH: bool> = Remembering<Writing<F, E>, Others<U, THROUGH>>;

impl<'a, F: WritableFamily + 'a, U: Nodes<F> + ?Sized + 'a, E, Function, const THROUGH: bool>
    Step<'a, Sparing<F, U, E, THROUGH>> for Each<'_, Function, U, THROUGH>
where
    Function: ?Sized + FnMut(&'a mut U) -> Result<(), E>,
{
    const RECURSES: bool = THROUGH;

    #[inline(always)]
    fn child<N: Index>(
        walker: &mut Walker<Sparing<F, U, E, THROUGH>, Self>,
        node: &'a mut F::Member<N>,
    ) -> Result<(), E> {
        if const { THROUGH && !takes::<F, U>(N::VALUE) } {
            return walker.fields_mut::<F, N>(node);
        }
        match U::select_mut::<N>(node) {
            Some(node) => (*walker.step.0)(node),
            None => Ok(()),
        }
    }
}

/// Passes over a shared pointer to a member that is not asked for, which writing would copy.
struct Others<U: ?Sized, const THROUGH: bool>(PhantomData<fn(&U)>);

impl<'a, F: Family + 'a, U: Nodes<F> + ?Sized, E, const THROUGH: bool> Memory<'a, Writing<F, E>>
    for Others<U, THROUGH>
{
    const IN_KEY_ORDER: bool = false;
    const NOTICES_SHARING: bool = !THROUGH;
    const ONLY_CHILDREN: bool = true;

    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        _: Owners,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) -> Option<u64> {
        member_at::<F, C>().is_none_or(takes::<F, U>).then_some(0)
    }
}

/// The index of the member that `C` stands for, if it is just a child.
#[inline]
pub(crate) fn member_at<F: Family, C: Typed>() -> Option<usize> {
    struct Which(Option<usize>);
    impl<F: Family> AtLeaf<Stored<F>> for Which {
        type Of<T> = ();

        #[inline]
        fn member<N: Index>(&mut self, (): &()) {
            self.0 = Some(N::VALUE);
        }
    }
    let mut which = Which(None);
    C::at_leaf::<Stored<F>, _>(&(), &mut which);
    which.0
}

/// The walk cannot pause, so `next` takes a few children from it at a time. `fold` is the walk itself.
pub(super) struct Direct<'a, F, T: ?Sized, U: ?Sized> {
    parent: &'a T,
    /// The next first.
    window: [Option<&'a U>; WINDOW],
    given: usize,
    /// Whether there are any past the window.
    has_more: bool,
    /// All of them, once `MANY` are given.
    all: Option<Box<[&'a U]>>,
    family: PhantomData<fn() -> F>,
}

impl<'a, F: Family, T: Parent<F> + ?Sized, U: Nodes<F> + ?Sized> Direct<'a, F, T, U> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(parent: &'a T) -> Self {
        // `fold` needs no window, but only the optimiser would see that.
        let (window, has_more) =
            if cfg!(debug_assertions) { ([None; WINDOW], true) } else { Self::window(parent, 0) };
        Self { parent, window, given: 0, has_more, all: None, family: PhantomData }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn window(parent: &'a T, from: usize) -> ([Option<&'a U>; WINDOW], bool) {
        let (mut window, mut met) = ([None; WINDOW], 0_usize);
        let whole = parent.each(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |child| {
                if met >= from + WINDOW {
                    return Err(());
                } else if met >= from {
                    window[met - from] = Some(child);
                }
                met += 1;
                Ok(())
            },
        );
        (window, whole.is_err())
    }

    /// By value, so that the iterator can stay in registers.
    #[cold]
    #[inline(never)]
    fn refilled(mut self) -> Self {
        self.refill();
        self
    }

    fn refill(&mut self) {
        if self.given < MANY {
            (self.window, self.has_more) = Self::window(self.parent, self.given);
        } else {
            let all = self.all.get_or_insert_with(|| {
                let mut all = Vec::with_capacity(Self::new(self.parent).count());
                Self::new(self.parent).for_each(|child| all.push(child));
                all.into()
            });
            self.window = core::array::from_fn(|place| all.get(self.given + place).copied());
            self.has_more = self.given + WINDOW < all.len();
        }
    }
}

impl<'a, F: Family, T: Parent<F> + ?Sized, U: Nodes<F> + ?Sized> Iterator for Direct<'a, F, T, U> {
    type Item = &'a U;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<&'a U> {
        if let [None, ..] = self.window {
            if !self.has_more {
                return None;
            }
            if cfg!(debug_assertions) {
                self.refill();
            } else {
                *self = Self { all: self.all.take(), ..*self }.refilled();
            }
        }
        let [next, second, third, last] = self.window;
        (self.window, self.given) = ([second, third, last, None], self.given + 1);
        next
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold<Total, Add: FnMut(Total, &'a U) -> Total>(self, start: Total, mut add: Add) -> Total {
        let (mut total, mut skipped) = (Some(start), self.given);
        always(self.parent.each(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |child| {
                if skipped > 0 {
                    skipped -= 1;
                } else if let Some(so_far) = total.take() {
                    total = Some(add(so_far, child));
                }
                Ok(())
            },
        ));
        let Some(total) = total else { unreachable!("each step puts the total back") };
        total
    }
}

impl<F, T: ?Sized, U: ?Sized> Clone for Direct<'_, F, T, U> {
    fn clone(&self) -> Self {
        Self { all: self.all.clone(), ..*self }
    }
}

#[inline]
pub(super) fn direct_mut<
    'a,
    F: WritableFamily,
    T: Parent<F> + ?Sized,
    U: Nodes<F> + ?Sized + 'a,
    const THROUGH: bool,
>(
    parent: &'a mut T,
) -> DirectMut<'a, F, T, U, THROUGH> {
    DirectMut { parent: Some(parent), window: [const { None }; WINDOW], later: None, family: PhantomData }
}

pub(super) struct DirectMut<'a, F, T: ?Sized, U: ?Sized, const THROUGH: bool> {
    /// Until the first `next`.
    parent: Option<&'a mut T>,
    window: [Option<&'a mut U>; WINDOW],
    later: Option<Queue<&'a mut U>>,
    family: PhantomData<fn() -> F>,
}

/// It is filled once, and then emptied.
struct Queue<Item> {
    first: [Option<Item>; ROOM - WINDOW],
    pushed: usize,
    popped: usize,
    rest: VecDeque<Item>,
}

impl<Item> Queue<Item> {
    #[inline(never)]
    fn push(queue: &mut Option<Self>, item: Item) {
        let queue = queue.get_or_insert_with(|| Self {
            first: [const { None }; ROOM - WINDOW],
            pushed: 0,
            popped: 0,
            rest: VecDeque::new(),
        });
        match queue.first.get_mut(queue.pushed) {
            Some(place) => *place = Some(item),
            None => queue.rest.push_back(item),
        }
        queue.pushed += 1;
    }

    #[inline(never)]
    fn pop(&mut self) -> Option<Item> {
        self.popped += 1;
        self.first.get_mut(self.popped - 1).map_or_else(|| self.rest.pop_front(), Option::take)
    }
}

impl<'a, F: WritableFamily, T: Parent<F> + ?Sized, U: Nodes<F> + ?Sized, const THROUGH: bool> Iterator
    for DirectMut<'a, F, T, U, THROUGH>
{
    type Item = &'a mut U;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<&'a mut U> {
        if let Some(parent) = self.parent.take() {
            let (mut window, mut met) = ([const { None }; WINDOW], 0);
            always(parent.each_mut::<U, Infallible, THROUGH>(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |child| {
                    match window.get_mut(met) {
                        Some(place) => *place = Some(child),
                        None => Queue::push(&mut self.later, child),
                    }
                    met += 1;
                    Ok(())
                },
            ));
            self.window = window;
        }
        let [next, second, third, last] = core::mem::take(&mut self.window);
        self.window = [second, third, last, None];
        if next.is_some() { next } else { self.later.as_mut()?.pop() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold<Total, Add: FnMut(Total, &'a mut U) -> Total>(mut self, start: Total, mut add: Add) -> Total {
        let Some(parent) = self.parent.take() else {
            return core::iter::from_fn(|| self.next()).fold(start, add);
        };
        let mut total = Some(start);
        always(parent.each_mut::<U, Infallible, THROUGH>(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |child| {
                if let Some(so_far) = total.take() {
                    total = Some(add(so_far, child));
                }
                Ok(())
            },
        ));
        let Some(total) = total else { unreachable!("each step puts the total back") };
        total
    }
}
