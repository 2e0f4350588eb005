//! Subtries under short names.
//!
//! With the trie written out, the compiler would go through all of it in each function that looks
//! up a member. A name is checked once, where it is declared.

use core::marker::PhantomData;

use super::trie::{AcceptedTrie, Branches, Declared, GenericTrie, MemberTrie, NameTrie};
use crate::repr::{NameOf, PerMember, WithMember};
use crate::walk::Bound;

/// The name of a subtrie of the family `F`.
pub trait NamesSubtrie<F: Declared> {
    /// The subtrie.
    type Trie: MemberTrie<F>;
}

/// The subtrie of the family `F` that `Name` stands for.
#[derive(Debug)]
pub struct Subtrie<F, Name>(PhantomData<(F, Name)>);

impl<F: Declared, Name: NamesSubtrie<F>> MemberTrie<F> for Subtrie<F, Name> {
    type Here = <Name::Trie as MemberTrie<F>>::Here;
    type Even = <Name::Trie as MemberTrie<F>>::Even;
    type Odd = <Name::Trie as MemberTrie<F>>::Odd;
    type Codes = <Name::Trie as MemberTrie<F>>::Codes;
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
