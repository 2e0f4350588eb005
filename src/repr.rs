//! `Repr`, and the families that its types belong to.

use core::convert::Infallible;
use core::marker::PhantomData;

use typenum::B1;

use crate::code::{
    Codes, Collection, Datatypes, Functor, Gauge, Group, Mut, Naming, One, Own, Ref, Scope, Wrapper,
    dispose_member,
};
use crate::plumbing::{Env, Index, Instance};
use crate::reflect::TypeInfo;
use crate::stack::Stack;
use crate::walk::{Any, Bound, Holds, Reads, Walk, WalkAll};

/// A datatype, described by a code. Every scheme of this crate works on it.
///
/// Derive it, or [implement it by hand](crate::guide::by_hand). The four conversions are the
/// thesis' `out` and `in`; none of them recurses. `in_(out(x)) = x`, and all three views show the
/// same fields in the same order.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not implement `Repr`",
    note = "add `#[derive(Repr)]` to `{Self}`; a member of a family also needs `#[polytypic(family = ..)]`"
)]
pub trait Repr: Sized {
    /// The structure of one layer, from the types in [`code`](crate::code).
    type Functor: Functor;
    /// The type parameters, as an `HList`.
    type Params: Env;
    /// The types that this one recurses with: [`Single<Self>`], or one from [`family!`](crate::family).
    type Family: Family<Params = Self::Params, Member<Self::Index> = Self>;
    /// The position in the family; `U0` in a [`Single`].
    type Index: Index;
    /// The layer that algebras match on: [`Anonymous<Self::Functor>`](crate::Anonymous), or a [`Naming`] of yours.
    type Naming: Naming<Functor = Self::Functor>;
    /// Which values are unification variables: [`NoVariables`], or a [`Variables`] of yours.
    type Variables: Variables<Self>;

    /// The names of the type, its constructors and their fields, for printing and reflection.
    const INFO: &'static TypeInfo = &TypeInfo::UNNAMED;

    /// The top layer, with references to the fields.
    fn view(&self) -> View<'_, Self>;

    /// The top layer, with mutable references to the fields.
    fn view_mut(&mut self) -> ViewMut<'_, Self>;

    /// Takes the top layer apart.
    ///
    /// # Panics
    ///
    /// For a type with `Drop`. The schemes refuse such a type at compile time instead.
    fn out<'a>(self) -> Parts<'a, Self>
    where
        Self: 'a;

    /// Builds a value from the parts of its top layer.
    fn in_<'a>(parts: Parts<'a, Self>) -> Self
    where
        Self: 'a;
}

/// One anonymous layer of `T`, with its fields in form `F`.
pub type Value<'a, T, F> = <<T as Repr>::Functor as Functor>::Value<'a, F>;
/// What [`Repr::view`] returns.
pub type View<'a, T> = Value<'a, T, Ref<Stored<<T as Repr>::Family>>>;
/// What [`Repr::view_mut`] returns.
pub type ViewMut<'a, T> = Value<'a, T, Mut<Stored<<T as Repr>::Family>>>;
/// What [`Repr::out`] returns. It borrows nothing; `'a` is any lifetime that `T` outlives.
pub type Parts<'a, T> = Value<'a, T, Own<Stored<<T as Repr>::Family>>>;

/// Tells the unification variables among the values of `T`.
pub trait Variables<T> {
    /// What identifies a variable.
    type Name;
    /// The name of `value`, if it is a variable. A variable has no children.
    fn name(value: &T) -> Option<&Self::Name>;

    /// `false` if no value of the constructor at this position is a variable. It only saves work.
    #[inline]
    fn may_be_variable(_variant: usize) -> bool {
        true
    }
}

/// The [`Variables`] of a type that has none.
#[derive(Debug)]
pub enum NoVariables {}

impl<T> Variables<T> for NoVariables {
    type Name = Infallible;

    #[inline]
    fn name(_: &T) -> Option<&Infallible> {
        None
    }
    #[inline]
    fn may_be_variable(_: usize) -> bool {
        false
    }
}

/// What identifies a variable of `T`: the payload of its `#[polytypic(var)]` variant.
pub type NameOf<T> = <<T as Repr>::Variables as Variables<T>>::Name;

