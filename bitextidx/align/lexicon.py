"""How often words were linked: guessed at first, then counted, and laid out for looking up."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from bitextidx.align import _counts
from bitextidx.align.sentences import Sentences, count
from bitextidx.align.vocabulary import TRAIT_VALUES, Vocabulary
from bitextidx.arrays import Floats, Int32s, Int64s, starts_of

_COMPANIONS = 6  # guessed for each word
_VISITS = 200  # sentences read for each word's guess
_NEGLIGIBLE = 0.002  # of the rarer stem's links
_TRAIT_DOUBT = 5
_BATCH = 1 << 21


@dataclass(frozen=True)
class Counts:
    """A sparse table of pairs of words."""

    left: Int32s
    right: Int32s
    values: Floats

    @classmethod
    def total(cls, tables: Iterable[Counts]) -> Counts:
        """The sum of the tables, with each cell once. They are read a few at a time."""
        waiting = [cls(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0, np.float32))]
        for table in tables:
            waiting.append(table)
            if sum(len(table.values) for table in waiting[1:]) > _BATCH:
                waiting = [_add_up(waiting)]
        return _add_up(waiting)

    def transposed(self) -> Counts:
        return Counts(self.right, self.left, self.values)

    def scaled(self, factor: float) -> Counts:
        return Counts(self.left, self.right, self.values * np.float32(factor))


def _add_up(tables: list[Counts]) -> Counts:
    left = np.concatenate([table.left for table in tables])
    right = np.concatenate([table.right for table in tables])
    values = np.concatenate([table.values for table in tables])
    starts = starts_of(count(left, left.max(initial=0) + 1))
    return Counts(*_counts.add_up(left, right, values, starts, right.max(initial=0) + 1))


def guess(words: Sentences, counts: Int64s, others: Sentences, other_counts: Int64s) -> Counts:
    """Share out half of each word's tokens among the `others` that most keep it company."""
    best = np.zeros((len(counts), _COMPANIONS), np.int32)
    dice = np.zeros(best.shape, np.float32)
    pairs, starts = _counts.sentences_of(words.ids, words.starts, counts, _VISITS)
    _counts.companions(pairs, starts, counts, others.ids, others.starts, other_counts, best, dice)
    found = dice > 0
    rows = np.nonzero(found)[0].astype(np.int32)
    scores = dice[found].astype(float)
    scores *= scores * scores
    shares = scores / np.bincount(rows, scores)[rows]
    return Counts(rows, best[found], (shares * (counts[rows] - 1) / 2).astype(np.float32))


@dataclass(frozen=True)
class Entries:
    """One language's stems. Stem `s` was linked to `partners[starts[s]:starts[s + 1]]`.

    A pair is listed only under its rarer stem. Every list is then short, even that of "the", and
    a sentence's lists can be read whole instead of looking up each pair of its tokens.
    """

    totals: Floats
    starts: Int64s
    partners: Int32s
    counts: Floats


def entries(words: Counts, left: Vocabulary, right: Vocabulary) -> tuple[Entries, Entries]:
    """Both languages' entries, for every way to cut a word."""
    left_totals = np.zeros(left.stem_count, np.float32)
    right_totals = np.zeros(right.stem_count, np.float32)
    under_left, under_right = [], []
    for left_stems, right_stems in zip(left.stems.T, right.stems.T, strict=True):
        stems = _add_up([Counts(left_stems[words.left], right_stems[words.right], words.values)])
        left_totals += np.bincount(stems.left, stems.values, left.stem_count)
        right_totals += np.bincount(stems.right, stems.values, right.stem_count)
        of_left, of_right = left_totals[stems.left], right_totals[stems.right]
        kept = stems.values > _NEGLIGIBLE * np.minimum(of_left, of_right)
        under_left.append(_cells(stems, np.flatnonzero(kept & (of_left <= of_right))))
        under_right.append(_cells(stems, np.flatnonzero(kept & (of_left > of_right))).transposed())
    return _list(under_left, left_totals), _list(under_right, right_totals)


def _cells(table: Counts, chosen: Int64s) -> Counts:
    return Counts(table.left[chosen], table.right[chosen], table.values[chosen])


def _list(tables: list[Counts], totals: Floats) -> Entries:
    table = _add_up(tables)
    return Entries(totals, starts_of(count(table.left, len(totals))), table.right, table.values)


def priors(words: Counts, left: Vocabulary, right: Vocabulary) -> Floats:
    """For each trait, how much more often than by chance its values meet in a new pair of words."""
    novel = np.minimum(words.values, 1)
    tables = []
    for of_left, of_right in zip(left.traits.T, right.traits.T, strict=True):
        cells = (of_left.astype(np.int32) * TRAIT_VALUES)[words.left] + of_right[words.right]
        seen = np.bincount(cells, novel, TRAIT_VALUES**2).reshape(TRAIT_VALUES, -1)
        expected = np.outer(seen.sum(1), seen.sum(0)) / max(seen.sum(), 1)
        tables.append((seen + _TRAIT_DOUBT) / (expected + _TRAIT_DOUBT))
    return np.array(tables, np.float32)
