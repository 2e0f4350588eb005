//! The same trees with 48 variants, whose layers an arena keeps in columns.

use polytypic::arena::Arena;
use polytypic::prelude::*;

use crate::expr::{ExprF, NODES, Seed, shuffled_boxes};
use crate::support::{Random, compare, is_wanted};

macro_rules! wide {
    ($($leaf:ident $one:ident $two:ident $k:literal),*) => {
        #[derive(Repr)]
        enum Wide {
            $($leaf(u64), $one(Box<Wide>), $two(Box<Wide>, Box<Wide>),)*
        }

        fn fill(seed: Seed, random: &mut Random, boxes: &mut impl Iterator<Item = Box<Wide>>) -> Box<Wide> {
            let (mut node, kind) = (boxes.next().expect("there is a box for each node"), random.below(16));
            let mut child = |seed| fill(seed, random, boxes);
            *node = match seed.grow() {
                ExprF::Num(n) => [$(Wide::$leaf),*][kind](n),
                ExprF::Neg(a) => [$(Wide::$one),*][kind](child(a)),
                ExprF::Add(a, b) | ExprF::Mul(a, b) => [$(Wide::$two),*][kind](child(a), child(b)),
            };
            node
        }

        fn algebra(layer: polytypic::Layer<'_, Wide, u64>) -> u64 {
            match layer {$(
                WideF::$leaf(n) => n ^ $k,
                WideF::$one(a) => a.wrapping_mul($k),
                WideF::$two(a, b) => a.wrapping_add(b) ^ $k,
            )*}
        }

        fn by_hand(wide: &Wide) -> u64 {
            match wide {$(
                Wide::$leaf(n) => n ^ $k,
                Wide::$one(a) => by_hand(a).wrapping_mul($k),
                Wide::$two(a, b) => by_hand(a).wrapping_add(by_hand(b)) ^ $k,
            )*}
        }
    };
}
wide!(
    A0 B0 C0 3, A1 B1 C1 5, A2 B2 C2 7, A3 B3 C3 11, A4 B4 C4 13, A5 B5 C5 17, A6 B6 C6 19, A7 B7 C7 23,
    D0 E0 F0 29, D1 E1 F1 31, D2 E2 F2 37, D3 E3 F3 41, D4 E4 F4 43, D5 E5 F5 47, D6 E6 F6 53, D7 E7 F7 59
);

pub fn run() {
    let name = "fold, 48 variants / scattered boxes";
    if is_wanted(name) {
        let tree = fill(Seed::large(), &mut Random(11), &mut shuffled_boxes(NODES, || Wide::A0(0)));
        let mut arena = Arena::<Wide>::new();
        let root = arena.insert(&*tree);
        compare(name, || (), |()| arena.cata(root, algebra), |()| by_hand(&tree));
    }
}
