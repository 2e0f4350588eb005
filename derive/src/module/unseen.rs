//! Finds the types that a macro declares inside the module and that may hold children.
//!
//! The attribute runs before those macros, so it cannot derive for what they declare. It follows each
//! field's type through the catalog of what they are foreseen to declare. Where that ends it follows bare
//! names, and takes every meaning that a name may have.

use std::collections::HashSet;

use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{Path, Type};

use super::catalog::{Call, Catalog, Declaration};
use crate::source::{Sources, Tokens};
use crate::types;

/// Names that need neither a declaration nor an import.
const PRELUDE: &[&str] = &["Box", "Option", "Result", "Self", "String", "Vec"];

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Declared(usize),
    /// Whatever has this name in the crate.
    Name(String),
    /// Every associated type of this name in the crate.
    Associated(String),
    /// What a macro of this name makes in the place of a type.
    Macro(String),
    /// A type that this call may declare.
    Unread(String, usize),
    /// A type that a macro may declare, and that may hold anything.
    Unknown(String),
}

pub struct Unseen<'a> {
    catalog: &'a Catalog,
    sources: &'a Sources,
    /// Where the written declarations are in `catalog`.
    written: Vec<usize>,
}

impl<'a> Unseen<'a> {
    pub fn new(catalog: &'a Catalog, sources: &'a Sources) -> Self {
        let written = (0..catalog.declarations.len()).filter(|&at| !catalog.declarations[at].is_made);
        Self { catalog, sources, written: written.collect() }
    }

