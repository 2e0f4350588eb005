//! Four variants.

use polytypic::prelude::*;
use recursion::{Collapsible, CollapsibleExt, MappableFrame, PartiallyApplied};
use uniplate::Uniplate;

use crate::support::{Random, compare};

#[derive(Repr, Uniplate, Clone, PartialEq, Eq)]
#[uniplate()]
enum Expr {
    Num(i64),
    Neg(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Mul(Box<Expr>, Box<Expr>),
}

fn tree(random: &mut Random, nodes: usize) -> Expr {
    if nodes == 1 {
        return Expr::Num(random.below(100) as i64);
    } else if nodes == 2 || random.below(6) == 0 {
        return Expr::Neg(tree(random, nodes - 1).into());
    }
    let left = 1 + random.below(nodes - 2);
    [Expr::Add, Expr::Mul][random.below(2)](tree(random, left).into(), tree(random, nodes - 1 - left).into())
}

fn by_cata(expr: &Expr) -> i64 {
    Fold::cata(expr, |layer| match layer {
        ExprF::Num(n) => *n,
        ExprF::Neg(a) => i64::wrapping_neg(a),
        ExprF::Add(a, b) => i64::wrapping_add(a, b),
        ExprF::Mul(a, b) => i64::wrapping_mul(a, b),
    })
}

fn by_hand(expr: &Expr) -> i64 {
    match expr {
        Expr::Num(n) => *n,
        Expr::Neg(a) => by_hand(a).wrapping_neg(),
        Expr::Add(a, b) => by_hand(a).wrapping_add(by_hand(b)),
        Expr::Mul(a, b) => by_hand(a).wrapping_mul(by_hand(b)),
    }
}

enum Frame<A> {
    Num(i64),
    Neg(A),
    Add(A, A),
    Mul(A, A),
}

impl MappableFrame for Frame<PartiallyApplied> {
    type Frame<X> = Frame<X>;

    fn map_frame<A, B>(frame: Frame<A>, mut f: impl FnMut(A) -> B) -> Frame<B> {
        match frame {
            Frame::Num(n) => Frame::Num(n),
            Frame::Neg(a) => Frame::Neg(f(a)),
            Frame::Add(a, b) => Frame::Add(f(a), f(b)),
            Frame::Mul(a, b) => Frame::Mul(f(a), f(b)),
        }
    }
}

impl Collapsible for &Expr {
    type FrameToken = Frame<PartiallyApplied>;

    fn into_frame(self) -> Frame<Self> {
        match self {
            Expr::Num(n) => Frame::Num(*n),
            Expr::Neg(a) => Frame::Neg(a),
            Expr::Add(a, b) => Frame::Add(a, b),
            Expr::Mul(a, b) => Frame::Mul(a, b),
        }
    }
}

fn by_recursion(expr: &Expr) -> i64 {
    expr.collapse_frames(|frame: Frame<i64>| match frame {
        Frame::Num(n) => n,
        Frame::Neg(a) => a.wrapping_neg(),
        Frame::Add(a, b) => a.wrapping_add(b),
        Frame::Mul(a, b) => a.wrapping_mul(b),
    })
}

fn by_uniplate(expr: &Expr) -> i64 {
    Uniplate::cata(expr, &|node, results: std::collections::VecDeque<i64>| match node {
        Expr::Num(n) => n,
        Expr::Neg(_) => results[0].wrapping_neg(),
        Expr::Add(..) => results[0].wrapping_add(results[1]),
        Expr::Mul(..) => results[0].wrapping_mul(results[1]),
    })
}

fn bump(expr: &mut Expr) {
    if let Expr::Num(n) = expr {
        *n += 1;
    }
}

fn bump_by_hand(expr: &mut Expr) {
    match expr {
        Expr::Num(_) => {}
        Expr::Neg(a) => bump_by_hand(a),
        Expr::Add(a, b) | Expr::Mul(a, b) => {
            bump_by_hand(a);
            bump_by_hand(b);
        }
    }
    bump(expr);
}

pub fn run(trees: usize, nodes: usize) {
    let mut random = Random(1);
    let forest: Vec<_> = (0..trees).map(|_| tree(&mut random, nodes)).collect();
    let total =
        |eval: fn(&Expr) -> i64| move |forest: &[Expr]| forest.iter().map(eval).fold(0, i64::wrapping_add);
    for (name, baseline) in
        [("by hand", by_hand as fn(&Expr) -> i64), ("recursion", by_recursion), ("uniplate", by_uniplate)]
    {
        compare(
            &format!("cata, 4 variants, {nodes} nodes / {name}"),
            || &forest[..],
            total(by_cata),
            total(baseline),
        );
    }
    let each = |change: fn(&mut Expr)| {
        move |mut forest: Vec<Expr>| {
            forest.iter_mut().for_each(change);
            forest
        }
    };
    let name = format!("transform_up, 4 variants, {nodes} nodes");
    compare(&name, || forest.clone(), each(|expr| expr.transform_up(bump)), each(bump_by_hand));
}