/// A type whose variables can be made from their names.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot make a variable from a name",
    note = "mark one variant `#[polytypic(var)]` (its ignored fields need `Default`), or use `Term<{Self}>`"
)]
pub trait HasVariables: Repr {
    /// The variable called `name`.
    fn variable(name: NameOf<Self>) -> Self;
}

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
    note = "list both types in one `polytypic::family!`, or put them in a `#[polytypic::module(family = Name)]`"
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
    #[inline]
    fn from_ref(member: &F::Member<T::Index>) -> &T {
        T::Family::same_ref::<T::Index>(member)
    }
    #[inline]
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
    #[inline]
    fn same_ref<N: Index>(member: &F::Member<N>) -> &F::Member<N> {
        member
    }
    #[inline]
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

/// The scope in which the fields of family `F` have the types that they were declared with.
#[derive(Debug)]
pub struct Stored<F>(PhantomData<F>);

impl<F: Family> Scope for Stored<F> {
    type Params = F::Params;
    type Recs = Members<F>;
    type Storage<K: Collection> = F::Storage<K>;
    type Data = Self;
}

/// The environment of the members of `F`.
#[derive(Debug)]
pub struct Members<F>(PhantomData<F>);

impl<F: Family> Env for Members<F> {
    type At<N: Index> = F::Member<N>;

    #[inline]
    fn dispose<N: Index>(value: F::Member<N>, stack: &mut Stack) {
        dispose_member::<Stored<F>, N>(stack, value);
    }
    fn measure<'v, 't: 'v, N: Index>(value: &'v Self::At<N>, gauge: &mut Gauge<'v, 't>)
    where
        Self: 't,
    {
        gauge.member::<Stored<F>, N>(value);
    }
}

impl<F: Family> Datatypes for Stored<F> {
    type Codes = F::Codes;

    #[inline]
    fn info<N: Index>() -> &'static TypeInfo {
        <F::Member<N>>::INFO
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view<'a, N: Index>(value: &'a F::Member<N>) -> View<'a, F::Member<N>>
    where
        Self: 'a,
    {
        Repr::view(value)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view_mut<'a, N: Index>(value: &'a mut F::Member<N>) -> ViewMut<'a, F::Member<N>>
    where
        Self: 'a,
    {
        Repr::view_mut(value)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn out<'a, N: Index>(value: F::Member<N>) -> Parts<'a, F::Member<N>>
    where
        Self: 'a,
    {
        Repr::out(value)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_<'a, N: Index>(parts: Parts<'a, F::Member<N>>) -> F::Member<N>
    where
        Self: 'a,
    {
        <F::Member<N> as Repr>::in_(parts)
    }
}

/// The same type with the parameters `Params`: what `fmap`, `prop` and `zip` produce.
///
/// The derive implements it for every type with parameters.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot take the type parameters `{Params}`",
    note = "the new parameters must meet the bounds on the type's declaration"
)]
pub trait Rebind<Params>: Repr {
    /// The type with its parameters replaced.
    type Output: Repr<Params = Params, Index = Self::Index>;
}

impl<T: Repr<Params = frunk::HNil>> Rebind<frunk::HNil> for T {
    type Output = T;
}

/// A generic type that can carry the recursion of another, as `List` does for `Rose`.
///
/// It is implemented for the type with [`Hole`](crate::code::Hole) for each parameter, and by the
/// derive wherever the parameters have no bounds:
/// `impl Generic for List<Hole> { type Of<P: Env> = List<P::At<U0>>; }`
pub trait Generic: Repr {
    /// The type with the parameters `P`.
    type Of<P: Env>: Instance<Self::Family, Self::Functor, P>
    where
        Self::Family: Group;
}

/// A family whose members are all [`Generic`].
#[doc(hidden)]
pub trait GenericFamily: Family {
    type Generic<N: Index>: Generic<Family = Self, Functor = <Self::Codes as Codes>::At<N>>;
}

impl<T: Generic<Family = Self, Functor: Walk<Any, Reads>>> GenericFamily for Single<T> {
    type Generic<N: Index> = T;
}

impl<F: GenericFamily> Group for F {
    type Codes = F::Codes;
    type Of<N: Index, P: Env> = <F::Generic<N> as Generic>::Of<P>;
    type Naming<N: Index> = <F::Generic<N> as Repr>::Naming;

    #[inline]
    fn info<N: Index>() -> &'static TypeInfo {
        <F::Member<N>>::INFO
    }
}

impl<T: Generic<Family: GenericFamily<Codes: Codes<Portable = B1>>>> Wrapper for T {
    type Group = T::Family;
    type Index = T::Index;
}
