//! Times visits of every expression, ours against sqlparser's, on one forest in one run.

mod corpus;

use std::hint::black_box;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use polytypic::prelude::*;
use sqlparser::ast::{Expr, Statement, visit_expressions};

const COPIES: usize = 30;
const ROUNDS: usize = 300;

type Visit = fn(&Statement) -> usize;

const VISITS: &[(&str, Visit)] = &[
    ("sqlparser's visit_expressions", |statement| {
        let mut total = 0;
        let _ = visit_expressions(statement, |expr| {
            total += weight(expr);
            ControlFlow::<()>::Continue(())
        });
        total
    }),
    ("for_each_of", |statement| {
        let mut total = 0;
        statement.for_each_of(|expr: &Expr| total += weight(expr));
        total
    }),
    ("descendants_of", |statement| {
        let mut total = 0;
        for expr in statement.descendants_of::<Expr>() {
            total += weight(expr);
        }
        total
    }),
];

fn weight(expr: &Expr) -> usize {
    1 + usize::from(matches!(expr, Expr::Identifier(_)))
}

/// Copies of the corpus in an order that the branch predictor cannot learn.
fn forest() -> Vec<Statement> {
    let mut forest: Vec<_> = (0..COPIES).flat_map(|_| corpus::statements()).collect();
    let mut state = 1_u64;
    for end in (1..forest.len()).rev() {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        forest.swap(end, (state >> 33) as usize % (end + 1));
    }
    forest
}

fn main() {
    let forest = forest();
    let run = |visit: Visit| black_box(&forest).iter().map(visit).sum::<usize>();
    let expected = run(VISITS[0].1);
    let mut best = vec![Duration::MAX; VISITS.len()];
    for _ in 0..ROUNDS {
        for ((name, visit), best) in VISITS.iter().zip(&mut best) {
            let start = Instant::now();
            assert_eq!(run(*visit), expected, "{name}");
            *best = start.elapsed().min(*best);
        }
    }
    println!("{} statements, the best of {ROUNDS} rounds", forest.len());
    for ((name, _), time) in VISITS.iter().zip(&best) {
        println!("{name:<32} {time:>10.1?} {:>6.2} x", time.div_duration_f64(best[0]));
    }
}
