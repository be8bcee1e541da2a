"""The translations of a query, counted over every hit."""

from __future__ import annotations

from collections.abc import Container

import numpy as np

from bitextidx.arrays import Booleans, Int64s
from bitextidx.search.records import Translation
from bitextidx.search.scan.hits import Hits, Spot
from bitextidx.search.spotting.variants import form_of, merge
from bitextidx.text.folding import fold
from bitextidx.text.tokens import split


class Ranking:
    def __init__(self, found: list[Hits], function_words: Container[str]) -> None:
        numbers: dict[Spot, int] = {}
        counts: list[int] = []
        firsts: list[tuple[int, int]] = []  # where each spot first occurs: which hits, which row
        self._spots_of_hits: list[Int64s] = []
        for which, hits in enumerate(found):
            tally = hits.tally()
            renumbered = [numbers.setdefault(hits.tokens(s[0]), len(numbers)) for s in tally]
            for number, (_, count, row) in zip(renumbered, tally, strict=True):
                if number == len(counts):
                    counts.append(0)
                    firsts.append((which, row))
                counts[number] += count
            self._spots_of_hits.append(np.array(renumbered, np.int64))

        self._spots = list(numbers)
        self._groups = merge(self._spots, counts, function_words)
        self.unspotted = counts[numbers[()]] if () in numbers else 0
        self.translations: list[Translation] = []
        self._found = found
        for group in self._groups:
            which, row = firsts[group[0]]
            text = found[which].translation(row)
            self.translations.append(Translation(text, sum(counts[spot] for spot in group)))

    def choose(self, text: str) -> list[Booleans]:
        """For each segment, which hits belong to the entry that `text` is a spelling of."""
        wanted = np.zeros(len(self._spots), np.bool_)
        wanted[self._group_of(text)] = True
        both = zip(self._spots_of_hits, self._found, strict=True)
        return [wanted[spots][hits.spot_numbers()] for spots, hits in both]

    def _group_of(self, text: str) -> list[int]:
        for translation, group in zip(self.translations, self._groups, strict=True):
            if translation.text == text:
                return group
        typed = _letters(tuple(split(text.replace("...", "…"))))
        for group in self._groups:
            if any(_letters(self._spots[spot]) == typed for spot in group):
                return group
        return []


def _letters(spot: Spot) -> list[str]:
    """A spot's form in a way that is the same however it was tokenized."""
    return split(" ".join(token or fold("…") for token in form_of(spot)))
