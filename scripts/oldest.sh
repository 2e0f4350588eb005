#!/usr/bin/env bash
# Checks the crates and examples with the oldest Rust that Cargo.toml allows: first with the locked
# dependencies, then with the lowest declared version of each direct one.
set -euo pipefail
cd "$(dirname "$0")/.."

source scripts/toolchain.sh

check_crates() {
    cargo check --locked --package polytypic --no-default-features
    cargo check --locked --workspace --all-features
}

# A copy, so that Cargo.lock stays as it is. Its new times keep cargo from taking the cached output
# of another checkout for this one's.
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tar -c --exclude=./target --exclude=./.git . | tar -x -m -C "$scratch"
cd "$scratch"

check_crates
cargo check --locked --workspace --all-features --examples

# Users do not get the dev-dependencies, which ask for later versions of what they share with the crates.
# So does egg, which most users do not get either.
for manifest in Cargo.toml */Cargo.toml; do
    awk '/^\[/ { is_dev = /dev-dependencies/ } !is_dev && !/^egg = /' "$checkout/$manifest" >"$manifest"
done
# Only the resolver's option is unstable; the build is not.
RUSTC_BOOTSTRAP=1 cargo generate-lockfile -Z direct-minimal-versions
check_crates

# Cargo now raises only what the dev-dependencies and egg force it to.
cp "$checkout/Cargo.toml" .
cargo check --workspace --all-features --examples
