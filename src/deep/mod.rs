//! `Drop`, `Clone`, `PartialEq`, `Ord`, `Hash` and `Debug` for values of any depth, and a [`guard`] for your own recursion.
//!
//! What the compiler and `#[derive]` write for these recurses without a guard. Call the functions
//! here instead, or keep the value in a [`Deep`]. They go through all members of a family and all
//! containers; constants and parameters are left to their own impls.
//!
//! ```
#![doc = example!(hidden expr)]
//! use polytypic::deep::{self, Deep};
//!
//! let long = (0..10_000).fold(Expr::Num(0), |sum, n| add(sum, Expr::Num(n)));
//! let copy = deep::clone(&long);
//! assert!(deep::eq(&long, &copy));
//! deep::drop(copy);
//!
//! let long = Deep::new(long);
//! assert_eq!(long.clone(), long);
//! ```

mod bounds;
mod flags;
pub(crate) mod hash;
pub(crate) mod order;
pub(crate) mod print;
mod recursion;

use core::convert::Infallible;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::{Deref, DerefMut};

pub use bounds::{DeepClone, DeepDebug, DeepEq, DeepHash};
pub use order::{DeepOrd, cmp};
use print::Shown;
pub use recursion::{guard, guard_future};

use crate::doc::example;
use crate::layer::{
    Agreed, Cloneable, Comparable, Compare, Copy, Debuggable, Equivalent, HasClone, HasEq, Hashable,
    Remembering, SamePointers,
};
use crate::plumbing::{Classes, Seen, Stack, always};
use crate::repr::code::{Codes, Mismatch, Nothing, Own, Pair, Rec, Ref, dispose_member};
use crate::repr::walk::{In, Pass, Recurse, Step, Supports, WalkAll, Walker};
use crate::repr::{CodesOf, Env, Family, Index, Repr, Stored};
use core::marker::PhantomData;

type Values<T> = Stored<<T as Repr>::Family>;

/// Drops `value`, in the order of the compiler's own drop.
#[inline]
pub fn drop<T: Repr>(value: T) {
    dispose_member::<Values<T>, T::Index>(&mut Stack::lean(CodesOf::<T>::WIDEST), value);
}

/// Clones `value`. As with `#[derive(Clone)]`, the copy shares what is behind an `Rc` or `Arc`,
/// and each map has a clone of its hasher.
#[inline]
#[must_use]
pub fn clone<T: DeepClone>(value: &T) -> T {
    clone_by::<Cloneable, T>(value)
}

#[inline]
pub(crate) fn clone_by<B: HasClone<Ignored: HasClone>, T: Repr<Family: Supports<B>>>(value: &T) -> T {
    clone_within::<B, T>(value, Stack::lean(CodesOf::<T>::WIDEST))
}

/// `clone_by` under the caller's guard.
#[inline]
pub(crate) fn clone_within<B: HasClone<Ignored: HasClone>, T: Repr<Family: Supports<B>>>(
    value: &T,
    stack: Stack,
) -> T {
    let pass = Remembering::<Copy<Values<T>, Values<T>, B, Infallible>, _>::new(SamePointers);
    always(Walker { pass, step: Cloning(PhantomData::<T::Family>), stack }.child::<T::Index>(value))
}

/// [`Recurse`] from a family to itself, which needs no way round through the code.
struct Cloning<F>(PhantomData<F>);

impl<'a, F: Family<Codes: WalkAll<P::Bound, P::Access>> + 'a, P> Step<'a, P> for Cloning<F>
where
    P: Pass<'a, Source = Ref<Stored<F>>, Target = Own<Stored<F>>, Error = Infallible>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<P, Self>,
        node: &'a F::Member<N>,
    ) -> Result<F::Member<N>, Infallible> {
        let Ok(layer) = walker.named_layer::<F, N>(Repr::__layer(node));
        Ok(Repr::__from_layer(layer))
    }
}

/// Whether two values are equal, fields marked `#[polytypic(ignore)]` aside.
///
/// It compares structure: the `PartialEq` of a member of the family is not asked. Linear in the
/// graph, where what is behind one `Rc` or `Arc` counts once. A NaN differs from itself there too.
#[inline]
#[must_use]
pub fn eq<T: DeepEq>(left: &T, right: &T) -> bool {
    eq_by::<Comparable, T>(left, right, &mut Classes::default())
}

