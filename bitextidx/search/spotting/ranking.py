"""The translations of a query, counted over every hit."""

from __future__ import annotations

from collections.abc import Container

import numpy as np

from bitextidx.arrays import Booleans, Int64s
from bitextidx.search.records import Translation
from bitextidx.search.scan.hits import Hits, Spot
from bitextidx.search.spotting._spots import Spotter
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
            spots, of_hits = hits.spots()
            first_rows = np.empty(len(spots), np.int64)
            first_rows[of_hits[::-1]] = np.arange(len(of_hits))[::-1]
            renumbered = [numbers.setdefault(spot, len(numbers)) for spot in spots]
            own_counts = np.bincount(of_hits).tolist()
            for number, count, row in zip(renumbered, own_counts, first_rows.tolist(), strict=True):
                if number == len(counts):
                    counts.append(0)
                    firsts.append((which, row))
                counts[number] += count
            self._spots_of_hits.append(np.array(renumbered, np.int64)[of_hits])

        self._spots = list(numbers)
        self._groups = merge(self._spots, counts, function_words)
        self.unspotted = counts[numbers[()]] if () in numbers else 0
        self.translations: list[Translation] = []
        spotters = [Spotter(hits.part, hits.side) for hits in found]
        for group in self._groups:
            which, row = firsts[group[0]]
            with found[which].part.segment.guard:
                text = spotters[which].show(found[which].rows()[row].tolist()).translation
            self.translations.append(Translation(text, sum(counts[spot] for spot in group)))

    def choose(self, text: str) -> list[Booleans]:
        """For each segment, which hits belong to the entry that `text` is a spelling of."""
        wanted = np.zeros(len(self._spots), np.bool_)
        wanted[self._group_of(text)] = True
        return [wanted[spots] for spots in self._spots_of_hits]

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
