//! Leaves by type: every `Span` or `Ident`, wherever it lies.

mod standard;
mod walk;

use core::any::{Any, TypeId};
use core::fmt;
use core::marker::PhantomData;

use typenum::U0;

pub use walk::ByCode;
use walk::{Searched, WritesLeaves};
pub(super) use walk::{search, search_mut};

use crate::plumbing::gate;
use crate::repr::walk::{Decided, Reads, Supports, WalkAll};
use crate::repr::{CodesOf, Family, Repr};

/// A type whose leaves can be found by their type: the bound of [`for_each_leaf`](super::Passes::for_each_leaf).
///
/// Its constants, ignored fields and parameters must be [`Searchable`], and what is behind an `Rc` or `Arc` `Clone`.
/// It must also be `'static`, since Rust can
/// compare only such types: an `Expr<'src>` is not.
pub trait HasLeaves:
    Repr<Family: Supports<Searched<First<Self>>> + WritesLeaves<First<Self>>> + 'static
{
}

gate! {
    has_leaves<T: Repr>, "the trait bound `{T}: HasLeaves` is not satisfied",
    where CodesOf<T>: Decided<Searched<First<T>>, Reads>
}

impl<Eligible: 'static, F, Tree> HasLeaves for Eligible
where
    (): has_leaves::Gate<Eligible>,
    has_leaves::Past<Eligible>: Repr<Family = F>,
    F: Family<Member<U0> = Tree, Codes: WalkAll<Searched<Tree>, Reads>>
        + Supports<Searched<Tree>>
        + WritesLeaves<Tree>,
{
}

/// The first member of the family of `T`.
type First<T> = <<T as Repr>::Family as Family>::Member<U0>;

/// A constant that a search for leaves can look into, or knows to hold none.
///
/// It is asked of every constant, so that no leaf can hide. Numbers, strings, tuples and the standard containers
/// have it, and so does every type that derives `Repr`. For any other, or the pointer to a `dyn` type, say that it has no parts:
///
/// ```
/// use polytypic::passes::*;
///
/// #[derive(polytypic::Repr)]
/// enum Expr { Wait(std::time::SystemTime, Span), Both(Box<Expr>, Box<Expr>) }
/// struct Span(u32);
///
/// impl<Tree> Searchable<Tree> for Span {}
/// // `Tree` is the first member of the family. With a type of yours there, Rust allows this for another crate's type.
/// impl Searchable<Expr> for std::time::SystemTime {}
///
/// let mut wait = Expr::Wait(std::time::UNIX_EPOCH, Span(1));
/// wait.for_each_leaf_mut(|span: &mut Span| span.0 += 1);
/// assert!(matches!(wait, Expr::Wait(_, Span(2))));
/// ```
pub trait Searchable<Tree> {
    /// Shows each part to `search`.
    #[inline]
    fn parts<'a>(&'a self, _search: &mut LeafSearch<'_, 'a, Tree>) {}

    /// Hands each part to `search`. Write both methods, or neither.
    #[inline]
    fn parts_mut(&mut self, _search: &mut LeafSearchMut<'_, Tree>) {}
}

/// The type of the leaves, and its name.
#[derive(Clone, Copy)]
struct Sought(TypeId, &'static str);

impl Sought {
    fn of<Leaf: Any>() -> Self {
        Self(TypeId::of::<Leaf>(), core::any::type_name::<Leaf>())
    }

    /// The walk goes through a wrapper without a proof that it is `'static`, and so cannot hand it over.
    #[inline]
    fn refuse(self, wrapper: &str) {
        assert!(
            wrapper != self.1,
            "a `{wrapper}` holds children or parameters, so it is no leaf; make it a member of the family, or seek its parts"
        );
    }
}

/// A search for leaves, as [`Searchable::parts`] gets it.
pub struct LeafSearch<'s, 'a, Tree> {
    sought: Sought,
    /// It says whether to go on.
    found: &'s mut dyn FnMut(&'a dyn Any) -> bool,
    has_ended: bool,
    tree: PhantomData<fn() -> Tree>,
}

/// A search for leaves, as [`Searchable::parts_mut`] gets it.
pub struct LeafSearchMut<'s, Tree> {
    sought: Sought,
    found: &'s mut dyn FnMut(&mut dyn Any) -> bool,
    has_ended: bool,
    tree: PhantomData<fn() -> Tree>,
}

impl<'s, 'a, Tree> LeafSearch<'s, 'a, Tree> {
    fn new(sought: Sought, found: &'s mut dyn FnMut(&'a dyn Any) -> bool) -> Self {
        Self { sought, found, has_ended: false, tree: PhantomData }
    }

    /// Looks at `part`, and into it.
    #[inline]
    pub fn part<T: Searchable<Tree> + Any>(&mut self, part: &'a T) {
        if self.goes_on_after(part) {
            part.parts(self);
        }
    }

    #[inline]
    fn goes_on_after<T: Any>(&mut self, value: &'a T) -> bool {
        if self.sought.0 == TypeId::of::<T>() && !self.has_ended {
            self.has_ended = !(self.found)(value);
        }
        !self.has_ended
    }
}

impl<Tree> LeafSearchMut<'_, Tree> {
    /// Looks at `part`, and into it.
    #[inline]
    pub fn part<T: Searchable<Tree> + Any>(&mut self, part: &mut T) {
        if self.goes_on_after(part) {
            part.parts_mut(self);
        }
    }

    #[inline]
    fn goes_on_after<T: Any>(&mut self, value: &mut T) -> bool {
        if self.sought.0 == TypeId::of::<T>() && !self.has_ended {
            self.has_ended = !(self.found)(value);
        }
        !self.has_ended
    }

    /// Whether `look` meets a leaf. What is shared or is a key costs much to open, and most often holds none.
    fn would_find<'a>(&self, look: impl FnOnce(&mut LeafSearch<'_, 'a, Tree>)) -> bool {
        let mut stop = |_: &'a dyn Any| false;
        let mut search = LeafSearch::new(self.sought, &mut stop);
        look(&mut search);
        search.has_ended && !self.has_ended
    }
}

impl<Tree> fmt::Debug for LeafSearch<'_, '_, Tree> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LeafSearch").finish_non_exhaustive()
    }
}

impl<Tree> fmt::Debug for LeafSearchMut<'_, Tree> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LeafSearchMut").finish_non_exhaustive()
    }
}
