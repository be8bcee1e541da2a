# Reads what dac.py writes.

from libc.stdint cimport int64_t

from bitextidx.succinct.bitmap cimport Bitmap, bitmap_at, bitmap_open, rank
from bitextidx.succinct.bits cimport Region, take_number
from bitextidx.succinct.packed cimport Packed, packed_at, packed_open


cdef struct Dac:
    int64_t count
    int levels
    Packed chunks[6]
    Bitmap longer[6]


cdef inline int dac_open(Dac* self, Region* region) except -1:
    cdef int64_t level, bits = 0
    self.levels = <int> take_number(region, 6)
    for level in range(self.levels):
        packed_open(&self.chunks[level], region)
        bits += self.chunks[level].width
        if level < self.levels - 1:
            bitmap_open(&self.longer[level], region)
    if not self.levels or bits > 56:
        raise ValueError("a DAC has impossible levels")
    self.count = self.chunks[0].count
    return 0


cdef inline int64_t dac_at(const Dac* self, int64_t index) noexcept nogil:
    cdef int64_t level = 0, bits = 0, value = packed_at(&self.chunks[0], index)
    while level < self.levels - 1 and bitmap_at(&self.longer[level], index):
        index = rank(&self.longer[level], index)
        bits += self.chunks[level].width
        level += 1
        value |= packed_at(&self.chunks[level], index) << bits
    return value
