//! Builds and runs the programs beside this file, each as a crate of an older edition.

use std::fs;
use std::path::Path;
use std::process::Command;

fn run(program: &str, edition: u16) {
    let (root, scratch) = (Path::new(env!("CARGO_MANIFEST_DIR")), Path::new(env!("CARGO_TARGET_TMPDIR")));
    let package = scratch.join(format!("edition-{edition}"));
    let source = root.join("tests/editions").join(program);
    let manifest = format!(
        "package = {{ name = 'edition-{edition}', edition = '{edition}' }}
        bin = [{{ name = 'edition-{edition}', path = {source:?} }}]
        dependencies.polytypic = {{ path = {root:?}, default-features = false }}
        workspace = {{}}"
    );
    fs::create_dir_all(&package).unwrap();
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root.join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--offline", "--quiet", "--target-dir"]).arg(scratch.join("editions"));
    let output = cargo.current_dir(package).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
#[cfg_attr(miri, ignore = "it runs the compiler")]
fn the_paths_names_and_syntax_of_edition_2015_derive() {
    run("2015.rs", 2015);
}

#[test]
#[cfg_attr(miri, ignore = "it runs the compiler")]
fn gen_is_a_name_until_edition_2024() {
    run("2018.rs", 2018);
    run("2018.rs", 2021);
}
