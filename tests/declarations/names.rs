//! Paths that end in a member's name.

use polytypic::code::{Comp, Const, Hole, Prod, Rec};
use polytypic::prelude::*;
use static_assertions::assert_type_eq_all;

use crate::size;

mod parsed {
    #[derive(polytypic::Repr)]
    pub struct Expr(pub Vec<Expr>);

    pub struct Tree<T>(pub T);
}

#[derive(Repr)]
struct Expr {
    own: Vec<crate::names::Expr>,
    other: Vec<parsed::Expr>,
}

#[test]
fn a_qualified_path_is_a_child_only_if_it_is_the_type_itself() {
    assert_type_eq_all!(<Expr as Repr>::Functor, Prod<Comp<Vec<Hole>, Rec>, Const<Vec<parsed::Expr>>>);
    let leaf = Expr { own: vec![], other: vec![parsed::Expr(vec![])] };
    assert_eq!(size(&Expr { own: vec![leaf], other: vec![] }), 2);
}

#[test]
fn one_field_may_hold_both_namesakes() {
    #[derive(Repr)]
    struct Error(Vec<(std::fmt::Error, Self)>, Option<&'static std::fmt::Error>);
    assert_eq!(size(&Error(vec![(std::fmt::Error, Error(vec![], None))], None)), 2);
}

#[derive(Repr)]
struct Tree<T> {
    own: Vec<super::names::Tree<T>>,
    also_own: Vec<self::Tree<T>>,
    other: parsed::Tree<T>,
}

#[test]
fn namesakes_are_told_apart_in_a_generic_type() {
    let leaf = || Tree { own: vec![], also_own: vec![], other: parsed::Tree(1) };
    let tree = Tree { own: vec![leaf()], also_own: vec![leaf()], other: parsed::Tree(5) };
    let total: u8 = tree.cata(|layer| layer.other.0 + layer.own.iter().chain(&layer.also_own).sum::<u8>());
    assert_eq!(total, 7);
}

polytypic::family! { Both: left::Node, right::Node }

mod left {
    #[derive(polytypic::Repr)]
    #[polytypic(family = super::Both)]
    pub struct Node(pub Vec<super::right::Node>, pub Vec<Node>);
}

mod right {
    #[derive(polytypic::Repr)]
    #[polytypic(family = super::Both)]
    pub struct Node(pub Vec<super::left::Node>, pub Vec<Self>);
}

#[test]
fn two_members_may_have_one_name() {
    let leaf = || left::Node(vec![], vec![]);
    let node = left::Node(vec![right::Node(vec![leaf()], vec![right::Node(vec![], vec![])])], vec![leaf()]);
    assert_eq!((size(&node), node.descendants_of::<right::Node>().count()), (3, 2));
}
