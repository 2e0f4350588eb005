//! Subtries under short names.
//!
//! With the trie written out, the compiler would go through all of it in each function that looks
//! up a member. A name is checked once, where it is declared.

use core::marker::PhantomData;

use super::trie::{AcceptedTrie, Branches, CodeTrie, Declared, GenericTrie, MemberTrie, NameTrie, WalkTrie};
use crate::code::Functor;
use crate::repr::{NameOf, PerMember, Repr, WithMember};
use crate::walk::{Access, Bound, Pass, Step, Walked, Walker};

/// The name of a subtrie of the family `F`.
pub trait NamesSubtrie<F: Declared> {
    /// The subtrie.
    type Trie: MemberTrie<F>;
    /// Its codes: [`CodesOf`] it, or [`NamedCodes`].
    type Codes: CodeTrie<
            Here = <<Self::Trie as MemberTrie<F>>::Here as Repr>::Functor,
            Even = CodesOf<F, <Self::Trie as MemberTrie<F>>::Even>,
            Odd = CodesOf<F, <Self::Trie as MemberTrie<F>>::Odd>,
        >;
}

/// The codes of a trie, written out.
pub type CodesOf<F, Trie> = <Trie as MemberTrie<F>>::Codes;

/// The subtrie of the family `F` that `Name` stands for.
#[derive(Debug)]
pub struct Subtrie<F, Name>(PhantomData<(F, Name)>);

impl<F: Declared, Name: NamesSubtrie<F>> MemberTrie<F> for Subtrie<F, Name> {
    type Here = <Name::Trie as MemberTrie<F>>::Here;
    type Even = <Name::Trie as MemberTrie<F>>::Even;
    type Odd = <Name::Trie as MemberTrie<F>>::Odd;
    type Codes = Name::Codes;
    type Any<K: PerMember> = <Name::Trie as MemberTrie<F>>::Any<K>;

    #[inline]
    fn wrap<K: PerMember>(branch: Branches<F, Self, K>) -> Self::Any<K> {
        Name::Trie::wrap::<K>(branch)
    }
    #[inline]
    fn branch<K: PerMember>(any: &Self::Any<K>) -> &Branches<F, Self, K> {
        Name::Trie::branch::<K>(any)
    }
    fn dispatch<H: WithMember>(index: usize, handler: H) -> H::Output {
        Name::Trie::dispatch(index, handler)
    }
}

impl<F: Declared, Name: NamesSubtrie<F, Trie = M>, M: GenericTrie<F>> GenericTrie<F> for Subtrie<F, Name> {
    type H = M::H;
    type E = M::E;
    type O = M::O;
}

impl<F: Declared, B: Bound, Name: NamesSubtrie<F, Trie = M>, M: NameTrie<F, B>> NameTrie<F, B>
    for Subtrie<F, Name>
{
    type E = M::E;
    type O = M::O;
    const PROOF: B::Proof<NameOf<M::Here>> = M::PROOF;
}

impl<Test, F: Declared, Name: NamesSubtrie<F, Trie: AcceptedTrie<Test>>> AcceptedTrie<Test>
    for Subtrie<F, Name>
{
}

/// The codes of a subtrie under its name. Written out, a family's codes would stand in the debug
/// information of every function of a walk.
///
/// It mentions `F`, so it suits only a family without type parameters: `fmap` needs the same codes for all.
#[derive(Debug)]
pub struct NamedCodes<F, Name>(PhantomData<(F, Name)>);

impl<F, Name: WrittenOut<F>> CodeTrie for NamedCodes<F, Name> {
    type Here = <Name::Out as CodeTrie>::Here;
    type Even = <Name::Out as CodeTrie>::Even;
    type Odd = <Name::Out as CodeTrie>::Odd;
    type Plain = <Name::Out as CodeTrie>::Plain;
    type Portable = <Name::Out as CodeTrie>::Portable;
    const SHARES: bool = <Name::Out>::SHARES;
    const WIDEST: usize = <Name::Out>::WIDEST;
}

/// Hides the equations of `MemberTrie::Codes`, which could not stand beside those of `WalkTrie`.
pub trait WrittenOut<F> {
    type Out: CodeTrie;
}

impl<F: Declared, Name: NamesSubtrie<F>> WrittenOut<F> for Name {
    type Out = CodesOf<F, Name::Trie>;
}

impl<B: Bound, A: Access, F, Name: WrittenOut<F, Out: WalkTrie<B, A>>> WalkTrie<B, A>
    for NamedCodes<F, Name>
{
    type E = <Name::Out as WalkTrie<B, A>>::E;
    type O = <Name::Out as WalkTrie<B, A>>::O;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_here<'a, P: Pass<'a, Bound = B, Access = A>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        layer: <Self::Here as Functor>::Value<'a, P::Source>,
    ) -> Walked<'a, P, Self::Here>
    where
        Self::Here: 'a,
    {
        Name::Out::walk_here(walker, layer)
    }
}
