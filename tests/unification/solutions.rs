//! The thesis' examples, and the inputs on which other unifiers have failed.

use polytypic::prelude::*;
use polytypic::*;

use crate::prolog::*;

const X: u32 = 'X' as u32;
const Y: u32 = 'Y' as u32;

fn rational(equations: &[(&str, &str)]) -> Result<Substitution<P>, UnifyError<P>> {
    let terms: Vec<_> = equations.iter().map(|(left, right)| (p(left), p(right))).collect();
    unify_all_rational(terms.iter().map(|(left, right)| (left, right)))
}

#[test]
fn the_example_of_section_6_4_reads_binding_by_binding_and_applied() {
    let (left, right) = (p("f(X,f(a,b))"), p("f(g(Y,a),Y)"));
    for solution in [unify(&left, &right).unwrap(), unify_rational(&left, &right).unwrap()] {
        assert_eq!((solution.get(&X), solution.get(&Y)), (Some(p("g(Y,a)")), Some(p("f(a,b)"))));
        assert_eq!(solution.apply(&left), p("f(g(f(a,b),a),f(a,b))"));
        assert_eq!(solution.apply(&right), solution.apply(&left));
        assert!(solution.variables().eq([&X, &Y]));
        assert_eq!((solution.get(&0), solution.apply(&p("Z"))), (None, p("Z")));
    }
}

#[test]
fn the_same_example_works_on_a_type_without_variables() {
    #[derive(Repr, Debug, PartialEq)]
    enum Plain {
        A,
        B,
        F(Box<Plain>, Box<Plain>),
        G(Box<Plain>, Box<Plain>),
    }
    type T = Term<Plain, &'static str>;
    let (f, g) = (|l, r| T::new(PlainF::F(l, r)), |l, r| T::new(PlainF::G(l, r)));
    let (a, b, x, y) = (|| T::new(PlainF::A), || T::new(PlainF::B), || T::var("x"), || T::var("y"));

    let solution = unify(&f(x(), f(a(), b())), &f(g(y(), a()), y())).unwrap();
    assert_eq!((solution.get(&"x"), solution.get(&"y")), (Some(g(y(), a())), Some(f(a(), b()))));
    assert_eq!(format!("{solution:?}"), r#"{_("x"): G(_("y"), A), _("y"): F(A, B)}"#);
    assert_eq!(solution.apply(&y()).to_value(), Some(Plain::F(Box::new(Plain::A), Box::new(Plain::B))));
    assert_eq!(g(y(), a()).to_value(), None);
    let variables: usize = g(y(), f(x(), a())).cata(|layer| match layer {
        TermF::Var(_) => 1,
        TermF::Node(PlainF::F(l, r) | PlainF::G(l, r)) => l + r,
        TermF::Node(_) => 0,
    });
    assert_eq!(variables, 2);
}

#[test]
fn a_variable_in_its_own_term_has_only_an_infinite_solution() {
    assert_eq!(unify(&p("X"), &p("f(X)")).unwrap_err().kind(), UnifyErrorKind::Occurs);
    let solution = unify_rational(&p("X"), &p("f(X)")).unwrap();
    assert_eq!(solution.get(&X), Some(p("f(X)")));
    assert_eq!(solution.apply_within(&p("g(X)"), usize::MAX), Err(ResolveError::Infinite));
    assert_eq!(solution.apply(&p("g(Y)")), p("g(Y)"));
    assert_eq!(format!("{:?}", solution.shared(&X).unwrap()), r#"#1=F("f", [#1])"#);
}

#[test]
#[should_panic = "infinite tree"]
fn applying_an_infinite_solution_panics_and_does_not_loop() {
    _ = unify_rational(&p("X"), &p("f(X)")).unwrap().apply(&p("X"));
}

#[test]
fn the_inputs_on_which_the_lazy_array_loops_end() {
    assert_eq!(rational(&[("X", "Y"), ("Y", "X"), ("X", "a")]).unwrap().apply(&p("f(X,Y)")), p("f(a,a)"));
    let solution = rational(&[("X", "f(X)"), ("Y", "f(Y)"), ("X", "Y")]).unwrap();
    assert_eq!(solution.shared(&X), solution.shared(&Y));
}

#[test]
fn the_inputs_on_which_prolog_systems_looped_end() {
    let solution = rational(&[("t(X,Y,X)", "t(-(X),-(-(Y)),Y)")]).unwrap();
    assert_eq!(solution.shared(&X), solution.shared(&Y));
    assert!(!rational(&[("A", ".(A,C)"), ("B", ".(C,B)"), ("A", "B")]).unwrap().is_finite());
    assert!(unify(&p("t(X,Y,X)"), &p("t(-(X),-(-(Y)),Y)")).is_err());
}

#[test]
fn the_occurs_check_sees_through_bindings() {
    let (left, right) = (p("s(s(A,s(B,A)),1)"), p("s(s(C,C),1)"));
    assert_eq!(unify(&left, &right).unwrap_err().kind(), UnifyErrorKind::Occurs);
    assert!(unify_rational(&left, &right).is_ok());
}

#[test]
fn substitutions_compare_by_their_effect() {
    let solve = |left, right| unify(&p(left), &p(right)).unwrap();
    assert_eq!(solve("f(X,Y)", "f(g(Y),a)"), solve("f(Y,X)", "f(a,g(a))"));
    assert_ne!(solve("X", "a"), solve("X", "b"));
    assert_ne!(solve("X", "a"), solve("Y", "a"));
    assert_eq!(solve("a", "a"), Substitution::default());
}

#[test]
fn a_limit_counts_the_nodes_of_the_result() {
    let solution = unify(&p("f(X,Y)"), &p("f(g(Y,Y),h(a))")).unwrap();
    assert_eq!(solution.apply_within(&p("k(X,Z)"), 7), Ok(p("k(g(h(a),h(a)),Z)")));
    assert_eq!(solution.apply_within(&p("k(X,Z)"), 6), Err(ResolveError::TooLarge));
}

#[test]
fn generic_code_needs_one_bound() {
    fn instance<T: Unify>(left: &T, right: &T) -> T {
        unify(left, right).unwrap().apply(left)
    }
    assert_eq!(instance(&p("f(X,b)"), &p("f(a,Y)")), p("f(a,b)"));
}

static_assertions::assert_impl_all!(Substitution<P>: Send, Sync);
static_assertions::assert_impl_all!(UnifyError<P>: Send, Sync, std::error::Error);
static_assertions::assert_impl_all!(Table<P>: Send, Sync);
static_assertions::assert_impl_all!(Handle<P>: Send, Sync, Copy);
static_assertions::assert_impl_all!(Term<P>: Send, Sync);
