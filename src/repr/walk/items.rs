//! The walk through a pointer or container.

use alloc::vec::Vec;

use super::access::MayShare;
use super::bound::OnSeeds;
use super::source::EntryOf;
use super::{
    Access, Bound, Event, Evidence, Holds, In, Out, Pass, Raise, Read, Source, Step, Target, WalkField,
    Walker,
};
use crate::plumbing::Guarded;
use crate::repr::code::{
    Collection, Comp, Compared, Const, CopySeed, Counted, Field, Form, Hashed, Keyed, Owners, Scope, Seed,
    Style, Unique, Unkeyed,
};

/// What holds the items of a `K` in the source of pass `P`.
type Storage<'a, P, K> =
    <<<P as Pass<'a>>::Source as Source<'a, <P as Pass<'a>>::Access>>::Scope as Scope>::Storage<K>;

/// Walks each key and item.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn walk_items<'a, K, C, P: Pass<'a>, S: Step<'a, P>>(
    walker: &mut Walker<P, S>,
    mut items: In<'a, P, Comp<K, C>>,
) -> Out<'a, P, Comp<K, C>>
where
    K: WalkCollection<P::Bound, P::Access, C> + 'a,
    C: WalkField<P::Bound, P::Access> + 'a,
{
    if const { P::SEEKS_LEAVES }
        && let (Some(proof), Some(map)) = (K::KEY_PROOF, P::Source::peek_mut::<K, C>(&mut items))
    {
        walker.pass.keys::<Storage<'a, P, K>, Read<'a, P, C>>(map, proof);
    }
    if const { P::Source::SORTS && matches!(K::STYLE, Style::Map) }
        && let Some(proof) = K::KEY_PROOF
    {
        let order = |left: &K::Key, right: &K::Key| P::Bound::try_cmp(proof, left, right);
        let entries = P::Source::sorted::<K, C>(items, &order).map_err(Raise::raise)?;
        return walk_entries::<K, C, P, S>(walker, entries.len(), None, entries.into_iter());
    }
    let seed = if const { K::COPY_SEED.is_some() } { seed_of::<K, C, P>(&items) } else { None };
    match P::Source::items::<K, C>(items, K::PERMIT) {
        Ok((len, entries)) => walk_entries::<K, C, P, S>(walker, len, seed, entries),
        Err(mismatch) => Err(mismatch.raise()),
    }
}

/// [`walk_items`] for an `Rc` or `Arc`, which the pass may know already.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn walk_counted<'a, K, C, P: Pass<'a>, S: Step<'a, P>>(
    walker: &mut Walker<P, S>,
    items: In<'a, P, Comp<K, C>>,
) -> Out<'a, P, Comp<K, C>>
where
    K: WalkCollection<P::Bound, P::Access, C> + 'a,
    C: WalkField<P::Bound, P::Access> + 'a,
{
    let owners = P::Source::owners::<K, C>(&items).unwrap_or(Owners::none(K::KIND));
    let (stored, mut pointer) = (P::Source::borrow::<K, C>(&items), None);
    let seen = P::Source::peek::<K, C>(&items);
    let Some(note) = walker.pass.arrive::<Storage<'a, P, K>, C>(owners, seen, &mut pointer) else {
        return Ok(
            P::Target::restore::<K, C>(pointer).expect("a pass that skips a pointer gives one like it")
        );
    };
    let built = walk_items::<K, C, P, S>(walker, items)?;
    pointer = P::Target::share::<K, C>(&built);
    walker.pass.depart::<Storage<'a, P, K>, C>(owners, note, stored, &mut pointer);
    Ok(match pointer.and_then(|pointer| P::Target::restore::<K, C>(Some(pointer))) {
        Some(better) => {
            P::Target::discard::<Comp<K, C>>(built);
            better
        }
        None => built,
    })
}

