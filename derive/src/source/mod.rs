//! Looks into the user's source files for what is in no macro's input.
//!
//! What is found there only words an error or a warning. A file that cannot be read counts as empty.

mod files;
mod text;

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

use self::files::{Files, current_file, rust_files, siblings, top};
use self::text::has_word;
pub use self::text::{INERT, Tokens};

const TYPES: &[&str] = &["enum ", "struct ", "trait ", "type ", "union "];
const OTHERS: &[&str] = &["const ", "fn ", "macro_rules!", "static "];

/// The files round a macro call. Each part is read when it is first needed.
#[derive(Default)]
pub struct Sources {
    /// The `macro_rules!` items in the scope of the call, last first, up to a `#[macro_use]`.
    earlier: OnceCell<Vec<String>>,
    own: OnceCell<Files>,
    /// Those of the packages that this one depends on by path.
    siblings: OnceCell<Files>,
}

impl Sources {
    fn own(&self) -> &Files {
        self.own.get_or_init(|| {
            let current = current_file();
            let around = current.as_deref().and_then(top).map(rust_files).unwrap_or_default();
            Files::read(around.into_iter().chain(current).collect())
        })
    }

    fn all(&self) -> [&Files; 2] {
        let siblings = self.siblings.get_or_init(|| {
            let folders = current_file().as_deref().and_then(top).map(siblings).unwrap_or_default();
            Files::read(folders.iter().flat_map(|folder| rust_files(folder)).collect())
        });
        [self.own(), siblings]
    }

    /// The nearest item before the call, in its file, that has a `macro_rules! name` in it.
    pub fn definition(&self, name: &str) -> Option<TokenStream> {
        let earlier = self.earlier.get_or_init(|| {
            let (text, place) = locate(Span::call_site()).unwrap_or_default();
            let end = text[place..].chars().next().map_or(0, |first| place + first.len_utf8());
            let items = text::outline(&text[..end], place).unwrap_or_default().concat().into_iter().rev();
            let items = items.take_while(|item| !has_word(item, "macro_use"));
            items.filter(|item| has_word(item, "macro_rules")).map(String::from).collect()
        });
        let header = format!("macro_rules! {name}");
        let defines = |item: &&String| item.split(&header).skip(1).any(|rest| text::word(rest).is_empty());
        earlier.iter().find(defines).map(|item| Tokens(item).stream())
    }

    /// The rules of every macro that may go by this name.
    pub fn rules(&self, name: &str) -> Vec<TokenStream> {
        let (mut open, mut names) = (vec![name.to_owned()], BTreeSet::new());
        while let Some(name) = open.pop() {
            if names.insert(name.clone()) {
                open.extend(self.all().into_iter().flat_map(|files| files.renamed(&name)));
            }
        }
        let find =
            |keyword| names.iter().flat_map(move |name| self.all().map(|files| files.find(keyword, name)));
        // Generated code may have the space.
        let places = find("macro_rules!").chain(find("macro_rules !"));
        let rules = places.flatten().filter_map(|(_, after)| match Tokens(after).tree()? {
            TokenTree::Group(rules) => Some(rules.stream()),
            _ => None,
        });
        rules.collect()
    }

    /// The text of what `name` may stand for in this crate, as an alias or a renamed import.
    pub fn meanings(&self, name: &str) -> Vec<String> {
        self.targets(name, false).chain(self.own().renamed(name)).collect()
    }

    /// The text of what the aliases of this name stand for, or else the associated types.
    pub fn targets(&self, name: &str, is_associated: bool) -> impl Iterator<Item = String> {
        self.own().find("type ", name).into_iter().filter_map(move |(before, after)| {
            let target = after.split(';').next().filter(|_| text::is_in_impl(before) == is_associated)?;
            target.trim_start().starts_with(['=', '<']).then(|| target.to_owned())
        })
    }

