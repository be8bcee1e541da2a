"""How surely and how fast `match` finds a changed sentence: `python -m benchmarks.matching`."""

from __future__ import annotations

import argparse
import random
import re
import statistics
import time
from pathlib import Path

import bitextidx
from benchmarks.workload import Corpus, print_table
from bitextidx.search.matching.similarity import Sentence, compare

WORD = re.compile(r"[^\W\d_]+")


def changed(sentence: str, lines: list[str], chance: random.Random) -> str:
    """The sentence with a tenth of its words, and one at least, replaced by words of the corpus."""
    words = list(WORD.finditer(sentence))
    chosen = chance.sample(words, max(round(len(words) / 10), 1))
    for word in sorted(chosen, key=lambda word: -word.start()):
        other = word[0]
        while other.lower() == word[0].lower():
            other = chance.choice(WORD.findall(chance.choice(lines)) or [other])
        sentence = sentence[: word.start()] + other + sentence[word.end() :]
    return sentence


def measure(index: bitextidx.Index, lang: str, lines: list[str], count: int) -> str:
    chance = random.Random(1)
    originals = chance.sample([line for line in lines if len(WORD.findall(line)) >= 5], count)
    itself = first = 0
    times = []
    for original in originals:
        query = changed(original, lines, chance)
        start = time.process_time()
        found = index.match(query, lang=lang)
        times.append(1000 * (time.process_time() - start))
        if found:
            itself += found[0].source == original
            first += found[0].similarity == compare(Sentence(query), Sentence(original)).similarity
    median, high = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    return f"{first / count:.1%} | {itself / count:.1%} | {median:.1f} | {high:.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--index", type=Path, help="an index of mixed, to save building one")
    parser.add_argument("--sentences", type=int, default=1000)
    options = parser.parse_args()
    corpus = Corpus.named("mixed")
    if not options.index and not corpus.index.exists():
        corpus.build()
    with bitextidx.open(options.index or corpus.index) as index:
        rows = (
            [lang, measure(index, lang, corpus.lines(side), options.sentences)]
            for side, lang in enumerate(index.languages)
        )
        print_table(["from", "first or tied", "first", "median, ms", "p95, ms"], rows)


if __name__ == "__main__":
    main()
