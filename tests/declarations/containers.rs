//! How the shapes round a child are recognised.
#![allow(clippy::type_complexity, clippy::arc_with_non_send_sync, reason = "odd shapes are the subject")]

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use polytypic::code::{Comp, Const, Data, Hole, Par, Prod, Rec};
use polytypic::prelude::*;
use static_assertions::assert_type_eq_all;

use crate::size;

#[derive(Repr)]
struct Spanned<T> {
    node: T,
    span: (u32, u32),
}

#[derive(Repr)]
struct Punctuated<T, P = char> {
    pairs: Vec<(T, P)>,
    last: Option<Box<T>>,
}

#[test]
fn every_standard_shape_is_entered_in_order() {
    #[derive(Repr)]
    enum Node {
        Leaf(u8),
        Pointers(Box<Node>, Rc<Node>, Arc<Node>),
        Sequences(Vec<Node>, VecDeque<Node>, Box<[Node]>, Rc<[Node]>, Box<[Node; 1]>),
        Maps(BTreeMap<u8, Node>, HashMap<String, Node>),
        Nested(Arc<[(u8, Option<Result<Node, Vec<Node>>>)]>, Vec<[Node; 2]>),
    }
    use Node::Leaf;
    let node = Node::Sequences(
        vec![Node::Pointers(Box::new(Leaf(0)), Rc::new(Leaf(1)), Arc::new(Leaf(2)))],
        VecDeque::from([Node::Maps(BTreeMap::from([(9, Leaf(3))]), HashMap::from([("k".into(), Leaf(4))]))]),
        Box::new([Node::Nested(
            Arc::new([(9, Some(Ok(Leaf(5)))), (9, None), (9, Some(Err(vec![Leaf(6)])))]),
            vec![[Leaf(7), Leaf(8)]],
        )]),
        Rc::new([Leaf(9)]),
        Box::new([Leaf(10)]),
    );
    let leaves = node.descendants().filter_map(|node| if let Leaf(n) = node { Some(*n) } else { None });
    assert_eq!(leaves.collect::<Vec<_>>(), Vec::from_iter(0..=10));
}

#[test]
fn a_container_is_known_by_its_type_not_its_name() {
    use std::option::Option as Maybe;
    type P<T> = Box<T>;
    type Fallible<T> = Result<T, String>;

    #[derive(Repr)]
    struct Node(::core::option::Option<std::boxed::Box<Node>>, Maybe<P<Node>>, Vec<Fallible<Node>>);
    let leaf = || Node(None, None, vec![Err("none".into())]);
    assert_eq!(size(&Node(Some(Box::new(leaf())), Some(Box::new(leaf())), vec![Ok(leaf())])), 4);
}

#[test]
fn a_derived_type_may_have_the_name_of_a_standard_one() {
    #[derive(Repr)]
    struct Option<T>(Vec<T>, Vec<T>);
    #[derive(Repr)]
    struct Node(Option<Node>);
    let leaf = || Node(Option(vec![], vec![]));
    assert_eq!(size(&Node(Option(vec![leaf()], vec![leaf()]))), 3);
}

#[test]
fn a_derived_wrapper_carries_children_in_any_parameter() {
    #[derive(Repr)]
    enum Expr {
        Leaf,
        First(Punctuated<Spanned<Expr>>),
        Second(Punctuated<u8, Expr>),
    }
    let second = Expr::Second(Punctuated { pairs: vec![(1, Expr::Leaf)], last: None });
    let spanned = |node| Spanned { node, span: (0, 1) };
    let first = Punctuated { pairs: vec![(spanned(second), ',')], last: Some(Box::new(spanned(Expr::Leaf))) };
    assert_eq!(size(&Expr::First(first)), 4);
}

#[test]
fn a_wrapper_may_have_lifetimes_and_const_parameters() {
    #[derive(Repr)]
    struct Row<'a, T, const N: usize>(&'a str, [T; N]);
    #[derive(Repr)]
    struct Table<'a>(Vec<Row<'a, Table<'a>, WIDTH>>);
    const WIDTH: usize = 2;
    #[derive(Repr)]
    struct Grid<const N: usize>(Vec<Row<'static, Grid<N>, N>>);

    assert_eq!(size(&Table(vec![Row("r", [Table(vec![]), Table(vec![])])])), 3);
    assert_eq!(size(&Grid(vec![Row("r", [Grid(vec![])])])), 2);
}

#[test]
fn a_field_without_children_is_one_code() {
    #[derive(Repr)]
    struct Node<A>(Vec<(u8, Spanned<String>)>, Vec<A>, Vec<Node<A>>);
    assert_type_eq_all!(
        <Node<u8> as Repr>::Functor,
        Prod<Const<Vec<(u8, Spanned<String>)>>, Prod<Data<Comp<Vec<Hole>, Par>>, Comp<Vec<Hole>, Rec>>>
    );
}

#[test]
fn constants_of_any_shape_are_accepted() {
    #[derive(Repr)]
    struct Other(Vec<Other>);
    #[derive(Repr)]
    struct Node {
        call: Box<dyn Fn(u8) -> u8>,
        cell: RefCell<Other>,
        raw: *const u8,
        rest: Vec<Node>,
    }
    let node = |rest| Node { call: Box::new(|n| n), cell: RefCell::new(Other(vec![])), raw: &0, rest };
    assert_eq!(size(&node(vec![node(vec![])])), 2);
}
