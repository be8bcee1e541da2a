"""Keeps the place in the parallel text: a hidden Markov model that learns as it goes."""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport abs
from libc.string cimport memmove, memset

from bitextidx.archive.parallel cimport lexicon
from bitextidx.archive.parallel.fixed_point cimport ONE
from bitextidx.archive.parallel.hashing cimport allocate, join
from bitextidx.archive.parallel.lexicon cimport (
    WHOLE, Row, TranslationTable, WordCounts, cooccurrences, occur, relate, sketch,
)
from bitextidx.archive.parallel.tokens cimport FOLD, KIND, TRAILER, Token, hash_byte, next_token

cdef enum:
    WINDOW = 128  # tokens of the parallel text in view
    BACK = 6  # the longest jumps that have a probability of their own
    AHEAD = 9
    JUMPS = BACK + 1 + AHEAD
    KEYS = 3  # a token's rows in the lexicon: by its stem, with the next token, by itself
    STEM_LETTERS = 5
    # A row is believed once it has more co-occurrences than these.
    STEM_PRIOR = 3 * WHOLE
    TOKEN_PRIOR = 12 * WHOLE
    NULL_PROBABILITY = ONE * 5 // 8  # as against a link: that a word stands for no source token
    FAR_JUMP = 50  # out of ONE, to any place at all
    LEAST_FORWARD = 32  # out of ONE: no jump is followed from a less likely place
    LEAST_POSTERIOR = ONE // 128  # of a link, for it to be learned from
    SPENT_FERTILITY = ONE * 3 // 8  # left to a token that is already translated

cdef struct SourceToken:
    Token token
    Row* rows[KEYS]
    uint32_t weights[KEYS]  # what a co-occurrence in each row adds to a probability, in 2 ** -28
    uint32_t backoff  # the probability left for words that no row has, in 2 ** -16
    uint32_t word  # its number if it were copied
    uint32_t opening  # its first two bytes
    int32_t fertility_left  # ONE if typically one more word will stand for it


cdef inline uint32_t stem(const uint8_t* text, Token token) noexcept nogil:
    """A hash of a token's first letters, which its inflections share."""
    cdef uint32_t hash = 0
    cdef int place, letters = 0
    for place in range(token.start, token.start + token.length):
        letters += KIND[text[place]] != TRAILER
        if letters > STEM_LETTERS:
            break
        hash = hash_byte(hash, text[place])
    return hash


cdef inline uint32_t opening(const uint8_t* text, Token token) noexcept nogil:
    """A token's first two bytes, which cognates mostly share."""
    return FOLD[text[token.start]] << 8 | (FOLD[text[token.start + 1]] if token.length > 1 else 0)


# Place 0 lies before the first token in view.
cdef struct AlignmentHmm:
    TranslationTable* table
    WordCounts* vocabulary
    const uint8_t* text
    int end  # of the passage that the window moves over
    SourceToken places[WINDOW + 3]
    int count
    uint32_t last[WINDOW + 1]  # the probability that the last word stood for each place
    uint32_t next[WINDOW + 1]  # and that the next word will
    uint32_t jumps[JUMPS]
    int likeliest_last, likeliest_next
    uint32_t copies, words  # recent counts of copied words and of all, in 256ths


cdef inline AlignmentHmm* create(
    list arena, WordCounts* vocabulary, Py_ssize_t text_size
) except NULL:
    cdef AlignmentHmm* self = <AlignmentHmm*>allocate(arena, sizeof(AlignmentHmm))
    self.table = lexicon.create(arena, text_size)
    self.vocabulary = vocabulary
    for jump in range(JUMPS):
        self.jumps[jump] = 16 * ONE >> min(2 * abs(jump - BACK - 1), 6)
    return self


cdef inline void open_passage(AlignmentHmm* self, int start, int end) noexcept nogil:
    """Turn to a new passage."""
    self.end = end
    self.count = 1
    self.places[0].token = Token(start, 0, 0)
    self.last[0] = ONE
    self.likeliest_last = 0
    fill(self)


