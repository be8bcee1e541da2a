"""Accuracy of links and spots: `python -m benchmarks.quality [--only SET...] [--systems NAME...]`.

Our figures are those of a real build: the links that an index holds, and what `spot` highlights.
"""

from __future__ import annotations

import argparse
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from statistics import mean

import bitextidx
from benchmarks import eflomal_peer, gold, simalign_peer
from benchmarks.gold import GoldSet, Link
from benchmarks.workload import print_table


@dataclass(frozen=True)
class Score:
    error_rate: float
    spots: tuple[float, float] | None
    cpu_seconds: float | None = None
    pairs_a_second: float | None = None


def ours(data: GoldSet, **options: object) -> Score:
    with tempfile.TemporaryDirectory() as folder:
        path, langs = Path(folder, "gold.btx"), gold.LANGUAGES[data.name]
        pairs = zip(data.left, data.right, strict=True)
        cpu, start = time.process_time(), time.perf_counter()
        bitextidx.build_from_pairs(pairs, path, langs=langs, tokenized=True, **options)
        cpu, rate = time.process_time() - cpu, len(data.left) / (time.perf_counter() - start)
        with bitextidx.open(path) as index:
            links = [set() for _ in data.left]
            for pair in index.pairs():
                links[pair.pair - 1] = set(pair.links)
            spots = searched_spots(data, index) if data.name in gold.XLWA else None
    return Score(data.error_rate(links), spots, cpu, rate)


def searched_spots(data: GoldSet, index: bitextidx.Index) -> tuple[float, float]:
    @cache
    def hits(query: str) -> dict[str, bitextidx.Hit]:
        result = index.spot(query, lang="en", exact=True, limit=None, order="corpus")
        return {hit.position: hit for hit in result.hits}

    def spot(pair: int, run: range) -> set[int]:
        query = " ".join(data.left[pair].split()[run.start : run.stop])
        hit = hits(query)[f"{pair + 1}:{run.start + 1}"]
        return {
            token
            for start, end in hit.target_spans
            for token in range(len(hit.target[:start].split()), len(hit.target[:end].split()))
        }

    return data.spot_scores(spot)


def scored(data: GoldSet, links: list[set[Link]], cpu_seconds: float | None = None) -> Score:
    """A peer's spot is the words that it links."""
    spots = None
    if data.name in gold.XLWA:
        spots = data.spot_scores(lambda pair, run: {j for i, j in links[pair] if i in run})
    return Score(data.error_rate(links), spots, cpu_seconds)


def eflomal(
    data: GoldSet,
    prefix: int = 0,
    join: Callable[[set[Link], set[Link]], set[Link]] = eflomal_peer.grow_diag_final_and,
) -> Score:
    forward, backward, seconds = eflomal_peer.run(data, prefix)
    return scored(data, list(map(join, forward[: len(data.sure)], backward)), seconds)


def eflomal_best(data: GoldSet) -> Score:
    """Whichever setting does best on this very set. Prefixes only help a small text."""
    prefixes = (0,) if data.name == "hansards" else (0, 4)
    joins = eflomal_peer.grow_diag_final_and, set.intersection
    scores = [eflomal(data, prefix, join) for prefix in prefixes for join in joins]
    return min(scores, key=lambda score: score.error_rate)


def simalign_best(data: GoldSet) -> Score:
    """Whichever method does best on this very set."""
    scores = [scored(data, links) for links in simalign_peer.run(data).values()]
    return min(scores, key=lambda score: score.error_rate)


SYSTEMS = {
    "bitextidx": ours,
    "encoder": partial(ours, encoder=True),
    "eflomal": eflomal,
    "eflomal-best": eflomal_best,
    "simalign-best": simalign_best,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=gold.LANGUAGES, default=list(gold.LANGUAGES))
    parser.add_argument("--systems", nargs="+", choices=SYSTEMS, default=list(SYSTEMS))
    parser.add_argument("--encoder-model", metavar="NAME_OR_FOLDER")
    options = parser.parse_args()
    systems = SYSTEMS | {
        "encoder": partial(SYSTEMS["encoder"], encoder_model=options.encoder_model)
    }
    scores: dict[str, list[Score]] = {}

    def rows():
        for name in options.only:
            data = gold.load(name)
            scores[name] = [systems[system](data) for system in options.systems]
            yield row(f"{name}: AER", [score.error_rate for score in scores[name]])
        if set(gold.XLWA) <= set(scores):
            columns = list(zip(*(scores[name] for name in gold.XLWA), strict=True))
            yield row("xlwa: mean AER", [mean(s.error_rate for s in c) for c in columns])
            for part, label in enumerate(("spot F1", "exact spots")):
                yield row(f"xlwa: {label}", [mean(s.spots[part] for s in c) for c in columns])
            rates = [c[0].pairs_a_second and mean(s.pairs_a_second for s in c) for c in columns]
            yield row("xlwa: pairs a second", rates)
        if "hansards" in scores:
            yield row("hansards: CPU seconds", [s.cpu_seconds for s in scores["hansards"]])

    def row(label: str, figures: list[float | None]) -> list[str]:
        return [label, *("" if figure is None else f"{figure:.1f}" for figure in figures)]

    print_table(["", *options.systems], rows())


if __name__ == "__main__":
    main()
