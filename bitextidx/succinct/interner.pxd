# A hash table that numbers byte strings in the order in which they first appear.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcmp, memcpy, memset

cdef enum:
    ABSENT = -1


cdef struct Slot:
    uint32_t hash
    int32_t number  # plus one: 0 marks an empty slot


cdef struct Interner:
    Slot* slots
    int64_t slot_count  # a power of two, and at least twice `count`
    int64_t count
    int64_t* starts  # string i is data[starts[i]:starts[i + 1]]
    uint8_t* data
    int64_t capacity


cdef inline void interner_init(Interner* table) noexcept nogil:
    memset(table, 0, sizeof(Interner))


cdef inline void interner_free(Interner* table) noexcept nogil:
    free(table.slots)
    free(table.starts)
    free(table.data)
    interner_init(table)


cdef inline uint64_t hash_step(uint64_t state, uint64_t value) noexcept nogil:
    state = (state ^ value) * 0x9E3779B97F4A7C15ULL
    return state ^ (state >> 32)


cdef inline uint64_t hash_bytes(const uint8_t* key, int64_t size) noexcept nogil:
    cdef uint64_t state = size, word = 0
    while size >= 8:
        memcpy(&word, key, 8)
        state = hash_step(state, word)
        key += 8
        size -= 8
    word = 0
    while size:
        size -= 1
        word = word << 8 | key[size]
    return hash_step(state * 0x100000001B3ULL, word)


cdef inline int _grow_slots(Interner* table) except -1 nogil:
    cdef int64_t old, new, count = max(256, 2 * table.slot_count)
    cdef int64_t* starts = <int64_t*> realloc(table.starts, (count // 2 + 1) * sizeof(int64_t))
    if starts != NULL:
        table.starts = starts
    cdef Slot* slots = <Slot*> calloc(count, sizeof(Slot))
    if starts == NULL or slots == NULL:
        free(slots)
        raise MemoryError
    starts[0] = 0
    for old in range(table.slot_count):
        if table.slots[old].number:
            new = table.slots[old].hash & (count - 1)
            while slots[new].number:
                new = (new + 1) & (count - 1)
            slots[new] = table.slots[old]
    free(table.slots)
    table.slots = slots
    table.slot_count = count
    return 0


cdef inline int _append(Interner* table, const uint8_t* key, int64_t size) except -1 nogil:
    cdef int64_t used = table.starts[table.count]
    cdef uint8_t* data
    if used + size >= table.capacity:
        data = <uint8_t*> realloc(table.data, 2 * (used + size) + 1024)
        if data == NULL:
            raise MemoryError
        table.data = data
        table.capacity = 2 * (used + size) + 1024
    memcpy(table.data + used, key, size)
    table.count += 1
    table.starts[table.count] = used + size
    return 0


cdef inline Slot* _slot_of(
    const Interner* table, const void* key, int64_t size, uint32_t hash
) noexcept nogil:
    """The string's slot, or the empty one that it would get."""
    cdef int64_t place = hash & (table.slot_count - 1)
    cdef int32_t number
    while table.slots[place].number:
        number = table.slots[place].number - 1
        if (
            table.slots[place].hash == hash
            and table.starts[number + 1] - table.starts[number] == size
            and memcmp(table.data + table.starts[number], key, size) == 0
        ):
            break
        place = (place + 1) & (table.slot_count - 1)
    return table.slots + place


cdef inline int32_t find_number(const Interner* table, const void* key, int64_t size) noexcept nogil:
    """The string's number, or ABSENT."""
    if not table.count:
        return ABSENT
    return _slot_of(table, key, size, <uint32_t> hash_bytes(<const uint8_t*> key, size)).number - 1


cdef inline int32_t number_of(Interner* table, const void* key, int64_t size) except -1 nogil:
    """The string's number. A new string gets the next one."""
    if 2 * table.count >= table.slot_count:
        _grow_slots(table)
    cdef uint32_t hash = <uint32_t> hash_bytes(<const uint8_t*> key, size)
    cdef Slot* slot = _slot_of(table, key, size, hash)
    if not slot.number:
        _append(table, <const uint8_t*> key, size)
        slot[0] = Slot(hash, <int32_t> table.count)
    return slot.number - 1


cdef inline list interned_strings(Interner* table):
    cdef int64_t i
    return [table.data[table.starts[i] : table.starts[i + 1]] for i in range(table.count)]
