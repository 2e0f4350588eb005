//! The scope of a family's own values.

use core::marker::PhantomData;

use super::code::{Collection, Datatypes, Gauge, Held, Leftovers, Mode, Naming, Rec, Scope, dispose_member};
use super::walk::{Closes, Out, Pass, Step, Target, WalkAll, Walker};
use super::{Env, Family, Index, Parts, Repr, View, ViewMut};
use crate::plumbing::{Stack, TypeInfo};

/// The scope in which the fields of family `F` have the types that they were declared with.
#[derive(Debug)]
pub struct Stored<F>(PhantomData<F>);

impl<F: Family> Scope for Stored<F> {
    type Params = F::Params;
    type Recs = Members<F>;
    type Storage<K: Collection> = F::Storage<K>;
    type Data = Self;
}

/// The environment of the members of `F`.
#[derive(Debug)]
pub struct Members<F>(PhantomData<F>);

impl<F: Family> Env for Members<F> {
    type At<N: Index> = F::Member<N>;

    #[inline]
    fn dispose<N: Index>(value: F::Member<N>, stack: &mut Stack) {
        dispose_member::<Stored<F>, N>(stack, value);
    }
    fn leave<'t, N: Index>(value: Self::At<N>, leftovers: &mut Leftovers<'t>)
    where
        Self: 't,
    {
        leftovers.member::<Stored<F>, N>(value);
    }
    fn measure<'v, 't: 'v, N: Index>(value: &'v Self::At<N>, gauge: &mut Gauge<'v, 't>)
    where
        Self: 't,
    {
        gauge.member::<Stored<F>, N>(value);
    }
}

impl<F: Family> Datatypes for Stored<F> {
    type Codes = F::Codes;

    #[inline]
    fn info<N: Index>() -> &'static TypeInfo {
        <F::Member<N>>::INFO
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view<'a, N: Index>(value: &'a F::Member<N>) -> View<'a, F::Member<N>>
    where
        Self: 'a,
    {
        Repr::view(value)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view_mut<'a, N: Index>(value: &'a mut F::Member<N>) -> ViewMut<'a, F::Member<N>>
    where
        Self: 'a,
    {
        Repr::view_mut(value)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn out<'a, N: Index>(value: F::Member<N>) -> Parts<'a, F::Member<N>>
    where
        Self: 'a,
    {
        Repr::out(value)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_<'a, N: Index>(parts: Parts<'a, F::Member<N>>) -> F::Member<N>
    where
        Self: 'a,
    {
        <F::Member<N> as Repr>::in_(parts)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn dispose_fields<N: Index>(value: F::Member<N>, stack: &mut Stack) {
        Repr::__dispose(value, stack);
    }
    fn leave_fields<'t, N: Index>(value: F::Member<N>, leftovers: &mut Leftovers<'t>)
    where
        Self: 't,
    {
        Repr::__leave(value, leftovers);
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_node<'a, N: Index, M: Mode<'a>, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        value: M::Of<F::Member<N>>,
    ) -> Out<'a, P, Rec<N>>
    where
        Self: 'a,
        F::Codes: WalkAll<P::Bound, P::Access>,
        P: Pass<'a, Source = Held<M, Self>, Target: Closes<'a, F::Codes>>,
    {
        let layer = walker.named_node::<F, N>(M::open_named::<F::Member<N>>(value))?;
        if const { P::Target::IS_NOTHING }
            && let Some(nothing) = P::Target::nothing::<Rec<N>>()
        {
            return Ok(nothing);
        }
        // The target may be a type with other parameters, whose named layer is another type.
        Ok(P::Target::close::<N>(<F::Member<N> as Repr>::Naming::unname(layer)))
    }
}
