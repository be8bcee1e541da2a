"""Adds the links that an HMM cannot be sure of, since it gives each word just one."""

from __future__ import annotations

import numpy as np

from bitextidx.align.hmm.posteriors import BACKWARD, CERTAIN, FORWARD, LEFT, RIGHT, Posteriors
from bitextidx.align.links import Links
from bitextidx.arrays import Booleans, Floats, Int32s, starts_of

_LIKELY = 0.96  # the sum of both posteriors: guided by the encoder, one sure direction is enough
_LEAST_SIMILARITY = 0.25  # for a word to share its neighbour's link


def grow(links: Links, posteriors: Posteriors, similarities: dict[int, Floats]) -> Links:
    """The `links`, with more for each subpair that has `similarities`."""
    counts = np.diff(links.starts)
    stretches: list[tuple[Int32s, Int32s]] = []
    copied = 0
    for subpair, matrix in sorted(similarities.items()):
        first, end = links.starts[subpair : subpair + 2]
        linked = np.zeros(matrix.shape, bool)
        linked[links.left[first:end], links.right[first:end]] = True
        rows = posteriors.rows[posteriors.starts[subpair] : posteriors.starts[subpair + 1]]
        likely = rows[rows[:, FORWARD].astype(int) + rows[:, BACKWARD] > _LIKELY * CERTAIN]
        linked[likely[:, LEFT], likely[:, RIGHT]] = True
        linked |= _leaning(linked, matrix) | _leaning(linked.T, matrix.T).T
        left, right = np.argwhere(linked).astype(np.int32).T
        stretches += [(links.left[copied:first], links.right[copied:first]), (left, right)]
        counts[subpair], copied = len(left), end
    stretches.append((links.left[copied:], links.right[copied:]))
    left, right = map(np.concatenate, zip(*stretches, strict=True))
    return Links(left, right, starts_of(counts))


def _leaning(linked: Booleans, similarities: Floats) -> Booleans:
    """Links for the unlinked rows whose best match is linked to the next row.

    Such a word, as an article or an auxiliary, says what the other language says with an ending.
    """
    of_next = np.zeros_like(linked)
    of_next[:-1] = linked[1:] & ~linked[:-1].any(axis=1, keepdims=True)
    least = np.maximum(similarities.max(axis=1, keepdims=True), _LEAST_SIMILARITY)
    leaning: Booleans = of_next & (similarities >= least)
    return leaning
