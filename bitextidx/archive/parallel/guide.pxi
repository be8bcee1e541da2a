# All that one parallel text has to say about the text being coded.

cdef enum:
    GUIDE_CONTEXTS = 6
    GUIDE_INPUTS = FORECAST_INPUTS + MATCH_INPUTS
    REACH = 128  # how far from the tracked place a match is sought, in bytes


@cython.final
cdef class Guide(Part):
    cdef Tracker tracker
    cdef Forecast forecast
    cdef Match match
    cdef const uint8_t* text
    cdef const int32_t[:, ::1] passages  # the start and end of the passage for each unit
    cdef Py_ssize_t unit
    cdef bint sentences
    cdef int start, end

    def __init__(self, const uint8_t[::1] text, vocabulary, size, passages, sentences):
        self.tracker = Tracker(vocabulary, size)
        self.forecast = Forecast(self.tracker)
        self.match = Match()
        self.text = self.tracker.text = &text[0]
        self.passages = passages
        self.sentences = sentences

    cdef void seed(self, int start, int end) noexcept nogil:
        """Relate the words of a thesaurus: each line holds a word, then its relatives."""
        cdef Token token = next_token(self.text, start, end)
        cdef Row* row = NULL
        while token.length:
            if self.text[token.start] == LINE_FEED:
                row = NULL
            elif row:
                relate(row, self.tracker.vocabulary.number(token, False), WHOLE // 4)
            else:
                row = self.tracker.lexicon.row(stem(self.text, token))
            token = next_token(self.text, token.start + token.length, end)

    cdef void next_unit(self) noexcept nogil:
        cdef Py_ssize_t unit = min(self.unit, self.passages.shape[0] - 1)
        self.unit += 1
        if self.passages[unit, 0] != self.start or self.passages[unit, 1] != self.end:
            self.start, self.end = self.passages[unit, 0], self.passages[unit, 1]
            self.tracker.open(self.start, self.end)
            self.match.place = self.start
        self.tracker.look_ahead()

    cdef void rematch(self, int end) noexcept nogil:
        """Find the last bytes in the passage, as near to the tracked place as may be."""
        cdef const Token* token = &self.tracker.places[self.tracker.likeliest_last].token
        cdef int centre = token.start + token.length
        cdef const uint8_t* text = self.text
        cdef int place, length, score, best = -1000, last = text[end - 1] | 32
        if self.match.length:
            best = 8 * self.match.length + 4 - 4 * digits(abs(self.match.place - centre))
        for place in range(max(centre - REACH, self.start) + 1, min(centre + REACH, self.end)):
            if text[place - 1] | 32 == last:
                length = shared_ending(self.text, place, end)
                score = 8 * length - 4 * digits(abs(place - centre)) - 4 * (place < centre)
                if score > best:
                    best, self.match.place, self.match.length = score, place, length

    cdef inline void follow(self, Reading reading) noexcept nogil:
        """Take in the last byte, after the tracker has seen the words that it ended."""
        cdef bint new_unit = ends_unit(<uint32_t>reading.recent, self.sentences)
        self.match.follow(reading.recent & 255)
        if new_unit:
            self.next_unit()
        if new_unit or reading.ended_count:
            self.forecast.gather()

    cdef inline void expect(self, Reading reading, int end, const uint8_t* ranks) noexcept nogil:
        """Get ready for the byte at `end`."""
        if not self.match.length or (self.match.length < 16 and reading.token.length < 3):
            self.rematch(end)
        if self.match.place >= self.end:
            self.match.place = self.match.length = 0
        self.forecast.expect(reading, ranks)
        cdef bint seconded = self.forecast.best.byte == self.text[self.match.place]
        self.match.expect(self.text, ranks, self.forecast.spelled, seconded)

    cdef inline void contexts(self, Reading reading, uint32_t* hashes) noexcept nogil:
        cdef const Place* next = self.tracker.places + self.tracker.likeliest_next
        cdef const Place* last = self.tracker.places + self.tracker.likeliest_last
        cdef const Candidate* best = &self.forecast.best
        cdef const Place* source = self.tracker.places + (best.place or self.tracker.likeliest_next)
        cdef uint32_t word = reading.word(), recent = reading.recent & 0xFFFF
        # The token so far, and the source tokens that it may stand for
        hashes[0] = join(word, next.token.hash)
        hashes[1] = join(join(word, source.token.hash), reading.before[0])
        hashes[2] = join(join(word, last.token.hash), join(last[1].token.hash, last[2].token.hash))
        # The ending and the case of the source word, which tell of inflections
        cdef const uint8_t* ending = self.text + source.token.start + source.token.length - 3
        cdef bint capital = FOLD[self.text[source.token.start]] != self.text[source.token.start]
        hashes[3] = join(ending[0] | ending[1] << 8 | ending[2] << 16 | capital << 24, recent)
        # What the best candidate expects, and the punctuation after its source
        cdef uint32_t state = self.forecast.confidence << 3 | self.forecast.spelled << 1
        state = state << 8 | (best.length == reading.token.length) << 8 | best.byte
        hashes[4] = join(state, source[1].token.hash if source[1].token.length < 2 else 0)
        # What the match expects
        cdef const uint8_t* ahead = self.text + self.match.place
        hashes[5] = join(ahead[0] | ahead[1] << 8 | min(self.match.length, 3) << 16, recent & 255)

    cdef inline int32_t* predict(self, const Node* node, int depth, int32_t* inputs) noexcept nogil:
        return self.forecast.predict(node, self.match.predict(node, depth, inputs))

    cdef inline int situation(self) noexcept nogil:
        """How sure the guide is of this bit, as a number below 512."""
        cdef int matched = 1 + self.match.strength() // 6 if self.match.vote else 0
        cdef int sure = self.forecast.decision * 8 + self.forecast.confidence
        return (sure * 4 + self.forecast.spelled) * 4 + matched

    cdef inline void update(self, int bit) noexcept nogil:
        self.match.update(bit)
        self.forecast.update(bit)
