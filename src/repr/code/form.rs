//! Forms: what stands in the fields of a layer. One code serves borrowed, mutable and owned
//! layers, layers of results, and pairs of those.

use alloc::borrow::Cow;
use alloc::string::String;
use core::marker::PhantomData;

use super::{
    Codes, Collection, Copier, Entry, Field, Functor, Leftovers, Loan, Rec, Scope, Typed, dispose_layer,
};
use crate::plumbing::{Stack, TypeInfo};
use crate::repr::walk::{Closes, Out, Pass, Step, WalkAll, Walker};
use crate::repr::{Index, Named, Repr, Stored};

/// Gives a type to each field code. What it borrows lasts for `'a`.
pub trait Form<'a>: Sized + 'a {
    /// What stands for a field with code `C`.
    type Of<C: Field + 'a>;

    /// Drops a field that a failed traversal leaves behind, without overflow.
    #[inline]
    fn discard<C: Field + 'a>(field: Self::Of<C>) {
        drop(field);
    }
}

/// The fields as they are stored in scope `E`, held in mode `M`.
#[derive(Debug)]
pub struct Held<M, E>(PhantomData<(M, E)>);

/// The form whose fields are shared references.
pub type Ref<E> = Held<Borrowed, E>;
/// The form whose fields are mutable references.
pub type Mut<E> = Held<BorrowedMut, E>;
/// The form that owns its fields.
pub type Own<E> = Held<Moved, E>;

/// The form of a borrowed fold's layer: results for children, references for the rest.
#[derive(Debug)]
pub struct Lent<L>(PhantomData<L>);

/// The form whose fields are pairs.
#[derive(Debug)]
pub struct Both<F, G>(PhantomData<(F, G)>);

/// The form of two borrowed layers side by side.
pub type Pair<E> = Both<Ref<E>, Ref<E>>;

/// The form whose fields are `()`: the target of a traversal that builds nothing.
#[derive(Debug)]
pub enum Nothing {}

impl<'a, M: Mode<'a>, E: Scope + 'a> Form<'a> for Held<M, E> {
    type Of<C: Field + 'a> = M::Of<C::Stored<E>>;

    #[inline]
    fn discard<C: Field + 'a>(field: Self::Of<C>) {
        M::discard::<C, E>(field);
    }
}

impl<'a, L: Loan<'a>> Form<'a> for Lent<L> {
    type Of<C: Field + 'a> = C::Lent<'a, L>;

    #[inline]
    fn discard<C: Field + 'a>(field: Self::Of<C>) {
        if const { core::mem::needs_drop::<Self::Of<C>>() } {
            C::dispose_lent::<L>(field, &mut Stack::new());
        }
    }
}

impl<'a, F: Form<'a>, G: Form<'a>> Form<'a> for Both<F, G> {
    type Of<C: Field + 'a> = (F::Of<C>, G::Of<C>);

    #[inline]
    fn discard<C: Field + 'a>((left, right): Self::Of<C>) {
        F::discard::<C>(left);
        G::discard::<C>(right);
    }
}

impl<'a> Form<'a> for Nothing {
    type Of<C: Field + 'a> = ();
}

type Member<D, N> = <Rec<N> as Typed>::Stored<D>;
type Layer<'a, D, N, M> = <<<D as Datatypes>::Codes as Codes>::At<N> as Functor>::Value<'a, Held<M, D>>;

/// A scope whose children are datatypes that can be opened in turn.
#[doc(hidden)]
pub trait Datatypes: Scope<Data = Self> + Sized {
    type Codes: Codes;

