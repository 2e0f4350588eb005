//! The red zone holds for the whole process, so this test has one to itself.
#![cfg(feature = "stack-growth")]

use polytypic::deep::Deep;
use polytypic::prelude::*;

#[derive(Repr)]
struct Nat(Option<Box<Nat>>);

#[test]
fn any_red_zone_is_safe() {
    for bytes in [0, 1, 4096, 3 << 20, usize::MAX / 4 + 1, usize::MAX] {
        polytypic::set_red_zone(bytes);
        let nat = Deep::new(Nat::ana(100_000, |n: u32| NatF(n.checked_sub(1))));
        assert_eq!(nat.cata::<u32>(|NatF(below)| below.map_or(0, |n| n + 1)), 100_000);
        assert!(nat == nat.clone());
    }
}
