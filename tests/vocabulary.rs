//! The manual's claims about the API as a whole, checked against the source.

use std::collections::BTreeMap;
use std::path::Path;

const TREES: &[&str] = &[
    "schemes/fold.rs",
    "schemes/unfold.rs",
    "schemes/query.rs",
    "schemes/transform.rs",
    "schemes/params.rs",
    "passes/methods.rs",
];
const GRAPHS: &[&str] = &["rewrite/methods.rs", "rewrite/graph/mod.rs", "rewrite/graph/visit.rs"];
const ARENAS: &[&str] =
    &["arena/query.rs", "arena/unfold.rs", "arena/fold.rs", "arena/merge.rs", "arena/replace.rs"];

/// Each documented method, and whether it takes a closure or an algebra.
fn methods(files: &[&str]) -> BTreeMap<String, bool> {
    let mut methods = BTreeMap::new();
    for file in files {
        let text =
            std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(file)).unwrap();
        let (mut lines, mut is_documented) = (text.lines(), false);
        while let Some(line) = lines.next() {
            if is_documented
                && let Some(rest) = line.strip_prefix("    fn ").or(line.strip_prefix("    pub fn "))
            {
                let mut signature = rest.to_owned();
                while !signature.ends_with(['{', ';', '}']) {
                    signature += lines.next().unwrap();
                }
                let name = &rest[..rest.find(['<', '(']).unwrap()];
                methods.insert(
                    name.to_owned(),
                    signature.contains("impl Fn") || signature.contains("algebra: "),
                );
            }
            is_documented = line.starts_with("    ///") || is_documented && line.starts_with("    #[");
        }
    }
    methods
}

#[test]
fn each_scheme_that_takes_a_closure_has_a_try_form() {
    for files in [TREES, GRAPHS, ARENAS, &["arena/memo.rs"], &["parallel/mod.rs"]] {
        let methods = methods(files);
        let plain =
            Vec::from_iter(methods.iter().filter(|&(name, &takes)| takes && !name.starts_with("try_")));
        assert!(plain.len() >= 2, "{files:?}");
        for (name, _) in plain {
            assert!(
                methods.contains_key(&format!("try_{name}")),
                "`{name}` in {files:?} has no fallible form"
            );
        }
    }
}

#[test]
fn a_job_has_one_word_on_trees_graphs_and_arenas() {
    let [trees, graphs, arenas] = [TREES, GRAPHS, ARENAS].map(methods);
    for word in
        "cata cata_with para fold_tree children children_of descendants descendants_of visit".split(' ')
    {
        assert!([&trees, &graphs, &arenas].iter().all(|methods| methods.contains_key(word)), "{word}");
    }
    for word in ["replace_up", "replace_down", "replace_down_up"] {
        assert!(graphs.contains_key(word) && arenas.contains_key(word), "{word}");
    }
}
