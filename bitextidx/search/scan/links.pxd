# A decoded pair's links, arranged so that those of a few words are found without the others.

from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport free
from libc.string cimport memset

from bitextidx.store.pairs cimport Pair
from bitextidx.succinct.memory cimport allocate

cdef enum:
    NO_LINK = -1


cdef struct LinkIndex:  # the source is the side searched, and the target the other
    int32_t* first  # by source word: its first link
    int32_t* next  # by link: its source word's next
    const int32_t* targets  # by link
    int32_t* fertility  # by target word: how many links it has


cdef inline int links_alloc(LinkIndex* self, int64_t longest) except -1 nogil:
    self.first = <int32_t*> allocate(3 * longest * sizeof(int32_t))
    self.next, self.fertility = self.first + longest, self.first + 2 * longest
    return 0


cdef inline void links_free(LinkIndex* self) noexcept nogil:
    free(self.first)


cdef inline void index_links(LinkIndex* self, const Pair* pair, int side) noexcept nogil:
    cdef const int32_t* sources = pair.links[side]
    cdef int64_t link
    self.targets = pair.links[1 - side]
    memset(self.first, NO_LINK, pair.sizes[side] * sizeof(int32_t))
    memset(self.fertility, 0, pair.sizes[1 - side] * sizeof(int32_t))
    for link in range(pair.link_count - 1, -1, -1):
        self.next[link] = self.first[sources[link]]
        self.first[sources[link]] = <int32_t> link
        self.fertility[self.targets[link]] += 1
