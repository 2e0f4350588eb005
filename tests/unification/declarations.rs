//! Unification on types that are awkward in other ways.

use std::collections::BTreeMap;
use std::sync::Arc;

use polytypic::prelude::*;
use polytypic::*;

#[test]
fn a_type_may_borrow_have_parameters_and_lack_clone() {
    #[derive(Repr, Debug, PartialEq)]
    enum Expr<'s, Literal> {
        #[polytypic(var)]
        Var(&'s str),
        Literal(Literal, Vec<Literal>),
        Call(Arc<[(&'s str, Expr<'s, Literal>)]>),
    }
    let text = String::from("x key");
    let call = |argument| Expr::Call([(&text[2..], argument)].into());
    let solution = unify(&call(Expr::Var(&text[..1])), &call(Expr::Literal(0.5, vec![1.5]))).unwrap();
    assert_eq!(solution.get(&"x"), Some(Expr::Literal(0.5, vec![1.5])));
    let error = unify(&Expr::Literal(0.5, vec![1.5]), &Expr::Literal(0.5, vec![2.5])).unwrap_err();
    assert_eq!(error.kind(), UnifyErrorKind::Clash(Mismatch::Constants));
}

#[test]
fn a_type_may_have_drop() {
    #[derive(Repr, Debug, PartialEq)]
    #[polytypic(has_drop)]
    enum Node {
        #[polytypic(var)]
        Var(u8),
        Fork(Vec<Node>),
    }
    impl Drop for Node {
        fn drop(&mut self) {}
    }
    let (open, ground) = (Node::Fork(vec![Node::Var(0)]), Node::Fork(vec![Node::Fork(vec![])]));
    assert_eq!(unify(&open, &ground).unwrap().apply(&open), ground);
    assert_eq!(anti_unify(&ground, &Node::Fork(vec![Node::Var(1)]), || 0), open);
    assert_eq!(Term::<Node>::from_value(&ground).to_value(), Some(ground));
}

#[test]
fn variables_may_be_in_the_kind_of_a_struct_and_spans_need_no_equality() {
    #[derive(Clone)]
    struct Span;
    family!(Types: Ty, Kind);
    #[derive(Repr)]
    #[polytypic(family = Types)]
    struct Ty(Box<Kind>, #[polytypic(ignore)] Span);
    #[derive(Repr)]
    #[polytypic(family = Types)]
    enum Kind {
        #[polytypic(var)]
        Var(u8),
        Record(BTreeMap<char, Ty>),
    }
    let ty = |kind| Ty(Box::new(kind), Span);
    let record = |field| ty(Kind::Record([('a', ty(field))].into()));
    let solution = unify(&record(Kind::Var(0)), &record(Kind::Record([].into()))).unwrap();
    assert_eq!(format!("{solution:?}"), "{Var(0): Record({})}");
    let error = unify(&ty(Kind::Var(0)), &record(Kind::Var(0))).unwrap_err();
    assert!(
        error.to_string().starts_with("cannot unify `Var(0)` with `Record({'a': Ty(Var(0), ..)})`"),
        "{error}"
    );
    assert!(subsumes(&ty(Kind::Var(0)), &record(Kind::Var(1))));
}
