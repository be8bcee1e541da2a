"""Probabilities and logits as integers, so that every processor gets the same results."""

from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint32_t

cdef enum:
    ONE = 65536  # certainty

cdef extern from *:
    """
    enum { LOGIT_LIMIT = 3071 };
    static int32_t SQUASH[2 * LOGIT_LIMIT + 1], RATES[1024];
    static int16_t STRETCH[4096];
    static uint8_t BIT_LENGTHS[4096];
    """
    enum: LOGIT_LIMIT  # logits are in units of 1/256
    int32_t SQUASH[]
    int32_t RATES[]  # how fast an estimate learns, by the bits that it has seen
    int16_t STRETCH[]
    uint8_t BIT_LENGTHS[]


cdef inline int fill_tables(probabilities, logits) except -1:
    cdef int i
    for i in range(2 * LOGIT_LIMIT + 1):
        SQUASH[i] = probabilities[i]
    for i in range(4096):
        STRETCH[i], BIT_LENGTHS[i] = logits[i], (<object>i).bit_length()
    for i in range(1024):
        RATES[i] = 2 * ONE // (2 * i + 3)
    return 0


cdef inline int clamp(int value, int low, int high) noexcept nogil:
    return low if value < low else high if value > high else value


cdef inline int squash(int logit) noexcept nogil:
    return SQUASH[logit + LOGIT_LIMIT]


cdef inline int stretch(int probability) noexcept nogil:
    return STRETCH[probability >> 4]


cdef inline int bit_length(uint32_t value) noexcept nogil:
    """The number of binary digits, up to 24."""
    if value >> 24:
        return 24
    return BIT_LENGTHS[value] if value < 4096 else 12 + BIT_LENGTHS[value >> 12]


# An estimate is a probability that learns: 22 bits of it, over 10 that count the bits seen.
ctypedef uint32_t Estimate


cdef inline int probability_of(Estimate estimate) noexcept nogil:
    return estimate >> 16


cdef inline void learn(Estimate* estimate, int bit) noexcept nogil:
    cdef uint32_t seen = estimate[0] & 1023
    cdef int64_t error = (bit << 22) - bit - <int32_t>(estimate[0] >> 10)
    estimate[0] += (<uint32_t>((error * RATES[seen] + 32768) >> 16) << 10) + (seen < 1023)


cdef inline Estimate estimate_of(int probability, int seen) noexcept nogil:
    return <uint32_t>probability << 16 | seen


cdef inline int32_t* write_inputs(int32_t* inputs, Estimate estimate) noexcept nogil:
    """Write an estimate as two inputs of the mixer, and return the place after them."""
    inputs[0] = stretch(probability_of(estimate))
    inputs[1] = (probability_of(estimate) - ONE // 2) >> 6
    return inputs + 2
