"""Word translation probabilities, and the lexical weights made from them (Koehn et al. 2003)."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from bitextidx.arrays import Floats, Int64s, Integers
from bitextidx.phrases.extraction import PhraseExtractor

NULL = 0
"""The word that unlinked words count as linked to. It also pads short phrases."""


class LexicalWeights:
    """How often each source word is linked to each target word."""

    def __init__(self) -> None:
        self._pairs = np.array([NULL], np.int64)
        self._counts: Floats = np.zeros(1)

    def add(self, batch: PhraseExtractor, source_ids: Integers, target_ids: Integers) -> None:
        """Count a batch whose tokens are the given words. All batches come before any weighing."""
        found = [
            _pair(source_ids[batch.left_tokens], target_ids[batch.right_tokens]),
            _pair(source_ids[batch.left.last < 0], NULL),
            _pair(NULL, target_ids[batch.right.last < 0]),
        ]
        pairs, counts = np.unique(np.concatenate(found), return_counts=True)
        places = np.searchsorted(self._pairs, pairs)
        known = self._pairs.take(places, mode="clip") == pairs
        self._counts[places[known]] += counts[known]
        self._pairs = np.insert(self._pairs, places[~known], pairs[~known])
        self._counts = np.insert(self._counts, places[~known], counts[~known])

    def weigh(self, sources: Integers, targets: Integers, grids: Integers) -> tuple[Floats, Floats]:
        """lex(source | target) and lex(target | source) of phrase pairs with the given links."""
        bits = np.unpackbits(grids.astype("<u8").view(np.uint8), bitorder="little")
        links = np.flatnonzero(bits)
        row_starts = (links >> 6) * sources.shape[1]
        source_places, target_places = row_starts + (links & 7), row_starts + (links >> 3 & 7)
        source_words, target_words = sources.ravel()[source_places], targets.ravel()[target_places]
        distinct, places = np.unique(_pair(source_words, target_words), return_inverse=True)
        together = self._counts[np.searchsorted(self._pairs, distinct)][places]
        source_totals, target_totals = self._totals
        lone_sources, lone_targets = self._unlinked
        return (
            _product(sources, source_places, together / target_totals[target_words], lone_sources),
            _product(targets, target_places, together / source_totals[source_words], lone_targets),
        )

    @cached_property
    def _totals(self) -> tuple[Floats, Floats]:
        return (
            _sums(self._pairs >> 32, self._counts),
            _sums(self._pairs & 0xFFFFFFFF, self._counts),
        )

    @cached_property
    def _unlinked(self) -> tuple[Floats, Floats]:
        """For each word of each side, w(word | NULL)."""

        def given_null(words: Int64s, others: Int64s) -> Floats:
            counts = _sums(words, self._counts * (others == NULL))
            counts /= max(counts.sum(), 1)
            counts[NULL] = 1
            return counts

        sources, targets = self._pairs >> 32, self._pairs & 0xFFFFFFFF
        return given_null(sources, targets), given_null(targets, sources)


def _pair(sources: Integers | int, targets: Integers | int) -> Int64s:
    return np.asarray(sources, np.int64) << 32 | targets


def _sums(places: Integers, values: Floats, size: int = 0) -> Floats:
    """The sum of the values at each place."""
    return np.bincount(places, values, size).astype(np.float64, copy=False)


def _product(phrases: Integers, places: Integers, weights: Floats, unlinked: Floats) -> Floats:
    """Over each phrase's words, the product of the mean weight of their links."""
    links = np.bincount(places, minlength=phrases.size)
    means = unlinked[phrases.ravel()]
    np.divide(_sums(places, weights, phrases.size), links, out=means, where=links > 0)
    products: Floats = means.reshape(phrases.shape).prod(axis=1)
    return products
