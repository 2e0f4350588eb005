#!/usr/bin/env bash
# Runs the generated Haskell module in Hugs, and compares its answers with this library's.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cargo run --quiet --example generator >"$scratch/Generated.hs"
cargo run --quiet --example generator -- --checks >"$scratch/Checks.hs"
(cd "$scratch" && runhugs Checks.hs) | tee "$scratch/report"
grep -Eqx '[1-9][0-9]* passed, 0 failed' "$scratch/report"
