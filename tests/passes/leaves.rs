use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use polytypic::passes::*;
use polytypic::prelude::*;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span(u8);

impl<Tree> Searchable<Tree> for Span {}

#[derive(Repr, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ident(&'static str, #[polytypic(ignore)] Span);

#[polytypic::module]
mod generic {
    use super::*;

    #[derive(Debug, PartialEq)]
    pub struct Expr<A>(pub Kind<A>, #[polytypic(ignore)] pub Span, pub A);

    #[derive(Debug, PartialEq)]
    pub enum Kind<A> {
        Var(Box<Ident>),
        Fun(Vec<(Ident, Option<Span>)>, Rc<Ident>, BTreeSet<Ident>, Box<Expr<A>>),
        Record(Vec<(u8, BTreeMap<Ident, Expr<A>>)>, BTreeMap<Span, Span>),
    }
}
use generic::*;

/// With the spans `first..`, in pre-order.
fn sample(first: u8) -> Expr<Span> {
    let span = |at| Span(first + at);
    let var = Expr(Kind::Var(Ident("v", span(5)).into()), span(6), span(7));
    let record = Kind::Record(vec![(0, [(Ident("k", span(4)), var)].into())], [(span(8), span(9))].into());
    let body = Expr(record, span(10), span(11)).into();
    let (parameters, set) = (vec![(Ident("p", span(0)), Some(span(1)))], [Ident("s", span(3))].into());
    Expr(Kind::Fun(parameters, Ident("r", span(2)).into(), set, body), span(12), span(13))
}

#[test]
fn every_span_is_found_wherever_it_lies() {
    let (expr, mut spans, mut names) = (sample(0), Vec::new(), String::new());
    expr.for_each_leaf(|span: &Span| spans.push(span.0));
    expr.for_each_leaf(|ident: &Ident| names += ident.0);
    assert_eq!((spans, names.as_str()), ((0..14).collect(), "prskv"));
}

#[test]
fn every_span_is_changed_once() {
    let mut expr = sample(0);
    expr.for_each_leaf_mut(|span: &mut Span| span.0 += 100);
    assert_eq!(expr, sample(100));
}

#[test]
fn a_member_counts_as_a_leaf_and_a_search_can_end() {
    let mut calls = 0;
    let found = sample(0).try_for_each_leaf(|kind: &Kind<Span>| {
        calls += 1;
        if let Kind::Record(..) = kind { Err(calls) } else { Ok(()) }
    });
    assert_eq!((found, calls), (Err(2), 2));

    let (mut expr, mut spans) = (sample(0), Vec::new());
    assert_eq!(
        expr.try_for_each_leaf_mut(|span: &mut Span| if span.0 == 4 { Err(()) } else { Ok(()) }),
        Err(())
    );
    expr.for_each_leaf(|span: &Span| spans.push(span.0));
    assert_eq!(spans.len(), 14);
}

#[test]
fn a_shared_constant_is_copied_only_if_it_holds_a_leaf() {
    let mut expr = sample(0);
    let shared =
        |expr: &Expr<Span>| if let Kind::Fun(_, name, ..) = &expr.0 { name.clone() } else { unreachable!() };
    let other = shared(&expr);
    expr.for_each_leaf_mut(|number: &mut u8| *number += 1);
    assert!(Rc::ptr_eq(&other, &shared(&expr)));
    expr.for_each_leaf_mut(|span: &mut Span| span.0 += 1);
    assert_eq!((&other.1, &shared(&expr).1), (&Span(2), &Span(3)));
}

#[test]
#[should_panic = "two keys of a `BTreeMap` equal"]
fn keys_that_collide_are_not_lost_in_silence() {
    let mut expr = Expr(Kind::Record(vec![], [(Span(1), Span(1)), (Span(2), Span(2))].into()), Span(0), ());
    expr.for_each_leaf_mut(|span: &mut Span| span.0 = 0);
}

#[test]
#[should_panic = "is no leaf; make it a member of the family"]
fn a_wrapper_is_not_passed_over_in_silence() {
    #[derive(Repr)]
    struct Name<A>(String, A);
    #[derive(Repr)]
    struct Tree<A>(Name<A>, Vec<Tree<A>>);
    Tree(Name(String::new(), ()), vec![]).for_each_leaf(|_: &Name<()>| ());
}
