"""The order in which hits are shown: the useful ones first, at a cost that has a bound.

Up to `POOL` hits are judged. If there are more, the pool is a sample from the whole index, and
the other hits follow it in the order of the text. So the order is fixed and holds each hit once.
"""

from __future__ import annotations

from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np

from bitextidx.search.hits import Hits, Spot, keys_of
from bitextidx.search.variants import merge

POOL = 200
_LEADING = 5  # translations that get a second example before the others get a first
_MERGED = 20  # only the commonest spots of the pool are worth merging


class Example(NamedTuple):
    hits: Hits
    row: list[int]
    copies: int
    """How many identical hits of the pool this one is the first of; 0 if it is a later one."""


def in_text_order(found: list[Hits], skip: int = 0) -> Iterator[Example]:
    """Every hit from the `skip`-th on. A segment is searched only when it is reached."""
    for hits in found:
        if skip < len(hits):
            for row in hits.rows()[skip:]:
                yield Example(hits, row.tolist(), 1)
        skip = max(skip - len(hits), 0)


class Pool:
    def __init__(self, found: list[Hits], total: int, function_words: Container[str]) -> None:
        self._found = found
        self._samples = [hits.sample(-(-POOL * len(hits) // total)) for hits in found]
        numbers: dict[Spot, int] = {}
        counts: list[int] = []
        twins: dict[int, list[tuple[Hits, list[int]]]] = {}
        judged: list[tuple[int, int, int, list[tuple[Hits, list[int]]]]] = []
        for hits, sample in zip(found, self._samples, strict=True):
            with hits.part.segment.guard:
                spots, described = hits.spotter().describe(sample, True)
            renumbered = [numbers.setdefault(spot, len(numbers)) for spot in spots]
            counts += [0] * (len(numbers) - len(counts))
            for row, (spot, penalty, fingerprint) in zip(
                sample.tolist(), described.tolist(), strict=True
            ):
                counts[renumbered[spot]] += 1
                same = twins.setdefault(fingerprint, [])
                if not same:
                    judged.append((penalty, len(judged), renumbered[spot], same))
                same.append((hits, row))

        # The translations take turns, each with its best example left.
        ranks = _ranks(list(numbers), counts, function_words)
        turns: dict[int, int] = {}
        keyed = []
        for _, _, spot, same in sorted(judged):
            rank = ranks[spot]
            turn = turns[rank] = turns.get(rank, 0) + 1
            delay = POOL if rank == _UNSPOTTED else 0 if rank < _LEADING else 1
            keyed.append((turn + delay, rank, same))
        keyed.sort()
        self.distinct = [Example(*same[0], len(same)) for _, _, same in keyed]
        self.repeats = [Example(*hit, 0) for _, _, same in keyed for hit in same[1:]]
        self.is_whole = len(self.distinct) + len(self.repeats) == total

    def rest(self, skip: int = 0) -> Iterator[Example]:
        """The hits outside the pool, from the `skip`-th on."""
        for hits, sample in zip(self._found, self._samples, strict=True):
            count = len(hits) - len(sample)
            if skip < count:
                rows = hits.rows()
                outside = np.flatnonzero(~np.isin(keys_of(rows), keys_of(sample)))
                for place in outside[skip:]:
                    yield Example(hits, rows[place].tolist(), 1)
            skip = max(skip - count, 0)


_UNSPOTTED = 1 << 30


def _ranks(spots: list[Spot], counts: list[int], function_words: Container[str]) -> list[int]:
    """For each spot, its translation's place in the pool's ranked list."""
    if len(spots) == 1:
        return [0]
    commonest = sorted(range(len(spots)), key=lambda spot: -counts[spot])
    ranks = [0] * len(spots)
    for rank, spot in enumerate(commonest):
        ranks[spot] = rank if spots[spot] else _UNSPOTTED
    del commonest[_MERGED:]
    groups = merge([spots[n] for n in commonest], [counts[n] for n in commonest], function_words)
    for rank, group in enumerate(groups):
        for place in group:
            ranks[commonest[place]] = rank
    return ranks
