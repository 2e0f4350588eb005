//! The thesis' types.

pub use declared::*;

#[polytypic::module]
mod declared {
    #[derive(Clone, Debug, PartialEq)]
    pub enum List<A> {
        Nil,
        Cons(A, Box<List<A>>),
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Tree<A> {
        Leaf(A),
        Bin(Box<Tree<A>>, Box<Tree<A>>),
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Rose<A> {
        Fork(A, Box<List<Rose<A>>>),
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Zig<A, B> {
        Blib,
        Ping(A, Box<Zag<A, B>>),
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Zag<A, B> {
        Blob,
        Pong(B, Box<Zig<A, B>>),
    }
}

pub fn list<A>(items: impl IntoIterator<Item = A, IntoIter: DoubleEndedIterator>) -> List<A> {
    items.into_iter().rfold(List::Nil, |rest, item| List::Cons(item, Box::new(rest)))
}

pub fn bin<A>(left: Tree<A>, right: Tree<A>) -> Tree<A> {
    Tree::Bin(Box::new(left), Box::new(right))
}

/// `Bin (Leaf a) (Bin (Leaf b) (Leaf c))`.
pub fn tree<A>([a, b, c]: [A; 3]) -> Tree<A> {
    bin(Tree::Leaf(a), bin(Tree::Leaf(b), Tree::Leaf(c)))
}

/// `Fork a [Fork b [Fork c []], Fork d []]`.
pub fn rose<A>([a, b, c, d]: [A; 4]) -> Rose<A> {
    let fork = |label, children: Vec<_>| Rose::Fork(label, Box::new(list(children)));
    fork(a, vec![fork(b, vec![fork(c, vec![])]), fork(d, vec![])])
}

/// `Ping a (Pong b (Ping c Blob))`.
pub fn zig<A, B>(a: A, b: B, c: A) -> Zig<A, B> {
    Zig::Ping(a, Box::new(Zag::Pong(b, Box::new(Zig::Ping(c, Box::new(Zag::Blob))))))
}
