//! Matching the left side of a rule.

use alloc::vec::Vec;
use core::fmt;

use super::pattern::{Part, Pattern, Variables};
use crate::deep::eq_by;
use crate::layer::kept::{Pointers, keep};
use crate::layer::shape::{Slot, Slots};
use crate::layer::tagged::{Tagged, member_name};
use crate::layer::{Compare, Memory, Remembering};
use crate::passes::AnyNode;
use crate::plumbing::{Classes, Place, Stack};
use crate::repr::code::{
    AtLeaf, Codes, Collection, Functor, Mismatch, Nowhere, Owners, Pointer, Ref, Style, Typed,
};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, MemberOf, NameOf, Repr, Stored};
use crate::unify::{Unifiable, Unify, UnifyFamily};

/// What the guard of a rule gets: a part of the value for each variable. `P` is the type of the rule's patterns.
pub struct Matched<'a, T: Repr, P: Repr> {
    pub(super) variables: &'a Variables<P::Family>,
    pub(super) bound: &'a [Option<Bound<'a, T::Family>>],
}

type Member<T, U> = <<T as Repr>::Family as Family>::Member<<U as Repr>::Index>;

impl<'a, T: Repr, P: Unify> Matched<'a, T, P> {
    /// The part that a variable has matched, if the left side has one of that name and of its own member.
    #[must_use]
    pub fn get(&self, name: &NameOf<P>) -> Option<&'a Member<T, P>> {
        Some(self.part::<P::Index>(member_name::<P>(name))?.expect::<P::Index>())
    }

    /// [`get`](Self::get) for a variable of the member `U`.
    #[must_use]
    pub fn get_of<U: MemberOf<T::Family>>(&self, name: &NameOf<Member<P, U>>) -> Option<&'a U> {
        self.part::<U::Index>(name)?.get()
    }

    fn part<N: Index>(
        &self,
        name: &NameOf<<P::Family as Family>::Member<N>>,
    ) -> Option<&'a AnyNode<'a, T::Family>> {
        Some(self.bound.get(self.variables.position::<N>(name)?)?.as_ref()?.node)
    }
}

impl<T: Repr, P: Repr> fmt::Debug for Matched<'_, T, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matched").finish_non_exhaustive()
    }
}

/// What a variable has matched.
pub(super) struct Bound<'a, F: Family> {
    pub node: &'a AnyNode<'a, F>,
    pub pointer: Option<Held<F>>,
}

/// The `Rc` or `Arc` that holds a node and nothing else.
pub(super) struct Held<F: Family> {
    /// Says which of the two it is.
    pub kind: Place,
    pub pointer: Tagged<F, Pointers<F>>,
}

impl<F: UnifyFamily> Pattern<F> {
    /// What each variable matches in `node`, by its number. Pointers come along only if `with_pointers`.
    pub(super) fn bind<'a, N: Index>(
        &'a self,
        node: &'a F::Member<N>,
        with_pointers: bool,
    ) -> Option<Vec<Option<Bound<'a, F>>>> {
        let pass = Matching::<F>::new(Last { with_pointers, pointer: None });
        let mut walker = Walker {
            pass,
            step: Bind { pattern: self, bound: Vec::new() },
            stack: Stack::lean(F::Codes::WIDEST),
        };
        Bind::part::<N>(&mut walker, node, self.root()).ok().map(|()| walker.step.bound)
    }
}

// The value is on the left, as the walk tells a pass of that side's pointers.
type Comparing<F> = Compare<Stored<F>, Slots<F>, Unifiable>;
type Matching<F> = Remembering<Comparing<F>, Last<F>>;

/// The pointer to the child that comes next.
struct Last<F: Family> {
    with_pointers: bool,
    pointer: Option<Held<F>>,
}

impl<'a, F: UnifyFamily + 'a> Memory<'a, Comparing<F>> for Last<F> {
    const IN_KEY_ORDER: bool = false;

    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        items: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) -> Option<u64> {
        struct Keep<'l, F: Family>(&'l mut Option<Held<F>>, Place);
        impl<F: Family> AtLeaf<Stored<F>> for Keep<'_, F> {
            type Of<T> = Pointer<T>;

            fn member<N: Index>(&mut self, pointer: &Pointer<F::Member<N>>) {
                *self.0 = Some(Held { kind: self.1, pointer: keep::<F, N>(pointer.clone()) });
            }
        }
        if self.with_pointers
            && K::STYLE == Style::Pointer
            && let Some(pointer) = items.and_then(K::share)
        {
            C::at_leaf::<Stored<F>, _>(&pointer, &mut Keep(&mut self.pointer, owners.place.moved_to(0)));
        }
        Some(0)
    }
    #[inline]
    fn depart<K: Collection, C: Typed>(
        &mut self,
        _: Owners,
        _: u64,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) {
        // An ignored child has not taken it.
        self.pointer = None;
    }
}

struct Bind<'a, F: Family> {
    pattern: &'a Pattern<F>,
    bound: Vec<Option<Bound<'a, F>>>,
}

impl<'a, F: UnifyFamily + 'a> Bind<'a, F> {
    fn part<N: Index>(
        walker: &mut Walker<Matching<F>, Self>,
        node: &'a F::Member<N>,
        part: usize,
    ) -> Result<(), Mismatch> {
        let (pattern, pointer) = (walker.step.pattern, walker.pass.memory.pointer.take());
        let Part::Variable(variable) = pattern.parts[part] else {
            let layers = <<F::Codes as Codes>::At<N>>::zip::<Ref<Stored<F>>, Ref<Slots<F>>>(
                node.view(),
                pattern.layer::<N>(part),
            )?;
            return walker.unnamed::<F, N>(layers).map(drop);
        };
        let bound = &mut walker.step.bound;
        if bound.len() <= variable {
            bound.resize_with(variable + 1, || None);
        }
        let Some(earlier) = &mut bound[variable] else {
            bound[variable] = Some(Bound { node, pointer });
            return Ok(());
        };
        let same = earlier.node.expect::<N>();
        if core::ptr::eq(same, node) || eq_by::<Unifiable, _>(same, node, &mut Classes::default()) {
            Ok(())
        } else {
            Err(Mismatch::Constants)
        }
    }
}

impl<'a, F: UnifyFamily + 'a> Step<'a, Matching<F>> for Bind<'a, F> {
    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Matching<F>, Self>,
        (node, slot): (&'a F::Member<N>, &'a Slot),
    ) -> Result<(), Mismatch> {
        Self::part::<N>(walker, node, *slot as usize)
    }
}
