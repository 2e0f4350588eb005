//! From values to egg's expressions, and back.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use egg::{Id, RecExpr};

use super::node::{Node, Saturable};
use crate::arena::nodes::Nodes;
use crate::layer::flatten::{Numbering, flatten};
use crate::layer::shape::{Slot, Slots};
use crate::layer::slotted::{InTurn, ToSlots, copy_layer};
use crate::layer::tagged::{as_member, from_member};
use crate::plumbing::{Place, Seen, Stack};
use crate::repr::{Family, Index, Member, Repr, Same, Stored, WithMember};
use crate::unify::Unifiable;

/// Why an expression of egg is no value of the type that was asked for. Nodes are given by their positions in it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueError {
    /// It has no node.
    Empty,
    /// A node has a child that does not come before it.
    #[non_exhaustive]
    OutOfOrder {
        /// The parent.
        node: usize,
    },
    /// A node is of another member than its place needs. An e-class has then got nodes of two members.
    #[non_exhaustive]
    WrongMember {
        /// The node.
        node: usize,
        /// The name of its type.
        found: &'static str,
        /// The name of the type of its place.
        expected: &'static str,
    },
}

impl<T: Saturable> Node<T> {
    /// A copy of `value`, which may be of any member of the family, as an expression of egg.
    ///
    /// Linear in the graph, where what is behind one `Rc` or `Arc` counts once, and without recursion.
    #[must_use]
    pub fn to_expr<U: Repr<Family = T::Family>>(value: &U) -> RecExpr<Self> {
        let mut listing = Listing { nodes: Vec::new(), seen: Seen::new() };
        flatten::<T::Family, U::Index, _>(as_member(value), false, &mut listing);
        listing.nodes.into()
    }

    /// The value of an expression, such as the best that an `Extractor` finds. It shares as [`Arena::extract`](crate::arena::Arena::extract) does.
    ///
    /// # Errors
    ///
    /// If the expression is no `U`.
    pub fn to_value<U: Repr<Family = T::Family>>(expr: &RecExpr<Self>) -> Result<U, ValueError> {
        let (root, mut nodes) =
            (expr.len().checked_sub(1).ok_or(ValueError::Empty)?, Nodes::without_interning());
        check::<T, U::Index>(expr, root)?;
        for (position, node) in expr.iter().enumerate() {
            if node.children.iter().any(|&child| usize::from(child) >= position) {
                return Err(ValueError::OutOfOrder { node: position });
            }
            T::Family::dispatch(node.operator.member, Add { expr, node, into: &mut nodes })?;
        }
        Ok(from_member::<U>(nodes.extract::<U::Index, Unifiable>(root as u32)))
    }
}

struct Listing<T: Repr> {
    nodes: Vec<Node<T>>,
    seen: Seen<u32>,
}

impl<'a, T: Saturable<Family: 'a>> Numbering<'a, T::Family> for Listing<T> {
    type Bound = Unifiable;
    const IN_KEY_ORDER: bool = false;

    fn known<N: Index>(&mut self, _: &'a Member<T, N>, place: Option<Place>, _: Stack) -> Option<u32> {
        self.seen.get(place?).copied()
    }
    fn add<N: Index>(&mut self, node: &'a Member<T, N>, children: &[u32], stack: Stack) -> u32 {
        let layer =
            copy_layer::<T::Family, N, Stored<T::Family>, Unifiable, false>(node.view(), stack, InTurn(0..));
        self.nodes
            .push(Node::new::<N>(layer, children.iter().map(|&child| Id::from(child as usize)).collect()));
        u32::try_from(self.nodes.len() - 1).expect("an expression of egg has fewer than 2^32 nodes")
    }
    fn remember(&mut self, place: Place, number: u32) {
        self.seen.insert(place, number);
    }
}

/// Whether the node at this position is of member `N`.
fn check<T: Repr, N: Index>(expr: &[Node<T>], node: usize) -> Result<(), ValueError> {
    struct Name<T>(PhantomData<T>);
    impl<T: Repr> WithMember for Name<T> {
        type Output = &'static str;

        fn call<N: Index>(self) -> &'static str {
            core::any::type_name::<Member<T, N>>()
        }
    }
    let name = |member| T::Family::dispatch(member, Name::<T>(PhantomData));
    match expr[node].operator.member {
        member if member == N::VALUE => Ok(()),
        member => Err(ValueError::WrongMember { node, found: name(member), expected: name(N::VALUE) }),
    }
}

struct Add<'e, T: Repr> {
    expr: &'e [Node<T>],
    node: &'e Node<T>,
    into: &'e mut Nodes<T::Family>,
}

impl<T: Saturable> WithMember for Add<'_, T> {
    type Output = Result<(), ValueError>;

    fn call<N: Index>(self) -> Self::Output {
        let mut children = Checked { expr: self.expr, children: &self.node.children, status: Ok(()) };
        let layer = self.node.operator.layer::<N>();
        self.into.add::<N>(copy_layer::<T::Family, N, Slots<T::Family>, Unifiable, false>(
            layer,
            Stack::LAZY,
            &mut children,
        ));
        children.status
    }
}

struct Checked<'e, T: Repr> {
    expr: &'e [Node<T>],
    children: &'e [Id],
    status: Result<(), ValueError>,
}

impl<T: Repr> ToSlots<Same<Slot>> for &mut Checked<'_, T> {
    fn slot<N: Index>(&mut self, slot: &Slot) -> Slot {
        let child = usize::from(self.children[*slot as usize]);
        if self.status.is_ok() {
            self.status = check::<T, N>(self.expr, child);
        }
        child as Slot
    }
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("the expression is empty"),
            Self::OutOfOrder { node } => {
                write!(f, "node {node} of the expression has a child that does not come before it")
            }
            Self::WrongMember { node, found, expected } => {
                write!(f, "node {node} of the expression is a `{found}`, where a `{expected}` is needed")
            }
        }
    }
}

impl core::error::Error for ValueError {}
