//! Printing in the notation of `#[derive(Debug)]`.
//!
//! The formatter's own builders nest one writer per level, and so overflow. This keeps the open
//! brackets in a list instead.

use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::marker::PhantomData;

use super::flags::Flags;
use crate::plumbing::{Stack, VariantInfo, from_fn};
use crate::repr::code::{Data, Nothing, Par, Ref, Role, Scope, Style};
use crate::repr::walk::{
    AllHold, Bound, Childless, Event, Evidence, In, Pass, Reads, Recurse, Step, Supports, WalkField, Walker,
};
use crate::repr::{Index, Repr, Stored};

pub(crate) fn print<B: Bound, T: Repr<Family: Supports<B>>>(
    value: &T,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut printer = Printer::new(f);
    let pass = Print::<Stored<T::Family>, B>::new(&mut printer);
    Walker::lean::<T::Family>(pass, Recurse::<Stored<T::Family>>::default()).child::<T::Index>(value)?;
    printer.status
}

/// The pass that prints a layer in scope `E`; if `ORDERED`, with maps in the order of their keys.
pub(crate) struct Print<'p, 'f, 'o, E, B, const ORDERED: bool = false> {
    pub printer: &'p mut Printer<'f, 'o>,
    scope: PhantomData<(E, B)>,
}

impl<'p, 'f, 'o, E, B, const ORDERED: bool> Print<'p, 'f, 'o, E, B, ORDERED> {
    pub fn new(printer: &'p mut Printer<'f, 'o>) -> Self {
        Self { printer, scope: PhantomData }
    }
}

impl<'a, E: Scope<Params: AllHold<B>> + 'a, B: Bound, const ORDERED: bool> Pass<'a>
    for Print<'_, '_, '_, E, B, ORDERED>
{
    type Source = Ref<E>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = B;
    type Error = fmt::Error;
    const IN_KEY_ORDER: bool = ORDERED;

    fn constant<K: 'a, R: Role>(&mut self, constant: &'a K, evidence: Evidence<B, K>) -> fmt::Result {
        let show = match evidence {
            Evidence::Compared(proof) => B::try_show(proof),
            Evidence::Ignored(proof) => B::Ignored::try_show(proof),
        };
        self.printer.leaf(&from_fn(|f| show.map_or(Ok(()), |show| show(constant, f))), show.is_some())
    }
    fn param<N: Index, R: Role>(&mut self, param: In<'a, Self, Par<N, R>>, _: &mut Stack) -> fmt::Result {
        self.constant::<_, R>(param, Evidence::Compared(E::Params::proof::<N>()))
    }
    fn data<C: WalkField<B, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> fmt::Result {
        let pass = Print::<E::Data, B, ORDERED>::new(&mut *walker.pass.printer);
        C::walk_field(&mut Walker { pass, step: Childless, stack: walker.stack }, data)
    }
    fn event(&mut self, event: Event<'_>) {
        self.printer.status = self.printer.status.and_then(|()| self.printer.event(event));
    }
    fn phantom(&mut self, type_name: &'static str) {
        // Only a store is printed in order, and it has a number where the value has a child.
        if !ORDERED {
            self.printer.status =
                self.printer.status.and_then(|()| write!(self.printer.out, "<{type_name}>"));
        }
    }
}

/// A node or container that has begun.
struct Open {
    kind: Kind,
    parts: usize,
}

enum Kind {
    Node(VariantInfo),
    Container(Style),
}

impl Kind {
    /// The brackets, with the padding that they have on one line; none for a pointer.
    fn brackets(&self) -> Option<(&'static str, &'static str, &'static str)> {
        Some(match self {
            Self::Node(variant) if variant.name() == Printer::TRANSPARENT => return None,
            Self::Node(variant) if !variant.field_names().is_empty() => (" {", " ", "}"),
            Self::Node(_) | Self::Container(Style::Optional) => ("(", "", ")"),
            Self::Container(Style::Sequence) => ("[", "", "]"),
            Self::Container(Style::Map | Style::SortedMap) => ("{", "", "}"),
            Self::Container(Style::Pointer | Style::Phantom) => return None,
        })
    }
}

