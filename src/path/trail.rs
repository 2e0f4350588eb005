//! Where a walk is, told from its events.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem::take;

use hashbrown::HashMap;

use super::{Path, Segment};
use crate::plumbing::{TypeInfo, from_fn};
use crate::repr::code::Style;
use crate::repr::walk::{Bound, Event, Evidence};

/// The nodes and containers that have begun and not ended. After an error they are the way to it.
///
/// Its pass must not hear of pointers.
#[derive(Debug, Default)]
pub struct Trail {
    open: Vec<Open>,
    /// How many fields or items of the innermost have begun.
    parts: usize,
    /// Those of each open map.
    keys: Vec<Keys>,
    awaits_key: bool,
    /// The answer of `leads_along` up to each open part, and how many of those still hold.
    agreed: Vec<Option<usize>>,
    unchanged: usize,
}

#[derive(Debug, Default)]
struct Keys {
    /// `None` if keys cannot be shown.
    current: Option<String>,
    /// How often each text has come before the current one. Keys that differ may look alike.
    earlier: HashMap<String, usize>,
}

#[derive(Clone, Copy, Debug)]
struct Open {
    kind: Kind,
    /// The `parts` of the one around it.
    outer_parts: usize,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Node(&'static TypeInfo, usize),
    Sequence,
    /// With its position in `keys`.
    Map(usize),
}

/// A node that has begun, kept in the frame of a step. That is faster than the trail's own list.
#[derive(Clone, Copy)]
pub(crate) struct Aside {
    open: usize,
    outer_parts: usize,
}

impl Trail {
    /// With room for the way through one layer.
    #[inline]
    pub(crate) fn shallow() -> Self {
        Self { open: Vec::with_capacity(4), ..Self::default() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hear(&mut self, event: Event<'_>) {
        match event {
            Event::Node(info, variant) => self.begin(Kind::Node(info, variant)),
            Event::Container(Style::Map | Style::SortedMap, _) => {
                self.begin(Kind::Map(self.keys.len()));
                self.keys.push(Keys::default());
            }
            Event::Container(..) => self.begin(Kind::Sequence),
            Event::Field => self.parts += 1,
            Event::Item => {
                self.parts += 1;
                self.awaits_key = matches!(self.open.last(), Some(Open { kind: Kind::Map(_), .. }));
            }
            Event::Key(key) => self.name_entry(format!("{key:?}")),
            Event::Value => self.awaits_key = false,
            Event::End => self.end(),
            Event::Ignoring(_) | Event::KeyToCome(_) => {}
        }
    }

    #[inline]
    fn begin(&mut self, kind: Kind) {
        self.open.push(Open { kind, outer_parts: take(&mut self.parts) });
    }

    #[inline]
    fn end(&mut self) {
        let Some(Open { kind, outer_parts }) = self.open.pop() else { return };
        self.parts = outer_parts;
        if let Kind::Map(_) = kind {
            self.keys.pop();
        }
    }

    #[inline]
    pub(crate) fn begin_aside(&mut self) -> Aside {
        Aside { open: self.open.len(), outer_parts: take(&mut self.parts) }
    }

    #[inline]
    pub(crate) fn end_aside(&mut self, node: Aside) {
        self.parts = node.outer_parts;
    }

    /// Ends such a node after an error in it, and appends the way through it to `reversed`, last step first.
    #[cold]
    pub(crate) fn unwind(
        &mut self,
        node: Aside,
        info: &'static TypeInfo,
        variant: usize,
        reversed: &mut Vec<Segment>,
    ) {
        self.open.insert(node.open, Open { kind: Kind::Node(info, variant), outer_parts: node.outer_parts });
        self.append_reversed(node.open, reversed);
    }

    /// Ends all but the outer `kept`, and appends the way through them to `reversed`, last step first.
    pub(crate) fn append_reversed(&mut self, kept: usize, reversed: &mut Vec<Segment>) {
        while self.open.len() > kept {
            let [outer, inner] = self.segments_at(self.open.len() - 1);
            reversed.extend(inner);
            reversed.extend(outer);
            self.end();
        }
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
        if let Some(keys) = self.keys.last_mut()
            && let Some(last) = keys.current.replace(key)
        {
            *keys.earlier.entry(last).or_default() += 1;
        }
    }

    pub fn segments(&self) -> impl DoubleEndedIterator<Item = Segment> {
        (0..self.open.len()).flat_map(|level| self.segments_at(level)).flatten()
    }

    #[inline]
    fn segments_at(&self, level: usize) -> [Option<Segment>; 2] {
        let parts = self.open.get(level + 1).map_or(self.parts, |inner| inner.outer_parts);
        let Some(position) = parts.checked_sub(1) else { return [None, None] };
        match self.open[level].kind {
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
            Kind::Map(map) => {
                let Keys { current, earlier } = &self.keys[map];
                let key = |text: &String| Segment::Key {
                    text: text.clone(),
                    repeats: earlier.get(text).copied().unwrap_or(0),
                };
                [None, Some(current.as_ref().map_or(Segment::Entry(position), key))]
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
        for level in self.agreed.len()..self.open.len() {
            for segment in self.segments_at(level).into_iter().flatten() {
                count = count.filter(|&count| way.get(count) == Some(&segment)).map(|count| count + 1);
            }
            self.agreed.push(count);
        }
        count
    }

    /// [`hear`](Self::hear), for a trail that is asked whether it leads along a way.
    #[inline]
    pub fn follow(&mut self, event: Event<'_>) {
        self.hear(event);
        self.unchanged = self.unchanged.min(self.open.len().saturating_sub(1));
    }

    pub fn path(&self) -> Path {
        self.segments().collect()
    }
}
