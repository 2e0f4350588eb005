//! Type inference for a small ML: `cargo run --example infer -- 'fun x -> (x, 1)'`. See `--help`.

mod ast;
mod check;
mod generalise;
mod parse;
mod print;
mod rules;
#[cfg(test)]
mod tests;
mod types;

use std::ffi::OsString;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use std::process::ExitCode;

const HELP: &str = "\
Prints the type of each program, or the first error.

Usage: infer [PROGRAM | --file FILE]...

  PROGRAM      an expression, such as 'fun x -> (x, 1)'
  --file FILE  a file with one program; `-` is standard input
  --help       print this

With no input, it shows some samples.

Expressions:  let [rec] f x y = e in e    fun x y -> e    if e then e else e    f e    (e, e)
  numbers     1    2.5    e + e           `1` and `+` are `int` or `float`, and `int` if nothing decides
  records     {x = e, y = e}    e.x       {x = e | r} adds a field that `r` must lack
  types       (e : t)    fun (x : t) -> e    fun (type a) -> e, where `a` is rigid inside `e`
  names       true false nil cons null head tail fst snd ref get set

Types:  int  float  bool  a  'a  t list  t ref  t * t  t -> t  {x : t, y : t}

A program that uses `ref` is under OCaml's value restriction. In any other, each `let` is polymorphic.
Time is linear in the program, but each use of a record or of a polymorphic name costs the size of its type.
";

const SAMPLES: [&str; 10] = [
    "let id = fun x -> x in (id 1, id true)",
    "fun f g x -> f (g x)",
    "let rec map f xs = if null xs then nil else cons (f (head xs)) (map f (tail xs)) in map",
    "fun id -> (id 1, id true)",
    "fun x -> x x",
    "cons (1, true) (cons (2, 3) nil)",
    "let double x = x + x in (double 1, double 2.5)",
    "fun point -> {sum = point.x + point.y | point}",
    "let r = ref nil in let s = r in (set s (cons 1 nil), set s (cons true nil))",
    "fun outer -> fun (type a) (x : a) -> if true then x else outer",
];

/// The characters of a line that an error shows on each side of its start.
const CONTEXT: usize = 200;

/// The type of a program, or an error that points into it.
fn infer(program: &str, file: Option<&Path>) -> Result<String, String> {
    let typed = parse::program(program).and_then(|parsed| check::type_of(&parsed));
    typed.map_err(|(span, message)| report(program, file, span, &message))
}

fn report(program: &str, file: Option<&Path>, span: Range<usize>, message: &str) -> String {
    let (before, after) = program.split_at(span.start);
    let earlier = before.rsplit('\n').next().unwrap_or("");
    let (row, column) = (before.matches('\n').count() + 1, earlier.chars().count());
    let place = file.map_or_else(String::new, |file| format!("{}:{row}:{}: ", file.display(), column + 1));
    let line = earlier.chars().skip(column.saturating_sub(CONTEXT));
    let line: String = line.chain(after.lines().next().unwrap_or("").chars().take(CONTEXT)).collect();
    let width = program[span].lines().next().map_or(1, |marked| marked.chars().take(CONTEXT).count());
    format!("{place}error: {message}\n  {line}\n  {}{}", " ".repeat(column.min(CONTEXT)), "^".repeat(width))
}

fn infer_file(path: &Path) -> Result<String, String> {
    let text =
        if path == Path::new("-") { io::read_to_string(io::stdin()) } else { std::fs::read_to_string(path) };
    let text = text.map_err(|error| format!("error: cannot read {}: {error}", path.display()))?;
    infer(text.trim_start_matches('\u{feff}'), Some(path))
}

fn run(mut arguments: impl ExactSizeIterator<Item = OsString>, out: &mut impl Write) -> Result<(), String> {
    let mut print =
        |text: &str| writeln!(out, "{text}").map_err(|error| format!("error: cannot write: {error}"));
    if arguments.len() == 0 {
        for program in SAMPLES {
            print(
                &(infer(program, None).map_or_else(|error| error, |ty| format!("{program}\n  : {ty}"))
                    + "\n"),
            )?;
        }
    }
    while let Some(argument) = arguments.next() {
        print(&match argument.to_str().ok_or("error: a program must be UTF-8")? {
            "--help" | "-h" => HELP.trim_end().to_owned(),
            "--file" => infer_file(arguments.next().ok_or("error: `--file` needs a path")?.as_ref())?,
            option if option.starts_with("--") => {
                Err(format!("error: there is no option `{option}`; see `--help`"))?
            }
            program => infer(program, None)?,
        })?;
    }
    Ok(())
}

fn main() -> ExitCode {
    run(std::env::args_os().skip(1), &mut io::stdout().lock()).map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
