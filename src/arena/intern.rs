//! Finding the node that equals a new one.
//!
//! Equal nodes have the same newest child. Most nodes are the first to have theirs, and are noted beside it, which
//! is likely still in the cache. Only the others, and leaves, go to a hash table.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::hash::{BuildHasher, Hash, Hasher};

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::deep::hash::Feed;
use crate::layer::shape::{Code, Slot, Slots};
use crate::layer::slotted::Borrowed;
use crate::layer::stock::Stock;
use crate::layer::{Compare, HasEq};
use crate::plumbing::{Seen, Stack, always, gate};
use crate::repr::code::{Functor, Mismatch, Naming, Ref};
use crate::repr::walk::{Any, Bound, Decided, Holds, Reads, Step, Supports, Walker};
use crate::repr::{CodesOf, Family, Index, Repr, WithMember};

/// A type of which an [`Arena`](super::Arena) can keep equal subterms once.
///
/// Every `Repr` type is one if, throughout its family, constants and parameters are `Eq` and `Hash`, ignored fields
/// aside. For any other, use [`Arena::without_interning`](super::Arena::without_interning).
pub trait Intern: Repr<Family: Supports<Internable>> {}

gate! {
    intern<T: Repr>, "the trait bound `{T}: Intern` is not satisfied",
    where CodesOf<T>: Decided<Internable, Reads>
}

impl<Eligible, F: Supports<Internable>> Intern for Eligible
where
    (): intern::Gate<Eligible>,
    intern::Past<Eligible>: Repr<Family = F>,
{
}

/// `Eq + Hash`.
#[derive(Debug)]
pub enum Internable {}

impl Bound for Internable {
    type Proof<K> = (fn(&K, &K) -> bool, fn(&K, &mut dyn Hasher));
    type Ignored = Any;
    type Opaque = Any;
    const HASHES: bool = true;

    #[inline]
    fn try_hash<K>((_, hash): Self::Proof<K>, value: &K, hasher: &mut dyn Hasher) {
        hash(value, hasher);
    }
}

impl<K: Key> Holds<K> for Internable {
    const PROOF: Self::Proof<K> = (K::eq, |value, mut hasher| value.hash(&mut hasher));
}

#[diagnostic::on_unimplemented(
    message = "an arena that keeps equal subterms once needs `Eq` and `Hash` of `{Self}`",
    note = "wrap a float in a type that has them; use `Arena::without_interning()`; or mark the field `#[polytypic(ignore)]` if it is to play no part in equality"
)]
pub trait Key: Eq + Hash {}

#[diagnostic::do_not_recommend]
impl<K: Eq + Hash> Key for K {}

impl HasEq for Internable {
    #[inline]
    fn eq<K>((eq, _): Self::Proof<K>, left: &K, right: &K) -> bool {
        eq(left, right)
    }
}

pub(super) struct Interner<F: Family> {
    /// For each node, the first whose newest child it is.
    first_parents: Vec<Hashed>,
    others: HashTable<Hashed>,
    hasher: DefaultHashBuilder,
    /// The function is a value, so that only the constructor of an arena has the bound.
    first_equal: fn(&mut Self, &Stock<F, false>, u32) -> u32,
}

/// With its hash, a node seldom needs to be read.
#[derive(Clone, Copy)]
struct Hashed {
    hash: u32,
    node: u32,
}

/// The first node is no parent.
const NO_PARENT: Hashed = Hashed { hash: 0, node: 0 };

impl<F: Supports<Internable>> Interner<F> {
    pub fn new() -> Self {
        let first_equal = |interner: &mut Self, stock: &Stock<F, false>, node| {
            F::dispatch(stock.member(node), Search { interner, stock, node })
        };
        Self {
            first_parents: Vec::new(),
            others: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            first_equal,
        }
    }
}

impl<F: Family> Interner<F> {
    /// An earlier node that equals `node`, or else `node` itself, which it then notes.
    #[inline]
    pub fn first_equal(&mut self, stock: &Stock<F, false>, node: u32) -> u32 {
        (self.first_equal)(self, stock, node)
    }

    /// One that knows no node.
    pub fn blank(&self) -> Self {
        Self { first_parents: Vec::new(), others: HashTable::new(), hasher: self.hasher.clone(), ..*self }
    }
}

