#!/usr/bin/env bash
# Checks the crates and examples with the oldest Rust that Cargo.toml allows: first with the locked
# dependencies, then with the lowest declared version of each direct one.
# The compiler and its output are kept in POLYTYPIC_CACHE, or else in the user's cache folder.
set -euo pipefail
cd "$(dirname "$0")/.."

version=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
cache=${POLYTYPIC_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/polytypic}
mkdir -p "$cache"
cache=$(cd "$cache" && pwd)
toolchain=$cache/rust-$version

# The mark comes last, so that an interrupted installation is done again.
if [ ! -e "$toolchain/installed" ]; then
    if ! command -v micromamba >/dev/null; then
        echo "error: micromamba is needed to install Rust $version from conda-forge; put it on the PATH" >&2
        exit 1
    fi
    rm -rf "$toolchain"
    micromamba create --quiet --yes --prefix "$toolchain" --override-channels --channel conda-forge "rust=$version"
    touch "$toolchain/installed"
fi
export PATH=$toolchain/bin:$PATH RUSTC=$toolchain/bin/rustc CARGO_TARGET_DIR=$cache/target-$version
rustc --version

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
for manifest in Cargo.toml */Cargo.toml; do
    awk '/^\[/ { is_dev = /dev-dependencies/ } !is_dev' "$checkout/$manifest" >"$manifest"
done
# Only the resolver's option is unstable; the build is not.
RUSTC_BOOTSTRAP=1 cargo generate-lockfile -Z direct-minimal-versions
check_crates

# Cargo now raises only what the dev-dependencies force it to.
cp "$checkout/Cargo.toml" .
cargo check --workspace --all-features --examples
