"""Spots hits: as numbers for counting and choosing, and as strings for showing."""

cimport cython
from cpython.object cimport PyObject_GenericSetAttr
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from bitextidx.biwords.placing cimport NONE
from bitextidx.search.spotting.spots cimport ELSEWHERE, FREE, IN_SPOT, refine
from bitextidx.store._segment cimport Structures
from bitextidx.store._words cimport Spellings
from bitextidx.store.pairs cimport Cursor, Pair, pair_alloc, pair_free, read_pair, seek_pair
from bitextidx.succinct.interner cimport (
    Interner, hash_bytes, hash_step, interner_free, interner_init, number_of
)

from dataclasses import MISSING, fields

import numpy as np

from bitextidx.search.records import Hit

cdef str GAP = " … "
cdef tuple HIT_FIELDS = fields(Hit)


cdef inline bint in_hit(const int64_t* hit, int64_t token) noexcept nogil:
    cdef uint64_t offset = token - hit[1]
    return offset < <uint64_t> hit[2] and not (offset < 64 and <uint64_t> hit[3] >> offset & 1)


@cython.final
cdef class Spotter:
    """Serves one thread. Hits are rows as `Finder.find` gives them, and are quickest in order."""

    cdef Structures structures
    cdef int side
    cdef object identify
    cdef Spellings source, target
    cdef Cursor cursor
    cdef Pair pair
    cdef int64_t loaded
    cdef uint8_t* marks
    cdef int32_t* numbers

    def __init__(self, part, int side):
        cdef Structures structures = part.segment.structures
        words = part.segment.words
        self.structures, self.side, self.identify = structures, side, part.identify
        self.source, self.target = words[side].spellings, words[1 - side].spellings
        self.loaded = -1
        pair_alloc(&self.pair, &structures.view)
        self.marks = <uint8_t*> malloc(structures.view.longest + 1)
        self.numbers = <int32_t*> malloc(8 * (structures.view.longest + 1))
        if self.marks == NULL or self.numbers == NULL:
            raise MemoryError

    def __dealloc__(self):
        pair_free(&self.pair)
        free(self.marks)
        free(self.numbers)

    cdef int spot(self, const int64_t* hit) except -1 nogil:
        """Decode the hit's pair, and mark each of its target words."""
        if hit[0] != self.loaded:
            self.loaded = -1
            seek_pair(&self.structures.view, &self.cursor, hit[0])
            read_pair(&self.structures.view, &self.cursor, &self.pair, True)
            self.loaded = hit[0]
        cdef const int32_t* sources = self.pair.links[self.side]
        cdef const int32_t* targets = self.pair.links[1 - self.side]
        cdef int64_t link, size = self.pair.sizes[1 - self.side]
        memset(self.marks, FREE, size)
        for link in range(self.pair.link_count):
            self.marks[targets[link]] |= IN_SPOT if in_hit(hit, sources[link]) else ELSEWHERE
        refine(self.marks, size)
        return 0

    cdef int64_t list_spot(self) noexcept nogil:
        """Put the spot's words in `numbers`, with NONE at each gap, and return how many."""
        cdef int64_t token, count = 0
        for token in range(self.pair.sizes[1 - self.side]):
            if self.marks[token] & IN_SPOT:
                if count and not self.marks[token - 1] & IN_SPOT:
                    self.numbers[count] = NONE
                    count += 1
                self.numbers[count] = self.pair.words[1 - self.side][token]
                count += 1
        return count

    cdef int64_t penalty(self) noexcept nogil:
        """How poor an example the pair makes: long, lopsided, or loosely linked."""
        cdef int64_t token, unlinked = 0
        cdef int64_t source = self.pair.sizes[self.side], target = self.pair.sizes[1 - self.side]
        for token in range(target):
            unlinked += self.marks[token] == FREE
        cdef int64_t lopsided = 40 * (max(source, target) - min(source, target)) // (source + target + 1)
        return source + target + 60 * unlinked // (target + 1) + lopsided

    cdef int64_t fingerprint(self, const int64_t* hit) noexcept nogil:
        """The same for hits at the same place in pairs of the same words."""
        cdef uint64_t state = hit[1]
        cdef int side
        for side in range(2):
            state = hash_step(
                state, hash_bytes(<uint8_t*> self.pair.words[side], 4 * self.pair.sizes[side])
            )
        return <int64_t> state

    def describe(self, const int64_t[:, ::1] hits, bint judge, bint numbered=False):
        """The distinct spots, as tuples of words with "" at each gap, and a row for each hit.

        A row has the number of the hit's spot and, with `judge`, a penalty and a fingerprint.
        """
        result = np.empty((len(hits), 3 if judge else 1), np.int64)
        cdef int64_t[:, ::1] rows = result
        cdef int64_t n
        cdef Interner spots
        interner_init(&spots)
        try:
            with nogil:
                for n in range(hits.shape[0]):
                    self.spot(&hits[n, 0])
                    rows[n, 0] = number_of(&spots, self.numbers, 4 * self.list_spot())
                    if judge:
                        rows[n, 1] = self.penalty()
                        rows[n, 2] = self.fingerprint(&hits[n, 0])
            return [self.words_of(&spots, n, numbered) for n in range(spots.count)], result
        finally:
            interner_free(&spots)

    cdef tuple words_of(self, const Interner* spots, int64_t spot, bint numbered):
        cdef const int32_t* words = <const int32_t*> (spots.data + spots.starts[spot])
        cdef int64_t n, count = (spots.starts[spot + 1] - spots.starts[spot]) // 4
        if numbered:
            return tuple([words[n] for n in range(count)])
        return tuple(["" if words[n] == NONE else self.target.word(words[n]) for n in range(count)])

    def show(self, list row, copies=1):
        """A row as a `Hit`. One that spans no token stands for its whole pair."""
        cdef int64_t[4] hit = row
        cdef int64_t token, size, pair = hit[0]
        self.spot(hit)
        target = self.structures.spell(self.target, 1 - self.side, pair, &self.pair, self.numbers)
        target_spans = self.marked_spans(self.pair.sizes[1 - self.side])
        source = self.structures.spell(self.source, self.side, pair, &self.pair, self.numbers)
        size = self.pair.sizes[self.side]
        for token in range(size):
            self.marks[token] = IN_SPOT if in_hit(hit, token) else FREE
        number, origin = self.identify(row[0])
        position = f"{<int64_t> number}:{hit[1] + 1}" if hit[2] else str(number)
        return new_hit((
            number, position, origin, source, self.marked_spans(size), target, target_spans,
            join_spans(target, target_spans), copies,
        ))

    cdef tuple marked_spans(self, int64_t size):
        cdef int64_t first, token = 0
        spans = []
        while token < size:
            first = token
            while token < size and self.marks[token] & IN_SPOT:
                token += 1
            if token > first:
                spans.append((self.numbers[2 * first], self.numbers[2 * token - 1]))
            token += 1
        return tuple(spans)


cdef new_hit(tuple values):
    """`Hit(*values)`, in a fifth of the time that a frozen dataclass's `__init__` takes."""
    cdef Py_ssize_t n
    hit = object.__new__(Hit)
    for n in range(len(HIT_FIELDS)):
        field = HIT_FIELDS[n]
        if n < len(values):
            value = values[n]
        else:
            value = field.default_factory() if field.default is MISSING else field.default
        PyObject_GenericSetAttr(hit, field.name, value)
    return hit


cpdef str join_spans(str text, tuple spans):
    """The text under the spans, with an ellipsis at each gap."""
    return GAP.join([text[start:stop] for start, stop in spans])
