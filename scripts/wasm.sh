#!/usr/bin/env bash
# Shows in Node that arenas, unification and `deep::drop` hold at depth 1,000,000 on WebAssembly, where no stack can grow.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/toolchain.sh

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp Cargo.lock "$scratch"
cp -r scripts/wasm "$scratch/src"
cat >"$scratch/Cargo.toml" <<END
[package]
name = "deep"
edition = "2024"

[features]
stack-growth = ["polytypic/stack-growth"]
# Adds a fold that does recurse.
control = []

[dependencies]
polytypic = { path = "$PWD", default-features = false }
END

# try FOLDER CARGO-OPTIONS..
try() {
    cargo build --quiet --manifest-path "$scratch/Cargo.toml" --target wasm32-unknown-unknown "${@:2}" || exit
    node scripts/wasm/run.mjs "$CARGO_TARGET_DIR/wasm32-unknown-unknown/$1/deep.wasm"
}

try debug
try release --release --features stack-growth
if [[ $(try debug --features control 2>&1) != *"Maximum call stack size exceeded"* ]]; then
    echo "error: the control has not overflowed, so the check shows nothing" >&2
    exit 1
fi
echo "All holds at depth 1,000,000, where \`cata\` on boxes overflows."
