//! The family of the terms over a family.

use core::marker::PhantomData;

use typenum::B0;

use super::Term;
use crate::repr::code::{Codes, Collection, Const, Sum};
use crate::repr::walk::{Access, Bound, Decided, Holds, Walk, WalkAll};
use crate::repr::{Accepts, AllMembers, Family, Index, Names, PerMember, Repr, WithMember};

/// The family of [`Term<T, V>`], where `F` is that of `T`.
#[derive(Debug)]
pub struct Terms<F, V>(PhantomData<fn() -> (F, V)>);

/// `X`, which is about the members of a family, made to be about their terms.
#[derive(Debug)]
pub struct Lifted<X, V>(PhantomData<(X, V)>);

impl<K: PerMember, V> PerMember for Lifted<K, V> {
    type Of<T: Repr> = K::Of<Term<T, V>>;
}

impl<T: Repr, V, Test: Accepts<Term<T, V>>> Accepts<T> for Lifted<Test, V> {}

impl<Cs: Codes, V> Codes for Lifted<Cs, V> {
    type At<N: Index> = Sum<Cs::At<N>, Const<V>>;
    type Plain = B0;
    type Portable = B0;
    const SHARES: bool = false;
    const WIDEST: usize = Cs::WIDEST + 1;
}

impl<B, A, Cs: Decided<B, A>, V> Decided<B, A> for Lifted<Cs, V> {}

impl<B: Bound, A: Access, Cs: WalkAll<B, A>, V> WalkAll<B, A> for Lifted<Cs, V>
where
    Const<V>: Walk<B, A>,
{
    type Proof<N: Index> = Sum<Cs::Proof<N>, Const<V>>;
}

impl<F: Family, V> Family for Terms<F, V> {
    type Params = F::Params;
    type Member<N: Index> = Term<F::Member<N>, V>;
    type Codes = Lifted<F::Codes, V>;
    // A term is a pointer itself.
    type Storage<K: Collection> = K::Bare;
    type Any<K: PerMember> = F::Any<Lifted<K, V>>;
    const SIZE: usize = F::SIZE;

    #[inline]
    fn inject<N: Index, K: PerMember>(value: K::Of<Self::Member<N>>) -> Self::Any<K> {
        F::inject::<N, Lifted<K, V>>(value)
    }
    #[inline]
    fn project<'x, N: Index, K: PerMember + 'x>(any: &'x Self::Any<K>) -> Option<&'x K::Of<Self::Member<N>>>
    where
        Self: 'x,
    {
        F::project::<N, Lifted<K, V>>(any)
    }
    #[inline]
    fn project_mut<'x, N: Index, K: PerMember + 'x>(
        any: &'x mut Self::Any<K>,
    ) -> Option<&'x mut K::Of<Self::Member<N>>>
    where
        Self: 'x,
    {
        F::project_mut::<N, Lifted<K, V>>(any)
    }
    #[inline]
    fn dispatch<H: WithMember>(index: usize, handler: H) -> H::Output {
        F::dispatch(index, handler)
    }
}

impl<F: Family, V, B: Holds<V>> Names<B> for Terms<F, V> {
    #[inline]
    fn proof<N: Index>() -> B::Proof<V> {
        B::PROOF
    }
}

impl<F: AllMembers<Lifted<Test, V>>, V, Test> AllMembers<Test> for Terms<F, V> {}
