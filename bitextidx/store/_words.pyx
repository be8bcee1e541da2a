"""Words as the trie's keys, and back. words.py explains the keys."""

cimport cython
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memchr

cdef enum:
    SEPARATOR = 0xFF
    LOWER = 1
    TITLE = 2
    UPPER = 3
    LITERAL = 4


cdef inline void raise_case(uint8_t* letters, int64_t count) noexcept nogil:
    cdef int64_t n
    for n in range(count):
        if 97 <= letters[n] <= 122:
            letters[n] -= 32


def key_of(bytes word, bytes plain):
    if word == plain:
        return plain + b"\xff"
    cdef int case = UPPER if word.isupper() else TITLE if word[:1].isupper() else LOWER
    cdef bytes base = plain.upper() if case == UPPER else plain
    if case == TITLE:
        base = plain[:1].upper() + plain[1:]
    if word == base:
        return plain + bytes([SEPARATOR, case])
    cdef int64_t head = 0, tail = 0, shorter = min(len(word), len(base))
    while head < shorter and word[head] == base[head]:
        head += 1
    while head + tail < shorter and word[len(word) - 1 - tail] == base[len(base) - 1 - tail]:
        tail += 1
    if len(base) - head > 250:
        return plain + bytes([SEPARATOR, LITERAL]) + word
    edit = bytes([SEPARATOR, case, tail + 1, len(base) - head - tail + 1])
    return plain + edit + word[head : len(word) - tail]


cpdef bytes word_of(bytes key):
    cdef const uint8_t* plain = key
    cdef const uint8_t* edit = <const uint8_t*> memchr(plain, SEPARATOR, len(key))
    if edit == NULL:
        raise ValueError("a word has no spelling")
    cdef int64_t size = edit - plain, edit_size = len(key) - size
    if edit_size == 1:
        return key[:size]
    if edit[1] == LITERAL:
        return key[size + 2 :]
    cdef bytearray base = bytearray(key[:size])
    raise_case(base, size if edit[1] == UPPER else min(size, edit[1] == TITLE))
    if edit_size >= 4:
        base[max(size - edit[2] - edit[3] + 2, 0) : max(size - edit[2] + 1, 0)] = key[size + 4 :]
    return bytes(base)


def words_of(list items):
    """All the words by number, from the trie's (key, number) items."""
    cdef list words = [b""] * len(items)
    cdef size_t number
    for key, number in items:
        if number < <size_t> len(words):
            words[number] = word_of(key)
    return words


@cython.final
cdef class Spellings:
    """One language's words as strings, each taken from the trie when it is first shown."""

    def __init__(self, trie, habits):
        self.trie, self.habits, self.table = trie, habits, habits.table
        self.spacings = [spacing.decode(errors="replace") for spacing in habits.spacings]
        self.strings = [None] * len(trie)
        self.classes = bytearray(len(trie))

    cdef str word(self, int64_t number):
        """The word. After this call, `classes[number]` is its spacing class."""
        if not 0 <= number < len(self.strings):
            raise ValueError("a biword holds a word that is not in the vocabulary")
        if self.strings[number] is None:
            spelling = word_of(self.trie.restore_key(number))
            self.classes[number] = self.habits.class_of(spelling)
            self.strings[number] = spelling.decode("utf-8", "surrogatepass")
        return <str> self.strings[number]

    def __getitem__(self, int64_t number):
        return self.word(number)