/// `equal` has the shared nodes that earlier calls found equal.
#[inline]
pub(crate) fn eq_by<B: HasEq, T: Repr<Family: Supports<B>>>(
    left: &T,
    right: &T,
    equal: &mut Classes,
) -> bool {
    let pass = Remembering::<Compare<Values<T>, Values<T>, B>, _>::new(Agreed::<false>(equal));
    Walker::lean::<T::Family>(pass, Comparing(PhantomData::<T::Family>))
        .child::<T::Index>((left, right))
        .is_ok()
}

/// [`Recurse`] on two values of one family, which looks at both constructors at once.
struct Comparing<F>(PhantomData<F>);

impl<'a, F: Family<Codes: WalkAll<P::Bound, P::Access>> + 'a, P> Step<'a, P> for Comparing<F>
where
    P: Pass<'a, Source = Pair<Stored<F>>, Target = Nothing, Error = Mismatch>,
{
    const ENDS_WITH_CHILD: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(walker: &mut Walker<P, Self>, nodes: In<'a, P, Rec<N>>) -> Result<(), Mismatch> {
        walker.pairs::<F, N>(nodes)
    }
}

/// Feeds `value` to `hasher`, consistently with [`eq`]. Linear in the graph.
///
/// What is behind an `Rc` or `Arc`, and the entries of a map without an order, reach the hasher as
/// 64-bit digests that have no secret seed. They are fit for hash tables, but not for signing, and
/// someone who chooses the values can make them collide.
pub fn hash<T: DeepHash>(value: &T, hasher: &mut impl Hasher) {
    fn feed<T: DeepHash>(value: &T, hasher: &mut dyn Hasher) {
        let pass = hash::Feed::<Values<T>, Hashable>::new(hasher, Seen::new());
        always(Walker::lean::<T::Family>(pass, Recurse::<Values<T>>::default()).child::<T::Index>(value));
    }
    feed(value, hasher);
}

/// Shows `value` as `#[derive(Debug)]` would, with the same flags, such as `{:#06x?}`.
#[must_use]
pub fn debug<T: DeepDebug>(value: &T) -> Shown<'_, T> {
    Shown(value, print::print::<Debuggable, T>)
}

/// Owns a value, and has the functions of [this module](self) as its `Drop`, `Clone`, `Eq`, `Ord`, `Hash` and `Debug`.
///
/// It is also the result type to choose for a fold that builds deep trees and may fail.
pub struct Deep<T: Repr>(Option<T>);

impl<T: Repr> Deep<T> {
    const EMPTY: &'static str = "only `into_inner` and `drop` empty a `Deep`";

    /// Wraps `value`.
    pub const fn new(value: T) -> Self {
        Self(Some(value))
    }

    /// The value, without the protection.
    pub fn into_inner(mut self) -> T {
        self.0.take().expect(Self::EMPTY)
    }
}

/// A [`Deep`] of each member of `F`.
pub(crate) struct Deeps<F>(PhantomData<F>);

impl<F: Family> Env for Deeps<F> {
    type At<N: Index> = Deep<F::Member<N>>;
}

impl<T: Repr> From<T> for Deep<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Repr + Default> Default for Deep<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Repr> Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect(Self::EMPTY)
    }
}

impl<T: Repr> DerefMut for Deep<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect(Self::EMPTY)
    }
}

impl<T: Repr> AsRef<T> for Deep<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: Repr> AsMut<T> for Deep<T> {
    fn as_mut(&mut self) -> &mut T {
        self
    }
}

impl<T: Repr> Drop for Deep<T> {
    fn drop(&mut self) {
        if let Some(value) = self.0.take() {
            drop(value);
        }
    }
}

impl<T: DeepClone> Clone for Deep<T> {
    fn clone(&self) -> Self {
        Self::new(clone(&**self))
    }
}

impl<T: DeepEq> PartialEq for Deep<T> {
    fn eq(&self, other: &Self) -> bool {
        eq(&**self, &**other)
    }
}

impl<T: DeepEq<Family: Supports<Equivalent>>> Eq for Deep<T> {}

impl<T: DeepHash> Hash for Deep<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hash(&**self, hasher);
    }
}

impl<T: DeepDebug> fmt::Debug for Deep<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug(&**self).fmt(f)
    }
}