/// [`walk_items`] for an `Rc` or `Arc`, unless the pass takes it into its own hands.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn offer_counted<'a, K, C, P: Pass<'a>, S: Step<'a, P>>(
    walker: &mut Walker<P, S>,
    mut items: In<'a, P, Comp<K, C>>,
) -> Out<'a, P, Comp<K, C>>
where
    K: WalkCollection<P::Bound, P::Access, C> + 'a,
    C: WalkField<P::Bound, P::Access> + 'a,
{
    if let (Some(owners), Some(permit)) = (P::Source::owners::<K, C>(&items), K::PERMIT)
        && walker.pass.takes(owners)
        && let Some(reached) = P::Source::reach::<K, C>(&mut items)
        && let Some(nothing) = P::Target::nothing::<Comp<K, C>>()
    {
        return walker
            .pass
            .pointer::<Storage<'a, P, K>, C>(reached, permit, &mut walker.stack)
            .map(|()| nothing);
    }
    walk_items::<K, C, P, S>(walker, items)
}

/// [`walk_items`] for a map, in an order that does not depend on its hasher.
pub(super) fn walk_in_key_order<'a, K, C, P: Pass<'a>, S: Step<'a, P>>(
    walker: &mut Walker<P, S>,
    items: In<'a, P, Comp<K, C>>,
) -> Out<'a, P, Comp<K, C>>
where
    K: WalkCollection<P::Bound, P::Access, C> + 'a,
    C: WalkField<P::Bound, P::Access> + 'a,
{
    let entries = P::Source::peek::<K, C>(&items).into_iter().flat_map(Storage::<P, K>::iter);
    let keys: Vec<_> = entries.filter_map(|(key, _)| key).collect();
    let mut ranks: Vec<_> = keys.iter().map(|key| [K::key_hash(key), 0]).collect();
    if let Some(proof) = K::KEY_PROOF.filter(|_| K::SHUFFLES && has_ties(&ranks)) {
        ranks.iter_mut().zip(keys).for_each(|(rank, key)| rank[1] = P::Bound::tie_break(proof, key));
    }
    let seed = seed_of::<K, C, P>(&items);
    let (len, entries) = P::Source::items::<K, C>(items, K::PERMIT).map_err(Raise::raise)?;
    let mut entries: Vec<_> = entries.zip(ranks.into_iter().chain(core::iter::repeat([0; 2]))).collect();
    if K::SHUFFLES {
        entries.sort_by_key(|&(_, rank)| rank);
    }
    entries.iter().rev().for_each(|&(_, [hash, _])| walker.pass.event(Event::KeyToCome(hash)));
    walk_entries::<K, C, P, S>(walker, len, seed, entries.into_iter().map(|(entry, _)| entry))
}

fn has_ties(ranks: &[[u64; 2]]) -> bool {
    let mut sorted = ranks.to_vec();
    sorted.sort_unstable();
    sorted.windows(2).any(|pair| pair[0] == pair[1])
}

