# To be sourced. Switches to the oldest Rust that Cargo.toml allows, with the target for WebAssembly.
# The compiler and its output are kept in POLYTYPIC_CACHE, or else in the user's cache folder.
version=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
cache=${POLYTYPIC_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/polytypic}
mkdir -p "$cache"
cache=$(cd "$cache" && pwd)
toolchain=$cache/rust-$version-wasm

# The mark comes last, so that an interrupted installation is done again.
if [ ! -e "$toolchain/installed" ]; then
    if ! command -v micromamba >/dev/null; then
        echo "error: micromamba is needed to install Rust $version from conda-forge; put it on the PATH" >&2
        exit 1
    fi
    rm -rf "$toolchain"
    micromamba create --quiet --yes --prefix "$toolchain" --override-channels --channel conda-forge \
        "rust=$version" "rust-std-wasm32-unknown-unknown=$version"
    touch "$toolchain/installed"
fi
export PATH=$toolchain/bin:$PATH RUSTC=$toolchain/bin/rustc CARGO_TARGET_DIR=$cache/target-$version
rustc --version
