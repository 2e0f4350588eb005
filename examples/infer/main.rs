//! Hindley-Milner inference for a small ML: `cargo run --example infer -- 'fun x -> (x, 1)'`.

mod check;
mod parse;
mod types;

use std::process::ExitCode;

const SAMPLES: [&str; 6] = [
    "let id = fun x -> x in (id 1, id true)",
    "fun f g x -> f (g x)",
    "let rec map f xs = if null xs then nil else cons (f (head xs)) (map f (tail xs)) in map",
    "fun id -> (id 1, id true)",
    "fun x -> x x",
    "cons (1, true) (cons (2, 3) nil)",
];

/// The type of a program, or an error that points into it.
fn infer(program: &str) -> Result<String, String> {
    parse::program(program).and_then(|expr| check::type_of(&expr)).map_err(|(span, message)| {
        let line_start = program[..span.start].rfind('\n').map_or(0, |newline| newline + 1);
        let line = program[line_start..].lines().next().unwrap_or("");
        let width = program[span.clone()].lines().next().map_or(1, |marked| marked.chars().count());
        let indent = " ".repeat(program[line_start..span.start].chars().count());
        format!("error: {message}\n  {line}\n  {indent}{}", "^".repeat(width))
    })
}

fn main() -> ExitCode {
    let programs: Vec<String> = std::env::args().skip(1).collect();
    if programs.is_empty() {
        for program in SAMPLES {
            println!("{}\n", infer(program).map_or_else(|error| error, |ty| format!("{program}\n  : {ty}")));
        }
    }
    for program in programs {
        match infer(&program) {
            Ok(ty) => println!("{ty}"),
            Err(error) => {
                eprintln!("{error}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn let_is_polymorphic() {
    let types = SAMPLES[..3].iter().map(|program| infer(program).unwrap());
    assert!(types.eq([
        "int * bool",
        "('a -> 'b) -> ('c -> 'a) -> 'c -> 'b",
        "('a -> 'b) -> 'a list -> 'b list"
    ]));
    assert_eq!(infer("fun x -> let y = x in y + 1").unwrap(), "int -> int");
    assert_eq!(infer("fun f -> let g = fun y -> f y in g").unwrap(), "('a -> 'b) -> 'a -> 'b");
}

#[test]
fn errors_show_the_types_and_the_place() {
    let errors: Vec<_> = SAMPLES[3..].iter().map(|program| infer(program).unwrap_err()).collect();
    assert_eq!(
        errors[0],
        "error: expected int, found bool\n  fun id -> (id 1, id true)\n                      ^^^^"
    );
    assert!(
        errors[1].starts_with("error: expected 'a, found 'a -> 'b, and a type cannot contain itself"),
        "{}",
        errors[1]
    );
    assert!(
        errors[2].starts_with("error: expected (int * bool) list, found (int * int) list: bool is not int")
    );
    assert!(infer("1 + y").unwrap_err().contains("`y` is not defined"));
    assert!(infer("let x = in 1").unwrap_err().contains("expected an expression"));
    assert!(infer(&"(".repeat(100_000)).unwrap_err().contains("too long"));
}
