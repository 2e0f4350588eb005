//! Many layers of one code, in a list for each constructor.
//!
//! A layer of a balanced sum has a tag for each level of it, and room for its largest constructor. Here
//! it takes the size of its own fields.

use alloc::vec::Vec;
use core::mem::needs_drop;

use super::{Borrowed, Either, Functor, HasDrop, Moved, Own, Ref, Scope, Sum, dispose_layer};
use crate::plumbing::Stack;

/// Owned layers of the code `C` in scope `E`, whose children must not be deep.
#[doc(hidden)]
pub trait Columns<C: Functor, E: Scope> {
    const EMPTY: Self;

    /// Gives the constructor of the layer, and its row among those with that constructor.
    fn push<'a>(&mut self, layer: C::Value<'a, Own<E>>) -> (usize, usize)
    where
        (C, E): 'a;
    fn get<'a>(&'a self, variant: usize, row: usize) -> C::Value<'a, Ref<E>>
    where
        (C, E): 'a;
    /// Drops the last layer with that constructor.
    fn pop(&mut self, variant: usize);
}

/// The layers of one constructor.
#[allow(missing_debug_implementations)]
pub struct Column<C: Functor, E: Scope>(Vec<C::Kept<E>>);

impl<C: Functor, E: Scope> Drop for Column<C, E> {
    fn drop(&mut self) {
        if const { C::WRAPS } {
            while !self.0.is_empty() {
                self.pop(0);
            }
        }
    }
}

impl<C: Functor, E: Scope> Columns<C, E> for Column<C, E> {
    const EMPTY: Self = Self(Vec::new());

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push<'a>(&mut self, layer: C::Value<'a, Own<E>>) -> (usize, usize)
    where
        (C, E): 'a,
    {
        self.0.push(C::keep::<E>(layer));
        (0, self.0.len() - 1)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get<'a>(&'a self, _: usize, row: usize) -> C::Value<'a, Ref<E>>
    where
        (C, E): 'a,
    {
        C::spread::<Borrowed, E>(&self.0[row])
    }
    #[inline]
    fn pop(&mut self, _: usize) {
        let last = self.0.pop();
        // A user's linked list in a layer is as deep as it is long.
        if const { C::WRAPS && needs_drop::<C::Kept<E>>() }
            && let Some(kept) = last
        {
            dispose_layer::<C, E>(C::spread::<Moved, E>(kept), &mut Stack::lean(0));
        }
    }
}

impl<L: Functor, R: Functor, E: Scope, X: Columns<L, E>, Y: Columns<R, E>> Columns<Sum<L, R>, E> for (X, Y) {
    const EMPTY: Self = (X::EMPTY, Y::EMPTY);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push<'a>(&mut self, layer: Either<'a, L, R, Own<E>>) -> (usize, usize)
    where
        (Sum<L, R>, E): 'a,
    {
        match layer {
            Either::Left(left) => self.0.push(left),
            Either::Right(right) => {
                let (variant, row) = self.1.push(right);
                (L::VARIANTS + variant, row)
            }
        }
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get<'a>(&'a self, variant: usize, row: usize) -> Either<'a, L, R, Ref<E>>
    where
        (Sum<L, R>, E): 'a,
    {
        if variant < L::VARIANTS {
            Either::Left(self.0.get(variant, row))
        } else {
            Either::Right(self.1.get(variant - L::VARIANTS, row))
        }
    }
    #[inline]
    fn pop(&mut self, variant: usize) {
        if variant < L::VARIANTS { self.0.pop(variant) } else { self.1.pop(variant - L::VARIANTS) }
    }
}

impl<C: Functor, E: Scope, X: Columns<C, E>> Columns<HasDrop<C>, E> for (X,) {
    const EMPTY: Self = (X::EMPTY,);

    #[inline]
    fn push<'a>(&mut self, layer: C::Value<'a, Own<E>>) -> (usize, usize)
    where
        (HasDrop<C>, E): 'a,
    {
        self.0.push(layer)
    }
    #[inline]
    fn get<'a>(&'a self, variant: usize, row: usize) -> C::Value<'a, Ref<E>>
    where
        (HasDrop<C>, E): 'a,
    {
        self.0.get(variant, row)
    }
    fn pop(&mut self, variant: usize) {
        self.0.pop(variant);
    }
}
