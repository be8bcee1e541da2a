"""A range coder of 56 bits that carries into the bytes already written.

Totals may reach 2**40. Past the end of its buffer the decoder reads zeros, and the encoder only
counts.
"""

from libc.stdint cimport uint8_t, uint64_t


cdef enum:
    PRECISION = 56
    TOP_BYTE = 48


cdef struct RangeCoder:
    uint8_t* data
    uint64_t size
    uint64_t position
    uint64_t low  # in a decoder, how far above the range's low end the coded number lies
    uint64_t range


cdef inline RangeCoder range_encoder(uint8_t* data, uint64_t size) noexcept nogil:
    return RangeCoder(data, size, 0, 0, <uint64_t>1 << PRECISION)


cdef inline void _shift_out(RangeCoder* coder) noexcept nogil:
    cdef uint64_t place = coder.position
    if place < coder.size:
        coder.data[place] = <uint8_t>(coder.low >> TOP_BYTE)
    coder.position += 1
    coder.low = (coder.low << 8) & ((<uint64_t>1 << PRECISION) - 1)
    coder.range <<= 8


cdef inline void _raise_low(RangeCoder* coder, uint64_t step) noexcept nogil:
    cdef uint64_t place = min(coder.position, coder.size)
    coder.low += step
    if coder.low >> PRECISION:
        coder.low -= <uint64_t>1 << PRECISION
        while place:
            place -= 1
            coder.data[place] += 1
            if coder.data[place]:
                break


cdef inline void encode_share(
    RangeCoder* coder, uint64_t start, uint64_t width, uint64_t total
) noexcept nogil:
    cdef uint64_t unit = coder.range // total
    _raise_low(coder, unit * start)
    coder.range = unit * width
    while not coder.range >> TOP_BYTE:
        _shift_out(coder)


cdef inline void finish_encoding(RangeCoder* coder) noexcept nogil:
    """One more byte is enough, given the zeros that the decoder reads after it."""
    _raise_low(coder, (<uint64_t>1 << TOP_BYTE) - 1)
    _shift_out(coder)


cdef inline void _shift_in(RangeCoder* coder) noexcept nogil:
    coder.low = coder.low << 8 | (coder.data[coder.position] if coder.position < coder.size else 0)
    coder.position += 1
    coder.range <<= 8


cdef inline RangeCoder range_decoder(const uint8_t* data, uint64_t size) noexcept nogil:
    cdef RangeCoder coder = RangeCoder(<uint8_t*>data, size, 0, 0, 1)
    while not coder.range >> PRECISION:
        _shift_in(&coder)
    return coder


cdef inline uint64_t peek_share(const RangeCoder* coder, uint64_t total) noexcept nogil:
    """A number in the share that comes next. Follow with `skip_share`."""
    return min(coder.low // (coder.range // total), total - 1)


cdef inline void skip_share(
    RangeCoder* coder, uint64_t start, uint64_t width, uint64_t total
) noexcept nogil:
    cdef uint64_t unit = coder.range // total
    coder.low -= unit * start
    coder.range = unit * width
    while not coder.range >> TOP_BYTE:
        _shift_in(coder)
