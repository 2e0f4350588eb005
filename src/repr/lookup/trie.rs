//! Declared families keep their members in a trie keyed by the bits of the index, lowest first.
//! A lookup then takes log n steps, which keeps 600 members within rustc's recursion limit.
//!
//! Each property of all members (they can be walked, they are generic, their variables have names
//! with some trait) is a trait on the trie whose subtries have it too, and one entry in `Lookup`.

use core::convert::Infallible;
use core::marker::PhantomData;

use typenum::{B0, B1, UInt, UTerm};

use super::codes::{CodeTrie, Spelling, Trie, WalkTrie};
use super::{Env, Index};
use crate::repr::code::{Collection, Functor};
use crate::repr::walk::{Access, Any, Bound, Holds, Reads, Walk};
use crate::repr::{
    Accepts, AllMembers, Family, Generic, GenericFamily, NameOf, Names, PerMember, Repr, WithMember,
};

/// A family given by a list of members. [`family!`](crate::family) implements it.
pub trait Declared: Sized {
    /// The type parameters that all members share, as an `HList`.
    type Params: Env;
    /// The members, as a trie of [`Subtrie`] and [`End`].
    type Members: MemberTrie<Self, Codes: WalkTrie<Any, Reads>>;
    /// `B1` if there are no type parameters, so that the codes may go by the names of the subtries.
    type NamesCodes: Spelling;
    /// The number of members.
    const SIZE: usize;
}

/// The name of one node in the trie of the family `F`. Index 0 is `Here`, 2n is index n of `Even`, and
/// 2n + 1 is index n of `Odd`. No index reaches the root of an `Even`; any member may stand there.
///
/// With the trie written out, rustc would go through all of it for each lookup.
pub trait NamesSubtrie<F: Declared> {
    /// A member.
    type Here: Repr<Family = F, Params = F::Params>;
    /// A [`Subtrie`] or an [`End`].
    type Even: MemberTrie<F>;
    /// A [`Subtrie`] or an [`End`].
    type Odd: MemberTrie<F>;
}

/// The subtrie of the family `F` that `Name` stands for.
#[derive(Debug)]
pub struct Subtrie<F, Name>(PhantomData<(F, Name)>);

/// A trie that no index reaches. `Filler` is any member.
#[derive(Debug)]
pub struct End<Filler>(PhantomData<Filler>);

/// A value that belongs to one member of a trie.
#[derive(Clone, Copy, Debug)]
pub enum Branch<Here, Even, Odd> {
    Here(Here),
    Even(Even),
    Odd(Odd),
}

pub(super) type Branches<F, M, K> = Branch<
    <K as PerMember>::Of<<M as MemberTrie<F>>::Here>,
    <<M as MemberTrie<F>>::Even as MemberTrie<F>>::Any<K>,
    <<M as MemberTrie<F>>::Odd as MemberTrie<F>>::Any<K>,
>;

pub trait MemberTrie<F: Declared> {
    type Here: Repr<Family = F, Params = F::Params>;
    type Even: MemberTrie<F>;
    type Odd: MemberTrie<F>;
    type Codes: CodeTrie<
            Here = <Self::Here as Repr>::Functor,
            Even = <Self::Even as MemberTrie<F>>::Codes,
            Odd = <Self::Odd as MemberTrie<F>>::Codes,
        >;
    type Any<K: PerMember>;

    fn wrap<K: PerMember>(branch: Branches<F, Self, K>) -> Self::Any<K>;
    fn branch<K: PerMember>(any: &Self::Any<K>) -> &Branches<F, Self, K>;
    fn branch_mut<K: PerMember>(any: &mut Self::Any<K>) -> &mut Branches<F, Self, K>;
    fn dispatch<H: WithMember>(index: usize, handler: H) -> H::Output;
}

impl<F: Declared, Name: NamesSubtrie<F>> MemberTrie<F> for Subtrie<F, Name> {
    type Here = Name::Here;
    type Even = Name::Even;
    type Odd = Name::Odd;
    type Codes = <F::NamesCodes as Spelling>::Codes<F, Name>;
    type Any<K: PerMember> = Branches<F, Self, K>;

    #[inline]
    fn wrap<K: PerMember>(branch: Self::Any<K>) -> Self::Any<K> {
        branch
    }
    #[inline]
    fn branch<K: PerMember>(any: &Self::Any<K>) -> &Self::Any<K> {
        any
    }
    #[inline]
    fn branch_mut<K: PerMember>(any: &mut Self::Any<K>) -> &mut Self::Any<K> {
        any
    }
    fn dispatch<H: WithMember>(index: usize, handler: H) -> H::Output {
        match index {
            0 => handler.call::<<Name::Here as Repr>::Index>(),
            _ if index.is_multiple_of(2) => Name::Even::dispatch(index / 2, handler),
            _ => Name::Odd::dispatch(index / 2, handler),
        }
    }
}

