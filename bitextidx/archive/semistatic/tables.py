"""Tables that say which symbols to expect in which contexts, and how they are stored.

A context is two numbers, kept as one key: `major << 32 | minor`. Each context that a table lists
has some entries. An entry is a symbol or the escape, which passes the question to the next table,
and a grade: the length of a Huffman codeword or, for the range coder, twice a count's logarithm.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter, bit_lengths
from bitextidx.arrays import Int64s, starts_of

ESCAPE = -1
MINOR_BITS = 32

_GRADES = 64


@dataclass(frozen=True)
class CodeTable:
    """Context `keys[c]` owns entries `starts[c]:starts[c + 1]`. Keys rise, and so do symbols."""

    keys: Int64s
    starts: Int64s
    symbols: Int64s
    grades: Int64s

    def write(self, out: FieldWriter) -> None:
        out.pairs(*np.divmod(self.keys, 1 << MINOR_BITS))
        out.numbers(np.diff(self.starts) - 1)
        out.sets(self.symbols - ESCAPE, self.starts)
        out.numbers(self.grades, _grade_contexts(self.starts, self.symbols))

    @classmethod
    def read(cls, source: FieldReader, alphabet: int) -> CodeTable:
        majors, minors = source.pairs(below=(1 << 31, 1 << 31))
        starts = starts_of(source.numbers(len(majors), below=alphabet + 1) + 1)
        symbols = source.sets(starts, below=alphabet - ESCAPE) + ESCAPE
        grades = source.numbers(len(symbols), _grade_contexts(starts, symbols), below=_GRADES)
        return cls(majors << MINOR_BITS | minors, starts, symbols, grades)


def _grade_contexts(starts: Int64s, symbols: Int64s) -> Int64s:
    sizes = np.diff(starts)
    size_class = np.where(sizes < 4, sizes, np.minimum(bit_lengths(sizes) + 1, 15))
    place = np.arange(len(symbols)) - np.repeat(starts[:-1], sizes)
    contexts: Int64s = 4 * np.repeat(size_class, sizes)
    contexts += np.where(symbols == ESCAPE, 3, np.minimum(place, 2))
    return contexts
