"""The word links of some pairs."""

from __future__ import annotations

from dataclasses import dataclass

from bitextidx.arrays import Int32s, Int64s, Integers, select_runs


@dataclass(frozen=True)
class Links:
    """Pair `p` owns links `starts[p]:starts[p + 1]`, sorted by (left, right), without repeats.

    `left` and `right` count tokens from 0 within the pair's two sentences.
    """

    left: Int32s
    right: Int32s
    starts: Int64s

    def __len__(self) -> int:
        return len(self.starts) - 1

    def of(self, pair: int) -> list[tuple[int, int]]:
        """One pair's links."""
        own = slice(self.starts[pair], self.starts[pair + 1])
        return list(zip(self.left[own].tolist(), self.right[own].tolist(), strict=True))

    def select(self, pairs: Integers) -> Links:
        """The links of the given pairs."""
        places, starts = select_runs(self.starts, pairs)
        return Links(self.left[places], self.right[places], starts)
