//! `Repr` itself.

use super::code::{Form, Functor, Leftovers, Mismatch, Mut, Naming, Nothing, Own, Pair, Ref, dispose_layer};
use super::walk::{Pass, Step, Walk, WalkAll, Walker};
use super::{Env, Family, Index, Stored, Variables};
use crate::plumbing::{Stack, TypeInfo};

/// A datatype, described by a code. Every scheme of this crate works on it.
///
/// Derive it, or [implement it by hand](crate::guide::by_hand). The four conversions are the
/// thesis' `out` and `in`; none of them recurses. `in_(out(x)) = x`, and all three views show the
/// same fields in the same order.
///
/// A derived type has it through the blanket impl below.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not implement `Repr`",
    note = "give a type of your own `#[derive(Repr)]`; a member of a family also needs `#[polytypic(family = ..)]`",
    note = "for a pointer, pass what it points to; put a `Vec` in a struct of the family; `cast` an `AnyHandle` first"
)]
pub trait Repr: Sized {
    /// The structure of one layer, from the types in [`code`](crate::code).
    type Functor: Functor;
    /// The type parameters, as an `HList`.
    type Params: Env;
    /// The types that this one recurses with: [`Single<Self>`](crate::Single), or one from [`family!`](crate::family).
    type Family: Family<Params = Self::Params, Member<Self::Index> = Self>;
    /// The position in the family; `U0` in a [`Single`](crate::Single).
    type Index: Index;
    /// The layer that algebras match on: [`Anonymous<Self::Functor>`](crate::Anonymous), or a [`Naming`] of yours.
    type Naming: Naming<Functor = Self::Functor>;
    /// Which values are unification variables: [`NoVariables`](crate::NoVariables), or a [`Variables`] of yours.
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

    // The same work on the named layer, which is what the schemes call. These defaults go through the
    // code, with a function for each of its nodes; a derived type has one function for the whole layer.
    // The trait is in the prelude, so their names and receivers must keep clear of users' own.

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __layer(this: &Self) -> Named<'_, Self, Ref<Stored<Self::Family>>> {
        Self::Naming::name(this.view())
    }
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __layer_mut(this: &mut Self) -> Named<'_, Self, Mut<Stored<Self::Family>>> {
        Self::Naming::name(this.view_mut())
    }
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __into_layer<'a>(this: Self) -> Named<'a, Self, Own<Stored<Self::Family>>>
    where
        Self: 'a,
    {
        Self::Naming::name(this.out())
    }
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __from_layer<'a>(layer: Named<'a, Self, Own<Stored<Self::Family>>>) -> Self
    where
        Self: 'a,
    {
        Self::in_(Self::Naming::unname(layer))
    }
    /// The layer, with the position of its constructor.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __numbered<'a, F: Form<'a>>(layer: Named<'a, Self, F>) -> (usize, Named<'a, Self, F>)
    where
        Self: 'a,
    {
        let value = Self::Naming::unname(layer);
        (Self::Functor::variant::<F>(&value), Self::Naming::name(value))
    }
    /// Drops each field without overflow.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __dispose(this: Self, stack: &mut Stack) {
        dispose_layer::<Self::Functor, Stored<Self::Family>>(this.out(), stack);
    }
    /// `__dispose` without recursion.
    #[doc(hidden)]
    fn __leave<'t>(this: Self, leftovers: &mut Leftovers<'t>)
    where
        Self: 't,
    {
        Self::Functor::leave_layer::<Stored<Self::Family>>(this.out(), leftovers);
    }
    /// `__walk` for a pass that builds nothing.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __visit<'a, N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        this: &'a Self,
    ) -> Result<(), P::Error>
    where
        P: Pass<'a, Source = Ref<Stored<Self::Family>>, Target = Nothing>,
        CodesOf<Self>: WalkAll<P::Bound, P::Access, At<N> = Self::Functor>,
    {
        Proof::<Self, N, P::Bound, P::Access>::walk(walker, this.view()).map(drop)
    }
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __visit_mut<'a, N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        this: &'a mut Self,
    ) -> Result<(), P::Error>
    where
        P: Pass<'a, Source = Mut<Stored<Self::Family>>, Target = Nothing>,
        CodesOf<Self>: WalkAll<P::Bound, P::Access, At<N> = Self::Functor>,
    {
        Proof::<Self, N, P::Bound, P::Access>::walk(walker, this.view_mut()).map(drop)
    }
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __visit_pair<'a, N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        (left, right): (&'a Self, &'a Self),
    ) -> Result<(), P::Error>
    where
        P: Pass<'a, Source = Pair<Stored<Self::Family>>, Target = Nothing, Error: From<Mismatch>>,
        CodesOf<Self>: WalkAll<P::Bound, P::Access, At<N> = Self::Functor>,
    {
        Proof::<Self, N, P::Bound, P::Access>::walk(walker, Self::Functor::zip(left.view(), right.view())?)
            .map(drop)
    }
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __walk<'a, N: Index, P: Pass<'a>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        layer: Named<'a, Self, P::Source>,
    ) -> Result<Named<'a, Self, P::Target>, P::Error>
    where
        Self: 'a,
        CodesOf<Self>: WalkAll<P::Bound, P::Access, At<N> = Self::Functor>,
    {
        Proof::<Self, N, P::Bound, P::Access>::walk(walker, Self::Naming::unname(layer))
            .map(Self::Naming::name)
    }
}

/// The named layer of `T`, with its fields in form `F`.
pub type Named<'a, T, F> = <<T as Repr>::Naming as Naming>::Layer<'a, F>;

/// Member `N` of the family of `T`.
pub(crate) type Member<T, N> = <<T as Repr>::Family as Family>::Member<N>;
/// The codes of the family of `T`.
pub(crate) type CodesOf<T> = <<T as Repr>::Family as Family>::Codes;
/// The proof that `T`, which is member `N`, can be walked.
// Each function looks it up itself. As a generic argument, debug information would spell out the whole
// code; behind a short name, rustc would work out the family's codes again for each member.
pub(crate) type Proof<T, N, B, A> = <CodesOf<T> as WalkAll<B, A>>::Proof<N>;

/// One anonymous layer of `T`, with its fields in form `F`.
pub type Value<'a, T, F> = <<T as Repr>::Functor as Functor>::Value<'a, F>;
/// What [`Repr::view`] returns.
pub type View<'a, T> = Value<'a, T, Ref<Stored<<T as Repr>::Family>>>;
/// What [`Repr::view_mut`] returns.
pub type ViewMut<'a, T> = Value<'a, T, Mut<Stored<<T as Repr>::Family>>>;
/// What [`Repr::out`] returns. It borrows nothing; `'a` is any lifetime that `T` outlives.
pub type Parts<'a, T> = Value<'a, T, Own<Stored<<T as Repr>::Family>>>;
