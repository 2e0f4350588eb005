//! How a rule gets and gives a node: by itself, or by a counted pointer, which keeps its sharing.

use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;

use crate::deep;
use crate::plumbing::{Guarded, Place};
use crate::repr::code::{Collection, Hole, Pointer, Rec, clone_measured};
use crate::repr::{Repr, Stored};

/// A node, or an `Rc` or `Arc` of one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a `Repr` type, nor an `Rc` or `Arc` of one that is `Clone`",
    note = "for a node in a `Box`, name the node's type"
)]
pub trait Child: Sized {
    /// The type of the node.
    type Node: Repr;

    /// Shows `work` the `node` in this form: its own `pointer` if that is one, or else a copy.
    #[doc(hidden)]
    fn lend<R>(node: &Self::Node, pointer: Option<&Pointer<Self::Node>>, work: impl FnOnce(&Self) -> R) -> R;
    #[doc(hidden)]
    fn into_node(self) -> Self::Node;
    /// Itself, if it is a pointer of this kind.
    #[doc(hidden)]
    fn into_pointer(self, kind: Option<Place>) -> Result<Pointer<Self::Node>, Self>;
}

#[diagnostic::do_not_recommend]
impl<Node: Repr> Child for Node {
    type Node = Self;

    #[inline]
    fn lend<R>(node: &Self, _: Option<&Pointer<Self>>, work: impl FnOnce(&Self) -> R) -> R {
        work(node)
    }
    #[inline]
    fn into_node(self) -> Self {
        self
    }
    #[inline]
    fn into_pointer(self, _: Option<Place>) -> Result<Pointer<Self>, Self> {
        Err(self)
    }
}

/// An `Rc` or `Arc` of a node.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no `Rc` or `Arc` of a `Repr` type that is `Clone`",
    note = "for a rule that gives the node itself, use `Rule::from_fn`"
)]
pub trait Counted: Child {}

fn copy<Node: Repr + Clone>(node: &Node) -> Node {
    clone_measured::<Rec<Node::Index>, Stored<Node::Family>>(node)
}

macro_rules! counted_child {
    ($pointer:ident) => {
        #[diagnostic::do_not_recommend]
        impl<Node: Repr + Clone> Counted for $pointer<Node> {}

        impl<Node: Repr + Clone> Child for $pointer<Node> {
            type Node = Node;

            fn lend<R>(node: &Node, pointer: Option<&Pointer<Node>>, work: impl FnOnce(&Self) -> R) -> R {
                if let Some(Pointer::$pointer(own)) = pointer {
                    return work(own);
                }
                let release = |copy| _ = $pointer::into_inner(copy).map(deep::drop);
                work(Guarded::new($pointer::new(copy(node)), release).get())
            }
            fn into_node(self) -> Node {
                $pointer::try_unwrap(self).unwrap_or_else(|shared| {
                    let node = copy(&*shared);
                    _ = $pointer::into_inner(shared).map(deep::drop);
                    node
                })
            }
            fn into_pointer(self, kind: Option<Place>) -> Result<Pointer<Node>, Self> {
                let own = Place::at(0, <$pointer<Hole>>::KIND);
                if kind == Some(own) { Ok(Pointer::$pointer(self)) } else { Err(self) }
            }
        }
    };
}
counted_child!(Rc);
#[cfg(target_has_atomic = "ptr")]
counted_child!(Arc);
