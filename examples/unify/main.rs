//! Solves equations between Prolog terms. See `--help`.

mod input;
mod letters;
mod operators;
mod print;
mod read;
mod solve;
mod term;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::process::ExitCode;

use input::Request;

const HELP: &str = "\
Solves equations between Prolog terms, all together, and prints what each variable stands for.

Usage: unify [--rational] [GOAL | FILE | -]...

  GOAL        equations with commas between, such as 'f(X, b) = f(1+Y, Z), Y = [a|T].'
  FILE        a file of goals; `-` is standard input
  --rational  allow infinite solutions, as for X = f(X)
  --help      print this

With no input, it solves the example of Jansson's thesis.

The syntax is SWI-Prolog's, with its default operators and without dicts. A variable begins with a
capital or `_`, and `_` alone is a new one each time. A goal may begin with `?-`, and `true` holds.

A goal ends at its full stop, and may take several lines. Without a full stop, it ends with the
last line that can be read as part of it. So one equation a line needs no full stops, and a goal
goes on after an open bracket, a comma or an infix operator, and before one of the last two.

The answer has one equation a line, in the notation of the input, and can be read back.
Terms may nest 1,000,000 deep. If a solution is infinite, or has over 100,000 nodes more than the
input, it is printed binding by binding.

Exit status: 0 if there is a solution, 1 if there is none, 2 for bad input.
";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (text, status) = run(&arguments, &mut io::stdin());
    let written = if status == 2 {
        io::stderr().write_all(text.as_bytes())
    } else {
        io::stdout().write_all(text.as_bytes())
    };
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: cannot write the answer: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::from(status),
    }
}

/// What to print, and the exit status.
fn run(arguments: &[std::ffi::OsString], stdin: &mut impl io::Read) -> (String, u8) {
    let answer = input::read(arguments, stdin).and_then(|request| match request {
        Request::Help => Ok((HELP.to_owned(), 0)),
        Request::Solve { sources, rational, is_example } => {
            let heading = if is_example { format!("% {}\n", sources[0].text) } else { String::new() };
            Ok(match solve::solve(&read::equations(&sources)?, rational) {
                Ok(solution) => (heading + &solution, 0),
                Err(reason) => (format!("no solution: {reason}\n"), 1),
            })
        }
    });
    answer.unwrap_or_else(|message| (format!("error: {message}\n"), 2))
}
