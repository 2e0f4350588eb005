//! Sixty-four variants.

use polytypic::prelude::*;

use crate::support::{Random, compare};

macro_rules! wide {
    ($($leaf:ident $one:ident $two:ident $other:ident $k:literal),*) => {
        #[derive(Repr, Clone, PartialEq)]
        enum Wide {
            $($leaf(i64), $one(Box<Wide>), $two(Box<Wide>, Box<Wide>), $other(Box<Wide>, Box<Wide>),)*
        }

        fn tree(random: &mut Random, nodes: usize) -> Wide {
            if nodes == 1 {
                return [$(Wide::$leaf),*][random.below(16)](random.below(100) as i64);
            } else if nodes == 2 || random.below(6) == 0 {
                return [$(Wide::$one),*][random.below(16)](tree(random, nodes - 1).into());
            }
            let left = 1 + random.below(nodes - 2);
            [$(Wide::$two, Wide::$other),*][random.below(32)](tree(random, left).into(), tree(random, nodes - 1 - left).into())
        }

        fn by_cata(wide: &Wide) -> i64 {
            wide.cata(|layer| match layer {
                $(
                    WideF::$leaf(n) => n + $k,
                    WideF::$one(a) => i64::wrapping_mul(a, $k),
                    WideF::$two(a, b) => i64::wrapping_add(a, b) ^ $k,
                    WideF::$other(a, b) => i64::wrapping_sub(a, b) ^ $k,
                )*
            })
        }

        fn by_hand(wide: &Wide) -> i64 {
            match wide {
                $(
                    Wide::$leaf(n) => n + $k,
                    Wide::$one(a) => by_hand(a).wrapping_mul($k),
                    Wide::$two(a, b) => by_hand(a).wrapping_add(by_hand(b)) ^ $k,
                    Wide::$other(a, b) => by_hand(a).wrapping_sub(by_hand(b)) ^ $k,
                )*
            }
        }

        fn bump_by_hand(wide: &mut Wide) {
            match wide {
                $(Wide::$leaf(_))|* => {}
                $(Wide::$one(a))|* => bump_by_hand(a),
                $(Wide::$two(a, b) | Wide::$other(a, b))|* => {
                    bump_by_hand(a);
                    bump_by_hand(b);
                }
            }
            bump(wide);
        }

        fn bump(wide: &mut Wide) {
            if let $(Wide::$leaf(n))|* = wide {
                *n += 1;
            }
        }
    };
}

wide!(
    A0 A1 A2 A3 2, B0 B1 B2 B3 3, C0 C1 C2 C3 5, D0 D1 D2 D3 7, E0 E1 E2 E3 11, F0 F1 F2 F3 13,
    G0 G1 G2 G3 17, H0 H1 H2 H3 19, I0 I1 I2 I3 23, J0 J1 J2 J3 29, K0 K1 K2 K3 31, L0 L1 L2 L3 37,
    M0 M1 M2 M3 41, N0 N1 N2 N3 43, O0 O1 O2 O3 47, P0 P1 P2 P3 53
);

pub fn run(trees: usize, nodes: usize) {
    let mut random = Random(2);
    let forest: Vec<_> = (0..trees).map(|_| tree(&mut random, nodes)).collect();
    let total =
        |eval: fn(&Wide) -> i64| move |forest: &[Wide]| forest.iter().map(eval).fold(0, i64::wrapping_add);
    compare(
        &format!("cata, 64 variants, {nodes} nodes / by hand"),
        || &forest[..],
        total(by_cata),
        total(by_hand),
    );
    let each = |change: fn(&mut Wide)| {
        move |mut forest: Vec<Wide>| {
            forest.iter_mut().for_each(change);
            forest
        }
    };
    let name = format!("transform_up, 64 variants, {nodes} nodes");
    compare(&name, || forest.clone(), each(|wide| wide.transform_up(bump)), each(bump_by_hand));
}
