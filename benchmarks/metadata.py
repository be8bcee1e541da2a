"""What metadata costs in bytes and in time: `python -m benchmarks.metadata [PART...]`."""

from __future__ import annotations

import argparse
import gzip
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import cycle, islice
from pathlib import Path

import bitextidx
from benchmarks.workload import SHARED, Corpus, print_table
from bitextidx.formats.reading import read
from bitextidx.store.metadata.dates import timestamp
from bitextidx.store.metadata.writer import TableWriter

UNITS = 500_000
FILTERS = {
    "--where author=author07": {"where": "author=author07"},
    "--where id=tu-12*": {"where": "id=tu-12*"},
    "--since 2020": {"since": "2020"},
    "two fields and two dates": {
        "where": ["client=Client 1*", "status=approved"],
        "since": "2016",
        "until": "2022-06",
    },
}


def made_records(*, in_jobs: bool) -> Iterator[dict[str, str]]:
    """Values are drawn anew for each unit or, `in_jobs`, for each few hundred, as people work."""
    rng = random.Random(0)
    created, job = 1_300_000_000, {}
    for unit in range(UNITS):
        if not (in_jobs and job and rng.randrange(300)):
            job = {
                "author": f"author{rng.randrange(20):02}",
                "client": f"Client {rng.randrange(50)}",
                "project": f"P-{rng.randrange(2000):04}",
                "domain": rng.choice(["legal", "medical", "software", "finance", "marketing"]),
                "status": rng.choice(["approved", "approved", "translated", "draft"]),
                "file": f"docs/chapter{rng.randrange(300)}.docx",
            }
        created = (
            created + rng.randrange(1600)
            if in_jobs
            else rng.randrange(13, 17) * 10**8 + rng.randrange(10**8)
        )
        changed = created + rng.choice([0, rng.randrange(10**7)])
        yield {
            "id": f"tu-{unit + 1}",
            "created": timestamp(created),
            "changed": timestamp(changed),
            **job,
        }


def size_row(name: str, records: Iterable[dict[str, str]]) -> tuple[str, ...]:
    writer, columns, records = TableWriter(), defaultdict(list), iter(records)
    while some := list(islice(records, 2000)):
        writer.add(some, len(some))
        for record in some:
            for key, value in record.items():
                columns[key].append(value)
    ours = len(writer.to_bytes())
    peer = sum(len(gzip.compress("\n".join(each).encode(), 9)) for each in columns.values())
    return name, f"{writer.pairs:,}", f"{ours:,}", f"{peer:,}", f"{ours / peer:.2f}"


def sizes() -> None:
    """Beside gzip -9 of each field's values, a line for each."""
    rows = []
    for name, langs in (("trados-studio-zh-en.tmx", None), ("django-es.po", ("en", "es"))):
        batches = read([next(SHARED.rglob(name))], langs=langs)
        records = [each for b in batches for each in b.meta or [{}] * len(b.sources)]
        rows.append(size_row(name, records))
    rows.append(size_row("made, at random", made_records(in_jobs=False)))
    rows.append(size_row("made, in jobs", made_records(in_jobs=True)))
    print_table(["memory", "units", "bytes", "gzip -9", "ratio"], rows)


def filters(index: Path) -> None:
    """The whole answer with a filter, over that without: in an open index, and as a process."""
    corpus = Corpus.named("mixed")
    sources = corpus.lines(0)
    if not index.exists():
        texts = cycle(zip(sources, corpus.lines(1), strict=True))
        pairs = ((*next(texts), record) for record in made_records(in_jobs=False))
        bitextidx.build_from_pairs(pairs, index, langs=("en", "es"))
    rng = random.Random(0)
    lines = (line.split() for line in rng.sample(sources, 2000))
    queries = [" ".join(words[1 : rng.randint(2, 4)]) for words in lines if len(words) > 4][:200]

    def in_process(keywords: dict[str, object]) -> list[float]:
        with bitextidx.open(index) as opened:
            return [
                seconds(lambda q=q: opened.spot(q, lang="en", exact=True, **keywords).to_json())
                for q in queries
            ]

    def as_process(keywords: dict[str, object]) -> float:
        command = [sys.executable, "-m", "bitextidx", "spot", "file", "-i", str(index)]
        for key, value in keywords.items():
            command += [
                f"--{key}={each}" for each in ([value] if isinstance(value, str) else value)
            ]
        return min(seconds(lambda: subprocess.run(command, capture_output=True)) for _ in range(5))

    in_process({})
    rows = []
    for name, keywords in FILTERS.items():
        plain, filtered = in_process({}), in_process(keywords)
        ratios = (
            statistics.median(filtered) / statistics.median(plain),
            sum(filtered) / sum(plain),
            as_process(keywords) / as_process({}),
        )
        rows.append((name, *(f"{ratio:.2f}" for ratio in ratios)))
    print_table(["filter", "median query", "all queries", "process"], rows)


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["sizes", "filters"], help="sizes, filters")
    parser.add_argument("--index", type=Path, help="where to keep the made memory between runs")
    arguments = parser.parse_args()
    if "sizes" in arguments.parts:
        sizes()
    if "filters" in arguments.parts:
        with tempfile.TemporaryDirectory() as folder:
            filters(arguments.index or Path(folder, "made.btx"))


if __name__ == "__main__":
    main()
