use polytypic_laws::{Values, structure};

use crate::by_hand::*;

/// Which of the four laws about `Repr`'s own methods fail.
fn caught<const FAULT: u8>() -> Vec<&'static str> {
    let violations = structure::violations(&Values::<Hand<FAULT>>::new()).into_iter();
    violations
        .map(|violation| violation.law)
        .filter(|law| law.contains("inverts") || law.contains("view"))
        .collect()
}

#[test]
fn swapped_fields_are_caught_in_each_method() {
    assert_eq!(caught::<OUT_SWAPS_FIELDS>(), ["in_inverts_out"]);
    assert_eq!(
        caught::<VIEW_SWAPS_FIELDS>(),
        ["out_inverts_in", "in_inverts_view", "view_mut_agrees_with_view"]
    );
    assert_eq!(caught::<VIEW_MUT_SWAPS_FIELDS>(), ["view_mut_agrees_with_view"]);
}

#[test]
fn a_dropped_child_is_caught_although_no_generated_value_has_one() {
    assert_eq!(caught::<OUT_DROPS_A_CHILD>(), ["in_inverts_out"]);
    assert_eq!(caught::<IN_DROPS_A_CHILD>(), ["out_inverts_in"]);
}

#[test]
fn crossed_variants_are_caught() {
    assert_eq!(caught::<IN_CROSSES_VARIANTS>(), ["out_inverts_in"]);
}

#[test]
fn a_failure_names_the_law_and_shows_the_shrunk_value() {
    let violation = structure::cata_reflection(Values::<Hand<OUT_DROPS_A_CHILD>>::new()).unwrap_err();
    let smallest = ["Many([Even(0)])", "Many([Odd(0)])", "Many([Many([])])"];
    assert!(smallest.contains(&violation.value.as_str()), "{violation}");
    assert!(violation.to_string().starts_with("the law `cata_reflection` fails on Many(["));
}

#[test]
#[should_panic = "the law `in_inverts_out` fails on Pair("]
fn the_one_line_check_panics() {
    polytypic_laws::check::<Hand<OUT_SWAPS_FIELDS>>();
}
