"""TRE: the left text in word-based Huffman code, and the right text given the left.

    biwords = stream: the left words, stream: the right sequences

The second stream's table for the context of a left word is the paper's translation dictionary.
"""

from __future__ import annotations

import numpy as np

from bitextidx.archive.bilingual.bitext import BiwordColumns, BiwordCounts, BiwordMethod
from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter
from bitextidx.archive.semistatic.stream import Back, Context, read_stream, write_stream
from bitextidx.arrays import Integers

_LEFT_CONTEXTS: list[Context] = [(Back(1), Back(2)), (Back(1),)]


def _right_contexts(lefts: Integers) -> list[Context]:
    return [(lefts, np.roll(lefts, -1)), (lefts, Back(1)), (lefts,)]


def _write(out: FieldWriter, columns: BiwordColumns) -> None:
    write_stream(out, columns.lefts, _LEFT_CONTEXTS, huffman=True)
    write_stream(out, columns.rights, _right_contexts(columns.lefts), huffman=False)


def _read(source: FieldReader, sizes: BiwordCounts) -> BiwordColumns:
    lefts = read_stream(source, sizes.biwords, _LEFT_CONTEXTS, alphabet=sizes.lefts, huffman=True)
    contexts = _right_contexts(lefts)
    rights = read_stream(source, sizes.biwords, contexts, alphabet=sizes.rights, huffman=False)
    return BiwordColumns(lefts, rights)


CODEC = BiwordMethod(_write, _read, scheme="1n-simple", prune=0).codec()
