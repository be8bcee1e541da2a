"""Orders a pool of hits so that the translations take turns, each with its best example left."""

from libc.stdint cimport int64_t
from libc.stdlib cimport calloc, free, qsort


cdef struct Candidate:
    int64_t key  # the order being sorted on; ties go by place
    int64_t place
    int64_t copies


cdef int compare(const void* a, const void* b) noexcept nogil:
    cdef const Candidate* x = <const Candidate*> a
    cdef const Candidate* y = <const Candidate*> b
    if x.key != y.key:
        return -1 if x.key < y.key else 1
    return -1 if x.place < y.place else 1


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
        qsort(pool, count, sizeof(Candidate), compare)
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
        qsort(pool, distinct, sizeof(Candidate), compare)
        for n in range(distinct):
            rank = ranks[judged[pool[n].place, 0]]
            turns[rank + 1] += 1
            turn = turns[rank + 1] + (count if rank < 0 else rank >= leading)
            pool[n].key = turn << 32 | rank + 1
        qsort(pool, distinct, sizeof(Candidate), compare)
        order = [pool[n].place for n in range(distinct)] + sorted(repeats)
        return order, [pool[n].copies for n in range(distinct)]
    finally:
        free(pool)
        free(turns)
