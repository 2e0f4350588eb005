//! The nodes that a pass is about: those of one member, or of all.

use core::marker::PhantomData;

use typenum::U0;

use super::direct::{Direct, Parent, direct_mut};
use crate::layer::tagged::Tagged;
use crate::layer::{Muts, Refs};
use crate::repr::code::{Functor, Ref};
use crate::repr::{Env, Family, Index, MemberOf, Members, Repr, Stored, WithMember};
use crate::schemes::{Query, Transform, Writable, WritableFamily};

/// A node of any member of the family `F`. Every `&T` and `&mut T` of the family coerces to it.
///
/// Where a pass takes the type of a member, this stands for all of them, so that one closure can treat
/// binders in `Stmt` and variables in `Expr`.
///
/// | method | gives |
/// | --- | --- |
/// | `get::<U>()`, `get_mut::<U>()` | the node, if it is a `U`; a pattern is enough to infer that |
/// | `direct::<U>()`, `direct_mut::<U>()`, `constructor_name()` | as in [`Passes`](super::Passes) |
///
/// ```
/// use polytypic::passes::*;
///
/// #[polytypic::module]
/// mod ast {
///     pub enum Expr { Num(i64), Block(Vec<Stmt>) }
///     pub enum Stmt { Print(Expr) }
/// }
/// use ast::*;
///
/// fn total(node: &AnyNode<ExprFamily>) -> i64 {
///     match node.get() {
///         Some(Expr::Num(n)) => *n,
///         _ => node.direct().map(total).sum(),
///     }
/// }
/// # fn main() {
/// assert_eq!(total(&Expr::Block(vec![Stmt::Print(Expr::Num(7))])), 7);
/// # }
/// ```
pub type AnyNode<'a, F> = dyn Member<F> + 'a;

/// What is behind an [`AnyNode`]. Each method is compiled for each member, so there are few.
pub trait Member<F: Family> {
    #[doc(hidden)]
    fn index(&self) -> usize;
    #[doc(hidden)]
    fn tagged<'a>(&'a self) -> Tagged<F, Refs<'a, Members<F>>>
    where
        F: 'a;
    #[doc(hidden)]
    fn tagged_mut<'a>(&'a mut self) -> Tagged<F, Takeable<Muts<'a, Members<F>>>>
    where
        F: 'a;
}

#[derive(Debug)]
pub struct Takeable<E>(PhantomData<E>);

impl<E: Env> Env for Takeable<E> {
    type At<N: Index> = Option<E::At<N>>;
}

#[diagnostic::do_not_recommend]
impl<T: Repr> Member<T::Family> for T {
    #[inline]
    fn index(&self) -> usize {
        T::Index::VALUE
    }
    #[inline]
    fn tagged<'a>(&'a self) -> Tagged<T::Family, Refs<'a, Members<T::Family>>>
    where
        T::Family: 'a,
    {
        Tagged::new::<T::Index>(self)
    }
    #[inline]
    fn tagged_mut<'a>(&'a mut self) -> Tagged<T::Family, Takeable<Muts<'a, Members<T::Family>>>>
    where
        T::Family: 'a,
    {
        Tagged::new::<T::Index>(Some(self))
    }
}

impl<'x, F: Family> dyn Member<F> + 'x {
    /// The node, if it is a `U`.
    #[inline]
    pub fn get<U: MemberOf<F>>(&self) -> Option<&U> {
        Some(U::from_ref(self.tagged().get::<U::Index>()?))
    }

    /// The node, if it is a `U`.
    #[inline]
    pub fn get_mut<U: MemberOf<F>>(&mut self) -> Option<&mut U> {
        Some(U::from_mut(self.tagged_mut().get_mut::<U::Index>()?.take()?))
    }

    /// See [`Passes::direct`](super::Passes::direct).
    #[inline]
    pub fn direct<'a, U: Nodes<F> + ?Sized + 'a>(
        &'a self,
    ) -> impl Iterator<Item = &'a U> + Clone + use<'a, 'x, F, U> {
        Direct::<F, Self, U>::new(self)
    }

    /// See [`Passes::direct_mut`](super::Passes::direct_mut).
    #[inline]
    pub fn direct_mut<'a, U: Nodes<F> + ?Sized + 'a>(
        &'a mut self,
    ) -> impl Iterator<Item = &'a mut U> + use<'a, 'x, F, U>
    where
        F::Member<U0>: Writable,
    {
        direct_mut::<F, Self, U, false>(self)
    }

    /// See [`Passes::constructor_name`](super::Passes::constructor_name).
    pub fn constructor_name(&self) -> &'static str {
        struct Name<'a, F: Family>(&'a AnyNode<'a, F>);
        impl<F: Family> WithMember for Name<'_, F> {
            type Output = &'static str;

            fn call<N: Index>(self) -> &'static str {
                constructor_name(self.0.expect::<N>())
            }
        }
        F::dispatch(self.index(), Name(self))
    }

    pub(super) fn select<U: Nodes<F> + ?Sized>(&self) -> Option<&U> {
        struct Select<'a, F: Family, U: ?Sized>(&'a AnyNode<'a, F>, PhantomData<&'a U>);
        impl<'a, F: Family, U: Nodes<F> + ?Sized> WithMember for Select<'a, F, U> {
            type Output = Option<&'a U>;

            fn call<N: Index>(self) -> Option<&'a U> {
                U::select::<N>(self.0.expect::<N>())
            }
        }
        F::dispatch(self.index(), Select(self, PhantomData))
    }

    #[inline]
    pub(crate) fn expect<N: Index>(&self) -> &F::Member<N> {
        self.tagged().expect::<N>()
    }

    #[inline]
    pub(crate) fn expect_mut<N: Index>(&mut self) -> &mut F::Member<N> {
        self.tagged_mut().get_mut::<N>().and_then(Option::take).expect("a node is read at its own index")
    }
}

