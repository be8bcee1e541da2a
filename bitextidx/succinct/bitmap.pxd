# Reads what bitmap.py writes.

from libc.stdint cimport int64_t, uint32_t, uint64_t

from bitextidx.succinct.bits cimport Region, count_ones, lowest_one, nth_one, take, take_number


cdef struct Bitmap:
    const uint64_t* words
    const uint32_t* ranks
    int64_t size
    int64_t lines


cdef inline int bitmap_open(Bitmap* self, Region* region) except -1:
    self.size = take_number(region, 0xFFFFFFFFULL)
    self.lines = self.size // 512 + 1
    self.words = <const uint64_t*> take(region, 64 * self.lines)
    self.ranks = <const uint32_t*> take(region, 8 * ((self.lines + 1) // 2))
    return 0


cdef inline bint bitmap_at(const Bitmap* self, int64_t place) noexcept nogil:
    return <uint64_t> place < <uint64_t> self.size and self.words[place >> 6] >> (place & 63) & 1


cdef inline int64_t rank(const Bitmap* self, int64_t place) noexcept nogil:
    """The number of ones before `place`."""
    if <uint64_t> place > <uint64_t> self.size:
        place = self.size
    cdef int64_t word, ones = self.ranks[place >> 9]
    for word in range(place >> 9 << 3, place >> 6):
        ones += count_ones(self.words[word])
    return ones + count_ones(self.words[place >> 6] & ((1ULL << (place & 63)) - 1))


cdef inline int64_t _before(const Bitmap* self, int64_t line, bint bit) noexcept nogil:
    return self.ranks[line] if bit else 512 * line - self.ranks[line]


cdef inline int64_t select_bit(const Bitmap* self, int64_t n, bint bit) noexcept nogil:
    """The place of the `bit` that has `n` like it before it, or the size if there is none."""
    cdef int64_t half, index, line = 0, span = self.lines
    cdef uint64_t word
    while span > 1:
        half = span >> 1
        line += half if _before(self, line + half, bit) <= n else 0
        span -= half
    n -= _before(self, line, bit)
    if n >= 0:
        for index in range(8 * line, 8 * line + 8):
            word = self.words[index] if bit else ~self.words[index]
            if n < count_ones(word):
                return min(64 * index + nth_one(word, <int> n), self.size)
            n -= count_ones(word)
    return self.size


cdef inline int64_t next_one(const Bitmap* self, int64_t place) noexcept nogil:
    """The place of the first one at or after `place`, or the size if there is none."""
    cdef uint64_t word
    while <uint64_t> place < <uint64_t> self.size:
        word = self.words[place >> 6] >> (place & 63)
        if word:
            return min(place + lowest_one(word), self.size)
        place = (place | 63) + 1
    return self.size
