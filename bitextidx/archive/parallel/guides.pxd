"""All that one parallel text has to say about the text being coded."""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.stdlib cimport abs

from bitextidx.archive.parallel cimport alignment, lexicon, matches, text_state, word_model
from bitextidx.archive.parallel.alignment cimport AlignmentHmm, SourceToken, stem
from bitextidx.archive.parallel.fixed_point cimport bit_length
from bitextidx.archive.parallel.hashing cimport allocate, join
from bitextidx.archive.parallel.lexicon cimport WHOLE, Row, WordCounts, relate
from bitextidx.archive.parallel.matches cimport MATCH_INPUTS, MatchModel, shared_ending
from bitextidx.archive.parallel.text_state cimport TextState
from bitextidx.archive.parallel.tokens cimport FOLD, LINE_FEED, Token, ends_unit, next_token
from bitextidx.archive.parallel.tree cimport Node
from bitextidx.archive.parallel.word_model cimport WORD_INPUTS, Candidate, WordModel

cdef enum:
    GUIDE_CONTEXTS = 6
    GUIDE_INPUTS = WORD_INPUTS + MATCH_INPUTS
    REACH = 128  # how far from the tracked place a match is sought, in bytes

cdef struct Passage:  # of the parallel text
    int32_t start, end


cdef struct Guide:
    AlignmentHmm* hmm
    WordModel* words
    MatchModel* match
    const uint8_t* text
    const Passage* passages  # one for each unit
    Py_ssize_t unit, units
    bint sentences
    int start, end


cdef inline Guide* create(
    list arena, const uint8_t* text, WordCounts* vocabulary, Py_ssize_t size
) except NULL:
    """The caller sets `passages`, `units` and `sentences`."""
    cdef Guide* self = <Guide*>allocate(arena, sizeof(Guide))
    self.hmm = alignment.create(arena, vocabulary, size)
    self.words = word_model.create(arena, self.hmm)
    self.match = matches.create(arena)
    self.text = self.hmm.text = text
    return self


cdef inline void seed(Guide* self, int start, int end) noexcept nogil:
    """Relate the words of a thesaurus: each line holds a word, then its relatives."""
    cdef Token token = next_token(self.text, start, end)
    cdef Row* row = NULL
    cdef uint32_t word
    while token.length:
        if self.text[token.start] == LINE_FEED:
            row = NULL
        elif row:
            word = lexicon.word_number(self.hmm.vocabulary, token, False)
            relate(row, word, WHOLE // 4)
        else:
            row = lexicon.find_row(self.hmm.table, stem(self.text, token))
        token = next_token(self.text, token.start + token.length, end)


cdef inline void next_unit(Guide* self) noexcept nogil:
    cdef Passage passage = self.passages[min(self.unit, self.units - 1)]
    self.unit += 1
    if passage.start != self.start or passage.end != self.end:
        self.start, self.end = passage.start, passage.end
        alignment.open_passage(self.hmm, self.start, self.end)
        self.match.place = self.start
    alignment.look_ahead(self.hmm)


cdef inline void rematch(Guide* self, int end) noexcept nogil:
    """Find the last bytes in the passage, as near to the tracked place as may be."""
    cdef const Token* token = &self.hmm.places[self.hmm.likeliest_last].token
    cdef int centre = token.start + token.length
    cdef const uint8_t* text = self.text
    cdef int place, length, score, best = -1000, last = text[end - 1] | 32
    if self.match.length:
        best = 8 * self.match.length + 4 - 4 * bit_length(abs(self.match.place - centre))
    for place in range(max(centre - REACH, self.start) + 1, min(centre + REACH, self.end)):
        if text[place - 1] | 32 == last:
            length = shared_ending(self.text, place, end)
            score = 8 * length - 4 * bit_length(abs(place - centre)) - 4 * (place < centre)
            if score > best:
                best, self.match.place, self.match.length = score, place, length


cdef inline void follow(Guide* self, TextState* state) noexcept nogil:
    """Take in the last byte, after the HMM has seen the words that it ended."""
    cdef bint new_unit = ends_unit(<uint32_t>state.recent, self.sentences)
    matches.follow(self.match, state.recent & 255)
    if new_unit:
        next_unit(self)
    if new_unit or state.ended_count:
        word_model.gather(self.words)


cdef inline void expect(
    Guide* self, TextState* state, int end, const uint8_t* ranks
) noexcept nogil:
    """Get ready for the byte at `end`."""
    if not self.match.length or (self.match.length < 16 and state.token.length < 3):
        rematch(self, end)
    if self.match.place >= self.end:
        self.match.place = self.match.length = 0
    word_model.expect(self.words, state, ranks)
    cdef bint seconded = self.words.best.byte == self.text[self.match.place]
    matches.expect(self.match, self.text, ranks, self.words.spelled, seconded)


cdef inline void context_hashes(Guide* self, TextState* state, uint32_t* hashes) noexcept nogil:
    cdef const SourceToken* next = self.hmm.places + self.hmm.likeliest_next
    cdef const SourceToken* last = self.hmm.places + self.hmm.likeliest_last
    cdef const Candidate* best = &self.words.best
    cdef const SourceToken* source = self.hmm.places + (best.place or self.hmm.likeliest_next)
    cdef uint32_t word = text_state.current_word(state), recent = state.recent & 0xFFFF
    # The token so far, and the source tokens that it may stand for
    hashes[0] = join(word, next.token.hash)
    hashes[1] = join(join(word, source.token.hash), state.before[0])
    hashes[2] = join(join(word, last.token.hash), join(last[1].token.hash, last[2].token.hash))
    # The ending and the case of the source word, which tell of inflections
    cdef const uint8_t* ending = self.text + source.token.start + source.token.length - 3
    cdef bint capital = FOLD[self.text[source.token.start]] != self.text[source.token.start]
    hashes[3] = join(ending[0] | ending[1] << 8 | ending[2] << 16 | capital << 24, recent)
    # What the best candidate expects, and the punctuation after its source
    cdef uint32_t expected = self.words.confidence << 3 | self.words.spelled << 1
    expected = expected << 8 | (best.length == state.token.length) << 8 | best.byte
    hashes[4] = join(expected, source[1].token.hash if source[1].token.length < 2 else 0)
    # What the match expects
    cdef const uint8_t* ahead = self.text + self.match.place
    hashes[5] = join(ahead[0] | ahead[1] << 8 | min(self.match.length, 3) << 16, recent & 255)


cdef inline int32_t* predict(
    Guide* self, const Node* node, int depth, int32_t* inputs
) noexcept nogil:
    return word_model.predict(self.words, node, matches.predict(self.match, node, depth, inputs))


cdef inline int situation(Guide* self) noexcept nogil:
    """How sure the guide is of this bit, as a number below 512."""
    cdef int matched = 1 + matches.strength(self.match) // 6 if self.match.vote else 0
    cdef int sure = self.words.decision * 8 + self.words.confidence
    return (sure * 4 + self.words.spelled) * 4 + matched


cdef inline void update(Guide* self, int bit) noexcept nogil:
    matches.update(self.match, bit)
    word_model.update(self.words, bit)
