# Finds and decodes single pairs in a mapped segment, as integers and without the GIL.
#
# As in succinct/, no bytes can make these functions read out of bounds or loop for ever.

from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint64_t
from libc.stdlib cimport free, malloc

from bitextidx.biwords.placing cimport END, NONE, Sentence, place_word, unfold_sign
from bitextidx.succinct.elias_fano cimport EliasFano, Entry, entry_after, entry_at, entry_reaching
from bitextidx.succinct.bitmap cimport Bitmap, next_one, select_bit
from bitextidx.succinct.bits cimport highest_one, load64, lowest_one
from bitextidx.succinct.dac cimport Dac, dac_at
from bitextidx.succinct.etdc cimport etdc_forward
from bitextidx.succinct.sets cimport Sets

cdef enum:
    LEFT = 0
    RIGHT = 1
    SAMPLE_PAIRS = 8
    MOST_WORDS = (1 << 26) - 2


cdef struct Notes:
    EliasFano places
    Dac values


cdef struct Language:
    int64_t words
    Sets directory
    EliasFano exception_pairs
    Dac exception_places
    Dac exception_values


cdef struct View:
    const uint8_t* stream
    int64_t size
    int64_t pairs
    int64_t longest
    int64_t biwords
    EliasFano lefts
    Dac rights
    Bitmap ends
    Dac counts
    uint64_t* memo  # by rank: the biword, packed by `_look_up`; 0 until it is first met
    Notes shifts
    Notes residuals
    EliasFano samples
    Language languages[2]


# A biword in 64 bits, from the top: 1 | right: 29 | right words: 8 | left word + 1: 26. `right` is
# the right word if there is just one, else the place of the first in the right column.
# Threads may race to remember a biword, but they write the same value.

cdef inline int32_t left_of(uint64_t biword) noexcept nogil:
    return <int32_t> (biword & 0x3FFFFFF) - 1


cdef inline int right_count(uint64_t biword) noexcept nogil:
    return biword >> 26 & 0xFF


cdef inline int32_t _in_right_column(const View* view, int64_t place) noexcept nogil:
    return <int32_t> min(dac_at(&view.rights, place), view.languages[RIGHT].words)


cdef inline int32_t only_right_of(uint64_t biword) noexcept nogil:
    return biword >> 34 & 0x1FFFFFFF


cdef inline int32_t right_of(const View* view, uint64_t biword, int n) noexcept nogil:
    cdef int32_t right = only_right_of(biword)
    return right if right_count(biword) == 1 else _in_right_column(view, right + n)


cdef inline uint64_t _look_up(const View* view, int64_t rank) noexcept nogil:
    cdef uint64_t left = entry_at(&view.lefts, rank).value % (view.languages[LEFT].words + 1)
    cdef int64_t bit = select_bit(&view.ends, rank - 1, True) + 1 if rank else 0
    cdef int64_t right = min(max(bit - rank, 0), view.rights.count)
    cdef int64_t count = min(max(next_one(&view.ends, bit) - bit, 0), 255)
    if count == 1:
        right = _in_right_column(view, right)
    view.memo[rank] = 1ULL << 63 | right << 34 | count << 26 | left
    return view.memo[rank]


cdef inline uint64_t biword_of(const View* view, int64_t rank) noexcept nogil:
    if rank >= view.biwords:
        return 0
    return view.memo[rank] if view.memo[rank] else _look_up(view, rank)


cdef struct Cursor:  # at the start of a pair
    int64_t pair
    int64_t byte


cdef inline uint64_t ends_at(const uint8_t* at) noexcept nogil:
    """Of the next 8 bytes, the top bit of each that is the end biword: 80, after a stopper."""
    cdef uint64_t word = load64(at), lows = 0x7F7F7F7F7F7F7F7FULL
    return word & load64(at - 1) & ~((word & lows) + lows) & ~lows


cdef inline int64_t pair_start(const View* view, int64_t byte) noexcept nogil:
    """Where the pair that holds `byte` starts."""
    cdef uint64_t ends
    while byte > 0:
        byte -= 8
        ends = ends_at(view.stream + byte)
        if ends:
            return max(byte + (highest_one(ends) >> 3) + 1, 0)
    return 0


cdef inline int64_t pair_end(const View* view, int64_t byte) noexcept nogil:
    """Where the pair after the one that holds `byte` starts."""
    cdef uint64_t ends
    while byte < view.size:
        ends = ends_at(view.stream + byte)
        if ends:
            return min(byte + (lowest_one(ends) >> 3) + 1, view.size)
        byte += 8
    return view.size


cdef inline Cursor _sampled(const View* view, Entry sample) noexcept nogil:
    return Cursor(sample.index * SAMPLE_PAIRS, min(sample.value, view.size))


