"""Orders a pool of hits so that the translations take turns, each with its best example first."""

from libc.stdint cimport int64_t
from libc.stdlib cimport free

from bitextidx.succinct.interner cimport Interner, interner_free, interner_init, number_of
from bitextidx.succinct.memory cimport allocate, zeroed
from bitextidx.succinct.sorting cimport sort_numbers

cdef enum:
    FIELD = 20  # bits for each part of a number that is sorted: far more than a pool needs
    LAST_FIELD = (1 << FIELD) - 1


cdef struct Judgement:  # as `Spotter.judge` writes it
    int64_t key
    int64_t spot
    int64_t penalty
    int64_t fingerprint  # the same for hits at the same place in pairs of the same words


cdef struct Example:
    int64_t segment, key, rank, penalty, copies


def take_turns(list judged, list ranks, int64_t leading):
    """The distinct hits in order, each as its segment, key and copies; and the others as well.

    `judged` has each segment's judgements, and `ranks` the place of each of its spots in the
    ranked list, or -1. Those past the `leading` miss a turn, and hits without a spot come last.
    """
    cdef int64_t n, place, segment, count = sum([len(own) for own in judged]) // sizeof(Judgement)
    if count > LAST_FIELD:
        raise ValueError("the counts do not agree with the stream")
    cdef Example* pool = <Example*> allocate(count * sizeof(Example))
    cdef int64_t* order = NULL
    cdef int64_t* turns
    cdef const Judgement* hit
    cdef int64_t[2] twin
    cdef Interner twins
    interner_init(&twins)
    repeats = []
    try:
        order = <int64_t*> zeroed((2 * count + 1) * sizeof(int64_t))
        turns = order + count + 1  # by rank, from -1
        for segment in range(len(judged)):
            for n in range(len(judged[segment]) // sizeof(Judgement)):
                hit = <const Judgement*> <const char*> <bytes> judged[segment] + n
                twin[0], twin[1], place = segment, hit.fingerprint, twins.count
                if number_of(&twins, twin, sizeof(twin)) == place:
                    pool[place] = Example(segment, hit.key, ranks[segment][hit.spot], hit.penalty, 1)
                    order[place] = hit.penalty << FIELD | place
                else:
                    pool[number_of(&twins, twin, sizeof(twin))].copies += 1
                    repeats.append((segment, hit.key, 1))
        sort_numbers(order, twins.count)
        for n in range(twins.count):
            place = order[n] & LAST_FIELD
            turns[pool[place].rank] += 1
            order[n] = turns[pool[place].rank] + (
                count if pool[place].rank < 0 else pool[place].rank >= leading
            )
            order[n] = (order[n] << FIELD | pool[place].rank + 1) << FIELD | place
        sort_numbers(order, twins.count)
        distinct = []
        for n in range(twins.count):
            place = order[n] & LAST_FIELD
            distinct.append((pool[place].segment, pool[place].key, pool[place].copies))
        return distinct, repeats
    finally:
        free(pool)
        free(order)
        interner_free(&twins)
