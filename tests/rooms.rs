//! Imports point one way: in each of these folders, a module names only those declared before it.

use std::fs;
use std::path::{Path, PathBuf};

/// The root of a crate, and the path of a module in it.
const FOLDERS: [(&str, &[&str]); 8] = [
    ("src", &[]),
    ("src", &["unify"]),
    ("src", &["rewrite"]),
    ("src", &["arena"]),
    ("src", &["parallel"]),
    ("src", &["egraph"]),
    ("derive/src", &[]),
    ("derive/src", &["module"]),
];

fn code(text: &str) -> String {
    let text = text.split("#[cfg(test)]").next().unwrap();
    // A macro for users reaches the crate from outside.
    text.lines()
        .map(|line| line.split("//").next().unwrap().replace("$crate", ""))
        .collect::<Vec<_>>()
        .join("\n")
}

fn declared(text: &str) -> Vec<String> {
    code(text)
        .lines()
        .filter_map(|line| Some(line.split_once("mod ")?.1.strip_suffix(';')?.to_owned()))
        .collect()
}

/// The paths of a `use` tree, or the one path, at the start of `tokens`.
fn tree<'t>(tokens: &mut &[&'t str], mut path: Vec<&'t str>, found: &mut Vec<Vec<&'t str>>) {
    if *tokens.split_off_first().inspect(|token| path.push(token)).unwrap() == "{" {
        path.pop();
        while tokens[0] != "}" {
            tree(tokens, path.clone(), found);
            let end = tokens.iter().position(|token| [",", "}"].contains(token)).unwrap();
            *tokens = &tokens[end + usize::from(tokens[end] == ",")..];
        }
        *tokens = &tokens[1..];
    } else if let [":", ":", rest @ ..] = *tokens
        && rest[0] != "<"
    {
        *tokens = rest;
        tree(tokens, path, found);
    } else {
        found.push(path);
    }
}

/// Each path in `text` that begins with `crate` or `super`, from the root of the crate.
fn paths(text: &str, module: &[String]) -> Vec<Vec<String>> {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let spaced: String = code(text)
        .chars()
        .map(|letter| if is_word(letter) { letter.into() } else { format!(" {letter} ") })
        .collect();
    let tokens: Vec<_> = spaced.split_whitespace().collect();
    let (mut rest, mut found) = (&tokens[..], Vec::new());
    while !rest.is_empty() {
        match rest {
            // In a `quote!`, a path may go on elsewhere.
            ["crate" | "super", ":", ":", next, ..] if *next != ")" => {
                tree(&mut rest, Vec::new(), &mut found)
            }
            _ => rest = &rest[1..],
        }
    }
    let absolute = |path: Vec<&str>| {
        let up = path.iter().take_while(|&&segment| segment == "super").count();
        let start = if up == 0 { &[] } else { &module[..module.len() - up] };
        start.iter().cloned().chain(path[up.max(1)..].iter().map(|&segment| segment.into())).collect()
    };
    found.into_iter().map(absolute).collect()
}

/// What the `module` with this text names in `folder` that is not in its own room or an earlier one.
fn upward(text: &str, module: &[String], folder: &[&str], order: &[String]) -> Vec<String> {
    let depth = folder.len();
    let own = order.iter().position(|room| *room == module[depth]).unwrap();
    let inside =
        paths(text, module).into_iter().filter(|path| path.len() > depth && path[..depth] == *folder);
    inside.filter(|path| !order[..=own].contains(&path[depth])).map(|path| path.join("::")).collect()
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
fn imports_point_one_way() {
    let mut faults = Vec::new();
    for (root, folder) in FOLDERS {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(root);
        let place = root.join(folder.join("/"));
        let top = place.join(if folder.is_empty() { "lib.rs" } else { "mod.rs" });
        let order = declared(&fs::read_to_string(&top).unwrap());
        for file in files(&place).into_iter().filter(|file| *file != top) {
            let relative = file.strip_prefix(&root).unwrap().with_extension("");
            let module: Vec<_> = relative
                .iter()
                .map(|part| part.to_str().unwrap().to_owned())
                .filter(|part| part != "mod")
                .collect();
            let named = upward(&fs::read_to_string(&file).unwrap(), &module, folder, &order);
            faults.extend(named.iter().map(|path| format!("{} names {path}", file.display())));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_check_sees_each_way_to_name_a_later_room() {
    let (order, module) = (declared("mod low;\npub mod own;\nmod high;"), ["own", "file"].map(String::from));
    let text = "use crate::{low::A, high::{B as C, D}}; // crate::high::Comment
        use super::{E, super::high::F};
        fn g() -> crate::Reexported { super::super::high::g::<crate::low::H>() }";
    let found = upward(text, &module, &[], &order);
    assert_eq!(found, ["high::B", "high::D", "high::F", "Reexported", "high::g"]);
}
