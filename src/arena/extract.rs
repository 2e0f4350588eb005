//! From nodes to values.

use core::convert::Infallible;
use core::marker::PhantomData;

use hashbrown::HashMap;

use super::base::Arena;
use super::id::Id;
use super::nodes::Nodes;
use super::plan::{Plan, Visit};
use super::waiting::Waiting;
use crate::deep::{Deep, DeepClone, Deeps, clone_within};
use crate::layer::kept::KeptPointers;
use crate::layer::shape::{Slot, Slots};
use crate::layer::tagged::from_member;
use crate::layer::{Cloneable, Copy, HasClone, Memory, Remembering, duplicate};
use crate::plumbing::{Place, Stack, always};
use crate::repr::code::{Codes, Collection, Naming, Owners, Pointer, Typed};
use crate::repr::walk::{Reads, Step, Supports, WalkField, Walker};
use crate::repr::{Family, Index, Repr, Stored, WithMember};

impl<T: Repr> Arena<T> {
    /// The term at `root`, as a value: `extract(insert(value)) = value`.
    ///
    /// An `Rc` or `Arc` straight to a member, or to a slice of members, is shared by all its holders. Behind a `Box` or any
    /// other pointer, such as `Rc<Vec<Expr>>`, each has a copy, so that the value can be exponentially larger than the arena.
    /// Linear in the value, and safe at any depth.
    #[must_use]
    #[track_caller]
    pub fn extract<U: Repr<Family = T::Family>>(&self, root: Id<U>) -> U
    where
        T: DeepClone,
    {
        from_member::<U>(self.nodes.extract::<U::Index, Cloneable>(self.node(root)))
    }
}

impl<F: Family> Nodes<F> {
    pub(crate) fn extract<N: Index, B: HasClone<Ignored: HasClone>>(&self, root: u32) -> F::Member<N>
    where
        F: Supports<B>,
    {
        // To clone a value recurses, and saves work only if the clone shares.
        let (plan, _) = self.plan(&[root], if F::Codes::SHARES { None } else { Some(&|_| Visit::Anew) });
        Stack::lean(F::Codes::WIDEST).for_many(|| {
            let (values, (pointers, lists, moved, new_pointer)) = (Waiting::new(), Default::default());
            let built =
                Built { plan: &plan, operands: &plan.operands, values, pointers, lists, moved, new_pointer };
            let mut walker = Walker::lean::<F>(Pass::<F, B>::new(built), Take(PhantomData));
            for (&node, &uses) in plan.nodes.iter().zip(&plan.uses) {
                F::dispatch(self.stock.member(node), Build { nodes: self, node, uses, walker: &mut walker });
            }
            let last = plan.nodes.len() as u32 - 1;
            walker.pass.memory.values.take::<N>(last, |_| unreachable!("nothing holds the root")).into_inner()
        })
    }
}

type Base<F, B> = Copy<Slots<F>, Stored<F>, B, Infallible>;
type Pass<'p, F, B> = Remembering<Base<F, B>, Built<'p, F>>;

struct Built<'p, F: Family> {
    plan: &'p Plan,
    /// Those that are still to come.
    operands: &'p [u32],
    values: Waiting<F, Deeps<F>>,
    pointers: KeptPointers<F>,
    /// A number, from 1, for each list of visits that a pointer has held and another may hold.
    lists: HashMap<&'p [u32], u64>,
    /// The visits whose values have moved into a pointer that is kept.
    moved: HashMap<u32, Place>,
    /// Where the pointer is to be kept that the next value is the only item of.
    new_pointer: Option<Place>,
}

struct Build<'w, 'p, F: Family, B> {
    nodes: &'w Nodes<F>,
    node: u32,
    uses: u32,
    walker: &'w mut Walker<Pass<'p, F, B>, Take<B>>,
}

impl<F: Supports<B>, B: HasClone<Ignored: HasClone>> WithMember for Build<'_, '_, F, B> {
    type Output = ();

    #[inline]
    fn call<N: Index>(self) {
        let layer = <F::Member<N> as Repr>::Naming::name(self.nodes.stock.get::<N>(self.node));
        let value = Repr::__from_layer(always(self.walker.named_layer::<F, N>(layer)));
        self.walker.pass.memory.values.put::<N>(Deep::new(value), self.uses);
    }
}

struct Take<B>(PhantomData<B>);

impl<'a, 'p, F: Supports<B> + 'a, B: HasClone<Ignored: HasClone>> Step<'a, Pass<'p, F, B>> for Take<B> {
    const RECURSES: bool = false;

    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Pass<'p, F, B>, Self>,
        _: &'a Slot,
    ) -> Result<F::Member<N>, Infallible> {
        let (built, stack) = (&mut walker.pass.memory, walker.stack);
        let visit =
            *built.operands.split_off_first().expect("a container must give the same items each time");
        if const { !F::Codes::SHARES } {
            return Ok(built
                .values
                .take::<N>(visit, |_| unreachable!("each holder has a visit of its own"))
                .into_inner());
        }
        let (pointer, copy) =
            (built.new_pointer.take(), |value: &F::Member<N>| clone_within::<B, _>(value, stack));
        Ok(if let Some(&place) = built.moved.get(&visit) {
            built.values.pass_over(visit);
            copy(built.pointers.first::<N>(place).expect("the pointer was kept"))
        } else if let Some(place) = pointer {
            built.moved.insert(visit, place);
            built.values.take_early::<N>(visit).into_inner()
        } else {
            built.values.take::<N>(visit, |value| Deep::new(copy(value))).into_inner()
        })
    }
}

impl<'a, F: Supports<B> + 'a, B: HasClone<Ignored: HasClone>> Memory<'a, Base<F, B>> for Built<'_, F> {
    const IN_KEY_ORDER: bool = false;

    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        items: Option<&K::Of<C::Stored<Slots<F>>>>,
        known: &mut Option<Pointer<C::Stored<Stored<F>>>>,
    ) -> Option<u64> {
        let count = items.filter(|_| KeptPointers::<F>::keeps::<C>()).map_or(0, K::len);
        let (list, later) = self.operands.split_at(count);
        if list.is_empty() || list.iter().any(|&visit| self.plan.uses[visit as usize] == 1) {
            return Some(0);
        }
        let next = self.lists.len() as u64 + 1;
        let number = *self.lists.entry(list).or_insert(next);
        let place = owners.place.moved_to(number as usize);
        self.pointers.exchange::<C>(place, known);
        if known.is_none() {
            self.new_pointer = (count == 1).then_some(place);
            return Some(number);
        }
        list.iter().for_each(|&visit| self.values.pass_over(visit));
        self.operands = later;
        None
    }

    fn depart<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        number: u64,
        _: Option<&K::Of<C::Stored<Slots<F>>>>,
        built: &mut Option<Pointer<C::Stored<Stored<F>>>>,
    ) {
        let mut built = built.take();
        if number > 0 {
            self.pointers.exchange::<C>(owners.place.moved_to(number as usize), &mut built);
        }
    }

    fn data<C: WalkField<B, Reads> + 'a>(
        stack: Stack,
        data: &'a C::Stored<Stored<F>>,
    ) -> Result<C::Stored<Stored<F>>, Infallible> {
        Ok(duplicate::<Stored<F>, B, C>(stack, data))
    }
}
