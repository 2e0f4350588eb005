//! Where a walk is, told from its events.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Path, Segment};
use crate::plumbing::{TypeInfo, from_fn};
use crate::repr::code::Style;
use crate::repr::walk::{Bound, Event, Evidence};

/// The nodes and containers that have begun and not ended. After an error they are the way to it.
#[derive(Debug, Default)]
pub struct Trail {
    open: Vec<Open>,
    /// The current key of each open map, if it can be shown.
    keys: Vec<Option<String>>,
    awaits_key: bool,
    /// The answer of `leads_along` up to each open part, and how many of those still hold.
    agreed: Vec<Option<usize>>,
    unchanged: usize,
}

#[derive(Clone, Copy, Debug)]
struct Open {
    kind: Kind,
    /// How many fields or items have begun.
    parts: usize,
    /// How many pointers and options are open within the current one.
    silent: usize,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Node(&'static TypeInfo, usize),
    Sequence,
    /// With its position in `keys`.
    Map(usize),
}

impl Trail {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hear(&mut self, event: Event<'_>) {
        match event {
            Event::Node(info, variant) => self.begin(Kind::Node(info, variant)),
            Event::Container(Style::Sequence, _) => self.begin(Kind::Sequence),
            Event::Container(Style::Map | Style::SortedMap, _) => {
                self.begin(Kind::Map(self.keys.len()));
                self.keys.push(None);
            }
            Event::Container(..) => _ = self.open.last_mut().map(|top| top.silent += 1),
            Event::Field => _ = self.open.last_mut().map(|top| top.parts += 1),
            Event::Item => {
                if let Some(top @ Open { silent: 0, .. }) = self.open.last_mut() {
                    top.parts += 1;
                    self.awaits_key = matches!(top.kind, Kind::Map(_));
                }
            }
            Event::Key(key) => self.name_entry(format!("{key:?}")),
            Event::Value => self.awaits_key = false,
            Event::End => match self.open.last_mut() {
                Some(top @ Open { silent: 1.., .. }) => top.silent -= 1,
                Some(Open { kind: Kind::Map(_), .. }) => _ = (self.open.pop(), self.keys.pop()),
                _ => _ = self.open.pop(),
            },
            Event::Ignoring(_) | Event::KeyToCome(_) => {}
        }
    }

    #[inline]
    fn begin(&mut self, kind: Kind) {
        self.open.push(Open { kind, parts: 0, silent: 0 });
    }

    /// Hears of a constant, which may be a key.
    #[inline]
    pub fn constant<B: Bound, K>(&mut self, constant: &K, evidence: &Evidence<B, K>) {
        if self.awaits_key
            && let Evidence::Compared(proof) = evidence
            && let Some(show) = B::try_show(*proof)
        {
            self.name_entry(format!("{:?}", from_fn(|f| show(constant, f))));
        }
    }

    fn name_entry(&mut self, key: String) {
        if let Some(current) = self.keys.last_mut() {
            *current = Some(key);
        }
    }

    pub fn segments(&self) -> impl DoubleEndedIterator<Item = Segment> {
        self.open.iter().flat_map(|open| self.segments_of(open)).flatten()
    }

    fn segments_of(&self, open: &Open) -> [Option<Segment>; 2] {
        let Some(position) = open.parts.checked_sub(1) else { return [None, None] };
        match open.kind {
            Kind::Node(info, variant) => {
                let names = info.variant(variant);
                let is_struct = info.variants().len() == 1 && names.name() == info.name();
                let field = Segment::Field { name: names.field_names().get(position).copied(), position };
                [
                    (!is_struct).then_some(Segment::Variant { name: names.name(), position: variant }),
                    Some(field),
                ]
            }
            Kind::Sequence => [None, Some(Segment::Item(position))],
            Kind::Map(key) => {
                [None, Some(self.keys[key].clone().map_or(Segment::Entry(position), Segment::Key))]
            }
        }
    }

    /// How many segments it has, if `way` begins with them.
    ///
    /// It is asked at each child, and looks again only at what has changed: a user's list nests as deep as it is long.
    pub fn leads_along(&mut self, way: &[Segment]) -> Option<usize> {
        self.agreed.truncate(self.unchanged);
        self.unchanged = self.open.len();
        let mut count = self.agreed.last().copied().unwrap_or(Some(0));
        for open in &self.open[self.agreed.len()..] {
            for segment in self.segments_of(open).into_iter().flatten() {
                count = count.filter(|&count| way.get(count) == Some(&segment)).map(|count| count + 1);
            }
            self.agreed.push(count);
        }
        count
    }

    /// [`hear`](Self::hear), for a trail that is asked whether it leads along a way.
    pub fn follow(&mut self, event: Event<'_>) {
        self.hear(event);
        self.unchanged = self.unchanged.min(self.open.len().saturating_sub(1));
    }

    pub fn path(&self) -> Path {
        self.segments().collect()
    }
}
