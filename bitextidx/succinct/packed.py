"""Integers of one width, end to end. The reader is `packed.pxd`.

count: u64 | width: u64 | the bits, lowest first, in (count * width) // 64 + 2 u64s
"""

import struct

import numpy as np

from bitextidx.arrays import Integers


def write_packed(values: Integers, width: int | None = None) -> bytes:
    """Store the low `width` bits of each value: by default, as many as the largest needs."""
    if width is None:
        width = int(values.max(initial=0)).bit_length()
    octets = values.astype("<u8").view(np.uint8).reshape(-1, 8)
    bits = np.unpackbits(octets, axis=1, bitorder="little", count=max(width, 1))[:, :width]
    data = np.packbits(bits.ravel(), bitorder="little").tobytes()
    return struct.pack("<QQ", len(values), width) + data.ljust(8 * (bits.size // 64 + 2), b"\0")
