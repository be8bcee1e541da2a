cimport cython
from libc.stdint cimport int64_t, uint64_t

from bitextidx.store._segment cimport Structures
from bitextidx.store._words cimport Spellings
from bitextidx.store.pairs cimport Pair

cdef enum:
    CELL_BYTES = 256  # a cell is the pairs that start within so many bytes of the stream


@cython.final
cdef class BigramFilter:
    cdef Structures structures
    cdef Spellings spellings
    cdef int side
    cdef uint64_t* slices
    cdef int64_t width  # of a slice, in 64 cells

    cdef int narrow(self, list first, list second, uint64_t* cells) except -1
    cdef int fill_tile(self, int64_t tile, Pair* pair) except -1 nogil
