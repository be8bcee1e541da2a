# The declarations of scan.h.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t

cdef extern from "bitextidx/search/scan/scan.h" nogil:
    enum:
        ENDINGS
        SCAN_ROOM
    ctypedef struct Codewords:
        uint8_t* ranks
        uint8_t* endings
    ctypedef int (*Scan)(const Codewords*, const uint8_t*, int64_t*, int64_t, int32_t*) noexcept nogil
    void codewords_init(Codewords* codewords, uint8_t* ranks, uint32_t entries)
    void codewords_add(Codewords* codewords, uint32_t rank)
    int scan_horspool(const Codewords*, const uint8_t*, int64_t*, int64_t, int32_t*) noexcept
    Scan vector_scan(int width)
