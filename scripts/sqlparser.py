#!/usr/bin/env python3
"""Tries polytypic on a real syntax tree: sqlparser's, of about 570 types.

Cargo fetches sqlparser. A copy under target/sqlparser gets `derive(Repr)` on every type that has
serde's derives, and one `family!`; nothing else in it changes.

  check       compare our queries and rewrites with sqlparser's own visitors, and take its
              statements through an arena (the default)
  bench       time our visit of every expression against `visit_expressions`
  check-time  time what the derive adds to `cargo check`, against serde's two derives
"""

import argparse
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parent / "sqlparser"))

import check_time
import scratch


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("mode", nargs="?", default="check", choices=["check", "bench", "check-time"])
    parser.add_argument("--runs", type=int, default=3, help="check-time reports the least of this many runs")
    parser.add_argument("--only", choices=check_time.SUBJECTS, help="check-time measures just this")
    arguments = parser.parse_args()

    scratch.prepare()
    if arguments.mode == "check":
        scratch.cargo("run", "--package", "harness", "--bin", "check")
    elif arguments.mode == "bench":
        scratch.cargo("run", "--package", "harness", "--bin", "bench", "--release")
    else:
        check_time.report(arguments.runs, arguments.only)


if __name__ == "__main__":
    main()
