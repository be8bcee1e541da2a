"""Tells function words from the corpus's own statistics, in any language."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Set
from functools import cached_property

from bitextidx.store.snapshot import Snapshot
from bitextidx.text import characters
from bitextidx.text.folding import fold

_LEAST_COUNT = 20
_LEAST_SHARE = 1 / 700  # of all tokens: about the commonest fifty words of a European language
_SPELLINGS = 3  # a word's count may be spread over so many: "the", "The", "THE"
_LOYAL_SHARE = 0.75  # of a content word's uses have its commonest translation
_LINKED_SHARE, _SEVERAL_SHARE = 0.9, 0.6  # or fewer have, if it is hardly ever left untranslated
_ALONE_SHARE = 0.15  # of a Chinese character's uses translate a whole word, if it is a word itself


class FunctionWords(Set[str]):
    """A function word is frequent, and lacks one translation that it nearly always has.

    That leaves out a corpus's favourite nouns, which are frequent too. The statistics are those of
    the largest segment. The set holds folded words, and answers for any spelling.
    """

    def __init__(self, snapshot: Snapshot, side: int) -> None:
        self._part = max(snapshot.parts, key=lambda part: part.entry.pairs, default=None)
        self._side = side

    def __contains__(self, word: object) -> bool:
        return fold(str(word)) in self._words

    def __iter__(self) -> Iterator[str]:
        return iter(self._words)

    def __len__(self) -> int:
        return len(self._words)

    @cached_property
    def _words(self) -> frozenset[str]:
        if self._part is None:
            return frozenset()
        segment, side = self._part.segment, self._side
        structures, spellings = segment.structures, segment.words[side].spellings
        least = max(_LEAST_COUNT, int(_LEAST_SHARE * segment.tokens(side)))
        uses = defaultdict(list)
        with segment.guard:
            for word in structures.common_words(side, least // _SPELLINGS):
                counts = structures.count(side, word), *structures.count_one_to_one(side, word)
                uses[fold(spellings[word])].append(counts)
        totals = {word: map(sum, zip(*rows, strict=True)) for word, rows in uses.items()}
        return frozenset(
            word
            for word, (count, alone, loyal) in totals.items()
            if count >= least
            and loyal < (_SEVERAL_SHARE if alone >= _LINKED_SHARE * count else _LOYAL_SHARE) * count
            and not (_is_unspaced(word) and alone < _ALONE_SHARE * count)
        )


def is_punctuation(token: str) -> bool:
    return not token[:1].isalnum() and not any(map(str.isalnum, token))


def _is_unspaced(word: str) -> bool:
    """Whether it is one letter of a script that is written without spaces."""
    return len(word) == 1 and word.isalpha() and ord(word) >= characters.FIRST_UNSPACED
