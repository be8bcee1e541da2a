"""Word-aligned pairs, as the lexicon counts them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bitextidx.align.links import Links
from bitextidx.arrays import Floats, Int32s, Int64s


@dataclass(frozen=True)
class LinkedPairs:
    """Each tuple has the source and the target. A term is -1 if no document has it."""

    terms: tuple[Int32s, Int32s]
    starts: tuple[Int64s, Int64s]
    links: Links

    @classmethod
    def none(cls) -> LinkedPairs:
        terms, starts = np.zeros(0, np.int32), np.zeros(1, np.int64)
        return cls((terms, terms), (starts, starts), Links.none(0))

    def __add__(self, other: LinkedPairs) -> LinkedPairs:
        source, target = (np.append(self.terms[c], other.terms[c]) for c in (0, 1))
        starts = [
            np.append(self.starts[c], other.starts[c][1:] + len(self.terms[c])) for c in (0, 1)
        ]
        return LinkedPairs(
            (source, target), (starts[0], starts[1]), Links.joined([self.links, other.links])
        )

    def uses(self, column: int) -> tuple[Int32s, Int32s, Floats, Int64s]:
        """One side's links as terms, partners, weights, and where each pair's start.

        A token's weights add up to 1. One without a link has the partner -1.
        """
        counts = np.diff(self.links.starts)
        tokens = [
            np.repeat(self.starts[c][:-1], counts) + places
            for c, places in enumerate((self.links.left, self.links.right))
        ]
        fertility = np.bincount(tokens[column], minlength=len(self.terms[column]))
        unlinked = np.flatnonzero(fertility == 0)
        own = np.append(tokens[column], unlinked)
        partners = np.append(
            self.terms[1 - column][tokens[1 - column]], np.full(len(unlinked), -1, np.int32)
        )
        order = np.argsort(own, kind="stable")
        order = order[self.terms[column][own[order]] >= 0]
        own = own[order]
        weights = (1 / np.maximum(fertility[own], 1)).astype(np.float32)
        starts = np.searchsorted(own, self.starts[column])
        return self.terms[column][own], partners[order], weights, starts
