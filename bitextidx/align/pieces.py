"""The pieces that the HMMs align: pairs cut to a bounded length, and each piece only once."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import xxhash

from bitextidx.align.links import Links
from bitextidx.align.sentences import Sentences
from bitextidx.arrays import Int64s, starts_of

LONGEST = 250
"""Tokens on either side of a piece. A place must fit a byte."""


@dataclass(frozen=True)
class Pieces:
    """Pair `p` is pieces `firsts[p]:firsts[p + 1]`. The starts count tokens from the text's."""

    firsts: Int64s
    left_starts: Int64s
    right_starts: Int64s

    @classmethod
    def cut(cls, left: Sentences, right: Sentences) -> Pieces:
        """Cut both sides of each long pair into the same number of equal parts."""
        counts = np.maximum(-(-np.maximum(left.lengths, right.lengths) // LONGEST), 1)
        firsts = starts_of(counts)
        pair = np.repeat(np.arange(len(left)), counts)
        rank = np.arange(len(pair)) - firsts[pair]
        left_starts, right_starts = (
            np.append(side.starts[pair] + side.lengths[pair] * rank // counts[pair], len(side.ids))
            for side in (left, right)
        )
        return cls(firsts, left_starts, right_starts)

    def apply(self, left: Sentences, right: Sentences) -> tuple[Sentences, Sentences]:
        return replace(left, starts=self.left_starts), replace(right, starts=self.right_starts)

    def join(self, links: Links) -> Links:
        """The pairs' links, from those of their pieces."""
        if len(links) == len(self.firsts) - 1:
            return links
        first = np.repeat(self.firsts[:-1], np.diff(self.firsts))
        left, right = (
            places
            + np.repeat((starts[:-1] - starts[first]).astype(np.int32), np.diff(links.starts))
            for places, starts in ((links.left, self.left_starts), (links.right, self.right_starts))
        )
        return Links(left, right, links.starts[self.firsts])


def originals(left: Sentences, right: Sentences) -> Int64s:
    """For each pair, the first that equals it, or -1 if it has an empty side.

    Copies would vouch for each other's links, which leaving one pair out is there to prevent.
    """
    digests = np.zeros(len(left), np.uint64)
    for seed, side in enumerate((left, right)):
        ids, starts = side.ids.data, side.starts.tolist()
        spans = zip(starts, starts[1:], strict=False)
        digests ^= np.array([xxhash.xxh3_64_intdigest(ids[a:b], seed) for a, b in spans], np.uint64)
    _, firsts, kinds = np.unique(digests, return_index=True, return_inverse=True)
    return np.where((left.lengths > 0) & (right.lengths > 0), firsts[kinds], -1)
