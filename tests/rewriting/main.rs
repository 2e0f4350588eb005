//! `polytypic::rewrite`.

mod fixed_points;
mod folds;
mod graphs;
mod orders;
mod pointers;
mod replacing;
mod rules;
mod sharing;
mod stops;

use std::sync::Arc;

#[derive(polytypic::Repr, Clone, Debug, PartialEq)]
enum Plan {
    Scan(u32),
    Sort(Arc<Plan>),
    Filter(Arc<Plan>),
    Union(Arc<Plan>, Arc<Plan>),
}

fn scan(table: u32) -> Arc<Plan> {
    Arc::new(Plan::Scan(table))
}

fn sort(input: Arc<Plan>) -> Arc<Plan> {
    Arc::new(Plan::Sort(input))
}

fn filter(input: Arc<Plan>) -> Arc<Plan> {
    Arc::new(Plan::Filter(input))
}

fn union(left: Arc<Plan>, right: Arc<Plan>) -> Arc<Plan> {
    Arc::new(Plan::Union(left, right))
}

/// 2^`height` times `bottom`, in `height` more nodes.
fn doubled(height: usize, bottom: Arc<Plan>) -> Arc<Plan> {
    (0..height).fold(bottom, |half, _| union(half.clone(), half))
}

fn push_filter(plan: &Plan) -> Option<Plan> {
    let Plan::Filter(below) = plan else { return None };
    let Plan::Sort(input) = &**below else { return None };
    Some(Plan::Sort(filter(input.clone())))
}

fn pull_filter(plan: &Plan) -> Option<Plan> {
    let Plan::Sort(below) = plan else { return None };
    let Plan::Filter(input) = &**below else { return None };
    Some(Plan::Filter(sort(input.clone())))
}

fn in_place<T>(mut rule: impl FnMut(&T) -> Option<T>) -> impl FnMut(&mut T) -> bool {
    move |node| rule(node).map(|new| *node = new).is_some()
}

fn nodes<T: polytypic::Repr>(value: &T) -> usize {
    let mut count = 0;
    polytypic::rewrite::Rewrite::as_graph(value).fold_tree(|_| count += 1);
    count
}

const ORDERS: [polytypic::rewrite::StepOrder; 3] = {
    use polytypic::rewrite::StepOrder::*;
    [Sweeps, Innermost, Outermost]
};

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(14);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
