"""A segment's structures, opened for the kernels; a word's biwords; a sentence as a string."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, malloc, realloc
from libc.string cimport memcpy

from bitextidx.biwords.placing cimport NONE
from bitextidx.store._words cimport SHORT, Spelling, Spellings, spelling_of
from bitextidx.store.pairs cimport (
    LEFT, MOST_WORDS, RIGHT, Cursor, Language, Pair, biword_of, left_of, pair_alloc, pair_free,
    read_pair, right_count, seek_pair,
)
from bitextidx.succinct.elias_fano cimport Entry, elias_fano_open, entry_after, entry_reaching
from bitextidx.succinct.bitmap cimport bitmap_at, bitmap_open
from bitextidx.succinct.bits cimport Region, prefetch
from bitextidx.succinct.dac cimport dac_at, dac_open
from bitextidx.succinct.etdc cimport ETDC_FIRST_RANKS
from bitextidx.succinct.sets cimport sets_open
from bitextidx.text.spacing cimport EDGE, Walk, context_before

import numpy as np

from bitextidx.store.layout import PADDING, SIDES


@cython.final
cdef class Opener:
    """Hands out sections as regions, and remembers the last, to name it if it is malformed."""

    cdef object sections, name
    cdef list held
    cdef Region last

    cdef Region* region(self, str name) except NULL:
        self.name = name
        self.held.append(self.sections[name])
        cdef const uint8_t[::1] data = self.held[len(self.held) - 1]
        self.last = Region(&data[0], len(data))
        return &self.last


cdef int require(bint holds) except -1:
    if not holds:
        raise ValueError("its size does not agree with the other sections")
    return 0


cdef struct Line:
    char* text
    int64_t size
    int64_t capacity
    int64_t length  # in code points


cdef const uint8_t* SPACES = b"             "  # SHORT of them


cdef inline int make_room(Line* line, int64_t more) except -1:
    cdef char* text
    if line.size + more > line.capacity:
        text = <char*> realloc(line.text, 2 * (line.size + more) + 900)
        if text == NULL:
            raise MemoryError
        line.text, line.capacity = text, 2 * (line.size + more) + 900
    return 0


cdef inline int append_short(Line* line, const uint8_t* text, int64_t size, int64_t length) except -1:
    make_room(line, SHORT)
    memcpy(line.text + line.size, text, SHORT)
    line.size += size
    line.length += length
    return 0


cdef int append_bytes(Line* line, bytes text) except -1:
    cdef uint8_t byte
    make_room(line, len(text) + 1)
    for byte in text:
        line.text[line.size] = <char> byte
        line.size += 1
        line.length += byte & 0xC0 != 0x80
    return 0


@cython.final
cdef class Structures:
    def __init__(self, sections, shape):
        cdef Opener opener = Opener()
        opener.sections = sections
        opener.held = self.held = []
        try:
            open_structures(self, opener, shape)
        except ValueError as error:
            raise sections.damaged(opener.name, error) from error
        # Untouched pages of these cost nothing, so opening is as cheap at any size.
        self.view.memo = <uint64_t*> calloc(self.view.biwords + 1, sizeof(uint64_t))
        for side in range(2):
            self.totals[side] = <int32_t*> calloc(self.view.languages[side].words + 1, 4)
        if not (self.view.memo and self.totals[0] and self.totals[1]):
            raise MemoryError
        self.holders = None

    def __dealloc__(self):
        free(self.view.memo)
        free(self.totals[0])
        free(self.totals[1])

    cdef int ranges_of(self, int side, int64_t word, int64_t* bounds) except -1:
        """Put up to four (first, stop) ranges in `bounds`, and return how many.

        For a left word they are the ranks of its biwords. For a right word they are places in
        `holders`, which lists those ranks.
        """
        if not 0 <= word < self.view.languages[side].words:
            raise ValueError("a word is not in the vocabulary")
        if side == RIGHT:
            if self.holders is None:
                self.list_holders()
            bounds[0], bounds[1] = self.holder_starts[word], self.holder_starts[word + 1]
            return 1
        cdef int length = 0
        cdef int64_t key
        while length < 4 and ETDC_FIRST_RANKS[length + 1] < self.view.biwords:
            key = length * (self.view.languages[LEFT].words + 1) + word + 1
            bounds[2 * length] = entry_reaching(&self.view.lefts, key).index
            bounds[2 * length + 1] = entry_reaching(&self.view.lefts, key + 1).index
            length += 1
        return length

    cdef int list_holders(self) except -1:
        """Sort the right column by word: one pass, in place of a scan of it for every query."""
        cdef int64_t bit, word, place = 0, words = self.view.languages[RIGHT].words
        cdef int64_t places = self.view.rights.count
        cdef int32_t[::1] column = np.empty(places, np.int32), holders = np.zeros(places, np.int32)
        cdef int32_t[::1] starts = np.zeros(words + 3, np.int32)
        for place in range(places):
            column[place] = <int32_t> min(dac_at(&self.view.rights, place), words)
            starts[column[place] + 2] += 1
        for word in range(words + 2):
            starts[word + 1] += starts[word]
        place = 0
        for bit in range(self.view.ends.size):
            if place < places and not bitmap_at(&self.view.ends, bit):
                holders[starts[column[place] + 1]] = <int32_t> min(bit - place, self.view.biwords - 1)
                starts[column[place] + 1] += 1
                place += 1
        self.holder_starts, self.holders = starts, holders
        return 0

    cpdef int64_t count(self, int side, int64_t word) except -1:
        """How often a word occurs, from its biwords' stored counts."""
        if 0 <= word < self.view.languages[side].words and self.totals[side][word]:
            return self.totals[side][word]
        cdef int64_t[8] bounds
        cdef int64_t n, at, total = 0
        for n in range(self.ranges_of(side, word, bounds)):
            for at in range(bounds[2 * n], bounds[2 * n + 1]):
                total += 1 + dac_at(&self.view.counts, self.holders[at] if side == RIGHT else at)
                total = min(total, 0x7FFFFFFF)
        self.totals[side][word] = <int32_t> total
        return total

    def count_one_to_one(self, int side, int64_t word):
        """How often a word is in a biword of one left and one right word, and in the commonest."""
        cdef int64_t[8] bounds
        cdef int64_t n, at, rank, count, total = 0, most = 0
        cdef uint64_t biword
        for n in range(self.ranges_of(side, word, bounds)):
            for at in range(bounds[2 * n], bounds[2 * n + 1]):
                rank = self.holders[at] if side == RIGHT else at
                biword = biword_of(&self.view, rank)
                if left_of(biword) != NONE and right_count(biword) == 1:
                    count = 1 + dac_at(&self.view.counts, rank)
                    total, most = total + count, max(most, count)
        return total, most

    def locate(self, int64_t pair):
        """Where a pair starts in the stream, in bytes."""
        cdef Cursor cursor = Cursor(0, 0)
        seek_pair(&self.view, &cursor, pair)
        return cursor.byte

    cdef str spell(self, Spellings words, int side, int64_t number, const Pair* pair, int32_t* spans):
        """One side of pair `number`. Token `t` lies between `spans[2 * t]` and the next."""
        cdef Language* language = &self.view.languages[side]
        cdef Entry exception = entry_reaching(&language.exception_pairs, number)
        cdef const uint8_t* table = words.table
        cdef const Spelling* word
        cdef Walk walk = Walk(EDGE, 0)
        cdef int64_t token, spacing, size = pair.sizes[side]
        cdef Line line = Line(NULL, 0, 0, 0)
        for token in range(size):
            prefetch(words.known + pair.words[side][token])
        try:
            for token in range(size + 1):
                word = spelling_of(words, pair.words[side][token]) if token < size else NULL
                spacing = table[context_before(&walk, word.spacing_class if word else EDGE)]
                if (
                    exception.value == number
                    and dac_at(&language.exception_places, exception.index) == token
                ):
                    spacing = dac_at(&language.exception_values, exception.index)
                    exception = entry_after(&language.exception_pairs, exception)
                    if spacing >= len(words.spacings):
                        raise ValueError("a spacing exception is out of range")
                if spacing > 1:
                    append_bytes(&line, words.spacings[spacing])
                else:
                    append_short(&line, SPACES, spacing, spacing)
                if word:
                    spans[2 * token] = <int32_t> line.length
                    if word.size > SHORT:
                        append_bytes(&line, words.long_words[pair.words[side][token]])
                    else:
                        append_short(&line, word.text, word.size, word.length)
                    spans[2 * token + 1] = <int32_t> line.length
            return line.text[: line.size].decode("utf-8", "surrogatepass")
        finally:
            free(line.text)

    def read(self, Spellings left, Spellings right, int64_t number):
        """A pair's two sentences, the span of each of their tokens, and its links."""
        cdef Cursor cursor = Cursor(0, 0)
        cdef Pair pair
        cdef int64_t n
        cdef int side
        pair_alloc(&pair, &self.view)
        cdef int32_t* spans = <int32_t*> malloc(8 * (self.view.longest + 1))
        try:
            if spans == NULL:
                raise MemoryError
            seek_pair(&self.view, &cursor, number)
            read_pair(&self.view, &cursor, &pair, True)
            texts, tokens = [], []
            for side in range(2):
                texts.append(self.spell(right if side else left, side, number, &pair, spans))
                tokens.append([(spans[2 * n], spans[2 * n + 1]) for n in range(pair.sizes[side])])
            links = [(pair.links[LEFT][n], pair.links[RIGHT][n]) for n in range(pair.link_count)]
            return tuple(texts), tuple(tokens), sorted(links)
        finally:
            free(spans)
            pair_free(&pair)


