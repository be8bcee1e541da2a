"""Integers that never fall, in the Elias-Fano code. The reader is `elias_fano.pxd`.

A value's low bits are stored as they are. Its high bits are the number of zeros before its one
in a bitmap. That takes about 2 + log2(largest / count) bits a value, and finds the n-th value, or
the first that reaches a bound, with one select.

    low bits: packed | high bits: bitmap
"""

import numpy as np

from bitextidx.arrays import Integers
from bitextidx.succinct.bitmap import write_bitmap
from bitextidx.succinct.packed import write_packed


def write_elias_fano(values: Integers) -> bytes:
    largest = int(values.max(initial=0))
    width = max(0, (largest // max(len(values), 1)).bit_length() - 1)
    ones = (values >> width) + np.arange(len(values))
    return write_packed(values, width) + write_bitmap(ones, (largest >> width) + len(values) + 1)