pub(crate) fn constructor_name<T: Repr>(value: &T) -> &'static str {
    T::INFO.variant(variant_of(value)).name()
}

#[inline]
pub(crate) fn variant_of<T: Repr>(value: &T) -> usize {
    T::Functor::variant::<Ref<Stored<T::Family>>>(&value.view())
}

/// The nodes that a pass is about: a member of the family `F`, or [`AnyNode`] for all.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a member of the family `{F}`",
    note = "a pass is about one member, or about `AnyNode<_>`; to reach a constant by its type, use `for_each_leaf`",
    note = "name a node as `Plan`, not `Arc<Plan>`; `replace_children` gives the pointers"
)]
pub trait Nodes<F: Family> {
    #[doc(hidden)]
    const ONLY: Option<usize>;
    #[doc(hidden)]
    fn select<N: Index>(node: &F::Member<N>) -> Option<&Self>;
    #[doc(hidden)]
    fn select_mut<N: Index>(node: &mut F::Member<N>) -> Option<&mut Self>;
}

/// Whether the member at `index` is among the nodes `U`.
pub(super) const fn takes<F: Family, U: Nodes<F> + ?Sized>(index: usize) -> bool {
    if let Some(only) = U::ONLY { only == index } else { true }
}

#[diagnostic::do_not_recommend]
impl<F: Family, U: MemberOf<F>> Nodes<F> for U {
    const ONLY: Option<usize> = Some(U::Index::VALUE);

    #[inline(always)]
    fn select<N: Index>(node: &F::Member<N>) -> Option<&U> {
        node.as_member()
    }
    #[inline(always)]
    fn select_mut<N: Index>(node: &mut F::Member<N>) -> Option<&mut U> {
        node.as_member_mut()
    }
}

#[diagnostic::do_not_recommend]
impl<'x, F: Family + 'x> Nodes<F> for AnyNode<'x, F> {
    const ONLY: Option<usize> = None;

    #[inline(always)]
    fn select<N: Index>(node: &F::Member<N>) -> Option<&Self> {
        Some(node)
    }
    #[inline(always)]
    fn select_mut<N: Index>(node: &mut F::Member<N>) -> Option<&mut Self> {
        Some(node)
    }
}

/// [`Nodes`] among which is the root, a `T`.
#[diagnostic::on_unimplemented(
    message = "this pass needs a result for its root, a `{T}`, but its closures are for `{Self}`",
    note = "call it on a `{Self}`, or write the closures for `AnyNode<_>`"
)]
pub trait Covers<T: Repr>: Nodes<T::Family> {}

#[diagnostic::do_not_recommend]
impl<T: Repr> Covers<T> for T {}

#[diagnostic::do_not_recommend]
impl<'x, T: Repr<Family = F>, F: Family + 'x> Covers<T> for AnyNode<'x, F> {}

impl<F: Family> Parent<F> for AnyNode<'_, F> {
    #[inline]
    fn each<'a, U: Nodes<F> + ?Sized + 'a, E>(
        &'a self,
        each: impl FnMut(&'a U) -> Result<(), E>,
    ) -> Result<(), E> {
        struct Open<'a, F: Family, U: ?Sized, Each>(&'a AnyNode<'a, F>, Each, PhantomData<&'a U>);
        impl<'a, F: Family, U: Nodes<F> + ?Sized, E, Each: FnMut(&'a U) -> Result<(), E>> WithMember
            for Open<'a, F, U, Each>
        {
            type Output = Result<(), E>;

            #[inline]
            fn call<N: Index>(self) -> Result<(), E> {
                self.0.expect::<N>().each(self.1)
            }
        }
        F::dispatch(self.index(), Open(self, each, PhantomData))
    }

    #[inline]
    fn each_mut<'a, U: Nodes<F> + ?Sized + 'a, E, const THROUGH: bool>(
        &'a mut self,
        each: impl FnMut(&'a mut U) -> Result<(), E>,
    ) -> Result<(), E>
    where
        F: WritableFamily,
    {
        struct Open<'a, F: Family, U: ?Sized, Each, const THROUGH: bool>(
            &'a mut AnyNode<'a, F>,
            Each,
            PhantomData<&'a U>,
        );
        impl<'a, F: WritableFamily, U: Nodes<F> + ?Sized, E, Each, const THROUGH: bool> WithMember
            for Open<'a, F, U, Each, THROUGH>
        where
            Each: FnMut(&'a mut U) -> Result<(), E>,
        {
            type Output = Result<(), E>;

            #[inline]
            fn call<N: Index>(self) -> Result<(), E> {
                self.0.expect_mut::<N>().each_mut::<U, E, THROUGH>(self.1)
            }
        }
        F::dispatch(self.index(), Open::<F, U, _, THROUGH>(self, each, PhantomData))
    }
}
