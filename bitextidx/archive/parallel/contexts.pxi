# Predicts from what has followed the same context before.

cdef enum:
    MAX_CONTEXTS = 24
    PAGE_NODES = 14  # as in tree.py
    WAYS = 4  # the slots in a cache line

cdef struct History:  # a row of tables.histories()
    uint8_t after[2]
    uint8_t zeros, ones

cdef struct Slot:  # what one context has seen at the nodes of one page of the tree
    uint16_t check
    uint8_t states[PAGE_NODES]

cdef uint8_t[256] ONES = [byte.bit_count() for byte in range(256)]
cdef History[256] HISTORIES = [
    {"after": row[:2], "zeros": row[2], "ones": row[3]} for row in tables.histories().tolist()
]


@cython.final
cdef class ContextTable(Part):
    """The bit histories of all contexts. It outlasts a file, so that the next can draw on it."""

    cdef Slot* slots
    cdef int shift

    def __init__(self, Py_ssize_t text_size):
        cdef int bits = table_bits(text_size, 23)
        self.slots = <Slot*>self.zeros(WAYS * sizeof(Slot) << bits)
        self.shift = 64 - bits

    cdef inline Slot* line(self, uint64_t key) noexcept nogil:
        return self.slots + WAYS * (key >> self.shift)

    cdef inline uint8_t* find(self, uint64_t key) noexcept nogil:
        """The states under `key`. A new key takes the place of the least used in its line."""
        cdef Slot* line = self.line(key)
        cdef uint16_t check = <uint16_t>(key >> 20)
        cdef int way, least = 0
        for way in range(WAYS):
            if line[way].check == check:
                return line[way].states
        for way in range(1, WAYS):  # States are numbered by how soon they can be reached.
            if line[way].states[0] < line[least].states[0]:
                least = way
        memset(line + least, 0, sizeof(Slot))
        line[least].check = check
        return line[least].states


@cython.final
cdef class Contexts(Part):
    """Turns each context's history into a probability, by what such histories have led to."""

    cdef ContextTable table
    cdef int count
    cdef uint32_t seen  # a bit for each context that has been at this node before
    cdef uint32_t hashes[MAX_CONTEXTS]
    cdef uint64_t keys[MAX_CONTEXTS]
    cdef uint8_t* pages[MAX_CONTEXTS]
    cdef Estimate* used[MAX_CONTEXTS]
    cdef Estimate* estimates

    def __init__(self, ContextTable table, int count):
        cdef History history
        cdef int i
        self.table = table
        self.count = count
        self.estimates = <Estimate*>self.zeros(count * 512 * sizeof(Estimate))
        for i in range(count * 512):
            history = HISTORIES[i & 255]
            self.estimates[i] = guess(
                ONE * (3 * history.ones + 1) // (3 * (history.zeros + history.ones) + 2), 2
            )

    cdef inline void fetch(self, int node, int first, int end) noexcept nogil:
        """Start loading some contexts' slots for the page that opens at `node`."""
        cdef int i
        for i in range(first, end):
            self.keys[i] = (<uint64_t>self.hashes[i] << 16 | i << 8 | node) * GOLDEN
            prefetch(self.table.line(self.keys[i]))

    cdef inline void open_page(self) noexcept nogil:
        cdef int i
        for i in range(self.count):
            self.pages[i] = self.table.find(self.keys[i])

    cdef inline int32_t* predict(self, int place, bint in_token, int32_t* inputs) noexcept nogil:
        cdef int i, state, count = self.count
        cdef uint32_t seen = 0
        cdef Estimate* estimates = self.estimates + 256 * in_token
        for i in range(count):
            state = self.pages[i][place]
            seen |= <uint32_t>(state != 0) << i
            self.used[i] = estimates + 512 * i + state
            inputs[i] = stretch(chance(self.used[i][0])) & -(state != 0)
        self.seen = seen
        return inputs + count

    cdef inline int familiarity(self) noexcept nogil:
        """How many of the first eight contexts have been here before."""
        return ONES[self.seen & 255]

    cdef inline void update(self, int place, int bit, bint surprised) noexcept nogil:
        cdef int i, count = self.count
        cdef uint8_t* state
        for i in range(count):
            state = self.pages[i] + place
            state[0] = HISTORIES[state[0]].after[bit]
        if surprised:
            for i in range(count):
                learn(self.used[i], bit)