impl<F: Family> Clone for Interner<F> {
    fn clone(&self) -> Self {
        Self { first_parents: self.first_parents.clone(), others: self.others.clone(), ..self.blank() }
    }
}

struct Search<'s, F: Family> {
    interner: &'s mut Interner<F>,
    stock: &'s Stock<F, false>,
    node: u32,
}

impl<F: Supports<Internable>> WithMember for Search<'_, F> {
    type Output = u32;

    #[inline]
    fn call<N: Index>(self) -> u32 {
        let Self { interner, stock, node } = self;
        let mut hasher = interner.hasher.build_hasher();
        hasher.write_usize(N::VALUE);
        let newest = hash_layer::<F, N, Internable>(stock.get::<N>(node), &mut hasher);
        let new = Hashed { hash: hasher.finish() as u32, node };
        let is_equal = |other: &Hashed| other.hash == new.hash && equals::<F, N>(stock, node, other.node);
        if interner.first_parents.len() == node as usize {
            interner.first_parents.push(NO_PARENT);
        }
        match newest.map(|child| &mut interner.first_parents[child as usize]) {
            Some(first) if first.node == NO_PARENT.node => {
                *first = new;
                node
            }
            Some(first) if is_equal(first) => first.node,
            _ => match interner.others.find(widen(new.hash), is_equal) {
                Some(first) => first.node,
                None => {
                    interner.others.insert_unique(widen(new.hash), new, |other| widen(other.hash)).get().node
                }
            },
        }
    }
}

fn equals<F: Supports<Internable>, N: Index>(stock: &Stock<F, false>, node: u32, other: u32) -> bool {
    stock.member(other) == N::VALUE
        && are_equal::<F, N, Internable>(stock.get::<N>(node), stock.get::<N>(other))
}

/// The table reads both ends of a hash.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// The step for which a slot is a constant like any other.
struct AsConstants;

/// The same, which notes the greatest.
struct Greatest(Option<Slot>);

/// Feeds a layer to `hasher`, with the numbers in its slots, and gives the greatest of those that are not ignored.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn hash_layer<'a, F: Supports<B> + 'a, N: Index, B: Bound>(
    layer: Borrowed<'a, F, N>,
    hasher: &mut dyn Hasher,
) -> Option<Slot> {
    let pass = Feed::<Slots<F>, B>::new(hasher, Seen::new());
    let mut walker = Walker { pass, step: Greatest(None), stack: Stack::LAZY };
    always(walker.named_node::<F, N>(<F::Member<N> as Repr>::Naming::name(layer)));
    walker.step.0
}

impl<'a, 'h, F: Supports<B> + 'a, B: Bound> Step<'a, Feed<'h, Slots<F>, B>> for Greatest {
    const RECURSES: bool = false;

    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Feed<'h, Slots<F>, B>, Self>,
        slot: &'a Slot,
    ) -> Result<(), Infallible> {
        walker.pass.0.write((*slot).into());
        walker.step.0 = walker.step.0.max(Some(*slot));
        Ok(())
    }
}

type Comparing<F, B> = Compare<Slots<F>, Slots<F>, B>;

/// Whether two layers are equal, and have the same numbers in their slots.
#[inline]
pub(crate) fn are_equal<'a, F: Supports<B> + 'a, N: Index, B: HasEq>(
    left: Borrowed<'a, F, N>,
    right: Borrowed<'a, F, N>,
) -> bool {
    <Code<F, N>>::zip::<Ref<Slots<F>>, Ref<Slots<F>>>(left, right).is_ok_and(|pairs| {
        let mut walker = Walker { pass: Comparing::<F, B>::default(), step: AsConstants, stack: Stack::LAZY };
        walker.named_layer::<F, N>(<F::Member<N> as Repr>::Naming::name(pairs)).is_ok()
    })
}

impl<'a, F: Supports<B> + 'a, B: HasEq> Step<'a, Comparing<F, B>> for AsConstants {
    const RECURSES: bool = false;

    #[inline]
    fn child<N: Index>(
        _: &mut Walker<Comparing<F, B>, Self>,
        (left, right): (&'a Slot, &'a Slot),
    ) -> Result<(), Mismatch> {
        if left == right { Ok(()) } else { Err(Mismatch::Constants) }
    }
}