impl<F: Declared, T: Repr<Family = F, Params = F::Params>> MemberTrie<F> for End<T> {
    type Here = T;
    type Even = Self;
    type Odd = Self;
    type Codes = End<T::Functor>;
    type Any<K: PerMember> = Infallible;

    fn wrap<K: PerMember>(_: Branches<F, Self, K>) -> Infallible {
        no_such_member()
    }
    fn branch<K: PerMember>(any: &Infallible) -> &Branches<F, Self, K> {
        match *any {}
    }
    fn branch_mut<K: PerMember>(any: &mut Infallible) -> &mut Branches<F, Self, K> {
        match *any {}
    }
    fn dispatch<H: WithMember>(_: usize, _: H) -> H::Output {
        no_such_member()
    }
}

fn no_such_member() -> ! {
    panic!("no member of the family has this index")
}

pub trait GenericTrie<F: Declared>:
    MemberTrie<
        F,
        Here = <Self as GenericTrie<F>>::H,
        Even = <Self as GenericTrie<F>>::E,
        Odd = <Self as GenericTrie<F>>::O,
    >
{
    type H: Generic<Family = F, Params = F::Params>;
    type E: GenericTrie<F>;
    type O: GenericTrie<F>;
}

impl<F: Declared, Name, T: Generic<Family = F, Params = F::Params>, E: GenericTrie<F>, O: GenericTrie<F>>
    GenericTrie<F> for Subtrie<F, Name>
where
    Name: NamesSubtrie<F, Here = T, Even = E, Odd = O>,
{
    type H = T;
    type E = E;
    type O = O;
}

impl<F: Declared, T: Generic<Family = F, Params = F::Params>> GenericTrie<F> for End<T> {
    type H = T;
    type E = Self;
    type O = Self;
}

pub trait NameTrie<F: Declared, B: Bound>:
    MemberTrie<F, Even = <Self as NameTrie<F, B>>::E, Odd = <Self as NameTrie<F, B>>::O>
{
    type E: NameTrie<F, B>;
    type O: NameTrie<F, B>;
    const PROOF: B::Proof<NameOf<Self::Here>>;
}

impl<F: Declared, Name, B, T, E: NameTrie<F, B>, O: NameTrie<F, B>> NameTrie<F, B> for Subtrie<F, Name>
where
    Name: NamesSubtrie<F, Here = T, Even = E, Odd = O>,
    T: Repr<Family = F, Params = F::Params>,
    B: Holds<NameOf<T>>,
{
    type E = E;
    type O = O;
    const PROOF: B::Proof<NameOf<T>> = B::PROOF;
}

impl<F: Declared, B: Holds<NameOf<T>>, T: Repr<Family = F, Params = F::Params>> NameTrie<F, B> for End<T> {
    type E = Self;
    type O = Self;
    const PROOF: B::Proof<NameOf<T>> = B::PROOF;
}

pub trait AcceptedTrie<Test> {}

impl<Test: Accepts<Name::Here>, F: Declared, Name> AcceptedTrie<Test> for Subtrie<F, Name> where
    Name: NamesSubtrie<F, Even: AcceptedTrie<Test>, Odd: AcceptedTrie<Test>>
{
}

impl<Test, T> AcceptedTrie<Test> for End<T> {}

impl<F: Declared<Members: AcceptedTrie<Test>>, Test> AllMembers<Test> for F {}

/// How an index finds its entry in each kind of trie.
pub trait Lookup: Sized {
    type Code<T: CodeTrie>: Functor;
    type Member<F: Declared, M: MemberTrie<F>>: Repr<Family = F, Params = F::Params, Functor = Self::Code<M::Codes>>;
    type Generic<F: Declared, M: GenericTrie<F>>: Generic<Family = F, Functor = Self::Code<M::Codes>>;
    type Proof<B: Bound, A: Access, T: CodeTrie, X: WalkTrie<B, A, T>>: Walk<B, A, Self::Code<T>>;
    type Named<F: Declared, B: Bound, M: NameTrie<F, B>>: NameTrie<F, B, Here = Self::Member<F, M>>;

    fn inject<F: Declared, M: MemberTrie<F>, K: PerMember>(value: K::Of<Self::Member<F, M>>) -> M::Any<K>;
    fn project<'x, F: Declared + 'x, M: MemberTrie<F> + 'x, K: PerMember + 'x>(
        any: &'x M::Any<K>,
    ) -> Option<&'x K::Of<Self::Member<F, M>>>;
    fn project_mut<'x, F: Declared + 'x, M: MemberTrie<F> + 'x, K: PerMember + 'x>(
        any: &'x mut M::Any<K>,
    ) -> Option<&'x mut K::Of<Self::Member<F, M>>>;
}

