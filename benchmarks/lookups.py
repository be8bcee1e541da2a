"""Ranked lists against known answers: `python -m benchmarks.lookups [TABLE] [--rebuild]`.

A row of the table has a `corpus`, a language (`from`), a `query` and its `kind`. Three more columns
hold regular expressions, between " ; ", that are matched with each of the first five entries: a
`wanted` one must match some entry, a `never` one none, and a `once` one at most one.
"""

from __future__ import annotations

import argparse
import csv
import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import bitextidx
from benchmarks.workload import SHARED, Corpus, print_table

ENTRIES = 5


def faults(row: dict[str, str], entries: list[str]) -> Iterator[str]:
    def matches(column: str) -> Iterator[tuple[str, list[str]]]:
        for pattern in row[column].split(" ; ") if row[column] else ():
            yield pattern, list(filter(re.compile(pattern, re.IGNORECASE).fullmatch, entries))

    yield from (f"lacks {pattern}" for pattern, found in matches("wanted") if not found)
    yield from (f"has {found}" for _, found in matches("never") if found)
    yield from (f"splits {found}" for _, found in matches("once") if len(found) > 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", nargs="?", type=Path, default=SHARED / "lookups/lookups.tsv")
    parser.add_argument("--rebuild", action="store_true", help="even indexes that exist")
    options = parser.parse_args()

    @cache
    def index(name: str) -> bitextidx.Index:
        corpus = Corpus.named(name)
        if options.rebuild or not corpus.index.exists():
            corpus.build()
        return bitextidx.open(corpus.index)

    asked: Counter[str] = Counter()
    right: Counter[str] = Counter()
    with options.table.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            ranked = index(row["corpus"]).translations(
                row["query"], lang=row["from"], limit=ENTRIES
            )
            found = list(faults(row, [entry.text for entry in ranked]))
            if found:
                print(f"{row['corpus']}: '{row['query']}' {', and '.join(found)}")
            asked[row["kind"]] += 1
            right[row["kind"]] += not found
    rows = [(kind, right[kind], asked[kind]) for kind in sorted(asked)]
    print_table(["look-ups", "right", "of"], [*rows, ("all", right.total(), asked.total())])


if __name__ == "__main__":
    main()
