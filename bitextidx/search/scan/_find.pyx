"""Finds a pattern in a segment: choose the blocks, scan for one word, confirm the others."""

cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint32_t
from libc.stdlib cimport free
from libc.string cimport memset

from bitextidx.search.scan._cursor cimport EVERY_HIT, HitCursor, make_key
from bitextidx.search.scan._query cimport CompiledQuery, Pattern
from bitextidx.search.scan.neighbours cimport count_in_stream
from bitextidx.search.scan.pacing cimport spend
from bitextidx.search.scan.scan cimport (
    SCAN_ROOM, Codewords, Scan, codewords_add, codewords_init, scan_horspool, vector_scan
)
from bitextidx.store._segment cimport Structures
from bitextidx.store.entries cimport LEFT
from bitextidx.store.pairs cimport View, pair_end, pair_start
from bitextidx.succinct.memory cimport Vector, push, vector_bytes, zeroed
from bitextidx.succinct.sets cimport mark_set

from array import array


cdef enum Strategy:  # how the hits of a pattern are counted
    STORED_COUNT  # one word: its count is in the vocabulary, and every candidate is a hit
    IN_STREAM  # left words without gaps: they lie in order, beside the anchor's codeword
    BY_DECODING  # any other: each pair that holds the anchor is decoded


cdef enum:
    VECTOR_BYTES = 64  # the most that a scan takes at once
    COMMON_BYTES = 400  # with a candidate every so many bytes, a branch on each vector is a loss
    # Rough costs, by which heavy searches are shared among threads
    BYTES_A_NANOSECOND = 25
    STREAM_NANOSECONDS = 30  # a candidate
    DECODING_NANOSECONDS = 250

cdef Scan scan = scan_horspool


def use_scan(int width):
    """Scan with vectors of 64, 32 or 16 bytes, or 1 for none. False if this processor cannot."""
    global scan
    cdef Scan chosen = <Scan> scan_horspool if width == 1 else vector_scan(width)
    if chosen != NULL:
        scan = chosen
    return chosen != NULL


def use_widest_scan():
    return use_scan(64) or use_scan(32) or use_scan(16)


use_widest_scan()


cdef struct Found:  # by one thread
    Vector pairs
    int64_t hits
    int64_t end  # of the last pair that was looked at


