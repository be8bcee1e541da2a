"""Sentences as the aligner reads them: folded words, in short pieces, each piece once."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bitextidx.arrays import Int32s, Int64s, Integers, select_runs, starts_of
from bitextidx.text.folding import plain
from bitextidx.text.tokens import Text

LONGEST = 200


@dataclass(frozen=True)
class Sentences:
    """Sentence `s` is `ids[starts[s]:starts[s + 1]]`."""

    words: list[str]
    ids: Int32s
    starts: Int64s

    @classmethod
    def folded(cls, text: Text) -> Sentences:
        words, numbers = number([plain(word) for word in text.strings()])
        return cls(words, numbers[text.ids], text.starts)

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def lengths(self) -> Int64s:
        return np.diff(self.starts)

    def select(self, chosen: Integers) -> Sentences:
        places, starts = select_runs(self.starts, chosen)
        return Sentences(self.words, self.ids[places], starts)


def number(strings: list[str]) -> tuple[list[str], Int32s]:
    """The distinct strings, and each string's place among them."""
    places: dict[str, int] = {}
    numbers = [places.setdefault(string, len(places)) for string in strings]
    return list(places), np.array(numbers, np.int32)


def cut(left: Sentences, right: Sentences) -> tuple[Sentences, Sentences, Int64s]:
    """Cut long pairs into equal pieces. Also returns where each pair's pieces start."""
    counts = np.maximum(-(-np.maximum(left.lengths, right.lengths) // LONGEST), 1)
    firsts = starts_of(counts)
    pair = np.repeat(np.arange(len(left)), counts)
    rank = np.arange(len(pair)) - firsts[pair]

    def pieces(side: Sentences) -> Sentences:
        starts = side.starts[pair] + side.lengths[pair] * rank // counts[pair]
        return Sentences(side.words, side.ids, np.append(starts, side.starts[-1]))

    return pieces(left), pieces(right), firsts
