//! A visit passes over each shared pointer that it has met before.

use core::marker::PhantomData;
use core::mem::replace;
use core::ops::ControlFlow;

use crate::layer::{Memory, Remembering, Scan};
use crate::plumbing::Seen;
use crate::repr::code::{Collection, Nowhere, Owners, Pointer, Typed};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, MemberOf, Repr, Stored};
use crate::schemes::{Flow, Query, Visitor};

#[inline]
pub(super) fn visit<'a, T: Repr, V: Visitor<'a, T::Family>>(
    root: &'a T,
    visitor: &mut V,
) -> ControlFlow<V::Break> {
    let mut walker = Walker::new(Visiting::<T::Family, V::Break>::new(Met(Seen::new())), Visit(visitor));
    walker.child::<T::Index>(root).map_or_else(ControlFlow::Break, ControlFlow::Continue)
}

type Visiting<F, B> = Remembering<Scan<Stored<F>, B>, Met>;

struct Met(Seen<bool>);

impl<'a, F: Family + 'a, B> Memory<'a, Scan<Stored<F>, B>> for Met {
    const IN_KEY_ORDER: bool = false;
    const ONLY_CHILDREN: bool = true;

    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) -> Option<u64> {
        if owners.are_several() && self.again(owners) { None } else { Some(0) }
    }
}

impl Met {
    fn again(&mut self, owners: Owners) -> bool {
        replace(self.0.get_or_insert(owners.place, || false), true)
    }
}

struct Visit<'v, V>(&'v mut V);

impl<'a, F: Family + 'a, B, V: Visitor<'a, F, Break = B>> Step<'a, Visiting<F, B>> for Visit<'_, V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(walker: &mut Walker<Visiting<F, B>, Self>, node: &'a F::Member<N>) -> Result<(), B> {
        match walker.step.0.enter(node) {
            Flow::Break(value) => return Err(value),
            Flow::Prune => {}
            Flow::Continue => walker.fields::<F, N>(node)?,
        }
        walker.step.0.exit(node).break_value().map_or(Ok(()), Err)
    }
}

/// A closure for the member `U`, as a visitor.
pub(super) struct Entering<'f, Function: ?Sized, U>(pub &'f mut Function, pub PhantomData<fn(&U)>);

impl<'a, F: Family, U: MemberOf<F> + 'a, B, Function: ?Sized + FnMut(&'a U) -> Flow<B>> Visitor<'a, F>
    for Entering<'_, Function, U>
{
    type Break = B;

    #[inline(always)]
    fn enter<T: Repr<Family = F>>(&mut self, node: &'a T) -> Flow<B> {
        node.as_member().map_or(Flow::Continue, &mut *self.0)
    }
}
