//! Where goals begin and end.

use super::{run, solved};

fn assert_answers(cases: &[(&str, &str)]) {
    for (text, answer) in cases {
        assert_eq!(run(&["-"], text), solved(answer), "{text}");
    }
}

#[test]
fn a_goal_is_a_conjunction_of_equations() {
    assert_answers(&[
        ("?- X = 1, true, (Y = 2, =(Z, X+Y)).", "X = 1\nY = 2\nZ = 1+2\n"),
        ("X = 1. Y = X.% two goals", "X = 1\nY = 1\n"),
        ("/* a /* nested */\n comment */ X = /* another */ 1.", "X = 1\n"),
    ]);
    assert_eq!(run(&["?- true."], ""), solved("true\n"));
}

#[test]
fn a_goal_goes_on_until_its_full_stop() {
    assert_answers(&[
        ("X = f(a,\n\n  b), % why\nY =\n  c.", "X = f(a,b)\nY = c\n"),
        ("X = a\n  + b\n, Y\n  = c\n.", "X = a+b\nY = c\n"),
        ("X = -\n  a.", "X = -a\n"),
        ("X = /*\n  why */ a.", "X = a\n"),
    ]);
}

#[test]
fn without_a_full_stop_a_goal_ends_with_the_last_line_that_fits() {
    assert_answers(&[
        ("X = a+b\nY = c*d", "X = a+b\nY = c*d\n"),
        ("X = a+b\n-1 = Y", "X = a+b\nY = -1\n"),
        ("X = a\n+ b\nY = c", "X = a+b\nY = c\n"),
        ("X = -\nY = a+b", "X = -\nY = a+b\n"),
        ("X = a+b\n(c,d) = Y.", "X = a+b\nY = (c,d)\n"),
    ]);
}

#[test]
fn a_failure_names_the_line_of_its_equation() {
    assert_eq!(
        run(&["-"], "X = a+b,\n  Y = c,\n  X = Y."),
        ("no solution: a+b clashes with c (standard input, line 3)\n".into(), 1)
    );
}

#[test]
fn a_plain_equation_need_not_be_prolog() {
    assert_answers(&[
        ("X=-1\nY = a+b", "X = -1\nY = a+b\n"),
        ("X = f (a).", "X = f(a)\n"),
        ("X = +.\nY=<(a,b)", "X = +\nY = <(a,b)\n"),
        ("X = a→b", "X = 'a→b'\n"),
        ("/* = X\nY = */", "X = '/*'\nY = */\n"),
        ("\\+ (a) = X.", "X = \\+(a)\n"),
    ]);
}

#[test]
fn a_full_stop_makes_a_space_after_a_prefix_operator_count() {
    assert_answers(&[("X = - (a,b)", "X = -(a,b)\n"), ("X = - (a,b).", "X = -((a,b))\n")]);
}
