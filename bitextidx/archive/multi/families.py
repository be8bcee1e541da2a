"""Word families, which stand in for the paper's lemmata and are learned from spelling alone.

A family is a stretch of the alphabetical dictionary, so one flag a word stores them all.

    families = numbers: whether each word starts a family
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bitextidx.archive.semistatic.dictionary import Dictionary, by_frequency
from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter, bit_lengths, require
from bitextidx.arrays import Int32s, Int64s, Integers, starts_of

_STEM_LETTERS = 5


@dataclass(frozen=True)
class Families:
    """Family `f` is the words `members[starts[f]:starts[f + 1]]`, the most frequent first.

    Families too are numbered by falling frequency, after that of the line end.
    """

    family: Int32s
    """Each word's."""
    members: Int32s
    starts: Int64s

    def __len__(self) -> int:
        return len(self.starts) - 1

    def variants(self) -> Int64s:
        """Each word's place in its family."""
        return np.argsort(self.members) - self.starts[self.family]


def write_families(out: FieldWriter, dictionary: Dictionary) -> Families:
    stems = [
        dictionary.words[word].decode(errors="replace").lower()[:_STEM_LETTERS]
        for word in dictionary.alphabetical.tolist()
    ]
    firsts = np.array([a != b for a, b in zip(stems, ["", *stems], strict=False)], np.int64)
    out.numbers(firsts, dictionary.shared)
    return _families(dictionary, firsts)


def read_families(source: FieldReader, dictionary: Dictionary) -> Families:
    firsts = source.numbers(len(dictionary.alphabetical), dictionary.shared, below=2)
    require(firsts[:1].all(), "a word family")
    return _families(dictionary, firsts)


def _families(dictionary: Dictionary, firsts: Integers) -> Families:
    sizes = np.add.reduceat(1 << dictionary.magnitudes, np.flatnonzero(firsts))
    family = np.zeros(len(dictionary.words), np.int32)
    family[dictionary.alphabetical] = by_frequency(bit_lengths(sizes))[np.cumsum(firsts) - 1] + 1
    members = np.argsort(family, kind="stable").astype(np.int32)
    return Families(family, members, starts_of(np.bincount(family)))
