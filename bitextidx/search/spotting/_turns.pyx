"""Chooses a pool of hits, and orders it so that the translations take turns."""

from libc.stdint cimport int64_t
from libc.stdlib cimport calloc, free

from bitextidx.store._segment cimport Structures
from bitextidx.store.pairs cimport View, pair_end, pair_start
from bitextidx.succinct.etdc cimport etdc_backward
from bitextidx.succinct.interner cimport hash_bytes

import numpy as np


cdef struct Candidate:
    int64_t key  # the order being sorted on; ties go by place
    int64_t place
    int64_t copies


cdef inline bint precedes(Candidate a, Candidate b) noexcept nogil:
    return a.key < b.key or a.key == b.key and a.place < b.place


cdef void sort(Candidate* pool, int64_t count) noexcept nogil:
    """By insertion, which beats qsort's calls on the hundred or so of a pool."""
    cdef int64_t n, at
    cdef Candidate new
    for n in range(1, count):
        new, at = pool[n], n
        while at and precedes(new, pool[at - 1]):
            pool[at] = pool[at - 1]
            at -= 1
        pool[at] = new


def thin(Structures structures, const int64_t[::1] anchors, int64_t size):
    """Some of these places in the stream, in order: those of about `size` pairs and their twins.

    Each biword keeps its share of the places, rounded up, and spends it on its shortest pairs.
    """
    cdef const View* view = &structures.view
    cdef int64_t n, place, start, length, kept = 0, owed = 0, count = anchors.shape[0]
    cdef Candidate* pool = <Candidate*> calloc(count + 1, sizeof(Candidate))
    if pool == NULL:
        raise MemoryError
    for n in range(count):
        place = min(max(anchors[n], 0), view.size - 1)
        start = pair_start(view, place)
        length = min(pair_end(view, place) - start, 0xFFF)
        place += 1
        # From the top: the anchor's biword, its pair's size, and a hash that tells twins.
        pool[n].key = <int64_t> etdc_backward(view.stream, &place) << 32 | length << 20
        pool[n].key |= hash_bytes(view.stream + start, length) & 0xFFFFF
        pool[n].place = anchors[n]
    sort(pool, count)
    cdef int64_t key = -1, stop = 0
    for n in range(count):
        if n == stop:  # a new biword
            while stop < count and pool[stop].key >> 32 == pool[n].key >> 32:
                stop += 1
            owed = ((stop - n) * size + count - 1) // count
        owed -= pool[n].key != key
        key = pool[n].key
        if owed >= 0:
            pool[kept] = Candidate(0, pool[n].place, 1)
            kept += 1
    sort(pool, kept)
    result = np.empty(kept, np.int64)
    cdef int64_t[::1] places = result
    for n in range(kept):
        places[n] = pool[n].place
    free(pool)
    return result


def take_turns(const int64_t[:, ::1] judged, list ranks, int64_t leading):
    """The places of the hits in order, and the copies of each up to the first that is a repeat.

    A row of `judged` is a spot, a penalty and a fingerprint. `ranks` gives each spot's place in
    the ranked list, or -1. Those past the `leading` miss a turn, and hits without a spot wait.
    """
    cdef int64_t n, rank, turn, distinct = 0, count = judged.shape[0]
    cdef Candidate* pool = <Candidate*> calloc(count + 1, sizeof(Candidate))
    cdef int64_t* turns = <int64_t*> calloc(len(ranks) + 1, sizeof(int64_t))
    try:
        if pool == NULL or turns == NULL:
            raise MemoryError
        for n in range(count):
            pool[n] = Candidate(judged[n, 2], n, 1)
        sort(pool, count)
        repeats = []
        for n in range(count):
            if distinct and pool[n].key == pool[distinct - 1].key:
                pool[distinct - 1].copies += 1
                repeats.append(pool[n].place)
            else:
                pool[distinct] = pool[n]
                distinct += 1
        for n in range(distinct):
            pool[n].key = judged[pool[n].place, 1]
        sort(pool, distinct)
        for n in range(distinct):
            rank = ranks[judged[pool[n].place, 0]]
            turns[rank + 1] += 1
            turn = turns[rank + 1] + (count if rank < 0 else rank >= leading)
            pool[n].key = turn << 32 | rank + 1
        sort(pool, distinct)
        order = [pool[n].place for n in range(distinct)] + sorted(repeats)
        return order, [pool[n].copies for n in range(distinct)]
    finally:
        free(pool)
        free(turns)
