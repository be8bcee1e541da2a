"""Accuracy of links and spots, beside eflomal: `python -m benchmarks.quality [--only SET...]`."""

import argparse
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import mean

import bitextidx
from benchmarks import eflomal_peer, gold
from bitextidx.align.aligner import align
from bitextidx.text.tokens import tokenize


@dataclass(frozen=True)
class Score:
    error_rate: float
    seconds: float
    spots: tuple[float, float] | None


def ours(data):
    sides = tokenize(data.left, tokenized=True), tokenize(data.right, tokenized=True)
    start = time.process_time()
    links = align(*sides)
    seconds = time.process_time() - start
    error_rate = data.error_rate([set(links.of(pair)) for pair in range(len(data.sure))])
    return Score(error_rate, seconds, searched_spots(data) if data.name in gold.XLWA else None)


def searched_spots(data):
    """Score what `spot` highlights in an index of the text."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "gold.btx")
        pairs = zip(data.left, data.right, strict=True)
        bitextidx.build_from_pairs(pairs, path, langs=gold.LANGUAGES[data.name], tokenized=True)
        with bitextidx.open(path) as index:

            @cache
            def hits(query):
                result = index.spot(query, lang="en", exact=True, limit=None, order="corpus")
                return {hit.position: hit for hit in result.hits}

            def spot(pair, run):
                query = " ".join(data.left[pair].split()[run.start : run.stop])
                hit = hits(query)[f"{pair + 1}:{run.start + 1}"]
                return {
                    token
                    for start, end in hit.target_spans
                    for token in range(
                        len(hit.target[:start].split()), len(hit.target[:end].split())
                    )
                }

            return data.spot_scores(spot)


def eflomal(data, prefix, join):
    forward, backward, seconds = eflomal_peer.run(data, prefix)
    links = list(map(join, forward[: len(data.sure)], backward))
    spots = None
    if data.name in gold.XLWA:
        spots = data.spot_scores(lambda pair, run: {j for i, j in links[pair] if i in run})
    return Score(data.error_rate(links), seconds, spots)


def eflomal_default(data):
    return eflomal(data, 0, eflomal_peer.grow_diag_final_and)


def eflomal_best(data):
    """Whichever setting does best on this very set. Prefixes only help a small text."""
    prefixes = (0,) if data.name == "hansards" else (0, 4)
    joins = eflomal_peer.grow_diag_final_and, set.intersection
    scores = [eflomal(data, prefix, join) for prefix in prefixes for join in joins]
    return min(scores, key=lambda score: score.error_rate)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=gold.LANGUAGES, default=list(gold.LANGUAGES))
    parser.add_argument("--no-peers", action="store_true")
    options = parser.parse_args()
    systems = {"bitextidx": ours}
    if not options.no_peers:
        systems |= {"eflomal": eflomal_default, "eflomal, best setting": eflomal_best}

    def row(*cells):
        print("|", " | ".join(cells), "|", flush=True)

    row("", *systems)
    print("|---|" + "--:|" * len(systems))
    scores = {}
    for name in options.only:
        data = gold.load(name)
        scores[name] = [system(data) for system in systems.values()]
        row(f"{name}: AER", *(f"{score.error_rate:.1f}" for score in scores[name]))
    if set(gold.XLWA) <= set(scores):
        columns = list(zip(*(scores[name] for name in gold.XLWA), strict=True))
        row("xlwa: mean AER", *(f"{mean(s.error_rate for s in c):.1f}" for c in columns))
        for part, label in enumerate(("spot F1", "exact spots")):
            row(f"xlwa: {label}", *(f"{mean(s.spots[part] for s in c):.1f}" for c in columns))
    if "hansards" in scores:
        row("hansards: CPU seconds", *(f"{score.seconds:.1f}" for score in scores["hansards"]))


if __name__ == "__main__":
    main()
