"""A query's hits in one segment, as rows of integers, found no sooner than they are needed."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from bitextidx.arrays import Booleans, Int64s
from bitextidx.search._find import Finder
from bitextidx.search._spots import Spotter
from bitextidx.search.patterns import patterns_of
from bitextidx.search.query import Query
from bitextidx.search.threads import in_shares
from bitextidx.store.layout import RIGHT
from bitextidx.store.snapshot import Part

PAIR, FIRST, LENGTH, SKIPPED = range(4)
"""The columns of a row: see `Finder.find`."""

Spot = tuple[str, ...]
"""A spot's tokens, with "" at each gap. Empty for a hit that has no spot."""

_FREQUENT = 200  # a word with more hits than this is counted, and sampled, without finding all
_SAMPLE_STEP = 4  # hits from each place where a sample looks
_GOLDEN = (5**0.5 - 1) / 2


class Hits:
    def __init__(self, part: Part, side: int, query: Query) -> None:
        self.part = part
        self.side = side
        segment = part.segment
        self._rows: Int64s | None = None
        with segment.guard:
            patterns = patterns_of(
                query, segment.words[side], tokenized=bool(segment.shape.tokenized)
            )
            self._finders = [Finder(segment.structures, side, p.terms, p.skips) for p in patterns]
        self._anchors: Int64s | None = None
        self._frequent: Finder | None = None
        if len(patterns) == 1:
            (finder,) = self._finders
            if len(patterns[0].terms) == 1 and finder.candidates > _FREQUENT:
                self._frequent = finder
            elif finder.is_direct and finder.candidates > _FREQUENT:
                with segment.guard:
                    self._anchors = np.concatenate(self._in_shares(finder, finder.find_anchors))

    def __len__(self) -> int:
        if self._frequent is not None:
            return self._frequent.candidates
        return len(self.rows() if self._anchors is None else self._anchors)

    def rows(self) -> Int64s:
        """Every hit, in the order of the text."""
        if self._rows is None:
            with self.part.segment.guard:
                if self._anchors is not None:
                    found = [self._finders[0].locate(self._anchors)]
                else:
                    found = [rows for f in self._finders for rows in self._in_shares(f, f.find)]
            rows = found[0] if len(found) == 1 else np.concatenate([_NO_ROWS, *found])
            if len(self._finders) > 1:
                # Where alternatives start at the same word, the longest is the hit.
                rows = rows[np.argsort(-rows[:, LENGTH], kind="stable")]
                rows = rows[np.unique(keys_of(rows), return_index=True)[1]]
            self._rows = rows
        return self._rows

    def keep(self, wanted: Booleans) -> None:
        """Drop the hits that are not `wanted`."""
        self._rows = self.rows()[wanted]
        self._frequent = self._anchors = None

    def sample(self, size: int) -> Int64s:
        """About `size` hits from all over the segment, in order, and the same ones every time."""
        if self._frequent is not None:
            shares = -(-size // _SAMPLE_STEP)
            with self.part.segment.guard:
                return self._frequent.find(0, shares, shares, _SAMPLE_STEP)
        if len(self) <= size:
            return self.rows()
        # One from each equal stretch, at a varying place in it, lest a regular corpus alias.
        steps = np.arange(size)
        bounds = np.arange(size + 1) * len(self) // size
        places = bounds[:-1] + (steps * _GOLDEN % 1 * (bounds[1:] - bounds[:-1])).astype(np.int64)
        if self._anchors is None:
            return self.rows()[places]
        with self.part.segment.guard:
            return self._finders[0].locate(self._anchors[places])

    def spotter(self) -> Spotter:
        segment = self.part.segment
        source, target = segment.words[self.side], segment.words[1 - self.side]
        return Spotter(segment.structures, self.side, source.spellings, target.spellings)

    def spots(self) -> tuple[list[Spot], Int64s]:
        """The distinct spots of all the hits, and each hit's among them."""
        rows = self.rows()

        def describe(share: int, shares: int) -> tuple[list[Spot], Int64s]:
            own = rows[len(rows) * share // shares : len(rows) * (share + 1) // shares]
            return self.spotter().describe(own, False)

        numbers: dict[Spot, int] = {}
        of_hits = []
        with self.part.segment.guard:
            for spots, described in in_shares(describe, 600 * len(rows)):
                renumbered = [numbers.setdefault(spot, len(numbers)) for spot in spots]
                of_hits.append(np.array(renumbered, np.int64)[described[:, 0]])
        return list(numbers), np.concatenate(of_hits)

    def _in_shares(self, finder: Finder, find: Callable[[int, int, int], Int64s]) -> list[Int64s]:
        cost = finder.bytes_to_scan / 30 + finder.candidates * (100 if self.side == RIGHT else 20)
        return in_shares(lambda share, shares: find(share, share + 1, shares), cost)


def keys_of(rows: Int64s) -> Int64s:
    """For each hit, a number that no other has, and that rises through the text."""
    return rows[:, PAIR] << 32 | rows[:, FIRST]


_NO_ROWS = np.empty((0, 4), np.int64)
