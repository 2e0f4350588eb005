#!/usr/bin/env bash
# Builds a new crate outside the checkout: against the packages, then against a git URL under another name.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=$scratch/target

cargo package --workspace --exclude polytypic-benches --allow-dirty
for package in "$CARGO_TARGET_DIR"/package/*.crate; do
    tar -xzf "$package" -C "$scratch"
done

# try NAME DEPENDENCIES SED-SCRIPT
try() {
    mkdir -p "$scratch/$1/src"
    printf '[package]\nname = "%s"\nedition = "2024"\n\n%s\n' "$1" "$2" >"$scratch/$1/Cargo.toml"
    sed "$3" scripts/outside/user.rs >"$scratch/$1/src/lib.rs"
    cp Cargo.lock "$scratch/$1"
    (cd "$scratch/$1" && cargo test --lib)
}

all='features = ["rayon", "egg", "smallvec", "indexmap", "serde_json"]' both='features = ["rayon", "egg"]'
containers=$'smallvec = "1"\nindexmap = "2"\nserde_json = "1"'

unpacked() { echo "$scratch/$1"-[0-9]*; }
try packaged "[dependencies]
polytypic = { version = \"0\", $all }
$containers
[dev-dependencies]
polytypic-laws = { version = \"0\", $both }
[patch.crates-io]
polytypic = { path = \"$(unpacked polytypic)\" }
polytypic-derive = { path = \"$(unpacked polytypic-derive)\" }
polytypic-laws = { path = \"$(unpacked polytypic-laws)\" }" 's/crate = polytypic, //; /polytypic(crate = /d; s/(crate = polytypic)//'

# A repository of its own, since cargo cannot fetch from a shallow clone.
git init --quiet "$scratch/repository"
git archive HEAD | tar -x -C "$scratch/repository"
git -C "$scratch/repository" add --all
git -C "$scratch/repository" -c user.name=test -c user.email=test@example.invalid commit --quiet --message=Copy
try renamed "[dependencies]
poly = { package = \"polytypic\", git = \"file://$scratch/repository\", $all }
$containers
[dev-dependencies]
polytypic-laws = { git = \"file://$scratch/repository\", $both }" 's/polytypic::/poly::/g; s/crate = polytypic/crate = poly/'
