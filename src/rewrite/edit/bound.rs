//! What rewriting asks of a type.

use alloc::boxed::Box;
use core::any::Any as Erased;
use core::marker::PhantomData;

use crate::layer::kept::Kept;
use crate::plumbing::gate;
use crate::repr::code::{Comp, Const, Copier, Data, Par, Rec, Scope, Typed};
use crate::repr::walk::{Access, Any, Decided, Fits, MayMeetDrop, MayShare, WalkAll, Wrapped, Writes};
use crate::repr::{CodesOf, Family, Repr, Stored};
use crate::schemes::Writable;

/// A type that [`Rewrite`](crate::rewrite::Rewrite) can change.
///
/// Every [`Writable`] type is one, with one exception. If an `Rc` or `Arc` holds more than a member or a slice of
/// them, as in `Rc<Spanned<Expr<'a>>>`, that must be `'static`. Make a member of the wrapper if it is not.
pub trait Rewritable: Writable<Family: RewritableFamily> {}

gate! {
    rewritable<T: Repr>, "the trait bound `{T}: Rewritable` is not satisfied",
    where CodesOf<T>: Decided<Any, Keeps<Stored<T::Family>>>
}

impl<Eligible, F: Family<Codes: WalkAll<Any, Writes<Stored<F>>>> + RewritableFamily> Rewritable for Eligible
where
    (): rewritable::Gate<Eligible>,
    rewritable::Past<Eligible>: Repr<Family = F>,
{
}

pub trait RewritableFamily: Family<Codes: WalkAll<Any, Keeps<Stored<Self>>>> {}

impl<F: Family<Codes: WalkAll<Any, Keeps<Stored<F>>>>> RewritableFamily for F {}

/// The access of a walk that writes in scope `E`, and keeps shared pointers for their other holders.
#[derive(Debug)]
pub struct Keeps<E>(PhantomData<E>);

/// What such a walk can do with a `T` behind a counted pointer.
#[derive(Debug)]
pub struct Rights<T> {
    pub clone: fn(&T) -> T,
    /// A pointer to members is kept under their position in the family. Any other has only its `TypeId`.
    pub eraser: Option<Eraser<T>>,
}

type Eraser<T> = (fn(Kept<T>) -> Box<dyn Erased>, fn(&dyn Erased) -> Option<&Kept<T>>);

impl<T> Clone for Rights<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Rights<T> {}

impl<E: Scope> Access for Keeps<E> {
    // A function, since the walk hands it on for each pointer.
    type Permit<C: Typed> = fn() -> Rights<C::Stored<E>>;
}

#[diagnostic::do_not_recommend]
impl<E> MayMeetDrop for Keeps<E> {}

impl<E: Scope> Fits<E> for Keeps<E> {
    #[inline]
    fn copier<C: Typed>(_: Self::Permit<C>) -> Copier<C::Stored<E>> {
        // The pass takes each pointer that it writes behind. The walk itself gets only empty slices.
        None
    }
}

impl<E: Scope, C: Typed<Stored<E>: Clone> + Erasable<C::Stored<E>>> MayShare<C> for Keeps<E> {
    const PERMIT: Self::Permit<C> = || Rights { clone: Clone::clone, eraser: C::ERASER };
}

/// A code whose values, which are `T`, can be kept if they need to be.
pub trait Erasable<T> {
    const ERASER: Option<Eraser<T>> = None;
}

impl<T, N> Erasable<T> for Rec<N> {}
impl<T, N, R> Erasable<T> for Par<N, R> {}
impl<T, K, R> Erasable<T> for Const<K, R> {}
impl<T, C> Erasable<T> for Data<C> {}

const fn eraser<T: 'static>() -> Option<Eraser<T>> {
    Some((|kept| Box::new(kept), |erased| erased.downcast_ref()))
}

impl<T: 'static, K, C> Erasable<T> for Comp<K, C> {
    const ERASER: Option<Eraser<T>> = eraser();
}

impl<T: 'static, C, G, Arguments> Erasable<T> for Wrapped<C, G, Arguments> {
    const ERASER: Option<Eraser<T>> = eraser();
}
