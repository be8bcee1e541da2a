"""Tells from a corpus itself whether the encoder knows its two languages."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from bitextidx.align.hmm.folded import FoldedText
from bitextidx.align.neural.similarity import Metric, Vectors
from bitextidx.arrays import Booleans

_NO_MARGIN, _FULL_MARGIN = 0.03, 0.10  # cosines: of a cipher, and of the least known languages
_PSEUDOCOUNT = 20  # words that are taken to show the full margin, as most languages do


def trust(metric: Metric, sample: Sequence[Vectors], left: FoldedText, right: FoldedText) -> float:
    """From 0 to 1. `left` and `right` hold the words of the `sample`."""
    share = (margin(metric, sample, left, right) - _NO_MARGIN) / (_FULL_MARGIN - _NO_MARGIN)
    return min(max(share, 0.0), 1.0)


def margin(metric: Metric, sample: Sequence[Vectors], left: FoldedText, right: FoldedText) -> float:
    """How much closer a word's best match is in its own translation than in an unrelated one.

    That one is the next in length, since a longer sentence offers more matches by chance. Only
    words that differ between the languages count: any model can match names and numbers.
    """
    foreign = _foreign(left, right), _foreign(right, left)
    order = np.argsort(right.lengths, kind="stable").tolist()
    total, words = _FULL_MARGIN * _PSEUDOCOUNT, _PSEUDOCOUNT
    for own, other in pairwise(order):
        lefts = sample[own][0][foreign[0][own]]
        rights = [sample[each][1][foreign[1][each]] for each in (own, other)]
        if all(map(len, rights)):
            true, chance = (metric.cosines(lefts, each).max(axis=1).sum() for each in rights)
            total, words = total + float(true - chance), words + len(lefts)
    return total / words


def _foreign(text: FoldedText, other: FoldedText) -> list[Booleans]:
    """For each sentence, which of its tokens are words that the `other` language never has."""
    shared = {other.words[word] for word in np.unique(other.ids).tolist()}
    is_foreign = np.array([word[:1].isalpha() and word not in shared for word in text.words])
    return np.split(is_foreign[text.ids], text.starts[1:-1])
