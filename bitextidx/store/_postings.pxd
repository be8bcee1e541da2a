cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from bitextidx.store.entries cimport Entries
from bitextidx.succinct.memory cimport Vector


cdef struct Lists:  # list `n` is `items[starts[n]:starts[n + 1]]`
    int32_t* starts
    int32_t* items


@cython.final
cdef class Postings:
    cdef const Entries* entries
    cdef int32_t* totals[2]
    cdef Lists right_biwords, runs

    cdef int64_t count(self, int side, int64_t word) except -1
    cdef int list_biwords(self, int side, int64_t word, Vector* biwords) except -1
    cdef int list_entries(self, int side, list words, uint8_t* is_listed, Vector* ranks) except -1
    cdef list common_words(self, int side, int64_t least)
    cdef int invert_right_column(self) except -1
    cdef int invert_runs(self) except -1
