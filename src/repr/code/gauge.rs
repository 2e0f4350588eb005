//! Measuring the stack that the compiler's own drop or clone of a value would take.
//!
//! Safe code cannot move fields out of a type with `Drop`, nor items out of an `Arc<[T]>`, and
//! copy-on-write has only `Clone`. Those recursions cannot be guarded, so they get a stack that is
//! large enough.
//!
//! The value is measured in parts, a few members deep each, which wait on the heap.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::{replace, take};

use super::landmarks::Landmarks;
use super::{Codes, Datatypes, Functor, Owners, Rec, Scope, Typed};
use crate::plumbing::{Place, Seen, Stack};
use crate::repr::{Bit, Index};

/// How many members deep a part is.
const LEVELS: u32 = 6;
/// Above what unoptimised drop glue takes for a node or a container; the maps take most.
const STEP: usize = 768;
/// Anything lower is sooner measured again than remembered.
const HIGH: usize = 4 * LEVELS as usize * STEP;

/// Measures a value that is borrowed for `'v`, and whose type lasts for `'t`.
#[allow(missing_debug_implementations)]
pub struct Gauge<'v, 't> {
    cloning: bool,
    at: Position,
    levels_left: u32,
    /// The most bytes so far in the current part.
    height: usize,
    /// All parts but the first, each after those that lead to it.
    parts: Vec<Part<'v, 't>>,
    links: Vec<(Position, usize)>,
    /// The shared pointers that have an owner which was not met yet.
    shared: Seen<Awaited<'t>>,
}

/// So many bytes below the top of a part.
#[derive(Clone, Copy, Default)]
struct Position {
    part: usize,
    bytes: usize,
}

type Work<'v, 't> = Box<dyn FnOnce(&mut Gauge<'v, 't>) + 'v>;

struct Part<'v, 't> {
    work: Option<Work<'v, 't>>,
    member: Option<Place>,
    height: usize,
}

struct Awaited<'t> {
    count: usize,
    met: Vec<Position>,
    /// One more owner. Another thread may let go at any time, and the drop must not be the last.
    _pin: Box<dyn FnOnce() + 't>,
}

/// Drops a field the ordinary way.
pub(crate) fn drop_measured<C: Typed, E: Scope>(stack: &mut Stack, field: C::Stored<E>) {
    if !Stack::GROWS {
        return;
    }
    if stack.is_low(0) {
        return Stack::grow(stack, Stack::itself, 0, field, drop_measured::<C, E>);
    }
    let mut gauge = Gauge::new(false);
    C::measure::<E>(&field, &mut gauge);
    let height = gauge.finish();
    let landmarks = gauge
        .parts
        .iter()
        .filter(|part| part.height > HIGH)
        .filter_map(|part| Some((part.member?, part.height)));
    let (_pins, _landmarks) = (take(&mut gauge.shared), Landmarks::set(landmarks.collect()));
    drop(gauge);
    stack.with_room(height, || drop(field));
}

/// Clones a field the ordinary way, which stops at each `Rc` and `Arc`.
pub(crate) fn clone_measured<C: Typed<Stored<E>: Clone>, E: Scope>(field: &C::Stored<E>) -> C::Stored<E> {
    clone_guarded::<C, E>(field, Clone::clone, &Stack::lean(0))
}

/// The same, for a caller that has a guard.
pub(crate) fn clone_guarded<C: Typed, E: Scope>(
    field: &C::Stored<E>,
    clone: fn(&C::Stored<E>) -> C::Stored<E>,
    stack: &Stack,
) -> C::Stored<E> {
    if !Stack::GROWS {
        return clone(field);
    }
    let mut gauge = Gauge::new(true);
    C::measure::<E>(field, &mut gauge);
    stack.with_room(gauge.finish(), || clone(field))
}

