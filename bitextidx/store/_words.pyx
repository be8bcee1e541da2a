"""Words as the trie's keys, and back. words.py explains the keys."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport calloc, free
from libc.string cimport memchr, memcpy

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
    cdef int64_t head = size, tail = 0, middle = 0
    if edit_size >= 4:
        tail = min(max(edit[2] - 1, 0), size)
        head = min(max(size - tail - edit[3] + 1, 0), size - tail)
        middle = edit_size - 4
    word = PyBytes_FromStringAndSize(NULL, head + middle + tail)
    cdef uint8_t* letters = word
    memcpy(letters, plain, head)
    memcpy(letters + head, plain + len(key) - middle, middle)
    memcpy(letters + head + middle, plain + size - tail, tail)
    raise_case(letters, head if edit[1] == UPPER else min(head, edit[1] == TITLE))
    if edit[1] == UPPER or edit[1] == TITLE and 0 < size == tail:
        raise_case(letters + head + middle, tail if edit[1] == UPPER else 1)
    return word


def words_of(trie):
    """All the words, by number."""
    cdef list words = [b""] * len(trie)
    cdef size_t number
    for key, number in trie.iteritems():
        if number < <size_t> len(words):
            words[number] = word_of(key)
    return words


@cython.final
cdef class Spellings:
    """One language's words, each taken from the trie when it is first needed."""

    def __init__(self, trie, habits):
        self.trie, self.habits, self.table, self.spacings = trie, habits, habits.table, habits.spacings
        self.long_words = {}
        self.count = len(trie)
        self.known = <Spelling*> calloc(self.count + 1, sizeof(Spelling))
        if self.known == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.known)

    cdef const Spelling* spelling(self, int64_t number) except NULL:
        if not 0 <= number < self.count:
            raise ValueError("a biword holds a word that is not in the vocabulary")
        cdef Spelling* spelling = &self.known[number]
        cdef bytes word
        if not spelling.size:
            word = word_of(self.trie.restore_key(number))
            spelling.spacing_class = self.habits.class_of(word)
            if len(word) > SHORT:
                self.long_words[number] = word
            else:
                memcpy(spelling.text, <const char*> word, len(word))
                spelling.length = len(word.decode("utf-8", "surrogatepass"))
            spelling.size = min(len(word), SHORT + 1)
        return spelling

    cdef str word(self, int64_t number):
        cdef const Spelling* spelling = self.spelling(number)
        if spelling.size > SHORT:
            return self.long_words[number].decode("utf-8", "surrogatepass")
        return (<const char*> spelling.text)[: spelling.size].decode("utf-8", "surrogatepass")

    def __getitem__(self, int64_t number):
        return self.word(number)
