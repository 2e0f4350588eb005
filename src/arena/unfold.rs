//! From seeds to nodes.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use super::base::Arena;
use super::id::Id;
use super::nodes::Nodes;
use super::waiting::Options;
use crate::doc::example;
use crate::layer::shape::{Shape, Shapes, Slot, Slots};
use crate::layer::slotted::{Mapped, take_layer};
use crate::layer::tagged::Tagged;
use crate::layer::{Carry, Holes, OwnedLayer, Owning};
use crate::plumbing::{Stack, always, erase};
use crate::repr::code::{Naming, Own};
use crate::repr::walk::{Reads, Step, Walker};
use crate::repr::{Env, Family, Index, Repr, Same, WithMember};
use crate::schemes::{Closure, Coalgebra, enter_only};

type SeedOf<'a, U, C> = <<C as Coalgebra<'a, <U as Repr>::Family>>::Seeds as Env>::At<<U as Repr>::Index>;

impl<T: Repr> Arena<T> {
    /// [`Unfold::ana`](crate::Unfold::ana) into the arena, with the same coalgebra. It builds no value.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let root = arena.ana(10, |height| if height == 0 { ExprF::Num(1) } else { ExprF::Add(height - 1, height - 1) });
    /// assert_eq!((arena.len(), arena.extract(root).descendants().count()), (11, 2047));
    /// ```
    #[inline]
    pub fn ana<'a, Seed: 'a>(
        &mut self,
        seed: Seed,
        mut coalgebra: impl FnMut(Seed) -> OwnedLayer<'a, T, Seed>,
    ) -> Id<T>
    where
        T: 'a,
    {
        always(self.try_ana(seed, move |seed| Ok(coalgebra(seed))))
    }

    /// [`ana`](Self::ana) with a coalgebra that may fail. The nodes that were complete before an error stay.
    #[inline]
    pub fn try_ana<'a, Seed: 'a, E>(
        &mut self,
        seed: Seed,
        coalgebra: impl FnMut(Seed) -> Result<OwnedLayer<'a, T, Seed>, E>,
    ) -> Result<Id<T>, E>
    where
        T: 'a,
    {
        erase!(coalgebra as dyn FnMut(Seed) -> Result<OwnedLayer<'a, T, Seed>, E>);
        self.try_ana_with::<T, _>(
            enter_only::<T, Seed, Owning>(seed),
            Closure::<T, Seed, E, _>::new(coalgebra),
        )
    }

    /// [`ana`](Self::ana) with a [`coalgebra`](crate::Unfold::coalgebra) for the whole family, from the member `U`.
    #[inline]
    pub fn ana_with<'a, U: Repr<Family = T::Family> + 'a, C>(
        &mut self,
        seed: SeedOf<'a, U, C>,
        coalgebra: C,
    ) -> Id<U>
    where
        C: Coalgebra<'a, T::Family, Error = Infallible>,
    {
        always(self.try_ana_with::<U, C>(seed, coalgebra))
    }

    /// [`ana_with`](Self::ana_with) with a coalgebra that may fail.
    #[inline]
    pub fn try_ana_with<'a, U: Repr<Family = T::Family> + 'a, C: Coalgebra<'a, T::Family>>(
        &mut self,
        seed: SeedOf<'a, U, C>,
        coalgebra: C,
    ) -> Result<Id<U>, C::Error> {
        let unfold = const {
            if Stack::IS_FIXED {
                on_the_heap::<T::Family, U::Index, C>
            } else {
                by_recursion::<T::Family, U::Index, C>
            }
        };
        let node = unfold(&mut self.nodes, coalgebra, seed)?;
        Ok(self.nodes.ids.id(node))
    }
}

type Growing<'a, F, C> = Carry<
    Own<Holes<F, <C as Coalgebra<'a, F>>::Seeds>>,
    Own<Slots<F>>,
    Reads,
    <C as Coalgebra<'a, F>>::Error,
>;

#[inline]
fn by_recursion<'a, F: Family + 'a, N: Index, C: Coalgebra<'a, F>>(
    nodes: &mut Nodes<F>,
    coalgebra: C,
    seed: <C::Seeds as Env>::At<N>,
) -> Result<u32, C::Error> {
    Walker::new(Carry::default(), Grow(nodes, coalgebra)).child::<N>(seed)
}

struct Grow<'n, F: Family, C>(&'n mut Nodes<F>, C);

