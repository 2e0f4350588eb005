//! Hashing that agrees with `deep::eq`.
//!
//! What is behind an `Rc` or `Arc` counts by its digest, shared or not, so that a shared node is read
//! once and equal values still hash alike. A map without an order counts by the sum of its entries' digests.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::mem::{replace, take};

use crate::plumbing::{Digest, Seen, Stack};
use crate::repr::Index;
use crate::repr::code::{
    Collection, Data, Nothing, Nowhere, Owners, Par, Pointer, Ref, Role, Scope, Style, Typed,
};
use crate::repr::walk::{
    AllHold, Bound, Childless, Event, Evidence, In, Pass, Reads, Step, WalkField, Walker,
};

/// The pass that feeds a value in scope `E` to a hasher.
pub(crate) struct Feed<'h, E, B>(pub Feeder<'h>, PhantomData<(E, B)>);

impl<'h, E, B> Feed<'h, E, B> {
    #[inline]
    pub fn new(outer: &'h mut dyn Hasher, digests: Seen<u64>) -> Self {
        let (inner, maps, keys) = (Digest::default(), Vec::new(), Vec::new());
        Self(Feeder { outer, inner, inside: 0, open: 0, maps, keys, digests }, PhantomData)
    }
}

pub(crate) struct Feeder<'h> {
    outer: &'h mut dyn Hasher,
    inner: Digest,
    /// How many digests have begun.
    inside: usize,
    /// How many nodes and containers have begun.
    open: usize,
    maps: Vec<OpenMap>,
    /// Those of the map that is about to begin.
    keys: Vec<u64>,
    /// The digests of the shared pointers so far.
    pub digests: Seen<u64>,
}

struct OpenMap {
    /// The value of `open` between its entries.
    level: usize,
    in_entry: bool,
    sum: u64,
    /// The digest around the map, which must not hear of the entries' order.
    around: Digest,
    /// The hashes of its keys to come, the next last.
    keys: Vec<u64>,
}

impl Feeder<'_> {
    #[inline]
    pub fn hasher(&mut self) -> &mut dyn Hasher {
        if self.inside == 0 { self.outer } else { &mut self.inner }
    }

    #[inline]
    pub fn write(&mut self, number: u64) {
        if self.inside == 0 { self.outer.write_u64(number) } else { self.inner.write_u64(number) }
    }

    #[inline]
    fn arrive(&mut self, owners: Owners) -> Option<u64> {
        let around = self.inner.0;
        if owners.are_several()
            && let Some(&known) = self.digests.get(owners.place)
        {
            self.resume(around, known);
            return None;
        }
        (self.inner, self.inside) = (Digest::default(), self.inside + 1);
        Some(around)
    }

    #[inline]
    fn depart(&mut self, owners: Owners, around: u64) {
        let digest = self.inner.finish();
        if owners.are_several() {
            self.digests.insert(owners.place, digest);
        }
        self.inside -= 1;
        self.resume(around, digest);
    }

    /// Goes on with the digest around one that has ended.
    #[inline]
    fn resume(&mut self, around: u64, ended: u64) {
        self.inner = Digest(around);
        self.write(ended);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn event(&mut self, event: Event<'_>) {
        match event {
            Event::Container(Style::Pointer, _) => self.open += 1,
            Event::Node(_, number) | Event::Container(_, number) => {
                self.open += 1;
                self.write(number as u64);
                if matches!(event, Event::Container(Style::Map, _)) {
                    self.begin_map();
                }
            }
            Event::Item | Event::End => {
                if self.maps.last().is_some_and(|map| map.level == self.open) {
                    self.between_entries(matches!(event, Event::End));
                }
                self.open -= usize::from(matches!(event, Event::End));
            }
            Event::Key(key) => key.hash(&mut self.hasher()),
            Event::KeyToCome(hash) => self.keys.push(hash),
            Event::Field | Event::Value | Event::Ignoring(_) => {}
        }
    }

    fn begin_map(&mut self) {
        let (around, keys) = (self.inner, take(&mut self.keys));
        self.maps.push(OpenMap { level: self.open, in_entry: false, sum: 0, around, keys });
        self.inside += 1;
    }

    fn between_entries(&mut self, is_last: bool) {
        let Some(map) = self.maps.last_mut() else { return };
        if replace(&mut map.in_entry, true) {
            map.sum = map.sum.wrapping_add(self.inner.finish());
        }
        self.inner = Digest(map.keys.pop().unwrap_or(0));
        if let Some(map) = self.maps.pop_if(|_| is_last) {
            (self.inner, self.inside) = (map.around, self.inside - 1);
            self.write(map.sum);
        }
    }
}

impl<'a, E: Scope<Params: AllHold<B>> + 'a, B: Bound> Pass<'a> for Feed<'_, E, B> {
    type Source = Ref<E>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = B;
    type Error = Infallible;
    const SKIPS_IGNORED: bool = true;
    const IN_KEY_ORDER: bool = !B::HASHES;
    const NOTICES_SHARING: bool = true;

    #[inline]
    fn constant<K: 'a, R: Role>(
        &mut self,
        constant: &'a K,
        evidence: Evidence<B, K>,
    ) -> Result<(), Infallible> {
        if let Evidence::Compared(proof) = evidence {
            B::try_hash(proof, constant, self.0.hasher());
        }
        Ok(())
    }
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Infallible> {
        self.constant::<_, R>(param, Evidence::Compared(E::Params::proof::<N>()))
    }
    fn data<C: WalkField<B, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), Infallible> {
        let (feeder, stack) = (&mut walker.pass.0, walker.stack);
        let digests = take(&mut feeder.digests);
        let mut inner =
            Walker { pass: Feed::<E::Data, B>::new(feeder.hasher(), digests), step: Childless, stack };
        let walked = C::walk_field(&mut inner, data);
        feeder.digests = inner.pass.0.digests;
        walked
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn event(&mut self, event: Event<'_>) {
        self.0.event(event);
    }
    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: Option<&K::Of<C::Stored<E>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) -> Option<u64> {
        self.0.arrive(owners)
    }
    #[inline]
    fn depart<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        around: u64,
        _: Option<&K::Of<C::Stored<E>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) {
        self.0.depart(owners, around);
    }
}
