//! Answers read back.

use polytypic::deep;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::{run, solved};
use crate::input::Source;
use crate::operators::{INFIX, PREFIX};
use crate::print::{show, top};
use crate::read;
use crate::term::{CONS, CURLY, Notation, Symbol, Term};

#[test]
fn an_answer_keeps_the_notation_of_the_input() {
    for term in [
        "a+b*(c-d)",
        "+(a,b)",
        "'='(a,'!')",
        "(p:-q,!;r)",
        "f((a,b),-,[x|T],{y})",
        "1- -1- - 1",
        "(-)/2",
        "a mod b",
        "\"it's\\n\"",
        "1.0e100",
        "0.00001",
    ] {
        let equation = format!("X = {term}\n");
        assert_eq!(run(&["-"], &equation), solved(&equation));
    }
}

#[test]
fn an_anonymous_variable_gets_a_name_of_its_own() {
    assert_eq!(run(&["X = f(_, _G1, _)"], ""), solved("X = f(_G1_,_G1,_G2)\n"));
}

/// A recipe for a term, since proptest's strategies clone what they hold.
#[derive(Clone, Debug)]
enum Sketch {
    Leaf(&'static str),
    Text(String),
    Atom(Symbol, Notation),
    Compound(Symbol, Vec<Sketch>, Notation),
}

impl Sketch {
    fn term(&self) -> Term {
        match self {
            Self::Leaf(text) => right_sides(format!("_ = {text}")).unwrap().remove(0),
            Self::Text(text) => Term::Text(text.clone()),
            Self::Atom(name, notation) => Term::Atom(name.clone(), *notation),
            Self::Compound(name, parts, notation) => {
                Term::Compound(name.clone(), parts.iter().map(Self::term).collect(), *notation)
            }
        }
    }
}

fn right_sides(text: String) -> Result<Vec<Term>, String> {
    let equations = read::equations(&[Source { name: "the answer".to_owned(), text }])?;
    Ok(equations.into_iter().map(|read::Equation { sides: [_, right], .. }| right.into_inner()).collect())
}

fn sketches() -> impl Strategy<Value = Sketch> {
    let text = || {
        let awkward = select("aZ_0 '\"`\\\n\r%/*.=-é→²[]{}|,!".chars().collect::<Vec<_>>());
        vec(prop_oneof![4 => awkward, 1 => any::<char>()], 0..4).prop_map(String::from_iter)
    };
    let among = |names: Vec<&'static str>| select(names).prop_map(|name| Symbol::Named(name.into()));
    let (infix, prefix) = (among(INFIX.names().collect()), among(PREFIX.names().collect()));
    let (signs, cons, curly) = (among(vec!["-", "+", "\\+"]), among(vec![CONS]), among(vec![CURLY]));
    let other = text().prop_map(|name| Symbol::Named(name.into()));
    let name =
        prop_oneof![infix.clone(), prefix.clone(), cons.clone(), curly.clone(), other, Just(Symbol::Nil)];
    let notation = select(&[Notation::Plain, Notation::Bare][..]);
    let leaf = prop_oneof![
        4 => select(&["X", "0", "-1", "1.5", "-0.0", "1e-9", "1.0Inf", "-1r3"][..]).prop_map(Sketch::Leaf),
        1 => text().prop_map(Sketch::Text),
        4 => (name.clone(), notation.clone()).prop_map(|(name, notation)| Sketch::Atom(name, notation)),
    ];
    leaf.prop_recursive(4, 24, 2, move |part| {
        let sugared = |name, count| (name, vec(part.clone(), count), Just(Notation::Sugared));
        prop_oneof![
            4 => sugared(infix.clone(), 2),
            1 => sugared(prefix.clone(), 1),
            2 => sugared(signs.clone(), 1),
            1 => sugared(cons.clone(), 2),
            1 => sugared(curly.clone(), 1),
            2 => (name.clone(), vec(part.clone(), 0..3), notation.clone()),
        ]
        .prop_map(|(name, parts, notation)| Sketch::Compound(name, parts, notation))
    })
}

#[test]
fn printing_and_then_reading_is_the_identity() {
    let config =
        Config { cases: 1_000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() };
    let inputs = (vec(sketches(), 1..4), select(&["\n", " .\n", ", "][..]));
    let outcome = TestRunner::new(config).run(&inputs, |(sketches, separator)| {
        let terms: Vec<_> = sketches.iter().map(Sketch::term).collect();
        let lines: Vec<_> = terms.iter().map(|term| format!("Y = {}", show(term, top, usize::MAX))).collect();
        let text = lines.join(separator);
        let read =
            right_sides(text.clone()).map_err(|error| TestCaseError::fail(format!("{text}\n{error}")))?;
        let is_same = read.len() == terms.len() && std::iter::zip(&read, &terms).all(|(a, b)| deep::eq(a, b));
        prop_assert!(is_same, "{text}\nis read as {read:?}");
        Ok(())
    });
    outcome.unwrap();
}
