//! Looks into the user's source files for what is in no macro's input.
//!
//! What is found there only words an error or a warning. A file that cannot be read counts as empty.

pub mod sketch;

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Ident, Span};

/// The tokens of each file of this crate that has a `macro_rules! name`; just the current one, if it has.
pub fn defining(name: &str) -> Vec<String> {
    let Some(current) = Span::call_site().unwrap().local_file() else { return Vec::new() };
    let read = |file: &Path| {
        let text = fs::read_to_string(file).ok().filter(|text| text.contains("macro_rules"))?;
        Some(sketch::tokens(&text)).filter(|tokens| sketch::rules(tokens, name).next().is_some())
    };
    read(&current).unwrap_or_else(|| {
        // `src`, or `tests`: the folder in the package that the file is under.
        let is_top = |folder: &&Path| folder.parent().is_some_and(|above| above.join("Cargo.toml").is_file());
        let files = current.ancestors().skip(1).find(is_top).map(rust_files).unwrap_or_default();
        files.iter().filter_map(|file| read(file)).flatten().collect()
    })
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            files.extend(rust_files(&entry.path()));
        } else if entry.path().extension().is_some_and(|extension| extension == "rs") {
            files.push(entry.path());
        }
    }
    files.sort();
    files
}

/// Whether a type with the name of `own` and an `F` is declared beside it, on no condition.
pub fn has_layer_namesake(own: &Ident) -> bool {
    let (span, name) = (own.span().unwrap(), own.to_string());
    let Some(text) = span.local_file().and_then(|file| fs::read_to_string(file).ok()) else { return false };
    // Every derive comes here, in an unoptimised build. Only the search for one letter is fast there.
    let is_declared = |(at, _): (usize, &str)| {
        let before = text[..at].strip_suffix(&name).unwrap_or_default().trim_end();
        sketch::DECLARING.iter().any(|keyword| before.ends_with(keyword))
    };
    if !text.match_indices('F').any(is_declared) {
        return false;
    }
    let line: usize = text.split_inclusive('\n').take(span.line().saturating_sub(1)).map(str::len).sum();
    let column: usize = text[line..].chars().take(span.column().saturating_sub(1)).map(char::len_utf8).sum();
    let (tokens, at) = (sketch::tokens(&text), sketch::tokens(&text[..line + column]).len());
    tokens.get(at) == Some(&name) && sketch::is_declared_beside(&tokens, at, &format!("{name}F"))
}
