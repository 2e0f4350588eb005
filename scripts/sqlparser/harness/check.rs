//! Checks that the derived traversals agree with sqlparser's own visitors.

mod corpus;

use std::collections::HashSet;
use std::mem::discriminant;
use std::ops::ControlFlow;

use polytypic::arena::Arena;
use polytypic::prelude::*;
use sqlparser::ast::{Expr, Ident, Statement, visit_expressions, visit_expressions_mut};

fn main() {
    let statements = corpus::statements();
    assert!(statements.len() >= 50);
    let (mut count, mut kinds) = (0, HashSet::new());
    for statement in &statements {
        let found = same_expressions_in_the_same_order(statement);
        count += found.len();
        kinds.extend(found.into_iter().map(discriminant));
        same_rewrite(statement);
        copy_and_fold(statement);
    }
    println!(
        "descendants_of and transform_up agree with sqlparser on {} statements: {count} expressions of {} kinds",
        statements.len(),
        kinds.len()
    );
    through_an_arena(&statements);
}

fn through_an_arena(statements: &[Statement]) {
    let (mut arena, mut plain) = (Arena::<Statement>::new(), Arena::<Statement>::without_interning());
    let roots =
        Vec::from_iter(statements.iter().map(|statement| (arena.insert(statement), plain.insert(statement))));
    for (statement, (root, plain_root)) in statements.iter().zip(roots) {
        assert_eq!((&arena.extract(root), arena.insert(statement)), (statement, root));
        // sqlparser's `==` passes over spans, and its `Debug` does not.
        assert_eq!(format!("{:?}", plain.extract(plain_root)), format!("{statement:?}"));
        assert_eq!(plain.uses_of::<Expr>(plain_root).count(), statement.descendants_of::<Expr>().count());
    }
    println!("they come back equal from an arena: {} nodes, {} of them distinct", plain.len(), arena.len());
}

fn same_expressions_in_the_same_order(statement: &Statement) -> Vec<&Expr> {
    // Addresses tell apart expressions that are equal.
    let mut theirs = Vec::new();
    let _ = visit_expressions(statement, |expr| {
        theirs.push(std::ptr::from_ref(expr));
        ControlFlow::<()>::Continue(())
    });
    let ours: Vec<&Expr> = statement.descendants_of::<Expr>().collect();
    assert!(ours.iter().copied().map(std::ptr::from_ref).eq(theirs), "different expressions in: {statement}");
    ours
}

/// Schemes that build must compile at this scale too.
fn copy_and_fold(statement: &Statement) {
    let (copy, mut calls) = (polytypic::deep::clone(statement), 0);
    copy.cata(|_| calls += 1);
    assert_eq!((&copy, calls), (statement, statement.descendants().count()));
}

fn same_rewrite(statement: &Statement) {
    let (mut theirs, mut their_log) = (statement.clone(), Vec::new());
    let _ = visit_expressions_mut(&mut theirs, |expr| {
        rewrite(expr, &mut their_log);
        ControlFlow::<()>::Continue(())
    });
    let (mut ours, mut our_log) = (statement.clone(), Vec::new());
    ours.transform_up(|expr: &mut Expr| rewrite(expr, &mut our_log));
    assert_eq!(our_log, their_log, "different steps in: {statement}");
    assert_eq!(ours, theirs, "different results for: {statement}");
    assert_eq!(ours == *statement, our_log.is_empty(), "nothing was rewritten in: {statement}");
}

/// Changes every expression, in a way that depends on the order of the calls.
fn rewrite(expr: &mut Expr, log: &mut Vec<String>) {
    log.push(expr.to_string());
    let old = std::mem::replace(expr, Expr::Identifier(Ident::new(format!("step{}", log.len()))));
    if !matches!(old, Expr::Identifier(_) | Expr::Value(_)) {
        *expr = Expr::Nested(Box::new(old));
    }
}
