"""Related words: which words of this text have stood for which of the parallel text."""

from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from bitextidx.archive.parallel.hashing cimport allocate, join, scatter, table_bits
from bitextidx.archive.parallel.tokens cimport Token

cdef enum:
    RELATED = 14
    MEMORY = 250  # occurrences of a key, after which its counts fade
    WHOLE = 1024  # one sure co-occurrence of a pair of words

cdef struct Word:
    Token token  # where it was last seen
    uint32_t count

cdef struct Row:  # the words seen for one key, the commonest first
    uint16_t check
    uint16_t occurrences
    uint32_t total  # of all co-occurrences, those of forgotten words too
    uint64_t sketch  # rules most words out at a glance
    uint32_t words[RELATED]
    uint32_t counts[RELATED]


# Numbers the words of the text being coded, and counts them alone and in twos.
cdef struct WordCounts:
    Word* words
    int shift
    uint32_t total
    uint16_t* pairs
    uint32_t pair_mask
    uint32_t last


cdef inline WordCounts* create_vocabulary(list arena, Py_ssize_t text_size) except NULL:
    cdef WordCounts* self = <WordCounts*>allocate(arena, sizeof(WordCounts))
    cdef int bits = table_bits(text_size // 2, 20)
    self.words = <Word*>allocate(arena, sizeof(Word) << bits)
    self.shift = 32 - bits
    self.pairs = <uint16_t*>allocate(arena, sizeof(uint16_t) << bits + 3)
    self.pair_mask = (8 << bits) - 1
    return self


cdef inline uint32_t word_number(WordCounts* self, Token token, bint respell) noexcept nogil:
    """A new word takes the number of the rarest of its four neighbours."""
    cdef uint32_t first = scatter(token.hash) >> self.shift & ~3u
    cdef uint32_t number, rarest = first
    for number in range(first, first + 4):
        if self.words[number].token.hash == token.hash and self.words[number].count:
            if respell:
                self.words[number].token = token
            return number
        if self.words[number].count < self.words[rarest].count:
            rarest = number
    self.words[rarest] = Word(token, 1)
    return rarest


cdef inline uint16_t* bigram_count(WordCounts* self, uint32_t number) noexcept nogil:
    """The count of a word after the last one."""
    return self.pairs + (join(self.last, number) & self.pair_mask)


cdef inline void count_word(WordCounts* self, uint32_t number) noexcept nogil:
    cdef uint16_t* pair = bigram_count(self, number)
    pair[0] += pair[0] < 65535
    self.words[number].count += 1
    self.total += 1
    self.last = number


cdef inline uint32_t unigram_probability(WordCounts* self, uint32_t number) noexcept nogil:
    """A word's probability out of context, in units of 2 ** -24."""
    return <uint32_t>((<uint64_t>self.words[number].count << 24) // (self.total + 4096)) + 1


cdef struct TranslationTable:
    Row* rows
    int shift


cdef inline TranslationTable* create(list arena, Py_ssize_t text_size) except NULL:
    cdef TranslationTable* self = <TranslationTable*>allocate(arena, sizeof(TranslationTable))
    cdef int bits = table_bits(text_size // 4, 19)
    self.rows = <Row*>allocate(arena, sizeof(Row) << bits)
    self.shift = 32 - bits
    return self


cdef inline Row* find_row(TranslationTable* self, uint32_t key) noexcept nogil:
    """A new key takes the place of the less used of two."""
    cdef uint32_t first = scatter(key) >> self.shift
    cdef Row* row = self.rows + first
    cdef Row* other = self.rows + (first ^ 1)
    if row.check == <uint16_t>key:
        return row
    if other.check == <uint16_t>key:
        return other
    if other.total < row.total:
        row = other
    memset(row, 0, sizeof(Row))
    row.check = <uint16_t>key
    return row


cdef inline uint64_t sketch(uint32_t word) noexcept nogil:
    return 1ULL << (scatter(word) >> 26)


cdef inline uint32_t cooccurrences(const Row* row, uint32_t word) noexcept nogil:
    cdef int i
    for i in range(RELATED):
        if row.words[i] == word:
            return row.counts[i]
    return 0


cdef inline void relate(Row* row, uint32_t word, uint32_t weight) noexcept nogil:
    """Count a co-occurrence. In a full row, a new word has to wear down the rarest."""
    cdef int other, i = 0
    while i < RELATED - 1 and row.words[i] != word:
        i += 1
    if row.total > 16 * MEMORY * WHOLE:
        return
    row.total += weight
    if row.words[i] == word:
        weight += row.counts[i]
    elif row.counts[i] > weight:
        row.counts[i] -= weight
        return
    else:
        row.sketch = sketch(word)
        for other in range(RELATED - 1):
            row.sketch |= sketch(row.words[other])
    while i and row.counts[i - 1] < weight:
        row.words[i], row.counts[i] = row.words[i - 1], row.counts[i - 1]
        i -= 1
    row.words[i], row.counts[i] = word, weight


cdef inline void occur(Row* row) noexcept nogil:
    """Count an occurrence of the key. Old counts fade, since a text changes its subject."""
    cdef int i
    row.occurrences += 1
    if row.occurrences > MEMORY:
        row.occurrences -= row.occurrences >> 2
        row.total -= row.total >> 2
        for i in range(RELATED):
            row.counts[i] -= row.counts[i] >> 2
