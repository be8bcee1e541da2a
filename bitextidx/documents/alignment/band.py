"""The part of the grid that is searched.

Point (i, j) of the grid stands for "i source and j target sentences are behind us". An alignment is
a path from one corner to the other, and each of its steps is a bead.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bitextidx.arrays import Booleans, Int64s, starts_of


@dataclass(frozen=True)
class Band:
    """Row `top + r` holds the columns `low[r]:high[r]`. Neither bound ever falls.

    Its cells are numbered row by row. The first and the last are the ends of every path.
    """

    top: int
    low: Int64s
    high: Int64s

    @classmethod
    def around(cls, path: Int64s, radius: int) -> Band:
        """The cells within `radius` rows and columns of a path of (source, target) points."""
        rows, columns = path.T
        every = np.arange(rows[0], rows[-1] + 1)
        before = np.maximum(np.searchsorted(rows, every - radius) - 1, 0)
        after = np.minimum(np.searchsorted(rows, every + radius, "right"), len(rows) - 1)
        low = np.maximum(columns[before] - radius, columns[0])
        high = np.minimum(columns[after] + radius, columns[-1]) + 1
        return cls(int(rows[0]), low, high)

    def __len__(self) -> int:
        return int(self.starts[-1])

    @cached_property
    def starts(self) -> Int64s:
        """The first cell of each row, and last the number of cells."""
        return starts_of(self.high - self.low)

    @cached_property
    def points(self) -> Int64s:
        """Each cell's row and column, as two rows."""
        widths = self.high - self.low
        rows = np.repeat(np.arange(len(widths)) + self.top, widths)
        return np.stack(
            [rows, np.arange(len(self)) - np.repeat(self.starts[:-1] - self.low, widths)]
        )

    def holds(self, rows: Int64s, columns: Int64s) -> Booleans:
        own = np.clip(rows - self.top, 0, len(self.low) - 1)
        return np.asarray(
            (own == rows - self.top) & (self.low[own] <= columns) & (columns < self.high[own])
        )

    def cells(self, rows: Int64s, columns: Int64s) -> Int64s:
        """The numbers of some points, which must lie in the band."""
        return self.starts[rows - self.top] + columns - self.low[rows - self.top]

    def transposed(self) -> Band:
        """The same cells with the documents swapped."""
        columns = np.arange(self.low[0], self.high[-1])
        low = np.searchsorted(self.high, columns, "right") + self.top
        high = np.searchsorted(self.low, columns, "right") + self.top
        return Band(int(self.low[0]), low, high)