impl<'v, 't: 'v> Gauge<'v, 't> {
    #[inline]
    fn new(cloning: bool) -> Self {
        let (at, parts, links, shared) = Default::default();
        Self { cloning, at, levels_left: LEVELS, height: 0, parts, links, shared }
    }

    /// Measures the parts that wait, and gives the height of the whole.
    fn finish(&mut self) -> usize {
        let mut height = self.height;
        let mut done = 0;
        while let Some(work) = self.parts.get_mut(done).and_then(|part| part.work.take()) {
            (self.at, self.levels_left, self.height) = (Position { part: done + 1, bytes: 0 }, LEVELS, 0);
            work(self);
            self.parts[done].height = self.height;
            done += 1;
        }
        for &(from, to) in self.links.iter().rev() {
            let through = from.bytes.saturating_add(self.parts[to].height);
            let above = from.part.checked_sub(1).map_or(&mut height, |part| &mut self.parts[part].height);
            *above = through.max(*above);
        }
        height
    }

    fn defer(&mut self, from: &[Position], member: Option<Place>, work: Work<'v, 't>) {
        self.links.extend(from.iter().map(|&from| (from, self.parts.len())));
        self.parts.push(Part { work: Some(work), member, height: 0 });
    }

    /// Goes down by `bytes`, and gives the position to come back to.
    #[inline]
    fn descend(&mut self, bytes: usize) -> Position {
        let below = Position { bytes: self.at.bytes.saturating_add(bytes), ..self.at };
        self.height = self.height.max(below.bytes);
        replace(&mut self.at, below)
    }

    /// Measures a container of `size` bytes an item, by way of `items`.
    pub(super) fn container(&mut self, size: usize, is_pointer: bool, items: impl FnOnce(&mut Self)) {
        let above = self.descend(match (self.cloning, is_pointer) {
            (false, _) => STEP,
            (true, true) => STEP / 2 + 4 * size,
            (true, false) => 3 * STEP + 16 * size,
        });
        items(self);
        self.at = above;
    }

    /// Whether the recursion goes on behind a counted pointer. That of a clone does not.
    #[inline]
    pub(super) fn passes_pointers(&self) -> bool {
        !self.cloning
    }

    /// Measures what a counted pointer holds. A drop enters it at its last owner, wherever that is.
    pub(super) fn counted<P: 't>(
        &mut self,
        Owners { place, strong: count }: Owners,
        pin: impl FnOnce() -> P,
        items: impl FnOnce(&mut Self) + 'v,
    ) {
        if count == 1 {
            return items(self);
        }
        let owners = self.shared.get_or_insert(place, || {
            let pin = pin();
            Awaited { count, met: Vec::new(), _pin: Box::new(|| drop(pin)) }
        });
        owners.met.push(self.at);
        if owners.met.len() == owners.count
            && let Some(owners) = self.shared.remove(place)
        {
            // The members behind it become parts, so that they can be landmarks.
            let work = |gauge: &mut Self| {
                gauge.levels_left = 0;
                items(gauge);
            };
            self.defer(&owners.met, None, Box::new(work));
        }
    }

    /// Measures member `N` of `D`.
    pub(crate) fn member<D: Datatypes + 't, N: Index>(&mut self, value: &'v <Rec<N> as Typed>::Stored<D>) {
        // A wrapper's member may have the index and the address of what it wraps, but not its size.
        let place = Place::of(value, size_of_val(value));
        if let Some(height) = (!self.cloning).then(|| Landmarks::height(place)).flatten() {
            self.at = self.descend(height);
        } else if self.levels_left == 0 {
            self.defer(&[self.at], Some(place), Box::new(move |gauge| gauge.layer::<D, N>(value)));
        } else {
            self.layer::<D, N>(value);
        }
    }

    fn layer<D: Datatypes + 't, N: Index>(&mut self, value: &'v <Rec<N> as Typed>::Stored<D>) {
        let copies = match (self.cloning, <<D::Codes as Codes>::At<N> as Functor>::Movable::VALUE) {
            // An unoptimised `clone` has room for the fields of every constructor.
            (true, _) => 2 * <<D::Codes as Codes>::At<N>>::VARIANTS + 8,
            // A `Drop` may move a child through its own frame and those that it calls.
            (false, false) => 6,
            (false, true) => 0,
        };
        let above = self.descend(STEP + copies * size_of_val(value));
        self.levels_left -= 1;
        <<D::Codes as Codes>::At<N>>::measure_layer::<D>(D::view::<N>(value), self);
        self.levels_left += 1;
        self.at = above;
    }
}
