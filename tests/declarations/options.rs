//! The options on types, variants and fields.

use std::cell::Cell;
use std::rc::{Rc, Weak};

use polytypic::HasVariables;
use polytypic::code::{Comp, Const, Either, Hole, Ignored, Prod, Rec};
use polytypic::prelude::*;
use static_assertions::{assert_not_impl_any, assert_type_eq_all};

use crate::size;

#[test]
fn a_constant_field_is_not_entered() {
    #[derive(Repr)]
    struct Node {
        #[polytypic(constant)]
        parent: Weak<Node>,
        #[polytypic(constant)]
        origin: Option<Box<Node>>,
        children: Vec<Rc<Node>>,
    }
    let node = |parent, children| Node { parent, origin: None, children };
    let root = Rc::new_cyclic(|root| Node {
        origin: Some(Box::new(node(Weak::new(), vec![]))),
        ..node(Weak::new(), vec![Rc::new(node(root.clone(), vec![]))])
    });
    assert_eq!(size(&*root), 2);
}

#[test]
fn an_ignored_field_has_its_own_role() {
    #[derive(Repr)]
    struct Node(#[polytypic(ignore)] u32, Vec<Node>);
    assert_type_eq_all!(<Node as Repr>::Functor, Prod<Const<u32, Ignored>, Comp<Vec<Hole>, Rec>>);
}

#[test]
fn an_ignored_parameter_is_still_mapped() {
    #[derive(Repr, Debug, PartialEq)]
    struct Node<S>(#[polytypic(ignore)] S, Vec<Node<S>>);
    assert_eq!(Node(1, vec![Node(2, vec![])]).fmap(|_| ()), Node((), vec![Node((), vec![])]));
}

#[test]
fn as_says_what_an_alias_stands_for() {
    type Table = std::collections::BTreeMap<String, Value>;
    #[derive(Repr)]
    enum Value {
        Float(f64),
        Table(#[polytypic(as = std::collections::BTreeMap<String, Self>)] Table),
    }
    assert_eq!(size(&Value::Table(Table::from([("pi".into(), Value::Float(3.0))]))), 2);
}

#[test]
fn a_type_with_drop_is_folded_and_rewritten_in_place() {
    #[derive(Repr)]
    #[polytypic(has_drop)]
    enum Node<'a> {
        Leaf(u8, &'a Cell<u8>),
        Branch(Vec<Node<'a>>),
    }
    impl Drop for Node<'_> {
        fn drop(&mut self) {
            if let Self::Leaf(weight, dropped) = self {
                dropped.set(dropped.get() + *weight);
            }
        }
    }
    let dropped = Cell::new(0);
    let mut node = Node::Branch(vec![Node::Leaf(1, &dropped), Node::Leaf(2, &dropped)]);
    node.transform_up(|node: &mut Node| {
        if let Node::Leaf(weight, _) = node {
            *weight *= 10;
        }
    });
    assert_eq!((size(&node), dropped.get()), (3, 0));
    drop(node);
    assert_eq!(dropped.get(), 30);
}

#[test]
fn the_layer_can_be_renamed_or_omitted() {
    #[derive(Repr)]
    #[polytypic(layer = Step)]
    struct Renamed(Option<Box<Renamed>>);

    #[derive(Repr)]
    #[polytypic(no_layer)]
    enum Nat {
        Zero,
        Next(Box<Nat>),
    }
    struct NatF(u32);

    assert_eq!(Renamed(Some(Box::new(Renamed(None)))).cata::<u32>(|Step(below)| below.unwrap_or(0) + 1), 2);
    let NatF(count) = Nat::Next(Box::new(Nat::Zero)).cata(|layer| match layer {
        Either::Left(()) => NatF(0),
        Either::Right(NatF(below)) => NatF(below + 1),
    });
    assert_eq!(count, 1);
}

#[test]
fn a_variable_is_made_with_default_ignored_fields() {
    #[derive(Repr, Debug, PartialEq)]
    enum Type {
        #[polytypic(var)]
        Var {
            #[polytypic(ignore)]
            line: u32,
            id: u8,
        },
        List(Box<Type>),
    }
    assert_eq!(Type::variable(7), Type::Var { line: 0, id: 7 });
}

#[test]
fn a_variable_whose_ignored_field_has_no_default_still_derives() {
    struct Span;
    #[derive(Repr)]
    enum Type<V> {
        #[polytypic(var)]
        Var(V, #[polytypic(ignore)] Span),
        List(Box<Type<V>>),
    }
    assert_not_impl_any!(Type<u8>: HasVariables);
    assert_eq!(size(&Type::List(Box::new(Type::Var(1, Span)))), 2);
}
