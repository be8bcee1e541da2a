# From the words linked to a hit, to its spot. That takes no longer in a long pair than in a short.

from libc.stdint cimport int32_t, int64_t

from bitextidx.search.scan.links cimport NO_LINK, LinkIndex
from bitextidx.succinct.sorting cimport sort_numbers

cdef enum:
    LONGEST_HOLE = 2  # as in "llevar [a] cabo"; filling longer ones lowers the spots' F1
    FAR = 4  # a word is alone if the hit has no other link within so many words


cdef inline int64_t find_spot(
    const LinkIndex* links, const int32_t* tokens, int64_t count, int32_t* linked, int32_t* spot
) noexcept nogil:
    """Put the places of the words that translate `tokens` in `spot`, and return how many.

    Short holes of unlinked words are filled, and true gaps stay. A stray is dropped: a word that
    is alone and is also linked to something else, if the hit has a word that is not.
    """
    cdef int64_t n, link, place, size = 0
    for n in range(count):
        link = links.first[tokens[n]]
        while link != NO_LINK:
            linked[size] = links.targets[link]
            size, link = size + 1, links.next[link]
    if size < 2:
        spot[0] = linked[0] if size else 0
        return size
    sort_numbers(linked, size)

    cdef bint has_own_word = False
    cdef int64_t after, kept = 0
    n = 0
    while n < size:
        after = _after_repeats(linked, n, size)
        has_own_word |= after - n == links.fertility[linked[n]]
        n = after
    n = 0
    while n < size:
        place, after = linked[n], _after_repeats(linked, n, size)
        if not (
            has_own_word
            and after - n < links.fertility[place]
            and (n == 0 or place - linked[n - 1] > FAR)
            and (after == size or linked[after] - place > FAR)
        ):
            if kept and _is_short_hole(links, spot[kept - 1] + 1, place):
                for link in range(spot[kept - 1] + 1, place):
                    spot[kept], kept = <int32_t> link, kept + 1
            spot[kept], kept = <int32_t> place, kept + 1
        n = after
    return kept


cdef inline int64_t _after_repeats(const int32_t* places, int64_t n, int64_t size) noexcept nogil:
    while n + 1 < size and places[n + 1] == places[n]:
        n += 1
    return n + 1


cdef inline bint _is_short_hole(const LinkIndex* links, int64_t first, int64_t stop) noexcept nogil:
    cdef int64_t place
    if stop - first > LONGEST_HOLE:
        return False
    for place in range(first, stop):
        if links.fertility[place]:
            return False
    return True
