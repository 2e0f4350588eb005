//! Finds a child in its layer.

use core::marker::PhantomData;

use super::Trail;
use crate::layer::shape::{Slot, Slots};
use crate::plumbing::Stack;
use crate::repr::code::{Data, Nothing, Par, Ref, Role, Scope};
use crate::repr::walk::{Bound, Event, Evidence, In, Pass, Reads, Step, WalkAll, WalkField, Walker};
use crate::repr::{Env, Family, Index, Named, Stored};

/// Walks `layer` up to the first child that is `wanted`, gives its number, and leaves `trail` there.
///
/// Maps are taken in the order of their keys. If `COMPARED`, a child in an ignored parameter does not count.
pub(crate) fn locate<'a, F, N: Index, E: Numbering + 'a, B: Bound, const COMPARED: bool>(
    trail: &mut Trail,
    layer: Named<'a, F::Member<N>, Ref<E>>,
    wanted: &mut dyn FnMut(&mut Trail, usize) -> bool,
) -> Option<usize>
where
    F: Family<Codes: WalkAll<B, Reads>> + 'a,
{
    let pass = Locate::<E, B, COMPARED>(trail, PhantomData);
    Walker { pass, step: Ask { wanted, passed: 0 }, stack: Stack::LAZY }.named_node::<F, N>(layer).err()
}

/// A scope in which the children of a layer have numbers.
pub(crate) trait Numbering: Scope {
    fn number<N: Index>(child: &<Self::Recs as Env>::At<N>, passed: usize) -> usize;
}

impl<F: Family> Numbering for Stored<F> {
    fn number<N: Index>(_: &F::Member<N>, passed: usize) -> usize {
        passed
    }
}

impl<F: Family> Numbering for Slots<F> {
    fn number<N: Index>(slot: &Slot, _: usize) -> usize {
        *slot as usize
    }
}

struct Locate<'t, E, B, const COMPARED: bool>(&'t mut Trail, PhantomData<(E, B)>);

impl<'a, E: Scope + 'a, B: Bound, const COMPARED: bool> Pass<'a> for Locate<'_, E, B, COMPARED> {
    type Source = Ref<E>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = B;
    type Error = usize;
    const HEARS_POINTERS: bool = false;
    const IN_KEY_ORDER: bool = true;
    const SKIPS_IGNORED: bool = COMPARED;

    fn constant<K: 'a, R: Role>(&mut self, constant: &'a K, evidence: Evidence<B, K>) -> Result<(), usize> {
        self.0.constant(constant, &evidence);
        Ok(())
    }
    fn param<N: Index, R: Role>(&mut self, _: In<'a, Self, Par<N, R>>, _: &mut Stack) -> Result<(), usize> {
        Ok(())
    }
    fn data<C: WalkField<B, Reads> + 'a>(
        _: &mut Walker<Self, impl Step<'a, Self>>,
        _: In<'a, Self, Data<C>>,
    ) -> Result<(), usize> {
        Ok(())
    }
    fn event(&mut self, event: Event<'_>) {
        self.0.follow(event);
    }
}

struct Ask<'w> {
    wanted: &'w mut dyn FnMut(&mut Trail, usize) -> bool,
    passed: usize,
}

impl<'a, 't, E: Numbering + 'a, B: Bound, const COMPARED: bool> Step<'a, Locate<'t, E, B, COMPARED>>
    for Ask<'_>
{
    const RECURSES: bool = false;

    fn child<N: Index>(
        walker: &mut Walker<Locate<'t, E, B, COMPARED>, Self>,
        child: &'a <E::Recs as Env>::At<N>,
    ) -> Result<(), usize> {
        let number = E::number::<N>(child, walker.step.passed);
        walker.step.passed += 1;
        if (walker.step.wanted)(walker.pass.0, number) { Err(number) } else { Ok(()) }
    }
}
