"""Beads: a few consecutive sentences of a document, with those that translate them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bitextidx.arrays import Booleans, Floats, Int64s, starts_of

LONGEST = 4
"""Sentences in one side of a bead. The kernels read it from the shape of their scores."""


@dataclass(frozen=True)
class Beads:
    """Column 0 is the source and column 1 the target. An omitted sentence has an empty side."""

    starts: Int64s
    ends: Int64s
    probabilities: Floats

    @classmethod
    def along(cls, path: Int64s, probabilities: Floats) -> Beads:
        """The steps of a path of (source, target) points."""
        return cls(path[:-1], path[1:], probabilities)

    @classmethod
    def none(cls) -> Beads:
        return cls.along(np.zeros((1, 2), np.int64), np.zeros(0))

    @classmethod
    def joined(cls, parts: Sequence[Beads]) -> Beads:
        return cls(
            np.concatenate([part.starts for part in parts]),
            np.concatenate([part.ends for part in parts]),
            np.concatenate([part.probabilities for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.probabilities)

    def __getitem__(self, chosen: Booleans | Int64s | slice) -> Beads:
        return Beads(self.starts[chosen], self.ends[chosen], self.probabilities[chosen])

    @property
    def sizes(self) -> Int64s:
        return self.ends - self.starts

    @property
    def matched(self) -> Booleans:
        """Which beads have sentences on both sides."""
        return np.asarray((self.sizes > 0).all(axis=1))

    def totals(self, column: int, running: Floats | Int64s) -> Floats:
        """Each bead's sum, on one side, of a quantity whose running total is given."""
        return (running[self.ends[:, column]] - running[self.starts[:, column]]).astype(float)

    def sentences(self, column: int) -> Int64s:
        """The sentences of one side of each bead, in a row."""
        sizes = self.sizes[:, column]
        shifts = self.starts[:, column] - starts_of(sizes)[:-1]
        return np.asarray(np.repeat(shifts, sizes) + np.arange(sizes.sum()))
