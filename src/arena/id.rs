//! Ids, and how an arena tells its own from all others.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use crate::layer::shape::Slot;
use crate::layer::slotted::{FromSlots, ToSlots};
use crate::plumbing::Counter;
use crate::repr::{Env, Family, Index};

/// A node of the member `T` in an [`Arena`](super::Arena). It takes 8 bytes.
///
/// No two nodes in a process ever have the same id. Within one arena, a node's id is greater than those of its children.
pub struct Id<T>(AnyId, PhantomData<fn() -> T>);

/// An [`Id`] without its type, so that [`retain`](super::Arena::retain) can take roots of several members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AnyId(pub(super) u64);

impl<T> Id<T> {
    #[inline]
    pub(super) fn new(number: u64) -> Self {
        Self(AnyId(number), PhantomData)
    }

    #[inline]
    pub(super) fn number(self) -> u64 {
        self.0.0
    }
}

/// An [`Id`] for each member of `F`.
#[derive(Debug)]
pub struct Ids<F>(PhantomData<F>);

impl<F: Family> Env for Ids<F> {
    type At<N: Index> = Id<F::Member<N>>;
}

/// A block has 2 to this power of ids.
const BLOCK_BITS: u32 = 16;

/// The ids of an arena's nodes. It draws them in blocks from a count for the whole process.
#[derive(Clone, Default)]
pub(super) struct Blocks {
    earlier: Vec<Block>,
    current: Block,
}

/// So many ids from `first_id` on, for the nodes from `first` on.
#[derive(Clone, Copy, Default)]
struct Block {
    first_id: u64,
    first: u32,
    len: u32,
    /// How long it may get. In a clone it does not grow, as the original goes on with it.
    most: u32,
}

impl Blocks {
    /// Gives one more node an id.
    #[inline]
    pub fn extend(&mut self) {
        if self.current.len == self.current.most {
            self.draw();
        }
        self.current.len += 1;
    }

    #[cold]
    fn draw(&mut self) {
        static COUNTER: Counter = Counter::new();
        let first_id =
            COUNTER.next().checked_mul(1 << BLOCK_BITS).expect("this process has used up all ids of arenas");
        let full = self.current;
        self.earlier.extend(Some(full).filter(|full| full.len > 0));
        self.current = Block { first_id, first: full.first + full.len, len: 0, most: 1 << BLOCK_BITS };
    }

    /// The same ids, to be followed by other ones.
    pub fn branch(&self) -> Self {
        Self { earlier: self.earlier.clone(), current: Block { most: self.current.len, ..self.current } }
    }

    #[inline]
    pub fn number(&self, node: u32) -> u64 {
        let block = if node >= self.current.first { &self.current } else { self.block_of(node) };
        block.first_id + u64::from(node - block.first)
    }

    fn block_of(&self, node: u32) -> &Block {
        match self.earlier.get((node >> BLOCK_BITS) as usize) {
            Some(guess) if node.wrapping_sub(guess.first) < guess.len => guess,
            _ => &self.earlier[self.earlier.partition_point(|block| block.first <= node) - 1],
        }
    }

    #[inline]
    pub fn id<T>(&self, node: u32) -> Id<T> {
        Id::new(self.number(node))
    }

    #[inline]
    pub fn find(&self, number: u64) -> Option<u32> {
        self.current.find(number).or_else(|| self.find_earlier(number))
    }

    fn find_earlier(&self, number: u64) -> Option<u32> {
        self.earlier[..self.earlier.partition_point(|block| block.first_id <= number)].last()?.find(number)
    }

    #[inline]
    #[track_caller]
    pub fn node(&self, number: u64) -> u32 {
        let Some(node) = self.find(number) else { refuse_id() };
        node
    }
}

#[cold]
#[track_caller]
pub(super) fn refuse_id() -> ! {
    panic!("this id is from another arena, or from before a call of `retain`")
}

impl Block {
    #[inline]
    fn find(&self, number: u64) -> Option<u32> {
        let offset = number.wrapping_sub(self.first_id);
        (offset < self.len.into()).then(|| self.first + offset as u32)
    }
}

/// Finds the nodes of ids. It leaves the panic at a foreign one to a function that knows its caller.
pub(super) struct Finder<'b> {
    pub blocks: &'b Blocks,
    pub has_met_foreign: bool,
}

impl<F: Family> ToSlots<Ids<F>> for &mut Finder<'_> {
    #[inline]
    fn slot<N: Index>(&mut self, child: &Id<F::Member<N>>) -> Slot {
        self.blocks.find(child.number()).unwrap_or_else(|| {
            self.has_met_foreign = true;
            0
        })
    }
}

impl<F: Family> FromSlots<Ids<F>> for &Blocks {
    #[inline]
    fn child<N: Index>(&mut self, slot: Slot) -> Id<F::Member<N>> {
        self.id(slot)
    }
}

impl<T> AsMut<AnyId> for Id<T> {
    fn as_mut(&mut self) -> &mut AnyId {
        &mut self.0
    }
}

impl AsMut<Self> for AnyId {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.number() == other.number()
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialOrd for Id<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Id<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.number().cmp(&other.number())
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.number().hash(hasher);
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Id({}.{})", self.number() >> BLOCK_BITS, self.number() % (1 << BLOCK_BITS))
    }
}
