"""The gold alignments, and the measures that compare links and spots with them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from bitextidx.text.tokens import tokenize

Link = tuple[int, int]
XLWA = [f"xlwa-{language}" for language in ("es", "ru", "hu", "it", "nl")]
LANGUAGES = {name: ("en", name[-2:]) for name in XLWA} | {
    "epps": ("en", "es"),
    "hansards": ("en", "fr"),
    "kftt": ("ja", "en"),
    "tsinghua": ("zh", "en"),
}


@dataclass(frozen=True)
class GoldSet:
    """Tokenized text to align. Its first pairs have links labelled by people."""

    name: str
    left: list[str]
    right: list[str]
    sure: list[set[Link]]
    possible: list[set[Link]]

    def error_rate(self, links: Sequence[set[Link]]) -> float:
        """The alignment error rate of Och and Ney (2003), in percent."""
        rows = list(zip(links, self.sure, self.possible, strict=False))
        right = sum(len(found & sure) + len(found & possible) for found, sure, possible in rows)
        return 100 - 100 * right / sum(len(found) + len(sure) for found, sure, _ in rows)

    def runs(self) -> Iterator[tuple[int, range, set[int]]]:
        """Each run of one to four alphabetic left tokens with a sure link, and its true spot."""
        for pair, sure in enumerate(self.sure):
            words = self.left[pair].split()
            for first in range(len(words)):
                for end in range(first + 1, min(first + 4, len(words)) + 1):
                    if not words[end - 1].isalpha():
                        break
                    if truth := {j for i, j in sure if first <= i < end}:
                        yield pair, range(first, end), truth

    def spot_scores(self, spot: Callable[[int, range], set[int]]) -> tuple[float, float]:
        """The mean F1 of the spots, and the share that are exactly right, in percent."""
        rows = [(spot(pair, run), truth) for pair, run, truth in self.runs()]
        f1 = sum(2 * len(found & truth) / (len(found) + len(truth)) for found, truth in rows)
        exact = sum(found == truth for found, truth in rows)
        return 100 * f1 / len(rows), 100 * exact / len(rows)


def load(name: str) -> GoldSet:
    """A gold set, followed by the text that the aligners may also learn from."""
    left, right = (
        lines(f"gold/{name}.{language}") + _more_text(name, language)
        for language in LANGUAGES[name]
    )
    labels = lines(f"gold/{name}.gold")
    sure = [read_links(" ".join(link for link in line.split() if "-" in link)) for line in labels]
    return GoldSet(name, left, right, sure, [read_links(line.replace("?", "-")) for line in labels])


def read_links(line: str) -> set[Link]:
    return {(int(i), int(j)) for i, j in (link.split("-") for link in line.split())}


def _more_text(name: str, language: str) -> list[str]:
    if name == "hansards":
        return lines(f"hansards/hansards.{language}", 100_000)
    if name == "epps":
        text = tokenize(lines(f"europarl/europarl.{language}"))
        words = text.strings()
        tokens = [words[word] for word in text.ids.tolist()]
        return [" ".join(tokens[a:b]) for a, b in zip(text.starts, text.starts[1:], strict=False)]
    return []


def lines(path: str, count: int | None = None) -> list[str]:
    with open(Path(os.environ["BITEXTIDX_CORPORA"], path), encoding="utf-8", newline="\n") as file:
        return [line.rstrip("\n") for line in islice(file, count)]
