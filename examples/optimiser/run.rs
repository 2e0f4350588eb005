//! What a plan means.

use std::collections::BTreeMap;

use polytypic::deep::guard;

use crate::plan::*;

pub type Row = BTreeMap<Column, i64>;
pub type Tables = BTreeMap<&'static str, Vec<Row>>;

/// `row`, and for other names `outer`.
fn over(row: &Row, outer: &Row) -> Row {
    outer.iter().chain(row).map(|(&name, &value)| (name, value)).collect()
}

fn only(columns: &Columns, mut row: Row) -> Row {
    row.retain(|name, _| columns.contains(name));
    row
}

/// The rows of `plan`. Each table and column that it names is in `tables`, or in the `outer` row.
pub fn rows(plan: &Plan, tables: &Tables, outer: &Row) -> Vec<Row> {
    let rows = |plan: &Plan| guard(|| rows(plan, tables, outer)).into_iter();
    match plan {
        Plan::Scan { table, .. } => {
            tables[table].iter().map(|row| only(&plan.columns(), row.clone())).collect()
        }
        Plan::Empty { .. } => Vec::new(),
        Plan::Filter { test, input } => {
            rows(input).filter(|row| holds(test, tables, &over(row, outer))).collect()
        }
        Plan::Project { outputs, input } => {
            let project = |row: Row| {
                outputs
                    .iter()
                    .rev()
                    .map(|(name, output)| (*name, value(output, tables, &over(&row, outer))))
                    .collect()
            };
            rows(input).map(project).collect()
        }
        Plan::Join { left, right } => {
            rows(left).flat_map(|left| rows(right).map(move |right| over(&left, &right))).collect()
        }
        Plan::Union { left, right } => {
            rows(left).chain(rows(right)).map(|row| only(&plan.columns(), row)).collect()
        }
    }
}

fn holds(test: &Test, tables: &Tables, row: &Row) -> bool {
    guard(|| match test {
        Test::Is(truth) => *truth,
        Test::Less(a, b) => value(a, tables, row) < value(b, tables, row),
        Test::Equal(a, b) => value(a, tables, row) == value(b, tables, row),
        Test::Not(test) => !holds(test, tables, row),
        Test::And(a, b) => holds(a, tables, row) && holds(b, tables, row),
        Test::Exists(plan) => !rows(plan, tables, row).is_empty(),
    })
}

fn value(output: &Value, tables: &Tables, row: &Row) -> i64 {
    guard(|| match output {
        Value::Int(number) => *number,
        Value::Column(name) => row[name],
        Value::Add(a, b) => value(a, tables, row).wrapping_add(value(b, tables, row)),
        Value::Count(plan) => rows(plan, tables, row).len() as i64,
    })
}
