//! An error as text of a readable size.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Write};

use hashbrown::HashSet;

use super::{Shared, Subterms, UnifyError};
use crate::doc::example;
use crate::path::{Path, Segment};
use crate::plumbing::from_fn;
use crate::repr::Repr;
use crate::repr::code::Mismatch;
use crate::unify::base::{PathStep, Unify, UnifyErrorKind};
use crate::unify::graph::Reading;

/// The characters of a subterm or of a path that are shown.
const WIDTH: usize = 200;
/// The last steps of a path that are shown.
const STEPS: usize = 12;

/// What `print` writes, up to `WIDTH`. Past that, writing fails, and so the printer stops.
fn cut(print: &mut dyn FnMut(&mut dyn Write) -> fmt::Result) -> String {
    struct Limited(String, usize);
    impl Write for Limited {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().try_for_each(|letter| {
                self.1 += 1;
                if self.1 > WIDTH { Err(fmt::Error) } else { self.0.write_char(letter) }
            })
        }
    }
    let mut out = Limited(String::new(), 0);
    if print(&mut out).is_err() || out.1 > WIDTH { out.0 + "..." } else { out.0 }
}

fn last_steps(segments: &[Segment]) -> String {
    let (earlier, last) = segments.split_at(segments.len().saturating_sub(STEPS));
    let (dots, last) = (if earlier.is_empty() { "" } else { "..." }, Path::from_iter(last.iter().cloned()));
    cut(&mut |out| write!(out, "{dots}{last}"))
}

impl<T: Unify, E> UnifyError<T, E> {
    fn shown_sides(&self) -> [String; 2] {
        let Subterms { store, sides } = self.subterms();
        sides.map(|side| cut(&mut |out| write!(out, "{:?}", store.show(side, Reading::Solved))))
    }

    /// Which side has a key that the other lacks, and the way to it.
    fn lone_key(&self) -> Option<(&'static str, String)> {
        let Subterms { store, sides } = self.subterms();
        let [left, right] = sides.map(|side| store.keys(side, STEPS));
        [("left", &left, &right), ("right", &right, &left)].into_iter().find_map(|(name, own, other)| {
            let other = HashSet::<&Vec<Segment>>::from_iter(other);
            Some((name, last_steps(own.iter().find(|way| !other.contains(way))?)))
        })
    }
}

impl<T: Unify, E: fmt::Display> UnifyError<T, E> {
    /// The text of `Display`, with `print` for the two subterms if they belong to the member `U`.
    ///
    /// Writing fails once a subterm is too long. A printer that passes the error on thus ends at
    /// once, on an infinite term too.
    ///
    /// ```
    #[doc = example!(hidden ty)]
    /// use polytypic::Shared;
    ///
    /// fn print(ty: Shared<Type>, out: &mut dyn std::fmt::Write) -> std::fmt::Result {
    ///     let Some(TypeF::Fun(from, to)) = ty.layer() else { return write!(out, "int") };
    ///     write!(out, "(").and_then(|()| print(from, out))?;
    ///     write!(out, " -> ").and_then(|()| print(to, out))?;
    ///     write!(out, ")")
    /// }
    /// let error = polytypic::unify(&Int, &fun(Int, Int)).unwrap_err();
    /// assert_eq!(error.message(print), "cannot unify `int` with `(int -> int)`: the constructors differ");
    /// ```
    pub fn message<U: Repr<Family = T::Family>>(
        &self,
        mut print: impl FnMut(Shared<'_, U>, &mut dyn Write) -> fmt::Result,
    ) -> String {
        let Some((left, right)) = self.sides_of::<U>() else { return self.to_string() };
        let (sides, mut text) = ([left, right].map(|side| cut(&mut |out| print(side, out))), String::new());
        // Only the theory's own `Display` can fail.
        _ = self.describe(sides, &mut text);
        text
    }

    fn describe(&self, [left, right]: [String; 2], out: &mut dyn Write) -> fmt::Result {
        write!(out, "cannot unify `{left}` with `{right}`")?;
        if let Some(PathStep { constructor, child }) = self.path().last() {
            write!(out, " in child {child} of a `{constructor}`")?;
        }
        let segments = self.location().segments();
        let is_named =
            |step: &Segment| matches!(step, Segment::Field { name: Some(_), .. } | Segment::Key { .. });
        if let Some(named) = segments.iter().rposition(is_named) {
            let is_near = segments.len() - named < STEPS;
            let (word, shown) = if is_near { ("at", segments) } else { ("within", &segments[..=named]) };
            write!(out, ", {word} `{}`", last_steps(shown))?;
        }
        if self.0.was_postponed {
            write!(out, ", as a postponed pair requires")?;
        }
        match self.refusal() {
            Some(refusal) => write!(out, ": {refusal}")?,
            None => write!(out, ": {}", self.kind())?,
        }
        match (self.kind() == UnifyErrorKind::Clash(Mismatch::Keys)).then(|| self.lone_key()).flatten() {
            Some((side, way)) => write!(out, "; only the {side} has a term at `{way}`"),
            None => Ok(()),
        }
    }
}

impl<T: Unify, E: fmt::Display> fmt::Display for UnifyError<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(self.shown_sides(), f)
    }
}

impl<T: Unify, E: fmt::Debug> fmt::Debug for UnifyError<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (earlier, last) = self.path().split_at(self.path().len().saturating_sub(STEPS));
        let dots = (!earlier.is_empty()).then_some(from_fn(|f| f.write_str("...")));
        let mut fields = f.debug_struct("UnifyError");
        fields
            .field("kind", &self.kind())
            .field("equation", &self.equation())
            .field("path", &from_fn(|f| f.debug_list().entries(&dots).entries(last).finish()))
            .field("sides", &self.shown_sides().map(|side| from_fn(move |f| f.write_str(&side))));
        if let Some(refusal) = self.refusal() {
            fields.field("refusal", refusal);
        }
        fields.finish()
    }
}
