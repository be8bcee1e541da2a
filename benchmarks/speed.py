"""Size and speed beside search engines and compressors: `python -m benchmarks.speed [CORPUS...]`.

Needs ripgrep, gzip, bzip2 and xz on the path, and a machine with nothing else to do. The part
`building` makes every index anew. The others use those that exist.
"""

from __future__ import annotations

import argparse
import json
import random
import statistics
import sys
import time
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import bitextidx
from benchmarks.engines import Fts5, LinkedTantivy, Tantivy, ripgrep
from benchmarks.fresh import fresh_times
from benchmarks.workload import (
    BITEXTIDX,
    Corpus,
    best_of,
    milliseconds,
    print_table,
    ratios,
    run,
    size_of,
    spread,
    work_folder,
)

COMPRESSORS = {"gzip -9": ["gzip", "-9"], "bzip2 -9": ["bzip2", "-9"], "xz -6": ["xz", "-6", "-T1"]}
SIDES = ("first language", "second language")
MARKERS = "os^D"  # by corpus
SLOW_PEERS_BYTES = 60_000_000  # of text: on more, xz and tantivy with links take minutes each
SLOW_PEERS_STEP = 5  # they and SQLite get every so manyth phrase
RIPGREP_PHRASES = 40

Rows = Iterator[tuple[str, str]]


def compressed(corpus: Corpus, name: str, *, again: bool = False) -> tuple[Path, float]:
    """The corpus through a compressor, and the seconds that took when it was last run."""
    path = work_folder() / f"{corpus.name}.{COMPRESSORS[name][0]}"
    timing = path.with_suffix(f"{path.suffix}.json")
    if again or not timing.exists():
        timing.write_text(json.dumps(run([*COMPRESSORS[name], "-c", *corpus.files], path).seconds))
    return path, json.loads(timing.read_text())


def is_small(corpus: Corpus) -> bool:
    return corpus.size <= SLOW_PEERS_BYTES


def once_each(call: Callable[[str], object], phrases: list[str]) -> list[float]:
    return [1000 * timeit.timeit(partial(call, phrase), number=1) for phrase in phrases]


def building(corpus: Corpus) -> Rows:
    usage = corpus.build()
    yield "build, s: bitextidx, aligning too", f"{usage.seconds:.1f}"
    yield "build, peak memory, MiB", f"{usage.peak_bytes / 2**20:,.0f}"
    for engine in (Tantivy, Fts5):
        start = time.perf_counter()
        engine.build(corpus)
        yield f"build, s: {engine.name}", f"{time.perf_counter() - start:.1f}"
    if is_small(corpus):
        yield "build, s: xz -6 -T1", f"{compressed(corpus, 'xz -6', again=True)[1]:.1f}"
        LinkedTantivy.build(corpus)


def sizes(corpus: Corpus) -> Rows:
    engines = (Tantivy, LinkedTantivy, Fts5) if is_small(corpus) else (Tantivy, Fts5)
    paths = {"bitextidx": corpus.index} | {each.name: each(corpus).path for each in engines}
    for name in COMPRESSORS:
        if name != "xz -6" or is_small(corpus):
            paths[name] = compressed(corpus, name)[0]
    for name, path in paths.items():
        yield f"size, %: {name}", f"{100 * size_of(path) / corpus.size:.1f}"


def querying(corpus: Corpus) -> Rows:
    for side, language in enumerate(SIDES):
        times = fresh_times(corpus, side)
        yield f"{language}, ms: hits, tantivy", spread(times.tantivy)
        yield f"{language}, ms: hits, bitextidx", spread(times.hits)
        yield f"{language}, ms: whole answer, bitextidx", spread(times.whole)
        yield f"**{language}: hits ÷ tantivy's**", ratios(times.hits, times.tantivy)
        yield f"**{language}: whole answer ÷ tantivy's hits**", ratios(times.whole, times.tantivy)