fn seed_of<'a, K, C, P: Pass<'a>>(items: &In<'a, P, Comp<K, C>>) -> Seed<K>
where
    K: WalkCollection<P::Bound, P::Access, C> + 'a,
    C: Field + 'a,
{
    let copy = K::COPY_SEED?;
    Some((copy(Storage::<P, K>::seed(P::Source::peek::<K, C>(items)?)?)?, copy))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn walk_entries<'a, K, C, P: Pass<'a>, S: Step<'a, P>>(
    walker: &mut Walker<P, S>,
    len: usize,
    seed: Seed<K>,
    entries: impl Iterator<Item = EntryOf<'a, P::Source, K, C>>,
) -> Out<'a, P, Comp<K, C>>
where
    K: WalkCollection<P::Bound, P::Access, C> + 'a,
    C: WalkField<P::Bound, P::Access> + 'a,
{
    let mut rest = Guarded::new(entries, |rest| {
        if core::mem::needs_drop::<In<'a, P, C>>() {
            rest.for_each(|(_, item)| P::Source::discard::<C>(item));
        }
    });
    announce!(walker in K, Event::Container(K::STYLE, len));
    let built = P::Target::collect::<K, C, P::Error>(
        len,
        seed,
        #[cfg_attr(not(debug_assertions), inline(always))]
        || {
            let (key, item) = rest.get_mut().next()?;
            announce!(walker in K, Event::Item);
            Some(match (K::KEY_PROOF, key) {
                (Some(proof), Some(key)) => walk_entry::<K::Key, C, P, S>(walker, proof, key, item),
                _ => C::walk_field(walker, item).map(|item| (None, item)),
            })
        },
    );
    if built.is_ok() {
        announce!(walker in K, Event::End);
        if const { matches!(K::STYLE, Style::Phantom) } {
            walker.pass.phantom(core::any::type_name::<Read<'a, P, C>>());
        }
        // Nothing is left, and a source need not be asked again.
        drop(rest.take());
    }
    built
}

type WalkedEntry<'a, T, Key, C> = (Option<<T as Form<'a>>::Of<Const<Key>>>, <T as Form<'a>>::Of<C>);

fn walk_entry<'a, Key: 'a, C: WalkField<P::Bound, P::Access> + 'a, P: Pass<'a>, S: Step<'a, P>>(
    walker: &mut Walker<P, S>,
    proof: <P::Bound as Bound>::Proof<Key>,
    key: In<'a, P, Const<Key>>,
    item: In<'a, P, C>,
) -> Result<WalkedEntry<'a, P::Target, Key, C>, P::Error> {
    let item = Guarded::new(item, P::Source::discard::<C>);
    let key = walker.pass.constant::<Key, Compared>(key, Evidence::Compared(proof))?;
    walker.pass.event(Event::Value);
    Ok((Some(key), C::walk_field(walker, item.take())?))
}

/// A collection of `C` whose keys, if any, meet `B`, and whose sharing, if any, suits `A`.
pub trait WalkCollection<B: Bound, A: Access, C: Field>: Collection {
    const KEY_PROOF: Option<B::Proof<Self::Key>>;
    const COPY_SEED: Option<CopySeed<Self::Seed>>;
    const PERMIT: Option<A::Permit<C>>;
}

impl<B: Bound, A: Access, C: Field, K: Collection> WalkCollection<B, A, C> for K
where
    K::Keys: KeyProof<B, K::Key, K::Seed>,
    K::Sharing: SharingPermit<A, C>,
{
    const KEY_PROOF: Option<B::Proof<K::Key>> = K::Keys::PROOF;
    const COPY_SEED: Option<CopySeed<K::Seed>> = K::Keys::COPY_SEED;
    const PERMIT: Option<A::Permit<C>> = K::Sharing::PERMIT;
}

pub trait KeyProof<B: Bound, Key, Seed> {
    const PROOF: Option<B::Proof<Key>> = None;
    const COPY_SEED: Option<CopySeed<Seed>> = None;
}

impl<B: Bound, Key, Seed> KeyProof<B, Key, Seed> for Unkeyed {}

impl<B: Holds<Key>, Key, Seed> KeyProof<B, Key, Seed> for Keyed {
    const PROOF: Option<B::Proof<Key>> = Some(B::PROOF);
}

impl<B: Holds<Key>, Key, Seed> KeyProof<B, Key, Seed> for Hashed
where
    OnSeeds<B>: Holds<Seed>,
{
    const PROOF: Option<B::Proof<Key>> = Some(B::PROOF);
    const COPY_SEED: Option<CopySeed<Seed>> = Some(|seed| OnSeeds::<B>::try_clone(OnSeeds::<B>::PROOF, seed));
}

pub trait SharingPermit<A: Access, C: Field> {
    const PERMIT: Option<A::Permit<C>> = None;
}

impl<A: Access, C: Field> SharingPermit<A, C> for Unique {}

impl<A: MayShare<C>, C: Field> SharingPermit<A, C> for Counted {
    const PERMIT: Option<A::Permit<C>> = Some(A::PERMIT);
}
