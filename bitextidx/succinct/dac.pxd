# Reads what dac.py writes.

from libc.stdint cimport int64_t, uint32_t, uint64_t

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


cdef inline void dac_read(const Dac* self, uint32_t* values) noexcept nogil:
    """The low 32 bits of all `count` values, a level at a time: far quicker than one by one."""
    cdef int64_t count, level = self.levels - 1, higher = 0
    # A level's values are made at the end of the array, from those of the level above.
    while level >= 0:
        count = min(self.chunks[level].count, self.count) if level else self.count
        _read_level(self, level, values + self.count - count, count, min(higher, count))
        level, higher = level - 1, count


cdef inline void _read_level(
    const Dac* self, int64_t level, uint32_t* values, int64_t count, int64_t higher
) noexcept nogil:
    cdef Packed chunks = self.chunks[level]
    cdef int64_t index, above = count - higher
    cdef uint64_t goes_on
    for index in range(count):
        goes_on = above < count and bitmap_at(&self.longer[level], index)
        values[index] = <uint32_t> (
            packed_at(&chunks, index) | (values[min(above, count - 1)] & -goes_on) << chunks.width
        )
        above += goes_on
