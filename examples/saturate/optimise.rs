//! The rules, an analysis that folds constants, and the cost of a formula.

use polytypic::Term;
use polytypic::deep::Deep;
use polytypic::egraph::Node;
use polytypic::egraph::egg::{
    Analysis, CostFunction, DidMerge, EGraph, Extractor, Id, Rewrite, Runner, Subst,
};
use polytypic::rewrite::RuleError;

use crate::syntax::Op::{self, Add, Div, Mul, Shl, Sub};
use crate::syntax::{Expr, ExprF};

type Math = Node<Expr>;
type Pattern = Term<Expr, char>;

fn num(n: i64) -> Pattern {
    Term::new(ExprF::Num(n))
}

fn op(left: Pattern, op: Op, right: Pattern) -> Pattern {
    Term::new(ExprF::Binary(op, left, right))
}

fn rules() -> Result<Vec<Rewrite<Math, Constants>>, RuleError> {
    let [a, b, c] = ['a', 'b', 'c'].map(|name| move || Pattern::var(name));
    let known = |pattern: Pattern, test: fn(Facts) -> bool| {
        let var = Math::var(&pattern);
        move |graph: &mut EGraph<Math, Constants>, _, bound: &Subst| test(graph[bound[var]].data)
    };
    let (is_total, is_nonzero) =
        (|facts: Facts| facts.is_total, |facts: Facts| facts.value.is_some_and(|n| n != 0));
    Ok(vec![
        Math::rule("swap-add", op(a(), Add, b()), op(b(), Add, a()))?,
        Math::rule("swap-mul", op(a(), Mul, b()), op(b(), Mul, a()))?,
        Math::rule("group-add", op(op(a(), Add, b()), Add, c()), op(a(), Add, op(b(), Add, c())))?,
        Math::rule("group-sub", op(op(a(), Add, b()), Sub, c()), op(a(), Add, op(b(), Sub, c())))?,
        Math::rule("group-mul", op(op(a(), Mul, b()), Mul, c()), op(a(), Mul, op(b(), Mul, c())))?,
        Math::rule("expand", op(a(), Mul, op(b(), Add, c())), op(op(a(), Mul, b()), Add, op(a(), Mul, c())))?,
        Math::rule("factor", op(op(a(), Mul, b()), Add, op(a(), Mul, c())), op(a(), Mul, op(b(), Add, c())))?,
        Math::rule("add-zero", op(a(), Add, num(0)), a())?,
        Math::rule("sub-zero", op(a(), Sub, num(0)), a())?,
        Math::rule("mul-one", op(a(), Mul, num(1)), a())?,
        Math::rule("double", op(a(), Mul, num(2)), op(a(), Shl, num(1)))?,
        Math::guarded("mul-zero", op(a(), Mul, num(0)), num(0), known(a(), is_total))?,
        Math::guarded("sub-self", op(a(), Sub, a()), num(0), known(a(), is_total))?,
        Math::guarded("cancel", op(op(a(), Mul, b()), Div, b()), a(), known(b(), is_nonzero))?,
    ])
}

/// What is known of an e-class.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Facts {
    value: Option<i64>,
    /// Whether it has a value for all names: it neither divides nor shifts by what may be out of range.
    is_total: bool,
}

#[derive(Default)]
struct Constants;

impl Analysis<Math> for Constants {
    type Data = Facts;

    fn make(graph: &mut EGraph<Math, Self>, node: &Math, _: Id) -> Facts {
        let Some(ExprF::Binary(op, left, right)) = node.inspect() else {
            let value = if let Some(ExprF::Num(&n)) = node.inspect() { Some(n) } else { None };
            return Facts { value, is_total: true };
        };
        let (left, right) = (graph[left].data, graph[right].data);
        let value = left.value.zip(right.value).and_then(|(a, b)| match op {
            Add => a.checked_add(b),
            Sub => a.checked_sub(b),
            Mul => a.checked_mul(b),
            Div => a.checked_div(b),
            Shl => a.checked_mul(2_i64.checked_pow(b.try_into().ok()?)?),
        });
        let is_in_range = match op {
            Div => right.value.is_some_and(|n| n != 0),
            Shl => right.value.is_some_and(|n| n >= 0),
            Add | Sub | Mul => true,
        };
        Facts { value, is_total: left.is_total && right.is_total && is_in_range }
    }

    fn merge(&mut self, into: &mut Facts, from: Facts) -> DidMerge {
        let both = Facts { value: into.value.or(from.value), is_total: into.is_total || from.is_total };
        DidMerge(std::mem::replace(into, both) != both, from != both)
    }

    fn modify(graph: &mut EGraph<Math, Self>, class: Id) {
        if let Some(n) = graph[class].data.value {
            let constant = graph.add(Math::build(ExprF::Num(n)));
            graph.union(class, constant);
        }
    }
}

struct Cycles;

impl CostFunction<Math> for Cycles {
    type Cost = u64;

    fn cost<Costs: FnMut(Id) -> u64>(&mut self, node: &Math, mut costs: Costs) -> u64 {
        let Some(ExprF::Binary(op, left, right)) = node.inspect() else { return 1 };
        let own: u64 = match op {
            Add | Sub | Shl => 2,
            Mul => 6,
            Div => 40,
        };
        own.saturating_add(costs(left)).saturating_add(costs(right))
    }
}

/// The cheapest equal formula that the rules find within egg's default limits.
pub fn cheapest(formula: &Expr) -> Deep<Expr> {
    let rules = rules().expect("each rule binds its variables");
    let runner = Runner::default().with_expr(&Math::to_expr(formula)).run(&rules);
    let (_, best) = Extractor::new(&runner.egraph, Cycles).find_best(runner.roots[0]);
    Deep::new(Math::to_value(&best).expect("the family has one member"))
}
