//! A layer without its children, which is what egg calls an operator.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::Hasher;
use core::marker::PhantomData;

use crate::arena::intern::hash_layer;
use crate::deep::order::Order;
use crate::deep::print::{Print, Printer};
use crate::layer::shape::{Code, Shape, Slot, Slots};
use crate::layer::slotted::{Borrowed, EachSlot, Mapped, Owned, copy_layer};
use crate::layer::tagged::Tagged;
use crate::layer::{Hashable, Ordered};
use crate::plumbing::{Digest, Stack, from_fn};
use crate::repr::code::{Functor, Naming, Rec, Ref};
use crate::repr::walk::{Abreast, In, Step, Supports, Unequal, Walker};
use crate::repr::{Env, Family, Index, Repr, WithMember};
use crate::unify::{Unifiable, UnifyFamily};

pub(super) trait Operators: UnifyFamily + Supports<Ordered> + Supports<Hashable> {}

impl<F: UnifyFamily + Supports<Ordered> + Supports<Hashable>> Operators for F {}

/// Its slots are positions among the children of a node. In equal operators, equal places have the same.
pub(super) struct Operator<F: Family> {
    pub member: usize,
    pub variant: usize,
    pub hash: u64,
    shape: Tagged<F, BoxedShapes<F>>,
}

struct BoxedShapes<F>(PhantomData<F>);

impl<F: Family> Env for BoxedShapes<F> {
    type At<N: Index> = Box<Shape<F, N>>;
}

impl<F: Family> Operator<F> {
    pub fn layer<N: Index>(&self) -> Borrowed<'_, F, N> {
        self.shape.expect::<N>().layer()
    }
}

impl<F: Operators> Operator<F> {
    /// The operator of a layer whose slots are positions among the `children`. It puts those in its own order.
    pub fn new<'a, N: Index, Child: Copy>(layer: Owned<'a, F, N>, children: &mut [Child]) -> Self
    where
        F: 'a,
    {
        let (mut shape, mut order) = (Shape::<F, N>::new(layer), Vec::with_capacity(children.len()));
        // Two equal maps may list their items differently, but a comparison takes them by their keys.
        _ = compare::<F, N>(shape.layer(), shape.layer(), &mut order);
        if !order.iter().copied().eq(0..children.len() as Slot) {
            let renumbered = renumber(&order, children);
            let slots = |slot: Slot| renumbered[slot as usize];
            shape = Shape::new(copy_layer::<F, N, Slots<F>, Unifiable, false>(
                shape.layer(),
                Stack::LAZY,
                Mapped(slots),
            ));
        }
        let (variant, mut digest) =
            (<Code<F, N>>::variant::<Ref<Slots<F>>>(&shape.layer()), Digest::default());
        hash_layer::<F, N, Hashable>(shape.layer(), &mut digest);
        Self { member: N::VALUE, variant, hash: digest.finish(), shape: Tagged::new::<N>(Box::new(shape)) }
    }

    pub fn cmp(&self, other: &Self) -> Ordering {
        struct Layers<'o, F: Family>(&'o Operator<F>, &'o Operator<F>);
        impl<F: Operators> WithMember for Layers<'_, F> {
            type Output = Ordering;

            fn call<N: Index>(self) -> Ordering {
                let order = compare::<F, N>(self.0.layer::<N>(), self.1.layer::<N>(), &mut ());
                order.map_or_else(|Unequal(order)| order, |()| Ordering::Equal)
            }
        }
        if core::ptr::eq(self, other) {
            return Ordering::Equal;
        }
        let heads = (self.member, self.variant).cmp(&(other.member, other.variant));
        heads.then_with(|| F::dispatch(self.member, Layers(self, other)))
    }

    /// Prints it as `Debug` would a value, with what `child` gives for each slot.
    pub fn show(&self, f: &mut fmt::Formatter<'_>, child: ShowChild<'_>) -> fmt::Result {
        F::dispatch(self.member, Show(self, f, child))
    }
}

/// Puts first the `children` at the positions in `order`, then the ignored ones. Gives the new position of each.
fn renumber<Child: Copy>(order: &[Slot], children: &mut [Child]) -> Vec<Slot> {
    let mut positions = alloc::vec![None; children.len()];
    (0..).zip(order).for_each(|(new, &old)| positions[old as usize] = Some(new));
    let mut later = order.len() as Slot..;
    let positions =
        Vec::from_iter(positions.into_iter().filter_map(|position| position.or_else(|| later.next())));
    positions.iter().zip(Vec::from(&*children)).for_each(|(&new, child)| children[new as usize] = child);
    positions
}

/// Compares two layers with the same constructor, and tells of each slot of the left one that it has passed.
fn compare<'a, F: Operators + 'a, N: Index>(
    left: Borrowed<'a, F, N>,
    right: Borrowed<'a, F, N>,
    passed: &mut dyn EachSlot,
) -> Result<(), Unequal> {
    struct Passing<'p>(&'p mut dyn EachSlot);
    impl<'a, F: Operators + 'a> Step<'a, Order<Slots<F>>> for Passing<'_> {
        const RECURSES: bool = false;

        fn child<N: Index>(
            walker: &mut Walker<Order<Slots<F>>, Self>,
            slots: In<'a, Order<Slots<F>>, Rec<N>>,
        ) -> Result<(), Unequal> {
            let (left, right) = slots?;
            walker.step.0.slot(*left);
            Unequal::unless(left.cmp(right))
        }
    }
    let pairs = Abreast::<Slots<F>>::layers::<Code<F, N>>(left, right)?;
    let mut walker = Walker { pass: Order::<Slots<F>>::default(), step: Passing(passed), stack: Stack::LAZY };
    walker.named_layer::<F, N>(<F::Member<N> as Repr>::Naming::name(pairs)).map(drop)
}

type ShowChild<'c> = &'c dyn Fn(Slot, &mut fmt::Formatter<'_>) -> fmt::Result;
type Printing<'p, 'f, 'o, F> = Print<'p, 'f, 'o, Slots<F>, Unifiable, true>;

struct Show<'x, 'o, F: Family>(&'x Operator<F>, &'x mut fmt::Formatter<'o>, ShowChild<'x>);

impl<F: Operators> WithMember for Show<'_, '_, F> {
    type Output = fmt::Result;

    fn call<N: Index>(self) -> fmt::Result {
        struct Children<'c>(ShowChild<'c>);
        impl<'a, 'p, 'f, 'o, F: Operators + 'a> Step<'a, Printing<'p, 'f, 'o, F>> for Children<'_> {
            const RECURSES: bool = false;

            fn child<N: Index>(
                walker: &mut Walker<Printing<'p, 'f, 'o, F>, Self>,
                slot: &'a Slot,
            ) -> fmt::Result {
                let show = walker.step.0;
                walker.pass.printer.leaf(&from_fn(|f| show(*slot, f)), true)
            }
        }
        let (layer, mut printer) =
            (<F::Member<N> as Repr>::Naming::name(self.0.layer::<N>()), Printer::new(self.1));
        Walker::lean::<F>(Printing::<F>::new(&mut printer), Children(self.2)).named_node::<F, N>(layer)?;
        printer.status
    }
}
