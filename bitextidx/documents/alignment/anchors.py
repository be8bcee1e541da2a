"""Anchors: source and target sentences that share a rare word, wherever they are."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from bitextidx.arrays import Floats, Int64s, select_runs, starts_of
from bitextidx.documents.alignment.lexicon import TermTable
from bitextidx.documents.alignment.side import DocumentSide

_PER_SENTENCE = 20  # anchors; the rarest words are taken until there are so many
_LIKELY = 0.25  # the least probability of a translation that may anchor
_WEIGHT = 0.5  # the words of a sentence are not independent


@dataclass(frozen=True)
class Anchors:
    rows: Int64s
    columns: Int64s
    scores: Floats

    def __add__(self, other: Anchors) -> Anchors:
        return Anchors(
            np.append(self.rows, other.rows),
            np.append(self.columns, other.columns),
            np.append(self.scores, other.scores),
        )

    def chain(self, most: int) -> Int64s:
        """The longest rising run of (source, target) points among the `most` best anchors."""
        best = np.argsort(-self.scores, kind="stable")[:most]
        best = best[np.lexsort((-self.columns[best], self.rows[best]))]
        tails: list[int] = []
        depths = []
        for column in self.columns[best].tolist():
            depths.append(depth := bisect_left(tails, column))
            tails[depth : depth + 1] = [column]
        chain: list[int] = []
        for anchor, depth in zip(best[::-1].tolist(), depths[::-1], strict=True):
            if depth == len(tails) - len(chain) - 1:
                chain.append(anchor)
        return np.column_stack([self.rows[chain[::-1]], self.columns[chain[::-1]]])


def find_anchors(table: TermTable, source: DocumentSide, target: DocumentSide) -> Anchors:
    """Anchors from the likely translations in `table`, which is from source to target."""
    own_terms, row_starts, rows = _postings(source)
    other_terms, column_starts, columns = _postings(target)
    entries, entry_starts = select_runs(table.starts, own_terms)
    own = np.repeat(np.arange(len(own_terms)), np.diff(entry_starts))
    probabilities = table.confirmed[entries] / table.totals[own_terms[own]]
    usable = (probabilities > _LIKELY) & np.isin(table.partners[entries], other_terms)
    own, probabilities = own[usable], probabilities[usable]
    other = np.searchsorted(other_terms, table.partners[entries[usable]])

    heights, widths = np.diff(row_starts)[own], np.diff(column_starts)[other]
    rarest = np.argsort(heights * widths, kind="stable")
    rarest = rarest[np.cumsum((heights * widths)[rarest]) <= _PER_SENTENCE * len(source)]
    scores = _WEIGHT * np.log1p(probabilities * len(target) / np.maximum(heights, widths))

    row_places, _ = select_runs(row_starts, own[rarest])
    entry_of_row = np.repeat(rarest, heights[rarest])
    column_places, _ = select_runs(column_starts, other[entry_of_row])
    repeats = widths[entry_of_row]
    return Anchors(
        np.repeat(rows[row_places], repeats),
        columns[column_places],
        np.repeat(scores[entry_of_row], repeats),
    )


def _postings(side: DocumentSide) -> tuple[Int64s, Int64s, Int64s]:
    """A side's distinct terms, where each one's sentences start, and those sentences."""
    sentences = np.repeat(np.arange(len(side)), np.diff(side.starts))
    keys = np.sort(side.terms.astype(np.int64) * len(side) + sentences)
    terms, sentences = np.divmod(keys[np.diff(keys, prepend=-1) > 0], len(side))
    terms, counts = np.unique(terms, return_counts=True)
    return terms, starts_of(counts), sentences
