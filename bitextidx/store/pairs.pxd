# Finds and decodes single pairs in a mapped segment, as integers and without the GIL.
#
# As in succinct/, no bytes can make these functions read out of bounds or loop for ever.

from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint64_t
from libc.stdlib cimport free, malloc

from bitextidx.biwords.placing cimport END, NONE, Sentence, place_word, unfold_sign
from bitextidx.succinct.ascending cimport Ascending, Entry, entry_after, entry_at, entry_reaching
from bitextidx.succinct.bitmap cimport Bitmap, next_one, select_bit
from bitextidx.succinct.bits cimport count_ones, load64, lowest_one
from bitextidx.succinct.dac cimport Dac, dac_at
from bitextidx.succinct.etdc cimport etdc_forward
from bitextidx.succinct.sets cimport Sets

cdef enum:
    LEFT = 0
    RIGHT = 1
    SAMPLE_PAIRS = 8
    MOST_WORDS = (1 << 26) - 2


cdef struct Notes:
    Ascending places
    Dac values


cdef struct Language:
    int64_t words
    Sets directory
    Ascending exception_pairs
    Dac exception_places
    Dac exception_values


cdef struct View:
    const uint8_t* stream
    int64_t size
    int64_t pairs
    int64_t longest
    int64_t biwords
    Ascending lefts
    Dac rights
    Bitmap ends
    Dac counts
    uint64_t* memo  # by rank: the biword, packed by `_look_up`; 0 until it is first met
    int32_t* right_memo  # by place in `rights`: the word + 1; 0 until it is first met
    Notes shifts
    Notes residuals
    Ascending sample_bytes
    Ascending sample_codewords
    Language languages[2]


# A biword in 64 bits, from the top: 1 | its first right word's place: 29 | right words: 8 |
# left word + 1: 26. Threads may race to remember one, but they write the same values.

cdef inline int32_t left_of(uint64_t biword) noexcept nogil:
    return <int32_t> (biword & 0x3FFFFFF) - 1


cdef inline int right_count(uint64_t biword) noexcept nogil:
    return biword >> 26 & 0xFF


cdef inline int64_t right_start(uint64_t biword) noexcept nogil:
    return biword >> 34 & 0x1FFFFFFF


cdef inline int32_t right_word(const View* view, int64_t place) noexcept nogil:
    cdef int64_t word = view.right_memo[place] - 1
    if word < 0:
        word = min(dac_at(&view.rights, place), view.languages[RIGHT].words)
        view.right_memo[place] = <int32_t> word + 1
    return <int32_t> word


cdef inline uint64_t _look_up(const View* view, int64_t rank) noexcept nogil:
    cdef uint64_t left = entry_at(&view.lefts, rank).value % (view.languages[LEFT].words + 1)
    cdef int64_t bit = select_bit(&view.ends, rank - 1, True) + 1 if rank else 0
    cdef int64_t start = min(max(bit - rank, 0), view.rights.count)
    cdef int64_t count = min(max(next_one(&view.ends, bit) - bit, 0), 255, view.rights.count - start)
    view.memo[rank] = 1ULL << 63 | start << 34 | count << 26 | left
    return view.memo[rank]


cdef inline uint64_t biword_of(const View* view, int64_t rank) noexcept nogil:
    if rank >= view.biwords:
        return 0
    return view.memo[rank] if view.memo[rank] else _look_up(view, rank)


cdef struct Cursor:  # at the start of a pair
    int64_t pair
    int64_t byte
    int64_t codeword


cdef inline uint64_t ends_at(const uint8_t* at) noexcept nogil:
    """Of the next 8 bytes, the top bit of each that is the end biword: 80, after a stopper."""
    cdef uint64_t word = load64(at), lows = 0x7F7F7F7F7F7F7F7FULL
    return word & load64(at - 1) & ~((word & lows) + lows) & ~lows


cdef inline void _advance(
    const View* view, Cursor* cursor, int64_t pair, int64_t byte
) noexcept nogil:
    """Move on to `pair` or to the pair that holds `byte`, whichever comes first."""
    cdef int64_t end, place = cursor.byte, codeword = cursor.codeword
    cdef uint64_t stoppers, ends
    byte = min(byte, view.size)
    while place < byte and cursor.pair < pair:
        stoppers = load64(view.stream + place) & 0x8080808080808080ULL
        ends = ends_at(view.stream + place)
        while ends:
            end = place + (lowest_one(ends) >> 3) + 1
            if end > byte or cursor.pair == pair:
                return
            cursor[0] = Cursor(
                cursor.pair + 1, end, codeword + count_ones(stoppers & (ends ^ (ends - 1)))
            )
            ends &= ends - 1
        codeword += (stoppers >> 7) * 0x0101010101010101ULL >> 56
        place += 8


cdef inline Cursor _sample(const View* view, int64_t sample) noexcept nogil:
    return Cursor(
        sample * SAMPLE_PAIRS,
        min(entry_at(&view.sample_bytes, sample).value, view.size),
        min(entry_at(&view.sample_codewords, sample).value, view.size),
    )


cdef inline void seek_pair(const View* view, Cursor* cursor, int64_t pair) noexcept nogil:
    if not cursor.pair <= pair < cursor.pair + SAMPLE_PAIRS:
        cursor[0] = _sample(view, pair // SAMPLE_PAIRS)
    _advance(view, cursor, pair, INT64_MAX)


cdef inline void seek_byte(const View* view, Cursor* cursor, int64_t byte) noexcept nogil:
    """Move to the start of the pair that holds `byte`."""
    if not cursor.byte <= byte < cursor.byte + 400:
        cursor[0] = _sample(view, max(entry_reaching(&view.sample_bytes, byte + 1).index - 1, 0))
    _advance(view, cursor, INT64_MAX, byte)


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
        cursor.codeword += 1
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
    cdef Entry shift = entry_reaching(&view.shifts.places, cursor.codeword)
    cdef Entry residual = Entry(0, INT64_MAX, 0)
    cdef int64_t rank, word, place, size = 0, reach = 0
    cdef int64_t byte = cursor.byte, codeword = cursor.codeword
    cdef uint64_t biword
    cdef int32_t left
    if links:
        residual = entry_reaching(&view.residuals.places, codeword)
    pair.link_count = 0
    while byte < view.size:
        rank = etdc_forward(view.stream, &byte)
        if rank == END:
            break
        biword = biword_of(view, rank)
        left = left_of(biword)
        while residual.value == codeword:
            place = right.cursor + unfold_sign(dac_at(&view.residuals.values, residual.index))
            if place < 0 or left == NONE:
                raise ValueError("a residual link lacks a word")
            reach = max(reach, place + 1)
            _link(view, pair, size, place)
            residual = entry_after(&view.residuals.places, residual)
        place = right.cursor
        for word in range(right_start(biword), right_start(biword) + right_count(biword)):
            if shift.value == codeword:
                place += dac_at(&view.shifts.values, shift.index)
                shift = entry_after(&view.shifts.places, shift)
            if not place_word(&right, place, right_word(view, word)):
                raise ValueError("an offset points to a place that is not free")
            if links and left != NONE:
                _link(view, pair, size, place)
            place += 1
        pair.words[LEFT][size] = left
        size += left != NONE
        if size > view.longest:
            raise ValueError("a sentence is longer than the longest")
        codeword += 1
    if right.cursor != right.size or reach > right.size:
        raise ValueError("an offset points past the end of its pair")
    pair.sizes[LEFT], pair.sizes[RIGHT] = size, right.size
    cursor[0] = Cursor(cursor.pair + 1, byte, codeword + 1)
    return 0
