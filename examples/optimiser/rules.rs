//! The optimiser: constant folding, predicate push-down and column pruning.

use std::sync::Arc;

use polytypic::Term;
use polytypic::prelude::*;
use polytypic::rewrite::*;

use crate::plan::*;

pub fn rules() -> Result<Rules<'static, Plan>, RuleError> {
    let (a, b) = (|| Term::<Test, char>::var('a'), || Term::var('b'));
    let (p, q) = (|| Term::<Plan, char>::var('p'), || Term::var('q'));
    let is = |truth| Term::new(TestF::Is(truth));
    let not = |test| Term::new(TestF::Not(test));
    let and = |left, right| Term::new(TestF::And(left, right));
    let filter = |test, input| Term::<Plan, char>::new(PlanF::Filter { test, input });
    let union = |left, right| Term::new(PlanF::Union { left, right });
    Ok(Rules::from_iter([
        Rule::from_fn("fold-value", fold_value).at(["Add", "Count"])?,
        Rule::from_fn("fold-test", fold_test).at(["Less", "Equal", "Not", "Exists"])?,
        Rule::new("not-not", not(not(a())), a())?,
        Rule::new("true-and", and(is(true), a()), a())?,
        Rule::new("and-true", and(a(), is(true)), a())?,
        Rule::new("false-and", and(is(false), a()), is(false))?,
        Rule::new("and-false", and(a(), is(false)), is(false))?,
        Rule::new("filter-true", filter(is(true), p()), p())?,
        Rule::from_fn("no-rows", no_rows).at(["Filter", "Project", "Join"])?,
        Rule::new("merge-filters", filter(a(), filter(b(), p())), filter(and(b(), a()), p()))?,
        Rule::guarded(
            "push-into-union",
            filter(a(), union(p(), q())),
            union(filter(a(), p()), filter(a(), q())),
            |matched| matched.get(&'p').map(Plan::columns) == matched.get(&'q').map(Plan::columns),
        )?,
        Rule::by_pointer("push-into-join", push_into_join).at(["Filter"])?,
        Rule::by_pointer("push-below-project", push_below_project).at(["Filter"])?,
        Rule::from_fn("prune-columns", prune_input).at(["Project"])?,
        Rule::from_fn("prune-exists", |test: &Test| match test {
            Test::Exists(plan) => narrowed(plan, &Columns::new()).map(Test::Exists),
            _ => None,
        }),
        Rule::from_fn("prune-count", |value: &Value| match value {
            Value::Count(plan) => narrowed(plan, &Columns::new()).map(Value::Count),
            _ => None,
        }),
    ]))
}

fn is_empty(plan: &Plan) -> bool {
    matches!(plan, Plan::Empty { .. })
}

fn fold_value(value: &Value) -> Option<Value> {
    match value {
        Value::Add(a, b) => match (&**a, &**b) {
            (Value::Int(a), Value::Int(b)) => Some(Value::Int(a.wrapping_add(*b))),
            _ => None,
        },
        Value::Count(plan) if is_empty(plan) => Some(Value::Int(0)),
        _ => None,
    }
}

fn fold_test(test: &Test) -> Option<Test> {
    Some(Test::Is(match test {
        Test::Less(Value::Int(a), Value::Int(b)) => a < b,
        Test::Equal(Value::Int(a), Value::Int(b)) => a == b,
        Test::Not(inner) if matches!(**inner, Test::Is(_)) => **inner == Test::Is(false),
        Test::Exists(plan) if is_empty(plan) => false,
        _ => return None,
    }))
}

fn no_rows(plan: &Plan) -> Option<Plan> {
    let has_none = match plan {
        Plan::Filter { test: Test::Is(false), .. } => true,
        Plan::Filter { input, .. } | Plan::Project { input, .. } => is_empty(input),
        Plan::Join { left, right } => is_empty(left) || is_empty(right),
        _ => false,
    };
    has_none.then(|| Plan::Empty { columns: plan.columns().into_iter().collect() })
}

fn filtered(tests: Vec<Test>, input: Arc<Plan>) -> Arc<Plan> {
    match tests.into_iter().reduce(|all, test| Test::And(all.into(), test.into())) {
        Some(test) => Arc::new(Plan::Filter { test, input }),
        None => input,
    }
}

