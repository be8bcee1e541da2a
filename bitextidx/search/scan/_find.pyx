"""Finds a pattern in a segment: choose the blocks, scan for one word, verify the others."""

cimport cython
from cpython.bytearray cimport PyByteArray_FromStringAndSize
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memset

from bitextidx.biwords.placing cimport END, NONE
from bitextidx.search.scan.neighbours cimport Neighbour, may_be_beside
from bitextidx.search.scan.scan cimport (
    SCAN_BATCH, SCAN_ROOM, Codewords, Scan, codewords_add, codewords_init, scan_horspool,
    vector_scan,
)
from bitextidx.store._segment cimport Structures
from bitextidx.store.pairs cimport (
    LEFT, RIGHT, Cursor, Pair, View, biword_of, left_of, pair_alloc, pair_end, pair_free,
    pair_start, read_left, read_pair, seek_start,
)
from bitextidx.succinct.etdc cimport etdc_backward, etdc_forward
from bitextidx.succinct.sets cimport mark_set

import numpy as np

cdef Scan scan = scan_horspool


def use_scan(int width):
    """Scan with vectors of 64 or 32 bytes, or 1 for none. False if this processor cannot."""
    global scan
    cdef Scan chosen = <Scan> scan_horspool if width == 1 else vector_scan(width)
    if chosen != NULL:
        scan = chosen
    return chosen != NULL


def use_widest_scan():
    return use_scan(64) or use_scan(32)


use_widest_scan()


cdef struct Term:
    uint8_t* words  # a bit for each word; NULL for any word
    int skip  # how many words may be skipped before this one


cdef struct Work:  # of one thread
    Cursor cursor
    Pair pair
    int64_t counted, counted_to, pair_end  # the cursor's pair has `counted` left words to there
    bint anchors_only
    int64_t* numbers  # four for each hit, or one for each anchor
    int64_t size
    int64_t capacity


cdef inline bint accepts(const Term* term, int32_t word) noexcept nogil:
    return term.words == NULL or term.words[word >> 3] >> (word & 7) & 1


cdef uint8_t* zeroed(int64_t size) except NULL:
    cdef uint8_t* memory = <uint8_t*> calloc(size + 1, 1)
    if memory == NULL:
        raise MemoryError
    return memory


