#!/usr/bin/env python3
"""What a few schemes cost a user's build, beside the same program with a hand-written visitor.

The program has a generic family of 24 enums with 12 variants each. Each row gives ours over the
hand-written one: the CPU time to build the binary alone, its size, and the time of its passes.
"""

import argparse
import json
import os
import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
ROOT = PROJECT / os.environ.get("CARGO_TARGET_DIR", "target") / "cost"
MEMBERS, VARIANTS = 24, 12

MANIFEST = f"""\
[package]
name = "cost"
edition = "2024"

[dependencies]
polytypic = {{ path = {json.dumps(str(PROJECT))} }}

[workspace]
"""

MAIN = """
fn main() {{
    let row = M3::V2(String::new(), vec![M0::V0(1, 0u8); 1000]);
    let mut tree = M0::V2(String::new(), vec![row; 200]);
    let mut total = 0i64;
    let start = std::time::Instant::now();
    {passes}
    let seconds = start.elapsed().as_secs_f64();
    println!("[{{total}}, {{seconds}}]");
}}
"""


@dataclass
class Work:
    profile: str
    ours: str
    by_hand: str


def rewrites(profile):
    changes = [f"|node: &mut M0<u8>| if let M0::V0(n, _) = node {{ *n += {step}; total += *n }}" for step in range(5)]
    ours = "".join(f"tree.transform_up({change});" for change in changes)
    return Work(profile, ours, "".join(f"visit0(&mut tree, &mut {change});" for change in changes))


def replacements():
    rules = [f"|node: &M0<u8>| if let M0::V0(n, a) = *node {{ total += n + {step}; Some(M0::V0(n + {step}, a)) }} else {{ None }}" for step in range(5)]
    ours = "".join(f"polytypic::rewrite::Rewrite::replace_up(&mut tree, {rule});" for rule in rules)
    return Work("dev", ours, rewrites("dev").by_hand)


def scoped():
    changes = [f"|node: &mut M0<u8>, _: &mut InScope<()>| if let M0::V0(n, _) = node {{ *n += {step}; total += *n }}" for step in range(5)]
    ours = "use polytypic::passes::*;" + "".join(f"tree.visit_mut_in({change});" for change in changes)
    return Work("dev", ours, rewrites("dev").by_hand)


def rule_set(rule):
    ours = f"""use polytypic::{{Term, rewrite::*}};
        let mut rules = Rules::<M0<u8>>::from_iter([{rule}]);
        total += tree.normalise_with(9, StepOrder::Sweeps, &mut rules).unwrap() as i64;"""
    sweep = "visit0(&mut tree, &mut |node| if let M0::V0(n @ 1, 0) = node { *n = 2; total += 1 });"
    return Work("dev", ours, 2 * sweep)


WORKS = {
    "rewrites": rewrites("dev"),
    "mixed": Work(
        "dev",
        """let copy = polytypic::deep::clone(&tree);
        total += i64::from(polytypic::deep::eq(&tree, &copy));
        copy.for_each_of(|_: &M0<u8>| total += 1);
        // The 200 rows are no `M0`.
        total += tree.fold_tree::<i64>(|below| below.sum::<i64>() + 1) - 200;""",
        """let mut copy = tree.clone();
        total += i64::from(tree == copy);
        visit0(&mut copy, &mut |_| total += 1);
        visit0(&mut tree, &mut |_| total += 1);""",
    ),
    "fold": Work(
        "dev",
        """let size = M0::<u8>::algebra::<polytypic::Same<i64>, _>().otherwise(|below| below.sum::<i64>() + 1);
        total += tree.cata_with(size) - 200;""",
        "visit0(&mut tree, &mut |_| total += 1);",
    ),
    "scopes": scoped(),
    "replace": replacements(),
    "closures": rule_set('Rule::from_fn("one", |node: &M0<u8>| matches!(node, M0::V0(1, 0)).then_some(M0::V0(2, 0)))'),
    "patterns": rule_set('Rule::new("one", Term::<M0<u8>>::new(M0F::V0(1, 0)), Term::new(M0F::V0(2, 0))).unwrap()'),
    "arena": Work(
        "dev",
        """let mut arena = polytypic::arena::Arena::<M0<u8>>::new();
        let root = arena.insert(&tree);
        let size = M0::<u8>::algebra::<polytypic::Same<i64>, _>().otherwise(|below| below.sum::<i64>() + 1);
        total += arena.cata_with(root, size) - 200;
        total += i64::from(arena.extract(root) == tree);""",
        """total += i64::from(tree.clone() == tree);
        visit0(&mut tree, &mut |_| total += 1);""",
    ),
    "unify": Work(
        "dev",
        "total += i64::from(polytypic::unify(&tree, &tree.clone()).is_ok());",
        "total += i64::from(tree == tree.clone());",
    ),
    "table": Work(
        "dev",
        """let mut table = polytypic::Table::<M0<u8>>::new();
        let (term, variable) = (table.import(&tree), table.fresh());
        table.unify(variable, term).unwrap();
        total += i64::from(table.resolve(variable).unwrap() == tree);""",
        "total += i64::from(tree.clone() == tree);",
    ),
    "optimised": rewrites("release"),
}


