//! One-way matching and generalisation.

use polytypic::*;

use crate::prolog::*;

#[test]
fn matching_one_layer_pairs_the_children() {
    let (left, right) = (p("f(X,g(a))"), p("f(b,Y)"));
    assert_eq!(match_layer(&left, &right), Ok(vec![(&p("X"), &p("b")), (&p("g(a)"), &p("Y"))]));
    assert_eq!(match_layer(&left, &p("g(b,Y)")), Err(Mismatch::Constants));
    assert_eq!(match_layer(&left, &p("f(b)")), Err(Mismatch::Lengths));
}

#[test]
fn a_repeated_variable_matches_equal_parts_only() {
    assert!(match_pattern(&p("f(X,X)"), &p("f(g(Y),g(Y))")).is_some());
    assert!(match_pattern(&p("f(X,X)"), &p("f(g(Y),g(Z))")).is_none());
    assert!(match_pattern(&p("a"), &p("X")).is_none());
}

#[test]
fn subsumes_keeps_the_specific_side_rigid_and_matching_does_not() {
    let (general, specific) = (p("f(X,Y)"), p("f(Y,X)"));
    assert!(!subsumes(&general, &specific));
    let bindings = match_pattern(&general, &specific).unwrap();
    assert_eq!(bindings.apply(&general), specific);
    assert_eq!(format!("{bindings:?}"), "{V(88): V(89), V(89): V(88)}");
}

#[test]
fn generalising_reuses_a_variable_for_the_same_difference() {
    let mut names = 0..;
    let general = anti_unify(&p("f(a,g(a),b,X)"), &p("f(b,g(b),a,X)"), || names.next().unwrap());
    assert_eq!(general, f("f", [P::V(0), f("g", [P::V(0)]), P::V(1), p("X")]));
}

#[test]
fn renaming_many_variables_keeps_them_apart() {
    let term = P::F("f".into(), (0..100).map(|name| P::V(name % 40)).collect());
    let mut names = 40..;
    let renamed = rename_apart(&term, || names.next().unwrap());
    assert!(is_variant(&term, &renamed));
    assert!(free_variables(&renamed).into_iter().copied().eq(40..80));
}