    fn info<N: Index>() -> &'static TypeInfo;
    fn view<'a, N: Index>(value: &'a Member<Self, N>) -> Layer<'a, Self, N, Borrowed>
    where
        Self: 'a;
    fn view_mut<'a, N: Index>(value: &'a mut Member<Self, N>) -> Layer<'a, Self, N, BorrowedMut>
    where
        Self: 'a;
    fn out<'a, N: Index>(value: Member<Self, N>) -> Layer<'a, Self, N, Moved>
    where
        Self: 'a;
    fn in_<'a, N: Index>(parts: Layer<'a, Self, N, Moved>) -> Member<Self, N>
    where
        Self: 'a;

    /// Drops each field of `value` without overflow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn dispose_fields<N: Index>(value: Member<Self, N>, stack: &mut Stack) {
        dispose_layer::<<Self::Codes as Codes>::At<N>, Self>(Self::out::<N>(value), stack);
    }

    /// `dispose_fields` without recursion.
    fn leave_fields<'t, N: Index>(value: Member<Self, N>, leftovers: &mut Leftovers<'t>)
    where
        Self: 't,
    {
        <<Self::Codes as Codes>::At<N>>::leave_layer::<Self>(Self::out::<N>(value), leftovers);
    }

    /// `in ∘ walk ∘ out` on `value`, between the events that begin and end its node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_node<'a, N: Index, M: Mode<'a>, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        value: M::Of<Member<Self, N>>,
    ) -> Out<'a, P, Rec<N>>
    where
        Self: 'a,
        Self::Codes: WalkAll<P::Bound, P::Access>,
        P: Pass<'a, Source = Held<M, Self>, Target: Closes<'a, Self::Codes>>,
    {
        walker.node::<Self::Codes, N>(Self::info::<N>(), M::open::<Self, N>(value)).map(P::Target::close::<N>)
    }
}

/// One of `&T`, `&mut T` and `T`, and how to reach the parts of a value through it.
#[doc(hidden)]
pub trait Mode<'a>: Sized + 'static {
    type Of<T: 'a>;
    /// Whether it takes values apart for good (`true`) or changes them; `None` if it only reads.
    const MOVES: Option<bool>;

    fn peek<T: 'a>(value: &Self::Of<T>) -> &T;
    fn pair<A: 'a, B: 'a>(pair: Self::Of<(A, B)>) -> (Self::Of<A>, Self::Of<B>);
    fn either<A: 'a, B: 'a>(either: Self::Of<Result<A, B>>) -> Result<Self::Of<A>, Self::Of<B>>;
    fn text(text: Self::Of<String>) -> Cow<'a, str>;
    fn items<K: Collection + 'a, T: 'a>(
        items: Self::Of<K::Of<T>>,
        copy: Copier<T>,
    ) -> impl Iterator<Item = Entry<Self::Of<K::Key>, Self::Of<T>>>;
    fn open<D: Datatypes + 'a, N: Index>(value: Self::Of<Member<D, N>>) -> Layer<'a, D, N, Self>;
    fn open_named<T: Repr + 'a>(value: Self::Of<T>) -> Named<'a, T, Held<Self, Stored<T::Family>>>;
    /// The item of a collection that has at most one, and that nobody shares.
    fn item<K: Collection + 'a, T: 'a>(items: Self::Of<K::Of<T>>) -> Option<Self::Of<T>>;
    /// The items of a collection that nobody shares, without keys.
    #[inline]
    fn values<K: Collection + 'a, T: 'a>(items: Self::Of<K::Of<T>>) -> impl Iterator<Item = Self::Of<T>> {
        Self::items::<K, T>(items, None).map(|(_, item)| item)
    }

    #[inline]
    fn peek_mut<T: 'a>(_: &mut Self::Of<T>) -> Option<&mut T> {
        None
    }
    /// The reference, if that is what it is.
    #[inline]
    fn borrow<T: 'a>(_: &Self::Of<T>) -> Option<&'a T> {
        None
    }
    #[inline]
    fn discard<C: Field + 'a, E: Scope + 'a>(_: Self::Of<C::Stored<E>>) {}
}

/// The mode `&T`.
#[derive(Debug)]
pub enum Borrowed {}
/// The mode `&mut T`.
#[derive(Debug)]
pub enum BorrowedMut {}
/// The mode `T`.
#[derive(Debug)]
pub enum Moved {}

impl<'a> Mode<'a> for Borrowed {
    type Of<T: 'a> = &'a T;
    const MOVES: Option<bool> = None;

