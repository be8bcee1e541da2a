# Walks a sentence through the table of spacing_model.py.

from libc.stdint cimport uint8_t, uint64_t

cdef enum:
    EDGE = 0  # the class before a sentence and after it
    FIRST_NOTABLE = 14
    CLASSES = 64
    CONTEXTS = CLASSES * CLASSES * 4


cdef struct Walk:
    int previous
    uint64_t odd  # the notable classes met an odd number of times: open quotes, say


cdef inline int context_before(Walk* walk, int word_class) noexcept nogil:
    """The context of the gap before the next token, which the walk then passes."""
    cdef int context = (walk.previous << 6 | word_class) << 2
    context |= (walk.odd >> walk.previous & 1) << 1 | walk.odd >> word_class & 1
    walk.previous = word_class
    walk.odd ^= <uint64_t> (word_class >= FIRST_NOTABLE) << word_class
    return context