@cython.final
cdef class Finder:
    """One pattern, ready to be run on one side of one segment, by any number of threads."""

    cdef Structures structures
    cdef const View* view
    cdef int side
    cdef Term* terms
    cdef int64_t term_count, anchor
    cdef uint8_t* blocks  # 1 for each that may hold a hit
    cdef Codewords codewords  # the anchor's
    cdef Neighbour neighbour  # on the right side, a term beside the anchor
    cdef int64_t stride  # how much to scan at a time for a few anchors: whole vectors
    cdef readonly bint is_direct
    """Whether the stream alone confirms a hit, as it does on the left for a pattern without gaps."""
    cdef readonly int64_t candidates
    """How often the anchor occurs: the number of hits, if it is the only term."""
    cdef readonly int64_t bytes_to_scan

    def __init__(self, Structures structures, int side, list terms, list skips):
        """Each term is a list of words, or None for any. At least one is a list."""
        self.structures, self.view, self.side = structures, &structures.view, side
        self.terms = <Term*> zeroed(len(terms) * sizeof(Term))
        self.term_count = len(terms)
        cdef int64_t n, word, count
        by_count = []
        for n in range(len(terms)):
            self.terms[n].skip = skips[n]
            if terms[n] is not None:
                self.terms[n].words = zeroed(self.view.languages[side].words // 8 + 1)
                count = 0
                for word in terms[n]:
                    count += structures.count(side, word)
                    self.terms[n].words[word >> 3] |= 1 << (word & 7)
                by_count.append((count, n))
        by_count.sort()
        self.candidates, self.anchor = by_count[0]
        self.choose_blocks([terms[n] for _, n in by_count])
        self.is_direct = side == LEFT and not any(skips)
        self.gather(&self.codewords, terms[self.anchor])
        self.codewords.is_common = 400 * self.candidates > self.bytes_to_scan
        self.stride = 64 * (1 + self.bytes_to_scan // (20 * self.candidates + 1))
        if side == RIGHT and self.candidates > 50:
            for _, n in by_count:
                if abs(n - self.anchor) == 1 and not skips[max(n, self.anchor)]:
                    self.gather(&self.neighbour.codewords, terms[n])
                    self.neighbour.direction = <int> (n - self.anchor)
                    break

    def __dealloc__(self):
        cdef int64_t n
        for n in range(self.term_count):
            free(self.terms[n].words)
        free(self.terms)
        free(self.blocks)
        free(self.codewords.ranks)
        free(self.neighbour.codewords.ranks)

    cdef int choose_blocks(self, list terms) except -1:
        cdef int64_t block, word, count = self.structures.blocks
        self.blocks = zeroed(2 * count)
        memset(self.blocks, 1, count)
        cdef uint8_t* blocks = self.blocks  # held here, so that the loops below are vectorised
        cdef uint8_t* marks = blocks + count
        for words in terms:
            memset(marks, 0, count)
            for word in words:
                if not mark_set(&self.view.languages[self.side].directory, word, marks):
                    break  # the word has no list: it is nearly everywhere
            else:
                for block in range(count):
                    blocks[block] &= marks[block]
        cdef int64_t size = 0
        for block in range(count):
            size += blocks[block] * max(self.block_start(block + 1) - self.block_start(block), 0)
        self.bytes_to_scan = size
        return 0

    cdef inline int64_t block_start(self, int64_t block) noexcept nogil:
        return min(<int64_t> self.structures.block_starts[block], self.view.size)

    cdef int gather(self, Codewords* codewords, list words) except -1:
        cdef int64_t[8] bounds
        cdef int64_t word, n, at
        codewords_init(codewords, zeroed(self.view.biwords // 8 + 1), <uint32_t> self.view.biwords)
        for word in words:
            for n in range(self.structures.ranges_of(self.side, word, bounds)):
                for at in range(bounds[2 * n], bounds[2 * n + 1]):
                    codewords_add(
                        codewords, <uint32_t> (self.structures.holders[at] if self.side else at)
                    )
        return 0

    def find(self, int64_t first=0, int64_t stop=1, int64_t shares=1):
        """The hits in some of the `shares` into which the bytes to scan are cut.

        A pair belongs to the share in which it starts. A hit is a row: pair, first token, tokens
        spanned, a bit for each token skipped.
        """
        return self.run(False, first, stop, shares, INT64_MAX).reshape(-1, 4)

    def find_anchors(self, int64_t first, int64_t stop, int64_t shares, int64_t limit=INT64_MAX):
        """As `find`, for a direct pattern or one word, but only the anchors' places in the stream.

        From each share come `limit` of them at the most.
        """
        return self.run(True, first, stop, shares, limit)

    def locate(self, const int64_t[::1] anchors):
        """The hits at some of those places, which rise. On the right, all hits of their pairs."""
        cdef Work work
        cdef int64_t n, place, done = 0
        memset(&work, 0, sizeof(work))
        pair_alloc(&work.pair, self.view)
        try:
            with nogil:
                for n in range(anchors.shape[0]):
                    place = min(max(anchors[n], 0), self.view.size - 1)
                    if self.is_direct:
                        self.record_direct(&work, place)
                    elif place >= done:
                        done = self.verify(&work, pair_start(self.view, place))
            return numbers_of(&work).reshape(-1, 4)
        finally:
            free(work.numbers)
            pair_free(&work.pair)

    def count_candidates(self):
        """Scan the whole stream for the anchor and verify nothing: the scan's own speed."""
        cdef int32_t[SCAN_ROOM] found
        cdef int64_t place = 0, count = 0
        with nogil:
            while place < self.view.size:
                count += scan(&self.codewords, self.view.stream, &place, self.view.size, found)
        return count

    cdef run(self, bint anchors_only, int64_t first, int64_t stop, int64_t shares, int64_t limit):
        cdef Work work
        memset(&work, 0, sizeof(work))
        work.anchors_only = anchors_only
        pair_alloc(&work.pair, self.view)
        try:
            with nogil:
                self.search_shares(&work, first, stop, shares, min(limit, INT64_MAX // 2))
            return numbers_of(&work)
        finally:
            free(work.numbers)
            pair_free(&work.pair)

    cdef int search_shares(
        self, Work* work, int64_t first, int64_t stop, int64_t shares, int64_t room
    ) except -1 nogil:
        cdef int64_t start, size, low, high, block = 0, passed = 0, share = first, full = room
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
                if low < min(high, size) and work.size < full:
                    self.search(
                        work,
                        pair_end(self.view, start + low - 1) if low else start,
                        pair_end(self.view, start + high - 1) if high < size else start + size,
                        full,
                    )
                if high > size:
                    break
                share, full = share + 1, work.size + room
            passed += size
        return 0

    cdef int search(self, Work* work, int64_t place, int64_t stop, int64_t full) except -1 nogil:
        """Search whole pairs from byte `place` to `stop`, or until the work is `full`."""
        cdef int32_t[SCAN_ROOM] found
        cdef int64_t n, start, done = place
        cdef int64_t step = stop if full - work.size > SCAN_BATCH else self.stride
        while place < stop:
            for n in range(
                scan(&self.codewords, self.view.stream, &place, min(place + step, stop), found)
            ):
                if found[n] < done or self.side == LEFT and not self.neighbours_fit(found[n]):
                    continue
                if work.anchors_only:
                    append(work, found[n])
                elif self.is_direct:
                    self.record_direct(work, found[n])
                else:
                    start = pair_start(self.view, found[n])
                    if may_be_beside(&self.neighbour, self.view, scan, found[n], start):
                        done = self.verify(work, start)
                if work.size >= full:
                    work.size = full
                    return 0
        return 0

    cdef inline bint neighbours_fit(self, int64_t stopper) noexcept nogil:
        """Check the left words on either side of the anchor in the stream, as far as any gap."""
        cdef int64_t rank, term = self.anchor + 1, place = stopper + 1
        cdef int32_t word
        while term < self.term_count and not self.terms[term].skip:
            rank = etdc_forward(self.view.stream, &place) if place < self.view.size else END
            word = left_of(biword_of(self.view, rank))
            if rank == END or word != NONE and not accepts(&self.terms[term], word):
                return False
            term += word != NONE
        term, place = self.anchor, stopper + 1
        etdc_backward(self.view.stream, &place)
        while term and not self.terms[term].skip:
            rank = etdc_backward(self.view.stream, &place) if place > 0 else END
            word = left_of(biword_of(self.view, rank))
            if rank == END or word != NONE and not accepts(&self.terms[term - 1], word):
                return False
            term -= word != NONE
        return True

    cdef int record_direct(self, Work* work, int64_t stopper) except -1 nogil:
        """Record a confirmed hit: count the left words up to it, from the last hit if that is in
        the same pair."""
        cdef int64_t rank
        if not (work.size and work.counted_to <= stopper < work.pair_end):
            seek_start(self.view, &work.cursor, pair_start(self.view, stopper))
            work.counted_to, work.counted = work.cursor.byte, 0
            work.pair_end = pair_end(self.view, stopper)
        while work.counted_to <= stopper:
            rank = etdc_forward(self.view.stream, &work.counted_to)
            work.counted += left_of(biword_of(self.view, rank)) != NONE
        return record(work, work.cursor.pair, work.counted - 1 - self.anchor, self.term_count, 0)

    cdef int64_t verify(self, Work* work, int64_t start) except -1 nogil:
        """Decode the pair at byte `start`, record every hit in it, and return where it ends."""
        cdef Cursor reader = Cursor(0, start)
        cdef int64_t first, stop
        cdef uint64_t skipped
        if self.side == LEFT:
            read_left(self.view, &reader, &work.pair)
        else:
            read_pair(self.view, &reader, &work.pair, False)
        for first in range(work.pair.sizes[self.side] - self.term_count + 1):
            if accepts(self.terms, work.pair.words[self.side][first]):
                skipped = 0
                stop = self.match(&work.pair, 1, first, first + 1, &skipped)
                if stop:
                    seek_start(self.view, &work.cursor, start)
                    record(work, work.cursor.pair, first, stop - first, skipped)
        return reader.byte

    cdef int64_t match(
        self, const Pair* pair, int64_t term, int64_t first, int64_t place, uint64_t* skipped
    ) noexcept nogil:
        """Match from `term` on, skipping as little as may be. Returns where it ends, or 0."""
        cdef const int32_t* words = pair.words[self.side]
        cdef int64_t stop, skip, size = pair.sizes[self.side]
        while term < self.term_count and not self.terms[term].skip:
            if place == size or not accepts(&self.terms[term], words[place]):
                return 0
            term, place = term + 1, place + 1
        if term == self.term_count:
            return place
        for skip in range(min(self.terms[term].skip + 1, size - place)):
            if accepts(&self.terms[term], words[place + skip]):
                stop = self.match(pair, term + 1, first, place + skip + 1, skipped)
                if stop:
                    skipped[0] |= ((1ULL << skip) - 1) << (place - first)
                    return stop
        return 0


cdef inline int append(Work* work, int64_t number) except -1 nogil:
    cdef int64_t* numbers
    if work.size == work.capacity:
        numbers = <int64_t*> realloc(work.numbers, 8 * (2 * work.capacity + 100))
        if numbers == NULL:
            raise MemoryError
        work.numbers, work.capacity = numbers, 2 * work.capacity + 100
    work.numbers[work.size] = number
    work.size += 1
    return 0


cdef int record(
    Work* work, int64_t pair, int64_t first, int64_t length, uint64_t skipped
) except -1 nogil:
    append(work, pair)
    append(work, first)
    append(work, length)
    return append(work, <int64_t> skipped)


cdef numbers_of(Work* work):
    return np.frombuffer(PyByteArray_FromStringAndSize(<char*> work.numbers, 8 * work.size), np.int64)
