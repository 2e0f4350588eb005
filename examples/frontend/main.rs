//! A front end for a small typed language. Only `eval` and `check` list the variants of its `Expr`.

mod ast;
mod binding;
mod check;
mod desugar;
mod eval;
mod parse;
#[cfg(test)]
mod tests;

use std::fmt::Write as _;
use std::io::Write as _;
use std::process::ExitCode;

use polytypic::deep::{self, Deep};
use polytypic::passes::*;

use ast::{Fault, Span, surface};

const USAGE: &str = "\
usage: frontend [PROGRAM]        gives its type and value, and its size before and after desugaring
       frontend PROGRAM OTHER    says whether they differ only in the names of bound variables

A program is a number, true, false, a name, (FUNCTION ARGUMENT), (+ A B) or the same with - * / <,
(if A B C), (and A B), (not A), (let NAME VALUE BODY) or (fun NAME TYPE BODY).
A type is int, bool or (-> TYPE TYPE).
";
const SAMPLE: &str = "(let n 0 (let safe (fun x int (if (and (< 0 n) (not (< x n))) (/ x n) x)) (safe 42)))";

fn run(text: &str) -> Result<String, Fault> {
    let mut program = parse::parse(text)?;
    // Faults are to be found in the program as it was written.
    deep::drop(check::annotate(&program)?);
    binding::inline(&mut program);
    let typed = check::annotate(&program)?;
    let mut report = format!("type: {}\n", typed.note);
    let (before, kernel) = (size(&typed), desugar::desugar(typed));
    let kernel = Deep::new(desugar::embed(kernel));
    _ = writeln!(report, "value: {}", eval::eval(&kernel, &eval::Env::default())?);
    _ = writeln!(report, "nodes: {before} with simple `let`s written out, {} desugared", size(&kernel));
    Ok(report)
}

fn size<A>(expr: &surface::Expr<A>) -> usize {
    deep::guard(|| 1 + expr.kind.direct().map(size::<A>).sum::<usize>())
}

fn compare(left: &str, right: &str) -> Result<String, String> {
    let [left_tree, right_tree] =
        [left, right].map(|text| parse::parse(text).map_err(|fault| explain(text, fault)));
    let (left_tree, right_tree) = (left_tree?, right_tree?);
    let Some(path) = binding::alpha_difference(&left_tree, &right_tree) else {
        return Ok("they are alpha-equivalent\n".to_owned());
    };
    let [left, right] = [(left, &*left_tree), (right, &*right_tree)].map(|(text, tree)| {
        let mut zipper = tree.zipper();
        zipper.follow(&path);
        let mut around = std::iter::once(zipper.focus()).chain(zipper.ancestors());
        &text[around.find_map(|node| node.get::<surface::Expr<()>>()).unwrap_or(tree).span.0.clone()]
    });
    Ok(format!("they differ at {path}: `{left}` against `{right}`\n"))
}

fn explain(text: &str, Fault(message, Span(bytes)): Fault) -> String {
    match &text[bytes.clone()] {
        "" => format!("{message} at the end"),
        part => format!("{message}: `{part}` at byte {}", bytes.start),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> =
        std::env::args_os().skip(1).map(|text| text.to_string_lossy().into_owned()).collect();
    let outcome = match &arguments[..] {
        [flag, ..] if flag == "--help" || flag == "-h" => Ok(USAGE.to_owned()),
        [] => run(SAMPLE).map(|report| format!("{SAMPLE}\n{report}")).map_err(|fault| explain(SAMPLE, fault)),
        [text] => run(text).map_err(|fault| explain(text, fault)),
        [left, right] => compare(left, right),
        _ => Err(format!("there are more than two programs; put each in quotes\n{USAGE}")),
    };
    match outcome
        .and_then(|report| std::io::stdout().write_all(report.as_bytes()).map_err(|error| error.to_string()))
    {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}