def variant(member, number):
    """The types of its fields, and the statements that visit the children in `a`, `b` and `c`."""
    first, second = (7 * member + number + 1) % MEMBERS, (member + 5 * number) % MEMBERS
    match number % 4:
        case 0:
            return ["i64", "A"], ""
        case 1:
            return [f"Box<M{first}<A>>", f"Box<M{second}<A>>"], f"visit{first}(a, f); visit{second}(b, f);"
        case 2:
            return ["String", f"Vec<M{first}<A>>"], f"for child in b {{ visit{first}(child, f) }}"
    visits = f"if let Some(child) = a {{ visit{first}(child, f) }} for child in c {{ visit{second}(child, f) }}"
    return [f"Option<Box<M{first}<A>>>", "bool", f"Vec<M{second}<A>>"], visits


def declaration(member):
    variants = ", ".join(f"V{number}({', '.join(variant(member, number)[0])})" for number in range(VARIANTS))
    return f"#[derive(Clone, Debug, PartialEq)]\npub enum M{member}<A> {{ {variants} }}\n"


def visitor(member):
    arms = []
    for number in range(VARIANTS):
        types, visits = variant(member, number)
        arms.append(f"M{member}::V{number}({', '.join('abc'[: len(types)])}) => {{ {visits} }}")
    head = f"fn visit{member}<A>(node: &mut M{member}<A>, f: &mut impl FnMut(&mut M0<A>))"
    return f"{head} {{ match node {{ {' '.join(arms)} }} {'f(node);' if member == 0 else ''} }}\n"


def programs(work):
    members = range(MEMBERS)
    derived = "".join(f"#[derive(Repr)]\n#[polytypic(family = Ast<A>)]\n{declaration(member)}" for member in members)
    family = f"polytypic::family! {{ pub Ast<A>: {', '.join(f'M{member}<A>' for member in members)} }}\n"
    written = "".join(declaration(member) + visitor(member) for member in members)
    return {
        "ours": f"#![allow(unused)]\nuse polytypic::prelude::*;\n{derived}{family}{MAIN.format(passes=work.ours)}",
        "by_hand": f"#![allow(unused)]\n{written}{MAIN.format(passes=work.by_hand)}",
    }


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(name, source, profile):
    """The program's answer, and its three costs."""
    (ROOT / "src" / "bin" / f"{name}.rs").write_text(source, encoding="utf-8")
    environment = {**os.environ, "CARGO_INCREMENTAL": "0", "CARGO_TARGET_DIR": str(ROOT / "target")}
    start = cpu_seconds()
    subprocess.run(["cargo", "build", "--quiet", "--profile", profile, "--bin", name], cwd=ROOT, env=environment, check=True)
    build = cpu_seconds() - start
    binary = ROOT / "target" / ("debug" if profile == "dev" else profile) / name
    answer, run = json.loads(subprocess.run([binary], check=True, capture_output=True).stdout)
    return answer, (build, binary.stat().st_size / 1e6, run * 1e3)


def report(label, runs):
    work = WORKS[label]
    # The first round builds the dependencies. The sides alternate, so that noise hits both alike.
    rounds = [[measure(name, source, work.profile) for name, source in programs(work).items()] for _ in range(runs + 1)]
    if len({answer for sides in rounds for answer, _ in sides}) != 1:
        raise SystemExit(f"{label}: the two programs give different answers")
    ours, by_hand = ([min(cost) for cost in zip(*(costs for _, costs in side))] for side in zip(*rounds))
    cells = (f"{mine:6.1f} /{theirs:5.1f} = {mine / theirs:4.1f}" for mine, theirs in zip(ours, by_hand))
    print(f"{label:<10}", *cells, sep="   ", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=WORKS, help="measure just this")
    parser.add_argument("--runs", type=int, default=5, help="each figure is the least of this many runs")
    arguments = parser.parse_args()

    (ROOT / "src" / "bin").mkdir(parents=True, exist_ok=True)
    (ROOT / "Cargo.toml").write_text(MANIFEST, encoding="utf-8")
    print(f"{'':<10}", *(f"{title:>20}" for title in ["build, s", "binary, MB", "run, ms"]), sep="   ")
    for label in [arguments.only] if arguments.only else WORKS:
        report(label, arguments.runs)


if __name__ == "__main__":
    main()
