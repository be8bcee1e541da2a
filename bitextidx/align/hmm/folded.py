"""One language's text as the aligner reads it: folded words, and no spacing."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from bitextidx.arrays import Int32s, Int64s, Integers, starts_of
from bitextidx.text.folding import plain
from bitextidx.text.tokens import Text

Key = TypeVar("Key", bound=Hashable)
_BLOCK = 1 << 20


@dataclass(frozen=True)
class FoldedText:
    """Sentence `s` is `ids[starts[s]:starts[s + 1]]`."""

    words: list[str]
    capitals: Int64s
    """By how many tokens each word's capitalised uses outweigh the others."""
    ids: Int32s
    starts: Int64s

    @classmethod
    def of(cls, text: Text) -> FoldedText:
        spellings = text.strings()
        words, numbers = number(map(plain, spellings))
        # A sentence's first word is capitalised anyway, so a use in lower case counts double.
        votes = np.array([1 if word[:1].isupper() else -2 for word in spellings], np.int64)
        capitals = np.zeros(len(words), np.int64)
        np.add.at(capitals, numbers, votes * count(text.ids, len(spellings)))
        return cls(words, capitals, numbers[text.ids], text.starts)

    @classmethod
    def joined(cls, parts: Sequence[FoldedText]) -> FoldedText:
        """One or more parts of one text, in a row."""
        starts = starts_of(np.concatenate([part.lengths for part in parts]))
        return replace(parts[0], ids=np.concatenate([part.ids for part in parts]), starts=starts)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __add__(self, other: FoldedText) -> FoldedText:
        """Both texts in a row. This one's words keep their numbers."""
        words, numbers = number(self.words + other.words)
        capitals = np.zeros(len(words), np.int64)
        np.add.at(capitals, numbers, np.append(self.capitals, other.capitals))
        ids = np.append(self.ids, numbers[len(self.words) :][other.ids])
        return FoldedText(words, capitals, ids, starts_of(np.append(self.lengths, other.lengths)))

    @property
    def lengths(self) -> Int64s:
        return np.diff(self.starts)

    def keep(self, chosen: Integers) -> FoldedText:
        """The chosen sentences, in their present order."""
        mask = np.zeros(len(self), bool)
        mask[chosen] = True
        ids = self.ids[np.repeat(mask, self.lengths)]
        return replace(self, ids=ids, starts=starts_of(self.lengths[mask]))

    def part(self, first: int, end: int) -> FoldedText:
        """A stretch of sentences, without copying it."""
        starts = self.starts[first : end + 1]
        return replace(self, ids=self.ids[starts[0] : starts[-1]], starts=starts - starts[0])


def number(keys: Iterable[Key]) -> tuple[list[Key], Int32s]:
    """The distinct keys, and each key's place among them."""
    places: dict[Key, int] = {}
    numbers = [places.setdefault(key, len(places)) for key in keys]
    return list(places), np.array(numbers, np.int32)


def count(ids: Int32s, size: int) -> Int64s:
    """How often each number occurs. A block at a time, since `bincount` widens all it is given."""
    counts = np.zeros(size, np.int64)
    for first in range(0, len(ids), _BLOCK):
        counts += np.bincount(ids[first : first + _BLOCK], minlength=size)
    return counts