@cython.final
cdef class Finder:
    """One pattern of a query, ready to be run by any number of threads.

    Its rarest term is the anchor, and each occurrence of that is a candidate.
    """

    cdef CompiledQuery query
    cdef Structures structures
    cdef const View* view
    cdef const Pattern* pattern
    cdef int64_t number, anchor, bytes_to_scan
    cdef Strategy strategy
    cdef uint8_t* blocks  # 1 for each that may hold a hit
    cdef Codewords codewords  # of the entries that hold the anchor
    cdef readonly int64_t candidates

    def __init__(self, CompiledQuery query, int phrase, int number, list terms, list required):
        """For pattern `number` of a phrase, whose terms are given again as lists of words.

        `required` has further terms that every pair with a hit must hold.
        """
        self.query, self.structures, self.view = query, query.structures, &query.structures.view
        self.pattern, self.number = query.phrases[phrase].patterns + number, number
        cdef int64_t n, word, count
        cdef bint has_gaps = self.pattern.cost > self.pattern.size
        self.candidates = INT64_MAX
        for n in range(len(terms)):
            if terms[n] is not None:
                count = 0
                for word in terms[n]:
                    count += self.structures.postings.count(query.side, word)
                if count < self.candidates:
                    self.candidates, self.anchor = count, n
        self.strategy = BY_DECODING
        if not (query.is_any_order or number or has_gaps):
            if len(terms) == 1:
                self.strategy = STORED_COUNT
            elif query.side == LEFT:
                self.strategy = IN_STREAM
        self.choose_blocks(terms + required)
        if self.bytes_to_scan:
            self.gather(terms[self.anchor])

    def __dealloc__(self):
        free(self.blocks)
        free(self.codewords.ranks)

    @property
    def has_stored_count(self):
        """Whether `candidates` is the number of hits."""
        return self.strategy == STORED_COUNT

    @property
    def nanoseconds(self):
        """Roughly what `find` costs."""
        each = DECODING_NANOSECONDS if self.strategy == BY_DECODING else STREAM_NANOSECONDS
        return self.bytes_to_scan // BYTES_A_NANOSECOND + self.candidates * each

    def find(self, int64_t share=0, int64_t shares=1):
        """The keys of the pairs with hits, in one of `shares` equal parts of the bytes to scan, and
        the number of hits, unless that is stored. A hit counts for the first pattern that matches.
        """
        return self.run(share, share + 1, shares, INT64_MAX)

    def sample(self, int64_t shares, int64_t limit):
        """The keys of the first `limit` pairs with hits, in each of `shares` parts."""
        return self.run(0, shares, shares, limit)[0]

    def count_candidates(self):
        """Scan the whole stream for the anchor and confirm nothing: the scan's own speed."""
        cdef int32_t[SCAN_ROOM] stoppers
        cdef int64_t place = 0, count = 0
        with nogil:
            while place < self.view.size and self.bytes_to_scan:
                count += scan(&self.codewords, self.view.stream, &place, self.view.size, stoppers)
        return count

    cdef int choose_blocks(self, list terms) except -1:
        cdef int64_t block, word, size = 0, count = self.structures.blocks
        self.blocks = <uint8_t*> zeroed(2 * count)
        memset(self.blocks, 1, count)
        cdef uint8_t* blocks = self.blocks  # held here, so that the loops below are vectorised
        cdef uint8_t* marks = blocks + count
        for words in terms:
            if words is not None:
                memset(marks, 0, count)
                for word in words:
                    if not mark_set(&self.view.languages[self.query.side].directory, word, marks):
                        break  # the word has no list: it is nearly everywhere
                else:
                    for block in range(count):
                        blocks[block] &= marks[block]
        for block in range(count):
            size += blocks[block] * max(self.block_start(block + 1) - self.block_start(block), 0)
        self.bytes_to_scan = size
        return 0

    cdef inline int64_t block_start(self, int64_t block) noexcept nogil:
        return min(<int64_t> self.structures.block_starts[block], self.view.size)

    cdef int gather(self, list words) except -1:
        cdef int64_t n, count = self.view.entries.count
        cdef Vector ranks = Vector(NULL, 0, 0)
        codewords_init(&self.codewords, <uint8_t*> zeroed(count // 8 + 1), <uint32_t> count)
        try:
            self.structures.postings.list_entries(self.query.side, words, self.codewords.ranks, &ranks)
            for n in range(ranks.size):
                codewords_add(&self.codewords, <uint32_t> ranks.items[n])
        finally:
            free(ranks.items)
        self.codewords.is_common = COMMON_BYTES * self.candidates > self.bytes_to_scan
        return 0

    cdef tuple run(self, int64_t first, int64_t stop, int64_t shares, int64_t limit):
        cdef HitCursor cursor = HitCursor(self.query, False)
        cdef Found found = Found(Vector(NULL, 0, 0), 0, 0)
        try:
            with nogil:
                self.search_shares(cursor, &found, first, stop, shares, min(limit, self.view.size))
            return array("q", vector_bytes(&found.pairs)), found.hits
        finally:
            free(found.pairs.items)

    cdef int search_shares(
        self, HitCursor cursor, Found* found, int64_t first, int64_t stop, int64_t shares,
        int64_t limit,
    ) except -1 nogil:
        """A pair belongs to the share in which it starts."""
        cdef int64_t start, size, low, high, block = 0, passed = 0, share = first, full = limit
        while block < self.structures.blocks and share < stop:
            # Take the next run of chosen blocks, and give each share its part of it.
            while block < self.structures.blocks and not self.blocks[block]:
                block += 1
            start = self.block_start(block)
            while block < self.structures.blocks and self.blocks[block]:
                block += 1
            size = max(self.block_start(block) - start, 0)
            while share < stop:
                low = max(self.bytes_to_scan * share // shares - passed, 0)
                high = self.bytes_to_scan * (share + 1) // shares - passed
                if low < min(high, size) and found.pairs.size < full:
                    self.search(
                        cursor,
                        found,
                        pair_end(self.view, start + low - 1) if low else start,
                        pair_end(self.view, start + high - 1) if high < size else start + size,
                        full,
                    )
                if high > size:
                    break
                share, full = share + 1, found.pairs.size + limit
            passed += size
        return 0

    cdef int search(
        self, HitCursor cursor, Found* found, int64_t place, int64_t stop, int64_t full
    ) except -1 nogil:
        """Search whole pairs from byte `place` to `stop`, or until `full` pairs are found."""
        cdef int32_t[SCAN_ROOM] stoppers
        # Where only a few are wanted, scan no further at a time than they are likely to be.
        cdef int64_t n, count, spacing = self.bytes_to_scan // (self.candidates + 1) + 1
        cdef int64_t stride = min(full - found.pairs.size, self.view.size) * spacing
        stride += -stride & (VECTOR_BYTES - 1)
        while place < stop:
            count = scan(&self.codewords, self.view.stream, &place, min(place + stride, stop), stoppers)
            spend(&cursor.steps_left, count * self.pattern.size)
            for n in range(count):
                self.confirm(cursor, found, stoppers[n])
                if found.pairs.size >= full:
                    return 0
        return 0

    cdef inline int confirm(self, HitCursor cursor, Found* found, int64_t stopper) except -1 nogil:
        """Look at the candidate whose codeword ends at byte `stopper`."""
        cdef int64_t hits = 1
        if self.strategy == IN_STREAM:
            hits = count_in_stream(self.view, self.pattern, self.anchor, stopper)
            found.hits += hits
        if not hits or stopper < found.end:
            return 0
        cdef int64_t key = make_key(pair_start(self.view, stopper), EVERY_HIT)
        found.end = pair_end(self.view, stopper)
        if self.strategy == BY_DECODING:
            cursor.seek(key)
            hits = 0
            while cursor.advance():
                hits += self.query.is_any_order or cursor.pattern == self.number
            found.hits += hits
        return push(&found.pairs, key) if hits else 0
