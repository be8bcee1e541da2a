"""What another model says of each possible link, for the HMMs to weigh with their own counts."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bitextidx.arrays import Floats, Int64s


@dataclass(frozen=True)
class LinkPriors:
    """Subpair `p` owns `factors[starts[p]:starts[p + 1]]`, which multiply its emission scores.

    They are a matrix with a row for each left word, or nothing if the subpair has no prior.
    """

    factors: Floats
    starts: Int64s
    damping: float = 1
    """The power to which scores from counts are raised, where they share a prior's say."""

    @classmethod
    def none(cls, subpairs: int) -> LinkPriors:
        return cls(np.zeros(0, np.float32), np.zeros(subpairs + 1, np.int64))

    def part(self, first: int, end: int) -> LinkPriors:
        """Those of a stretch of subpairs, without a copy."""
        return LinkPriors(self.factors, self.starts[first : end + 1], self.damping)
