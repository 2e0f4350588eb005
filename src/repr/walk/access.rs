//! What a walk may do to its source. Writing or moving through a shared pointer must be able to
//! copy what it points to, and nothing can be moved out of a type with `Drop`.

use core::marker::PhantomData;

use crate::repr::Index;
use crate::repr::code::{
    Args, AtLeaf, Copier, Gauge, Group, Inner, LentArgs, Loan, Scope, StoredArgs, Typed, clone_measured,
};

/// One of [`Reads`], [`Writes`] and [`Moves`]. Sealed.
pub trait Access {
    /// The right to copy a `C` out of a shared pointer.
    #[doc(hidden)]
    type Permit<C: Typed>: Copy;
}

/// The access of a walk over shared references. It asks nothing of the type.
#[derive(Debug)]
pub enum Reads {}

/// The access of a walk over mutable references in scope `E`. It needs `Clone` behind `Rc` and `Arc`.
#[derive(Debug)]
pub struct Writes<E>(PhantomData<E>);

/// The access of a walk that consumes values in scope `E`: as [`Writes`], and no type has `Drop`.
#[derive(Debug)]
pub struct Moves<E>(PhantomData<E>);

/// The access `A`, inside a wrapper of group `G` with the arguments `Arguments`.
#[derive(Debug)]
pub struct Within<A, G, Arguments>(PhantomData<(A, G, Arguments)>);

/// The field `C` of such a wrapper, seen from outside.
#[derive(Debug)]
pub struct Wrapped<C, G, Arguments>(PhantomData<(C, G, Arguments)>);

impl<C: Typed, G: Group, A: Args> Typed for Wrapped<C, G, A> {
    type Stored<E: Scope> = C::Stored<Inner<G, StoredArgs<A, E>>>;

    fn measure<'v, 't: 'v, E: Scope + 't>(field: &'v Self::Stored<E>, gauge: &mut Gauge<'v, 't>)
    where
        Self: 't,
    {
        C::measure::<Inner<G, StoredArgs<A, E>>>(field, gauge);
    }
    fn at_leaf<E: Scope, V: AtLeaf<E>>(value: &V::Of<Self::Stored<E>>, work: &mut V) {
        struct Outside<'w, V>(&'w mut V);
        impl<G: Group, A: Args, E: Scope, V: AtLeaf<E>> AtLeaf<Inner<G, StoredArgs<A, E>>> for Outside<'_, V> {
            type Of<T> = V::Of<T>;

            fn param<N: Index>(&mut self, value: &V::Of<<A::At<N> as Typed>::Stored<E>>) {
                <A::At<N>>::at_leaf::<E, V>(value, self.0);
            }
        }
        C::at_leaf::<Inner<G, StoredArgs<A, E>>, _>(value, &mut Outside(work));
    }
}

/// The access may meet a `C` behind a shared pointer.
pub trait MayShare<C: Typed>: Access {
    const PERMIT: Self::Permit<C>;
}

/// The access may meet a type with `Drop`.
#[diagnostic::on_unimplemented(
    message = "this scheme moves the fields out of a type that is marked `#[polytypic(has_drop)]`",
    note = "use a scheme that borrows or works in place, such as `cata` or `transform_up`"
)]
pub trait MayMeetDrop {}

/// The access can be used on a source in scope `E`.
#[doc(hidden)]
pub trait Fits<E: Scope>: Access {
    fn copier<C: Typed>(permit: Self::Permit<C>) -> Copier<C::Stored<E>>;
}

/// The access to a pair of sources.
pub trait Split: Access {
    type Left: Access;
    type Right: Access;

    fn split<C: Typed>(permit: Self::Permit<C>) -> (Permit<Self::Left, C>, Permit<Self::Right, C>);
}

type Permit<A, C> = <A as Access>::Permit<C>;

impl Access for Reads {
    type Permit<C: Typed> = ();
}

