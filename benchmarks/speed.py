"""Size and speed beside search engines and compressors: `python -m benchmarks.speed [CORPUS...]`.

Needs ripgrep, gzip, bzip2 and xz on the path, and a machine with nothing else to do.
"""

from __future__ import annotations

import argparse
import json
import random
import statistics
import sys
import time
import timeit
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.engines import Bitextidx, Fts5, Tantivy, ripgrep
from benchmarks.workload import (
    BITEXTIDX,
    Corpus,
    best_of,
    milliseconds,
    print_table,
    run,
    size_of,
    spread,
    work_folder,
)

COMPRESSORS = {"gzip -9": ["gzip", "-9"], "bzip2 -9": ["bzip2", "-9"], "xz -6": ["xz", "-6", "-T1"]}
MARKERS = "os^D"  # by corpus

Rows = Iterator[tuple[str, str]]


def compressed(corpus: Corpus, name: str, *, again: bool = False) -> tuple[Path, float]:
    """The corpus through a compressor, and the seconds that took when it was last run."""
    path = work_folder() / f"{corpus.name}.{COMPRESSORS[name][0]}"
    timing = path.with_suffix(f"{path.suffix}.json")
    if again or not timing.exists():
        timing.write_text(json.dumps(run([*COMPRESSORS[name], "-c", *corpus.files], path).seconds))
    return path, json.loads(timing.read_text())


def building(corpus: Corpus) -> Rows:
    usage = corpus.build()
    yield "build, s: bitextidx, aligning too", f"{usage.seconds:.1f}"
    yield "build, peak memory, MiB", f"{usage.peak_bytes / 2**20:,.0f}"
    for engine in (Tantivy, Fts5):
        start = time.perf_counter()
        engine.build(corpus)
        yield f"build, s: {engine.name}", f"{time.perf_counter() - start:.1f}"
    if corpus.name == "mixed":
        yield "build, s: xz -6 -T1", f"{compressed(corpus, 'xz -6', again=True)[1]:.1f}"
    stem = work_folder() / "linked"
    for format in ("tokens", "links"):
        run([*BITEXTIDX, "export", "-i", corpus.index, "--format", format, "-o", stem])
    files = [stem.with_suffix(file.suffix) for file in corpus.files]
    usage = run([*BITEXTIDX, "index", *files, "--links", stem, "-o", f"{stem}.btx", "--force"])
    yield "build, s: bitextidx with `--links`", f"{usage.seconds:.1f}"
    yield "build, s: gzip -9", f"{compressed(corpus, 'gzip -9', again=True)[1]:.1f}"


def sizes(corpus: Corpus) -> Rows:
    for engine in (Bitextidx, Tantivy, Fts5):
        yield f"size, %: {engine.name}", f"{100 * size_of(engine(corpus).path) / corpus.size:.1f}"
    for name in COMPRESSORS:
        yield f"size, %: {name}", f"{100 * size_of(compressed(corpus, name)[0]) / corpus.size:.1f}"


def querying(corpus: Corpus) -> Rows:
    ours, queries = Bitextidx(corpus), corpus.queries()
    in_order = partial(ours.index.spot, lang="en", order="corpus")
    contenders = {
        **{each.name: (each.search, queries) for each in (ours, Tantivy(corpus), Fts5(corpus))},
        "bitextidx, second language": (partial(ours.search, side=1), corpus.queries(1)),
        "bitextidx, `--order corpus`": (in_order, queries),
    }
    # In turns, so that all meet the same machine. A query's time is the median of its three.
    rounds = [[milliseconds(*each) for each in contenders.values()] for _ in range(3)]
    for name, *runs in zip(contenders, *rounds, strict=True):
        yield f"query, ms: {name}", spread(list(map(statistics.median, zip(*runs, strict=True))))
    yield "query, ms: ripgrep", spread(milliseconds(partial(ripgrep, corpus), queries[:40]))
    ranked = milliseconds(lambda query: ours.index.spot(query).translations, queries)
    yield "query, ms: bitextidx, with the ranked list", spread(ranked)
    for phrase in ("the", "of the"):
        calls = (partial(ours.index.translations, phrase), partial(ripgrep, corpus, phrase))
        times = [1000 * min(timeit.repeat(call, number=1, repeat=2)) for call in calls]
        yield f'"{phrase}", ms: `translations` / ripgrep\'s count', "{:.0f} / {:.0f}".format(*times)


