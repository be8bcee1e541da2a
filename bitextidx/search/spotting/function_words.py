"""Tells function words from the corpus's own statistics, in any language."""

from __future__ import annotations

from bitextidx.store.segment import Segment
from bitextidx.store.snapshot import Snapshot
from bitextidx.text.folding import fold, plain

_LEAST_COUNT = 20
_LEAST_SHARE = 1 / 700
_LOYAL = 0.75


class FunctionWords:
    """A function word is frequent, and loose: it lacks one translation that it nearly always has.

    That leaves out a corpus's favourite nouns, which are frequent but loyal. The statistics are
    those of the largest segment.
    """

    def __init__(self, snapshot: Snapshot, side: int) -> None:
        self._segment = max((part.segment for part in snapshot.parts), key=len, default=None)
        self._side = side
        self._known: dict[str, bool] = {}

    def __contains__(self, word: object) -> bool:
        word = str(word)
        if word not in self._known:
            self._known[word] = self._segment is not None and self._judge(self._segment, word)
        return self._known[word]

    def _judge(self, segment: Segment, word: str) -> bool:
        words, structures = segment.words[self._side], segment.structures
        folded = fold(word)
        with segment.guard:
            numbers = [
                n for n in words.with_plain(plain(word)) if fold(words.spellings[n]) == folded
            ]
            count = sum(structures.count(self._side, n) for n in numbers)
            if count < max(_LEAST_COUNT, _LEAST_SHARE * segment.tokens(self._side)):
                return False
            loyal = sum(structures.count_one_to_one(self._side, n)[1] for n in numbers)
        return loyal < _LOYAL * count


def is_punctuation(token: str) -> bool:
    return not token[:1].isalnum() and not any(map(str.isalnum, token))
