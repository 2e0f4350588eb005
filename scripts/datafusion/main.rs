//! Run by `scripts/datafusion.sh`.

#[path = "../../benches/rewriting/plans.rs"]
mod plans;
#[path = "../../benches/support/mod.rs"]
mod support;
mod tree_node;

use std::sync::Arc;

use datafusion_common::tree_node::{Transformed, TreeNode, TreeNodeRecursion};
use polytypic::rewrite::*;

use plans::{Plan, random_plan, rule};
use support::Random;
use tree_node::by_value;

fn by_container(plan: &mut Arc<Plan>, changing: u32) -> bool {
    let root = Arc::make_mut(plan);
    let done = std::mem::take(root)
        .transform_up(by_value(|node| rule(node, changing)))
        .expect("the rule does not fail");
    *root = done.data;
    done.transformed
}

fn by_dyn_tree_node(plan: &mut Arc<Plan>, changing: u32) -> bool {
    let done =
        plan.clone().transform_up(by_value(|node| rule(node, changing))).expect("the rule does not fail");
    *plan = done.data;
    done.transformed
}

fn push_filter(node: &Plan) -> Option<Plan> {
    let Plan::Filter { test, input } = node else { return None };
    let filter = |input: &Arc<Plan>| Arc::new(Plan::Filter { test: *test, input: input.clone() });
    match &**input {
        Plan::Project { columns, input } => {
            Some(Plan::Project { columns: columns.clone(), input: filter(input) })
        }
        Plan::Union(inputs) => Some(Plan::Union(inputs.iter().map(filter).collect())),
        Plan::Filter { input, .. } => Some(Plan::Filter { test: *test, input: input.clone() }),
        _ => None,
    }
}

/// Gives how many of the rewrites changed the plan.
fn check(plan: &Arc<Plan>, rule: impl Fn(&Plan) -> Option<Plan> + Copy) -> datafusion_common::Result<usize> {
    let mut changes = 0;
    let mut same =
        |ours: &dyn Fn(&mut Arc<Plan>) -> bool, owned: Transformed<Plan>, counted: Transformed<Arc<Plan>>| {
            let mut plan = plan.clone();
            let has_changed = ours(&mut plan);
            assert_eq!((has_changed, &*plan), (owned.transformed, &owned.data));
            assert_eq!((has_changed, &plan), (counted.transformed, &counted.data));
            changes += usize::from(has_changed);
        };
    let owned = || (**plan).clone();
    same(
        &|plan| plan.replace_up(rule),
        owned().transform_up(by_value(rule))?,
        plan.clone().transform_up(by_value(rule))?,
    );
    same(
        &|plan| plan.replace_down(rule),
        owned().transform_down(by_value(rule))?,
        plan.clone().transform_down(by_value(rule))?,
    );

    let control = |node: &Plan| match node {
        Plan::Union(_) => (Flow::Prune, TreeNodeRecursion::Jump),
        Plan::Scan { table: 360.., .. } => (Flow::Break(()), TreeNodeRecursion::Stop),
        _ => (Flow::Continue, TreeNodeRecursion::Continue),
    };
    let ours = |node: &Plan, phase| {
        if phase == Phase::Down { (rule(node), control(node).0) } else { (None, Flow::Continue) }
    };
    same(
        &|plan| plan.replace_down_up(ours),
        owned().transform_down(|node| Ok(Transformed { tnr: control(&node).1, ..by_value(rule)(node)? }))?,
        plan.clone()
            .transform_down(|node| Ok(Transformed { tnr: control(&node).1, ..by_value(rule)(node)? }))?,
    );
    Ok(changes)
}

fn main() -> datafusion_common::Result<()> {
    let (random, mut changes) = (&mut Random(56), 0);
    for nodes in (1..300).chain([10_000]) {
        let plan = random_plan(random, nodes);
        let twice = Arc::new(Plan::Join { on: 0, left: plan.clone(), right: plan });
        changes += check(&twice, |node| rule(node, 10))? + check(&twice, push_filter)?;

        let (mut ours, mut theirs) = (twice.clone(), Transformed::yes(twice));
        while theirs.transformed {
            theirs = theirs.data.transform_down(by_value(push_filter))?;
        }
        let steps = ours.normalise(100, |node: &mut Plan| push_filter(node).map(|new| *node = new).is_some());
        assert!(steps.is_ok() && ours == theirs.data, "the fixed points differ");
    }
    assert!(changes > 900, "only {changes} of the rewrites changed anything");
    println!(
        "Both sides give the same plans: 1,800 passes, of which {changes} change the plan, and 300 fixed points."
    );

    if std::env::args().any(|argument| argument == "--bench") {
        plans::passes("`TreeNodeContainer`", by_container);
        plans::passes("`DynTreeNode`", by_dyn_tree_node);
    }
    Ok(())
}
