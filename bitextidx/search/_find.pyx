"""Finds a pattern in a segment: choose the blocks, scan for one word, verify the others."""

cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy, memset

from bitextidx.biwords.placing cimport END, NONE
from bitextidx.store._segment cimport Structures
from bitextidx.store.pairs cimport (
    LEFT, RIGHT, Cursor, Pair, View, biword_of, ends_at, left_of, pair_alloc, pair_free,
    read_left, read_pair, seek_byte,
)
from bitextidx.succinct.bits cimport lowest_one
from bitextidx.succinct.etdc cimport etdc_backward, etdc_forward
from bitextidx.succinct.sets cimport mark_set

import numpy as np

cdef extern from "bitextidx/search/scan.h" nogil:
    enum: SCAN_BATCH
    ctypedef struct Codewords:
        uint8_t* ranks
    ctypedef int (*Scan)(const Codewords*, const uint8_t*, int64_t*, int64_t, int64_t*) noexcept nogil
    void codewords_init(Codewords* codewords, uint8_t* ranks, uint32_t biwords)
    void codewords_add(Codewords* codewords, uint32_t rank)
    int scan_horspool(const Codewords*, const uint8_t*, int64_t*, int64_t, int64_t*) noexcept
    Scan fastest_scan()

cdef enum:
    FOUND_ROOM = 288  # SCAN_BATCH, and the 32 more that a scan may need
    MOST_SETS = 3

cdef Scan scan = fastest_scan()


def use_vectors(bint wanted):
    """Choose the scan, for tests and benchmarks. Returns whether it uses vectors."""
    global scan
    scan = fastest_scan() if wanted else <Scan> scan_horspool
    return scan != <Scan> scan_horspool


cdef struct Term:
    uint8_t* words  # a bit for each word; NULL for any word
    int skip  # how many words may be skipped before this one


