//! Differentiates and tidies formulas, by rules that are patterns with variables.

use polytypic::prelude::*;
use polytypic::{StepLimitReached, Term, TermF, match_pattern};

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

fn rules() -> Vec<(Pattern, Pattern)> {
    let (u, v) = (|| Term::var('u'), || Term::var('v'));
    vec![
        (d(x()), num(1)),
        (d(add(u(), v())), add(d(u()), d(v()))),
        (d(mul(u(), v())), add(mul(d(u()), v()), mul(u(), d(v())))),
        (d(constant(u())), num(0)),
        (add(num(0), u()), u()),
        (add(u(), num(0)), u()),
        (add(u(), u()), mul(num(2), u())),
        (mul(num(0), u()), num(0)),
        (mul(u(), num(0)), num(0)),
        (mul(num(1), u()), u()),
        (mul(u(), num(1)), u()),
    ]
}

/// Applies the first rule that matches, anywhere, until none does. Gives the number of steps.
fn normalise(formula: &mut Pattern, rules: &[(Pattern, Pattern)]) -> Result<usize, StepLimitReached> {
    formula.rewrite(10_000, |node: &mut Pattern| {
        let rewritten = rules.iter().find_map(|(from, to)| Some(match_pattern(from, node)?.apply(to)));
        rewritten.map(|rewritten| *node = rewritten).is_some()
    })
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

fn main() -> Result<(), StepLimitReached> {
    let rules = rules();
    for (from, to) in &rules {
        println!("{} => {}", show(from), show(to));
    }
    let mut formula = d(add(mul(x(), x()), mul(num(3), x())));
    println!("\n{}", show(&formula));
    let steps = normalise(&mut formula, &rules)?;
    println!("  = {}, in {steps} steps", show(&formula));
    Ok(())
}

#[test]
fn derivatives_are_found_and_tidied() {
    for (mut formula, expected) in
        [(d(add(mul(x(), x()), mul(num(3), x()))), "(2 * x + 3)"), (d(d(mul(x(), x()))), "2")]
    {
        normalise(&mut formula, &rules()).unwrap();
        assert_eq!(show(&formula), expected);
    }
}

#[test]
fn a_rule_that_never_ends_is_stopped() {
    let commute = (add(Term::var('u'), Term::var('v')), add(Term::var('v'), Term::var('u')));
    assert!(normalise(&mut add(x(), num(1)), &[commute]).is_err());
}
