//! Work on one layer that has slots for its children: making it, reading it and listing them.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use super::shape::{Slot, Slots};
use super::{
    Borrowing, Carry, Copy, HasClone, Holes, LayerWith, Loaned, Memory, Owning, Remembering, Scan, duplicate,
};
use crate::plumbing::{Stack, always};
use crate::repr::code::{Lent, Naming, Own, Ref, Scope};
use crate::repr::walk::{AllHold, LayerAt, Reads, Step, Supports, WalkField, Walker};
use crate::repr::{Env, Family, Index, Repr, Same, Stored};

pub(crate) type Borrowed<'a, F, N> = LayerAt<'a, <F as Family>::Codes, N, Ref<Slots<F>>>;
pub(crate) type Owned<'a, F, N> = LayerAt<'a, <F as Family>::Codes, N, Own<Slots<F>>>;

/// Gives a slot for each child in `E`, left to right.
pub(crate) trait ToSlots<E: Env> {
    fn slot<N: Index>(&mut self, child: &E::At<N>) -> Slot;
}

/// Gives what stands for each slot, left to right.
pub(crate) trait FromSlots<E: Env> {
    fn child<N: Index>(&mut self, slot: Slot) -> E::At<N>;
}

/// Gives a new slot for each.
pub(crate) struct Mapped<Function>(pub Function);

impl<Function: FnMut(Slot) -> Slot> ToSlots<Same<Slot>> for Mapped<Function> {
    #[inline]
    fn slot<N: Index>(&mut self, slot: &Slot) -> Slot {
        self.0(*slot)
    }
}

/// Hands out these slots, whatever the children are.
pub(crate) struct InTurn<I>(pub I);

impl<E: Env, I: Iterator<Item = Slot>> ToSlots<E> for InTurn<I> {
    #[inline]
    fn slot<N: Index>(&mut self, _: &E::At<N>) -> Slot {
        self.0.next().expect("a container must give the same items each time")
    }
}

/// A copy that holds the very pointers of the original in fields without children.
pub(crate) struct SameData<const IN_KEY_ORDER: bool>;

impl<'a, From, To, B: HasClone<Ignored: HasClone>, const IN_KEY_ORDER: bool>
    Memory<'a, Copy<From, To, B, Infallible>> for SameData<IN_KEY_ORDER>
where
    From: Scope<Params: AllHold<B>> + 'a,
    To: Scope<Params = From::Params, Data = From::Data> + 'a,
{
    const IN_KEY_ORDER: bool = IN_KEY_ORDER;
    const NOTICES_SHARING: bool = false;

    fn data<C: WalkField<B, Reads> + 'a>(
        stack: Stack,
        data: &'a C::Stored<From::Data>,
    ) -> Result<C::Stored<From::Data>, Infallible> {
        Ok(duplicate::<From::Data, B, C>(stack, data))
    }
}

struct Slotting<W>(W);

/// A copy of a layer in scope `E`, with `slots` for its children.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn copy_layer<'a, F, N: Index, E, B: HasClone<Ignored: HasClone>, const IN_KEY_ORDER: bool>(
    layer: LayerAt<'a, F::Codes, N, Ref<E>>,
    stack: Stack,
    slots: impl ToSlots<E::Recs>,
) -> Owned<'a, F, N>
where
    F: Supports<B> + 'a,
    E: Scope<Params = F::Params, Data = Stored<F>> + 'a,
{
    let pass = Copying::<F, E, B, IN_KEY_ORDER>::new(SameData);
    always(Walker { pass, step: Slotting(slots), stack }.unnamed::<F, N>(layer))
}

type Copying<F, E, B, const IN_KEY_ORDER: bool> =
    Remembering<Copy<E, Slots<F>, B, Infallible>, SameData<IN_KEY_ORDER>>;

impl<'a, F, E, B: HasClone<Ignored: HasClone>, W: ToSlots<E::Recs>, const IN_KEY_ORDER: bool>
    Step<'a, Copying<F, E, B, IN_KEY_ORDER>> for Slotting<W>
