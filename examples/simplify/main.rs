//! Constant folding, free variables and a pretty-printer, with no hand-written traversal.

mod ast;

use std::collections::BTreeMap;
use std::ops::Range;

use ast::{Expr, ExprF, Spanned, Stmt, StmtF};
use polytypic::Same;
use polytypic::frunk::HList;
use polytypic::prelude::*;

/// Computes what can be computed, and removes each `if 0`. Overflow is left for run time.
fn fold_constants(program: &mut Expr) {
    program.transform_up(|expr: &mut Expr| {
        if let Expr::Binary(operator, left, right) = expr
            && let (&Expr::Num(left), &Expr::Num(right)) = (&**left, &**right)
            && let Some(value) =
                if *operator == '+' { left.checked_add(right) } else { left.checked_mul(right) }
        {
            *expr = Expr::Num(value);
        }
    });
    let is_live = |stmt: &Spanned<Stmt>| !matches!(stmt.node, Stmt::If(Expr::Num(0), _));
    program.transform_up(|stmt: &mut Stmt| {
        if let Stmt::If(_, body) = stmt {
            body.retain(is_live);
        }
    });
    program.transform_up(|expr: &mut Expr| {
        if let Expr::Block(body, _) = expr {
            body.retain(is_live);
        }
    });
}

/// Names, each with the place of its first use.
type Free<'a> = BTreeMap<&'a str, Range<usize>>;
/// What a statement uses, and the name that it defines.
type Effect<'a> = (Free<'a>, Option<&'a str>);

fn free_variables(program: &Expr) -> Free<'_> {
    fn before<'a>(mut later: Free<'a>, (used, defined): Effect<'a>) -> Free<'a> {
        defined.map(|name| later.remove(name));
        later.extend(used);
        later
    }
    let algebra = Expr::algebra::<HList![Free<'_>, Effect<'_>], _>()
        .on::<Expr>(|layer| match layer {
            ExprF::Num(_) => Free::new(),
            ExprF::Var(name, span) => Free::from([(name.as_str(), span.clone())]),
            ExprF::Binary(_, left, right) => before(right, (left, None)),
            ExprF::Block(body, value) => body.into_iter().map(|stmt| stmt.node).rfold(value, before),
        })
        .on::<Stmt>(|layer| match layer {
            StmtF::Let(name, value) => (value, Some(name.as_str())),
            StmtF::Print(value) => (value, None),
            StmtF::If(condition, body) => (
                before(body.into_iter().map(|stmt| stmt.node).rfold(Free::new(), before), (condition, None)),
                None,
            ),
        });
    program.cata_with(algebra)
}

fn pretty(program: &Expr) -> String {
    fn block(lines: impl Iterator<Item = String>) -> String {
        lines.fold("{".to_owned(), |text, line| text + "\n    " + &line.replace('\n', "\n    ")) + "\n}"
    }
    let algebra = Expr::algebra::<Same<String>, _>()
        .on::<Expr>(|layer| match layer {
            ExprF::Num(value) => value.to_string(),
            ExprF::Var(name, _) => name.clone(),
            ExprF::Binary(operator, left, right) => format!("({left} {operator} {right})"),
            ExprF::Block(body, value) => block(body.into_iter().map(|stmt| stmt.node).chain([value])),
        })
        .on::<Stmt>(|layer| match layer {
            StmtF::Let(name, value) => format!("let {name} = {value};"),
            StmtF::Print(value) => format!("print {value};"),
            StmtF::If(condition, body) => {
                format!("if {condition} {}", block(body.into_iter().map(|stmt| stmt.node)))
            }
        });
    program.cata_with(algebra)
}

/// `{ let day = 24 * 60; if 0 * 1 { print debug; } print day * days; day + 1 }`
fn sample() -> Expr {
    let var = |name: &str, start: usize| Expr::Var(name.to_owned(), start..start + name.len());
    let binary = |left, operator, right| Expr::Binary(operator, Box::new(left), Box::new(right));
    let at = |span, node| Spanned { node, span };
    let body = vec![
        at(2..20, Stmt::Let("day".to_owned(), binary(Expr::Num(24), '*', Expr::Num(60)))),
        at(
            21..46,
            Stmt::If(
                binary(Expr::Num(0), '*', Expr::Num(1)),
                vec![at(32..44, Stmt::Print(var("debug", 38)))],
            ),
        ),
        at(47..64, Stmt::Print(binary(var("day", 53), '*', var("days", 59)))),
    ];
    Expr::Block(body, Box::new(binary(var("day", 65), '+', Expr::Num(1))))
}

fn main() {
    let mut program = sample();
    println!("{}\nfree: {:?}\n", pretty(&program), free_variables(&program));
    fold_constants(&mut program);
    println!("{}\nfree: {:?}", pretty(&program), free_variables(&program));
}

#[test]
fn folding_removes_dead_code_and_its_variables() {
    let mut program = sample();
    assert_eq!(free_variables(&program), Free::from([("days", 59..63), ("debug", 38..43)]));
    fold_constants(&mut program);
    assert_eq!(pretty(&program), "{\n    let day = 1440;\n    print (day * days);\n    (day + 1)\n}");
    assert_eq!(free_variables(&program), Free::from([("days", 59..63)]));
}
