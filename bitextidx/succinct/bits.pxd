# Word operations, and the bounded region that every structure is opened from.
#
# The structures in this layer trust nothing: `*_open` checks that the parts fit their region, and
# every read checks its index. Damaged bytes give wrong numbers, never a read out of bounds.

from libc.stdint cimport uint8_t, uint64_t

cdef extern from "bitextidx/succinct/bits.h" nogil:
    uint64_t load64(const uint8_t* at)
    int count_ones(uint64_t word)
    int lowest_one(uint64_t word)
    int highest_one(uint64_t word)
    void prefetch(const void* address)
    int nth_one(uint64_t word, int n)


cdef struct Region:
    const uint8_t* at
    uint64_t size


cdef inline const uint8_t* take(Region* region, uint64_t size) except NULL:
    if size > region.size or region.at == NULL:
        raise ValueError("a structure runs past the end of its section")
    region.at += size
    region.size -= size
    return region.at - size


cdef inline uint64_t take_number(Region* region, uint64_t most) except? 0:
    cdef uint64_t number = load64(take(region, 8))
    if number > most:
        raise ValueError(f"a structure's header holds {number}, where the most is {most}")
    return number
