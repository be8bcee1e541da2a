"""The order in which hits are shown: the useful ones first, at a cost that has a bound.

Up to `POOL` hits are all judged. If there are more, the pool is a sample from the whole index, and
the other hits follow it in text order. So the order is fixed and holds each hit once.
"""

from __future__ import annotations

from collections.abc import Container, Iterator

import numpy as np

from bitextidx.arrays import Int64s
from bitextidx.search.scan.hits import Hits, Spot, keys_of
from bitextidx.search.spotting._spots import Spotter
from bitextidx.search.spotting._turns import take_turns
from bitextidx.search.spotting.variants import merge

POOL = 100
_LEADING = 5  # translations that get a second example before the others get a first
_MERGED = 6  # only the commonest spots of the pool are worth merging


Example = tuple[Hits, list[int], int]
"""Whose hit it is, its row, and how many identical hits it stands for."""


def in_text_order(found: list[Hits], skip: int = 0) -> Iterator[Example]:
    """Every hit from the `skip`-th on. A segment is searched only when it is reached."""
    for hits in found:
        if skip < len(hits):
            for row in hits.walk(skip):
                yield hits, row, 1
        skip = max(skip - len(hits), 0)


class Pool:
    def __init__(self, found: list[Hits], total: int, function_words: Container[str]) -> None:
        self._found = found
        self._samples = [hits.sample(-(-POOL * len(hits) // total)) for hits in found]
        self._owners: list[Hits] = []
        numbers: dict[Spot, int] = {}
        judged: list[Int64s] = []
        for hits, sample in zip(found, self._samples, strict=True):
            with hits.part.segment.guard:
                spots, described = Spotter(hits.part, hits.side).describe(sample, True)
            renumbered = [numbers.setdefault(spot, len(numbers)) for spot in spots]
            if judged:
                described[:, 0] = np.take(renumbered, described[:, 0])
            judged.append(described)
            self._owners += [hits] * len(sample)
        self._rows = _stacked(self._samples).tolist()
        described = _stacked(judged)
        ranks = _ranks(list(numbers), np.bincount(described[:, 0]).tolist(), function_words)
        self._order, self._copies = take_turns(described, ranks, _LEADING)
        self.is_whole = len(self._order) == total

    def __len__(self) -> int:
        return len(self._order)

    def distinct(self) -> list[Example]:
        """The first of each set of identical hits, with their number."""
        firsts = zip(self._order, self._copies, strict=False)
        return [(self._owners[place], self._rows[place], copies) for place, copies in firsts]

    def each(self, skip: int) -> Iterator[Example]:
        """Those, and then their repeats, from the `skip`-th on."""
        for place in self._order[skip:]:
            yield self._owners[place], self._rows[place], 1

    def rest(self, skip: int = 0) -> Iterator[Example]:
        """The hits outside the pool, from the `skip`-th on."""
        for hits, sample in zip(self._found, self._samples, strict=True):
            count = len(hits) - len(sample)
            if skip < count:
                rows = hits.rows()
                outside = np.flatnonzero(~np.isin(keys_of(rows), keys_of(sample)))
                for place in outside[skip:]:
                    yield hits, rows[place].tolist(), 1
            skip = max(skip - count, 0)


def _stacked(arrays: list[Int64s]) -> Int64s:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)


def _ranks(spots: list[Spot], counts: list[int], function_words: Container[str]) -> list[int]:
    """For each spot, its translation's place in the pool's ranked list; -1 for no spot."""
    if len(spots) < 2:
        return [0]
    commonest = sorted(range(len(spots)), key=counts.__getitem__, reverse=True)
    ranks = [0] * len(spots)
    for rank, spot in enumerate(commonest):
        ranks[spot] = rank if spots[spot] else -1
    del commonest[_MERGED:]
    groups = merge([spots[n] for n in commonest], [counts[n] for n in commonest], function_words)
    for rank, group in enumerate(groups):
        for place in group:
            ranks[commonest[place]] = rank
    return ranks
