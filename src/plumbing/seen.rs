//! What a traversal remembers of the shared nodes that it has met.

use alloc::boxed::Box;
use alloc::vec::Vec;

use hashbrown::HashMap;

/// A node of one value, or a pair of nodes of two, by address. It is valid while they are borrowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    left: usize,
    /// 0 unless it is a pair.
    right: usize,
    /// Tells apart things that begin at the same address, such as a node and its first field.
    kind: usize,
}

impl Place {
    #[inline]
    pub(crate) fn at(address: usize, kind: usize) -> Self {
        Self { left: address, right: 0, kind }
    }

    #[inline]
    pub(crate) fn of<T>(value: &T, kind: usize) -> Self {
        Self::at(core::ptr::from_ref(value).addr(), kind)
    }

    /// A place of the same kind.
    pub(crate) fn moved_to(self, address: usize) -> Self {
        Self::at(address, self.kind)
    }

    /// The pair of two places of one kind.
    #[inline]
    pub(crate) fn beside(self, right: Self) -> Self {
        Self { right: right.left, ..self }
    }

    /// The inverse of `beside`. If `apart`, no left half equals any right half.
    fn halves(self, apart: bool) -> [Self; 2] {
        [Self { right: 0, ..self }, Self { left: self.right, right: apart.into(), ..self }]
    }
}

/// A `V` for each place so far. It is one word, and allocates nothing, until the first is noted.
#[derive(Debug)]
pub struct Seen<V>(Option<Box<HashMap<Place, V>>>);

impl<V> Default for Seen<V> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<V> Seen<V> {
    pub const fn new() -> Self {
        Self(None)
    }

    #[inline(never)]
    pub fn get(&self, place: Place) -> Option<&V> {
        self.0.as_ref()?.get(&place)
    }

    pub fn get_or_insert(&mut self, place: Place, value: impl FnOnce() -> V) -> &mut V {
        self.0.get_or_insert_default().entry(place).or_insert_with(value)
    }

    #[inline(never)]
    pub fn insert(&mut self, place: Place, value: V) {
        self.0.get_or_insert_default().insert(place, value);
    }

    /// The memory goes with the last place.
    pub fn remove(&mut self, place: Place) -> Option<V> {
        let value = self.0.as_mut()?.remove(&place);
        self.0.take_if(|places| places.is_empty());
        value
    }
}

/// The pairs that were found to agree, and those that follow from them.
///
/// Two graphs can have as many pairs of nodes as the product of their sizes, but fewer merges than
/// the sum. A node is in no class, not even its own, before it has agreed with one: it may hold a NaN.
#[derive(Debug, Default)]
pub struct Classes {
    /// Whether a node on the left says nothing about the same node on the right.
    apart: bool,
    was_asked: bool,
    numbers: Seen<usize>,
    parents: Vec<usize>,
}

impl Classes {
    /// For a relation that is not symmetric, or between two stores.
    #[inline]
    pub fn apart() -> Self {
        Self { apart: true, ..Self::default() }
    }

    /// Whether the traversal has met a shared pointer. Until then nothing can come a second time.
    #[inline]
    pub fn was_asked(&self) -> bool {
        self.was_asked
    }

    #[inline(never)]
    pub fn agree(&mut self, pair: Place) -> bool {
        self.was_asked = true;
        let numbers = pair.halves(self.apart).map(|half| self.numbers.get(half).copied());
        matches!(numbers, [Some(left), Some(right)] if self.root(left) == self.root(right))
    }

    #[inline(never)]
    pub fn merge(&mut self, pair: Place) {
        let [left, right] = pair.halves(self.apart).map(|half| {
            let number = *self.numbers.get_or_insert(half, || {
                self.parents.push(self.parents.len());
                self.parents.len() - 1
            });
            self.root(number)
        });
        self.parents[left.max(right)] = left.min(right);
    }

    fn root(&mut self, mut number: usize) -> usize {
        while self.parents[number] != number {
            self.parents[number] = self.parents[self.parents[number]];
            number = self.parents[number];
        }
        number
    }
}
