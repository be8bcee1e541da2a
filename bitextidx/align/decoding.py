"""From the two directions' probabilities to links."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from bitextidx.align.links import Links
from bitextidx.align.sentences import Sentences
from bitextidx.align.soft import BACKWARD, CERTAIN, FORWARD, LEFT, RIGHT
from bitextidx.align.training import Chunk
from bitextidx.arrays import Booleans, Int32s, Int64s

_FIXED = 0.8  # of the links between two words, counting two more that have other neighbours
_UNLINKED = -1
_MIXER = 0x2545F4914F6CDD1D


def decode(chunks: Sequence[Chunk]) -> Iterator[Links]:
    """The links that the two directions, on average, find more likely than not.

    An unlinked word shares its neighbour's link if it stands beside nearly every link between
    those two words. So fixed expressions stay whole: "often" gets "a menudo", not "menudo".
    """
    if not chunks:
        return
    first = chunks[0]
    spelled = [
        np.array([word[:1].isalpha() for word in side.words], bool)
        for side in (first.left, first.right)
    ]
    fixed = _fixed_expressions(_Likely(chunk, spelled) for chunk in chunks)
    for chunk in chunks:
        likely = _Likely(chunk, spelled)
        keys = [likely.keys]
        for links, expressions, move in likely.expressions():
            keys.append(likely.keys[links[_among(expressions, fixed)]] + move)
        yield _links(np.sort(np.concatenate(keys), kind="stable"), chunk)


class _Likely:
    """A chunk's likely links. A key is two tokens, or two words, the left in its high half."""

    def __init__(self, chunk: Chunk, spelled: list[Booleans]) -> None:
        soft = chunk.links
        likely = soft.rows[:, FORWARD].astype(int) + soft.rows[:, BACKWARD] > CERTAIN
        left, right = soft.tokens(LEFT, chunk.left)[likely], soft.tokens(RIGHT, chunk.right)[likely]
        self.keys = left << 32 | right
        self.word_keys = chunk.left.ids[left].astype(np.int64) << 32 | chunk.right.ids[right]
        self._sides = [(chunk.left, left, spelled[0], 1 << 32), (chunk.right, right, spelled[1], 1)]

    def expressions(self) -> Iterator[tuple[Int64s, Int64s, int]]:
        """For each side, and a step back or on: the links that have a word there which is unlinked
        or shares them, a hash of each with that word, and what moves a link's key to it."""
        for side, (sentences, linked, spelled, unit) in enumerate(self._sides):
            is_word = np.append(spelled[sentences.ids], False)
            joins_last = is_word & np.roll(is_word, 1)
            joins_last[sentences.starts] = False
            partners = np.full(len(is_word), _UNLINKED)
            partners[linked] = others = self._sides[1 - side][1]
            for on, step in enumerate((-1, 1)):
                theirs = partners[linked + step]
                fits = joins_last[linked + on] & ((theirs == _UNLINKED) | (theirs == others))
                links = np.flatnonzero(fits)
                beside = sentences.ids[linked[links] + step].astype(np.int64) << 2 | side << 1 | on
                yield links, self.word_keys[links] * _MIXER + beside, step * unit


def _fixed_expressions(chunks: Iterator[_Likely]) -> Int64s:
    """Their hashes, in order."""
    linked, hashes, owners = [], [], []
    for likely in chunks:
        linked.append(likely.word_keys)
        for links, expressions, _ in likely.expressions():
            hashes.append(expressions)
            owners.append(likely.word_keys[links])
    distinct, firsts, counts = np.unique(np.concatenate(hashes), True, return_counts=True)
    words, everywhere = np.concatenate(owners)[firsts[counts > 1]], np.concatenate(linked)
    everywhere.sort()
    totals = np.searchsorted(everywhere, words, "right") - np.searchsorted(everywhere, words)
    fixed: Int64s = distinct[counts > 1][counts[counts > 1] >= _FIXED * (totals + 2)]
    return fixed


def _among(values: Int64s, ordered: Int64s) -> Booleans:
    return np.searchsorted(ordered, values, "right") > np.searchsorted(ordered, values)


def _links(keys: Int64s, chunk: Chunk) -> Links:
    keys = keys[np.diff(keys, prepend=-1) != 0]
    starts = np.searchsorted(keys, chunk.left.starts << 32)

    def places(tokens: Int64s, sentences: Sentences) -> Int32s:
        return (tokens - np.repeat(sentences.starts[:-1], np.diff(starts))).astype(np.int32)

    return Links(places(keys >> 32, chunk.left), places(keys & 0xFFFFFFFF, chunk.right), starts)
