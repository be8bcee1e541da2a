# The state of the text being coded.

cdef enum:
    TEXT_CONTEXTS = 11


@cython.final
cdef class Reading:
    """Follows the text being coded, and makes contexts of it."""

    cdef uint64_t recent  # the last eight bytes
    cdef Token token  # as far as it has come; empty between tokens
    cdef Token ended[2]  # the tokens that the last byte has ended
    cdef int ended_count
    cdef uint32_t before[2]  # the hashes of the last tokens, latest first
    cdef uint32_t long_word  # the last that is likely to bear meaning
    cdef uint32_t ending  # the last bytes of the last word
    cdef uint8_t sign  # the last
    cdef uint32_t shape  # the last few runs of capitals, small letters, digits and so on
    cdef uint32_t brackets  # those still open
    cdef int column, line_width
    cdef bint opens_sentence

    def __init__(self):
        self.opens_sentence = True

    cdef inline void read(self, const uint8_t* text, int place) noexcept nogil:
        cdef int byte = text[place]
        self.recent = self.recent << 8 | byte
        self.ended_count = 0
        if self.token.length and not extends(text + self.token.start, byte):
            self.end_token(text)
        if KIND[byte] != SPACE:
            if not self.token.length:
                self.token.start = place
            self.token.length += 1
            self.token.hash = spell(self.token.hash, byte)
            if is_whole(text + self.token.start, self.token.length):
                self.end_token(text)
        self.note_layout(byte)

    cdef inline void end_token(self, const uint8_t* text) noexcept nogil:
        cdef int end = self.token.start + self.token.length
        cdef int first = text[self.token.start]
        self.before[1], self.before[0] = self.before[0], self.token.hash
        if KIND[first] == SIGN:
            self.sign = text[end - 1]
        else:
            self.ending = text[end - 1] | text[end - 2] << 8
        if self.token.length > 3 or first >= 0xE3:
            self.long_word = self.token.hash
        self.opens_sentence = first == LINE_FEED or first == c"." or first == c"?" or first == c"!"
        self.ended[self.ended_count] = self.token
        self.ended_count += 1
        self.token = Token(0, 0, 0)

    cdef inline void note_layout(self, int byte) noexcept nogil:
        cdef uint32_t look = byte
        if KIND[byte] == LETTER or KIND[byte] == TRAILER:
            look = c"0" if byte <= c"9" else c"A" if byte <= c"Z" else c"a"
        if look != self.shape & 255:
            self.shape = self.shape << 8 | look
        self.column += 1
        if byte == LINE_FEED:
            self.line_width = max(self.column, self.line_width - 1)
            self.brackets = self.column = 0
        elif byte == c")" or byte == c"]" or byte == c"}" or byte == c">" or (
            byte == c'"' and self.brackets & 255 == c'"'
        ):
            self.brackets >>= 8
        elif byte == c"(" or byte == c"[" or byte == c"{" or byte == c"<" or byte == c'"':
            self.brackets = self.brackets << 8 | byte

    cdef inline uint32_t word(self) noexcept nogil:
        """The token so far, or between tokens the last byte."""
        return self.token.hash if self.token.length else self.recent & 255

    cdef inline void contexts(self, uint32_t* hashes) noexcept nogil:
        cdef uint32_t word = self.word(), last = <uint32_t>self.recent
        cdef uint32_t older = <uint32_t>(self.recent >> 32)
        hashes[0] = last & 0xFFFF
        hashes[1] = last & 0xFFFFFF
        hashes[2] = last
        hashes[3] = join(last, older & 0xFFFF)
        hashes[4] = word
        hashes[5] = join(word, self.before[0])
        hashes[6] = join(hashes[5], self.before[1])
        hashes[7] = join(word, self.long_word)
        hashes[8] = last & 0xFF | max(min(self.column - self.line_width, 0) + 12, 0) << 8
        hashes[9] = join(self.shape, (self.brackets & 0xFF) << 8 | self.sign)
        hashes[10] = join(self.ending, word if self.token.length < 3 else last & 0xFFFF)
