//! The language.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

use egg::{FromOp, Id, Language};
use smallvec::SmallVec;

use super::operator::Operator;
use crate::deep::{DeepHash, DeepOrd};
use crate::layer::shape::Slot;
use crate::layer::slotted::{FromSlots, Owned, ToSlots, lend_layer, take_layer};
use crate::layer::{Borrowing, LayerWith, Owning};
use crate::plumbing::{Stack, from_fn};
use crate::repr::{Index, Repr, Same};
use crate::unify::Unify;

/// A type whose family can be a language of egg.
///
/// Every `Repr` type is one if, throughout its family, constants and parameters are `Ord`, `Hash`, `Clone` and `Debug`,
/// and ignored fields are `Clone`.
pub trait Saturable: Unify + DeepOrd + DeepHash {}

impl<T: Unify + DeepOrd + DeepHash> Saturable for T {}

pub(super) type Children = SmallVec<[Id; 4]>;
type IdLayer<'a, U, H> = LayerWith<'a, U, H, Same<Id>>;

/// An [`egg::Language`] for the family of `T`: one layer of any member, with e-classes for its children.
///
/// Ignored fields play no part in comparisons, so of nodes that differ only in those, an e-graph keeps one.
pub struct Node<T: Repr> {
    pub(super) operator: Arc<Operator<T::Family>>,
    pub(super) children: Children,
}

impl<T: Saturable> Node<T> {
    /// The node with this layer, which owns its constants.
    pub fn build<'a>(layer: IdLayer<'a, T, Owning>) -> Self
    where
        T: 'a,
    {
        Self::build_of::<T>(layer)
    }

    /// [`build`](Self::build) for the member `U`.
    pub fn build_of<'a, U: Repr<Family = T::Family> + 'a>(layer: IdLayer<'a, U, Owning>) -> Self
    where
        T: 'a,
    {
        // Here the family has no other name than that of `U`.
        fn take<'a, U: Repr + 'a>(
            layer: IdLayer<'a, U, Owning>,
            children: &mut Children,
        ) -> Owned<'a, U::Family, U::Index> {
            take_layer::<U::Family, U::Index, Same<Id>>(layer, children)
        }
        let mut children = Children::new();
        Self::new::<U::Index>(take::<U>(layer, &mut children), children)
    }

    /// The slots of the `layer` are positions among the `children`.
    pub(super) fn new<'a, N: Index>(layer: Owned<'a, T::Family, N>, mut children: Children) -> Self
    where
        T::Family: 'a,
    {
        Self { operator: Arc::new(Operator::new::<N, Id>(layer, &mut children)), children }
    }
}

impl<T: Repr> Node<T> {
    /// The layer, with references to its constants, if this is a node of `T`. It serves analyses and cost functions.
    #[must_use]
    pub fn inspect(&self) -> Option<IdLayer<'_, T, Borrowing>> {
        self.inspect_of::<T>()
    }

    /// [`inspect`](Self::inspect) for the member `U`.
    #[must_use]
    pub fn inspect_of<'a, U: Repr<Family = T::Family> + 'a>(&'a self) -> Option<IdLayer<'a, U, Borrowing>> {
        fn lend<'a, U: Repr>(
            operator: &'a Operator<U::Family>,
            children: &[Id],
        ) -> IdLayer<'a, U, Borrowing> {
            lend_layer::<U::Family, U::Index, Same<Id>>(operator.layer::<U::Index>(), Stack::LAZY, children)
        }
        (self.operator.member == U::Index::VALUE).then(|| lend::<U>(&self.operator, &self.children))
    }
}

impl ToSlots<Same<Id>> for &mut Children {
    fn slot<N: Index>(&mut self, child: &Id) -> Slot {
        self.push(*child);
        self.len() as Slot - 1
    }
}

impl FromSlots<Same<Id>> for &[Id] {
    fn child<N: Index>(&mut self, slot: Slot) -> Id {
        self[slot as usize]
    }
}

impl<T: Saturable> Language for Node<T> {
    /// The positions of the member and of the constructor.
    type Discriminant = (usize, usize);

    fn discriminant(&self) -> (usize, usize) {
        (self.operator.member, self.operator.variant)
    }
    fn matches(&self, other: &Self) -> bool {
        (self.operator.hash, self.children.len()) == (other.operator.hash, other.children.len())
            && self.operator.cmp(&other.operator).is_eq()
    }
    fn children(&self) -> &[Id] {
        &self.children
    }
    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.children
    }
}

/// It always fails, as constants cannot be parsed. egg asks for it before it will print an explanation.
impl<T: Saturable> FromOp for Node<T> {
    type Error = String;

    fn from_op(operator: &str, _: Vec<Id>) -> Result<Self, String> {
        Err(format!(
            "`{operator}` cannot be parsed: make rewrites with `Node::rule`, and expressions with `Node::to_expr`"
        ))
    }
}

impl<T: Repr> Clone for Node<T> {
    fn clone(&self) -> Self {
        Self { operator: self.operator.clone(), children: self.children.clone() }
    }
}

impl<T: Saturable> PartialEq for Node<T> {
    fn eq(&self, other: &Self) -> bool {
        self.children == other.children && self.matches(other)
    }
}

impl<T: Saturable> Eq for Node<T> {}

impl<T: Saturable> PartialOrd for Node<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// By member, constructor and constants, and last by children. So nodes that match each other are adjacent.
impl<T: Saturable> Ord for Node<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        let children = || (self.children.len(), &self.children).cmp(&(other.children.len(), &other.children));
        self.operator.cmp(&other.operator).then_with(children)
    }
}

impl<T: Repr> Hash for Node<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.operator.member, self.operator.hash, &self.children).hash(hasher);
    }
}

/// As `Add(3, 4)`, with the ids of the children.
impl<T: Saturable> fmt::Debug for Node<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.operator.show(f, &|slot, f| write!(f, "{}", self.children[slot as usize]))
    }
}

/// The operator alone, as `Add`, `Num(7)` or `Call('f', [_, _])`. egg puts it between double quotes, so it has none.
impl<T: Saturable> fmt::Display for Node<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format!("{:?}", from_fn(|f| self.operator.show(f, &|_, f| f.write_str("_"))));
        match text.split_once('(') {
            Some((name, fields))
                if !name.is_empty() && fields.chars().all(|letter| "_, )".contains(letter)) =>
            {
                f.write_str(name)
            }
            _ => f.write_str(&text.replace('"', "'")),
        }
    }
}
