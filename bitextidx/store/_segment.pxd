cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t

from bitextidx.store._words cimport Spellings
from bitextidx.store.pairs cimport Pair, View


@cython.final
cdef class Structures:
    cdef View view
    cdef const uint32_t* block_starts
    cdef int64_t blocks
    cdef list held
    cdef int32_t* totals[2]
    cdef int32_t[::1] holder_starts, holders

    cdef int ranges_of(self, int side, int64_t word, int64_t* bounds) except -1
    cpdef int64_t count(self, int side, int64_t word) except -1
    cdef int list_holders(self) except -1
    cdef str spell(self, Spellings words, int side, int64_t number, const Pair* pair, int32_t* spans)
