# Tells, without decoding a pair, that two of its right words cannot stand side by side.
#
# Biwords without shifts put their words down in order. So two right words can be side by side only
# if they share a biword, or one is shifted, or all words between them are.

from libc.stdint cimport int32_t, int64_t

from bitextidx.search.scan.scan cimport SCAN_ROOM, Codewords, Scan
from bitextidx.store.pairs cimport View, biword_of, pair_end, right_count
from bitextidx.succinct.elias_fano cimport Entry, entry_after, entry_reaching
from bitextidx.succinct.etdc cimport etdc_backward, etdc_forward

cdef enum:
    MOST_SHIFTS = 32


cdef struct Neighbour:
    Codewords codewords
    int direction  # from the anchor: -1 or 1; 0 if there is none


cdef struct Shifted:  # the stoppers of a pair's shifted biwords
    int64_t stoppers[MOST_SHIFTS]
    int count


cdef inline bint may_be_beside(
    const Neighbour* neighbour, const View* view, Scan scan, int64_t stopper, int64_t start
) noexcept nogil:
    """Whether the neighbour may stand beside the word at `stopper`, in the pair at `start`."""
    if not neighbour.direction:
        return True
    cdef int32_t[SCAN_ROOM] found
    cdef int64_t place = start, end = pair_end(view, stopper), nearest
    cdef int n, count = scan(&neighbour.codewords, view.stream, &place, end, found)
    if not count or place < end:
        return count > 0
    cdef Shifted shifted
    shifted.count = 0
    cdef Entry shift = entry_reaching(&view.shifts.places, start)
    while shift.value < end:
        if shift.value == stopper or shifted.count == MOST_SHIFTS:
            return True
        shifted.stoppers[shifted.count] = shift.value
        shifted.count += 1
        shift = entry_after(&view.shifts.places, shift)
    nearest = _next_in_order(view, stopper, neighbour.direction, start, end, &shifted)
    for n in range(count):
        if found[n] == stopper or found[n] == nearest or _is_shifted(&shifted, found[n]):
            return True
    return False


cdef inline int64_t _next_in_order(
    const View* view, int64_t stopper, int direction, int64_t start, int64_t end,
    const Shifted* shifted,
) noexcept nogil:
    """The stopper of the nearest biword in that direction with right words and no shift."""
    cdef int64_t rank, place = stopper + 1
    if direction < 0:
        etdc_backward(view.stream, &place)
    while start < place < end:
        if direction < 0:
            stopper = place - 1
            rank = etdc_backward(view.stream, &place)
        else:
            rank = etdc_forward(view.stream, &place)
            stopper = place - 1
        if right_count(biword_of(view, rank)) and not _is_shifted(shifted, stopper):
            return stopper
    return -1


cdef inline bint _is_shifted(const Shifted* shifted, int64_t stopper) noexcept nogil:
    cdef int n
    cdef bint among = False
    for n in range(shifted.count):
        among |= shifted.stoppers[n] == stopper
    return among
