//! What `wasm.sh` runs.

use std::rc::Rc;

use polytypic::arena::Arena;
use polytypic::prelude::*;
use polytypic::{Layer, deep, unify};

const DEPTH: u64 = 1_000_000;

#[derive(Repr)]
enum Expr {
    #[polytypic(var)]
    Var(u8),
    Num(u64),
    Add(Box<Expr>, Box<Expr>),
    Call(Vec<Expr>, u8),
    Neg(Rc<Expr>),
}

fn above(bottom: Expr) -> Expr {
    (0..DEPTH).fold(bottom, |below, level| match level % 4 {
        0 => Expr::Add(below.into(), Expr::Num(level).into()),
        1 => Expr::Add(Expr::Num(0).into(), below.into()),
        2 => Expr::Call(vec![below, Expr::Num(0)], 0),
        _ => Expr::Neg(below.into()),
    })
}

fn height(layer: Layer<'_, Expr, u64>) -> u64 {
    match layer {
        ExprF::Var(_) | ExprF::Num(_) => 0,
        ExprF::Add(left, right) => 1 + left.max(right),
        ExprF::Call(arguments, _) => 1 + arguments.into_iter().max().unwrap_or(0),
        ExprF::Neg(inner) => 1 + inner,
    }
}

fn main() {
    let (open, ground, other) = (above(Expr::Var(0)), above(Expr::Num(1)), above(Expr::Num(2)));
    #[cfg(feature = "control")]
    assert_eq!(ground.cata(height), DEPTH);

    let mut arena = Arena::<Expr>::new();
    let root = arena.insert(&ground);
    assert_eq!(arena.cata(root, height), DEPTH);
    let back = arena.extract(root);
    assert_eq!(arena.insert(&back), root);
    let grown = arena.ana(DEPTH, |left| if left == 0 { ExprF::Num(0) } else { ExprF::Neg(left - 1) });
    assert_eq!(arena.cata(grown, height), DEPTH);

    assert!(matches!(unify(&open, &ground).map(|solution| solution.get(&0)), Ok(Some(Expr::Num(1)))));
    assert!(unify(&Expr::Var(1), &ground).is_ok_and(|solution| solution.len() == 1));
    assert!(unify(&ground, &other).is_err_and(|error| error.path().len() as u64 == DEPTH));
    assert!(unify(&Expr::Var(0), &open).is_err_and(|error| !error.to_string().is_empty()));
    assert!(unify(&Expr::Num(0), &open).is_err_and(|error| !error.to_string().is_empty()));

    [open, ground, other, back].into_iter().for_each(deep::drop);
}
