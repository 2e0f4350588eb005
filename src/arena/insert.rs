//! From values and seeds to nodes.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::nodes::Nodes;
use super::{Arena, Id};
use crate::deep::DeepClone;
use crate::doc::example;
use crate::layer::flatten::{Numbering, flatten};
use crate::layer::shape::{Slot, Slots};
use crate::layer::slotted::{InTurn, copy_layer};
use crate::layer::tagged::as_member;
use crate::layer::{Carry, Cloneable, HasClone, Holes, OwnedLayer, Owning};
use crate::plumbing::{Place, Seen, Stack, always, erase};
use crate::repr::code::{Naming, Own};
use crate::repr::walk::{Reads, Step, Supports, Walker};
use crate::repr::{Env, Family, Index, Repr, Stored};
use crate::schemes::{Closure, Coalgebra, enter_only};

type SeedOf<'a, U, C> = <<C as Coalgebra<'a, <U as Repr>::Family>>::Seeds as Env>::At<<U as Repr>::Index>;

impl<T: Repr> Arena<T> {
    /// Adds a copy of `value`, which may be of any member of the family.
    ///
    /// Linear in the graph, where what is behind one `Rc` or `Arc` counts once, and without recursion.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let twice = add(Expr::Num(7), Expr::Num(7));
    /// let root = arena.insert(&twice);
    /// assert_eq!((arena.len(), arena.insert(&twice)), (2, root));
    /// assert_eq!(arena.extract(root), twice);
    /// ```
    pub fn insert<U: Repr<Family = T::Family>>(&mut self, value: &U) -> Id<U>
    where
        T: DeepClone,
    {
        let node = self.nodes.insert::<U::Index, Cloneable>(as_member(value));
        self.nodes.ids.id(node)
    }

    /// [`Unfold::ana`](crate::Unfold::ana) into the arena, with the same coalgebra. It builds no value.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let root = arena.ana(10, |height| if height == 0 { ExprF::Num(1) } else { ExprF::Add(height - 1, height - 1) });
    /// assert_eq!((arena.len(), arena.extract(root).descendants().count()), (11, 2047));
    /// ```
    #[inline]
    pub fn ana<'a, Seed: 'a>(&mut self, seed: Seed, mut coalgebra: impl FnMut(Seed) -> OwnedLayer<'a, T, Seed>) -> Id<T>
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
        self.try_ana_with::<T, _>(enter_only::<T, Seed, Owning>(seed), Closure::<T, Seed, E, _>::new(coalgebra))
    }

    /// [`ana`](Self::ana) with a [`coalgebra`](crate::Unfold::coalgebra) for the whole family, from the member `U`.
    #[inline]
    pub fn ana_with<'a, U: Repr<Family = T::Family> + 'a, C>(&mut self, seed: SeedOf<'a, U, C>, coalgebra: C) -> Id<U>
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
        let node = Walker::new(Carry::default(), Grow(&mut self.nodes, coalgebra)).child::<U::Index>(seed)?;
        Ok(self.nodes.ids.id(node))
    }
}

impl<F: Family> Nodes<F> {
    pub(crate) fn insert<N: Index, B: HasClone<Ignored: HasClone>>(&mut self, value: &F::Member<N>) -> u32
    where
        F: Supports<B>,
    {
        flatten::<F, N, _>(value, false, &mut Inserting { nodes: self, seen: Seen::new(), bound: PhantomData::<B> })
    }
}

struct Inserting<'n, F: Family, B> {
    nodes: &'n mut Nodes<F>,
    seen: Seen<u32>,
    bound: PhantomData<B>,
}

impl<'a, F: Supports<B> + 'a, B: HasClone<Ignored: HasClone>> Numbering<'a, F> for Inserting<'_, F, B> {
    type Bound = B;
    const IN_KEY_ORDER: bool = false;

    #[inline]
    fn known<N: Index>(&mut self, _: &'a F::Member<N>, place: Option<Place>, _: Stack) -> Option<u32> {
        self.seen.get(place?).copied()
    }
    #[inline]
    fn add<N: Index>(&mut self, node: &'a F::Member<N>, children: &[u32], stack: Stack) -> u32 {
        let slots = InTurn(children.iter().copied());
        self.nodes.add::<N>(copy_layer::<F, N, Stored<F>, B, false>(node.view(), stack, slots))
    }
    fn remember(&mut self, place: Place, number: u32) {
        self.seen.insert(place, number);
    }
}

type Growing<'a, F, C> =
    Carry<Own<Holes<F, <C as Coalgebra<'a, F>>::Seeds>>, Own<Slots<F>>, Reads, <C as Coalgebra<'a, F>>::Error>;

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
