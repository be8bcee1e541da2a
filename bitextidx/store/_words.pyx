"""Words as the trie's keys, and back. words.py explains the keys."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport calloc, free
from libc.string cimport memchr, memcpy

from bitextidx.text.spacing_model import CLASS_OF_FIRST_BYTE

cdef bytes FIRST_BYTE_CLASSES = bytes(CLASS_OF_FIRST_BYTE)

cdef enum:
    SEPARATOR = 0xFF
    LOWER = 1
    TITLE = 2
    UPPER = 3
    LITERAL = 4
    LONGEST_EDIT = 250  # its two lengths take a byte each, and neither may be FF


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
    if len(base) - head > LONGEST_EDIT:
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

    def __init__(self, trie, spacing):
        self.restore_key = trie.restore_key
        self.notable, self.spacings, self.table = spacing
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
        cdef uint8_t byte
        if not spelling.size:
            word = word_of(self.restore_key(number))
            if not word:
                raise ValueError("a word is empty")
            spelling.spacing_class = self.notable.get(word) or FIRST_BYTE_CLASSES[word[0]]
            if len(word) > SHORT:
                self.long_words[number] = word
            else:
                memcpy(spelling.text, <const char*> word, len(word))
                spelling.length = 0
                for byte in word:
                    spelling.length += byte & 0xC0 != 0x80
            spelling.size = min(len(word), SHORT + 1)
        return spelling

    cdef str word(self, int64_t number):
        cdef const Spelling* spelling = self.spelling(number)
        if spelling.size > SHORT:
            return self.long_words[number].decode("utf-8", "surrogatepass")
        return (<const char*> spelling.text)[: spelling.size].decode("utf-8", "surrogatepass")

    def words(self, tuple numbers):
        """The words with these numbers, and "" for each that is negative."""
        return tuple([self.word(number) if number >= 0 else "" for number in numbers])

    def __getitem__(self, int64_t number):
        return self.word(number)
