//! Relational plans, and what columns they have and use.

use std::collections::BTreeSet;

use polytypic::prelude::*;
use polytypic::rewrite::*;
use polytypic::{Same, frunk::HList};

pub use ast::*;

/// A name means the column of the nearest input that has one. So a subquery can use those of the query around it.
pub type Column = &'static str;
pub type Columns = BTreeSet<Column>;

#[polytypic::module]
mod ast {
    use std::sync::Arc;

    #[derive(Clone, Debug, PartialEq)]
    pub enum Plan {
        Scan {
            table: &'static str,
            columns: Vec<&'static str>,
        },
        Empty {
            columns: Vec<&'static str>,
        },
        Filter {
            test: Test,
            input: Arc<Plan>,
        },
        /// Of two outputs with one name, the first counts.
        Project {
            outputs: Vec<(&'static str, Value)>,
            input: Arc<Plan>,
        },
        /// Every pair of rows. A column that both have is the left one's.
        Join {
            left: Arc<Plan>,
            right: Arc<Plan>,
        },
        /// The rows of both, with the columns that both have.
        Union {
            left: Arc<Plan>,
            right: Arc<Plan>,
        },
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Test {
        Is(bool),
        Less(Value, Value),
        Equal(Value, Value),
        Not(Box<Test>),
        And(Box<Test>, Box<Test>),
        Exists(Arc<Plan>),
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Value {
        Int(i64),
        Column(&'static str),
        Add(Box<Value>, Box<Value>),
        /// The number of rows of a subquery.
        Count(Arc<Plan>),
    }
}

#[derive(Clone, Default)]
pub struct Interface {
    pub has: Columns,
    /// What it takes from the query around it.
    pub uses: Columns,
}

impl Interface {
    fn new(has: impl IntoIterator<Item = Column>, uses: Columns) -> Self {
        Self { has: has.into_iter().collect(), uses }
    }

    /// What an operator takes from outside, if its expressions use `columns` and this is its input.
    fn around(&self, columns: &Columns) -> Columns {
        &(columns - &self.has) | &self.uses
    }
}

/// The interface of a plan, or the columns that a test or a value uses.
macro_rules! interface {
    ($node:expr) => {
        $node.as_graph().cata_with(
            Plan::algebra::<HList![Interface, Columns, Columns], _>()
                .on::<Plan>(|layer| match layer {
                    PlanF::Scan { columns, .. } | PlanF::Empty { columns } => {
                        Interface::new(columns.clone(), Columns::new())
                    }
                    PlanF::Filter { test, input } => Interface { uses: input.around(&test), ..input },
                    PlanF::Project { outputs, input } => {
                        let used = outputs.iter().flat_map(|(_, used)| used).copied().collect();
                        Interface::new(outputs.iter().map(|(name, _)| **name), input.around(&used))
                    }
                    PlanF::Join { left, right } => {
                        Interface::new(&left.has | &right.has, &left.uses | &right.uses)
                    }
                    PlanF::Union { left, right } => {
                        Interface::new(&left.has & &right.has, &left.uses | &right.uses)
                    }
                })
                .on::<Test>(|layer| match layer {
                    TestF::Is(_) => Columns::new(),
                    TestF::Less(a, b) | TestF::Equal(a, b) | TestF::And(a, b) => &a | &b,
                    TestF::Not(used) => used,
                    TestF::Exists(plan) => plan.uses,
                })
                .on::<Value>(|layer| match layer {
                    ValueF::Int(_) => Columns::new(),
                    ValueF::Column(name) => Columns::from([*name]),
                    ValueF::Add(a, b) => &a | &b,
                    ValueF::Count(plan) => plan.uses,
                }),
        )
    };
}

impl Plan {
    pub fn columns(&self) -> Columns {
        interface!(self).has
    }
}

impl Test {
    pub fn uses(&self) -> Columns {
        interface!(self)
    }

    /// The tests that it is the conjunction of.
    pub fn conjuncts(&self) -> Vec<&Self> {
        let mut conjuncts = Vec::new();
        _ = self.visit(|test: &Self| -> Flow {
            if let Self::And(..) = test {
                return Flow::Continue;
            }
            conjuncts.push(test);
            Flow::Prune
        });
        conjuncts
    }
}

impl Value {
    pub fn uses(&self) -> Columns {
        interface!(self)
    }
}

pub fn show(plan: &Plan) -> String {
    let below = |input: &str| String::from_iter(input.lines().map(|line| format!("\n  {line}")));
    let subquery = |plan: &str| format!("({}\n    )", below(plan).replace('\n', "\n    "));
    plan.as_graph().cata_with(
        Plan::algebra::<Same<String>, _>()
            .on::<Plan>(|layer| match layer {
                PlanF::Scan { table, columns } => format!("scan {table} [{}]", columns.join(", ")),
                PlanF::Empty { columns } => format!("empty [{}]", columns.join(", ")),
                PlanF::Filter { test, input } => format!("filter {test}{}", below(&input)),
                PlanF::Project { outputs, input } => {
                    let output = |(name, value): (&Column, String)| {
                        if value == *name { value } else { format!("{value} as {name}") }
                    };
                    format!(
                        "project {}{}",
                        Vec::from_iter(outputs.into_iter().map(output)).join(", "),
                        below(&input)
                    )
                }
                PlanF::Join { left, right } => format!("join{}{}", below(&left), below(&right)),
                PlanF::Union { left, right } => format!("union{}{}", below(&left), below(&right)),
            })
            .on::<Test>(|layer| match layer {
                TestF::Is(truth) => truth.to_string(),
                TestF::Less(a, b) => format!("{a} < {b}"),
                TestF::Equal(a, b) => format!("{a} = {b}"),
                TestF::Not(test) => format!("not ({test})"),
                TestF::And(a, b) => format!("{a} and {b}"),
                TestF::Exists(plan) => format!("exists {}", subquery(&plan)),
            })
            .on::<Value>(|layer| match layer {
                ValueF::Int(number) => number.to_string(),
                ValueF::Column(name) => (*name).to_owned(),
                ValueF::Add(a, b) => format!("({a} + {b})"),
                ValueF::Count(plan) => format!("count {}", subquery(&plan)),
            }),
    )
}
