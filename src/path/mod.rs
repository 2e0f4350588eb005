//! The way from the root of a value to a place in it.

mod locate;
mod trail;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub(crate) use locate::locate;
pub(crate) use trail::Trail;

/// The way from the root to a node or a field. It prints as `body[2].Let.value`.
///
/// It comes from a [`Zipper`](crate::passes::Zipper), from [`diff`](crate::diff), and from the `location` of a
/// [`ZipError`](crate::ZipError) or a [`UnifyError`](crate::UnifyError). Follow it with
/// [`at`](crate::passes::Passes::at). Pointers and `Option` leave no trace in it, and a struct only its field.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Path(Vec<Segment>);

/// One step of a [`Path`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Segment {
    /// Into a variant of an enum: `Let`. If a hand-written impl gives no names, it prints as `#3`.
    #[non_exhaustive]
    Variant {
        /// Its name, or `_`.
        name: &'static str,
        /// Its position in the declaration, from 0.
        position: usize,
    },
    /// Into a field: `value`, or `0`.
    #[non_exhaustive]
    Field {
        /// Its name, if it has one.
        name: Option<&'static str>,
        /// Its position in the declaration, from 0.
        position: usize,
    },
    /// Into an item of a sequence: `[2]`.
    Item(usize),
    /// Into the value under a key: `["main"]`, or `["main" #1]` for the second key that looks like that.
    #[non_exhaustive]
    Key {
        /// The key as `Debug` shows it.
        text: String,
        /// How many earlier keys of the map have the same text. Of two values, it counts those of the left, and an
        /// equal `IndexMap` may have them in another order; so may a `HashMap`, if they hash alike too.
        repeats: usize,
    },
    /// Into the entry at this position of a map: `[#2]`. Only `zip` gives it, which cannot ask keys for `Debug`.
    /// A path cannot be followed past it.
    Entry(usize),
}

impl Path {
    /// The steps, from the root. There are none on the way to the root itself.
    #[must_use]
    pub fn segments(&self) -> &[Segment] {
        &self.0
    }

    pub(crate) fn steps(&mut self) -> &mut Vec<Segment> {
        &mut self.0
    }
}

impl FromIterator<Segment> for Path {
    fn from_iter<Segments: IntoIterator<Item = Segment>>(segments: Segments) -> Self {
        Self(Vec::from_iter(segments))
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("(root)");
        }
        for (number, segment) in self.0.iter().enumerate() {
            if number > 0 && matches!(segment, Segment::Variant { .. } | Segment::Field { .. }) {
                f.write_str(".")?;
            }
            match segment {
                Segment::Variant { name: "_", position } => write!(f, "#{position}"),
                Segment::Variant { name, .. } | Segment::Field { name: Some(name), .. } => f.write_str(name),
                Segment::Field { name: None, position } => write!(f, "{position}"),
                Segment::Item(position) => write!(f, "[{position}]"),
                Segment::Key { text, repeats: 0 } => write!(f, "[{text}]"),
                Segment::Key { text, repeats } => write!(f, "[{text} #{repeats}]"),
                Segment::Entry(position) => write!(f, "[#{position}]"),
            }?;
        }
        Ok(())
    }
}
