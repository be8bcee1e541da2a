# Reads what elias_fano.py writes.

from libc.stdint cimport INT64_MAX, int64_t

from bitextidx.succinct.bitmap cimport Bitmap, bitmap_open, next_one, select_bit
from bitextidx.succinct.bits cimport Region
from bitextidx.succinct.packed cimport Packed, packed_at, packed_open


cdef struct EliasFano:
    int64_t count
    Packed low
    Bitmap high


cdef struct Entry:
    int64_t index
    int64_t value  # INT64_MAX past the last
    int64_t bit


cdef inline int elias_fano_open(EliasFano* self, Region* region) except -1:
    packed_open(&self.low, region)
    bitmap_open(&self.high, region)
    self.count = self.low.count
    if self.count > self.high.size or self.high.size >> (62 - self.low.width):
        raise ValueError("an Elias-Fano sequence has impossible sizes")
    return 0


cdef inline Entry _entry(const EliasFano* self, int64_t index, int64_t bit) noexcept nogil:
    if not 0 <= index < self.count or not index <= bit < self.high.size:
        return Entry(self.count, INT64_MAX, self.high.size)
    return Entry(index, (bit - index) << self.low.width | packed_at(&self.low, index), bit)


cdef inline Entry entry_at(const EliasFano* self, int64_t index) noexcept nogil:
    return _entry(self, index, select_bit(&self.high, index, True))


cdef inline Entry entry_after(const EliasFano* self, Entry entry) noexcept nogil:
    return _entry(self, entry.index + 1, next_one(&self.high, entry.bit + 1))


cdef inline Entry entry_reaching(const EliasFano* self, int64_t bound) noexcept nogil:
    """The first entry whose value is `bound` or more."""
    cdef int64_t high = max(bound, 0) >> self.low.width
    cdef int64_t bit = select_bit(&self.high, high - 1, False) + 1 if high else 0
    cdef Entry entry = _entry(self, bit - high, next_one(&self.high, bit))
    while entry.value < bound:
        entry = entry_after(self, entry)
    return entry
