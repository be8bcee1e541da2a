"""How alike two sentences' words are, by a measure that is fitted to the corpus in hand."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bitextidx.align.links import Links
from bitextidx.arrays import Floats, starts_of
from bitextidx.encoder.model import unit_length

Vectors = tuple[Floats, Floats]
"""Those of a subpair's left words, and of its right words."""

_MEAN_PSEUDOCOUNT = 10  # words: the mean of a handful is theirs, not their language's
_HUB_PSEUDOCOUNT = 2  # words: in a short sentence, a word's mean is mostly its translation's doing
_RIDGE = 0.3  # of the mean variance, added to each, so that no direction is blown up


@dataclass(frozen=True)
class Metric:
    """Cosines, after each language's mean is taken off, and then `whitening` is applied."""

    means: Vectors
    whitening: Floats | None = None

    @classmethod
    def centred(cls, sample: Sequence[Vectors]) -> Metric:
        left, right = (
            side.sum(axis=0) / (len(side) + _MEAN_PSEUDOCOUNT) for side in _stacked(sample)
        )
        return cls((left, right))

    def fitted(self, sample: Sequence[Vectors], links: Links) -> Metric:
        """Play down the directions in which linked words differ, as those tell of language and not
        of meaning. This is within-class covariance normalisation (Hatch and others 2006)."""
        if not len(links.left):
            return self
        pairs = np.repeat(np.arange(len(links)), np.diff(links.starts))
        left, right = (
            vectors[starts_of(np.array([len(each[side]) for each in sample]))[pairs] + places]
            - mean
            for side, (vectors, places, mean) in enumerate(
                zip(_stacked(sample), (links.left, links.right), self.means, strict=True)
            )
        )
        differences = left - right
        variances, axes = np.linalg.eigh((differences.T @ differences).astype(float))
        # With fewer links than dimensions, the ridge outweighs what they show.
        ridge = (_RIDGE + len(axes) / len(differences)) * variances.mean() + np.finfo(
            np.float32
        ).eps
        return replace(self, whitening=(axes / np.sqrt(variances + ridge)).astype(np.float32))

    def cosines(self, left: Floats, right: Floats) -> Floats:
        left, right = left - self.means[0], right - self.means[1]
        if self.whitening is not None:
            left, right = left @ self.whitening, right @ self.whitening
        return unit_length(left) @ unit_length(right).T

    def similarities(self, left: Floats, right: Floats) -> Floats:
        """The cosines, less the means of their row and column: a hub is like every word."""
        cosines = self.cosines(left, right)
        height, width = (size + _HUB_PSEUDOCOUNT for size in cosines.shape)
        cosines -= cosines.sum(axis=1, keepdims=True) / width
        cosines -= cosines.sum(axis=0, keepdims=True) / height
        return cosines


def _stacked(sample: Sequence[Vectors]) -> Vectors:
    left, right = map(np.concatenate, zip(*sample, strict=True))
    return left, right
