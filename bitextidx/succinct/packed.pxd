# Reads what packed.py writes.

from libc.stdint cimport int64_t, uint8_t, uint64_t

from bitextidx.succinct.bits cimport Region, load64, take, take_number


cdef struct Packed:
    const uint8_t* data
    int64_t count
    int64_t width
    uint64_t mask


cdef inline int packed_open(Packed* self, Region* region) except -1:
    self.count = take_number(region, 1ULL << 40)
    self.width = take_number(region, 56)
    self.mask = (1ULL << self.width) - 1
    self.data = take(region, 8 * (self.count * self.width // 64 + 2))
    return 0


cdef inline int64_t packed_at(const Packed* self, int64_t index) noexcept nogil:
    if <uint64_t> index >= <uint64_t> self.count:
        return 0
    cdef uint64_t bit = index * self.width
    return load64(self.data + (bit >> 3)) >> (bit & 7) & self.mask
