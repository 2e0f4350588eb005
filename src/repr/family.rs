//! Families: the types that recurse together.

use core::marker::PhantomData;

use super::code::{Codes, Collection, One};
use super::walk::{Any, Bound, Holds, Reads, Walk, WalkAll};
use super::{Env, Index, NameOf, Repr};

/// Types that recurse together. Implemented by [`Single`] and by [`family!`](crate::family).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a family",
    note = "declare it with `polytypic::family! {{ pub {Self}: First, Second }}`"
)]
pub trait Family: Sized {
    /// The type parameters that all members share.
    type Params: Env;
    /// The member at position `N`.
    type Member<N: Index>: Repr<Family = Self, Params = Self::Params, Functor = <Self::Codes as Codes>::At<N>>;
    /// The number of members.
    const SIZE: usize;

    #[doc(hidden)]
    type Codes: WalkAll<Any, Reads>;
    #[doc(hidden)]
    type Storage<K: Collection>: Collection<Key = K::Key, Seed = K::Seed>;
    /// A `K::Of<T>` for any one member `T`.
    #[doc(hidden)]
    type Any<K: PerMember>;

    #[doc(hidden)]
    fn inject<N: Index, K: PerMember>(value: K::Of<Self::Member<N>>) -> Self::Any<K>;
    #[doc(hidden)]
    fn project<'x, N: Index, K: PerMember + 'x>(any: &'x Self::Any<K>) -> Option<&'x K::Of<Self::Member<N>>>
    where
        Self: 'x;
    #[doc(hidden)]
    fn project_mut<'x, N: Index, K: PerMember + 'x>(
        any: &'x mut Self::Any<K>,
    ) -> Option<&'x mut K::Of<Self::Member<N>>>
    where
        Self: 'x;

    /// Calls `handler` with a position that is known only at run time.
    ///
    /// # Panics
    ///
    /// May panic if `index` is not below [`SIZE`](Self::SIZE).
    fn dispatch<H: WithMember>(index: usize, handler: H) -> H::Output;
}

/// A type for each member of a family.
#[doc(hidden)]
pub trait PerMember {
    type Of<T: Repr>;
}

/// Work that is generic in the position of a member; see [`Family::dispatch`].
pub trait WithMember {
    /// What the work gives.
    type Output;
    /// Does the work for member `N`.
    fn call<N: Index>(self) -> Self::Output;
}

/// A family in which the names of all variables meet the bound `B`.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "the names of the variables in `{Self}` must be `Eq` and `Hash`",
    note = "that is the field of the `#[polytypic(var)]` variant"
)]
pub trait Names<B: Bound>: Family {
    fn proof<N: Index>() -> B::Proof<NameOf<Self::Member<N>>>;
}

/// The type `T` passes the compile-time test `Self`.
pub trait Accepts<T> {}

/// A family whose members all pass `Test`.
pub trait AllMembers<Test>: Family {}

impl<T: Repr<Family = Self, Functor: Walk<Any, Reads>>, Test: Accepts<T>> AllMembers<Test> for Single<T> {}

/// A member of the family `F`. Implemented for every `T: Repr<Family = F>`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a member of the family `{F}`",
    note = "list both types in one `polytypic::family!`, or put them in a `#[polytypic::module(family = Name)]`",
    note = "name a node as `&Plan`, not `&Arc<Plan>`; for `AnyNode`, use `as_graph()`, `visit_in`, `fold_mut_in` or `normalise`"
)]
pub trait MemberOf<F: Family>: Repr {
    #[doc(hidden)]
    fn from_ref(member: &F::Member<Self::Index>) -> &Self;
    #[doc(hidden)]
    fn from_mut(member: &mut F::Member<Self::Index>) -> &mut Self;
}

// Through `SameFamily`, not `Family = F`, so that a stranger gets the message above.
#[diagnostic::do_not_recommend]
impl<F: Family, T: Repr<Family: SameFamily<F>>> MemberOf<F> for T {
    #[inline(always)]
    fn from_ref(member: &F::Member<T::Index>) -> &T {
        T::Family::same_ref::<T::Index>(member)
    }
    #[inline(always)]
    fn from_mut(member: &mut F::Member<T::Index>) -> &mut T {
        T::Family::same_mut::<T::Index>(member)
    }
}

#[doc(hidden)]
pub trait SameFamily<F: Family>: Family {
    fn same_ref<N: Index>(member: &F::Member<N>) -> &Self::Member<N>;
    fn same_mut<N: Index>(member: &mut F::Member<N>) -> &mut Self::Member<N>;
}

impl<F: Family> SameFamily<F> for F {
    #[inline(always)]
    fn same_ref<N: Index>(member: &F::Member<N>) -> &F::Member<N> {
        member
    }
    #[inline(always)]
    fn same_mut<N: Index>(member: &mut F::Member<N>) -> &mut F::Member<N> {
        member
    }
}

/// The family of a type that recurses with itself alone.
#[derive(Debug)]
pub struct Single<T>(PhantomData<fn() -> T>);

impl<T: Repr<Family = Self, Functor: Walk<Any, Reads>>> Family for Single<T> {
    type Params = T::Params;
    type Member<N: Index> = T;
    type Codes = One<T::Functor>;
    type Storage<K: Collection> = K;
    type Any<K: PerMember> = K::Of<T>;
    const SIZE: usize = 1;

    #[inline]
    fn inject<N: Index, K: PerMember>(value: K::Of<T>) -> K::Of<T> {
        value
    }
    #[inline]
    fn project<'x, N: Index, K: PerMember + 'x>(any: &'x K::Of<T>) -> Option<&'x K::Of<T>>
    where
        Self: 'x,
    {
        Some(any)
    }
    #[inline]
    fn project_mut<'x, N: Index, K: PerMember + 'x>(any: &'x mut K::Of<T>) -> Option<&'x mut K::Of<T>>
    where
        Self: 'x,
    {
        Some(any)
    }
    #[inline]
    fn dispatch<H: WithMember>(_: usize, handler: H) -> H::Output {
        handler.call::<T::Index>()
    }
}

impl<T: Repr<Family = Self, Functor: Walk<Any, Reads>>, B: Holds<NameOf<T>>> Names<B> for Single<T> {
    #[inline]
    fn proof<N: Index>() -> B::Proof<NameOf<T>> {
        B::PROOF
    }
}
