"""Predicts the spacing between tokens, so that only the exceptions cost bytes.

A gap's context is the classes of the tokens on either side, and whether each has occurred an odd
number of times in the sentence, which tells an opening quote from a closing one. Fifty notable
words (punctuation, mostly) have a class each. Other words are classed by their first byte, so
that reading needs no Unicode tables.
"""

from __future__ import annotations

import struct
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from bitextidx.arrays import Bytes, Int32s, Int64s, Integers
from bitextidx.text import _spacing
from bitextidx.text.tokens import Text

_CLASSES, _FIRST_NOTABLE, _PARITIES = 64, 14, 4
_CONTEXTS = _CLASSES * _CLASSES * _PARITIES
_PREDICTABLE = 16  # the commonest spacings; any other is always an exception
_SAMPLE = 20_000  # sentences to learn from

_SHAPE_OF_FIRST_BYTE = bytearray([1]) * 256
for _shape, (_first, _last) in enumerate(
    [b"09", b"AZ", b"az", b"\xc2\xc2", b"\xc3\xdf", b"\xe0\xe0", b"\xe1\xe1", b"\xe2\xe2",
     b"\xe3\xe9", b"\xea\xed", b"\xee\xef", b"\xf0\xff"],
    start=2,
):  # fmt: skip
    _SHAPE_OF_FIRST_BYTE[_first : _last + 1] = bytes([_shape]) * (_last - _first + 1)


@dataclass(frozen=True)
class Habits:
    """How one text is spaced."""

    notable: dict[bytes, int]
    """The words with a class of their own."""
    spacings: list[bytes]
    table: bytes
    """For each context, the likeliest of `spacings`."""

    def class_of(self, word: bytes) -> int:
        return self.notable.get(word) or _SHAPE_OF_FIRST_BYTE[word[0] if word else 0]

    def classes(self, words: Sequence[bytes]) -> Bytes:
        return _spacing.classes(words, self.notable, _SHAPE_OF_FIRST_BYTE)

    def predict(self, ids: Int32s, starts: Int64s, classes: Bytes) -> Int32s:
        """The likeliest spacing of each gap, laid out as `Text.gaps`."""
        table = np.frombuffer(self.table, np.uint8).astype(np.int32)
        return table.take(_spacing.contexts(ids, starts, classes))

    def to_bytes(self) -> bytes:
        """Deflated: table | notable words, spacings: u32 | each one's size: u32 | their bytes."""
        pieces = [*self.notable, *self.spacings]
        numbers = [len(self.notable), len(self.spacings), *map(len, pieces)]
        return zlib.compress(
            b"".join([self.table, struct.pack(f"<{len(numbers)}I", *numbers), *pieces]), 9
        )

    @staticmethod
    def from_bytes(data: bytes | memoryview) -> Habits:
        """Raises ValueError if `data` is malformed."""
        try:
            data = zlib.decompress(data)
            notable, spacings = struct.unpack_from("<II", data, _CONTEXTS)
            sizes = struct.unpack_from(f"<{notable + spacings}I", data, _CONTEXTS + 8)
        except (zlib.error, struct.error) as error:
            raise ValueError(f"unreadable spacing habits: {error}") from error
        table = data[:_CONTEXTS]
        if notable > _CLASSES - _FIRST_NOTABLE or np.frombuffer(table, np.uint8).max() >= spacings:
            raise ValueError("the spacing habits contradict themselves")
        bounds = accumulate(sizes, initial=_CONTEXTS + 8 + 4 * len(sizes))
        pieces = [data[start:stop] for start, stop in pairwise(bounds)]
        return Habits(_numbered(pieces[:notable]), pieces[notable:], table)


@dataclass(frozen=True)
class Exceptions:
    """The gaps that the habits get wrong, in the order of the text."""

    sentences: Integers
    places: Integers
    """How many of the sentence's tokens come before the gap."""
    spacings: Integers
    """What is there, among the habits' spacings."""

    def correct(self, gaps: Int32s, starts: Int64s, spacing_count: int) -> None:
        """Write the exceptions over predicted `gaps`. Raises ValueError if they do not fit."""
        if not len(self.sentences) == len(self.places) == len(self.spacings):
            raise ValueError("the spacing exceptions differ in number")
        _check_below(self.sentences, len(starts) - 1)
        _check_below(self.places, starts[self.sentences + 1] - starts[self.sentences] + 1)
        _check_below(self.spacings, spacing_count)
        gaps[starts[self.sentences] + self.sentences + self.places] = self.spacings


