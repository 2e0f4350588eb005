//! Optimises a relational plan with subqueries to a fixed point, and shows each step.
//!
//! `cargo run --example optimiser -- [sweeps | innermost | outermost]`

mod plan;
mod rules;
mod run;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::process::ExitCode;
use std::sync::Arc;

use polytypic::rewrite::*;

use plan::*;
use run::{Row, Tables, rows};

const CUSTOMER: [Column; 3] = ["customer", "age", "city"];
const ORDER: [Column; 4] = ["order", "buyer", "price", "shipping"];

fn tables() -> Tables {
    fn table<const N: usize>(columns: [Column; N], rows: &[[i64; N]]) -> Vec<Row> {
        rows.iter().map(|&row| columns.into_iter().zip(row).collect()).collect()
    }
    let orders = [[10, 1, 90, 20], [11, 1, 30, 5], [12, 2, 300, 0], [13, 3, 150, 10], [14, 3, 120, 0]];
    Tables::from([
        ("customers", table(CUSTOMER, &[[1, 34, 7], [2, 15, 7], [3, 61, 2]])),
        ("orders", table(ORDER, &orders)),
    ])
}

/// The orders of more than 100 by adults who have another order. The plan has the table of orders once, for both uses.
fn query() -> Arc<Plan> {
    use Value::{Column, Int};
    let scan = |table, columns: &[_]| Arc::new(Plan::Scan { table, columns: columns.to_vec() });
    let filter = |test, input| Arc::new(Plan::Filter { test, input });
    let project = |outputs, input| Arc::new(Plan::Project { outputs, input });
    let (add, and) =
        (|a, b| Value::Add(Box::new(a), Box::new(b)), |a, b| Test::And(Box::new(a), Box::new(b)));
    let (not, same) = (|test| Test::Not(Box::new(test)), |name| (name, Column(name)));

    let orders = scan("orders", &ORDER);
    let totals = project(
        vec![same("order"), same("buyer"), ("total", add(Column("price"), Column("shipping")))],
        orders.clone(),
    );
    let others =
        project(vec![("other", Column("order")), ("by", Column("buyer")), ("paid", Column("price"))], orders);
    let is_another =
        and(Test::Equal(Column("by"), Column("buyer")), not(Test::Equal(Column("other"), Column("order"))));

    let pairs = Arc::new(Plan::Join { left: scan("customers", &CUSTOMER), right: totals });
    let bought =
        filter(and(Test::Equal(Column("customer"), Column("buyer")), Test::Less(Int(0), Int(1))), pairs);
    let wanted =
        and(not(not(Test::Less(add(Int(10), Int(7)), Column("age")))), Test::Less(Int(100), Column("total")));
    project(
        vec![same("order"), same("total")],
        filter(Test::Exists(filter(is_another, others)), filter(wanted, bought)),
    )
}

fn report(order: StepOrder) -> Result<String, Box<dyn Error>> {
    let (query, mut rules) = (query(), rules::rules()?.traced());
    let mut plan = query.clone();
    let steps = plan.normalise_with(100, order, &mut rules)?;
    let trace = String::from_iter(rules.trace().map(|firing| format!("  {firing}\n")));
    let [before, after] = [&query, &plan].map(|plan| rows(plan, &tables(), &Row::new()));
    Ok(format!(
        "{}\n\n{steps} steps:\n{trace}\n{}\n\nrows before: {before:?}\nrows after:  {after:?}",
        show(&query),
        show(&plan)
    ))
}

fn main() -> ExitCode {
    let arguments =
        Vec::from_iter(std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned()));
    let report = match arguments.join(" ").as_str() {
        "" | "sweeps" => report(StepOrder::Sweeps),
        "innermost" => report(StepOrder::Innermost),
        "outermost" => report(StepOrder::Outermost),
        "-h" | "--help" => Ok("usage: optimiser [sweeps | innermost | outermost]".to_owned()),
        other => Err(format!("`{other}` is no order; give `sweeps`, `innermost` or `outermost`").into()),
    };
    match report {
        Ok(report) => println!("{report}"),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