    #[inline]
    fn peek<'x, T: 'a>(value: &'x &'a T) -> &'x T {
        value
    }
    #[inline]
    fn borrow<T: 'a>(value: &&'a T) -> Option<&'a T> {
        Some(value)
    }
    #[inline]
    fn pair<A: 'a, B: 'a>((left, right): &'a (A, B)) -> (&'a A, &'a B) {
        (left, right)
    }
    #[inline]
    fn either<A: 'a, B: 'a>(either: &'a Result<A, B>) -> Result<&'a A, &'a B> {
        either.as_ref()
    }
    fn text(text: &'a String) -> Cow<'a, str> {
        Cow::Borrowed(text)
    }
    #[inline]
    fn items<K: Collection + 'a, T: 'a>(
        items: &'a K::Of<T>,
        _: Copier<T>,
    ) -> impl Iterator<Item = Entry<&'a K::Key, &'a T>> {
        K::iter(items)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<D: Datatypes + 'a, N: Index>(value: &'a Member<D, N>) -> Layer<'a, D, N, Self> {
        D::view::<N>(value)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_named<T: Repr + 'a>(value: &'a T) -> Named<'a, T, Held<Self, Stored<T::Family>>> {
        T::__layer(value)
    }
    #[inline]
    fn item<K: Collection + 'a, T: 'a>(items: &'a K::Of<T>) -> Option<&'a T> {
        K::sole_item(items)
    }
    #[inline]
    fn values<K: Collection + 'a, T: 'a>(items: &'a K::Of<T>) -> impl Iterator<Item = &'a T> {
        K::keyless(items)
    }
}

impl<'a> Mode<'a> for BorrowedMut {
    type Of<T: 'a> = &'a mut T;
    const MOVES: Option<bool> = Some(false);

    #[inline]
    fn peek<'x, T: 'a>(value: &'x &'a mut T) -> &'x T {
        value
    }
    #[inline]
    fn peek_mut<'x, T: 'a>(value: &'x mut &'a mut T) -> Option<&'x mut T> {
        Some(value)
    }
    #[inline]
    fn pair<A: 'a, B: 'a>((left, right): &'a mut (A, B)) -> (&'a mut A, &'a mut B) {
        (left, right)
    }
    #[inline]
    fn either<A: 'a, B: 'a>(either: &'a mut Result<A, B>) -> Result<&'a mut A, &'a mut B> {
        either.as_mut()
    }
    fn text(text: &'a mut String) -> Cow<'a, str> {
        Cow::Borrowed(text)
    }
    #[inline]
    fn items<K: Collection + 'a, T: 'a>(
        items: &'a mut K::Of<T>,
        copy: Copier<T>,
    ) -> impl Iterator<Item = Entry<&'a mut K::Key, &'a mut T>> {
        K::iter_mut(items, copy).map(|item| (None, item))
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<D: Datatypes + 'a, N: Index>(value: &'a mut Member<D, N>) -> Layer<'a, D, N, Self> {
        D::view_mut::<N>(value)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_named<T: Repr + 'a>(value: &'a mut T) -> Named<'a, T, Held<Self, Stored<T::Family>>> {
        T::__layer_mut(value)
    }
    #[inline]
    fn item<K: Collection + 'a, T: 'a>(items: &'a mut K::Of<T>) -> Option<&'a mut T> {
        K::sole_item_mut(items)
    }
    #[inline]
    fn values<K: Collection + 'a, T: 'a>(items: &'a mut K::Of<T>) -> impl Iterator<Item = &'a mut T> {
        K::iter_mut(items, None)
    }
}

impl<'a> Mode<'a> for Moved {
    type Of<T: 'a> = T;
    const MOVES: Option<bool> = Some(true);

    #[inline]
    fn peek<T: 'a>(value: &T) -> &T {
        value
    }
    #[inline]
    fn pair<A: 'a, B: 'a>(pair: (A, B)) -> (A, B) {
        pair
    }
    #[inline]
    fn either<A: 'a, B: 'a>(either: Result<A, B>) -> Result<A, B> {
        either
    }
    fn text(text: String) -> Cow<'a, str> {
        Cow::Owned(text)
    }
    #[inline]
    fn items<K: Collection + 'a, T: 'a>(
        items: K::Of<T>,
        copy: Copier<T>,
    ) -> impl Iterator<Item = Entry<K::Key, T>> {
        K::into_iter(items, copy)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<D: Datatypes + 'a, N: Index>(value: Member<D, N>) -> Layer<'a, D, N, Self> {
        D::out::<N>(value)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_named<T: Repr + 'a>(value: T) -> Named<'a, T, Held<Self, Stored<T::Family>>> {
        T::__into_layer(value)
    }
    #[inline]
    fn item<K: Collection + 'a, T: 'a>(items: K::Of<T>) -> Option<T> {
        K::into_sole_item(items)
    }
    #[inline]
    fn discard<C: Field + 'a, E: Scope + 'a>(field: C::Stored<E>) {
        if const { core::mem::needs_drop::<C::Stored<E>>() } {
            C::dispose::<E>(field, &mut Stack::new());
        }
    }
}
