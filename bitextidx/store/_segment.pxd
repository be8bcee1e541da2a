cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t

from bitextidx.store._postings cimport Postings
from bitextidx.store.pairs cimport View


@cython.final
cdef class Structures:
    cdef View view
    cdef const uint32_t* block_starts
    cdef int64_t blocks
    cdef Postings postings
    cdef list held
    cdef int64_t steps_used
