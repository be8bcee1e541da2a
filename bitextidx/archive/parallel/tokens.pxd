"""Tokens, told from bytes by fixed rules: no table that a new release of Unicode could change."""

from libc.stdint cimport int32_t, uint8_t, uint32_t

cdef enum:
    SPACE, LETTER, SIGN, TRAILER  # kinds of byte; a sign is a token by itself
    MAX_TOKEN = 48
    LINE_FEED = 10
    BLANK = 32


cdef extern from *:
    "static uint8_t BYTE_KINDS[256], FOLDED_BYTES[256];"
    uint8_t KIND "BYTE_KINDS" [256]
    uint8_t FOLD "FOLDED_BYTES" [256]


cdef inline int fill_tables() except -1:
    cdef int byte
    for byte in range(256):
        KIND[byte] = kind_of(byte)
        FOLD[byte] = byte + 32 if c"A" <= byte <= c"Z" else byte
    return 0


cdef inline int kind_of(int byte) except -1:
    if byte <= BLANK:
        return SIGN if byte == LINE_FEED else SPACE
    if byte < 0x80:
        return LETTER if bytes([byte]).isalnum() else SIGN
    if byte < 0xC0:
        return TRAILER
    # In UTF-8 these lead the alphabets and Hangul; the rest lead punctuation, Han and kana.
    return LETTER if 0xC3 <= byte <= 0xE1 or 0xEA <= byte <= 0xED else SIGN


cdef inline bint extends(const uint8_t* token, int byte) noexcept nogil:
    return KIND[byte] == TRAILER or (KIND[byte] == LETTER and KIND[token[0]] != SIGN)


cdef inline bint is_whole(const uint8_t* token, int length) noexcept nogil:
    """Whether a token ends here, whatever comes next."""
    if KIND[token[0]] == SIGN:
        return length > (token[0] >= 0xC0) + (token[0] >= 0xE0) + (token[0] >= 0xF0)
    if length == 3 and token[0] == 0xE0:
        return 0xB8 <= token[1] <= 0xBB  # Thai and Lao have no spaces.
    return length == MAX_TOKEN


cdef inline uint32_t hash_byte(uint32_t hash, int byte) noexcept nogil:
    return (hash + FOLD[byte] + 1) * 0x2F0B4C47u ^ hash >> 15


cdef struct Token:
    int32_t start, length
    uint32_t hash


cdef inline Token next_token(const uint8_t* text, int start, int end) noexcept nogil:
    """The first token from `start` on. It is empty if there is none before `end`."""
    cdef Token token = Token(start, 0, 0)
    while token.start < end and KIND[text[token.start]] == SPACE:
        token.start += 1
    text += token.start
    while token.start + token.length < end:
        if token.length and (is_whole(text, token.length) or not extends(text, text[token.length])):
            break
        token.hash = hash_byte(token.hash, text[token.length])
        token.length += 1
    return token


cdef inline bint ends_unit(uint32_t recent, bint sentences) noexcept nogil:
    """Whether these bytes, the latest lowest, end a line, or else a sentence."""
    cdef uint8_t last = recent, before = recent >> 8
    if not sentences:
        return last == LINE_FEED
    if last <= BLANK:
        return before == c"." or before == c"?" or before == c"!"
    return recent & 0xFFFFFF == 0xE38082  # the ideographic full stop
