"""Time and memory to read large files: `python -m benchmarks.reading [--megabytes N] [FORMAT...]`.

Each file is the mixed corpus, repeated up to the size, and is read in a process of its own.
"""

from __future__ import annotations

import argparse
import multiprocessing
import os
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from bitextidx.formats.batch import Batch
from bitextidx.formats.reading import read
from bitextidx.formats.writing import write_pairs

LANGS = ("en", "es")


def repeated_corpus(folder: Path, size: int) -> Iterator[Batch]:
    """The corpus over and over, until what is written to `folder` has `size` bytes."""
    mixed = Path(os.environ["BITEXTIDX_CORPORA"], "mixed")
    while True:
        for batch in read([mixed / f"mixed.{lang}" for lang in LANGS]):
            if sum(path.stat().st_size for path in folder.iterdir()) >= size:
                return
            yield batch


def measure(paths: list[Path]) -> tuple[int, float, int]:
    """The pairs, the seconds of CPU time, and this process's peak memory in bytes."""
    start = time.process_time()
    pairs = sum(len(batch.sources) for batch in read(paths, langs=LANGS))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return pairs, time.process_time() - start, peak * (1 if sys.platform == "darwin" else 1024)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formats", nargs="*", default=["tmx", "moses"], help="or tsv, jsonl")
    parser.add_argument("--megabytes", type=int, default=500)
    options = parser.parse_args()
    print("| format | MB | pairs | CPU s | MB/s | peak memory, MB |\n|---|--:|--:|--:|--:|--:|")
    for name in options.formats:
        with tempfile.TemporaryDirectory() as folder:
            batches = repeated_corpus(Path(folder), options.megabytes * 10**6)
            paths = write_pairs(batches, Path(folder, f"large.{name}"), name, LANGS)
            size = sum(path.stat().st_size for path in paths) / 1e6
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                pairs, seconds, peak = pool.apply(measure, [paths])
        cells = f"{size:.0f} | {pairs:,} | {seconds:.1f} | {size / seconds:.0f} | {peak / 1e6:.0f}"
        print(f"| {name} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