impl<C: Typed> MayShare<C> for Reads {
    const PERMIT: () = ();
}

#[diagnostic::do_not_recommend]
impl MayMeetDrop for Reads {}

impl<E: Scope> Fits<E> for Reads {
    #[inline]
    fn copier<C: Typed>((): ()) -> Copier<C::Stored<E>> {
        None
    }
}

impl Split for Reads {
    type Left = Self;
    type Right = Self;

    #[inline]
    fn split<C: Typed>((): ()) -> ((), ()) {
        ((), ())
    }
}

macro_rules! copies_on_write {
    ($($access:ident),*) => {$(
        impl<E: Scope> Access for $access<E> {
            type Permit<C: Typed> = fn(&C::Stored<E>) -> C::Stored<E>;
        }

        impl<E: Scope, C: Typed<Stored<E>: Clone>> MayShare<C> for $access<E> {
            const PERMIT: Self::Permit<C> = clone_measured::<C, E>;
        }

        impl<E: Scope> Fits<E> for $access<E> {
            #[inline]
            fn copier<C: Typed>(permit: Self::Permit<C>) -> Copier<C::Stored<E>> {
                Some(permit)
            }
        }
    )*};
}
copies_on_write!(Writes, Moves);

#[diagnostic::do_not_recommend]
impl<E> MayMeetDrop for Writes<E> {}

impl<L: Access, R: Access> Access for (L, R) {
    type Permit<C: Typed> = (L::Permit<C>, R::Permit<C>);
}

impl<C: Typed, L: MayShare<C>, R: MayShare<C>> MayShare<C> for (L, R) {
    const PERMIT: Self::Permit<C> = (L::PERMIT, R::PERMIT);
}

#[diagnostic::do_not_recommend]
impl<L: MayMeetDrop, R: MayMeetDrop> MayMeetDrop for (L, R) {}

impl<L: Access, R: Access> Split for (L, R) {
    type Left = L;
    type Right = R;

    #[inline]
    fn split<C: Typed>(permit: Self::Permit<C>) -> Self::Permit<C> {
        permit
    }
}

impl<A: Access, G: Group, Arguments: Args> Access for Within<A, G, Arguments> {
    type Permit<C: Typed> = A::Permit<Wrapped<C, G, Arguments>>;
}

impl<C: Typed, A, G: Group, Arguments: Args> MayShare<C> for Within<A, G, Arguments>
where
    A: MayShare<Wrapped<C, G, Arguments>>,
{
    const PERMIT: Self::Permit<C> = A::PERMIT;
}

impl<E: Scope, A: Fits<E>, G: Group, Arguments: Args> Fits<Inner<G, StoredArgs<Arguments, E>>>
    for Within<A, G, Arguments>
{
    #[inline]
    fn copier<C: Typed>(permit: Self::Permit<C>) -> Copier<C::Stored<Inner<G, StoredArgs<Arguments, E>>>> {
        A::copier::<Wrapped<C, G, Arguments>>(permit)
    }
}

// The results that a borrowed fold puts in a wrapper are never shared.
impl<'a, L: Loan<'a>, A: Access, G: Group, Arguments: Args + 'a> Fits<Inner<G, LentArgs<'a, Arguments, L>>>
    for Within<A, G, Arguments>
{
    fn copier<C: Typed>(_: Self::Permit<C>) -> Copier<C::Stored<Inner<G, LentArgs<'a, Arguments, L>>>> {
        None
    }
}

impl<A: Split, G: Group, Arguments: Args> Split for Within<A, G, Arguments> {
    type Left = Within<A::Left, G, Arguments>;
    type Right = Within<A::Right, G, Arguments>;

    #[inline]
    fn split<C: Typed>(permit: Self::Permit<C>) -> (Permit<Self::Left, C>, Permit<Self::Right, C>) {
        A::split::<Wrapped<C, G, Arguments>>(permit)
    }
}
