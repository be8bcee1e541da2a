"""Bit streams and canonical Huffman decoding, inlined into the kernels that cimport them.

Bits run from the most significant of each byte. Nothing here touches memory outside its buffer:
past the end, reads give zeros and writes are dropped. The position still advances, so one look
at `overran` after a loop tells whether that happened.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t


cdef enum:
    MAX_LENGTH = 32
    NO_SYMBOL = -1


cdef struct BitReader:
    const uint8_t* data
    uint64_t size  # in bytes
    uint64_t position  # in bits


cdef struct BitWriter:
    uint8_t* data  # zeros to begin with
    uint64_t size  # in bytes
    uint64_t position  # in bits


cdef struct Decoder:
    # Left-aligned in 32 bits, the codewords of up to `length` bits are all below `limit[length]`.
    uint64_t limit[MAX_LENGTH + 2]
    int64_t rank_offset[MAX_LENGTH + 1]  # a codeword's rank less its value, by length
    uint8_t shortest[256]  # no codeword that starts with this byte is shorter
    const int32_t* symbols  # by rank, or NULL where each symbol is its own rank


cdef inline uint32_t peek_bits(const BitReader* reader) noexcept nogil:
    """The next 32 bits."""
    cdef uint64_t first = reader.position >> 3, window = 0
    cdef unsigned int step
    if first + 5 <= reader.size:
        for step in range(5):
            window = window << 8 | reader.data[first + step]
    else:
        for step in range(5):
            window = window << 8 | (reader.data[first + step] if first + step < reader.size else 0)
    return <uint32_t>(window >> (8 - (reader.position & 7)))


cdef inline uint32_t read_bits(BitReader* reader, int count) noexcept nogil:
    """The next 0 to 32 bits, as a number."""
    cdef uint64_t window = peek_bits(reader)
    reader.position += count
    return <uint32_t>(window >> (32 - count))


cdef inline bint overran(const BitReader* reader) noexcept nogil:
    return reader.position > 8 * reader.size


cdef inline void write_bits(BitWriter* writer, uint32_t value, int count) noexcept nogil:
    """Append `value`, which must fit in `count` bits: 0 to 32."""
    cdef uint64_t first = writer.position >> 3
    cdef uint64_t window = <uint64_t>value << (40 - count - (writer.position & 7))
    cdef unsigned int step
    for step in range(5):
        if first + step < writer.size:
            writer.data[first + step] |= <uint8_t>(window >> (32 - 8 * step))
    writer.position += count


cdef inline void init_decoder(
    Decoder* decoder, const int64_t* per_length, const int32_t* symbols
) noexcept nogil:
    """Set up from a `Code`'s two arrays. `symbols` must outlive the decoder."""
    cdef int64_t value = 0, rank = 0
    cdef int length
    cdef uint64_t byte
    for length in range(1, MAX_LENGTH + 1):
        decoder.rank_offset[length] = rank - value
        rank += per_length[length]
        value += per_length[length]
        decoder.limit[length] = <uint64_t>value << (MAX_LENGTH - length)
        value <<= 1
    decoder.limit[MAX_LENGTH + 1] = <uint64_t>1 << MAX_LENGTH  # ends every search
    length = 1
    for byte in range(256):
        while byte << (MAX_LENGTH - 8) >= decoder.limit[length]:
            length += 1
        decoder.shortest[byte] = <uint8_t>length
    decoder.symbols = symbols


cdef inline int32_t read_symbol(BitReader* reader, const Decoder* decoder) noexcept nogil:
    """The next symbol, or `NO_SYMBOL` if the bits are no codeword or run past the end."""
    cdef uint32_t window = peek_bits(reader)
    cdef int length = decoder.shortest[window >> (MAX_LENGTH - 8)]
    while window >= decoder.limit[length]:
        length += 1
    reader.position += length
    if length > MAX_LENGTH or overran(reader):
        return NO_SYMBOL
    cdef int64_t rank = decoder.rank_offset[length] + (window >> (MAX_LENGTH - length))
    return <int32_t>rank if decoder.symbols == NULL else decoder.symbols[rank]
