# Puts a pair's right words back in order as its biwords arrive.

from libc.stdint cimport int32_t, int64_t, uint64_t

cdef enum:
    NONE = -1  # the empty word; also a place that no word covers yet
    END = 0  # the biword that ends each pair


cdef struct Sentence:
    int32_t* words
    int64_t capacity
    int64_t size  # one past the last covered place
    int64_t cursor  # the first place not yet covered, from which a biword's first offset counts


cdef inline bint place_word(Sentence* self, int64_t place, int32_t word) noexcept nogil:
    """Cover `place` with `word`. False if it is out of bounds or covered already."""
    if <uint64_t> place >= <uint64_t> self.capacity:
        return False
    if place == self.size:
        self.size += 1
    elif place > self.size:
        while self.size <= place:
            self.words[self.size] = NONE
            self.size += 1
    elif self.words[place] != NONE:
        return False
    self.words[place] = word
    while self.cursor < self.size and self.words[self.cursor] != NONE:
        self.cursor += 1
    return True


cdef inline int64_t fold_sign(int64_t number) noexcept nogil:
    """-1, 0, -2, 1, -3 ... as 0, 1, 2, 3, 4 ...: the word just placed is the likeliest."""
    return 2 * number + 1 if number >= 0 else -2 * number - 2


cdef inline int64_t unfold_sign(int64_t code) noexcept nogil:
    return code >> 1 if code & 1 else -(code >> 1) - 1
