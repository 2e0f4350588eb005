//! Also built in edition 2021.
#![deny(warnings)]
#![allow(non_camel_case_types, non_upper_case_globals)]

use polytypic::prelude::*;

#[derive(Repr)]
struct Row<'gen, T, const gen: usize>(&'gen str, [T; gen]);

#[derive(Repr)]
enum Life<gen> {
    #[polytypic(var)]
    gen { gen: u8 },
    Next(gen, Vec<Row<'static, Life<gen>, 1>>),
}

mod listed {
    polytypic::family! { pub gen: Old, young::gen }

    #[derive(polytypic::Repr)]
    #[polytypic(family = gen)]
    pub struct Old(pub Vec<young::gen>);

    pub mod young {
        #[derive(polytypic::Repr)]
        #[polytypic(family = super::gen)]
        pub struct gen(pub super::Old, pub Vec<gen>);
    }
}

#[polytypic::module]
mod heirs {
    pub struct gen(pub Vec<Heir>);

    #[polytypic(layer = Will)]
    pub struct Heir {
        pub gen: gen,
    }
}

fn main() {
    let life = Life::Next(1, vec![Row("row", [Life::gen { gen: 7 }])]).fmap(|n| n + 1);
    let total: u8 = life.cata(|layer| match layer {
        LifeF::gen { gen } => *gen,
        LifeF::Next(n, _) => *n,
    });
    assert_eq!((total, life.descendants().count()), (2, 2));
    let old = listed::Old(vec![listed::young::gen(listed::Old(vec![]), vec![])]);
    assert_eq!(old.descendants().count(), 2);
    assert_eq!(heirs::gen(vec![heirs::Heir { gen: heirs::gen(vec![]) }]).descendants().count(), 2);
}
