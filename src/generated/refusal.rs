//! The errors that follow from the compiler's answers. Their words are here, so that a derive without
//! a mistake does not pay for them.

use alloc::borrow::{Cow, ToOwned};
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap};
use core::cell::{Cell, OnceCell, RefCell, UnsafeCell};

use crate::repr::code::Hole;

/// Why a type cannot be entered.
#[derive(Clone, Copy)]
pub enum Obstacle {
    Unknown,
    /// It is derived, with a bound that `Hole` may not meet on each type parameter.
    Bounds,
    Cell,
    Link,
    Set,
    Key,
}

impl Obstacle {
    #[must_use]
    pub const fn is_bounds(self) -> bool {
        matches!(self, Self::Bounds)
    }

    /// Fails the build, as `field` has a `member` in `container`. `is_key` if that is its first argument.
    #[track_caller]
    pub const fn refuse(self, field: &str, container: &str, member: &str, is_key: bool) -> bool {
        const OWN: &str = "own the child, as in `Box<{2}>` or `Rc<{2}>`";
        let (reason, remedy) = match self {
            Self::Unknown => (
                "children inside `{1}`, which polytypic does not know how to enter",
                "if `{1}` is yours, give it `#[derive(Repr)]` and no bounds on its parameters, or implement \
                 `Container` for it; for another crate's container, see `Via`; for an alias, write the type \
                 out with `#[polytypic(as = ..)]`",
            ),
            Self::Bounds => (
                "`{2}` in a `{1}`, whose bounds do not let a result stand in the place of a child",
                "move the bounds from the declaration of `{1}` to the impls that need them",
            ),
            Self::Cell => {
                ("`{2}` in a `{1}`, which cannot lend it out for as long as the tree is borrowed", OWN)
            }
            Self::Link => ("`{2}` behind a `{1}`, which may not own its target", OWN),
            Self::Set => ("`{2}` in a `{1}`, whose order a rewrite would corrupt", "store a `Vec<{2}>`"),
            Self::Key if is_key => (
                "`{2}` in the key of a map, where a rewrite would corrupt the map",
                "store the entries as a `Vec` of pairs",
            ),
            Self::Key => (
                "`{2}` in a map whose key is generic",
                "write the map's own name in place of `{1}`, and its key gets the bounds that it needs",
            ),
        };
        let leave_out = "\nhelp: or mark the field `#[polytypic(constant)]`, and it will not be entered";
        fail(&["{0} has ", reason, "\nhelp: ", remedy, leave_out], &[field, container, member])
    }
}

#[track_caller]
pub const fn refuse_stranger(member: &str, family: &str) -> bool {
    let reason = "`{0}` is listed in `{1}`, but has not joined it";
    let remedy =
        "give `{0}` both `#[derive(Repr)]` and `#[polytypic(family = ..)]`, and the family's parameters";
    fail(&[reason, "\nhelp: ", remedy], &[member, family])
}

/// Panics with the `templates` in a row, and `words[n]` for each `{n}`. A constant cannot call `format!`.
#[track_caller]
const fn fail(mut templates: &[&str], words: &[&str]) -> ! {
    let (mut text, mut length) = ([0; 4096], 0);
    while let [template, later @ ..] = templates {
        let mut rest = template.as_bytes();
        while !rest.is_empty() {
            let piece;
            (piece, rest) = match rest {
                [b'{', digit, b'}', rest @ ..] => (words[(*digit - b'0') as usize].as_bytes(), rest),
                _ => rest.split_at(1),
            };
            if length + piece.len() <= text.len() {
                text.split_at_mut(length).1.split_at_mut(piece.len()).0.copy_from_slice(piece);
                length += piece.len();
            }
        }
        templates = later;
    }
    match str::from_utf8(text.split_at(length).0) {
        Ok(text) => panic!("{}", text),
        Err(_) => unreachable!(),
    }
}

pub trait Obstructed {
    const OBSTACLE: Obstacle;
}

macro_rules! obstructed {
    ($($(#[$cfg:meta])* $obstacle:ident: [$($generics:tt)*] $ty:ty;)*) => {$(
        $(#[$cfg])*
        impl<$($generics)*> Obstructed for $ty {
            const OBSTACLE: Obstacle = Obstacle::$obstacle;
        }
    )*};
}

obstructed! {
    Cell: [T] Cell<T>;
    Cell: [T] RefCell<T>;
    Cell: [T] OnceCell<T>;
    Cell: [T] UnsafeCell<T>;
    #[cfg(feature = "std")] Cell: [T] std::sync::Mutex<T>;
    #[cfg(feature = "std")] Cell: [T] std::sync::RwLock<T>;
    #[cfg(feature = "std")] Cell: [T] std::sync::OnceLock<T>;
    Link: [T: ?Sized] alloc::rc::Weak<T>;
    #[cfg(target_has_atomic = "ptr")] Link: [T: ?Sized] alloc::sync::Weak<T>;
    Link: [T: ?Sized] core::ptr::NonNull<T>;
    Link: [T: ?Sized + ToOwned] Cow<'_, T>;
    Set: [T] BTreeSet<T>;
    Set: [T] BinaryHeap<T>;
    #[cfg(feature = "std")] Set: [T, S] std::collections::HashSet<T, S>;
    #[cfg(feature = "indexmap")] Set: [T, S] indexmap::IndexSet<T, S>;
    Key: [V] BTreeMap<Hole, V>;
    #[cfg(feature = "std")] Key: [V, S] std::collections::HashMap<Hole, V, S>;
    #[cfg(feature = "indexmap")] Key: [V, S] indexmap::IndexMap<Hole, V, S>;
}
