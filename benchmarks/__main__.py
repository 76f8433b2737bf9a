"""python -m benchmarks FOLDER [SUITE or SUITE.CHECK ...] [--quick]"""

import argparse
import importlib
from pathlib import Path

from benchmarks.harness import Bench, describe_machine

SUITES = [
    "edge_ratio",
    "modularity",
    "critical_nodes",
    "density",
    "exact",
    "constraints",
    "readers",
    "islands",
    "stress",
]


def main() -> None:
    checks = {
        f"{suite}.{check.__name__}": check
        for suite in SUITES
        for check in importlib.import_module(f"benchmarks.{suite}").CHECKS
    }
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description="Print each target beside its measured figure.",
        epilog=f"checks: {', '.join(checks)}",
    )
    parser.add_argument("folder", type=Path, help="holds NAME.graph[.gz] files, at any depth")
    parser.add_argument("only", nargs="*", help="suites or checks to run (default: all)")
    parser.add_argument("--quick", action="store_true", help="fewer graphs, seeds and seconds")
    arguments = parser.parse_intermixed_args()
    if not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    for name in arguments.only:
        if name not in checks and name not in SUITES:
            parser.error(f"unknown suite or check {name!r}")

    bench = Bench(arguments.folder, arguments.quick)
    print(describe_machine())
    for name, check in checks.items():
        if not arguments.only or {name, name.partition(".")[0]} & set(arguments.only):
            print(f"\n{name}: {check.__doc__}", flush=True)
            check(bench)
    print(f"\n{bench.n_met} targets met, {bench.n_missed} missed")
    if bench.quick:
        print("This was the quick mode, whose shorter runs do not show the targets.")


if __name__ == "__main__":
    main()
