//! The manual's links lead somewhere, both as files and in rustdoc.

use std::fs;
use std::path::{Path, PathBuf};

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let docs = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|kind| kind == "md"))
        .chain(["README.md".into(), "laws/README.md".into()])
}

fn prose(text: &str) -> String {
    text.split("```").step_by(2).collect()
}

fn inline_targets(prose: &str) -> impl Iterator<Item = &str> {
    prose.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0))
}

fn definitions(prose: &str) -> impl Iterator<Item = (&str, &str)> {
    prose.lines().filter_map(|line| line.strip_prefix('[')?.split_once("]: "))
}

fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().trim().replace(' ', "-").to_lowercase()
}

#[test]
fn each_leads_to_a_file_and_a_heading() {
    for page in pages() {
        let text = prose(&read(&page));
        let targets = inline_targets(&text).chain(definitions(&text).map(|(_, target)| target));
        for target in targets.filter(|target| !target.starts_with("http")) {
            let (file, wanted) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(file.exists(), "{page:?} links to {target}");
            let is_wanted = |line: &str| line.starts_with('#') && anchor(line) == wanted;
            assert!(
                wanted.is_empty() || prose(&read(file)).lines().any(is_wanted),
                "{page:?} links to {target}"
            );
        }
    }
}

#[test]
fn the_guide_redirects_each_link_to_a_file() {
    let guide = read("src/guide.rs");
    for page in pages().filter(|page| guide.contains(&format!("{}\")]\npub mod", page.display()))) {
        let text = prose(&read(&page));
        assert_eq!(inline_targets(&text).find(|target| target.contains(".md")), None, "in {page:?}");
        for (label, _) in definitions(&text) {
            assert!(guide.contains(&format!("\n[{label}]: crate::guide::")), "`links!` lacks {label}");
            assert!(guide.contains(&format!("links!()]\n#[doc = include_str!(\"../{}", page.display())));
        }
    }
}