def fetching(corpus: Corpus) -> Rows:
    ours, theirs, chance = Bitextidx(corpus).index, Tantivy(corpus), random.Random(1)
    numbers = [chance.randrange(len(ours)) for _ in range(2000)]
    addresses = theirs.addresses()
    times = (
        milliseconds(ours.snippet, [number + 1 for number in numbers]),
        milliseconds(theirs.fetch, [addresses[number] for number in numbers]),
    )
    medians = [1000 * statistics.median(each) for each in times]
    yield "one pair, µs: `snippet` / tantivy", "{:.1f} / {:.1f}".format(*medians)


def processes(corpus: Corpus) -> Rows:
    spot = best_of([*BITEXTIDX, "spot", "in order to perform", "-i", corpus.index])
    floor = best_of([sys.executable, "-c", "import numpy, typer, rich.table"])
    yield "process, ms: `spot` / importing its libraries", f"{1000 * spot:.0f} / {1000 * floor:.0f}"
    out = work_folder() / "exported"
    export = best_of([*BITEXTIDX, "export", "-i", corpus.index, "-o", out], 3)
    gunzip = ["gzip", "-dc", compressed(corpus, "gzip -9")[0]]
    floor = min(run(gunzip, out).seconds for _ in range(3))
    yield "export, s: Moses / `gzip -d`", f"{export:.2f} / {floor:.2f}"


PARTS = {part.__name__: part for part in (building, sizes, querying, fetching, processes)}


def plot(figures: dict[str, dict[str, str]], path: Path) -> None:
    """Each engine's size against its median query time, for each corpus."""
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(7, 4), layout="constrained")
    for engine in ("bitextidx", "tantivy", "SQLite FTS5", "ripgrep"):
        sizes = [float(rows.get(f"size, %: {engine}", 100)) for rows in figures.values()]
        times = [float(rows[f"query, ms: {engine}"].split("/")[0]) for rows in figures.values()]
        (line,) = axes.plot(sizes, times)
        axes.annotate(engine, (sizes[0], times[0]), (8, -3), textcoords="offset points")
        for marker, size, median in zip(MARKERS, sizes, times, strict=False):
            axes.plot(size, median, marker, color=line.get_color())
    for marker, name in zip(MARKERS, figures, strict=False):
        axes.plot([], [], marker, color="grey", label=name)
    axes.set(xlabel="size, % of the text", ylabel="median query time, ms", yscale="log")
    axes.set_xlim(0, 230)
    axes.yaxis.set_major_formatter("{x:g}")
    axes.legend(loc="upper left", frameon=False)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", nargs="*", default=["mixed", "hansards-110", "hansards"])
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS, help="after a full run")
    parser.add_argument("--plot", type=Path, metavar="PNG")
    options = parser.parse_args()
    figures: dict[str, dict[str, str]] = {name: {} for name in options.corpora}
    for name, rows in figures.items():
        for part in options.parts:
            for label, value in PARTS[part](Corpus.named(name)):
                rows[label] = value
                print(f"{name}: {label}: {value}", file=sys.stderr, flush=True)
    labels = dict.fromkeys(label for rows in figures.values() for label in rows)
    table = [[label, *(rows.get(label, "") for rows in figures.values())] for label in labels]
    print_table(["", *figures], table)
    if options.plot:
        plot(figures, options.plot)


if __name__ == "__main__":
    main()