fn push_into_join(plan: &Plan) -> Option<Arc<Plan>> {
    let Plan::Filter { test, input } = plan else { return None };
    let Plan::Join { left, right } = &**input else { return None };
    let (of_left, mut of_right) = (left.columns(), right.columns());
    of_right.retain(|column| !of_left.contains(column));
    let (mut to_left, mut to_right, mut kept) = (Vec::new(), Vec::new(), Vec::new());
    for test in test.conjuncts() {
        let uses = test.uses();
        match (uses.is_disjoint(&of_right), uses.is_disjoint(&of_left)) {
            (true, _) => to_left.push(test.clone()),
            (_, true) => to_right.push(test.clone()),
            _ => kept.push(test.clone()),
        }
    }
    if to_left.is_empty() && to_right.is_empty() {
        return None;
    }
    let join = Plan::Join { left: filtered(to_left, left.clone()), right: filtered(to_right, right.clone()) };
    Some(filtered(kept, join.into()))
}

fn push_below_project(plan: &Plan) -> Option<Arc<Plan>> {
    let Plan::Filter { test, input } = plan else { return None };
    let Plan::Project { outputs, input } = &**input else { return None };
    let (below, mut moved, mut kept) = (input.columns(), Vec::new(), Vec::new());
    for test in test.conjuncts() {
        match inlined(test, outputs, &below) {
            Some(inlined) => moved.push(inlined),
            None => kept.push(test.clone()),
        }
    }
    let project = (!moved.is_empty())
        .then(|| Plan::Project { outputs: outputs.clone(), input: filtered(moved, input.clone()) })?;
    Some(filtered(kept, project.into()))
}

/// `test` in terms of the columns `below` a projection, unless a name would change its meaning there.
fn inlined(test: &Test, outputs: &[(Column, Value)], below: &Columns) -> Option<Test> {
    let output = |name: Column| outputs.iter().find(|(own, _)| *own == name).map(|(_, value)| value);
    let means_the_same =
        |&name: &Column| output(name).map_or(!below.contains(name), |value| *value == Value::Column(name));
    if test.uses().iter().all(means_the_same) {
        return Some(test.clone());
    }
    // Inside a subquery, a name of the output's might be taken for one of the subquery's own.
    let is_plain = test.descendants_of::<Plan>().next().is_none();
    (is_plain && test.uses().iter().all(|name| output(name).is_some() || means_the_same(name))).then(|| {
        let mut inlined = test.clone();
        inlined.replace_up(
            |value: &Value| if let Value::Column(name) = value { output(name).cloned() } else { None },
        );
        inlined
    })
}

fn prune_input(plan: &Plan) -> Option<Plan> {
    let Plan::Project { outputs, input } = plan else { return None };
    let needed = outputs.iter().flat_map(|(_, value)| value.uses()).collect();
    Some(Plan::Project { input: narrowed(input, &needed)?, outputs: outputs.clone() })
}

/// The plan without the columns that are not `needed`, down to the next projections, if it has any such.
fn narrowed(plan: &Arc<Plan>, needed: &Columns) -> Option<Arc<Plan>> {
    // One set serves the whole region, so that what its parts share stays shared.
    let mut needed = needed.clone();
    _ = plan.as_graph().visit(|node: &Plan| -> Flow {
        if let Plan::Filter { test, .. } = node {
            needed.extend(test.uses());
        }
        if let Plan::Project { .. } = node { Flow::Prune } else { Flow::Continue }
    });
    let mut narrowed = plan.clone();
    let has_changed = narrowed.replace_down_up(|node: &Plan, phase| {
        let (Phase::Down, Plan::Scan { .. } | Plan::Empty { .. } | Plan::Project { .. }) = (phase, node)
        else {
            return (None, Flow::Continue);
        };
        let mut new = node.clone();
        match &mut new {
            Plan::Scan { columns, .. } | Plan::Empty { columns } => {
                columns.retain(|name| needed.contains(name))
            }
            Plan::Project { outputs, .. } => outputs.retain(|(name, _)| needed.contains(name)),
            _ => {}
        }
        ((new.columns() != node.columns()).then_some(new), Flow::Prune)
    });
    has_changed.then_some(narrowed)
}
