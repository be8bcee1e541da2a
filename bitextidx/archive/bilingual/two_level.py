"""2LCAB: one Huffman codeword a biword, which a second level of dictionary takes apart.

biwords = pairs: each distinct biword's left word and right sequence
          numbers: the bit length of each one's count, less one, by which they are numbered
          stream: the biwords' numbers
"""

from __future__ import annotations

import numpy as np

from bitextidx.archive.bilingual.bitext import BiwordColumns, BiwordCounts, BiwordMethod
from bitextidx.archive.semistatic.dictionary import by_frequency
from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter, bit_lengths
from bitextidx.archive.semistatic.stream import Back, Context, read_stream, write_stream
from bitextidx.arrays import Int64s

_CONTEXTS: list[Context] = [(Back(1), Back(2)), (Back(1),)]


def _write(out: FieldWriter, columns: BiwordColumns) -> None:
    keys = columns.lefts.astype(np.int64) << 32 | columns.rights
    keys, biwords, counts = np.unique(keys, return_inverse=True, return_counts=True)
    lefts, rights = np.divmod(keys, 1 << 32)
    magnitudes = bit_lengths(counts) - 1
    out.pairs(lefts, rights)
    out.numbers(magnitudes, _rarity(lefts, rights))
    write_stream(out, by_frequency(magnitudes)[biwords], _CONTEXTS, huffman=True)


def _read(source: FieldReader, sizes: BiwordCounts) -> BiwordColumns:
    lefts, rights = source.pairs(below=(sizes.lefts, sizes.rights))
    magnitudes = source.numbers(len(lefts), _rarity(lefts, rights), below=32)
    order = np.argsort(by_frequency(magnitudes))
    biwords = read_stream(source, sizes.biwords, _CONTEXTS, alphabet=len(order), huffman=True)
    return BiwordColumns(lefts[order][biwords], rights[order][biwords])


def _rarity(lefts: Int64s, rights: Int64s) -> Int64s:
    """Words are numbered by falling frequency, so their numbers hint at a biword's."""
    return 8 * _eighths(lefts) + _eighths(rights)


def _eighths(numbers: Int64s) -> Int64s:
    return np.clip(bit_lengths(numbers) // 2 - 1, 0, 7)


CODEC = BiwordMethod(_write, _read, scheme="1n-simple", prune=0).codec()