def learn(text: Text) -> tuple[Habits, Exceptions]:
    """The text's spacing, as habits and their exceptions."""
    unusual = np.bincount(text.gaps[text.gaps > 1], minlength=len(text.spacings))[2:]
    by_frequency = np.concatenate([[0, 1], 2 + np.argsort(-unusual, kind="stable")])
    spacings = [text.spacings[number] for number in by_frequency]
    gaps = np.argsort(by_frequency).astype(np.int32).take(text.gaps)
    text = Text(text.words, text.ids, text.starts, spacings, gaps)

    sample = text.select(np.arange(0, len(text), len(text) // _SAMPLE + 1))
    classes = Habits({}, spacings, b"").classes(text.words)
    habits = Habits({}, spacings, _likeliest(sample, classes))
    notable: list[int] = []
    # Each round makes notable the words that stand beside most of the last round's mistakes.
    for wanted in (16, 32, _CLASSES - _FIRST_NOTABLE):
        blamed = _blamed(sample, habits, classes)
        if not blamed:
            break
        notable += blamed[: wanted - len(notable)]
        classes[notable] = _FIRST_NOTABLE + np.arange(len(notable))
        names = _numbered([text.words[number] for number in notable])
        habits = Habits(names, spacings, _likeliest(sample, classes))

    wrong = np.flatnonzero(habits.predict(text.ids, text.starts, classes) != gaps)
    gap_starts = text.starts + np.arange(len(text.starts))
    sentences = np.searchsorted(gap_starts, wrong, side="right") - 1
    return habits, Exceptions(sentences, wrong - gap_starts[sentences], gaps[wrong])


def respace(
    words: list[bytes], ids: Int32s, starts: Int64s, habits: Habits, exceptions: Exceptions
) -> Text:
    """The inverse of `learn`. Raises ValueError if the parts do not fit together."""
    _check_below(ids, len(words))
    gaps = habits.predict(ids, starts, habits.classes(words))
    exceptions.correct(gaps, starts, len(habits.spacings))
    return Text(words, ids, starts, habits.spacings, gaps)


class Speller:
    """Spells out texts that share a vocabulary and spacings: the inverse of tokenizing."""

    def __init__(self, words: list[bytes], spacings: list[bytes]) -> None:
        self._pieces = (*_spacing.end_to_end(words), *_spacing.end_to_end(spacings))

    def spell(self, text: Text, ending: bytes = b"") -> tuple[bytes, Int64s]:
        """The sentences' bytes, each followed by `ending`, and where each starts."""
        return _spacing.spell(text.ids, text.starts, text.gaps, *self._pieces, ending)


def _numbered(notable: list[bytes]) -> dict[bytes, int]:
    return {word: _FIRST_NOTABLE + number for number, word in enumerate(notable)}


def _likeliest(text: Text, classes: Bytes) -> bytes:
    kinds = min(len(text.spacings), _PREDICTABLE)
    known = text.gaps < kinds
    contexts = _spacing.contexts(text.ids, text.starts, classes)[known].astype(np.int64)
    seen = np.bincount(contexts * kinds + text.gaps[known], minlength=_CONTEXTS * kinds)
    met = np.unique(np.flatnonzero(seen) // (_PARITIES * kinds))
    seen = seen.reshape(-1, _PARITIES, kinds)[met]
    # An unseen context follows its classes at any parity, and failing that is one space.
    overall = seen.sum(axis=1, keepdims=True)
    table = np.ones((_CLASSES * _CLASSES, _PARITIES), np.uint8)
    table[met] = (2 * seen + (overall == overall.max(axis=2, keepdims=True))).argmax(axis=2)
    return table.tobytes()


def _blamed(text: Text, habits: Habits, classes: Bytes) -> list[int]:
    """The words not yet notable that stand beside mistakes, those beside most first."""
    wrong = habits.predict(text.ids, text.starts, classes) != text.gaps
    before = np.arange(len(text.ids)) + np.repeat(np.arange(len(text)), np.diff(text.starts))
    blame = np.bincount(text.ids[wrong[before] | wrong[before + 1]], minlength=len(text.words))
    suspects = np.flatnonzero((blame > 2) & (classes < _FIRST_NOTABLE))
    return list(suspects[np.argsort(-blame[suspects], kind="stable")])


def _check_below(values: Integers, bound: int | Integers) -> None:
    if np.any(values < 0) or np.any(values >= bound):
        raise ValueError("a word or a spacing exception is out of range")
