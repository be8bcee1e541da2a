"""How surely `check` finds wrong terms, and how many findings are real.

Run `python -m benchmarks.terms`.

termbase.tsv is model-written. For each of its terms, one pair of mixed has its approved translation
swapped: for the forbidden one, or by turns for one that the termbase does not name. The corpus is
then indexed anew. termbase_labels.tsv has the model-labelled verdicts on other findings.
"""

import argparse
import csv
import os
import random
import re
import tempfile
import time
import zlib
from collections import Counter
from pathlib import Path

import bitextidx
from bitextidx.search.records import marked_pieces

TERMBASE = Path(__file__).with_name("termbase.tsv")
LABELS = Path(__file__).with_name("termbase_labels.tsv")
SAMPLE = 100
REAL = ("other term", "left out")
"""The verdicts on a pair that has the term in the termbase's sense, but not as approved."""


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def whole_words(text):
    """The words or their regular plurals, between spaces or ordinary punctuation."""
    words = " ".join(f"{word}(?:e?s)?" for word in text.split())
    return re.compile(rf"(?<!\S){words}(?=[.,;:?!]?(?:\s|$))", re.IGNORECASE)


def plant(sources, targets):
    """Swap one translation of each term in `targets`. Gives the terms with their pairs' numbers."""
    chance, planted = random.Random(1), {}
    for number, row in enumerate(rows(TERMBASE)):
        term, approved = whole_words(row["en"]), whole_words(row["approved"].split(";")[0])
        word = row["en"].lower().split()[0]
        lines = [n for n, text in enumerate(sources) if word in text.lower() and term.search(text)]
        lines = [n for n in lines if approved.search(targets[n]) and n + 1 not in planted.values()]
        line = chance.choice(lines)
        wrong = row["planted" if number % 2 else "forbidden"]
        targets[line] = approved.sub(wrong, targets[line], count=1)
        planted[row["en"]] = line + 1
    return planted


def sample(findings):
    """Chosen by a hash, so that most stay in the sample when the findings change a little."""
    return sorted(findings, key=lambda f: zlib.crc32(f"{f.term}/{f.hit.pair}".encode()))[:SAMPLE]


def marked(text, spans):
    return "".join(
        f"[[{piece}]]" if is_marked else piece for piece, is_marked in marked_pieces(text, spans)
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--index", type=Path, help="keep the planted index here, and use it again")
    parser.add_argument("--jobs", type=int)
    arguments = parser.parse_args()
    folder = Path(os.environ["BITEXTIDX_CORPORA"], "mixed")
    sources, targets = (
        (folder / f"mixed.{lang}").read_bytes().decode().split("\n")[:-1] for lang in ("en", "es")
    )
    planted = plant(sources, targets)
    with tempfile.TemporaryDirectory() as scratch:
        index = arguments.index or Path(scratch, "planted.btx")
        if not index.exists():
            pairs = zip(sources, targets, strict=True)
            bitextidx.build_from_pairs(pairs, index, langs=("en", "es"), jobs=arguments.jobs)
        start = time.process_time()
        report = bitextidx.check(index, TERMBASE)
        seconds = time.process_time() - start

    found = {(finding.term, finding.hit.pair) for finding in report.findings}
    missed = sorted(planted.items() - found)
    others = [finding for finding in report.findings if planted[finding.term] != finding.hit.pair]
    labels = {(row["term"], int(row["pair"])): row["verdict"] for row in rows(LABELS)}
    verdicts = [labels.get((finding.term, finding.hit.pair)) for finding in sample(others)]
    for finding, verdict in zip(sample(others), verdicts, strict=True):
        if verdict is None:
            hit = finding.hit
            print(f"unlabelled: {finding.term}, {hit.pair}, {finding.problem}: {finding.used}")
            print(f"  {marked(hit.source, hit.source_spans)}")
            print(f"  {marked(hit.target, hit.target_spans)}")
    hits = sum(usage.total for usage in report.terms)
    print(f"{len(report.terms)} terms, {hits:,} hits, {len(found):,} findings, {seconds:.1f} CPU s")
    print(f"planted and found: {len(planted) - len(missed)} of {len(planted)}; missed: {missed}")
    print("other senses:", {t: n for usage in report.terms for t, n in usage.other_senses.items()})
    print(f"real departures: {sum(v in REAL for v in verdicts)} of {len(verdicts)} other findings")
    print("verdicts:", dict(Counter(verdict or "not yet labelled" for verdict in verdicts)))


if __name__ == "__main__":
    main()