cdef inline void fill(AlignmentHmm* self) noexcept nogil:
    """Bring tokens into view until the window is full."""
    cdef Token token = self.places[self.count - 1].token
    cdef int j, key, fertility, first = self.count
    cdef SourceToken* place
    while self.count <= WINDOW:
        token = next_token(self.text, token.start + token.length, self.end)
        if not token.length:
            break
        self.places[self.count].token = token
        self.last[self.count] = 0
        self.count += 1
    self.places[self.count].token = self.places[self.count + 1].token = Token(self.end, 0, 0)
    for j in range(first, self.count):
        place = self.places + j
        place.opening = opening(self.text, place.token)
        place.word = lexicon.word_number(self.vocabulary, place.token, False)
        place.rows[0] = lexicon.find_row(self.table, stem(self.text, place.token))
        place.rows[1] = lexicon.find_row(self.table, join(place.token.hash, place[1].token.hash))
        place.rows[2] = lexicon.find_row(self.table, ~place.token.hash)
        fertility = (place.rows[0].total + 3 * WHOLE) // (place.rows[0].occurrences + 3)
        place.fertility_left = min(fertility, 3 * WHOLE) * (ONE // WHOLE)
        for key in range(KEYS):
            occur(place.rows[key])
        weigh(self, place)


cdef inline void weigh(AlignmentHmm* self, SourceToken* place) noexcept nogil:
    """Share a place's probability among its rows: the more they have seen, the more."""
    cdef uint32_t narrow = place.rows[1].total + place.rows[2].total + TOKEN_PRIOR
    cdef uint32_t wide = place.rows[0].total + STEM_PRIOR
    place.weights[1] = place.weights[2] = (1u << 28) // narrow
    place.weights[0] = place.weights[1] * TOKEN_PRIOR // wide
    place.backoff = place.weights[0] * STEM_PRIOR >> 12


cdef inline void slide(AlignmentHmm* self) noexcept nogil:
    """Move the window on, in a passage too long for it."""
    cdef int gone = WINDOW // 4
    self.count -= gone
    self.likeliest_last -= gone
    memmove(self.places, self.places + gone, self.count * sizeof(SourceToken))
    memmove(self.last, self.last + gone, self.count * sizeof(uint32_t))
    fill(self)


cdef inline void look_ahead(AlignmentHmm* self) noexcept nogil:
    """Work out which place the next word will stand for."""
    cdef uint32_t spread[BACK + WINDOW + 1 + AHEAD]
    cdef uint32_t jumps[JUMPS]
    cdef uint64_t total = 1, scale
    cdef uint32_t nearness
    cdef int j, jump
    if self.count > WINDOW and self.likeliest_last > WINDOW * 5 // 8:
        slide(self)
    for jump in range(JUMPS):
        total += self.jumps[jump]
    scale = (1ULL << 44) // total
    for jump in range(JUMPS):
        jumps[jump] = <uint32_t>(self.jumps[jump] * scale >> 32)
    memset(spread, 0, (self.count + JUMPS - 1) * sizeof(uint32_t))
    for j in range(self.count):
        if self.last[j] > LEAST_FORWARD:
            for jump in range(JUMPS):
                spread[j + jump] += self.last[j] * jumps[jump]
    total = 1
    for j in range(1, self.count):
        nearness = (spread[j + BACK] >> 12) + FAR_JUMP
        self.next[j] = nearness * ((self.places[j].fertility_left + SPENT_FERTILITY) >> 6) >> 6
        total += self.next[j]
    scale = (1ULL << 40) // total
    self.next[0] = self.likeliest_next = 0
    for j in range(1, self.count):
        self.next[j] = <uint32_t>(self.next[j] * scale >> 24)
        if self.next[j] > self.next[self.likeliest_next]:
            self.likeliest_next = j


cdef inline uint32_t copy_probability(AlignmentHmm* self, const SourceToken* place) noexcept nogil:
    """The probability, out of ONE, that a token is copied though no row says so."""
    return place.backoff * (48 + self.copies // (self.words // 128 + 1)) >> 8


cdef inline uint32_t likelihood(
    AlignmentHmm* self,
    const SourceToken* place,
    uint32_t word,
    uint32_t share,
    uint32_t word_opening,
) noexcept nogil:
    """The probability, in 2 ** -24, that `word` is what stands for a place."""
    cdef uint64_t related = 0
    cdef int key
    for key in range(KEYS):
        if place.rows[key].sketch & sketch(word):
            related += <uint64_t>cooccurrences(place.rows[key], word) * place.weights[key]
    cdef uint32_t total = <uint32_t>min(related >> 4, 1ULL << 24)
    total += <uint32_t>(<uint64_t>share * (place.backoff + ONE // 32) >> 16)
    if place.word == word:
        return total + (copy_probability(self, place) << 8)
    if place.opening == word_opening:
        total += place.backoff * cognate_probability(
            self, place.token, self.vocabulary.words[word].token
        )
    return total


cdef inline uint32_t cognate_probability(AlignmentHmm* self, Token one, Token other) noexcept nogil:
    """The probability, out of 256, of a translation that begins so much like its source."""
    cdef int same = 0, most = min(one.length, other.length, 6)
    cdef const uint8_t* text = self.text
    while same < most and FOLD[text[one.start + same]] == FOLD[text[other.start + same]]:
        same += 1
    return 32 >> 2 * (6 - same)


cdef inline void observe(AlignmentHmm* self, uint32_t word) noexcept nogil:
    """Infer which place `word` stood for, if any, and learn from that."""
    cdef uint64_t linked[WINDOW + 1]
    cdef uint32_t share = lexicon.unigram_probability(self.vocabulary, word)
    cdef uint32_t word_opening = opening(self.text, self.vocabulary.words[word].token)
    cdef uint64_t null = <uint64_t>share * NULL_PROBABILITY, total = null
    cdef int j, origin = self.likeliest_last
    linked[0] = 0
    for j in range(1, self.count):
        linked[j] = likelihood(self, self.places + j, word, share, word_opening)
        linked[j] *= self.next[j]
        total += linked[j]
    cdef uint64_t scale = (1ULL << 60) // total, stay = null * scale >> 44
    cdef uint32_t weight, origin_weight = self.last[origin]
    self.likeliest_last = 0
    for j in range(self.count):
        weight = <uint32_t>(linked[j] * scale >> 44)
        self.last[j] = weight + <uint32_t>(self.last[j] * stay >> 16)
        if self.last[j] > self.last[self.likeliest_last]:
            self.likeliest_last = j
        if weight >= LEAST_POSTERIOR:
            link(self, self.places + j, word, weight)
            if -BACK <= j - origin <= AHEAD:
                self.jumps[j - origin + BACK] += (weight >> 4) * (origin_weight >> 4) >> 8
    decay(self)
    look_ahead(self)


cdef inline void link(
    AlignmentHmm* self, SourceToken* place, uint32_t word, uint32_t weight
) noexcept nogil:
    cdef int key
    place.fertility_left = max(place.fertility_left - <int32_t>weight, 0)
    for key in range(KEYS):
        relate(place.rows[key], word, weight * WHOLE // ONE)
    weigh(self, place)
    if place.word == word and place.token.length > 1:
        self.copies += weight >> 8


cdef inline void decay(AlignmentHmm* self) noexcept nogil:
    cdef int jump
    self.words += 256
    if self.words > 256 * 1024:
        self.words //= 2
        self.copies //= 2
        for jump in range(JUMPS):
            self.jumps[jump] -= self.jumps[jump] >> 3
