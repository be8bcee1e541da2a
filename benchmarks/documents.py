"""Sentence alignment: `python -m benchmarks.documents [SET...] [--encoder] [--sizes N,...]`.

Each document of a set is aligned by itself, as `align-docs --lines --format beads` does it. The
sets named news-* are made from line-aligned news, by joining and dropping lines. `--sizes` aligns
documents of so many sentences, made likewise from the Hansards, each in a process of its own.
"""

from __future__ import annotations

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from benchmarks.workload import SHARED
from bitextidx import align_documents

SETS = ("textberg", "parice", "transread-es", "news-zh", "news-fi", "textberg-dev", "transread-fr")
SHAPES = {(1, 1): 76, (2, 1): 10, (1, 2): 7, (3, 1): 3, (1, 0): 2, (0, 1): 2}
"""Of the beads of a made document, in percent."""
NEWS_DOCUMENTS, NEWS_LINES = 10, 200

Bead = tuple[tuple[int, ...], ...]


class GoldCouple(NamedTuple):
    source: Path
    target: Path
    gold: set[Bead]


def read_beads(path: Path) -> set[Bead]:
    return {
        tuple(tuple(sorted(int(n) for n in side.split(",") if n)) for side in line.split("\t"))
        for line in path.read_text().split("\n")
        if line.strip()
    }


def strict_f1(results: list[tuple[set[Bead], set[Bead]]]) -> float:
    """Of (gold, found), as Vecalign has it: precision counts omissions, and recall does not."""
    right = [bead for gold, found in results for bead in gold & found]
    precision = len(right) / sum(len(found) for _, found in results)
    recall = sum(map(all, right)) / sum(sum(map(all, gold)) for gold, _ in results)
    return 2 * precision * recall / (precision + recall)


def made(corpus: str, langs: tuple[str, str], first: int, beads: int, folder: Path) -> GoldCouple:
    """A couple of so many beads, from a corpus's lines from `first` on."""
    paths = [Path(os.environ["BITEXTIDX_CORPORA"], f"{corpus}.{lang}") for lang in langs]
    sides: tuple[list[str], list[str]] = ([], [])
    gold = set()
    with paths[0].open("rb") as a, paths[1].open("rb") as b:
        pairs = islice(zip(a, b, strict=True), first, None)
        pairs = (pair for pair in pairs if all(map(bytes.strip, pair)))
        for shape in random.Random(first).choices(list(SHAPES), list(SHAPES.values()), k=beads):
            starts = [len(side) for side in sides]
            parts = zip(*islice(pairs, max(shape)), strict=True)
            for side, size, lines, lang in zip(sides, shape, parts, langs, strict=True):
                side += _as_sentences([line.decode().strip() for line in lines], size, lang)
            gold.add(tuple(tuple(range(n, len(s))) for n, s in zip(starts, sides, strict=True)))
    written = [folder / f"{first}.{lang}" for lang in langs]
    for path, side in zip(written, sides, strict=True):
        path.write_text("".join(f"{line}\n" for line in side), encoding="utf-8")
    return GoldCouple(*written, gold)


def _as_sentences(lines: list[str], size: int, lang: str) -> list[str]:
    if size != 1:
        return lines[:size]
    clauses = [line.rstrip(".。 ") for line in lines[:-1]]
    return [("，" if lang == "zh" else ", ").join([*clauses, lines[-1]])]


def couples(name: str, folder: Path) -> Iterator[GoldCouple]:
    if name.startswith("news-"):
        lang = name.removeprefix("news-")
        for number in range(NEWS_DOCUMENTS):
            yield made(
                f"news/en-{lang}", ("en", lang), 300 + 4 * NEWS_LINES * number, NEWS_LINES, folder
            )
        return
    home = SHARED / "documents/gold" / name
    source, target = (home / "LANGS").read_text().split()
    for gold in sorted(home.glob("*.gold")):
        yield GoldCouple(
            gold.with_suffix(f".{source}"), gold.with_suffix(f".{target}"), read_beads(gold)
        )


def quality(name: str, folder: Path, *, encoder: bool) -> None:
    results, seconds, out = [], 0.0, folder / "found.beads"
    for source, target, gold in couples(name, folder):
        started = time.process_time()
        align_documents(source, target, out, lines=True, encoder=encoder, jobs=1)
        seconds += time.process_time() - started
        results.append((gold, read_beads(out)))
    print(f"{name:14} strict F1 {strict_f1(results):.3f}  {seconds:6.1f} CPU s", flush=True)


def scale(size: int, folder: Path) -> None:
    source, target, gold = made("hansards/hansards", ("en", "fr"), 0, size, folder)
    out = folder / "found.beads"
    command = [sys.executable, "-m", "bitextidx", "align-docs", source, target, "-o", out]
    process = subprocess.Popen([*command, "--lines", "--jobs", "1"], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"align-docs failed on {size:,} beads")
    print(
        f"{size:>7,} beads  strict F1 {strict_f1([(gold, read_beads(out))]):.3f}  "
        f"{usage.ru_utime + usage.ru_stime:6.1f} CPU s  {usage.ru_maxrss >> 10:,} MiB",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", help=", ".join(SETS))
    parser.add_argument("--encoder", action="store_true")
    parser.add_argument("--sizes", metavar="N,...", help="such as 10000,100000")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.sets or (() if arguments.sizes else SETS):
            quality(name, Path(folder), encoder=arguments.encoder)
        for size in arguments.sizes.split(",") if arguments.sizes else ():
            scale(int(size), Path(folder))


if __name__ == "__main__":
    main()
