"""What the lengths of a bead's two sides tell, after Gale and Church (1993).

Their difference follows Student's t, since free translations have heavier tails than the normal
distribution. It is weighed against the chance that unrelated sentences have those lengths.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import lgamma, log, pi

import numpy as np

from bitextidx.arrays import Floats, Int64s
from bitextidx.documents.alignment.beads import Beads

DEGREES = 6
"""Of freedom, in Student's t."""
_VARIANCE = 2.0  # of the difference, for each letter of a bead, until it has been estimated
_PRIOR = 10  # beads that the first guesses are worth
_LONG = 400  # letters at which a translator's freedom adds as much variance as chance does
_PADDING = 3  # letters added to each sentence, so that the shortest are not judged by one letter
_PEAK = lgamma((DEGREES + 1) / 2) - lgamma(DEGREES / 2) - log(DEGREES * pi) / 2


@dataclass(frozen=True)
class LengthModel:
    offsets: tuple[Int64s, Int64s]
    """For each side, the letters before each sentence."""
    ratio: float
    """Target letters for each source letter."""
    variance: float = _VARIANCE

    def running(self, column: int) -> Floats:
        """The running total of a side's lengths, in a unit that both sides share."""
        offsets = self.offsets[column]
        scaled = offsets * self.ratio ** (0.5 - column) + _PADDING * np.arange(len(offsets))
        return np.asarray(scaled)

    def refitted(self, beads: Beads) -> LengthModel:
        """The model after one step of EM on some weighted matches."""
        source, target = (beads.totals(column, self.running(column)) for column in (0, 1))
        squares = (source - target) ** 2 / _spread(source, target)
        weights = beads.probabilities * (DEGREES + 1) / (DEGREES + squares / self.variance)
        variance = (weights @ squares + _PRIOR * _VARIANCE) / (beads.probabilities.sum() + _PRIOR)
        prior = self.running(0)[-1] / len(self.offsets[0]) + 1
        ratio = self.ratio * (weights @ target + prior) / (weights @ source + prior)
        return LengthModel(self.offsets, float(ratio), float(variance))

    def log_density(self, source: Floats, target: Floats) -> Floats:
        """Of the difference between a translation's length and its source's."""
        variance = _spread(source, target) * self.variance
        tail = np.log1p((source - target) ** 2 / (variance * DEGREES))
        return np.asarray(_PEAK - 0.5 * np.log(variance) - (DEGREES + 1) / 2 * tail)

    def log_chance(self, column: int, lengths: Floats, sentences: int) -> Floats:
        """The log density of `lengths` for so many random sentences of a side: a gamma's."""
        own = np.diff(self.running(column))
        # As if a few sentences with a common spread had been seen too.
        shape = (len(own) + _PRIOR) / (len(own) * own.var() / own.mean() ** 2 + _PRIOR / 2)
        scale, shape = own.mean() / shape, shape * sentences
        scaled = np.maximum(lengths, _PADDING) / scale
        return np.asarray((shape - 1) * np.log(scaled) - scaled - lgamma(shape) - log(scale))


def _spread(source: Floats, target: Floats) -> Floats:
    mean = (source + target) / 2 + _PADDING
    return np.asarray(mean * (1 + mean / _LONG))
