cimport cython
from libc.stdint cimport int64_t, uint8_t


cdef enum:
    SHORT = 13


cdef struct Spelling:  # 16 bytes, so that showing a word touches one line of the cache
    uint8_t text[SHORT]
    uint8_t size  # 0 until the word is first needed; over SHORT if it is among the `long_words`
    uint8_t length  # in code points
    uint8_t spacing_class


@cython.final
cdef class Spellings:
    cdef object restore_key
    cdef dict notable
    cdef Spelling* known
    cdef int64_t count
    cdef dict long_words
    cdef list spacings
    cdef bytes table

    cdef const Spelling* spelling(self, int64_t number) except NULL
    cdef str word(self, int64_t number)


cdef inline const Spelling* spelling_of(Spellings words, int64_t number) except NULL:
    """`words.spelling`, without a call for a word that is known."""
    if 0 <= number < words.count and words.known[number].size:
        return &words.known[number]
    return words.spelling(number)
