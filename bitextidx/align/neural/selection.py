"""Chooses the subpairs that are worth encoding, so that the cost has a bound."""

from __future__ import annotations

import numpy as np

from bitextidx.align.hmm.folded import FoldedText, count
from bitextidx.align.hmm.training import TrainingCorpus
from bitextidx.arrays import Floats, Int64s

BUDGET = 400_000
"""Words encoded for one segment, in both languages: some three minutes of one core."""
_OVERHEAD = 8  # words: what a pair's frames and calls cost, whatever its length


def choose(corpus: TrainingCorpus) -> Int64s:
    """In order: all the subpairs to be aligned, or those with most rare words for their cost."""
    size = len(corpus.left) - len(corpus.known)
    costs = (corpus.left.lengths + corpus.right.lengths)[:size] + _OVERHEAD
    if costs.sum() <= BUDGET:
        return np.arange(size)
    gains = _rarity(corpus.left, corpus.right) + _rarity(corpus.right, corpus.left)
    order = np.argsort(-gains[:size] / costs, kind="stable")
    return np.sort(order[np.cumsum(costs[order]) <= BUDGET])


def _rarity(text: FoldedText, other: FoldedText) -> Floats:
    """For each sentence, the share that it holds of each word's uses, summed over its words.

    Numbers, codes and words that both languages spell alike are left out: spelling links them.
    """
    shared = set(other.words)
    needy = np.array([word.isalpha() and word not in shared for word in text.words])
    shares = (needy / np.maximum(count(text.ids, len(text.words)), 1)).astype(np.float32)
    return np.add.reduceat(shares[text.ids], text.starts[:-1])
