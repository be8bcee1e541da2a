# A binary arithmetic coder that needs no carries.


@cython.final
cdef class Coder:
    cdef uint32_t low, high, value
    cdef bint decoding
    cdef uint8_t[::1] stream
    cdef Py_ssize_t place

    def __init__(self, bytes code):
        """A decoder of `code`, or an encoder if that is None."""
        self.high = 0xFFFFFFFFu
        self.decoding = code is not None
        self.stream = bytearray(code or b"")
        if self.decoding:
            for _ in range(4):
                self.value = self.value << 8 | self.next_byte()

    cdef reserve(self, Py_ssize_t questions):
        """Make room for the worst case, in which each answer costs four bytes."""
        if not self.decoding and self.place + 4 * questions > self.stream.shape[0]:
            self.stream = np.resize(self.stream, 2 * self.place + 4 * questions)

    cdef bytes finish(self):
        return bytes(self.stream[: self.place]) + bytes([(self.low >> 24) + 1])

    cdef inline uint8_t next_byte(self) noexcept nogil:
        self.place += 1
        return self.stream[self.place - 1] if self.place <= self.stream.shape[0] else 0

    cdef inline int code(self, int bit, int probability) noexcept nogil:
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
                self.value = self.value << 8 | self.next_byte()
            else:
                self.stream[self.place] = self.low >> 24
                self.place += 1
            self.low <<= 8
            self.high = self.high << 8 | 255
        return bit