cdef struct Work:  # of one thread
    Cursor cursor
    Pair pair
    int64_t* hits
    int64_t count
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
    cdef Codewords[MOST_SETS] sets  # of the rarest terms; the first is the anchor's
    cdef int set_count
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
        # A right word's neighbours cost a whole pair's decoding, so if there are many candidates
        # it pays to see first whether the pair has the next rarest words at all.
        for _, n in by_count[: MOST_SETS if side == RIGHT and self.candidates > 300 else 1]:
            self.add_set(terms[n])

    def __dealloc__(self):
        cdef int64_t n
        for n in range(self.term_count):
            free(self.terms[n].words)
        for n in range(self.set_count):
            free(self.sets[n].ranks)
        free(self.terms)
        free(self.blocks)

    cdef int choose_blocks(self, list terms) except -1:
        cdef int64_t block, word, count = self.structures.blocks
        self.blocks = zeroed(2 * count)
        memset(self.blocks, 1, count)
        cdef uint8_t* marks = self.blocks + count
        for words in terms:
            memset(marks, 0, count)
            for word in words:
                if not mark_set(&self.view.languages[self.side].directory, word, marks):
                    break  # the word has no list: it is nearly everywhere
            else:
                for block in range(count):
                    self.blocks[block] &= marks[block]
        for block in range(count):
            if self.blocks[block]:
                self.bytes_to_scan += max(self.block_start(block + 1) - self.block_start(block), 0)
        return 0

    cdef inline int64_t block_start(self, int64_t block) noexcept nogil:
        return min(<int64_t> self.structures.block_starts[block], self.view.size)

    cdef int add_set(self, list words) except -1:
        cdef Codewords* codewords = &self.sets[self.set_count]
        cdef int64_t[8] bounds
        cdef int64_t word, n, at
        codewords_init(codewords, zeroed(self.view.biwords // 8 + 1), <uint32_t> self.view.biwords)
        self.set_count += 1
        for word in words:
            for n in range(self.structures.ranges_of(self.side, word, bounds)):
                for at in range(bounds[2 * n], bounds[2 * n + 1]):
                    codewords_add(
                        codewords, <uint32_t> (self.structures.holders[at] if self.side else at)
                    )
        return 0

    def find(self, int64_t first=0, int64_t stop=1, int64_t shares=1, int64_t limit=INT64_MAX):
        """The hits in some of the `shares` into which the bytes to scan are cut.

        A pair belongs to the share in which it starts. From each share come `limit` hits at the
        most. A hit is a row: pair, first token, tokens spanned, a bit for each token skipped.
        """
        cdef Work work
        cdef int64_t[:, ::1] hits
        memset(&work, 0, sizeof(work))
        pair_alloc(&work.pair, self.view)
        try:
            with nogil:
                self.search_shares(&work, first, stop, shares, limit)
            hits = result = np.empty((work.count, 4), np.int64)
            if work.count:
                memcpy(&hits[0, 0], work.hits, 32 * work.count)
            return result
        finally:
            free(work.hits)
            pair_free(&work.pair)

    def count_candidates(self):
        """Scan the whole stream for the anchor and verify nothing: the scan's own speed."""
        cdef int64_t[FOUND_ROOM] found
        cdef int64_t place = 0, count = 0
        with nogil:
            while place < self.view.size:
                count += scan(&self.sets[0], self.view.stream, &place, self.view.size, found)
        return count

    cdef int search_shares(
        self, Work* work, int64_t first, int64_t stop, int64_t shares, int64_t limit
    ) except -1 nogil:
        cdef int64_t block, start, size, low, high, passed = 0, share = first, before = 0
        for block in range(self.structures.blocks):
            start = self.block_start(block)
            size = max(self.block_start(block + 1) - start, 0) if self.blocks[block] else 0
            while size and share < stop:
                low = max(self.bytes_to_scan * share // shares - passed, 0)
                high = self.bytes_to_scan * (share + 1) // shares - passed
                if low < min(high, size) and work.count - before < limit:
                    self.search(
                        work,
                        self.next_pair(start + low),
                        self.next_pair(start + min(high, size)),
                        limit - (work.count - before),
                    )
                if high > size:
                    break
                share, before = share + 1, work.count
            passed += size
        return 0

    cdef int search(self, Work* work, int64_t place, int64_t stop, int64_t limit) except -1 nogil:
        cdef int64_t[FOUND_ROOM] found
        cdef int64_t n, before = work.count, done = place
        cdef int64_t step = 1024 if limit < SCAN_BATCH else stop
        while place < stop:
            for n in range(
                scan(&self.sets[0], self.view.stream, &place, min(place + step, stop), found)
            ):
                if found[n] < done:
                    continue
                if self.side == LEFT and not self.neighbours_fit(found[n]):
                    continue
                if self.set_count > 1 and not self.pair_has_the_others(found[n], &done):
                    continue
                self.verify(work, found[n])
                done = work.cursor.byte
                if work.count - before >= limit:
                    work.count = before + limit
                    return 0
        return 0

    cdef inline int64_t next_pair(self, int64_t place) noexcept nogil:
        """Where the first pair at or after `place` starts."""
        cdef uint64_t ends
        place -= 1
        while place < self.view.size:
            ends = ends_at(self.view.stream + place)
            if ends:
                return min(place + (lowest_one(ends) >> 3) + 1, self.view.size)
            place += 8
        return self.view.size

    cdef inline bint pair_has_the_others(self, int64_t stopper, int64_t* done) noexcept nogil:
        cdef int64_t[FOUND_ROOM] found
        cdef int64_t place, start = stopper - 8
        cdef int n
        while start > 0 and not ends_at(self.view.stream + start):
            start -= 8
        done[0] = self.next_pair(stopper + 1)
        for n in range(1, self.set_count):
            place = max(start, 0)
            if not scan(&self.sets[n], self.view.stream, &place, done[0], found):
                return False
        return True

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

    cdef int verify(self, Work* work, int64_t byte) except -1 nogil:
        """Decode the pair that holds `byte`, and record every hit in it."""
        seek_byte(self.view, &work.cursor, byte)
        cdef int64_t first, stop, pair = work.cursor.pair
        cdef uint64_t skipped
        if not 0 <= pair < self.view.pairs:
            raise ValueError("the stream has more pairs than it should")
        if self.side == LEFT:
            read_left(self.view, &work.cursor, &work.pair)
        else:
            read_pair(self.view, &work.cursor, &work.pair, False)
        for first in range(work.pair.sizes[self.side] - self.term_count + 1):
            if accepts(self.terms, work.pair.words[self.side][first]):
                skipped = 0
                stop = self.match(&work.pair, 1, first, first + 1, &skipped)
                if stop:
                    record(work, pair, first, stop - first, skipped)
        return 0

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


cdef int record(
    Work* work, int64_t pair, int64_t first, int64_t length, uint64_t skipped
) except -1 nogil:
    cdef int64_t* hits = work.hits
    if work.count == work.capacity:
        hits = <int64_t*> realloc(hits, 32 * (2 * work.capacity + 32))
        if hits == NULL:
            raise MemoryError
        work.hits, work.capacity = hits, 2 * work.capacity + 32
    hits += 4 * work.count
    hits[0], hits[1], hits[2], hits[3] = pair, first, length, <int64_t> skipped
    work.count += 1
    return 0
