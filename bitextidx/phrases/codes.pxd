"""The Huffman codes of a shard, and their symbols. shard.py draws how an entry uses them."""

from libc.stdint cimport uint32_t

from bitextidx.succinct.bits cimport lowest_one


cdef enum:
    RANKS_IN_HEAD = 6  # a head tells ranks below this; higher ones go on in the rank code
    HEAD_RANKS = RANKS_IN_HEAD + 1
    POSITIONS_TOLD_APART = 8
    HEAD_CONTEXTS = 1 + 3 * POSITIONS_TOLD_APART * POSITIONS_TOLD_APART

# The codes, in the order in which they are stored.
cdef enum:
    LAYOUT_CODE = 0
    WORD_CODE = 1
    RANK_CODE = 2
    LINK_CODE = 3
    HEAD_CODES = 4  # one for each context
    NUMBER_CODES = HEAD_CODES + HEAD_CONTEXTS  # one for each column of scores and counts

# The symbols of a head code.
cdef enum:
    STOP = 0
    STOP_BEFORE_LINKS = 1
    PLAIN_WORD = 2
    SAME_POSITION = 3  # plus the rank
    OTHER_POSITION = SAME_POSITION + HEAD_RANKS  # plus HEAD_RANKS * position, plus the rank

# The symbols of a number code.
cdef enum:
    AS_BEFORE = 0
    SHAPES = 1

cdef enum:
    BLANK = 35  # "#" in a shape: a digit that follows as plain bits


cdef inline uint32_t all_of(int source_size) noexcept nogil:
    """A bit for each of the first source words."""
    return (1U << min(source_size, POSITIONS_TOLD_APART)) - 1


cdef inline uint32_t without(uint32_t unused, int position) noexcept nogil:
    return unused & ~(1U << position) if position < POSITIONS_TOLD_APART else unused


cdef inline int head_code(uint32_t unused, int target_position) noexcept nogil:
    """The code for the next symbol, given the source words that no symbol has named yet.

    The first of them is the likeliest to come next, and with none left the phrase mostly stops.
    """
    cdef int first, others
    if not unused:
        return HEAD_CODES
    first = lowest_one(unused)
    unused &= unused - 1
    others = (unused != 0) + (unused & (unused - 1) != 0)
    target_position = min(target_position, POSITIONS_TOLD_APART - 1)
    return HEAD_CODES + 1 + 3 * (POSITIONS_TOLD_APART * first + target_position) + others


cdef inline int bits_for_digits(int digits) noexcept nogil:
    """4, 7 or 10 bits hold one, two or three decimal digits."""
    return 3 * digits + 1
