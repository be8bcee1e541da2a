cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t


cdef enum:
    SHORT = 13


cdef struct Spelling:  # 16 bytes, so that showing a word touches one line of the cache
    uint8_t text[SHORT]  # or as much of it as fits
    uint8_t size  # 0 until the word is first needed; over SHORT if it is among the `long_words`
    uint8_t length  # of that, in code points
    uint8_t spacing_class


@cython.final
cdef class Spellings:
    cdef object trie
    cdef dict notable
    cdef Spelling* known
    cdef void* known_block
    cdef uint32_t* form_hashes  # of the plain forms of the words that are known
    cdef bint knows_all
    cdef int64_t count, look_ups
    cdef dict long_words
    cdef list spacings
    cdef bytes table

    cdef const Spelling* spelling(self, int64_t number) except NULL
    cdef int learn_all(self) except -1
    cdef int remember(self, int64_t number, bytes key) except -1
    cdef str word(self, int64_t number)


cdef inline const Spelling* spelling_of(Spellings words, int64_t number) except NULL:
    """`words.spelling`, without a call for a word that is known."""
    if 0 <= number < words.count and words.known[number].size:
        return &words.known[number]
    return words.spelling(number)
