//! Finds the types that a macro declares inside the module and that may hold children.
//!
//! The attribute runs before those macros, so it cannot derive for what they declare. It goes by the
//! words of the call, and by those of the macro's rules if they are in the same file.

use std::collections::HashSet;

use proc_macro2::Span;
use syn::Path;

use super::catalog::{Call, Catalog, Declaration};
use super::sketch::{self, Sketch};
use crate::types;

/// Names that need neither a declaration nor an import.
const PRELUDE: &[&str] = &["Box", "Option", "Result", "Self", "String", "Vec"];

pub struct Unseen<'a> {
    catalog: &'a Catalog,
    calls: Vec<Expansion<'a>>,
    edges: Vec<Vec<usize>>,
}

struct Expansion<'a> {
    call: &'a Call,
    arguments: Vec<String>,
    /// What the macro's rules declare; `None` if they are out of sight.
    by_rules: Option<Vec<Sketch>>,
}

impl<'a> Unseen<'a> {
    pub fn new(catalog: &'a Catalog) -> Self {
        let source = if catalog.calls.is_empty() { Vec::new() } else { source() };
        let calls = catalog.calls.iter().map(|call| Expansion {
            call,
            arguments: sketch::tokens(&call.arguments),
            by_rules: declared_by(&call.name, &source, &mut HashSet::new()),
        });
        Self { catalog, calls: calls.collect(), edges: catalog.edges() }
    }

    /// Whether `path`, in a field of `owner`, is a macro's type that may lead to one of `members`.
    pub fn hides(&self, path: &Path, owner: &Declaration, members: &[usize]) -> bool {
        if self.calls.is_empty() || !self.catalog.is_undeclared(path, owner) {
            return false;
        }
        let (mut seen, mut visited) = (HashSet::new(), HashSet::new());
        let (mut names, mut declarations) = (vec![types::last_name(path)], Vec::new());
        loop {
            if let Some(name) = names.pop() {
                for word in self.held_by(&name).into_iter().filter(|word| seen.insert(word.clone())) {
                    match self.catalog.called(&word) {
                        [] => names.push(word),
                        found => declarations.extend(found),
                    }
                }
            } else if let Some(index) = declarations.pop() {
                if members.contains(&index) {
                    return true;
                }
                if visited.insert(index) {
                    let through: &Declaration = &self.catalog.declarations[index];
                    let paths = through.holds.iter().flat_map(types::paths);
                    let unseen = paths.filter(|path| self.catalog.is_undeclared(path, through));
                    names.extend(unseen.map(types::last_name));
                    declarations.extend(&self.edges[index]);
                }
            } else {
                return false;
            }
        }
    }

    /// The words that may stand in the declaration of `name`, if a macro may declare it.
    fn held_by(&self, name: &String) -> Vec<String> {
        let is_named = self.calls.iter().any(|call| call.arguments.contains(name));
        self.calls.iter().flat_map(|call| call.held_by(name, is_named, self.catalog)).collect()
    }
}

impl Expansion<'_> {
    fn held_by(&self, name: &String, is_named: bool, catalog: &Catalog) -> Vec<String> {
        let by_rules = self.by_rules.iter().flatten();
        let by_call = sketch::sketches(&self.arguments);
        if let Some(Sketch { words, .. }) =
            by_call.iter().chain(by_rules.clone()).find(|sketch| sketch.name.as_ref() == Some(name))
        {
            let takes_arguments = words.iter().any(|word| word.starts_with('$'));
            return words.iter().chain(self.arguments.iter().filter(|_| takes_arguments)).cloned().collect();
        }
        let mut templates = by_rules.filter(|sketch| sketch.name.is_none()).peekable();
        let is_word = name.starts_with(char::is_uppercase) && !PRELUDE.contains(&name.as_str());
        let is_word = is_word && !catalog.imports(name, &self.call.home);
        if !is_word || self.by_rules.is_some() && templates.peek().is_none() {
            return Vec::new();
        }
        // Without a glob, a name that nothing else declares must be a macro's.
        let must_be_declared = !catalog.has_glob(&self.call.home);
        let position = self.arguments.iter().position(|word| word == name);
        let after = position.map_or(&[][..], |at| &self.arguments[at + 1..]);
        let has_fields = after.first().is_some_and(|next| next == "{" || next == "(");
        let may_declare = match position {
            Some(_) => must_be_declared || has_fields || self.by_rules.is_some(),
            None => must_be_declared && !is_named && by_call.is_empty(),
        };
        let arguments = if has_fields { sketch::fields(after) } else { &self.arguments };
        let templates: Vec<_> = templates.flat_map(|sketch| &sketch.words).collect();
        let takes_arguments = self.by_rules.is_none() || templates.iter().any(|word| word.starts_with('$'));
        let words = templates.into_iter().chain(arguments.iter().filter(|_| takes_arguments));
        words.filter(|_| may_declare).cloned().collect()
    }
}

/// What the rules of the macro `name` declare, themselves or through the macros that they call.
fn declared_by(name: &str, source: &[String], open: &mut HashSet<String>) -> Option<Vec<Sketch>> {
    let mut rules = sketch::rules(source, name).peekable();
    rules.peek()?;
    let mut sketches = Vec::new();
    for rules in rules.filter(|rules| open.insert(rules.concat())).collect::<Vec<_>>() {
        sketches.extend(sketch::sketches(rules));
        for at in (1..rules.len()).filter(|&at| rules[at] == "!") {
            for mut inner in declared_by(&rules[at - 1], source, open).into_iter().flatten() {
                inner.words.extend_from_slice(sketch::fields(&rules[at + 1..]));
                sketches.push(inner);
            }
        }
    }
    Some(sketches)
}

/// The file that is being compiled. A macro's rules are in no input of the attribute.
fn source() -> Vec<String> {
    let text = Span::call_site().unwrap().local_file().and_then(|file| std::fs::read_to_string(file).ok());
    sketch::tokens(&text.unwrap_or_default())
}
