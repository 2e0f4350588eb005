//! 200 rules, with and without their index.

use std::cell::RefCell;

use polytypic::deep::Deep;
use polytypic::match_pattern;
use polytypic::prelude::*;
use polytypic::rewrite::*;

use crate::support::{Random, compare, is_wanted};

#[derive(Repr, Clone, Debug, PartialEq)]
pub enum Expr {
    #[polytypic(var)]
    Var(u8),
    Num(u8),
    Neg(Box<Expr>),
    Not(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Sub(Box<Expr>, Box<Expr>),
    Mul(Box<Expr>, Box<Expr>),
    Div(Box<Expr>, Box<Expr>),
    Min(Box<Expr>, Box<Expr>),
    Max(Box<Expr>, Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
}

fn operator(random: &mut Random, left: Expr, right: Expr) -> Expr {
    use Expr::*;
    [Add, Sub, Mul, Div, Min, Max, And, Or][random.below(8)](left.into(), right.into())
}

pub fn random_expr(random: &mut Random, nodes: usize) -> Expr {
    match nodes {
        1 => Expr::Num(random.below(4) as u8),
        2 => [Expr::Neg, Expr::Not][random.below(2)](random_expr(random, 1).into()),
        _ => {
            let left = 1 + random.below(nodes - 2);
            let [left, right] = [left, nodes - 1 - left].map(|nodes| random_expr(random, nodes));
            operator(random, left, right)
        }
    }
}

/// Like `(x + y) * (z - 1) → min(x, z)`. Each makes a value smaller.
fn equations() -> Vec<(Expr, Expr)> {
    let (random, mut equations) = (&mut Random(200), Vec::<(Expr, Expr)>::new());
    while equations.len() < 200 {
        let constant = Expr::Num(random.below(4) as u8);
        let halves = [operator(random, Expr::Var(0), Expr::Var(1)), operator(random, Expr::Var(2), constant)];
        let [first, second] =
            if random.below(2) == 0 { halves } else { [halves[1].clone(), halves[0].clone()] };
        let left = operator(random, first, second);
        if equations.iter().all(|(earlier, _)| *earlier != left) {
            equations.push((left, operator(random, Expr::Var(0), Expr::Var(2))));
        }
    }
    equations
}

pub fn rules() -> Rules<'static, Expr> {
    let rules = equations()
        .into_iter()
        .enumerate()
        .map(|(number, (left, right))| Rule::new(number.to_string(), left, right));
    rules.collect::<Result<_, _>>().expect("each right side has the variables of its left")
}

/// Innermost too, and it does not go into what a variable has matched again.
fn in_turn(expr: &mut Expr, equations: &[(Expr, Expr)]) -> usize {
    let mut steps = 0;
    expr.transform_up(|node: &mut Expr| {
        while let Some(new) =
            equations.iter().find_map(|(left, right)| Some(match_pattern(left, node)?.apply(right)))
        {
            (*node, steps) = (new, steps + 1);
        }
    });
    steps
}

pub fn run() {
    if !is_wanted("200 rules, 100,000 nodes") {
        return;
    }
    let (input, equations, rules) =
        (random_expr(&mut Random(1), 100_000), equations(), RefCell::new(rules()));
    let input = || Deep::new(input.clone());
    let indexed = |mut expr: Deep<Expr>| {
        (expr.normalise_with(10, StepOrder::Innermost, &mut rules.borrow_mut()).ok(), expr)
    };
    compare("200 rules, 100,000 nodes: `match_pattern` in turn", input, indexed, |mut expr| {
        (Some(in_turn(&mut expr, &equations)), expr)
    });
    let mut singles = Vec::from_iter(self::rules());
    compare("200 rules, 100,000 nodes: `Rule::apply` in turn", input, indexed, |mut expr| {
        let mut steps = 0;
        expr.transform_up(|node: &mut Expr| {
            while singles.iter_mut().any(|rule| rule.apply(node)) {
                steps += 1;
            }
        });
        (Some(steps), expr)
    });
}
