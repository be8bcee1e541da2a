"""A bitmap with rank and select. The reader is `bitmap.pxd`.

bits: u64 | size // 512 + 1 lines of 512 bits | for each line, the ones before it: u32 | to a u64
"""

import struct

import numpy as np

from bitextidx.arrays import Integers

LINE = 512


def write_bitmap(ones: Integers, size: int) -> bytes:
    """Store `size` bits, set at the places `ones`."""
    bits = np.zeros((size // LINE + 1, LINE), np.bool_)
    bits.ravel()[ones] = True
    counts = np.count_nonzero(bits, axis=1)
    ranks = (np.cumsum(counts) - counts).astype("<u4").tobytes()
    lines = np.packbits(bits, bitorder="little").tobytes()
    return b"".join([struct.pack("<Q", size), lines, ranks, bytes(len(ranks) % 8)])
