//! Which spellings stand for the same term.

use super::run;

fn assert_status(status: u8, pairs: &[(&str, &str)]) {
    for (left, right) in pairs {
        let (answer, found) = run(&["-"], format!("({left}) = ({right})."));
        assert_eq!(found, status, "{left} against {right}: {answer}");
    }
}

fn assert_same(pairs: &[(&str, &str)]) {
    assert_status(0, pairs);
}

#[test]
fn operators_group_by_priority_and_side() {
    assert_same(&[
        ("a-b-c*d", "-(-(a,b),*(c,d))"),
        ("a:b:c^d^e", ":(a,:(b,^(c,^(d,e))))"),
        ("p :- \\+ q = r, s -> t ; u | v", ":-(p,'|'(;(->(','(\\+(=(q,r)),s),t),u),v))"),
        (":- dynamic p/1, q//2", ":-(dynamic(','(/(p,1),//(q,2))))"),
        ("- a ** b mod(c)", "mod(-(**(a,b)),c)"),
        ("f(a :- b, c | d)", "f(:-(a,b),'|'(c,d))"),
        ("\\+ (a,b)", "\\+(','(a,b))"),
    ]);
}

#[test]
fn an_operator_without_operands_is_an_atom() {
    assert_same(&[
        ("[-, mod | \\+]", "['-','mod'|'\\\\+']"),
        ("- = *", "=('-','*')"),
        ("- - -", "-(-('-'))"),
        ("dynamic/1", "/('dynamic',1)"),
        ("\\+ mod - 1", "\\+(-('mod',1))"),
    ]);
}

#[test]
fn a_minus_belongs_to_a_number_only_if_it_touches_it_and_does_not_subtract() {
    assert_same(&[("- 1", "-(1)"), ("2 -1", "-(2,1)"), ("2- -1", "-(2,-1)"), ("-1^2", "^(-1,2)")]);
    assert_status(1, &[("-1", "-(1)"), ("-1", "- 1"), ("+1", "1")]);
}

#[test]
fn numbers_are_compared_by_kind_and_value() {
    assert_same(&[
        ("[0'a, 0''', 0' , 0'\\n, -0'é]", "[97, 39, 32, 10, -233]"),
        ("[0xfF, 0o17, 0b101, 36'z, -0x0]", "[255, 15, 5, 35, 0]"),
        ("[1_000_000, 1 000, 0xF_F]", "[1000000, 1000, 255]"),
        ("0x1000000000000000000000000000000000", "5444517870735015415413993718908291383296"),
        ("[6r4, -4r2]", "[3r2, -2]"),
        ("[25e-1, 1.0E+3, 1e22, 0.1]", "[2.50, 1000.0, 10000000000000000000000.0, 0.10000000000000001]"),
    ]);
    assert_status(1, &[("1", "1.0"), ("0.0", "-0.0"), ("1.0Inf", "-1.0Inf"), ("1", "'1'")]);
    assert_status(1, &[("18446744073709551616", "18446744073709551617")]);
}

#[test]
fn quotes_take_every_escape() {
    assert_same(&[
        (r"`\a\b\t\n\v\f\r\e\s\0\\\`", "[7,8,9,10,11,12,13,27,32,0,92]"),
        (r"'\x41\\102\\u0043\U00000044'", "'ABCD'"),
        ("'a\\\nb\\c  c'", "abc"),
        (r#""a""b'""#, r#""a\"b\'""#),
    ]);
    assert_status(1, &[("\"a\"", "a"), ("\"a\"", "`a`")]);
}

#[test]
fn brackets_are_compound_terms() {
    assert_same(&[
        ("[a,b|c]", "'[|]'(a,'[|]'(b,c))"),
        ("{a,b}", "{}(','(a,b))"),
        ("{ }", "'{}'"),
        ("[ ]", "``"),
    ]);
    assert_status(1, &[("[]", "'[]'"), ("[](a)", "'[]'(a)"), ("f()", "f"), ("[a]", "'.'(a,[])")]);
}

#[test]
fn only_a_lone_underscore_is_new_each_time() {
    assert_same(&[("_+_", "a+b"), ("Ärger+日本+ →", "a+'日本'+'→'")]);
    assert_status(1, &[("_X+_X", "a+b")]);
}
