//! Plans of `Arc`s, and one pass over them. The comparison with DataFusion uses this file too.

use std::cell::RefCell;
use std::sync::Arc;

use polytypic::prelude::*;
use polytypic::rewrite::*;

use crate::support::{Random, compare, is_wanted};

#[derive(Repr, Clone, Debug, Default, PartialEq)]
pub enum Plan {
    #[default]
    Empty,
    Scan {
        table: u32,
        version: u32,
    },
    Filter {
        test: u32,
        input: Arc<Plan>,
    },
    Project {
        columns: Vec<u32>,
        input: Arc<Plan>,
    },
    Join {
        on: u32,
        left: Arc<Plan>,
        right: Arc<Plan>,
    },
    Union(Vec<Arc<Plan>>),
}

/// About a third of the nodes are scans, so the tables below `CHANGING` are 1% of all nodes.
const TABLES: usize = 370;
const CHANGING: u32 = 10;

pub fn random_plan(random: &mut Random, nodes: usize) -> Arc<Plan> {
    let kind = random.below(8);
    let mut split = |nodes: usize| {
        let left = 1 + random.below(nodes - 1);
        [left, nodes - left].map(|nodes| random_plan(random, nodes))
    };
    Arc::new(match (nodes, kind) {
        (1, _) => Plan::Scan { table: random.below(TABLES) as u32, version: 0 },
        (3.., ..5) => {
            let [left, right] = split(nodes - 1);
            Plan::Join { on: 1, left, right }
        }
        (3.., 5) => Plan::Union(split(nodes - 1).into()),
        _ if kind.is_multiple_of(2) => Plan::Filter { test: 2, input: random_plan(random, nodes - 1) },
        _ => Plan::Project { columns: vec![0, 1, 2], input: random_plan(random, nodes - 1) },
    })
}

/// Gives each table below `changing` its other version, so that a second pass has as much to do.
#[inline]
pub fn rule(node: &Plan, changing: u32) -> Option<Plan> {
    match *node {
        Plan::Scan { table, version } if table < changing => Some(Plan::Scan { table, version: version ^ 1 }),
        _ => None,
    }
}

/// One pass with `rule`, which takes a plan and says whether it changed it.
pub type Pass = fn(&mut Arc<Plan>, u32) -> bool;

fn ours(plan: &mut Arc<Plan>, changing: u32) -> bool {
    plan.replace_up(|node: &Plan| rule(node, changing))
}

/// Times our pass against `baseline`, on plans that another owner holds too and on ones that none does.
pub fn passes(against: &str, baseline: Pass) {
    for (nodes, plans) in [(30, 1_000), (10_000, 3)] {
        for (change, changing) in [("nothing", 0), ("1%", CHANGING)] {
            let name = |owners| format!("{change} of {nodes}, {owners}: {against}");
            if !is_wanted(&name("held")) && !is_wanted(&name("unshared")) {
                continue;
            }
            let random = &mut Random(14);
            let forest = Vec::from_iter((0..plans).map(|_| random_plan(random, nodes)));
            let changed = forest
                .iter()
                .flat_map(|plan| plan.descendants())
                .filter(|node| rule(node, changing).is_some());
            let per_mille = changed.count() * 1_000 / (nodes * plans);
            assert!(changing == 0 || (9..=11).contains(&per_mille), "{per_mille} in 1,000 nodes change");

            let run = |pass: Pass| {
                move |mut plans: Vec<Arc<Plan>>| {
                    (plans.iter_mut().map(|plan| usize::from(pass(plan, changing))).sum::<usize>(), plans)
                }
            };
            compare(&name("held"), || forest.clone(), run(ours), run(baseline));

            // Both sides work on the same nodes, so that neither has the better heap.
            let forest = RefCell::new(forest);
            let in_place = |pass: Pass| {
                let forest = &forest;
                move |()| {
                    forest
                        .borrow_mut()
                        .iter_mut()
                        .map(|plan| usize::from(pass(plan, changing)))
                        .sum::<usize>()
                }
            };
            compare(&name("unshared"), || (), in_place(ours), in_place(baseline));
        }
    }
}
