cimport cython
from libc.stdint cimport int64_t, uint8_t


@cython.final
cdef class Spellings:
    cdef object trie, habits
    cdef list strings, spacings
    cdef bytearray classes
    cdef bytes table

    cdef str word(self, int64_t number)
