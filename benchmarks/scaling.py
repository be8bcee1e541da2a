"""How cost grows with the text: `python -m benchmarks.scaling [MEGABYTES...]`.

The text is the first so many megabytes of hansards. Past its end it is recombined: each new pair
is two of its pairs, drawn at random and joined. Such text brings no new words.
"""

from __future__ import annotations

import argparse
import random
import shutil
from collections.abc import Iterator

from benchmarks.engines import Tantivy
from benchmarks.fresh import fresh_times
from benchmarks.workload import (
    BITEXTIDX,
    Corpus,
    best_of,
    print_table,
    ratios,
    size_of,
    spread,
    work_folder,
)


def endless_pairs(corpus: Corpus) -> Iterator[tuple[str, str]]:
    pairs = list(zip(corpus.lines(0), corpus.lines(1), strict=True))
    yield from pairs
    chance = random.Random(1)
    while True:
        first, second = chance.choices(pairs, k=2)
        yield f"{first[0]} {second[0]}", f"{first[1]} {second[1]}"


def write_corpus(source: Corpus, megabytes: int) -> Corpus:
    files = tuple(work_folder() / f"scaled{file.suffix}" for file in source.files)
    size = 0
    with files[0].open("wb") as left, files[1].open("wb") as right:
        for pair in endless_pairs(source):
            size += left.write(f"{pair[0]}\n".encode()) + right.write(f"{pair[1]}\n".encode())
            if size >= megabytes * 1e6:
                break
    return Corpus("scaled", files, source.tokenized)


def measure(source: Corpus, megabytes: int) -> list[str]:
    corpus = write_corpus(source, megabytes)
    usage = corpus.build()
    Tantivy.build(corpus)
    first, second = fresh_times(corpus, 0), fresh_times(corpus, 1)
    row = [
        f"{megabytes:,}",
        f"{usage.seconds:.1f}",
        f"{corpus.size / 1e6 / usage.seconds:.1f}",
        f"{usage.peak_bytes / 2**20:,.0f}",
        f"{100 * size_of(corpus.index) / corpus.size:.1f}",
        spread(first.hits),
        *(ratios(each.hits, each.tantivy) for each in (first, second)),
        *(ratios(each.whole, each.tantivy) for each in (first, second)),
        f"{1000 * best_of([*BITEXTIDX, 'spot', 'in order to', '-i', corpus.index]):.0f}",
    ]
    shutil.rmtree(corpus.index)
    shutil.rmtree(Tantivy.path_of(corpus))
    for file in corpus.files:
        file.unlink()
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("megabytes", nargs="*", type=int, default=[5, 50, 233, 1000])
    sizes = parser.parse_args().megabytes
    source = Corpus.named("hansards")
    header = ["text, MB", "build, s", "MB/s", "peak, MiB", "size, %", "hits, ms"]
    header += [f"{what}, {lang} ÷ tantivy" for what in ("hits", "whole") for lang in ("en", "fr")]
    header += ["process, ms"]
    print_table(header, (measure(source, size) for size in sizes))


if __name__ == "__main__":
    main()
