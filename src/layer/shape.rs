//! A layer that is kept apart from its children.

use core::marker::PhantomData;

use super::Holes;
use crate::plumbing::Stack;
use crate::repr::code::{Borrowed, Codes, Functor, Moved, Own, Ref, dispose_layer};
use crate::repr::walk::LayerAt;
use crate::repr::{Env, Family, Index, Same};

/// The position of a child among those of its node.
pub(crate) type Slot = u32;
/// The scope of a layer with slots for its children. Nodes that differ only in children can share one.
pub(crate) type Slots<F> = Holes<F, Same<Slot>>;
pub(crate) type Code<F, N> = <<F as Family>::Codes as Codes>::At<N>;

/// A layer of member `N`, with slots.
pub(crate) struct Shape<F: Family, N: Index>(Option<<Code<F, N> as Functor>::Kept<Slots<F>>>);

impl<F: Family, N: Index> Shape<F, N> {
    #[inline]
    pub fn new<'a>(layer: LayerAt<'a, F::Codes, N, Own<Slots<F>>>) -> Self
    where
        F: 'a,
    {
        Self(Some(<Code<F, N>>::keep::<Slots<F>>(layer)))
    }

    #[inline]
    pub fn layer(&self) -> LayerAt<'_, F::Codes, N, Ref<Slots<F>>> {
        <Code<F, N>>::spread::<Borrowed, Slots<F>>(
            self.0.as_ref().expect("a shape is not read once it is taken"),
        )
    }

    /// The layer, the first time.
    #[inline]
    pub fn take<'a>(&mut self) -> Option<LayerAt<'a, F::Codes, N, Own<Slots<F>>>>
    where
        F: 'a,
    {
        Some(<Code<F, N>>::spread::<Moved, Slots<F>>(self.0.take()?))
    }
}

impl<F: Family, N: Index> Drop for Shape<F, N> {
    // A user's linked list of slots is as deep as it is long.
    fn drop(&mut self) {
        if const { <Code<F, N>>::WRAPS && core::mem::needs_drop::<<Code<F, N> as Functor>::Kept<Slots<F>>>() }
            && let Some(layer) = self.take()
        {
            dispose_layer::<Code<F, N>, Slots<F>>(layer, &mut Stack::lean(F::Codes::WIDEST));
        }
    }
}

pub(crate) struct Shapes<F>(PhantomData<F>);

impl<F: Family> Env for Shapes<F> {
    type At<N: Index> = Shape<F, N>;
}