impl<'a, F: Family + 'a, C: Coalgebra<'a, F>> Step<'a, Growing<'a, F, C>> for Grow<'_, F, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Growing<'a, F, C>, Self>,
        seed: <C::Seeds as Env>::At<N>,
    ) -> Result<Slot, C::Error> {
        let seeds = walker.step.1.apply::<N>(seed)?;
        let layer = walker.named_layer::<F, N>(seeds)?;
        Ok(walker.step.0.add::<N>(<F::Member<N> as Repr>::Naming::unname(layer)))
    }
}

/// The same without recursion, which is slower.
fn on_the_heap<'a, F: Family + 'a, N: Index, C: Coalgebra<'a, F>>(
    nodes: &mut Nodes<F>,
    mut coalgebra: C,
    seed: <C::Seeds as Env>::At<N>,
) -> Result<u32, C::Error> {
    let (mut walker, mut done) =
        (Walker::new(Carry::default(), Tasks::<F, C::Seeds>(Vec::new())), Vec::new());
    always(walker.child::<N>(seed));
    while let Some((member, task)) = walker.step.0.pop() {
        F::dispatch(
            member,
            Turn {
                task,
                nodes,
                coalgebra: &mut coalgebra,
                walker: &mut walker,
                done: &mut done,
                lifetime: PhantomData,
            },
        )?;
    }
    Ok(done[0])
}

enum Task<F: Family, Seeds: Env> {
    Grow(Tagged<F, Options<Seeds>>),
    /// The slots are the positions that the children's tasks had. Their nodes are those done from `start` on.
    Close {
        shape: Tagged<F, Shapes<F>>,
        start: usize,
    },
}

/// Each with its member. The next is last.
struct Tasks<F: Family, Seeds: Env>(Vec<(usize, Task<F, Seeds>)>);

type Sowing<F, Seeds> = Carry<Own<Holes<F, Seeds>>, Own<Slots<F>>, Reads, Infallible>;

impl<'a, F: Family + 'a, Seeds: Env + 'a> Step<'a, Sowing<F, Seeds>> for Tasks<F, Seeds> {
    const RECURSES: bool = false;

    fn child<N: Index>(
        walker: &mut Walker<Sowing<F, Seeds>, Self>,
        seed: Seeds::At<N>,
    ) -> Result<Slot, Infallible> {
        walker.step.0.push((N::VALUE, Task::Grow(Tagged::new::<N>(Some(seed)))));
        Ok(Slot::try_from(walker.step.0.len() - 1).expect("fewer than 2^32 seeds wait"))
    }
}

struct Turn<'t, 'a, F: Family, C, Seeds: Env> {
    task: Task<F, Seeds>,
    nodes: &'t mut Nodes<F>,
    coalgebra: &'t mut C,
    walker: &'t mut Walker<Sowing<F, Seeds>, Tasks<F, Seeds>>,
    done: &'t mut Vec<u32>,
    lifetime: PhantomData<&'a ()>,
}

impl<'a, F: Family + 'a, C: Coalgebra<'a, F>> WithMember for Turn<'_, 'a, F, C, C::Seeds> {
    type Output = Result<(), C::Error>;

    fn call<N: Index>(self) -> Self::Output {
        const HELD: &str = "a task holds what its member has";
        let Self { task, nodes, coalgebra, walker, done, .. } = self;
        let first = walker.step.0.len();
        match task {
            Task::Grow(mut seed) => {
                let seeds = coalgebra.apply::<N>(seed.get_mut::<N>().and_then(Option::take).expect(HELD))?;
                let layer = <F::Member<N> as Repr>::Naming::unname(always(walker.named_layer::<F, N>(seeds)));
                walker.step.0.push((
                    N::VALUE,
                    Task::Close { shape: Tagged::new::<N>(Shape::new(layer)), start: done.len() },
                ));
                walker.step.0[first..].reverse();
            }
            Task::Close { mut shape, start } => {
                let layer = <F::Member<N> as Repr>::Naming::name(
                    shape.get_mut::<N>().and_then(Shape::take).expect(HELD),
                );
                let children = Mapped(|slot| done[start + slot as usize - first]);
                let node = nodes.add::<N>(take_layer::<F, N, Same<Slot>>(layer, children));
                done.truncate(start);
                done.push(node);
            }
        }
        Ok(())
    }
}
