//! Dropping without overflow, also on the way out of a failed traversal.

use typenum::{B0, B1};

use super::{
    Codes, Datatypes, Field, FieldMap, Functor, Leftovers, Nothing, Own, Rec, Scope, Typed, drop_measured,
};
use crate::plumbing::{IsFixed, Stack, room_for};
use crate::repr::{Bit, Index};

/// How many levels a drop recurses where the stack cannot grow.
const FEW_LEVELS: u16 = 48;

/// Drops member `N` of `D` by taking it apart.
pub(crate) fn dispose_member<D: Datatypes, N: Index>(stack: &mut Stack, value: <Rec<N> as Typed>::Stored<D>) {
    let extra = const { room_for(size_of::<<Rec<N> as Typed>::Stored<D>>()) };
    // A box is freed before its content is, so the last child can be a tail call.
    if stack.is_low_below::<D>(extra) {
        Stack::grow(stack, Stack::itself, extra, value, dispose_member::<D, N>);
    } else {
        IsFixed::descend::<D, N>(value, stack);
    }
}

/// How a drop goes into a node, chosen by whether the stack is fixed.
trait Descent {
    fn descend<D: Datatypes, N: Index>(value: <Rec<N> as Typed>::Stored<D>, stack: &mut Stack);
}

impl Descent for B0 {
    #[inline(always)]
    fn descend<D: Datatypes, N: Index>(value: <Rec<N> as Typed>::Stored<D>, stack: &mut Stack) {
        <<D::Codes as Codes>::At<N> as Functor>::Movable::dispose::<D, N>(value, stack);
    }
}

impl Descent for B1 {
    #[inline(always)]
    fn descend<D: Datatypes, N: Index>(value: <Rec<N> as Typed>::Stored<D>, stack: &mut Stack) {
        if stack.levels == FEW_LEVELS {
            return Leftovers::drop_member::<D, N>(value);
        }
        stack.levels += 1;
        B0::descend::<D, N>(value, stack);
        stack.levels -= 1;
    }
}

/// The two ways to drop a node, chosen by whether its fields can be moved out.
// Not an `if const`: rustc goes through the calls on both of its sides, and those of measuring are many.
#[doc(hidden)]
pub trait Disposal: Bit {
    fn dispose<D: Datatypes, N: Index>(value: <Rec<N> as Typed>::Stored<D>, stack: &mut Stack);
    /// `dispose` without recursion, as far as that can be.
    fn leave<'t, D: Datatypes + 't, N: Index>(
        value: <Rec<N> as Typed>::Stored<D>,
        leftovers: &mut Leftovers<'t>,
    );
}

impl Disposal for B1 {
    #[inline(always)]
    fn dispose<D: Datatypes, N: Index>(value: <Rec<N> as Typed>::Stored<D>, stack: &mut Stack) {
        D::dispose_fields::<N>(value, stack);
    }
    fn leave<'t, D: Datatypes + 't, N: Index>(
        value: <Rec<N> as Typed>::Stored<D>,
        leftovers: &mut Leftovers<'t>,
    ) {
        D::leave_fields::<N>(value, leftovers);
    }
}

impl Disposal for B0 {
    #[inline]
    fn dispose<D: Datatypes, N: Index>(value: <Rec<N> as Typed>::Stored<D>, stack: &mut Stack) {
        drop_measured::<Rec<N>, D>(stack, value);
    }
    fn leave<'t, D: Datatypes + 't, N: Index>(value: <Rec<N> as Typed>::Stored<D>, _: &mut Leftovers<'t>) {
        drop_measured::<Rec<N>, D>(&mut Stack::new(), value);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn dispose_layer<'a, C: Functor + 'a, E: Scope + 'a>(
    layer: C::Value<'a, Own<E>>,
    stack: &mut Stack,
) {
    C::map::<Own<E>, Nothing>(layer, &mut Dispose(stack));
}

/// Drops each field without overflow.
pub(crate) struct Dispose<'s>(pub &'s mut Stack);

impl<'a, E: Scope + 'a> FieldMap<'a, Own<E>, Nothing> for Dispose<'_> {
    #[inline]
    fn field<C: Field + 'a>(&mut self, field: C::Stored<E>) {
        C::dispose::<E>(field, self.0);
    }
}
