//! Generic code, and frunk's folds.

use polytypic::frunk::{Coprod, HList, hlist, hlist_pat};
use polytypic::prelude::*;
use polytypic::toolkit::*;

use crate::by_hand::Hand;
use crate::types::*;

fn size<T: Repr>(value: &T) -> usize {
    value.cata(|layer| fold_layer::<T, usize, _>(layer, 1, |total, child| total + child))
}

#[test]
fn one_bound_folds_a_derived_type_a_hand_written_one_and_a_member() {
    assert_eq!(size(&rose([1, 2, 3, 4])), 4);
    assert_eq!(size::<Hand>(&Hand::Many(vec![Hand::Even(0), Hand::Odd(1)])), 3);
    assert_eq!(size(&zig(1, 2, 3)), 2);
}

#[test]
fn a_list_of_functions_is_an_algebra_and_a_coproduct_a_layer() {
    let sum: u8 = list([1, 2, 3]).cata(|layer| {
        layer_to_coproduct::<List<u8>, u8>(layer)
            .fold(hlist![|_| 0, |hlist_pat![head, rest]: HList![&u8, u8]| head + rest])
    });
    assert_eq!(sum, 6);
    type Cell = Coprod!(HList![], HList![u8, u8]);
    let countdown = List::ana(2, |n| {
        layer_from_coproduct::<List<u8>, u8>(if n == 0 {
            Cell::inject(hlist![])
        } else {
            Cell::inject(hlist![n, n - 1])
        })
    });
    assert_eq!(countdown, list([2, 1]));
}

#[test]
fn values_round_trip_through_coproducts_and_show_their_fields() {
    assert_eq!(from_coproduct::<Tree<u8>>(into_coproduct(tree([1, 2, 3]))), tree([1, 2, 3]));
    let rose = rose([1, 2, 3, 4]);
    let hlist_pat![label, children] = fields(&rose);
    assert_eq!((*label, children.flatten().count()), (1, 2));
}
