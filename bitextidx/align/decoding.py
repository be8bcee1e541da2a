"""From soft links to links."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bitextidx.align.links import Links
from bitextidx.align.sentences import Sentences, count
from bitextidx.align.soft import BACKWARD, CERTAIN, FORWARD, LEFT, RIGHT, SoftLinks
from bitextidx.align.vocabulary import PUNCTUATION, WORD, Vocabulary
from bitextidx.arrays import Flags, Int64s

_LIKELY = 0.47  # the mean of the two directions
_FREQUENT = 0.003  # of all tokens
_SELDOM = 0.2  # as often as other words
_ATTACH = 0


@dataclass(frozen=True)
class Leaners:
    """The words that lean on the next one, as articles and prepositions do.

    They are frequent, and all but never come last in a clause.
    """

    leans: Flags
    punctuation: Flags

    @classmethod
    def of(cls, sentences: Sentences, vocabulary: Vocabulary) -> Leaners:
        punctuation, counts = vocabulary.shapes == PUNCTUATION, vocabulary.counts
        last = _last_in_clause(sentences, punctuation)
        seldom_last = count(sentences.ids[last], len(counts)) < _SELDOM * last.mean() * counts
        frequent = counts > max(_FREQUENT * len(sentences.ids), 10)
        return cls(frequent & seldom_last & (vocabulary.shapes == WORD), punctuation)

    def before(self, sentences: Sentences, linked: Int64s) -> Flags:
        """Which of the `linked` tokens have an unlinked word leaning on them."""
        leans = self.leans[sentences.ids]
        free = leans & ~_last_in_clause(sentences, self.punctuation)
        free[linked] = False
        return free[linked - 1] & ~leans[linked]


def _last_in_clause(sentences: Sentences, punctuation: Flags) -> Flags:
    last = np.roll(punctuation[sentences.ids], -1)
    last[sentences.starts[1:] - 1] = True
    return last


def decode(
    soft: SoftLinks, sides: tuple[Sentences, Sentences], leaners: tuple[Leaners, Leaners]
) -> Links:
    """The likely links, and those that an unlinked word shares with the word it leans on."""
    likely = soft.rows[:, FORWARD].astype(int) + soft.rows[:, BACKWARD] > 2 * _LIKELY * CERTAIN
    left, right = (soft.tokens(side, sides[side])[likely] for side in (LEFT, RIGHT))
    keys = left << 32 | right
    if _ATTACH:
        on_left = keys[leaners[LEFT].before(sides[LEFT], left)] - (1 << 32)
        on_right = keys[leaners[RIGHT].before(sides[RIGHT], right)] - 1
        keys = np.sort(np.concatenate([keys, on_left, on_right]))
    starts = np.searchsorted(keys, sides[LEFT].starts << 32)
    left, right = (
        (tokens - np.repeat(side.starts[:-1], np.diff(starts))).astype(np.int32)
        for tokens, side in zip((keys >> 32, keys & 0xFFFFFFFF), sides, strict=True)
    )
    return Links(left, right, starts)