def peers(corpus: Corpus) -> Rows:
    """The slower ones, on some of the phrases."""
    phrases = corpus.distinct_queries(0, 1000)
    some = phrases[::SLOW_PEERS_STEP]
    times = once_each(partial(Fts5(corpus).search, side=0), some)
    yield f"{SIDES[0]}, ms: hits, {Fts5.name}", spread(times)
    times = once_each(partial(ripgrep, corpus), phrases[:RIPGREP_PHRASES])
    yield f"{SIDES[0]}, ms: count, ripgrep", spread(times)
    for side, language in enumerate(SIDES if is_small(corpus) else ()):
        some = corpus.distinct_queries(side, 1000)[::SLOW_PEERS_STEP]
        times = once_each(partial(LinkedTantivy(corpus).search, side=side), some)
        yield f"{language}, ms: ranked list, {LinkedTantivy.name}", spread(times)
    with bitextidx.open(corpus.index) as index:
        calls = (partial(index.translations, "the"), partial(ripgrep, corpus, "the"))
        times = [1000 * min(timeit.repeat(call, number=1, repeat=2)) for call in calls]
    yield '"the", ms: `translations` / ripgrep\'s count', "{:.0f} / {:.0f}".format(*times)


def fetching(corpus: Corpus) -> Rows:
    ours, theirs, chance = bitextidx.open(corpus.index), Tantivy(corpus), random.Random(1)
    numbers = [chance.randrange(len(ours)) for _ in range(2000)]
    addresses = theirs.addresses()
    times = (
        milliseconds(ours.snippet, [number + 1 for number in numbers]),
        milliseconds(theirs.fetch, [addresses[number] for number in numbers]),
    )
    medians = [1000 * statistics.median(each) for each in times]
    yield "one pair, µs: `snippet` / tantivy", "{:.1f} / {:.1f}".format(*medians)


def processes(corpus: Corpus) -> Rows:
    spot = best_of([*BITEXTIDX, "spot", "in order to", "-i", corpus.index])
    floor = best_of([sys.executable, "-c", "pass"])
    yield "process, ms: `spot` / Python alone", f"{1000 * spot:.0f} / {1000 * floor:.0f}"
    out = work_folder() / "exported"
    export = best_of([*BITEXTIDX, "export", "-i", corpus.index, "-o", out], 2)
    gunzip = ["gzip", "-dc", compressed(corpus, "gzip -9")[0]]
    floor = min(run(gunzip, out).seconds for _ in range(2))
    yield "export, s: Moses / `gzip -d`", f"{export:.2f} / {floor:.2f}"


PARTS = {part.__name__: part for part in (building, sizes, querying, peers, fetching, processes)}


def plot(figures: dict[str, dict[str, str]], path: Path) -> None:
    """Each engine's size against its median time for hits, for each corpus."""
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(7, 4), layout="constrained")
    for engine in ("bitextidx", Tantivy.name, Fts5.name, "ripgrep"):
        label = f"{SIDES[0]}, ms: {'count' if engine == 'ripgrep' else 'hits'}, {engine}"
        sizes = [float(rows.get(f"size, %: {engine}", 100)) for rows in figures.values()]
        times = [float(rows[label].split("/")[0]) for rows in figures.values()]
        (line,) = axes.plot(sizes, times)
        axes.annotate(engine, (sizes[0], times[0]), (8, -3), textcoords="offset points")
        for marker, size, median in zip(MARKERS, sizes, times, strict=False):
            axes.plot(size, median, marker, color=line.get_color())
    for marker, name in zip(MARKERS, figures, strict=False):
        axes.plot([], [], marker, color="grey", label=name)
    axes.set(xlabel="size, % of the text", ylabel="median time for hits, ms", yscale="log")
    axes.set_xlim(0, 230)
    axes.yaxis.set_major_formatter("{x:g}")
    axes.legend(loc="upper left", frameon=False)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", nargs="*", default=["mixed", "hansards-110", "hansards"])
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--plot", type=Path, metavar="PNG", help="needs sizes, querying and peers")
    options = parser.parse_args()
    figures: dict[str, dict[str, str]] = {name: {} for name in options.corpora}
    for name, rows in figures.items():
        corpus = Corpus.named(name)
        if "building" not in options.parts and not corpus.index.exists():
            corpus.build()
        for part in options.parts:
            for label, value in PARTS[part](corpus):
                rows[label] = value
                print(f"{name}: {label}: {value}", file=sys.stderr, flush=True)
    labels = dict.fromkeys(label for rows in figures.values() for label in rows)
    table = [[label, *(rows.get(label, "") for rows in figures.values())] for label in labels]
    print_table(["", *figures], table)
    if options.plot:
        plot(figures, options.plot)


if __name__ == "__main__":
    main()