impl Lookup for UTerm {
    type Code<T: CodeTrie> = T::Here;
    type Member<F: Declared, M: MemberTrie<F>> = M::Here;
    type Generic<F: Declared, M: GenericTrie<F>> = M::H;
    type Proof<B: Bound, A: Access, T: CodeTrie, X: WalkTrie<B, A, T>> = X::Proof;
    type Named<F: Declared, B: Bound, M: NameTrie<F, B>> = M;

    #[inline]
    fn inject<F: Declared, M: MemberTrie<F>, K: PerMember>(value: K::Of<M::Here>) -> M::Any<K> {
        M::wrap(Branch::Here(value))
    }
    #[inline]
    fn project<'x, F: Declared + 'x, M: MemberTrie<F> + 'x, K: PerMember + 'x>(
        any: &'x M::Any<K>,
    ) -> Option<&'x K::Of<M::Here>> {
        if let Branch::Here(value) = M::branch(any) { Some(value) } else { None }
    }
    #[inline]
    fn project_mut<'x, F: Declared + 'x, M: MemberTrie<F> + 'x, K: PerMember + 'x>(
        any: &'x mut M::Any<K>,
    ) -> Option<&'x mut K::Of<M::Here>> {
        if let Branch::Here(value) = M::branch_mut(any) { Some(value) } else { None }
    }
}

macro_rules! lookup_by_low_bit {
    ($bit:ty, $half:ident, $checked:ident) => {
        impl<High: Index> Lookup for UInt<High, $bit> {
            type Code<T: CodeTrie> = High::Code<T::$half>;
            type Member<F: Declared, M: MemberTrie<F>> = High::Member<F, M::$half>;
            type Generic<F: Declared, M: GenericTrie<F>> = High::Generic<F, M::$checked>;
            type Proof<B: Bound, A: Access, T: CodeTrie, X: WalkTrie<B, A, T>> =
                High::Proof<B, A, T::$half, X::$checked>;
            type Named<F: Declared, B: Bound, M: NameTrie<F, B>> = High::Named<F, B, M::$checked>;

            #[inline]
            fn inject<F: Declared, M: MemberTrie<F>, K: PerMember>(
                value: K::Of<Self::Member<F, M>>,
            ) -> M::Any<K> {
                M::wrap(Branch::$half(High::inject::<F, M::$half, K>(value)))
            }
            #[inline]
            fn project<'x, F: Declared + 'x, M: MemberTrie<F> + 'x, K: PerMember + 'x>(
                any: &'x M::Any<K>,
            ) -> Option<&'x K::Of<Self::Member<F, M>>> {
                let Branch::$half(half) = M::branch(any) else { return None };
                High::project::<F, M::$half, K>(half)
            }
            #[inline]
            fn project_mut<'x, F: Declared + 'x, M: MemberTrie<F> + 'x, K: PerMember + 'x>(
                any: &'x mut M::Any<K>,
            ) -> Option<&'x mut K::Of<Self::Member<F, M>>> {
                let Branch::$half(half) = M::branch_mut(any) else { return None };
                High::project_mut::<F, M::$half, K>(half)
            }
        }
    };
}
lookup_by_low_bit!(B0, Even, E);
lookup_by_low_bit!(B1, Odd, O);

impl<F: Declared> Family for F {
    type Params = <F as Declared>::Params;
    type Codes = Trie<<F::Members as MemberTrie<F>>::Codes>;
    type Member<N: Index> = N::Member<F, F::Members>;
    type Storage<K: Collection> = K;
    type Any<K: PerMember> = <F::Members as MemberTrie<F>>::Any<K>;
    const SIZE: usize = <F as Declared>::SIZE;

    #[inline]
    fn inject<N: Index, K: PerMember>(value: K::Of<Self::Member<N>>) -> Self::Any<K> {
        N::inject::<F, F::Members, K>(value)
    }
    #[inline]
    fn project<'x, N: Index, K: PerMember + 'x>(any: &'x Self::Any<K>) -> Option<&'x K::Of<Self::Member<N>>>
    where
        Self: 'x,
    {
        N::project::<F, F::Members, K>(any)
    }
    #[inline]
    fn project_mut<'x, N: Index, K: PerMember + 'x>(
        any: &'x mut Self::Any<K>,
    ) -> Option<&'x mut K::Of<Self::Member<N>>>
    where
        Self: 'x,
    {
        N::project_mut::<F, F::Members, K>(any)
    }
    fn dispatch<H: WithMember>(index: usize, handler: H) -> H::Output {
        F::Members::dispatch(index, handler)
    }
}

impl<F: Declared<Members: GenericTrie<F>>> GenericFamily for F {
    type Generic<N: Index> = N::Generic<F, F::Members>;
}

impl<F: Declared<Members: NameTrie<F, B>>, B: Bound> Names<B> for F {
    #[inline]
    fn proof<N: Index>() -> B::Proof<NameOf<Self::Member<N>>> {
        <N::Named<F, B, F::Members>>::PROOF
    }
}
