"""A query as a process, beside another checkout: `python -m benchmarks.startup CHECKOUT INDEX...`.

The other checkout must be compiled in place. Give `OLD=NEW` where it cannot read the index.
"""

from __future__ import annotations

import argparse
import os
import statistics
import subprocess
import sys
from pathlib import Path

from benchmarks.workload import compile_sources, print_table

HERE = Path(__file__).parents[1]


def cpu_seconds(checkout: Path, words: list[str]) -> float:
    command = [sys.executable, "-m", "bitextidx", *words]
    with subprocess.Popen(command, cwd=checkout, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(command)} failed in {checkout}")
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("indexes", nargs="+")
    parser.add_argument("--queries", nargs="+", default=["house", "in order to", "the"])
    parser.add_argument("--runs", type=int, default=9)
    arguments = parser.parse_args()
    for checkout in (arguments.checkout, HERE):
        compile_sources(checkout)
    rows = []
    for given in arguments.indexes:
        old, _, new = given.partition("=")
        sides = [(arguments.checkout, old), (HERE, new or old)]
        for query in arguments.queries:
            turns = [
                [
                    cpu_seconds(checkout, ["spot", query, "-i", os.path.abspath(index)])
                    for checkout, index in sides
                ]
                for _ in range(arguments.runs)
            ]
            before, now = map(statistics.median, zip(*turns, strict=True))
            rows.append(
                (
                    Path(new or old).name,
                    query,
                    f"{before * 1e3:.0f}",
                    f"{now * 1e3:.0f}",
                    f"{now / before:.2f}",
                )
            )
    print_table(["index", "query", "other, CPU ms", "this, CPU ms", "ratio"], rows)


if __name__ == "__main__":
    main()
