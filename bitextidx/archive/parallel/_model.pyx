"""The `parallel` codec's model and coder. Encoding and decoding run the very same steps.

A byte is a few yes-or-no questions (tree.py). For each, the contexts, the matches and the guides
give their predictions, the mixer blends them, and the coder spends bits by the result.

Every rule and constant here and in the included files is part of the archive format.
"""

cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t, uintptr_t
from libc.stdlib cimport abs
from libc.string cimport memmove, memset

import numpy as np

from bitextidx.archive.parallel import tables

include "basics.pxi"
include "coder.pxi"
include "mixer.pxi"
include "contexts.pxi"
include "words.pxi"
include "reading.pxi"
include "matches.pxi"
include "lexicon.pxi"
include "tracker.pxi"
include "forecast.pxi"
include "guide.pxi"

MARGIN = 64
"""The zeros before and after the text, so that looking around a place needs no check."""


@cython.final
cdef class Model:
    """Codes the files that lie in `text`, one after another. A decoder fills them in."""

    cdef uint8_t[::1] buffer
    cdef uint8_t* text
    cdef Node nodes[255]
    cdef uint8_t ranks[256]
    cdef int place  # of the next byte
    cdef int spelled  # bytes of the token so far, at most 3
    cdef Coder coder
    cdef ContextTable table
    cdef Repeats short_repeats, long_repeats
    # These start afresh with each file.
    cdef Reading reading
    cdef Contexts contexts
    cdef Match short_match, long_match
    cdef Mixer mixer
    cdef Vocabulary vocabulary
    cdef Guide guide, second_guide
    cdef int guides

    def __init__(self, uint8_t[::1] text, tree, bytes code):
        cdef const int32_t[:, ::1] nodes = tree.nodes
        self.buffer = text
        self.text = &text[0]
        memmove(self.nodes, &nodes[0, 0], sizeof(self.nodes))
        self.ranks = tree.ranks
        self.coder = Coder(code)
        self.table = ContextTable(len(text))
        self.short_repeats = Repeats(len(text), 5)
        self.long_repeats = Repeats(len(text), 14)

    def begin(self, int start, int size, pairings, thesaurus):
        """Turn to the file at `start`, guided by up to two others."""
        cdef Guide guide
        self.place = start
        self.guides = len(pairings)
        self.reading = Reading()
        self.short_match, self.long_match = Match(), Match()
        contexts = TEXT_CONTEXTS + self.guides * GUIDE_CONTEXTS
        self.contexts = Contexts(self.table, contexts)
        self.mixer = Mixer(1 + contexts + 2 * MATCH_INPUTS + self.guides * GUIDE_INPUTS)
        size += len(thesaurus)
        self.vocabulary = Vocabulary(size)
        guides = [Guide(self.buffer, self.vocabulary, size, *pairing) for pairing in pairings]
        for guide in guides:
            guide.seed(thesaurus.start, thesaurus.stop)
            guide.next_unit()
            guide.forecast.gather()
        self.guide, self.second_guide = [*guides, None, None][:2]
        self.short_repeats.rolling = self.long_repeats.rolling = 0
        self.expect()

    def code(self, int count, bint known):
        """Code `count` more bytes; or, if both ends have them, only learn from them."""
        cdef int end = self.place + count
        while self.place < end:
            self.coder.reserve(255 * 1024)
            count = min(end - self.place, 1024)
            with nogil:
                for _ in range(count):
                    self.code_byte(known)

    def finish(self):
        return self.coder.finish()

    cdef inline void code_byte(self, bint known) noexcept nogil:
        cdef int rank = self.ranks[self.text[self.place]]
        cdef int bit, probability, child, number = 0, depth = 0
        cdef const Node* node
        while number >= 0:
            node = self.nodes + number
            if node.place == 0:
                self.contexts.open_page()
            probability = self.predict(number, depth)
            bit = rank >= node.split
            if not known:
                bit = self.coder.code(bit, probability)
            number = node.children[bit]
            if number > 0 and self.nodes[number].place == 0:
                self.contexts.fetch(number, 0, self.contexts.count)
            self.update(node.place, bit)
            if number >= 0:
                self.mixer.update(bit)
            depth += 1
        self.text[self.place] = ~number
        self.read()
        self.expect()
        self.mixer.update(bit)  # Left until now, to be done while memory answers.

    cdef inline int predict(self, int number, int depth) noexcept nogil:
        cdef const Node* node = self.nodes + number
        cdef int32_t* inputs = self.mixer.inputs
        cdef int matched
        inputs[0] = 256  # a bias
        inputs = self.short_match.predict(node, depth, inputs + 1)
        inputs = self.long_match.predict(node, depth, inputs)
        if self.guides > 0:
            inputs = self.guide.predict(node, depth, inputs)
        if self.guides > 1:
            inputs = self.second_guide.predict(node, depth, inputs)
        self.contexts.predict(node.place, self.spelled > 0, inputs)
        self.mixer.select(1, number * 4 + self.spelled)
        self.mixer.select(2, (self.contexts.familiarity() * 4 + self.spelled) * 4 + min(depth, 3))
        self.mixer.select(3, (self.reading.recent & 255) * 2 + (depth > 0))
        if self.guides:
            self.mixer.select(4, self.guide.situation())
        else:
            matched = self.long_match.strength() if self.long_match.vote else 0
            self.mixer.select(4, (matched * 3 + self.long_match.vote) * 3 + self.short_match.vote)
        return self.mixer.predict()

    cdef inline void update(self, int place, int bit) noexcept nogil:
        self.contexts.update(place, bit, self.mixer.surprised(bit))
        self.short_match.update(bit)
        self.long_match.update(bit)
        if self.guides > 0:
            self.guide.update(bit)
        if self.guides > 1:
            self.second_guide.update(bit)

    cdef inline void read(self) noexcept nogil:
        """Take in the byte just coded."""
        cdef int i, byte = self.text[self.place]
        cdef uint32_t word
        cdef bint opened_sentence = self.reading.opens_sentence
        self.reading.read(self.text, self.place)
        self.place += 1
        self.short_match.follow(byte)
        self.long_match.follow(byte)
        self.short_repeats.seek(self.short_match, self.text, self.place)
        self.long_repeats.seek(self.long_match, self.text, self.place)
        if not self.guides:
            return
        for i in range(self.reading.ended_count):
            # A capital that opens a sentence says nothing of how the word is spelled.
            word = self.vocabulary.number(self.reading.ended[i], not opened_sentence)
            self.guide.tracker.observe(word)
            if self.guides > 1:
                self.second_guide.tracker.observe(word)
            self.vocabulary.count(word)
        self.guide.follow(self.reading)
        if self.guides > 1:
            self.second_guide.follow(self.reading)

    cdef inline void expect(self) noexcept nogil:
        """Get ready for the next byte."""
        cdef uint32_t* hashes = self.contexts.hashes
        cdef bint agree = self.text[self.short_match.place] == self.text[self.long_match.place]
        self.spelled = min(self.reading.token.length, 3)
        self.reading.contexts(hashes)
        self.contexts.fetch(0, 0, TEXT_CONTEXTS)
        self.short_match.expect(self.text, self.ranks, self.spelled, agree)
        self.long_match.expect(self.text, self.ranks, self.spelled, agree)
        if self.guides > 0:
            self.guide.expect(self.reading, self.place, self.ranks)
            self.guide.contexts(self.reading, hashes + TEXT_CONTEXTS)
        if self.guides > 1:
            self.second_guide.expect(self.reading, self.place, self.ranks)
            self.second_guide.contexts(self.reading, hashes + TEXT_CONTEXTS + GUIDE_CONTEXTS)
        self.contexts.fetch(0, TEXT_CONTEXTS, self.contexts.count)
