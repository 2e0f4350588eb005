//! A family that is deep through each kind of link.

use std::sync::Arc;

pub use chain::*;

#[polytypic::module]
mod chain {
    use std::collections::BTreeMap;
    use std::sync::Arc;

    #[derive(Clone)]
    pub enum List<T> {
        Nil,
        Cons(T, Box<List<T>>),
    }

    #[derive(Clone)]
    pub enum Chain<A> {
        #[polytypic(var)]
        Var(u32),
        End(A),
        Pair(Box<Chain<A>>, Box<Chain<A>>),
        Items(Vec<Chain<A>>),
        Shared(Arc<Chain<A>>),
        Keyed(BTreeMap<u8, Chain<A>>),
        Listed(Box<List<Chain<A>>>),
        Through(Link<A>),
    }

    #[derive(Clone)]
    pub struct Link<A>(pub Option<Box<Chain<A>>>);
}

/// `depth` nodes above `bottom`, by each kind of link in turn.
pub fn mixed<A>(depth: usize, bottom: Chain<A>) -> Chain<A> {
    (0..depth).fold(bottom, |below, level| match level % 5 {
        0 => Chain::Items(vec![below]),
        1 => Chain::Shared(Arc::new(below)),
        2 => Chain::Keyed([(0, below)].into()),
        3 => Chain::Listed(Box::new(List::Cons(below, Box::new(List::Nil)))),
        _ => Chain::Through(Link(Some(Box::new(below)))),
    })
}

pub fn pair<A>(left: Chain<A>, right: Chain<A>) -> Chain<A> {
    Chain::Pair(Box::new(left), Box::new(right))
}

/// One node whose children are in a list of the user's that is `length` long.
pub fn long_list<A>(length: usize, mut child: impl FnMut() -> Chain<A>) -> Chain<A> {
    Chain::Listed(Box::new((0..length).fold(List::Nil, |rest, _| List::Cons(child(), Box::new(rest)))))
}
