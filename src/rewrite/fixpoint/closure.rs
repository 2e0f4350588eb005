//! One closure as all the rules.

use core::marker::PhantomData;

use super::Reduce;
use crate::passes::Nodes;
use crate::repr::{Family, Index};
use crate::rewrite::edit::Holder;

pub(in crate::rewrite) struct InPlace<'f, Function: ?Sized, U: ?Sized>(
    pub &'f mut Function,
    pub PhantomData<fn(&U)>,
);

impl<F: Family, U: Nodes<F> + ?Sized, E, Function: ?Sized + FnMut(&mut U) -> Result<bool, E>> Reduce<F>
    for InPlace<'_, Function, U>
{
    type Error = E;

    #[inline(always)]
    fn step<N: Index>(&mut self, node: &mut F::Member<N>, _: &mut Holder<F>) -> Result<Option<usize>, E> {
        match U::select_mut::<N>(node) {
            Some(node) => Ok(if (*self.0)(node)? { Some(0) } else { None }),
            None => Ok(None),
        }
    }
}
