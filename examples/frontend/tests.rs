use polytypic::deep::Deep;
use polytypic::prelude::*;

use crate::ast::{Type, kernel};
use crate::binding::{alpha_difference, substitute};
use crate::eval::{Env, eval};
use crate::parse::parse;
use crate::{SAMPLE, check, compare, desugar, explain, run};

fn value(text: &str) -> String {
    let typed = Deep::new(check::annotate(&parse(text).unwrap()).unwrap());
    eval(&typed, &Env::default()).map_or_else(|fault| fault.0, |value| value.to_string())
}

fn substituted(text: &str, name: &str, with: &str, expected: &str) {
    let mut program = parse(text).unwrap();
    substitute(&mut program, &name.to_owned(), &parse(with).unwrap());
    assert_eq!(alpha_difference(&program, &parse(expected).unwrap()), None, "{program:?}");
}

#[test]
fn only_the_chosen_branch_is_evaluated() {
    assert_eq!(value("(if true 1 (/ 1 0))"), "1");
    assert_eq!(value("(and false (< (/ 1 0) 1))"), "false");
    assert_eq!(value("(if false 1 (/ 1 0))"), "this divides by zero");
}

#[test]
fn substitution_captures_nothing_and_respects_shadowing() {
    substituted("(fun y int (+ x y))", "x", "y", "(fun z int (+ y z))");
    substituted("(fun y int (+ x (+ y y')))", "x", "y", "(fun z int (+ y (+ z y')))");
    substituted("(let x (+ x 1) x)", "x", "2", "(let x (+ 2 1) x)");
    substituted("(let y y (+ x y))", "x", "(+ x y)", "(let z y (+ (+ x y) z))");
}

#[test]
fn alpha_equivalence_tells_binders_apart() {
    let verdict = |left, right| compare(left, right).unwrap();
    assert_eq!(verdict("(let a a (fun b int a))", "(let b a (fun a int b))"), "they are alpha-equivalent\n");
    assert_eq!(
        verdict("(fun a int (fun b int a))", "(fun a int (fun b int b))"),
        "they differ at kind.Fun.body.kind.Fun.body.kind.Var.0: `a` against `b`\n"
    );
    assert!(verdict("(let a a a)", "(let b b b)").starts_with("they differ at kind.Let.value"));
}

#[test]
fn each_node_gets_its_type() {
    let typed = check::annotate(&parse("(let x 1 (let x (< x 2) (not x)))").unwrap()).unwrap();
    let types: Vec<_> = typed.flatten().map(Type::to_string).collect();
    assert_eq!(types.join(" "), "bool int bool bool int int bool bool");
}

#[test]
fn faults_name_their_place() {
    let fault = |text| explain(text, run(text).unwrap_err());
    assert_eq!(fault("(let x true (+ 1 x))"), "expected int, but this is bool: `x` at byte 17");
    assert_eq!(fault("(let x x x)"), "`x` is not bound: `x` at byte 7");
    assert_eq!(fault("(+ 1"), "expected an expression at the end");
}

#[test]
fn desugaring_keeps_types_and_values() {
    for text in [SAMPLE, "(let x 2 (let x (* x x) (not (and (< 1 x) (< x 5)))))", "(and false (< (/ 1 0) 1))"]
    {
        let kernel: kernel::Expr<Type> = desugar::desugar(check::annotate(&parse(text).unwrap()).unwrap());
        let again = desugar::embed(kernel);
        assert!(
            check::annotate(&polytypic::deep::clone(&again).fmap(drop))
                .unwrap()
                .flatten()
                .eq(again.flatten())
        );
        assert_eq!(eval(&again, &Env::default()).unwrap().to_string(), value(text));
    }
}

#[test]
#[cfg(feature = "stack-growth")]
fn a_deep_program_goes_through_every_pass() {
    let text = format!("(let x 0 {}x{})", "(let x (+ x 1) ".repeat(5_000), ")".repeat(5_000));
    assert!(run(&text).unwrap().contains("value: 5000\n"));
    assert_eq!(compare(&text, &text.replace('x', "y")).unwrap(), "they are alpha-equivalent\n");
}
