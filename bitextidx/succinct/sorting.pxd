# Sorts a few numbers without the GIL.

from libc.stdint cimport int32_t, int64_t

ctypedef fused Number:
    int32_t
    int64_t


cdef inline void sort_numbers(Number* numbers, int64_t count) noexcept nogil:
    """Shell's sort with Knuth's gaps: for the usual handful it is an insertion sort."""
    cdef int64_t n, at, gap = 1
    cdef Number new
    while 9 * gap < count:
        gap = 3 * gap + 1
    while gap:
        for n in range(gap, count):
            new, at = numbers[n], n
            while at >= gap and new < numbers[at - gap]:
                numbers[at] = numbers[at - gap]
                at -= gap
            numbers[at] = new
        gap //= 3
