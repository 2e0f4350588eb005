//! What a rewrite can start from: a node, a counted pointer to one, or either with stops.

use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use core::fmt;
use core::marker::PhantomData;

use super::bound::{RewritableFamily, Rights};
use super::{Editor, Halt, Tactic};
use crate::plumbing::Stack;
use crate::repr::Repr;
use crate::repr::code::{Hole, Rec};
use crate::rewrite::stops::{At, Stops};

/// Holds the root of a value, which is a `T`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a `Repr` type, nor an `Rc` or `Arc` of one that is `Clone`",
    note = "derive `Repr` for a type of your own; for a `Vec` of nodes, loop over it or make it a member of the family",
    note = "`as_graph` and `stop_at` only read; to rewrite with a stop, use `stop_at_mut`"
)]
pub trait Root: Sized {
    /// The type of the root.
    type Node: Repr;
    #[doc(hidden)]
    type Stops: Stops;

    #[doc(hidden)]
    fn __node(this: &Self) -> &Self::Node;
    #[doc(hidden)]
    fn __edit<T: Tactic<FamilyOf<Self>>>(
        this: &mut Self,
        editor: &mut Editor<FamilyOf<Self>, T>,
    ) -> Result<(), Halt>
    where
        FamilyOf<Self>: RewritableFamily;
}

type FamilyOf<R> = <<R as Root>::Node as Repr>::Family;

impl<Node: Repr> Root for Node {
    type Node = Self;
    type Stops = ();

    #[inline]
    fn __node(this: &Self) -> &Self {
        this
    }
    #[inline]
    fn __edit<T: Tactic<Node::Family>>(
        this: &mut Self,
        editor: &mut Editor<Node::Family, T>,
    ) -> Result<(), Halt>
    where
        Node::Family: RewritableFamily,
    {
        editor.edit_root::<Node::Index>(this)
    }
}

macro_rules! counted_root {
    ($pointer:ident) => {
        impl<Node: Repr + Clone> Root for $pointer<Node> {
            type Node = Node;
            type Stops = ();

            #[inline]
            fn __node(this: &Self) -> &Node {
                this
            }
            #[inline]
            fn __edit<T: Tactic<Node::Family>>(
                this: &mut Self,
                editor: &mut Editor<Node::Family, T>,
            ) -> Result<(), Halt>
            where
                Node::Family: RewritableFamily,
            {
                // However many own it, the walk cannot come to it again.
                (editor.position, editor.expected_owners) = (0, usize::MAX);
                let rights = || Rights { clone: Node::clone, eraser: None };
                editor.pointer::<$pointer<Hole>, Rec<Node::Index>>(this, rights, &mut Stack::new())
            }
        }
    };
}
counted_root!(Rc);
#[cfg(target_has_atomic = "ptr")]
counted_root!(Arc);

/// A value whose rewrites stay out of the member `X`, from [`stop_at_mut`](crate::rewrite::Rewrite::stop_at_mut).
///
/// It has the methods of [`Rewrite`](crate::rewrite::Rewrite).
#[must_use = "the stop holds only for the methods of this view"]
pub struct StopAt<'a, V, X>(pub(in crate::rewrite) &'a mut V, pub(in crate::rewrite) PhantomData<fn() -> X>);

impl<V: Root, X: Repr> Root for StopAt<'_, V, X> {
    type Node = V::Node;
    type Stops = At<X, V::Stops>;

    #[inline]
    fn __node(this: &Self) -> &V::Node {
        V::__node(this.0)
    }
    #[inline]
    fn __edit<T: Tactic<FamilyOf<V>>>(
        this: &mut Self,
        editor: &mut Editor<FamilyOf<V>, T>,
    ) -> Result<(), Halt>
    where
        FamilyOf<V>: RewritableFamily,
    {
        V::__edit(this.0, editor)
    }
}

impl<V, X> fmt::Debug for StopAt<'_, V, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StopAt").finish_non_exhaustive()
    }
}
