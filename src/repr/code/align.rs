//! Pairing the entries of two maps by their keys.

use alloc::vec::Vec;
use core::hash::Hash;

use super::Mismatch;

/// `Collection::align` for keys in any order. Equal keys, which only a foreign container can have,
/// are paired in the order in which they stand.
pub(crate) fn align_by_hash<'a, K: Hash + Eq + 'a>(
    left: impl Iterator<Item = &'a K>,
    right: impl Iterator<Item = &'a K>,
) -> Result<Option<Vec<usize>>, Mismatch> {
    let mut pairs = left.zip(right).enumerate().skip_while(|(_, (left, right))| left == right).peekable();
    let Some(&(agreed, _)) = pairs.peek() else { return Ok(None) };
    let rest: Vec<_> = pairs.collect();
    let mut positions = hashbrown::HashMap::<&K, Vec<usize>>::with_capacity(rest.len());
    for &(position, (_, right)) in rest.iter().rev() {
        positions.entry(right).or_default().push(position);
    }
    let found = rest.iter().map(|(_, (left, _))| positions.get_mut(left)?.pop());
    (0..agreed).map(Some).chain(found).collect::<Option<_>>().map(Some).ok_or(Mismatch::Keys)
}

/// The items in the order that `Collection::align` found.
#[inline]
pub(crate) fn reorder<T>(
    mut items: impl Iterator<Item = T>,
    order: Option<Vec<usize>>,
) -> impl Iterator<Item = T> {
    let mut shuffled = order.map(|order| (order.into_iter(), items.by_ref().map(Some).collect::<Vec<_>>()));
    core::iter::from_fn(move || match &mut shuffled {
        None => items.next(),
        Some((order, waiting)) => waiting[order.next()?].take(),
    })
}
