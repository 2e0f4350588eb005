//! One level, and context.

use std::cell::RefCell;

use polytypic::deep;
use polytypic::passes::*;
use polytypic::prelude::*;

use crate::support::{Random, compare};

#[derive(Repr, Clone, PartialEq)]
enum Expr {
    Num(u64),
    Var(u64),
    Neg(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Call(Vec<Expr>),
    Fun(u64, Box<Expr>),
    Let(u64, Box<Expr>, Box<Expr>),
}

fn tree(random: &mut Random, nodes: usize) -> Expr {
    let name = random.below(16) as u64;
    if nodes == 1 {
        return [Expr::Num, Expr::Var][random.below(2)](name);
    }
    let left = 1 + random.below(nodes.max(3) - 2);
    match random.below(if nodes == 2 { 2 } else { 8 }) {
        0 => Expr::Neg(tree(random, nodes - 1).into()),
        1 => Expr::Fun(name, tree(random, nodes - 1).into()),
        2 => Expr::Let(name, tree(random, left).into(), tree(random, nodes - 1 - left).into()),
        3 => {
            let count = (1 + random.below(4)).min(nodes - 1);
            Expr::Call((0..count).map(|number| tree(random, (nodes - 1 + number) / count)).collect())
        }
        _ => Expr::Add(tree(random, left).into(), tree(random, nodes - 1 - left).into()),
    }
}

fn total_by_hand(expr: &Expr) -> u64 {
    match expr {
        Expr::Num(n) => *n,
        Expr::Var(_) => 0,
        Expr::Neg(a) | Expr::Fun(_, a) => total_by_hand(a),
        Expr::Add(a, b) | Expr::Let(_, a, b) => total_by_hand(a) + total_by_hand(b),
        Expr::Call(all) => all.iter().map(total_by_hand).sum(),
    }
}

fn total_by_sum(expr: &Expr) -> u64 {
    match expr {
        Expr::Num(n) => *n,
        _ => expr.direct().map(total_by_sum).sum(),
    }
}

fn total_guarded(expr: &Expr) -> u64 {
    deep::guard(|| match expr {
        Expr::Num(n) => *n,
        _ => expr.direct().map(total_guarded).sum(),
    })
}

fn total_by_loop(expr: &Expr) -> u64 {
    if let Expr::Num(n) = expr {
        return *n;
    }
    let mut total = 0;
    for child in expr.direct() {
        total += total_by_loop(child);
    }
    total
}

fn bump_by_hand(expr: &mut Expr) {
    match expr {
        Expr::Num(n) => *n += 1,
        Expr::Var(_) => {}
        Expr::Neg(a) | Expr::Fun(_, a) => bump_by_hand(a),
        Expr::Add(a, b) | Expr::Let(_, a, b) => {
            bump_by_hand(a);
            bump_by_hand(b);
        }
        Expr::Call(all) => all.iter_mut().for_each(bump_by_hand),
    }
}

fn bump(expr: &mut Expr) {
    match expr {
        Expr::Num(n) => *n += 1,
        _ => expr.direct_mut().for_each(bump),
    }
}

fn bump_by_loop(expr: &mut Expr) {
    if let Expr::Num(n) = expr {
        *n += 1;
        return;
    }
    for child in expr.direct_mut() {
        bump_by_loop(child);
    }
}

fn free_by_hand(expr: &Expr, scope: &mut Vec<u64>) -> u64 {
    let under = |name, body, scope: &mut Vec<u64>| {
        scope.push(name);
        let free = free_by_hand(body, scope);
        scope.pop();
        free
    };
    match expr {
        Expr::Num(_) => 0,
        Expr::Var(name) => u64::from(!scope.contains(name)),
        Expr::Neg(a) => free_by_hand(a, scope),
        Expr::Add(a, b) => free_by_hand(a, scope) + free_by_hand(b, scope),
        Expr::Call(all) => all.iter().map(|a| free_by_hand(a, scope)).sum(),
        Expr::Fun(name, body) => under(*name, body, scope),
        Expr::Let(name, value, body) => free_by_hand(value, scope) + under(*name, body, scope),
    }
}

fn free_by_visit(expr: &Expr) -> u64 {
    let mut free = 0;
    expr.visit_in(|node: &Expr, scope| match node {
        Expr::Var(name) => free += u64::from(!scope.contains(name)),
        Expr::Fun(name, _) => scope.bind(*name),
        Expr::Let(name, ..) => scope.bind_for(1.., *name),
        _ => {}
    });
    free
}

fn free_by_fold(expr: &Expr) -> u64 {
    expr.fold_in(
        |node: &Expr, scope| match node {
            Expr::Fun(name, _) => scope.bind(*name),
            Expr::Let(name, ..) => scope.bind_for(1.., *name),
            _ => {}
        },
        |node, scope, counts| match node {
            Expr::Var(name) => u64::from(!scope.contains(name)),
            _ => counts.sum(),
        },
    )
}

fn index_of(name: u64, scope: &[u64]) -> u64 {
    scope.iter().rev().position(|bound| *bound == name).map_or(u64::MAX, |index| index as u64)
}

fn resolve_by_hand(expr: &mut Expr, scope: &mut Vec<u64>) {
    let under = |name, body: &mut Expr, scope: &mut Vec<u64>| {
        scope.push(name);
        resolve_by_hand(body, scope);
        scope.pop();
    };
    match expr {
        Expr::Num(_) => {}
        Expr::Var(name) => *name = index_of(*name, scope),
        Expr::Neg(a) => resolve_by_hand(a, scope),
        Expr::Add(a, b) => {
            resolve_by_hand(a, scope);
            resolve_by_hand(b, scope);
        }
        Expr::Call(all) => all.iter_mut().for_each(|a| resolve_by_hand(a, scope)),
        Expr::Fun(name, body) => under(*name, body, scope),
        Expr::Let(name, value, body) => {
            resolve_by_hand(value, scope);
            under(*name, body, scope);
        }
    }
}

fn resolve(expr: &mut Expr) {
    expr.visit_mut_in(|node: &mut Expr, scope| match node {
        Expr::Var(name) => *name = index_of(*name, scope),
        Expr::Fun(name, _) => scope.bind(*name),
        Expr::Let(name, ..) => scope.bind_for(1.., *name),
        _ => {}
    });
}

pub fn run(trees: usize, nodes: usize) {
    let mut random = Random(1);
    let forest: Vec<_> = (0..trees).map(|_| tree(&mut random, nodes)).collect();
    let reads = |name: &str, ours: fn(&Expr) -> u64, by_hand: fn(&Expr) -> u64| {
        let total = |each: fn(&Expr) -> u64| move |forest: &[Expr]| forest.iter().map(each).sum::<u64>();
        compare(&format!("passes: {name}, {nodes} nodes"), || &forest[..], total(ours), total(by_hand));
    };
    // Both sides change the same nodes: a fresh copy for each would lie differently on the heap, every time.
    let (copy, mut numbers) = (RefCell::new(forest.clone()), Vec::new());
    forest.iter().for_each(|tree| tree.for_each_leaf(|number: &u64| numbers.push(*number)));
    let restore = || {
        let mut numbers = numbers.iter();
        for tree in copy.borrow_mut().iter_mut() {
            tree.for_each_leaf_mut(|number: &mut u64| *number = *numbers.next().expect("the shape stays"));
        }
    };
    let writes = |name: &str, ours: fn(&mut Expr), by_hand: fn(&mut Expr)| {
        let each = |change: fn(&mut Expr)| {
            let copy = &copy;
            move |()| copy.borrow_mut().iter_mut().for_each(change)
        };
        let results = [ours, by_hand].map(|change| {
            restore();
            each(change)(());
            copy.borrow().clone()
        });
        assert!(results[0] == results[1], "{name}: the results differ");
        compare(&format!("passes: {name}, {nodes} nodes"), restore, each(ours), each(by_hand));
    };
    reads("direct, summed", total_by_sum, total_by_hand);
    reads("direct, in a for loop", total_by_loop, total_by_hand);
    reads("direct, summed, with guard", total_guarded, total_by_hand);
    writes("direct_mut, for_each", bump, bump_by_hand);
    writes("direct_mut, in a for loop", bump_by_loop, bump_by_hand);
    reads("visit_in", free_by_visit, |expr| free_by_hand(expr, &mut Vec::new()));
    reads("fold_in", free_by_fold, |expr| free_by_hand(expr, &mut Vec::new()));
    writes("visit_mut_in", resolve, |expr| resolve_by_hand(expr, &mut Vec::new()));
}
