"""What the HMMs align: subpairs, which are pairs cut to a bounded length, each only once."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import xxhash

from bitextidx.align.hmm.folded import FoldedText
from bitextidx.align.links import Links
from bitextidx.arrays import Int64s, starts_of

LONGEST = 250
"""Tokens on either side of a subpair, give or take rounding. A place must fit a byte."""
_MOST_DRIFT = 0.15  # of a pair's length: how far off the diagonal an anchor may lie
_CHANCE_LETTERS = 3  # words no longer than this are often spelled alike by chance


@dataclass(frozen=True)
class Subpairs:
    """Pair `p` is subpairs `firsts[p]:firsts[p + 1]`. The starts count tokens from the text's."""

    firsts: Int64s
    left_starts: Int64s
    right_starts: Int64s

    @classmethod
    def cut(cls, left: FoldedText, right: FoldedText) -> Subpairs:
        """Cut both sides of each long pair into the same number of parts."""
        longest = np.maximum(left.lengths, right.lengths)
        long = np.flatnonzero(longest > LONGEST).tolist()
        cuts = [_cuts(left.part(pair, pair + 1), right.part(pair, pair + 1)) for pair in long]
        counts = np.ones(len(left), np.int64)
        counts[long] = [len(own) for own in cuts]
        firsts = starts_of(counts)
        starts = np.repeat([left.starts, right.starts], np.append(counts, 1), axis=1)
        for pair, own in zip(long, cuts, strict=True):
            starts[:, firsts[pair] : firsts[pair + 1]] += own.T
        return cls(firsts, *starts)

    def apply(self, left: FoldedText, right: FoldedText) -> tuple[FoldedText, FoldedText]:
        return replace(left, starts=self.left_starts), replace(right, starts=self.right_starts)

    def part(self, first: int, end: int) -> Subpairs:
        """Those of a stretch of pairs."""
        own = slice(self.firsts[first], self.firsts[end] + 1)
        firsts = self.firsts[first : end + 1] - self.firsts[first]
        return Subpairs(firsts, self.left_starts[own], self.right_starts[own])

    def join(self, links: Links) -> Links:
        """The pairs' links, from those of their subpairs."""
        first = np.repeat(self.firsts[:-1], np.diff(self.firsts))
        left, right = (
            places
            + np.repeat((starts[:-1] - starts[first]).astype(np.int32), np.diff(links.starts))
            for places, starts in ((links.left, self.left_starts), (links.right, self.right_starts))
        )
        return Links(left, right, links.starts[self.firsts])


def _cuts(left: FoldedText, right: FoldedText) -> Int64s:
    """Where one pair's subpairs begin: at even steps along a line through its anchors."""
    path = np.array([(0, 0), *_anchors(left, right), (len(left.ids), len(right.ids))])
    distances = starts_of(np.diff(path, axis=0).max(axis=1))
    steps = np.linspace(0, distances[-1], -(-distances[-1] // LONGEST), endpoint=False)
    return np.column_stack([np.interp(steps, distances, side) for side in path.T]).astype(np.int64)


def _anchors(left: FoldedText, right: FoldedText) -> list[tuple[int, int]]:
    """The longest rising chain of names and numbers that occur once on each side."""
    lefts, rights = _singles(left), _singles(right)
    matches = sorted(
        (i, rights[word])
        for word, i in lefts.items()
        if word in rights and abs(i / len(left.ids) - rights[word] / len(right.ids)) < _MOST_DRIFT
    )
    ends: list[int] = []  # for each length of chain, the least place on the right where one ends
    lengths = []
    for _, j in matches:
        lengths.append(bisect_left(ends, j))
        ends[lengths[-1] : lengths[-1] + 1] = [j]
    chain: list[tuple[int, int]] = []
    for match, length in zip(reversed(matches), reversed(lengths), strict=True):
        if length == len(ends) - len(chain) - 1:
            chain.append(match)
    return chain[::-1]


def _singles(sentence: FoldedText) -> dict[str, int]:
    """The place of each word that occurs once, unless it is short enough to match by chance."""
    ids, places, counts = np.unique(sentence.ids, return_index=True, return_counts=True)
    words = (sentence.words[word] for word in ids[counts == 1].tolist())
    singles = zip(words, places[counts == 1].tolist(), strict=True)
    return {word: place for word, place in singles if len(word) > _CHANCE_LETTERS or word.isdigit()}


def first_copies(left: FoldedText, right: FoldedText) -> Int64s:
    """For each pair, the first that equals it, or -1 if it has an empty side.

    Copies would vouch for each other's links, which leaving one pair out is there to prevent.
    """
    digests = np.zeros(len(left), np.uint64)
    for seed, side in enumerate((left, right)):
        ids, spans = side.ids.data, pairwise(side.starts.tolist())
        digests ^= np.array([xxhash.xxh3_64_intdigest(ids[a:b], seed) for a, b in spans], np.uint64)
    _, firsts, kinds = np.unique(digests, return_index=True, return_inverse=True)
    return np.where((left.lengths > 0) & (right.lengths > 0), firsts[kinds], -1)
