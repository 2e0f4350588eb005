//! The codes of a declared family, in a trie of the same shape as that of its members.

use core::marker::PhantomData;

use typenum::{B0, B1};

use super::trie::{Declared, End, MemberTrie, NamesSubtrie};
use super::{Bit, Index};
use crate::repr::Repr;
use crate::repr::code::{Codes, Functor};
use crate::repr::walk::{Access, Bound, Decided, Walk, WalkAll};

/// A trie of codes, written out.
#[derive(Debug)]
pub struct Node<Here, Even, Odd>(PhantomData<(Here, Even, Odd)>);

pub trait CodeTrie {
    type Here: Functor;
    type Even: CodeTrie;
    type Odd: CodeTrie;
    type Plain: Bit;
    type Portable: Bit;
    const SHARES: bool;
    const WIDEST: usize;
}

impl<C: Functor, E: CodeTrie, O: CodeTrie> CodeTrie for Node<C, E, O> {
    type Here = C;
    type Even = E;
    type Odd = O;
    type Plain = <C::Plain as Bit>::And<<E::Plain as Bit>::And<O::Plain>>;
    type Portable = <C::Portable as Bit>::And<<E::Portable as Bit>::And<O::Portable>>;
    const SHARES: bool = C::SHARES || E::SHARES || O::SHARES;
    const WIDEST: usize = larger(C::VARIANTS, larger(E::WIDEST, O::WIDEST));
}

impl<C: Functor> CodeTrie for End<C> {
    type Here = C;
    type Even = Self;
    type Odd = Self;
    type Plain = B1;
    type Portable = B1;
    const SHARES: bool = false;
    const WIDEST: usize = 0;
}

const fn larger(first: usize, second: usize) -> usize {
    if first > second { first } else { second }
}

/// [`Walk`] for each code of the trie `T`.
pub trait WalkTrie<B: Bound, A: Access, T: CodeTrie = Self> {
    type Proof: Walk<B, A, T::Here>;
    type E: WalkTrie<B, A, T::Even>;
    type O: WalkTrie<B, A, T::Odd>;
}

impl<B: Bound, A: Access, C: Functor + Walk<B, A>, E: CodeTrie + WalkTrie<B, A>, O: CodeTrie + WalkTrie<B, A>>
    WalkTrie<B, A> for Node<C, E, O>
{
    type Proof = C;
    type E = E;
    type O = O;
}

impl<B: Bound, A: Access, C: Functor + Walk<B, A>> WalkTrie<B, A> for End<C> {
    type Proof = C;
    type E = Self;
    type O = Self;
}

/// The codes of a declared family.
#[derive(Debug)]
pub struct Trie<T>(PhantomData<T>);

impl<T: CodeTrie> Codes for Trie<T> {
    type At<N: Index> = N::Code<T>;
    type Plain = T::Plain;
    type Portable = T::Portable;
    const SHARES: bool = T::SHARES;
    const WIDEST: usize = T::WIDEST;
}

impl<B, A, T> Decided<B, A> for Trie<T> {}

impl<B: Bound, A: Access, T: CodeTrie + WalkTrie<B, A>> WalkAll<B, A> for Trie<T> {
    type Proof<N: Index> = N::Proof<B, A, T, T>;
}

type Here<F, Name> = <<Name as NamesSubtrie<F>>::Here as Repr>::Functor;
type Even<F, Name> = <<Name as NamesSubtrie<F>>::Even as MemberTrie<F>>::Codes;
type Odd<F, Name> = <<Name as NamesSubtrie<F>>::Odd as MemberTrie<F>>::Codes;
type WrittenOut<F, Name> = Node<Here<F, Name>, Even<F, Name>, Odd<F, Name>>;

/// Whether the codes of a subtrie are [`NamedCodes`] (`B1`) or written out.
pub trait Spelling {
    type Codes<F: Declared, Name: NamesSubtrie<F>>: CodeTrie<Here = Here<F, Name>, Even = Even<F, Name>, Odd = Odd<F, Name>>;
}

impl Spelling for B0 {
    type Codes<F: Declared, Name: NamesSubtrie<F>> = WrittenOut<F, Name>;
}

impl Spelling for B1 {
    type Codes<F: Declared, Name: NamesSubtrie<F>> = NamedCodes<F, Name>;
}

/// The codes of a subtrie under its name, which is far less for rustc to go through.
///
/// It mentions `F`, so it suits only a family without type parameters: `fmap` needs the same codes for all.
#[derive(Debug)]
pub struct NamedCodes<F, Name>(PhantomData<(F, Name)>);

impl<F: Declared, Name: NamesSubtrie<F>> CodeTrie for NamedCodes<F, Name> {
    type Here = Here<F, Name>;
    type Even = Even<F, Name>;
    type Odd = Odd<F, Name>;
    type Plain = <WrittenOut<F, Name> as CodeTrie>::Plain;
    type Portable = <WrittenOut<F, Name> as CodeTrie>::Portable;
    const SHARES: bool = WrittenOut::<F, Name>::SHARES;
    const WIDEST: usize = WrittenOut::<F, Name>::WIDEST;
}

impl<B: Bound, A: Access, F: Declared, Name: NamesSubtrie<F>> WalkTrie<B, A> for NamedCodes<F, Name>
where
    Here<F, Name>: Walk<B, A>,
    Even<F, Name>: WalkTrie<B, A>,
    Odd<F, Name>: WalkTrie<B, A>,
{
    type Proof = Here<F, Name>;
    type E = Even<F, Name>;
    type O = Odd<F, Name>;
}
