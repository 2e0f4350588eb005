//! The time for ten times the nodes. 10,000 fit in the cache and on the thread's own stack, and more do not.

use std::hint::black_box;
use std::mem::replace;
use std::sync::Arc;
use std::time::Duration;

use polytypic::deep::Deep;
use polytypic::prelude::*;
use polytypic::rewrite::*;

use crate::plans::{Plan, random_plan, rule};
use crate::rule_sets::{random_expr, rules};
use crate::support::{Random, is_wanted, report, time};

fn tenfold<T>(name: &str, input: impl Fn(usize) -> T, mut work: impl FnMut(&mut T)) {
    let name = |nodes| format!("10 x {nodes}: {name}");
    if !is_wanted(&name(10_000)) && !is_wanted(&name(100_000)) {
        return;
    }
    // The small ones come first, as the heap that a large one leaves would slow them and flatter the ratio.
    let [small, medium, large] = [(10_000, 15), (100_000, 7), (1_000_000, 3)].map(|(nodes, rounds)| {
        let times = (0..rounds).map(|_| {
            // A large request makes the allocator merge what the last round freed, outside the timing.
            drop(black_box(vec![0_u8; 4096]));
            time(&mut input(nodes), &mut work).0
        });
        times.fold(Duration::MAX, Duration::min)
    });
    report(&name(10_000), [medium, small]);
    report(&name(100_000), [large, medium]);
}

#[derive(Repr, Clone, Debug, PartialEq)]
enum Chain {
    #[polytypic(var)]
    Var(u8),
    Sort(Box<Chain>),
    Filter(Box<Chain>),
}

fn push_filter(node: &mut Chain) -> bool {
    let Chain::Filter(below) = node else { return false };
    let Chain::Sort(input) = &mut **below else { return false };
    *node = Chain::Sort(Chain::Filter(replace(input, Chain::Var(0).into())).into());
    true
}

pub fn run() {
    let plan = |nodes| random_plan(&mut Random(3), nodes);
    tenfold("`replace_up`", plan, |plan| assert!(plan.replace_up(|node: &Plan| rule(node, 10))));
    tenfold("the same by hand", plan, |plan| assert!(crate::by_hand::pass(plan, 10)));
    let graph = |nodes: usize| {
        let scan = Arc::new(Plan::Scan { table: 0, version: 0 });
        let double = |half: Arc<Plan>, _| Arc::new(Plan::Join { on: 0, left: half.clone(), right: half });
        Deep::new(Plan::Filter { test: 0, input: (0..nodes).fold(scan, double) })
    };
    tenfold("`replace_up`, all shared", graph, |plan| assert!(plan.replace_up(|node: &Plan| rule(node, 10))));

    let (sort, filter) = (|below| Chain::Sort(Box::new(below)), |below| Chain::Filter(Box::new(below)));
    let chain = |nodes| Deep::new(filter((0..nodes).fold(Chain::Var(0), |below, _| sort(below))));
    tenfold("`normalise` pushes a filter", chain, |chain| assert!(chain.normalise(1, push_filter).is_ok()));
    let mut push = Rules::<Chain>::from_iter(Rule::new(
        "push",
        filter(sort(Chain::Var(0))),
        sort(filter(Chain::Var(0))),
    ));
    let mut many = rules();
    for order in [StepOrder::Sweeps, StepOrder::Innermost, StepOrder::Outermost] {
        tenfold(&format!("a pattern does, {order:?}"), chain, |chain| {
            assert!(chain.normalise_with(1, order, &mut push).is_ok())
        });
        let expr = |nodes| random_expr(&mut Random(1), nodes);
        tenfold(&format!("200 rules, {order:?}"), expr, |expr| {
            assert!(expr.normalise_with(1, order, &mut many).is_ok())
        });
    }
}
