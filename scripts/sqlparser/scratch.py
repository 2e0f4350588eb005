"""The scratch workspace: an annotated copy of sqlparser, the harness, and a crate for generated types."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

VERSION = "0.64.0"
HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent
ROOT = PROJECT / os.environ.get("CARGO_TARGET_DIR", "target") / "sqlparser"
POLYTYPIC = f"path = {json.dumps(str(PROJECT))}"

# Serde's derives, the attributes and comments after them, and the head of the declaration.
DECLARATION = re.compile(
    r'^(?P<indent> *)#\[cfg_attr\(feature = "serde", derive\(Serialize, Deserialize\)\)\]\n'
    r"(?s:.*?)^ *pub (?:struct|enum) (?P<name>\w+)(?P<generic><)?",
    re.MULTILINE,
)

WORKSPACE = """\
[workspace]
members = ["generated", "harness", "sqlparser"]
exclude = ["fetch"]
resolver = "3"

[profile.dev]
debug = false
incremental = false
"""

HARNESS = f"""\
[package]
name = "harness"
edition = "2024"

[dependencies]
polytypic = {{ {POLYTYPIC} }}
sqlparser = {{ path = "../sqlparser", features = ["polytypic", "visitor"] }}

[[bin]]
name = "check"
path = {json.dumps(str(HERE / "harness" / "check.rs"))}

[[bin]]
name = "bench"
path = {json.dumps(str(HERE / "harness" / "bench.rs"))}
"""

GENERATED = f"""\
[package]
name = "generated"
edition = "2024"

[dependencies]
polytypic = {{ {POLYTYPIC}, optional = true }}
serde = {{ version = "1", features = ["derive"], optional = true }}
"""

FETCH = f"""\
[package]
name = "fetch"
edition = "2024"

[dependencies]
sqlparser = {{ version = "={VERSION}", default-features = false }}

[workspace]
"""


def cargo(*arguments, directory=ROOT, **options):
    environment = {**os.environ, "CARGO_TARGET_DIR": str(ROOT / "target")}
    done = subprocess.run(["cargo", *arguments], cwd=directory, env=environment, **options)
    if done.returncode != 0:
        sys.exit(f"`cargo {' '.join(arguments)}` failed in {directory}")
    return done.stdout


def write(path, text):
    """Leaves an unchanged file alone, so that cargo does not rebuild it."""
    if not path.exists() or path.read_text(encoding="utf-8") != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


def fetch():
    """Has cargo download sqlparser, and returns the folder of its source."""
    write(ROOT / "fetch" / "Cargo.toml", FETCH)
    write(ROOT / "fetch" / "src" / "lib.rs", "")
    metadata = cargo("metadata", "--format-version=1", directory=ROOT / "fetch", stdout=subprocess.PIPE)
    packages = json.loads(metadata)["packages"]
    return next(Path(package["manifest_path"]).parent for package in packages if package["name"] == "sqlparser")


def annotate(text, module, members):
    """Adds the derive to each declaration in one file, and the family's members to `members`."""

    def derive(found):
        # The generic types are wrappers, such as `Parens<T>`; they carry members but are none.
        family = "" if found["generic"] else ", polytypic(family = crate::ast::Ast)"
        if family:
            members.append(f"{module}::{found['name']}")
        return f'{found["indent"]}#[cfg_attr(feature = "polytypic", derive(polytypic::Repr){family})]\n{found[0]}'

    return DECLARATION.sub(derive, text)


def copy_sqlparser(source):
    files, members = {}, []
    for path in sorted((source / "src").rglob("*.rs")):
        relative = path.relative_to(source)
        parts = [part for part in relative.with_suffix("").parts[1:] if part not in ("mod", "lib")]
        text = path.read_text(encoding="utf-8")
        # Tokens are constants: the wrapper `Parens<T>` holds some, and a wrapper can hold members only through `T`.
        is_syntax = parts[:1] == ["ast"] and parts[-1] != "attached_token"
        files[relative] = annotate(text, "::".join(["crate", *parts]), members) if is_syntax else text
    listed = "".join(f"    {member},\n" for member in members)
    files[Path("src/ast/mod.rs")] += f'\n#[cfg(feature = "polytypic")]\npolytypic::family! {{\n    pub Ast:\n{listed}}}\n'

    # Only the library is copied, so its tests and examples go from the manifest.
    tables = re.split(r"^(?=\[)", (source / "Cargo.toml").read_text(encoding="utf-8"), flags=re.MULTILINE)
    kept = [table for table in tables if not table.startswith(("[[", "[dev-dependencies"))]
    files[Path("Cargo.toml")] = "".join(kept) + f"\n[dependencies.polytypic]\n{POLYTYPIC}\noptional = true\n"
    for relative, text in files.items():
        write(ROOT / "sqlparser" / relative, text)
    return members


def prepare():
    members = copy_sqlparser(fetch())
    write(ROOT / "Cargo.toml", WORKSPACE)
    write(ROOT / "harness" / "Cargo.toml", HARNESS)
    write(ROOT / "generated" / "Cargo.toml", GENERATED)
    write(ROOT / "generated" / "src" / "lib.rs", "")
    if not (ROOT / "Cargo.lock").exists():
        # Start from the project's versions of the dependencies that we share.
        write(ROOT / "Cargo.lock", (PROJECT / "Cargo.lock").read_text(encoding="utf-8"))
    print(f"sqlparser {VERSION}: a family of {len(members)} members", flush=True)
