//! Families that are large enough for named subtries, without and with a parameter.

use polytypic::Same;
use polytypic::prelude::*;

#[polytypic::module]
#[rustfmt::skip]
mod plain {
    #[derive(Debug, PartialEq)] pub enum A { #[polytypic(var)] Var(u8), Next(u8, Box<B>) }
    #[derive(Debug, PartialEq)] pub enum B { #[polytypic(var)] Var(u8), Next(u8, Box<C>) }
    #[derive(Debug, PartialEq)] pub enum C { #[polytypic(var)] Var(u8), Next(u8, Box<D>) }
    #[derive(Debug, PartialEq)] pub enum D { #[polytypic(var)] Var(u8), Next(u8, Box<E>) }
    #[derive(Debug, PartialEq)] pub enum E { #[polytypic(var)] Var(u8), Next(u8, Box<F>) }
    #[derive(Debug, PartialEq)] pub enum F { #[polytypic(var)] Var(u8), Next(u8, Box<G>) }
    #[derive(Debug, PartialEq)] pub enum G { #[polytypic(var)] Var(u8), Next(u8, Box<H>) }
    #[derive(Debug, PartialEq)] pub enum H { #[polytypic(var)] Var(u8), Next(u8, Box<I>) }
    #[derive(Debug, PartialEq)] pub enum I { #[polytypic(var)] Var(u8), Next(u8, Box<J>) }
    #[derive(Debug, PartialEq)] pub enum J { #[polytypic(var)] Var(u8), Next(u8, Box<A>) }
}

#[polytypic::module]
#[rustfmt::skip]
mod generic {
    #[derive(Debug, PartialEq)] pub enum A<T> { #[polytypic(var)] Var(u8), Next(T, Box<B<T>>) }
    #[derive(Debug, PartialEq)] pub enum B<T> { #[polytypic(var)] Var(u8), Next(T, Box<C<T>>) }
    #[derive(Debug, PartialEq)] pub enum C<T> { #[polytypic(var)] Var(u8), Next(T, Box<D<T>>) }
    #[derive(Debug, PartialEq)] pub enum D<T> { #[polytypic(var)] Var(u8), Next(T, Box<E<T>>) }
    #[derive(Debug, PartialEq)] pub enum E<T> { #[polytypic(var)] Var(u8), Next(T, Box<F<T>>) }
    #[derive(Debug, PartialEq)] pub enum F<T> { #[polytypic(var)] Var(u8), Next(T, Box<G<T>>) }
    #[derive(Debug, PartialEq)] pub enum G<T> { #[polytypic(var)] Var(u8), Next(T, Box<H<T>>) }
    #[derive(Debug, PartialEq)] pub enum H<T> { #[polytypic(var)] Var(u8), Next(T, Box<I<T>>) }
    #[derive(Debug, PartialEq)] pub enum I<T> { #[polytypic(var)] Var(u8), Next(T, Box<J<T>>) }
    #[derive(Debug, PartialEq)] pub enum J<T> { #[polytypic(var)] Var(u8), Next(T, Box<A<T>>) }
}

#[test]
fn a_plain_ring_is_folded_and_unified() {
    use plain::*;
    let around = |last| I::Next(1, Box::new(J::Next(2, Box::new(last))));
    let (open, closed) = (around(A::Var(0)), around(A::Next(3, Box::new(B::Var(0)))));
    assert_eq!(polytypic::unify(&open, &closed).unwrap().apply(&open), closed);
    let count = I::algebra::<Same<u8>, _>().on::<B>(|_| 10).otherwise(|below| 1 + below.sum::<u8>());
    assert_eq!(closed.cata_with(count), 13);
}

#[test]
fn a_generic_ring_is_mapped_and_carries_children() {
    use generic::*;
    fn around<T>(first: T, second: T) -> J<T> {
        J::Next(first, Box::new(A::Next(second, Box::new(B::Var(0)))))
    }
    assert_eq!(around(1, 2).fmap(|n| n * 2), around(2, 4));

    #[derive(Repr)]
    struct Outer(Vec<J<Outer>>);
    assert_eq!(crate::size(&Outer(vec![around(Outer(vec![]), Outer(vec![]))])), 3);
}
