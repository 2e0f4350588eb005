//! The program generator of Jansson's thesis: from the codes of Rust types to a Haskell 98 module.
//!
//! With `--checks` it prints a program that compares that module with this library on sample values.

mod checks;
mod expr;
mod functor;
mod generate;
mod prelude;
mod print;
mod simplify;

use std::process::ExitCode;

use functor::Group;
use types::{List, Rose, Zig};

#[polytypic::module]
mod types {
    #[derive(Clone, Debug)]
    pub enum List<A> {
        Nil,
        Cons(A, Box<List<A>>),
    }

    #[derive(Clone, Debug)]
    pub enum Rose<A> {
        Fork(A, Box<List<Rose<A>>>),
    }

    #[derive(Clone, Debug)]
    pub enum Zig<A, B> {
        Blib,
        Ping(A, Box<Zag<A, B>>),
    }

    #[derive(Clone, Debug)]
    pub enum Zag<A, B> {
        Blob,
        Pong(B, Box<Zig<A, B>>),
    }
}

/// One line for each family. The arguments of the types do not matter.
#[rustfmt::skip]
const GROUPS: &[fn() -> Result<Group, String>] = &[
    Group::of::<List<()>>,
    Group::of::<Rose<()>>,
    Group::of::<Zig<(), ()>>,
];

fn module(groups: &[fn() -> Result<Group, String>]) -> Result<String, String> {
    let groups = groups.iter().map(|group| group()).collect::<Result<Vec<_>, _>>()?;
    functor::check_references(&groups)?;
    let definitions: Vec<_> = groups.iter().flat_map(generate::definitions).collect();
    let lines: String =
        definitions.iter().map(|definition| print::definition(&simplify::definition(definition))).collect();
    Ok(format!("{}\n{lines}\n{}", prelude::HEADER, prelude::functions(&definitions)))
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let text = match &arguments[..] {
        [] => module(GROUPS),
        [flag] if flag == "--checks" => Ok(checks::program()),
        _ => Err("the only option is --checks".to_owned()),
    };
    match text {
        Ok(text) => print!("{text}"),
        Err(message) => {
            eprintln!("error: {message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn the_definitions_are_those_of_appendix_a() {
    let text = module(GROUPS).unwrap();
    for line in [
        "data Rose a1 = Fork a1 (List (Rose a1)) deriving (Eq, Show)",
        "fRose r1 p11 = prod2 p11 (mapList r1)",
        "inList = join2 (const Nil) (uncurry2 Cons)",
        "outList (Cons x1 x2) = In22 (x1, x2)",
        "mapZag f1 f2 = inZag . (fZag (mapZig f1 f2) (mapZag f1 f2) f1 f2 . outZag)",
        "flZig2 = flZig cataZig flFZig2 flFZag2",
        "unifyRose p = unify matchRose inVRose outVRose p",
    ] {
        assert!(text.lines().any(|own| own == line), "{line}");
    }
    assert!(!text.contains("unifyZig"));
}

#[test]
fn another_type_takes_one_line_and_a_missing_one_is_named() {
    #[derive(polytypic::Repr)]
    struct Trie<A>(Option<A>, Vec<(char, Trie<A>)>);
    let text = module(&[Group::of::<Trie<()>>]).unwrap();
    assert!(
        text.contains("data Trie a1 = Trie (Option a1) (Vec (Char, Trie a1))")
            && text.contains("\nzipTrie =")
    );
    assert!(text.contains("(zipconst :: (Char, Char) -> Maybe Char)"));
    assert!(module(&[Group::of::<Rose<()>>]).unwrap_err().contains("`List`"));
}
