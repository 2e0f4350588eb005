//! The pass as one would write it: it keeps each `Arc` with no change behind it. It has no stack guard,
//! and goes along every path of a graph.

use std::sync::Arc;

use crate::plans::{Plan, rule};

pub fn pass(plan: &mut Arc<Plan>, changing: u32) -> bool {
    replaced(plan, changing).map(|new| *plan = new).is_some()
}

fn replaced(plan: &Arc<Plan>, changing: u32) -> Option<Arc<Plan>> {
    let rebuilt = match &**plan {
        Plan::Empty | Plan::Scan { .. } => None,
        Plan::Filter { test, input } => {
            replaced(input, changing).map(|input| Plan::Filter { test: *test, input })
        }
        Plan::Project { columns, input } => {
            replaced(input, changing).map(|input| Plan::Project { columns: columns.clone(), input })
        }
        Plan::Join { on, left, right } => match (replaced(left, changing), replaced(right, changing)) {
            (None, None) => None,
            (new_left, new_right) => Some(Plan::Join {
                on: *on,
                left: new_left.unwrap_or_else(|| left.clone()),
                right: new_right.unwrap_or_else(|| right.clone()),
            }),
        },
        Plan::Union(inputs) => {
            let mut copy: Option<Vec<_>> = None;
            for (position, input) in inputs.iter().enumerate() {
                if let Some(new) = replaced(input, changing) {
                    copy.get_or_insert_with(|| inputs.clone())[position] = new;
                }
            }
            copy.map(Plan::Union)
        }
    };
    match rebuilt {
        None => rule(plan, changing).map(Arc::new),
        Some(node) => Some(Arc::new(rule(&node, changing).unwrap_or(node))),
    }
}
