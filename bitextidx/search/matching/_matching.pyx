"""Counts the words that stored sentences share with a given one, without spelling any."""

from libc.stdint cimport int32_t, int64_t

from bitextidx.store._segment cimport Structures
from bitextidx.store.pairs cimport (
    LEFT, Cursor, Pair, View, pair_alloc, pair_free, read_left, read_pair, seek_pair
)

import numpy as np


def overlaps(
    Structures structures,
    int side,
    const int64_t[::1] pairs,
    const int32_t[::1] terms,
    const int32_t[::1] wanted,
):
    """For each pair, a row: how many of its tokens the sentence has too, and how many it has.

    `terms` gives each stored word, and one more, its term, and `wanted` how often the sentence
    has each term. Pairs are quickest in order.
    """
    result = np.zeros((len(pairs), 2), np.int64)
    cdef int64_t[:, ::1] rows = result
    cdef int32_t[::1] left = np.array(wanted)
    cdef const View* view = &structures.view
    cdef Cursor cursor = Cursor(0, 0)
    cdef Pair pair
    cdef int64_t n, token
    cdef int32_t term
    pair_alloc(&pair, view)
    try:
        with nogil:
            for n in range(pairs.shape[0]):
                seek_pair(view, &cursor, pairs[n])
                if side == LEFT:
                    read_left(view, &cursor, &pair)
                else:
                    read_pair(view, &cursor, &pair, False)
                rows[n, 1] = pair.sizes[side]
                for token in range(pair.sizes[side]):
                    term = terms[pair.words[side][token]]
                    rows[n, 0] += left[term] > 0
                    left[term] -= 1
                for token in range(pair.sizes[side]):
                    left[terms[pair.words[side][token]]] += 1
    finally:
        pair_free(&pair)
    return result
