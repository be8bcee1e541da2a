# Fixed-point arithmetic, hashing and memory for the parts of the model.

cdef enum:
    LOGIT_LIMIT = 3071  # as in tables.py
    ONE = 65536  # certainty

cdef struct Node:  # a row of Tree.nodes
    int32_t low, split, high
    int32_t children[2]
    int32_t place

cdef extern from *:
    const uint64_t GOLDEN "0x9E3779B97F4A7C15ULL"  # 2 ** 64 over the golden ratio

cdef int32_t[2 * LOGIT_LIMIT + 1] SQUASH = tables.squash()
cdef int16_t[4096] STRETCH = tables.stretch()


cdef inline int clamp(int value, int low, int high) noexcept nogil:
    return low if value < low else high if value > high else value


cdef inline int squash(int logit) noexcept nogil:
    return SQUASH[logit + LOGIT_LIMIT]


cdef inline int stretch(int probability) noexcept nogil:
    return STRETCH[probability >> 4]


cdef uint8_t[4096] DIGITS = [number.bit_length() for number in range(4096)]


cdef inline int digits(uint32_t value) noexcept nogil:
    """The number of binary digits, up to 24."""
    if value >> 24:
        return 24
    return DIGITS[value] if value < 4096 else 12 + DIGITS[value >> 12]


cdef inline uint32_t scatter(uint32_t value) noexcept nogil:
    """A hash whose upper bits are the good ones."""
    return value * 0x9E3779B1u


cdef inline uint32_t join(uint32_t a, uint32_t b) noexcept nogil:
    """A hash of two numbers in order."""
    cdef uint64_t mixed = ((<uint64_t>a << 32 | b) + 1) * GOLDEN
    return <uint32_t>((mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93ULL >> 32)


cdef int table_bits(Py_ssize_t entries, int most):
    """The size of a hash table, as a power of two."""
    return min(max(int(entries).bit_length(), 10), most)


cdef class Part:
    """Owns memory, which lives as long as it does."""

    cdef list blocks

    def __cinit__(self):
        self.blocks = []

    cdef void* zeros(self, Py_ssize_t size) except NULL:
        """Cleared memory that starts a cache line. NumPy asks for huge pages where it can."""
        cdef uint8_t[::1] block = np.zeros(size + 64, np.uint8)
        self.blocks.append(block)
        return &block[-<uintptr_t>&block[0] & 63]


# An estimate is a probability that learns: 22 bits of it, over 10 that count the bits seen.
ctypedef uint32_t Estimate

cdef int32_t[1024] RATES = [2 * ONE // (2 * seen + 3) for seen in range(1024)]


cdef inline int chance(Estimate estimate) noexcept nogil:
    return estimate >> 16


cdef inline void learn(Estimate* estimate, int bit) noexcept nogil:
    cdef uint32_t seen = estimate[0] & 1023
    cdef int64_t error = (bit << 22) - bit - <int32_t>(estimate[0] >> 10)
    estimate[0] += (<uint32_t>((error * RATES[seen] + 32768) >> 16) << 10) + (seen < 1023)


cdef inline Estimate guess(int probability, int seen) noexcept nogil:
    return <uint32_t>probability << 16 | seen


cdef inline int32_t* give(int32_t* inputs, Estimate estimate) noexcept nogil:
    """Write an estimate as two inputs of the mixer, and return the place after them."""
    inputs[0] = stretch(chance(estimate))
    inputs[1] = (chance(estimate) - ONE // 2) >> 6
    return inputs + 2
