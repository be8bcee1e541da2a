cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from bitextidx.archive.semistatic.rangecoder cimport RangeCoder
from bitextidx.succinct.huffman cimport BitReader


cdef enum:
    MAX_CONTEXTS = 4


@cython.final
cdef class Decoder:
    cdef bint huffman
    cdef readonly Py_ssize_t contexts
    cdef const int64_t[::1] keys, starts, bounds
    cdef const int32_t[::1] symbols
    cdef int32_t[:, ::1] slots  # for each table, its contexts by the hash of their keys
    cdef const uint8_t[::1] grades, data
    cdef BitReader bits
    cdef RangeCoder coder

    cdef int32_t read(self, const int64_t* keys) noexcept nogil
    cdef int32_t* slot(self, Py_ssize_t level, int64_t key) noexcept nogil
    cdef int32_t read_entry(self, Py_ssize_t context) noexcept nogil


cdef inline int64_t key_of(int64_t major, int64_t minor) noexcept nogil:
    return major << 32 | minor