cdef int open_structures(Structures self, Opener opener, shape) except -1:
    cdef Region* region = opener.region("stream")
    cdef int64_t padding = len(PADDING)
    require(2 * padding < <int64_t> region.size < 1LL << 31)
    self.view.stream, self.view.size = region.at + padding, region.size - 2 * padding

    opener.name = "shape"
    require(0 < shape.pairs <= shape.codewords <= self.view.size and shape.longest < 1 << 27)
    require(shape.left_words <= MOST_WORDS and shape.right_words <= MOST_WORDS)
    self.view.pairs, self.view.longest = shape.pairs, shape.longest
    self.view.languages[LEFT].words = shape.left_words
    self.view.languages[RIGHT].words = shape.right_words

    region = opener.region("blocks")
    require(region.size >= 8)
    self.block_starts, self.blocks = <const uint32_t*> region.at, region.size // 4 - 1

    elias_fano_open(&self.view.lefts, opener.region("biwords.left"))
    self.view.biwords = self.view.lefts.count
    require(0 < self.view.biwords <= self.view.size)
    dac_open(&self.view.counts, opener.region("biwords.counts"))
    require(self.view.counts.count == self.view.biwords)
    dac_open(&self.view.rights, opener.region("biwords.right"))
    require(self.view.rights.count < 1 << 29)
    bitmap_open(&self.view.ends, opener.region("biwords.ends"))
    require(self.view.ends.size == self.view.biwords + self.view.rights.count)

    elias_fano_open(&self.view.shifts.places, opener.region("shifts.places"))
    dac_open(&self.view.shifts.values, opener.region("shifts.values"))
    elias_fano_open(&self.view.residuals.places, opener.region("residuals.places"))
    dac_open(&self.view.residuals.values, opener.region("residuals.values"))
    elias_fano_open(&self.view.samples, opener.region("samples"))

    cdef Language* language
    for side, name in enumerate(SIDES):
        language = &self.view.languages[side]
        sets_open(&language.directory, opener.region(f"directory.{name}"))
        require(language.directory.bound == self.blocks)
        require(language.directory.first_bits.count == language.words + 1)
        elias_fano_open(&language.exception_pairs, opener.region(f"spacing.pairs.{name}"))
        dac_open(&language.exception_places, opener.region(f"spacing.places.{name}"))
        dac_open(&language.exception_values, opener.region(f"spacing.values.{name}"))
    return 0
