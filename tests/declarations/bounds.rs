//! The derive's questions put `Hole` for a type. No bound that `Hole` fails may make that an error.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::rc::{Rc, Weak};

use polytypic::prelude::*;

use crate::size;

#[test]
fn a_cell_may_hold_a_type_with_bounds() {
    #[derive(Repr)]
    struct Parser<T>(RefCell<std::iter::Peekable<std::vec::IntoIter<T>>>, Vec<Parser<T>>);
    let parser = |inner| Parser(RefCell::new(vec![7].into_iter().peekable()), inner);
    let outer = parser(vec![parser(vec![])]);
    assert_eq!((size(&outer), outer.0.borrow_mut().next()), (2, Some(7)));
}

#[test]
fn a_cell_may_hold_a_type_without_a_size() {
    #[derive(Repr)]
    struct Pool<T>(Rc<RefCell<[T]>>, Weak<RefCell<dyn Fn(T)>>, Vec<Pool<T>>);
    let pool = |inner| Pool(Rc::new(RefCell::new([1, 2])), Weak::<RefCell<fn(u8)>>::new(), inner);
    assert_eq!(size(&pool(vec![pool(vec![])])), 2);
}

#[test]
fn a_marker_may_name_a_member_under_a_bound() {
    trait Node {}
    #[derive(Repr)]
    struct Id<T: Node>(PhantomData<T>);
    #[derive(Repr)]
    struct Expr(PhantomData<Id<Expr>>, Vec<Expr>);
    impl Node for Expr {}
    assert_eq!(size(&Expr(PhantomData, vec![Expr(PhantomData, vec![])])), 2);
}

#[test]
fn a_key_may_be_a_type_with_bounds() {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Word<L: IntoIterator>(L);
    #[derive(Repr)]
    struct Trie<T: Ord>(BTreeMap<Word<Vec<T>>, Trie<T>>);
    assert_eq!(size(&Trie([(Word(vec!['a']), Trie(BTreeMap::new()))].into())), 2);
}

mod own {
    pub trait Ord {}
    impl Ord for f32 {}

    pub struct Rank<T: Ord>(pub T);
}

#[test]
fn a_bound_may_be_an_own_trait_with_a_standard_name() {
    #[derive(Repr)]
    struct Heap<T: own::Ord>(Cell<own::Rank<T>>, Vec<Heap<T>>);
    let heap = |below| Heap(Cell::new(own::Rank(0.5)), below);
    let top = heap(vec![heap(vec![])]);
    assert_eq!((size(&top), top.0.into_inner().0), (2, 0.5));
}

polytypic::family! { Forest<T: own::Ord>: Tree<T>, grove::Grove<T> }

#[derive(Repr)]
#[polytypic(family = Forest)]
struct Tree<T: own::Ord>(T, grove::Grove<T>);

mod grove {
    #[derive(polytypic::Repr)]
    #[polytypic(family = super::Forest)]
    pub(super) struct Grove<T: super::own::Ord>(pub Vec<super::Tree<T>>);
}

#[test]
fn under_such_a_bound_a_member_is_entered_by_its_path() {
    let tree = |below| Tree(0.5, grove::Grove(below));
    assert_eq!(size(&tree(vec![tree(vec![])])), 2);
}

#[test]
fn under_a_standard_bound_an_own_cell_is_entered() {
    #[derive(Repr)]
    struct Cell<T>(T);
    #[derive(Repr)]
    struct Row<T: Clone + std::hash::Hash>(Vec<Cell<Option<T>>>);
    assert_eq!(Row(vec![Cell(Some(2)), Cell(Some(3))]).flatten().sum::<i32>(), 5);
}
