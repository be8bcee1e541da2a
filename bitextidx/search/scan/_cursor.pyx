"""Decodes a pair, and goes through a query's hits in it."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t
from libc.stdlib cimport free

from bitextidx.search.scan._query cimport Pattern, Phrase, Term, accepts, match
from bitextidx.search.scan.any_order cimport assign, assignment_alloc, assignment_free
from bitextidx.search.scan.links cimport index_links, links_alloc, links_free
from bitextidx.search.scan.pacing cimport spend
from bitextidx.store.entries cimport LEFT
from bitextidx.store.pairs cimport Cursor, pair_alloc, pair_free, read_left, read_pair
from bitextidx.succinct.memory cimport allocate
from bitextidx.succinct.sorting cimport sort_numbers

cdef enum:
    STEPS_A_BYTE = 4  # of decoding


@cython.final
cdef class HitCursor:
    """Serves one thread. Without links it tells only whether and where there are hits."""

    def __init__(self, CompiledQuery query, bint with_links):
        self.query, self.view, self.side = query, &query.structures.view, query.side
        self.with_links, self.start = with_links, -1
        pair_alloc(&self.pair, self.view)
        if with_links:
            links_alloc(&self.links, self.view.longest)
        self.tokens = <int32_t*> allocate((query.most_tokens + 1) * sizeof(int32_t))
        self.trial = <int32_t*> allocate((query.most_tokens + 1) * sizeof(int32_t))
        if query.is_any_order:
            assignment_alloc(
                &self.assignment, query.phrases, query.phrase_count, query.most_tokens,
                self.view.longest,
            )
            self.assignment.steps_left = &self.steps_left

    def __dealloc__(self):
        pair_free(&self.pair)
        links_free(&self.links)
        assignment_free(&self.assignment)
        free(self.tokens)
        free(self.trial)

    cdef int seek(self, int64_t key) except -1 nogil:
        """Decode a key's pair, unless it is in hand, so that `advance` gives the key's hits."""
        cdef int64_t start = min(max(key >> TOKEN_BITS, 0), self.view.size), token = <uint32_t> key
        cdef Cursor reader = Cursor(0, start)
        if start != self.start:
            self.start = -1
            if self.side == LEFT and not self.with_links:
                read_left(self.view, &reader, &self.pair)
            else:
                read_pair(self.view, &reader, &self.pair, self.with_links)
            if self.with_links:
                index_links(&self.links, &self.pair, self.side)
            self.start, self.end = start, reader.byte
            spend(&self.steps_left, STEPS_A_BYTE * (self.end - start))
        self.next_token, self.stop_token = 0, self.pair.sizes[self.side]
        if token < EVERY_HIT:
            self.next_token, self.stop_token = token, min(token + 1, self.stop_token)
        return 0

    cdef int advance(self) except -1 nogil:
        """Move to the next hit. False if there is none."""
        cdef const int32_t* words = self.pair.words[self.side]
        cdef int64_t token, first = self.next_token, stop = self.stop_token
        self.next_token = stop
        if first < stop and self.query.is_any_order:
            self.token_count = assign(
                &self.assignment, words, self.pair.sizes[self.side],
                &self.links if self.with_links else NULL, self.tokens,
            )
            sort_numbers(self.tokens, self.token_count)
            return self.token_count > 0
        cdef const Phrase* phrase = self.query.phrases
        cdef Term start = phrase.patterns[0].terms[0] if phrase.size == 1 else Term(NULL, 0)
        for token in range(first, stop):
            if accepts(&start, words[token]) and self.match_at(<int32_t> token):
                self.next_token = token + 1
                return True
        return False

    cdef int match_at(self, int32_t first) except -1 nogil:
        """Whether a hit starts at a token. Where several patterns match, the longest is the hit."""
        cdef const Pattern* pattern
        cdef const int32_t* words = self.pair.words[self.side]
        cdef int64_t n, last = -1
        for n in range(self.query.phrases.size):
            pattern = self.query.phrases.patterns + n
            spend(&self.steps_left, pattern.cost)
            self.trial[0] = first
            if accepts(pattern.terms, words[first]) and match(
                pattern, 1, words, self.pair.sizes[self.side], self.trial
            ):
                if last < 0:
                    self.pattern = n
                if self.trial[pattern.size - 1] > last:
                    last, self.token_count = self.trial[pattern.size - 1], pattern.size
                    self.tokens, self.trial = self.trial, self.tokens
        return last >= 0
