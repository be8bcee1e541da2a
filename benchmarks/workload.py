"""What the speed benchmarks share: the corpora, the queries, and the ways to time and report."""

from __future__ import annotations

import compileall
import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from bitextidx.text.tokens import split

BITEXTIDX = [sys.executable, "-m", "bitextidx"]

SHARED = Path(os.environ.get("BITEXTIDX_SHARED", Path(__file__).parents[2] / "shared"))
"""The folder of labelled data that is not ours to ship. docs/benchmarks.md lists it."""

_CORPORA = {  # path without its suffix, second language, pairs taken, tokenized
    "europarl": ("europarl/europarl", "es", None, False),
    "mixed": ("mixed/mixed", "es", None, False),
    "hansards-110": ("hansards/hansards", "fr", 530_000, True),
    "hansards": ("hansards/hansards", "fr", None, True),
    **{f"news-{lang}": (f"news/en-{lang}", lang, None, False) for lang in ("de", "fi", "zh")},
}


def work_folder() -> Path:
    """Where indexes, and figures that never change, are kept between runs."""
    folder = Path(os.environ["BITEXTIDX_CORPORA"], "work")
    folder.mkdir(exist_ok=True)
    return folder


@dataclass(frozen=True)
class Corpus:
    name: str
    files: tuple[Path, ...]
    tokenized: bool

    @staticmethod
    def named(name: str) -> Corpus:
        stem, target, pairs, tokenized = _CORPORA[name]
        files = [Path(os.environ["BITEXTIDX_CORPORA"], f"{stem}.{x}") for x in ("en", target)]
        if pairs:
            for side, whole in enumerate(files):
                files[side] = work_folder() / f"{name}{whole.suffix}"
                if not files[side].exists():
                    with whole.open("rb") as lines:
                        files[side].write_bytes(b"".join(islice(lines, pairs)))
        return Corpus(name, tuple(files), tokenized)

    @property
    def size(self) -> int:
        return sum(file.stat().st_size for file in self.files)

    @property
    def index(self) -> Path:
        return work_folder() / f"{self.name}.btx"

    def lines(self, side: int) -> list[str]:
        return self.files[side].read_bytes().decode().split("\n")[:-1]

    def build(self) -> Usage:
        """Index the corpus as a user would."""
        flags = ["--tokenized"] if self.tokenized else []
        return run([*BITEXTIDX, "index", *self.files, "-o", self.index, "--force", *flags])

    def queries(self, side: int = 0, count: int = 300) -> list[str]:
        """Seeded phrases of one to four alphabetic words, drawn from one language's text."""
        return list(islice(self._phrases(side, distinct=False), count))

    def distinct_queries(self, side: int, count: int) -> list[str]:
        """As `queries`, but no two are the same in lower case."""
        return list(islice(self._phrases(side, distinct=True), count))

    def _phrases(self, side: int, *, distinct: bool) -> Iterator[str]:
        chance, lines = random.Random(1), self.lines(side)
        seen: set[str] = set()
        size = 1
        while True:
            tokens = split(chance.choice(lines), tokenized=self.tokenized)
            first = chance.randrange(max(len(tokens), 1))
            words = tokens[first : first + size]
            phrase = " ".join(words)
            if len(words) == size and all(map(str.isalpha, words)) and phrase.lower() not in seen:
                if distinct:
                    seen.add(phrase.lower())
                yield phrase
                size = size % 4 + 1


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_bytes: int


def run(command: Sequence[object], output: Path | None = None) -> Usage:
    """Run a command to its end, and measure it.

    A small process starts it, because a child's peak memory begins at its parent's size.
    """
    starter = (
        "import resource, subprocess, sys, time\n"
        "start = time.perf_counter()\n"
        "status = subprocess.run(sys.argv[2:], stdout=open(sys.argv[1], 'wb')).returncode\n"
        "usage = resource.getrusage(resource.RUSAGE_CHILDREN)\n"
        "print(time.perf_counter() - start, usage.ru_maxrss)\n"
        "sys.exit(status)"
    )
    arguments = [sys.executable, "-S", "-c", starter, output or os.devnull, *command]
    done = subprocess.run(list(map(str, arguments)), capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{command} failed: {done.stderr}")
    seconds, peak = done.stdout.split()
    return Usage(float(seconds), int(peak) * (1 if sys.platform == "darwin" else 1024))


def compile_sources(checkout: Path = Path(__file__).parents[1]) -> None:
    """As an install does. Where Python may not write bytecode, each process would do it again."""
    compileall.compile_dir(checkout / "bitextidx", quiet=1)


def best_of(command: Sequence[object], times: int = 5) -> float:
    compile_sources()
    return min(run(command).seconds for _ in range(times))


def milliseconds(call: Callable[[object], object], inputs: Iterable[object]) -> list[float]:
    """The time of each call, in a second pass over the inputs."""
    inputs, times = list(inputs), []
    for given in inputs * 2:
        start = time.perf_counter()
        call(given)
        times.append(1000 * (time.perf_counter() - start))
    return times[len(inputs) :]


def median_and_p95(times: Sequence[float]) -> tuple[float, float]:
    return statistics.median(times), statistics.quantiles(times, n=20)[-1]


def spread(times: Sequence[float]) -> str:
    return "{:.3g} / {:.3g}".format(*median_and_p95(times))


def ratios(times: Sequence[float], others: Sequence[float]) -> str:
    """The median and the 95th percentile, each as a multiple of that of the `others`."""
    both = zip(median_and_p95(times), median_and_p95(others), strict=True)
    return " / ".join(f"{one / other:.2f}" for one, other in both)


def size_of(path: Path) -> int:
    return sum(file.stat().st_size for file in [path, *path.rglob("*")] if file.is_file())


def print_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    print("\n| " + " | ".join(map(str, header)) + " |\n|---|" + "--:|" * (len(header) - 1))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
