//! Solves equations between Prolog terms. See `--help`.

mod input;
mod parse;
mod solve;
mod term;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::process::ExitCode;

use input::Request;

const HELP: &str = "\
Solves equations between Prolog terms, all together, and prints what each variable stands for.

Usage: unify [--rational] [EQUATION | FILE | -]...

  EQUATION    such as 'f(X, f(a,b)) = f(g(Y,a), Y)'
  FILE        a file with one equation a line; `-` is standard input
  --rational  allow infinite solutions, as for X = f(X)
  --help      print this

With no input, it solves the example of Jansson's thesis.

A variable begins with a capital or `_`, and `_` alone is a new one each time. Other names, numbers,
'quoted names' and [lists | Rest] are terms. Blank lines, % comments and a final full stop are fine.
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
            Ok(match solve::solve(&parse::equations(&sources)?, rational) {
                Ok(solution) => (heading + &solution, 0),
                Err(reason) => (format!("no solution: {reason}\n"), 1),
            })
        }
    });
    answer.unwrap_or_else(|message| (format!("error: {message}\n"), 2))
}