cdef inline void seek_pair(const View* view, Cursor* cursor, int64_t pair) noexcept nogil:
    if not cursor.pair <= pair < cursor.pair + SAMPLE_PAIRS:
        cursor[0] = _sampled(view, entry_at(&view.samples, pair // SAMPLE_PAIRS))
    while cursor.pair < pair and cursor.byte < view.size:
        cursor[0] = Cursor(cursor.pair + 1, pair_end(view, cursor.byte))


cdef inline int seek_start(const View* view, Cursor* cursor, int64_t start) except -1 nogil:
    """Move to the pair that starts at byte `start`, counting ends from the nearest known pair."""
    cdef Entry sample
    if not cursor.byte <= start < cursor.byte + 600:
        sample = entry_reaching(&view.samples, start)
        cursor[0] = Cursor(view.pairs, view.size)
        if sample.value < view.size:
            cursor[0] = _sampled(view, sample)
    cdef int64_t count = _count_ends(view, min(cursor.byte, start), max(cursor.byte, start))
    cursor[0] = Cursor(cursor.pair + (count if cursor.byte < start else -count), start)
    if not 0 <= cursor.pair < view.pairs:
        raise ValueError("the samples do not agree with the stream")
    return 0


cdef inline int64_t _count_ends(const View* view, int64_t byte, int64_t stop) noexcept nogil:
    cdef int64_t count = 0
    cdef uint64_t ends
    while byte < stop:
        ends = ends_at(view.stream + byte)
        if stop - byte < 8:
            ends &= (1ULL << 8 * (stop - byte)) - 1
        count += (ends >> 7) * 0x0101010101010101ULL >> 56
        byte += 8
    return count


cdef struct Pair:
    int32_t* words[2]  # by side
    int64_t sizes[2]
    int32_t* links[2]  # by side: each link's place there
    int64_t link_count


cdef inline int pair_alloc(Pair* pair, const View* view) except -1 nogil:
    cdef int32_t* room = <int32_t*> malloc(4 * (view.longest + 1) * sizeof(int32_t))
    cdef int side
    if room == NULL:
        raise MemoryError
    for side in range(2):
        pair.words[side] = room + side * (view.longest + 1)
        pair.links[side] = room + (2 + side) * (view.longest + 1)
    return 0


cdef inline void pair_free(Pair* pair) noexcept nogil:
    free(pair.words[0])


cdef inline void read_left(const View* view, Cursor* cursor, Pair* pair) noexcept nogil:
    """Decode the left words alone, which need no offsets, and move to the next pair."""
    cdef int64_t rank, size = 0
    cdef int32_t left
    while cursor.byte < view.size:
        rank = etdc_forward(view.stream, &cursor.byte)
        if rank == END:
            break
        left = left_of(biword_of(view, rank))
        pair.words[LEFT][size] = left
        size += (left != NONE) & (size < view.longest)
    pair.sizes[LEFT] = size
    cursor.pair += 1


cdef inline void _link(const View* view, Pair* pair, int64_t left, int64_t right) noexcept nogil:
    pair.links[LEFT][pair.link_count] = <int32_t> left
    pair.links[RIGHT][pair.link_count] = <int32_t> right
    pair.link_count += pair.link_count < view.longest


cdef inline int read_pair(const View* view, Cursor* cursor, Pair* pair, bint links) except -1 nogil:
    """Decode both sides, with their links if asked, and move to the next pair."""
    cdef Sentence right = Sentence(pair.words[RIGHT], view.longest, 0, 0)
    cdef Entry shift = entry_reaching(&view.shifts.places, cursor.byte)
    cdef Entry residual = Entry(0, INT64_MAX, 0)
    cdef int64_t rank, place, size = 0, reach = 0, byte = cursor.byte
    cdef int64_t link_count = 0, longest = view.longest
    cdef int32_t* lefts = pair.words[LEFT]
    cdef int32_t* link_lefts = pair.links[LEFT]
    cdef int32_t* link_rights = pair.links[RIGHT]
    cdef int n, count
    cdef uint64_t biword
    cdef int32_t left
    if links:
        residual = entry_reaching(&view.residuals.places, byte)
    while byte < view.size:
        rank = etdc_forward(view.stream, &byte)
        if rank == END:
            break
        biword = biword_of(view, rank)
        left = left_of(biword)
        count = right_count(biword)
        if (
            (right.cursor == right.size) & (shift.value >= byte) & (residual.value >= byte)
            & (count < 2) & (size < longest) & (right.size < longest) & (link_count < longest)
        ):
            # Most biwords add at most one word at the end of each side. That needs no branch.
            right.words[right.size] = only_right_of(biword)
            lefts[size] = left
            if links:
                link_lefts[link_count], link_rights[link_count] = size, right.size
                link_count += count & (left != NONE)
            right.cursor = right.size = right.size + count
            size += left != NONE
            continue
        pair.link_count = link_count
        while residual.value < byte:
            place = right.cursor + unfold_sign(dac_at(&view.residuals.values, residual.index))
            if place < 0 or left == NONE:
                raise ValueError("a residual link lacks a word")
            reach = max(reach, place + 1)
            _link(view, pair, size, place)
            residual = entry_after(&view.residuals.places, residual)
        place = right.cursor
        for n in range(count):
            if shift.value < byte:
                place += dac_at(&view.shifts.values, shift.index)
                shift = entry_after(&view.shifts.places, shift)
            if not place_word(&right, place, right_of(view, biword, n)):
                raise ValueError("an offset points to a place that is not free")
            if links and left != NONE:
                _link(view, pair, size, place)
            place += 1
        link_count = pair.link_count
        lefts[size] = left
        size += left != NONE
        if size > longest:
            raise ValueError("a sentence is longer than the longest")
    if right.cursor != right.size or reach > right.size:
        raise ValueError("an offset points past the end of its pair")
    pair.sizes[LEFT], pair.sizes[RIGHT], pair.link_count = size, right.size, link_count
    cursor[0] = Cursor(cursor.pair + 1, byte)
    return 0