    /// The parts of `ty`, in a field of `owner`, that stand for a macro's type which may lead to one of
    /// `members`, each with the name of that type.
    pub fn hiding<'t>(
        &self,
        ty: &'t Type,
        owner: &Declaration,
        members: &[usize],
    ) -> Vec<(String, &'t Type)> {
        if !self.catalog.has_calls {
            return Vec::new();
        }
        let is_goal = |node: &Node| match node {
            Node::Declared(at) => self.written.binary_search(at).is_ok_and(|at| members.contains(&at)),
            _ => matches!(node, Node::Unknown(_)),
        };
        let hidden = |part| {
            let types = self.reach(self.meanings(part, owner), |node| self.is_alias(node));
            let leads =
                |node: &Node| self.reach(vec![node.clone()], |node| !is_goal(node)).iter().any(is_goal);
            types.iter().find_map(|node| self.made_name(node).filter(|_| leads(node)))
        };
        parts(ty).into_iter().filter_map(|part| Some((hidden(part)?, part))).collect()
    }

    fn is_alias(&self, node: &Node) -> bool {
        match node {
            Node::Declared(at) => self.catalog.declarations[*at].is_alias,
            _ => matches!(node, Node::Name(_) | Node::Associated(_) | Node::Macro(_)),
        }
    }

    fn made_name(&self, node: &Node) -> Option<String> {
        match node {
            Node::Declared(at) => {
                let declaration = &self.catalog.declarations[*at];
                let is_made = declaration.is_made && declaration.is_enabled && !declaration.is_alias;
                is_made.then(|| declaration.name.to_string())
            }
            Node::Unread(name, _) | Node::Unknown(name) => Some(name.clone()),
            Node::Name(_) | Node::Associated(_) | Node::Macro(_) => None,
        }
    }

    /// The nodes that `open` lead to through those that `passes` accepts.
    fn reach(&self, mut open: Vec<Node>, passes: impl Fn(&Node) -> bool) -> Vec<Node> {
        let (mut seen, mut found) = (HashSet::new(), Vec::new());
        while let Some(node) = open.pop() {
            if seen.insert(node.clone()) {
                open.extend(if passes(&node) { self.next(&node) } else { Vec::new() });
                found.push(node);
            }
        }
        found
    }

    fn next(&self, node: &Node) -> Vec<Node> {
        let Self { catalog, sources, .. } = self;
        match node {
            Node::Declared(at) => {
                let owner = &catalog.declarations[*at];
                let held = owner.holds.iter().filter(|_| owner.is_enabled).flat_map(parts);
                held.flat_map(|part| self.meanings(part, owner)).collect()
            }
            Node::Name(name) => {
                let texts = catalog.renamed(name).chain(sources.meanings(name));
                let declared = catalog.called(name).iter().map(|&at| Node::Declared(at));
                let is_free = is_usual(name) && catalog.called(name).is_empty();
                let unread = self.unread(name, |call, name| is_free && self.may_declare(call, name));
                texts.flat_map(|text| names(&text)).chain(declared).chain(unread).collect()
            }
            Node::Associated(name) => sources.targets(name, true).flat_map(|text| names(&text)).collect(),
            Node::Macro(name) => {
                sources.rules(name).iter().flat_map(|rules| names(&rules.to_string())).collect()
            }
            Node::Unread(_, call) => names(&catalog.calls[*call].words.join(" ")),
            Node::Unknown(_) => Vec::new(),
        }
    }

    fn meanings(&self, part: &Type, owner: &Declaration) -> Vec<Node> {
        match types::as_path(part) {
            Some(path) if owner.has_param(path) => Vec::new(),
            Some(path) => {
                let mut named = self.catalog.named_in_any_edition(path, owner);
                named.retain(|&at| self.catalog.declarations[at].is_enabled);
                if named.is_empty() {
                    self.undeclared(path, owner)
                } else {
                    named.into_iter().map(Node::Declared).collect()
                }
            }
            None => match part {
                Type::Path(projection) => vec![Node::Associated(types::last_name(&projection.path))],
                _ => names(&types::show(part)),
            },
        }
    }

    fn undeclared(&self, path: &Path, owner: &Declaration) -> Vec<Node> {
        let Self { catalog, sources, .. } = self;
        let mut modules = catalog.imported(path, &owner.home);
        let Some(name) = modules.pop().map(|name| name.unraw().to_string()) else { return Vec::new() };
        if modules.is_empty() && PRELUDE.contains(&&*name) && !catalog.has_glob(&owner.home) {
            return Vec::new();
        }
        let mut nodes = vec![Node::Name(name.clone())];
        if let Some(first) = modules.first().map(ToString::to_string) {
            let is_ours =
                ["crate", "$crate", "self", "super"].contains(&&*first) || sources.has_module(&first);
            if !is_ours && !catalog.calls.iter().any(|call| self.may_declare(call, &first)) {
                return Vec::new();
            }
        }
        let Some(home) = catalog.submodule(&modules, &owner.home).filter(|_| is_usual(&name)) else {
            return nodes;
        };
        let is_blind = |call: &Call| call.is_blind && call.home == home;
        let must_be_made = !catalog.has_glob(&home)
            && !catalog.imports(&name, &home)
            && !catalog.is_taken(&name, &home)
            && (home == owner.home || catalog.calls.iter().any(|call| call.home == home));
        if must_be_made {
            let mentioning = self.unread(&name, |call, name| call.words.iter().any(|word| word == name));
            let makers = if mentioning.is_empty() { self.unread(&name, |_, _| true) } else { mentioning };
            // With no call left to blame, the foresight has failed.
            nodes.extend(makers.is_empty().then(|| Node::Unknown(name.clone())));
            nodes.extend(makers);
        }
        if catalog.calls.iter().any(is_blind) && (must_be_made || !sources.explains(&name)) {
            nodes.push(Node::Unknown(name));
        }
        nodes
    }

    /// Whether `name` stands in `call` as that of a declaration would, and not as that of a known type.
    fn may_declare(&self, call: &Call, name: &str) -> bool {
        let word = |at: usize| call.words.get(at).map_or("", String::as_str);
        (0..call.words.len()).filter(|&at| word(at) == name).any(|at| {
            let is_prominent = match (word(at.wrapping_sub(1)), word(at + 1)) {
                ("enum" | "mod" | "struct", _) => return true,
                (before, "=") => before != ":",
                (before, after) => before.is_empty() || after == "(" || after == "{",
            };
            is_prominent && !self.sources.explains(name)
        })
    }

    fn unread(&self, name: &str, accepts: impl Fn(&Call, &str) -> bool) -> Vec<Node> {
        let calls = self.catalog.calls.iter().enumerate().filter(|(_, call)| accepts(call, name));
        calls.map(|(at, _)| Node::Unread(name.to_owned(), at)).collect()
    }
}

/// Whether a macro may have given a type this name. One in capitals may be a const argument's.
fn is_usual(name: &str) -> bool {
    types::is_camel_case(name) && !PRELUDE.contains(&name)
}

/// What the words of `text` may stand for.
fn names(text: &str) -> Vec<Node> {
    let words: Vec<_> = Tokens(text).chain([""]).collect();
    let nodes = words.windows(2).filter_map(|pair| match pair[1] {
        "!" => Some(Node::Macro(pair[0].to_owned())),
        _ => pair[0].starts_with(char::is_alphabetic).then(|| Node::Name(pair[0].to_owned())),
    });
    nodes.collect()
}

/// The paths and macro calls in `ty` that stand for a type of which there may be a value.
fn parts(ty: &Type) -> Vec<&Type> {
    struct Parts<'ast>(Vec<&'ast Type>);
    impl<'ast> Visit<'ast> for Parts<'ast> {
        fn visit_type(&mut self, ty: &'ast Type) {
            match ty {
                Type::Path(ty) if types::last_name(&ty.path) == "PhantomData" => return,
                Type::BareFn(_) | Type::TraitObject(_) => return,
                Type::Path(_) | Type::Macro(_) => self.0.push(ty),
                _ => {}
            }
            visit::visit_type(self, ty);
        }
    }
    let mut found = Parts(Vec::new());
    found.visit_type(ty);
    found.0
}
