#!/usr/bin/env bash
# Compares `polytypic::rewrite` with DataFusion's `TreeNode`, in a scratch crate under target/, as that is heavy to build.
#
#   scripts/datafusion.sh [check]          both sides must give the same plans
#   scripts/datafusion.sh bench [FILTER]   the same, and then time them
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
case ${1:-check} in
    check) options=() ;;
    bench) options=(--release -- --bench "${@:2}") ;;
    *) echo "usage: $0 [check | bench [FILTER]]" >&2; exit 2 ;;
esac

cd "$project"
scratch=$(mkdir -p "${CARGO_TARGET_DIR:-target}/datafusion" && cd "${CARGO_TARGET_DIR:-target}/datafusion" && pwd)
cat >"$scratch/Cargo.toml" <<TOML
[package]
name = "harness"
edition = "2024"

[[bin]]
name = "harness"
path = '$project/scripts/datafusion/main.rs'

[dependencies]
polytypic = { path = '$project' }
datafusion-common = { version = "=56.0.0", features = ["recursive_protection"] }

[profile.dev]
debug = false

[workspace]
TOML
cd "$scratch"
CARGO_TARGET_DIR=$scratch/target cargo run "${options[@]}"
