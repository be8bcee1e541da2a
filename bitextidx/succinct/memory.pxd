# Memory for kernels that run without the GIL and without numpy.

from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport calloc, malloc, realloc

cdef extern from "bitextidx/succinct/memory.h" nogil:
    void* new_table(int64_t size, void** block)
    int64_t claim(int64_t* counter, int64_t amount)
    void publish(uint64_t* place, uint64_t value)

cdef enum:
    FIRST_CAPACITY = 120  # numbers: under the 1 KiB that allocators hand out most quickly


cdef inline int _require(const void* memory) except -1 nogil:
    if memory == NULL:
        raise MemoryError
    return 0


cdef inline void* allocate(int64_t size) except NULL nogil:
    cdef void* memory = malloc(size + 1)
    _require(memory)
    return memory


cdef inline void* zeroed(int64_t size) except NULL nogil:
    """Pages that are never touched cost nothing."""
    cdef void* memory = calloc(size + 1, 1)
    _require(memory)
    return memory


cdef inline void* zeroed_table(int64_t size, void** block) except NULL nogil:
    """For reads at random. `block` gets what is to be freed."""
    cdef void* table = new_table(size, block)
    _require(table)
    return table


cdef struct Vector:  # all zeros when empty
    int64_t* items
    int64_t size
    int64_t capacity


cdef inline int push(Vector* self, int64_t item) except -1 nogil:
    cdef int64_t* items
    if self.size == self.capacity:
        items = <int64_t*> realloc(self.items, 8 * (2 * self.capacity + FIRST_CAPACITY))
        _require(items)
        self.items, self.capacity = items, 2 * self.capacity + FIRST_CAPACITY
    self.items[self.size] = item
    self.size += 1
    return 0


cdef inline bytes vector_bytes(const Vector* self):
    return (<const char*> self.items)[: 8 * self.size] if self.size else b""
