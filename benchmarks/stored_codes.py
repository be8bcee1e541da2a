"""What `multi` saves, and which biwords suit archives: `python -m benchmarks.stored_codes`."""

from __future__ import annotations

import argparse
import os
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import bitextidx
from bitextidx.biwords.sequence import SCHEMES

BIBLES = [f"bible8/bible.{lang}" for lang in ("en", "es", "de", "fr", "fi", "nl")]
BITEXTS = {
    "europarl": ["europarl/europarl.en", "europarl/europarl.es"],
    "news-zh": ["news/en-zh.en", "news/en-zh.zh"],
}


def paths(names: Sequence[str]) -> list[Path]:
    return [Path(os.environ["BITEXTIDX_CORPORA"], name) for name in names]


def size(*files: Path) -> int:
    return sum(file.stat().st_size for file in files)


def multi(archive: Path) -> None:
    source, *targets = files = paths(BIBLES)
    sizes = {"multi": size(bitextidx.pack(files, archive, codec="multi", force=True))}
    start = time.process_time()
    bitextidx.unpack(archive, archive.parent, lang="fr", lines=(100, 120))
    seconds = time.process_time() - start
    sizes["five 2lcab archives"] = sum(
        size(bitextidx.pack([source, target], archive, codec="2lcab", force=True))
        for target in targets
    )
    print("| six Bibles | bytes | % |\n|---|--:|--:|")
    for name, packed in sizes.items():
        print(f"| {name} | {packed:,} | {100 * packed / size(*files):.1f} |")
    print(f"\nUnpacking lines 100-120 of the French takes {seconds:.2f} CPU seconds.\n")


def schemes(archive: Path) -> None:
    choices = [(scheme, 0) for scheme in SCHEMES] + [("1n-simple", 1)]
    titles = [scheme + ", pruned" * prune for scheme, prune in choices]
    print(f"| 2lcab, % | {' | '.join(titles)} |\n|---|" + "--:|" * len(titles))
    for corpus, names in BITEXTS.items():
        files, cells = paths(names), []
        for scheme, prune in choices:
            bitextidx.pack(files, archive, codec="2lcab", scheme=scheme, prune=prune, force=True)
            cells.append(f"{100 * size(archive) / size(*files):.1f}")
        print(f"| {corpus} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parts = {"multi": multi, "schemes": schemes}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    with tempfile.TemporaryDirectory() as folder:
        for name in [only] if only else parts:
            parts[name](Path(folder, "archive.btz"))


if __name__ == "__main__":
    main()
