//! Finds the cheapest form of arithmetic on integers, by equality saturation with egg.

mod optimise;
mod syntax;

use std::process::ExitCode;

const USAGE: &str = "\
usage: saturate [FORMULA]..
A formula has integers, names, brackets and + - * / <<, as in '(a * 2 + a * 6) / 4'. Without one, it shows some samples.";

const SAMPLES: [&str; 4] = ["(a * 2) / 2", "a * b + a * c", "(x + 3) * 2 - 6 + 0 * y", "x / x"];

fn main() -> ExitCode {
    let mut formulas =
        Vec::from_iter(std::env::args_os().skip(1).map(|text| text.to_string_lossy().into_owned()));
    if formulas.iter().any(|text| text == "--help" || text == "-h") {
        println!("{USAGE}");
        return ExitCode::SUCCESS;
    } else if formulas.is_empty() {
        formulas.extend(SAMPLES.map(String::from));
    }
    let mut status = ExitCode::SUCCESS;
    for text in formulas {
        match syntax::parse(&text) {
            Ok(formula) => {
                println!("{}  =  {}", syntax::show(&formula), syntax::show(&optimise::cheapest(&formula)))
            }
            Err(error) => {
                eprintln!("error in `{text}`: {error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[cfg(test)]
fn cheapest(text: &str) -> Result<String, String> {
    Ok(syntax::show(&optimise::cheapest(&*syntax::parse(text)?)))
}

#[test]
fn the_samples_get_cheaper_where_that_is_sound() {
    let [halved, factored, folded, kept] = SAMPLES.map(|text| cheapest(text).unwrap());
    assert_eq!([&halved, &kept], ["a", "x / x"]);
    assert!(factored.matches('*').count() == 1 && factored.len() == "a * (b + c)".len(), "{factored}");
    assert!(["x + x", "x << 1"].contains(&&*folded), "{folded}");
}

#[test]
fn what_cannot_be_computed_is_kept() {
    for text in ["1 / 0", "9223372036854775807 * 9223372036854775807", "1 << 64", "0 * (1 / 0)"] {
        assert!(cheapest(text).unwrap().contains(['/', '*', '<']), "{text}");
    }
}

#[test]
fn a_mistake_is_named() {
    assert_eq!(cheapest("(a + "), Err("expected a number, a name or `(`, but the formula ends".into()));
    assert_eq!(cheapest("a % b"), Err("expected an operator, but found `% b`".into()));
}
