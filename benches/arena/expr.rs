//! The trees that all rows work on.

use polytypic::arena::{Arena, Id};
use polytypic::prelude::*;
use polytypic::{Layer, OwnedLayer};

use crate::support::Random;

pub const NODES: usize = 2_000_000;

#[derive(Repr, Clone, PartialEq)]
pub enum Expr {
    Num(u64),
    Neg(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Mul(Box<Expr>, Box<Expr>),
}

/// A tree of varied shape, with so many nodes and so many values for its leaves.
#[derive(Clone, Copy)]
pub struct Seed {
    nodes: usize,
    values: usize,
    state: u64,
}

impl Seed {
    pub fn new(nodes: usize, values: usize, number: u64) -> Self {
        Self { nodes, values, state: (number + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15) }
    }

    /// Hardly two of its leaves are equal.
    pub fn large() -> Self {
        Self::new(NODES, usize::MAX, 0)
    }

    #[inline(always)]
    pub fn grow<'a>(self) -> OwnedLayer<'a, Expr, Self> {
        let mut random = Random(self.state);
        if self.nodes == 1 {
            return ExprF::Num(random.below(self.values) as u64);
        }
        let kind = random.below(6);
        if kind == 0 || self.nodes == 2 {
            return ExprF::Neg(Self { nodes: self.nodes - 1, state: random.0, ..self });
        }
        let nodes = 1 + random.below(self.nodes - 2);
        let left = Self { nodes, state: random.0, ..self };
        let right = Self { nodes: self.nodes - 1 - nodes, state: !random.0, ..self };
        if kind < 4 { ExprF::Add(left, right) } else { ExprF::Mul(left, right) }
    }

    pub fn on_boxes(self) -> Expr {
        match self.grow() {
            ExprF::Num(n) => Expr::Num(n),
            ExprF::Neg(a) => Expr::Neg(Box::new(a.on_boxes())),
            ExprF::Add(a, b) => Expr::Add(Box::new(a.on_boxes()), Box::new(b.on_boxes())),
            ExprF::Mul(a, b) => Expr::Mul(Box::new(a.on_boxes()), Box::new(b.on_boxes())),
        }
    }

    /// The same recursion, one layer at a time.
    pub fn in_arena(self, arena: &mut Arena<Expr>) -> Id<Expr> {
        let layer = match self.grow() {
            ExprF::Num(n) => ExprF::Num(n),
            ExprF::Neg(a) => ExprF::Neg(a.in_arena(arena)),
            ExprF::Add(a, b) => ExprF::Add(a.in_arena(arena), b.in_arena(arena)),
            ExprF::Mul(a, b) => ExprF::Mul(a.in_arena(arena), b.in_arena(arena)),
        };
        arena.build(layer)
    }

    /// The same tree as after many passes: its boxes lie in no order.
    pub fn scattered(self) -> Expr {
        fn fill(seed: Seed, boxes: &mut impl Iterator<Item = Box<Expr>>) -> Box<Expr> {
            let mut node = boxes.next().expect("there is a box for each node");
            *node = match seed.grow() {
                ExprF::Num(n) => Expr::Num(n),
                ExprF::Neg(a) => Expr::Neg(fill(a, boxes)),
                ExprF::Add(a, b) => Expr::Add(fill(a, boxes), fill(b, boxes)),
                ExprF::Mul(a, b) => Expr::Mul(fill(a, boxes), fill(b, boxes)),
            };
            node
        }
        *fill(self, &mut shuffled_boxes(self.nodes, || Expr::Num(0)))
    }
}

pub fn shuffled_boxes<T>(count: usize, blank: fn() -> T) -> impl Iterator<Item = Box<T>> {
    let (mut boxes, mut random) = (Vec::from_iter((0..count).map(|_| Box::new(blank()))), Random(7));
    (1..count).for_each(|last| boxes.swap(last, random.below(last + 1)));
    boxes.into_iter()
}

pub fn by_hand(expr: &Expr) -> u64 {
    match expr {
        Expr::Num(n) => *n,
        Expr::Neg(a) => by_hand(a).wrapping_neg(),
        Expr::Add(a, b) => by_hand(a).wrapping_add(by_hand(b)),
        Expr::Mul(a, b) => by_hand(a).wrapping_mul(by_hand(b) | 1),
    }
}

#[inline]
pub fn algebra(layer: Layer<'_, Expr, u64>) -> u64 {
    match layer {
        ExprF::Num(n) => *n,
        ExprF::Neg(a) => a.wrapping_neg(),
        ExprF::Add(a, b) => a.wrapping_add(b),
        ExprF::Mul(a, b) => a.wrapping_mul(b | 1),
    }
}
