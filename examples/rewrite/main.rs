//! Differentiates and tidies formulas, by rules that are patterns with variables.

use std::error::Error;

use polytypic::prelude::*;
use polytypic::rewrite::*;
use polytypic::{Term, TermF};

/// It has no variant for a pattern's variables: `Term` adds those.
#[derive(Repr)]
enum Formula {
    X,
    Num(i64),
    /// Does not depend on x. Patterns have variables for children only, so the rules need this mark.
    Constant(Box<Formula>),
    Add(Box<Formula>, Box<Formula>),
    Mul(Box<Formula>, Box<Formula>),
    Derivative(Box<Formula>),
}

type Pattern = Term<Formula, char>;

fn x() -> Pattern {
    Term::new(FormulaF::X)
}

fn num(value: i64) -> Pattern {
    constant(Term::new(FormulaF::Num(value)))
}

fn constant(value: Pattern) -> Pattern {
    Term::new(FormulaF::Constant(value))
}

fn add(left: Pattern, right: Pattern) -> Pattern {
    Term::new(FormulaF::Add(left, right))
}

fn mul(left: Pattern, right: Pattern) -> Pattern {
    Term::new(FormulaF::Mul(left, right))
}

fn d(formula: Pattern) -> Pattern {
    Term::new(FormulaF::Derivative(formula))
}

type Equation = (&'static str, Pattern, Pattern);

fn equations() -> Vec<Equation> {
    let (u, v) = (|| Term::var('u'), || Term::var('v'));
    vec![
        ("variable", d(x()), num(1)),
        ("sum", d(add(u(), v())), add(d(u()), d(v()))),
        ("product", d(mul(u(), v())), add(mul(d(u()), v()), mul(u(), d(v())))),
        ("constant", d(constant(u())), num(0)),
        ("zero-plus", add(num(0), u()), u()),
        ("plus-zero", add(u(), num(0)), u()),
        ("double", add(u(), u()), mul(num(2), u())),
        ("zero-times", mul(num(0), u()), num(0)),
        ("times-zero", mul(u(), num(0)), num(0)),
        ("one-times", mul(num(1), u()), u()),
        ("times-one", mul(u(), num(1)), u()),
    ]
}

/// Applies the first rule that matches, innermost first, until none does. Gives the number of steps.
fn normalise(formula: &mut Pattern, equations: Vec<Equation>) -> Result<usize, Box<dyn Error>> {
    let rules = equations.into_iter().map(|(name, from, to)| Rule::new(name, from, to));
    let mut rules: Rules<Pattern> = rules.collect::<Result<_, _>>()?;
    Ok(formula.normalise_with(100, StepOrder::Innermost, &mut rules)?)
}

fn show(formula: &Pattern) -> String {
    formula.cata::<String>(|layer| match layer {
        TermF::Var(name) => name.to_string(),
        TermF::Node(FormulaF::X) => "x".to_owned(),
        TermF::Node(FormulaF::Num(value)) => value.to_string(),
        TermF::Node(FormulaF::Constant(value)) if value.parse::<i64>().is_ok() => value,
        TermF::Node(FormulaF::Constant(value)) => format!("constant {value}"),
        TermF::Node(FormulaF::Add(left, right)) => format!("({left} + {right})"),
        TermF::Node(FormulaF::Mul(left, right)) => format!("{left} * {right}"),
        TermF::Node(FormulaF::Derivative(inner)) => format!("d[{inner}]"),
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    for (_, from, to) in &equations() {
        println!("{} => {}", show(from), show(to));
    }
    let mut formula = d(add(mul(x(), x()), mul(num(3), x())));
    println!("\n{}", show(&formula));
    let steps = normalise(&mut formula, equations())?;
    println!("  = {}, in {steps} steps", show(&formula));
    Ok(())
}

#[test]
fn derivatives_are_found_and_tidied() {
    for (mut formula, expected) in
        [(d(add(mul(x(), x()), mul(num(3), x()))), "(2 * x + 3)"), (d(d(mul(x(), x()))), "2")]
    {
        normalise(&mut formula, equations()).unwrap();
        assert_eq!(show(&formula), expected);
    }
}

#[test]
fn a_rule_that_never_ends_is_stopped() {
    let commute = ("commute", add(Term::var('u'), Term::var('v')), add(Term::var('v'), Term::var('u')));
    let error = normalise(&mut add(x(), num(1)), vec![commute]).unwrap_err();
    assert!(error.to_string().ends_with("`commute` still fires at `Add`"), "{error}");
}
