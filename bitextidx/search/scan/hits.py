"""A query's hits in one segment, as rows of integers, found no sooner than they are needed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import ceil

import numpy as np

from bitextidx.arrays import Booleans, Int64s
from bitextidx.search.query.patterns import patterns_of
from bitextidx.search.query.syntax import Query
from bitextidx.search.records import Hit
from bitextidx.search.scan._find import Finder
from bitextidx.search.scan.threads import in_shares
from bitextidx.search.spotting._spots import Spotter
from bitextidx.search.spotting._turns import thin
from bitextidx.store.layout import RIGHT
from bitextidx.store.segment import Segment
from bitextidx.store.snapshot import Part

PAIR, FIRST, LENGTH, SKIPPED = range(4)
"""The columns of a row: see `Finder.find`."""

Spot = tuple[str, ...]
"""A spot's tokens, with "" at each gap. Empty for a hit that has no spot."""

GAP = -1
Row = list[int]
SpotCount = tuple[tuple[int, ...], int, Row]
"""A spot's word numbers with GAP at each gap, how many hits have it, and the first of them."""

_FREQUENT = 100  # with more candidates, hits are counted and sampled without decoding them all
_FIRST_PAGE = 25
_SAMPLE_STEP = 5  # hits from each place where a sample looks
_LOOKED_AT, _KEPT = 1.2, 0.25  # of a sample's size, where it can be thinned by biword
_MODEST = 4  # of up to so many times that size, every anchor is looked at
_GOLDEN = (5**0.5 - 1) / 2


class Hits:
    def __init__(self, part: Part, side: int, query: Query) -> None:
        self.part = part
        self.side = side
        segment = part.segment
        self._rows: Int64s | None = None
        self._tallied: tuple[list[SpotCount], Int64s] | None = None
        with segment.guard:
            patterns = patterns_of(
                query, segment.words[side], tokenized=bool(segment.shape.tokenized)
            )
            self._finders = [Finder(segment.structures, side, p.terms, p.skips) for p in patterns]
        self._anchors: Int64s | None = None
        self._is_frequent_word = False
        if len(patterns) == 1 and (finder := self._finders[0]).candidates > _FREQUENT:
            if len(patterns[0].terms) == 1:
                self._is_frequent_word = True
            elif finder.is_direct:
                with segment.guard:
                    self._anchors = np.concatenate(self._in_shares(finder, finder.find_anchors))

    def __len__(self) -> int:
        if self._is_frequent_word:
            return self._finders[0].candidates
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

    def walk(self, skip: int) -> Iterator[list[int]]:
        """The rows from the `skip`-th on. The first page costs no pass over the others."""
        if len(self) > _FIRST_PAGE + skip and self._rows is None:
            with self.part.segment.guard:
                anchors = self._anchors
                if anchors is None:
                    anchors = self._finders[0].find_anchors(0, 1, 1, _FIRST_PAGE + skip)
                first = self._finders[0].locate(anchors[: _FIRST_PAGE + skip])
            yield from first[skip:].tolist()
            skip = max(skip, len(first))
        for row in self.rows()[skip:]:
            yield row.tolist()

    def keep(self, wanted: Booleans) -> None:
        """Drop the hits that are not `wanted`."""
        self._rows = self.rows()[wanted]
        self._is_frequent_word, self._anchors, self._tallied = False, None, None

    def sample(self, size: int) -> Int64s:
        """Hits from all over the segment, in order, and the same ones every time: all of them if
        they are `size` at the most, and else as telling as a random `size`.

        An anchor's biword foretells the translation. So where anchors come cheap, more are looked
        at, and fewer decoded: the shortest few of each biword.
        """
        if len(self) <= size:
            return self.rows()
        is_modest = len(self) <= size * _MODEST
        looked_at = len(self) if is_modest else ceil(size * _LOOKED_AT)
        with self.part.segment.guard:
            if self._is_frequent_word:
                step = looked_at if is_modest else _SAMPLE_STEP
                shares = ceil(looked_at / step)
                anchors = self._finders[0].find_anchors(0, shares, shares, step)
            elif self._anchors is not None:
                anchors = _spread(self._anchors, looked_at)
            else:
                return _spread(self.rows(), size)
            kept = thin(self.part.segment.structures, anchors, ceil(size * _KEPT))
            return self._finders[0].locate(kept)

    def spots(self) -> tuple[list[Spot], Int64s]:
        """The distinct spots of all the hits, and each hit's among them."""
        rows = self.rows()

        def describe(share: int, shares: int) -> tuple[list[Spot], Int64s]:
            own = rows[len(rows) * share // shares : len(rows) * (share + 1) // shares]
            return Spotter(self.part, self.side).describe(own, False)

        numbers: dict[Spot, int] = {}
        of_hits = []
        with self.part.segment.guard:
            for spots, described in in_shares(describe, 600 * len(rows)):
                renumbered = [numbers.setdefault(spot, len(numbers)) for spot in spots]
                of_hits.append(np.array(renumbered, np.int64)[described[:, 0]])
        return list(numbers), np.concatenate(of_hits)

    def tally(self) -> list[SpotCount]:
        """The distinct spots, in the order in which they first occur."""
        return self._tally()[0]

    def spot_numbers(self) -> Int64s:
        """For each hit, its spot's place in `tally()`."""
        return self._tally()[1]

    def tokens(self, words: tuple[int, ...]) -> Spot:
        """A spot's words as strings."""
        spellings = self.part.segment.words[1 - self.side].spellings
        return tuple("" if word == GAP else spellings[word] for word in words)

    def translation(self, row: Row) -> str:
        """A hit's spot as its sentence spells it."""
        return self.show(row).translation

    def show(self, row: Row, copies: int = 1) -> Hit:
        with self.part.segment.guard:
            return Spotter(self.part, self.side).show(row, copies)

    def _tally(self) -> tuple[list[SpotCount], Int64s]:
        if self._tallied is None:
            rows = self.rows()
            with self.part.segment.guard:
                spots, described = Spotter(self.part, self.side).describe(rows, False, True)
            _, firsts, counts = np.unique(described[:, 0], return_index=True, return_counts=True)
            tally = list(zip(spots, counts.tolist(), rows[firsts].tolist(), strict=True))
            self._tallied = tally, described[:, 0]
        return self._tallied

    def _in_shares(self, finder: Finder, find: Callable[[int, int, int], Int64s]) -> list[Int64s]:
        cost = finder.bytes_to_scan / 30 + finder.candidates * (100 if self.side == RIGHT else 20)
        return in_shares(lambda share, shares: find(share, share + 1, shares), cost)


def pairs_with(segment: Segment, side: int, words: list[int]) -> Int64s:
    """The pairs, counted from 0 and in order, that have any of these words on that side."""
    with segment.guard:
        return np.unique(Finder(segment.structures, side, [words], [0]).find()[:, PAIR])


def _spread(items: Int64s, size: int) -> Int64s:
    """One from each of `size` equal stretches, at a varying place, lest a regular corpus alias."""
    if len(items) <= size:
        return items
    bounds = np.arange(size + 1) * len(items) // size
    within = np.arange(size) * _GOLDEN % 1 * (bounds[1:] - bounds[:-1])
    return items[bounds[:-1] + within.astype(np.int64)]


def keys_of(rows: Int64s) -> Int64s:
    """For each hit, a number that no other has, and that rises through the text."""
    return rows[:, PAIR] << 32 | rows[:, FIRST]


_NO_ROWS = np.empty((0, 4), np.int64)