where
    F: Supports<B> + 'a,
    E: Scope<Params = F::Params, Data = Stored<F>> + 'a,
{
    const RECURSES: bool = false;

    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Copying<F, E, B, IN_KEY_ORDER>, Self>,
        child: &'a <E::Recs as Env>::At<N>,
    ) -> Result<Slot, Infallible> {
        Ok(walker.step.0.slot::<N>(child))
    }
}

type Taking<F, E> = Carry<Own<Holes<F, E>>, Own<Slots<F>>, Reads, Infallible>;

/// A user's layer, with `slots` for its children.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn take_layer<'a, F: Family + 'a, N: Index, E: Env + 'a>(
    layer: LayerWith<'a, F::Member<N>, Owning, E>,
    slots: impl ToSlots<E>,
) -> Owned<'a, F, N> {
    let mut walker = Walker { pass: Taking::<F, E>::default(), step: Slotting(slots), stack: Stack::LAZY };
    <F::Member<N> as Repr>::Naming::unname(always(walker.named_layer::<F, N>(layer)))
}

impl<'a, F: Family + 'a, E: Env + 'a, W: ToSlots<E>> Step<'a, Taking<F, E>> for Slotting<W> {
    const RECURSES: bool = false;

    #[inline]
    fn child<N: Index>(walker: &mut Walker<Taking<F, E>, Self>, child: E::At<N>) -> Result<Slot, Infallible> {
        Ok(walker.step.0.slot::<N>(&child))
    }
}

type Lending<F, E> = Carry<Ref<Slots<F>>, Lent<Loaned<Stored<F>, E>>, Reads, Infallible>;

/// The layer for a user, with `children` for its slots.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn lend_layer<'a, F: Family + 'a, N: Index, E: Env + 'a>(
    layer: Borrowed<'a, F, N>,
    stack: Stack,
    children: impl FromSlots<E>,
) -> LayerWith<'a, F::Member<N>, Borrowing, E> {
    let mut walker = Walker { pass: Lending::<F, E>::default(), step: Slotting(children), stack };
    always(walker.named_layer::<F, N>(<F::Member<N> as Repr>::Naming::name(layer)))
}

impl<'a, F: Family + 'a, E: Env + 'a, W: FromSlots<E>> Step<'a, Lending<F, E>> for Slotting<W> {
    const RECURSES: bool = false;

    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Lending<F, E>, Self>,
        slot: &'a Slot,
    ) -> Result<E::At<N>, Infallible> {
        Ok(walker.step.0.child::<N>(*slot))
    }
}

/// Hears of slots.
pub(crate) trait EachSlot {
    fn slot(&mut self, slot: Slot);
}

impl EachSlot for () {
    fn slot(&mut self, _: Slot) {}
}

impl EachSlot for Vec<Slot> {
    #[inline]
    fn slot(&mut self, slot: Slot) {
        self.push(slot);
    }
}

/// Tells `each` of the slots of a layer, left to right.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn each_slot<'a, F: Family + 'a, N: Index>(layer: Borrowed<'a, F, N>, each: &mut impl EachSlot) {
    struct Tell<'e, W, F>(&'e mut W, PhantomData<F>);
    impl<'a, F: Family + 'a, W: EachSlot> Step<'a, Scan<Slots<F>, Infallible>> for Tell<'_, W, F> {
        const RECURSES: bool = false;

        #[inline]
        fn child<N: Index>(
            walker: &mut Walker<Scan<Slots<F>, Infallible>, Self>,
            slot: &'a Slot,
        ) -> Result<(), Infallible> {
            walker.step.0.slot(*slot);
            Ok(())
        }
    }
    let mut walker = Walker { pass: Scan::default(), step: Tell(each, PhantomData::<F>), stack: Stack::LAZY };
    always(walker.named_layer::<F, N>(<F::Member<N> as Repr>::Naming::name(layer)));
}
