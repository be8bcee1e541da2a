"""A binary arithmetic coder that needs no carries."""

from libc.stdint cimport uint8_t, uint32_t, uint64_t

from bitextidx.archive.parallel.hashing cimport allocate


cdef struct BinaryCoder:
    uint32_t low, high, value
    bint decoding
    uint8_t* stream  # its owner keeps it alive, and gives an encoder room
    Py_ssize_t place, size


cdef inline BinaryCoder* create(
    list arena, uint8_t* stream, Py_ssize_t size, bint decoding
) except NULL:
    cdef BinaryCoder* self = <BinaryCoder*>allocate(arena, sizeof(BinaryCoder))
    self.high = 0xFFFFFFFFu
    self.stream, self.size, self.decoding = stream, size, decoding
    if decoding:
        for _ in range(4):
            self.value = self.value << 8 | next_byte(self)
    return self


cdef inline bytes finish(BinaryCoder* self):
    return self.stream[: self.place] + bytes([(self.low >> 24) + 1])


cdef inline uint8_t next_byte(BinaryCoder* self) noexcept nogil:
    self.place += 1
    return self.stream[self.place - 1] if self.place <= self.size else 0


cdef inline int code(BinaryCoder* self, int bit, int probability) noexcept nogil:
    """Write `bit`, or read one instead. `probability` is that of a 1."""
    cdef uint32_t middle = self.low + <uint32_t>(
        <uint64_t>(self.high - self.low) * probability >> 16
    )
    if self.decoding:
        bit = self.value <= middle
    if bit:
        self.high = middle
    else:
        self.low = middle + 1
    while (self.low ^ self.high) >> 24 == 0:
        if self.decoding:
            self.value = self.value << 8 | next_byte(self)
        else:
            self.stream[self.place] = self.low >> 24
            self.place += 1
        self.low <<= 8
        self.high = self.high << 8 | 255
    return bit
