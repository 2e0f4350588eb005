//! A family with a child in each supported shape.

pub use every::*;

#[polytypic::module]
mod every {
    use std::collections::{BTreeMap, LinkedList, VecDeque};
    use std::rc::Rc;
    use std::sync::Arc;

    #[derive(Clone, Debug, PartialEq)]
    pub struct Spanned<T> {
        pub node: T,
        #[polytypic(ignore)]
        pub span: u8,
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Separated<T, P> {
        End,
        More(T, P, Box<Separated<T, P>>),
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Shape<A> {
        #[polytypic(var)]
        Var(u8),
        Leaf(A, Vec<A>),
        Pointers(Box<Shape<A>>, Rc<Shape<A>>, Arc<Shape<A>>),
        Choices(Option<Box<Shape<A>>>, Result<Box<Shape<A>>, u8>),
        Lists(Vec<Shape<A>>, VecDeque<Shape<A>>, LinkedList<Shape<A>>),
        Slices(Box<[Shape<A>]>, Arc<[(u8, Arc<Shape<A>>)]>, [Box<Shape<A>>; 2]),
        Sorted(BTreeMap<u8, Shape<A>>),
        Wrapped(Vec<Spanned<Vec<Shape<A>>>>, Box<Separated<Shape<A>, bool>>),
        Other(Box<Other<A>>),
    }

    #[derive(Clone, Debug, PartialEq)]
    pub struct Other<A>(pub Option<Shape<A>>, pub Vec<Other<A>>);
}
