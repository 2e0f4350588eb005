mod goals;
mod oracle;
mod printing;
mod syntax;

use std::ffi::OsString;

use crate::read::MAX_DEPTH;

fn run(arguments: &[&str], stdin: impl AsRef<[u8]>) -> (String, u8) {
    crate::run(&arguments.iter().map(OsString::from).collect::<Vec<_>>(), &mut stdin.as_ref())
}

fn solved(text: &str) -> (String, u8) {
    (text.to_owned(), 0)
}

#[test]
fn without_input_it_solves_the_example_of_the_thesis() {
    assert_eq!(run(&[], ""), solved("% f(X, f(a,b)) = f(g(Y,a), Y)\nX = g(f(a,b),a)\nY = f(a,b)\n"));
}

#[test]
fn arguments_files_and_standard_input_are_solved_together() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/unify/equations.pl");
    let (text, status) = run(&["Answer = r(Result, Last)", file, "-"], "Last = done");
    assert_eq!((text.lines().next(), status), (Some("Answer = r(list(int),done)"), 0));
}

#[test]
fn text_from_other_systems_is_read() {
    let text = "\u{FEFF}% note\r\n\r\nf(Ä, 'b c') = f(größe, Б). % why\r\n";
    assert_eq!(run(&["-"], text), solved("Ä = größe\nБ = 'b c'\n"));
    assert_eq!(
        run(&["-"], text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()),
        run(&["-"], text)
    );
}

#[test]
fn lists_numbers_and_anonymous_variables_are_terms() {
    assert_eq!(run(&["[H, 007 | T] = [-1.50, 7, '7', [] | R]"], ""), solved("H = -1.5\nT = ['7',[]|R]\n"));
    assert_eq!(run(&["f(_, _) = f(a, b)"], ""), solved("true\n"));
    assert_eq!(run(&["-"], "% nothing\n"), solved("% The input has no equations.\n"));
}

#[test]
fn a_failure_says_why_and_where() {
    assert_eq!(
        run(&["-"], "X = a\n\nf(X) = f(b)"),
        ("no solution: a clashes with b (standard input, line 3)\n".into(), 1)
    );
    assert!(run(&["f(X) = X"], "").0.starts_with("no solution: X occurs in f(X); --rational"));
    assert!(run(&["--rational", "f(X) = X"], "").0.ends_with("binding by binding.\nX = f(X)\n"));
}

#[test]
fn bad_input_is_located() {
    for (text, message) in [
        (&b"a = a\n\xC3\xA9(a b) = c"[..], "line 2, column 5: expected `,` or `)`, but found 'b'"),
        (b"f(a)", "line 1, column 5: expected `=`, but the line ends"),
        (b"a = b c = d", "line 1, column 7: expected the end of the line"),
        (b"f(a)\nX = b", "line 1, column 5: expected `=`, but the line ends"),
        (b"X = f(a\nY = b", "line 1, column 8: expected `,` or `)`, but the line ends"),
        (b"X = a\n, Y = f(b c).", "line 2, column 11: expected `,` or `)`"),
        (b"X = a,\nf(b)\n= g(c d).", "line 3, column 7: expected `,` or `)`"),
        (b"X = a+b,", "line 1, column 9: expected a term, but the line ends"),
        (b"a = b = c.", "line 1, column 7: `=` cannot follow `=` without parentheses"),
        (b"X = a ; X = b.", "line 1, column 7: expected `=`, but found `;`; only equations"),
        (b"X = 1, Y is X.", "line 1, column 8: expected `=`, but found `is`; only equations"),
        (
            b"X = f (a+b).",
            "line 1, column 7: expected the end of the line, `,` or a full stop, but found '('; no",
        ),
        (b"X = _{a:1}.", "dicts are not supported"),
        (b"X = [a|b|c].", "line 1, column 9: expected `]`"),
        (b"X = 'a\\qb'.", "line 1, column 7: unknown escape"),
        (b"X = \"\\xD800\\\".", "line 1, column 6: no character has this code"),
        (b"X = 1e999.", "line 1, column 5: this number is too large"),
        (b"X = 1r0.", "line 1, column 5: this fraction divides by zero"),
        (b"X = \xE2\x80\x98a\xE2\x80\x99", "line 1, column 5: ‘ is a typographic quote"),
        (b"X = a.\n/* open", "line 2, column 1: this comment is never closed"),
        (b"X = 'a\nY = 'b'", "line 1, column 5: this quote is never closed"),
        (b"X = 'open", "line 1, column 5: this quote is never closed"),
        (b"X = caf\xE9", "line 1, column 8: the text is not UTF-8"),
    ] {
        let (error, status) = run(&["-"], text);
        assert!(error.contains(message) && status == 2, "{error}");
    }
    assert!(
        run(&["--rationl"], "").0.contains("unknown option")
            && run(&["absent.pl"], "").0.contains("cannot read")
    );
}

#[test]
fn depth_is_limited_and_a_huge_solution_is_printed_in_parts() {
    let deep = format!("X = {}a{}\n", "f(".repeat(2_000), ")".repeat(2_000));
    assert!(run(&["-"], &deep) == solved(&deep));
    assert!(run(&["-"], "[".repeat(MAX_DEPTH + 1)).0.contains("nest at most"));
    let doubling: String = (0..60).map(|n| format!("X{} = g(X{n},X{n})\n", n + 1)).collect();
    assert!(run(&["-"], &doubling).0.ends_with(&doubling));
}

#[test]
fn long_chains_of_operators_are_read_solved_and_printed() {
    const LENGTH: usize = 30_000;
    for (before, after) in [("", "-a"), ("a^", ""), ("\\ ", ""), ("{a,", "}")] {
        let chain = format!("X = {}-a{}\n", before.repeat(LENGTH), after.repeat(LENGTH)).replace("^-", "^ -");
        assert!(run(&["-"], &chain) == solved(&chain), "{before}a{after}");
    }
    let conjunction = "X = a, ".repeat(LENGTH);
    assert_eq!(run(&["-"], format!("{conjunction}({conjunction}true).")), solved("X = a\n"));
}

#[test]
fn operators_count_towards_the_depth() {
    let (error, status) = run(&["-"], format!("X = a{}.", "-a".repeat(MAX_DEPTH + 1)));
    assert!(error.contains("nest at most") && status == 2, "{error}");
}
