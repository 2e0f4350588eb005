//! Finds the source files of a package, and the names in them.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::Span;

use super::text;

pub struct Files {
    texts: Vec<String>,
    indices: RefCell<HashMap<&'static str, Index>>,
}

/// For each name that follows some keyword: the number of the file, and where the two begin and end.
type Index = HashMap<String, Vec<(usize, usize, usize)>>;

impl Files {
    pub fn read(paths: BTreeSet<PathBuf>) -> Self {
        Self { texts: paths.iter().flat_map(fs::read_to_string).collect(), indices: RefCell::default() }
    }

    /// The text before and after each place where `name` follows `keyword`.
    pub fn find(&self, keyword: &'static str, name: &str) -> Vec<(&str, &str)> {
        let mut indices = self.indices.borrow_mut();
        let places =
            indices.entry(keyword).or_insert_with(|| self.index(keyword)).get(name).into_iter().flatten();
        places.map(|&(file, start, end)| (&self.texts[file][..start], &self.texts[file][end..])).collect()
    }

    /// Each `use` that has `name` in it, from the beginning of its path.
    pub fn imports(&self, name: &str) -> Vec<&str> {
        let mut indices = self.indices.borrow_mut();
        let places = indices.entry("use ").or_insert_with(|| self.index("use ")).values().flatten();
        let paths =
            places.filter_map(|&(file, start, _)| self.texts[file][start + "use ".len()..].split(';').next());
        paths.filter(|path| text::has_word(path, name)).collect()
    }

    fn index(&self, keyword: &str) -> Index {
        let mut index = Index::new();
        for (file, text) in self.texts.iter().enumerate() {
            for (at, _) in text.match_indices(keyword).filter(|(at, _)| !text::is_comment(&text[..*at])) {
                let rest = text[at + keyword.len()..].trim_start();
                let name = text::word(rest);
                index.entry(name.to_owned()).or_default().push((
                    file,
                    at,
                    text.len() - rest.len() + name.len(),
                ));
            }
        }
        index
    }

    /// The names that are imported as `name`.
    pub fn renamed(&self, name: &str) -> Vec<String> {
        let imports = self
            .find(" as ", name)
            .into_iter()
            .filter(|(_, after)| after.trim_start().starts_with([';', ',', '}']));
        let names = imports.filter_map(|(before, _)| before.rsplit([' ', '\t', '\n', ':', '{', ',']).next());
        names.map(String::from).collect()
    }
}

pub fn current_file() -> Option<PathBuf> {
    Span::call_site().unwrap().local_file()?.canonicalize().ok()
}

/// `src`, or `tests`: the folder in its package that `file` is under.
pub fn top(file: &Path) -> Option<&Path> {
    file.ancestors().skip(1).find(|folder| folder.with_file_name("Cargo.toml").is_file())
}

/// The `src` of the package that `top` is in, and of each that it depends on by path.
pub fn siblings(top: &Path) -> BTreeSet<PathBuf> {
    let manifest = |folder: &Path| fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
    let Some(package) = top.parent() else { return BTreeSet::new() };
    let (own, mut folders) = (manifest(package), vec![package.to_owned()]);
    for folder in package.ancestors() {
        // The manifest of a workspace has paths for its other members too.
        for line in manifest(folder).lines().filter(|line| own.contains(text::word(line))) {
            let values = line.split("path").filter_map(|rest| rest.trim_start().strip_prefix('='));
            let paths = values.filter_map(|value| value.split(['"', '\'']).nth(1));
            folders.extend(paths.map(|path| folder.join(path)));
        }
    }
    let flat = |folder: &PathBuf| if folder.join("lib.rs").is_file() { "." } else { "src" };
    let sources = folders.iter().flat_map(|folder| folder.join(flat(folder)).canonicalize());
    sources.filter(|src| src != top).collect()
}

pub fn rust_files(folder: &Path) -> BTreeSet<PathBuf> {
    let mut files = BTreeSet::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            files.extend(rust_files(&entry.path()));
        } else if entry.path().extension().is_some_and(|extension| extension == "rs") {
            files.insert(entry.path());
        }
    }
    files
}
