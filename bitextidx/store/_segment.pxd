cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t

from bitextidx.store._postings cimport Postings
from bitextidx.store.entries cimport Usage
from bitextidx.store.pairs cimport View


@cython.final
cdef class Structures:
    cdef View view
    cdef const uint32_t* block_starts
    cdef int64_t blocks
    cdef Postings postings
    cdef list held
    cdef void* steps_block
    cdef Usage usage

    cdef int warm_up(self) except -1
