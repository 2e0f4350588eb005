//! What a rewrite can start from: a node, or a counted pointer to one.

use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;

use super::bound::{RewritableFamily, Rights};
use super::{Editor, Halt, Tactic};
use crate::plumbing::Stack;
use crate::repr::Repr;
use crate::repr::code::{Hole, Rec};

/// Holds the root of a value, which is a `T`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a `Repr` type, nor an `Rc` or `Arc` of one that is `Clone`",
    note = "add `#[derive(Repr)]` to the type"
)]
pub trait Root: Sized {
    /// The type of the root.
    type Node: Repr;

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
