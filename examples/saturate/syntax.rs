//! Formulas, and their text.

use polytypic::deep::{self, Deep};
use polytypic::prelude::*;

/// The one type. There is no twin of it for egg.
#[derive(Repr)]
pub enum Expr {
    Num(i64),
    Name(String),
    Binary(Op, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    Shl,
    Add,
    Sub,
    Mul,
    Div,
}

/// With their signs, and how tightly they bind.
const OPERATORS: [(Op, &str, u8); 5] =
    [(Op::Shl, "<<", 1), (Op::Add, "+", 2), (Op::Sub, "-", 2), (Op::Mul, "*", 3), (Op::Div, "/", 3)];

pub fn parse(mut text: &str) -> Result<Deep<Expr>, String> {
    let formula = binary(&mut text, 1)?;
    if text.is_empty() { Ok(formula) } else { Err(expected("an operator", text)) }
}

fn expected(what: &str, rest: &str) -> String {
    let found = if rest.is_empty() { "the formula ends".to_owned() } else { format!("found `{rest}`") };
    format!("expected {what}, but {found}")
}

fn skip(text: &mut &str, sign: &str) -> bool {
    *text = text.trim_start();
    text.strip_prefix(sign).map(|rest| *text = rest).is_some()
}

fn binary(text: &mut &str, least: u8) -> Result<Deep<Expr>, String> {
    let mut left = deep::guard(|| atom(text))?;
    while let Some((op, _, strength)) =
        OPERATORS.into_iter().find(|&(_, sign, strength)| strength >= least && skip(text, sign))
    {
        let right = binary(text, strength + 1)?;
        left = Expr::Binary(op, left.into_inner().into(), right.into_inner().into()).into();
    }
    Ok(left)
}

fn atom(text: &mut &str) -> Result<Deep<Expr>, String> {
    if skip(text, "(") {
        let inner = binary(text, 1)?;
        return if skip(text, ")") { Ok(inner) } else { Err(expected("an operator or `)`", text)) };
    }
    let letters = text
        .strip_prefix('-')
        .unwrap_or(text)
        .trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
    let word = &text[..text.len() - letters.len()];
    let atom = match word.chars().next() {
        None => return Err(expected("a number, a name or `(`", text)),
        Some(first) if first.is_alphabetic() => Expr::Name(word.to_owned()),
        Some(_) => Expr::Num(word.parse().map_err(|_| format!("`{word}` is no integer of 64 bits"))?),
    };
    *text = letters;
    Ok(atom.into())
}

pub fn show(formula: &Expr) -> String {
    let within =
        |least, (text, strength): (String, u8)| if strength < least { format!("({text})") } else { text };
    let shown = formula.cata(|layer| match layer {
        ExprF::Num(n) => (n.to_string(), u8::MAX),
        ExprF::Name(name) => (name.clone(), u8::MAX),
        ExprF::Binary(&op, left, right) => {
            let (_, sign, strength) = OPERATORS[op as usize];
            (format!("{} {sign} {}", within(strength, left), within(strength + 1, right)), strength)
        }
    });
    shown.0
}
