"""What the derive adds to `cargo check`, beside what serde's two derives add.

Times are the CPU seconds of a full, non-incremental check of the one crate.
"""

import resource

import scratch

SUBJECTS = ["sqlparser", "variants", "members"]
DERIVES = """\
#[cfg_attr(feature = "polytypic", derive(polytypic::Repr){options})]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
"""


def wide_enum(count):
    shapes = ["(i64)", "(Box<Wide>, Box<Wide>)", " { name: String, items: Vec<Wide> }", "(Option<Box<Wide>>)"]
    variants = "".join(f"    V{index}{shapes[index % len(shapes)]},\n" for index in range(count))
    return DERIVES.format(options="") + f"pub enum Wide {{\n{variants}}}\n"


def large_family(count):
    derives = DERIVES.format(options=", polytypic(family = crate::Large)")
    members = "".join(
        f"{derives}pub enum M{index} {{ Leaf(i64), Next(Box<M{index // 2}>), "
        f"Many {{ name: String, items: Vec<M{index % 8}> }} }}\n"
        for index in range(count)
    )
    names = ", ".join(f"M{index}" for index in range(count))
    return f'{members}#[cfg(feature = "polytypic")]\npolytypic::family! {{ pub Large: {names} }}\n'


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def check(package, feature):
    arguments = ["--quiet", "--package", package, "--features", feature]
    (scratch.ROOT / package / "src" / "lib.rs").touch()
    start = cpu_seconds()
    scratch.cargo("check", *arguments)
    return cpu_seconds() - start


def compare(label, package, runs):
    features = ["", "serde", "polytypic"]
    # The first round builds the dependencies. The rest alternate, so that noise hits all alike.
    rounds = [[check(package, feature) for feature in features] for _ in range(runs + 1)]
    plain, serde, ours = (min(times) for times in zip(*rounds))
    added = f"{serde - plain:>+9.2f} {ours - plain:>+11.2f} {(ours - plain) / (serde - plain):>7.2f}"
    print(f"{label:<16} {plain:>7.2f} {added}", flush=True)


def report(runs, only):
    print(f"{'CPU seconds':<16} {'plain':>7} {'serde':>9} {'polytypic':>11} {'ratio':>7}")
    if only in (None, "sqlparser"):
        compare("sqlparser", "sqlparser", runs)
    for subject, source, sizes in [("variants", wide_enum, [64, 128, 256, 512]), ("members", large_family, [150, 300, 600])]:
        for size in sizes if only in (None, subject) else []:
            scratch.write(scratch.ROOT / "generated" / "src" / "lib.rs", source(size))
            compare(f"{size} {subject}", "generated", runs)
