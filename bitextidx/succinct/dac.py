"""Directly addressable codes: small integers take few bits, yet any one can be read at once.

Level 0 holds the low bits of every value. A bitmap marks the values that go on, and their rank
in it is their place in the next level. The reader is `dac.pxd`.

    levels: u64 | packed, bitmap | packed, bitmap | ... | packed
"""

import struct
from functools import cache

import numpy as np

from bitextidx.arrays import Integers
from bitextidx.succinct.bitmap import write_bitmap
from bitextidx.succinct.packed import write_packed

MOST_LEVELS = 6
_LEVEL_BITS = 8 * 112  # the headers and padding of one more level
_MARK_BITS = 1 + 32 / 512  # a bit of the bitmap, with its share of the ranks


def write_dac(values: Integers) -> bytes:
    """Store non-negative integers, cut into the levels that take least room."""
    widths = _best_widths(values)
    parts = [struct.pack("<Q", len(widths))]
    for width in widths[:-1]:
        longer = np.flatnonzero(values >> width)
        parts += [write_packed(values, width), write_bitmap(longer, len(values))]
        values = values[longer] >> width
    return b"".join([*parts, write_packed(values, widths[-1])])


def _best_widths(values: Integers) -> tuple[int, ...]:
    lengths = np.bincount(np.frexp(values)[1], minlength=1)
    longest = len(lengths) - 1
    longer_than = (len(values) - np.cumsum(lengths)).tolist()

    @cache
    def best(done: int, levels: int, count: int) -> tuple[float, tuple[int, ...]]:
        choices: list[tuple[float, tuple[int, ...]]] = [
            (count * (longest - done), (longest - done,))
        ]
        for cut in range(done, longest if levels > 1 else done):
            bits, widths = best(cut, levels - 1, longer_than[cut])
            bits += count * (cut - done + _MARK_BITS) + _LEVEL_BITS
            choices.append((bits, (cut - done, *widths)))
        return min(choices)

    return best(0, MOST_LEVELS, len(values))[1]