    /// Whether this crate spells out a type of this name, or imports the name from another crate.
    pub fn explains(&self, name: &str) -> bool {
        let is_foreign = |path: &&str| {
            let root = Tokens(path).find(|token| !text::word(token).is_empty()).unwrap_or_default();
            let is_local = ["crate", "self", "super"].contains(&root) || root.starts_with(char::is_uppercase);
            !is_local && !self.has_module(root)
        };
        self.has_type(name) || self.own().imports(name).iter().any(is_foreign)
    }

    pub fn has_module(&self, name: &str) -> bool {
        !self.own().find("mod ", name).is_empty()
    }

    /// Whether this crate spells out a type or trait of this name.
    fn has_type(&self, name: &str) -> bool {
        TYPES.iter().any(|keyword| !self.own().find(keyword, name).is_empty())
    }

    /// Whether some type or trait has this name, and nothing else has.
    pub fn is_type(&self, name: &str) -> bool {
        let follows =
            |keyword: &&'static str| self.all().iter().any(|files| !files.find(keyword, name).is_empty());
        TYPES.iter().any(follows) && !OTHERS.iter().any(follows)
    }
}

/// The file that `include!(path)` stands for.
pub fn included(path: &str) -> Option<TokenStream> {
    let text = fs::read_to_string(current_file()?.parent()?.join(path)).ok()?;
    Some(Tokens(&text).stream())
}

/// Whether the current file, a module above it or the manifest may allow `lint`.
pub fn may_allow(lint: &str) -> bool {
    let Some(current) = current_file() else { return false };
    let package = top(&current).and_then(Path::parent).unwrap_or(&current);
    let folders = current.ancestors().take_while(|folder| folder.starts_with(package));
    let files = folders.flat_map(|folder| {
        let inside = ["lib.rs", "main.rs", "mod.rs", "Cargo.toml"].map(|file| folder.join(file));
        inside.into_iter().chain([folder.with_extension("rs")])
    });
    files.flat_map(fs::read_to_string).any(|text| {
        let mut parts = text.split([']', '}']);
        parts.any(|part| part.contains(lint) && (part.contains("allow") || part.contains("expect(")))
    })
}

/// The items beside the declaration of `own` that may give `name` a meaning or use one.
pub fn beside(own: &Ident, name: &str) -> Option<Vec<TokenStream>> {
    let (text, place) = locate(own.span())?;
    // Every derive comes here, in an unoptimised build. Only the search for one letter is fast there.
    let is_no_pattern = |(at, last): (usize, &str)| {
        let (before, after) = text.split_at(at + last.len());
        before.strip_suffix(name).is_some_and(|before| {
            let begins = TYPES.iter().chain(&["mod ", "!(", "! { "]).any(|start| before.ends_with(start));
            let ends = after.trim_start().starts_with([';', ',', '}', ')', '>', '=']);
            (begins || ends) && text::word(after).is_empty() && !text::is_comment(before)
        })
    };
    if !text.match_indices(name.chars().last()?).any(is_no_pattern) || *own != text::word(&text[place..]) {
        return None;
    }
    let matters = |item: &&str| has_word(item, name) || has_word(item, "macro_rules") || item.contains("::*");
    let items = text::outline(&text, place)?.pop()?.into_iter().filter(matters);
    Some(items.map(|item| Tokens(item).stream()).collect())
}

/// The text of the file that `span` is in, and where it begins there.
fn locate(span: Span) -> Option<(String, usize)> {
    let span = span.unwrap();
    // The examples in a Markdown file are separate programs.
    let file =
        span.local_file().filter(|file| file.extension().is_some_and(|extension| extension == "rs"))?;
    let text = fs::read_to_string(file).ok()?;
    let line: usize = text.split_inclusive('\n').take(span.line().saturating_sub(1)).map(str::len).sum();
    let column: usize = text[line..].chars().take(span.column().saturating_sub(1)).map(char::len_utf8).sum();
    Some((text, line + column))
}
