use std::rc::Rc;

use polytypic::frunk::HList;
use polytypic::prelude::*;
use polytypic::rewrite::*;
use polytypic::{Except, Same};

use crate::*;

#[test]
fn a_fold_gives_the_result_of_the_tree_in_the_time_of_the_graph() {
    let (plan, mut calls) = (doubled(100, sort(scan(3))), 0);
    let total: u128 = plan.as_graph().cata(|layer| {
        calls += 1;
        match layer {
            PlanF::Scan(table) => u128::from(*table),
            PlanF::Sort(input) | PlanF::Filter(input) => input,
            PlanF::Union(left, right) => left + right,
        }
    });
    assert_eq!((total, calls), (3 << 100, 102));
    let same: usize = plan.as_graph().para(|layer| match layer {
        PlanF::Union((left, count), (right, _)) => count + usize::from(std::ptr::eq(left, right)),
        _ => 0,
    });
    assert_eq!((same, plan.as_graph().descendants().count()), (100, 102));
}

#[test]
fn a_fold_stops_at_an_error_and_a_visit_at_a_break() {
    let plan = union(doubled(100, scan(0)), scan(1));
    let failed: Result<(), _> = plan
        .as_graph()
        .try_cata(|layer| if let PlanF::Scan(table @ 1) = layer { Err(*table) } else { Ok(()) });
    let found = plan.as_graph().visit(|node: &Plan| {
        if let Plan::Scan(table @ 1) = node { Flow::Break(*table) } else { Flow::Continue }
    });
    assert_eq!((failed, found.break_value()), (Err(1), Some(1)));
}

#[polytypic::module]
mod program {
    use std::rc::Rc;

    pub enum Expr {
        One,
        Block(Rc<Stmt>, Rc<Stmt>),
    }
    pub enum Stmt {
        Print(Expr),
        Both(Rc<Stmt>, Rc<Stmt>),
    }
}

#[test]
fn every_member_is_folded_once() {
    use program::*;
    let print = Rc::new(Stmt::Print(Expr::One));
    let many = (0..100).fold(print, |half, _| Rc::new(Stmt::Both(half.clone(), half)));
    let root = Expr::Block(many.clone(), many);
    macro_rules! count {
        ($results:ty) => {
            root.as_graph().cata_with(
                Expr::algebra::<$results, _>()
                    .on::<Expr>(|layer| if let ExprF::Block(left, right) = layer { left + right } else { 1 })
                    .on::<Stmt>(|layer| match layer {
                        StmtF::Print(value) => value,
                        StmtF::Both(left, right) => left + right,
                    }),
            )
        };
    }
    assert_eq!(
        [count!(HList![u128, u128]), count!(Same<u128>), count!(Except<Stmt, u128, Same<u128>>)],
        [1 << 101; 3]
    );
}

#[test]
fn one_closure_is_called_once_for_a_node_inside_a_shared_other_member() {
    use program::*;
    let root = (0..100).fold(Expr::One, |below, _| {
        let print = Rc::new(Stmt::Print(below));
        Expr::Block(print.clone(), print)
    });
    let mut calls = 0;
    root.as_graph().cata::<()>(|_| calls += 1);
    assert_eq!(calls, 101);
}
