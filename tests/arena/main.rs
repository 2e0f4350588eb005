//! Arenas, and what else does without recursion. `.ci/run` runs these without `stack-growth` too.

mod families;
mod flat;
mod folds;
mod ids;
mod interning;
mod large_families;
mod queries;
mod rewrites;
mod sharing;

use polytypic::Layer;
use polytypic::prelude::*;

#[derive(Repr, Clone, Debug, PartialEq)]
enum Expr {
    Num(u64),
    Add(Box<Expr>, Box<Expr>),
    Call(String, Vec<Expr>),
}
use Expr::Num;

fn add(left: Expr, right: Expr) -> Expr {
    Expr::Add(left.into(), right.into())
}

fn text(layer: Layer<'_, Expr, String>) -> String {
    match layer {
        ExprF::Num(n) => n.to_string(),
        ExprF::Add(a, b) => format!("({a}+{b})"),
        ExprF::Call(name, arguments) => format!("{name}[{}]", arguments.join(",")),
    }
}

fn sum(layer: Layer<'_, Expr, u64>) -> u64 {
    match layer {
        ExprF::Num(n) => *n,
        ExprF::Add(a, b) => a + b,
        ExprF::Call(_, arguments) => arguments.iter().sum(),
    }
}

fn message(work: impl FnOnce()) -> String {
    let payload = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_err();
    payload
        .downcast_ref::<&str>()
        .map_or_else(|| payload.downcast_ref::<String>().unwrap().clone(), |text| text.to_string())
}
