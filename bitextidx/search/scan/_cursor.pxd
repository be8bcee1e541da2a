cimport cython
from libc.stdint cimport int32_t, int64_t

from bitextidx.search.scan._query cimport CompiledQuery
from bitextidx.search.scan.any_order cimport Assignment
from bitextidx.search.scan.links cimport LinkIndex
from bitextidx.store.pairs cimport Pair, View

# A hit's key is the byte at which its pair starts, and below that its first token.
cdef enum:
    TOKEN_BITS = 32
    EVERY_HIT = 0x40000000  # in place of a token: the key stands for all the hits of its pair
    # If they are all in one codeword, the bytes of the pair up to its end may be added to that.


@cython.final
cdef class HitCursor:
    cdef CompiledQuery query
    cdef const View* view
    cdef int side
    cdef bint with_links
    cdef int64_t steps_left
    # The pair in hand, and its bytes in the stream
    cdef Pair pair
    cdef LinkIndex links
    cdef int64_t start, end
    # The hit in hand: its tokens in order, and the first of the patterns that match there
    cdef int32_t* tokens
    cdef int64_t token_count, pattern
    cdef int64_t next_token, stop_token
    cdef int32_t* trial
    cdef Assignment assignment

    cdef int seek(self, int64_t key) except -1 nogil
    cdef int advance(self) except -1 nogil
    cdef int match_at(self, int32_t first) except -1 nogil


cdef inline int64_t make_key(int64_t start, int64_t token) noexcept nogil:
    return start << TOKEN_BITS | token
