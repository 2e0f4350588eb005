//! Finds the types that a macro declares inside the module and that may hold children.
//!
//! The attribute runs before those macros, so it cannot derive for what they declare. It goes by the
//! words of the call, and by those of the macro's rules if they are in this crate.

use std::collections::{HashMap, HashSet};

use syn::Path;

use super::catalog::{Call, Catalog, Declaration};
use crate::source::sketch::{self, Sketch};
use crate::{source, types};

/// Names that need neither a declaration nor an import.
const PRELUDE: &[&str] = &["Box", "Option", "Result", "Self", "String", "Vec"];

pub struct Unseen<'a> {
    catalog: &'a Catalog,
    calls: Vec<Expansion<'a>>,
}

struct Expansion<'a> {
    call: &'a Call,
    arguments: Vec<String>,
    /// What the call spells out, and what the macro's rules declare.
    sketches: Vec<Sketch>,
    /// Whether the rules are out of sight. Another crate's macro knows our types only from its arguments.
    is_foreign: bool,
}

/// How surely a call declares a name. Only the surest calls count.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// The call may make the name up.
    Absent,
    Mentioned,
    /// It is the call's first word, or brackets follow it.
    Prominent,
    /// It follows `struct` or `enum`.
    Spelt,
}

impl<'a> Unseen<'a> {
    pub fn new(catalog: &'a Catalog) -> Self {
        let mut known = HashMap::new();
        let calls = catalog.calls.iter().map(|call| {
            let by_rules =
                known.entry(&call.name).or_insert_with(|| declared_by(&call.name, &mut Vec::new()));
            let arguments = sketch::tokens(&call.arguments);
            let mut sketches = sketch::sketches(&arguments);
            sketches.extend(by_rules.iter().flatten().cloned());
            Expansion { call, arguments, sketches, is_foreign: by_rules.is_none() }
        });
        Self { catalog, calls: calls.collect() }
    }

    /// The macro's type that `path`, in a field of `owner`, stands for, if it may lead to one of `members`.
    pub fn hiding(&self, path: &Path, owner: &Declaration, members: &[usize]) -> Option<String> {
        if self.calls.is_empty() {
            return None;
        }
        let mut names = Vec::new();
        self.undeclared(path, owner, &mut Vec::new(), &mut names);
        names.into_iter().find(|name| self.leads(name, members))
    }

    /// Lists the names without a declaration that `path` stands for, through the aliases not yet `open`.
    fn undeclared(&self, path: &Path, owner: &Declaration, open: &mut Vec<usize>, names: &mut Vec<String>) {
        names.extend(self.catalog.undeclared(path, owner));
        for index in self.catalog.named(path, owner) {
            let alias = &self.catalog.declarations[index];
            if alias.is_alias && !open.contains(&index) {
                open.push(index);
                let paths = alias.holds.iter().flat_map(types::type_paths);
                paths.for_each(|path| self.undeclared(path, alias, open, names));
            }
        }
    }

    fn leads(&self, name: &str, members: &[usize]) -> bool {
        let catalog = self.catalog;
        let (mut seen, mut visited) = (HashSet::new(), HashSet::new());
        let (mut names, mut declarations) = (vec![name.to_owned()], Vec::new());
        loop {
            if let Some(index) = declarations.pop() {
                if members.contains(&index) {
                    return true;
                }
                let through: &Declaration = &catalog.declarations[index];
                if visited.insert(index) {
                    for path in through.holds.iter().flat_map(types::type_paths) {
                        names.extend(catalog.undeclared(path, through));
                        declarations.extend(catalog.named(path, through));
                    }
                }
            } else if let Some(name) = names.pop() {
                for word in self.held_by(&name).into_iter().filter(|word| seen.insert(word.clone())) {
                    match catalog.called(&word)[..] {
                        [] => names.push(word),
                        ref found => declarations.extend(found),
                    }
                }
            } else {
                return false;
            }
        }
    }

    /// The words that may stand in the declaration of `name`, if a macro may declare it.
    fn held_by(&self, name: &str) -> Vec<String> {
        let found: Vec<_> = self.calls.iter().filter_map(|call| call.held_by(name, self.catalog)).collect();
        let surest = found.iter().map(|(evidence, _)| *evidence).max();
        found
            .into_iter()
            .filter(|(evidence, _)| Some(*evidence) == surest)
            .flat_map(|(_, words)| words)
            .collect()
    }
}

impl Expansion<'_> {
    fn held_by(&self, name: &str, catalog: &Catalog) -> Option<(Evidence, Vec<String>)> {
        let fill = |sketches: &[&Sketch], arguments: &[String]| {
            let words = sketches.iter().flat_map(|sketch| &sketch.words);
            let takes_arguments = sketches.is_empty() || words.clone().any(|word| word.starts_with('$'));
            words.chain(arguments.iter().filter(|_| takes_arguments)).cloned().collect()
        };
        let called = |name| -> Vec<_> {
            self.sketches.iter().filter(|sketch| sketch.name.as_deref() == name).collect()
        };
        let (spelt, templates) = (called(Some(name)), called(None));
        if !spelt.is_empty() {
            return Some((Evidence::Spelt, fill(&spelt, &self.arguments)));
        }
        if !self.is_foreign && templates.is_empty() || catalog.imports(name, &self.call.home) {
            return None;
        }
        let places = || (0..self.arguments.len()).filter(|&at| self.arguments[at] == name);
        let bodies = places().map(|at| &self.arguments[at + 1..]).filter_map(sketch::body);
        let bodies: Vec<_> = bodies.flatten().cloned().collect();
        if !bodies.is_empty() {
            return Some((Evidence::Prominent, fill(&templates, &bodies)));
        }
        // Without a glob, a name that nothing else declares must be a macro's.
        let is_usual = name.starts_with(char::is_uppercase) && !PRELUDE.contains(&name);
        let must_be_declared = is_usual && !catalog.has_glob(&self.call.home);
        let may_be_declared = must_be_declared || is_usual && !self.is_foreign;
        let evidence = match places().next() {
            Some(0) if may_be_declared || !self.is_foreign => Evidence::Prominent,
            Some(_) if may_be_declared => Evidence::Mentioned,
            None if is_usual && self.call.name == "include" => {
                let all = catalog.declarations.iter().map(|declaration| declaration.name.to_string());
                return Some((Evidence::Absent, all.collect()));
            }
            None if must_be_declared => Evidence::Absent,
            _ => return None,
        };
        Some((evidence, fill(&templates, &self.arguments)))
    }
}

/// What the rules of the macro `name` declare, themselves or through the macros that they call.
fn declared_by(name: &str, open: &mut Vec<String>) -> Option<Vec<Sketch>> {
    if open.iter().any(|other| other == name) {
        return None;
    }
    open.push(name.to_owned());
    let source = source::defining(name);
    let mut sketches = Vec::new();
    for rules in sketch::rules(&source, name) {
        sketches.extend(sketch::sketches(rules));
        for at in (1..rules.len()).filter(|&at| rules[at] == "!") {
            let Some(arguments) = sketch::body(&rules[at + 1..]) else { continue };
            for mut inner in declared_by(&rules[at - 1], open).into_iter().flatten() {
                inner.words.extend_from_slice(arguments);
                sketches.push(inner);
            }
        }
    }
    (!source.is_empty()).then_some(sketches)
}