pub(crate) struct Printer<'f, 'o> {
    out: &'f mut fmt::Formatter<'o>,
    open: Vec<Open>,
    indent: usize,
    /// Events cannot fail, so the first error waits here for the next leaf.
    pub status: fmt::Result,
}

impl<'f, 'o> Printer<'f, 'o> {
    /// The name of a constructor that leaves no trace in print.
    pub const TRANSPARENT: &'static str = "(transparent)";

    pub fn new(out: &'f mut fmt::Formatter<'o>) -> Self {
        Self { out, open: Vec::new(), indent: 0, status: Ok(()) }
    }

    /// Prints `leaf`, or `..` if it is not to be shown.
    pub fn leaf(&mut self, leaf: &dyn fmt::Debug, shown: bool) -> fmt::Result {
        self.status?;
        match (shown, self.out.alternate()) {
            (false, _) => self.out.write_str(".."),
            (true, false) => leaf.fmt(self.out),
            (true, true) => Flags::of(self.out).write(self, leaf),
        }
    }

    fn event(&mut self, event: Event<'_>) -> fmt::Result {
        match event {
            Event::Node(info, variant) => {
                let variant = info.variant(variant);
                self.open.push(Open { kind: Kind::Node(variant), parts: 0 });
                if variant.name() == Self::TRANSPARENT { Ok(()) } else { self.out.write_str(variant.name()) }
            }
            Event::Container(style, len) => {
                self.open.push(Open { kind: Kind::Container(style), parts: 0 });
                self.out.write_str(match (style, len) {
                    (Style::Optional, 0) => "None",
                    (Style::Optional, _) => "Some",
                    (Style::Phantom, _) => "PhantomData",
                    (Style::Sequence, 0) => "[]",
                    (Style::Map | Style::SortedMap, 0) => "{}",
                    _ => "",
                })
            }
            Event::Field | Event::Item => self.begin_part(),
            Event::Key(key) => write!(self.out, "{key:?}"),
            Event::Value => self.out.write_str(": "),
            Event::End => self.end(),
            Event::Ignoring(_) | Event::KeyToCome(_) => Ok(()),
        }
    }

    fn begin_part(&mut self) -> fmt::Result {
        let Some(open) = self.open.last_mut() else { return Ok(()) };
        let Some((bracket, padding, _)) = open.kind.brackets() else { return Ok(()) };
        let name = match &open.kind {
            Kind::Node(variant) => variant.field_names().get(open.parts),
            Kind::Container(_) => None,
        };
        let first = open.parts == 0;
        open.parts += 1;
        self.indent += usize::from(first);
        self.out.write_str(if first { bracket } else { "," })?;
        self.separate(if first { padding } else { " " })?;
        name.map_or(Ok(()), |name| write!(self.out, "{name}: "))
    }

    fn end(&mut self) -> fmt::Result {
        let Some(Open { kind, parts: parts @ 1.. }) = self.open.pop() else { return Ok(()) };
        let Some((_, padding, bracket)) = kind.brackets() else { return Ok(()) };
        let lone_tuple_item = parts == 1 && matches!(kind, Kind::Node(variant) if variant.name().is_empty());
        if self.out.alternate() || lone_tuple_item {
            self.out.write_str(",")?;
        }
        self.indent -= 1;
        self.separate(padding)?;
        self.out.write_str(bracket)
    }

    fn separate(&mut self, on_one_line: &str) -> fmt::Result {
        self.write_str(if self.out.alternate() { "\n" } else { on_one_line })
    }
}

/// Indents each new line.
impl Write for Printer<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for line in text.split_inclusive('\n') {
            self.out.write_str(line)?;
            if line.ends_with('\n') {
                (0..self.indent).try_for_each(|_| self.out.write_str("    "))?;
            }
        }
        Ok(())
    }
}

/// What [`debug`](super::debug) gives. An `impl Debug` would repeat the error for a missing bound at each use.
pub struct Shown<'a, T>(pub(super) &'a T, pub(super) fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result);

impl<T> fmt::Debug for Shown<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1(self.0, f)
    }
}
