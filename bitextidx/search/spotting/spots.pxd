# From the words linked to a hit, to its spot.

from libc.stdint cimport int64_t, uint8_t

# A target word's mark has a bit for a link into the hit, and a bit for a link elsewhere.
cdef enum:
    FREE = 0
    IN_SPOT = 1
    ELSEWHERE = 2
    LONGEST_HOLE = 2
    FAR = 4


cdef inline void refine(uint8_t* marks, int64_t size) noexcept nogil:
    """Fill short holes of unlinked words, and drop far strays. True gaps stay.

    A stray is a lone word, far from the rest, that is also linked to something else.
    """
    cdef int64_t place, hole, previous = -1, solid = 0
    for place in range(size):
        solid += marks[place] == IN_SPOT
    for place in range(size):
        if solid and marks[place] == IN_SPOT | ELSEWHERE and is_alone(marks, size, place):
            marks[place] = ELSEWHERE
    for place in range(size):
        if marks[place] & IN_SPOT:
            if previous >= 0 and place - previous - 1 <= LONGEST_HOLE:
                for hole in range(previous + 1, place):
                    marks[hole] = IN_SPOT
            previous = place
        elif marks[place] != FREE:
            previous = -1


cdef inline bint is_alone(const uint8_t* marks, int64_t size, int64_t place) noexcept nogil:
    cdef int64_t near
    for near in range(max(place - FAR, 0), min(place + FAR + 1, size)):
        if near != place and marks[near] & IN_SPOT:
            return False
    return True
