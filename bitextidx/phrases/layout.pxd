"""What the kernels that read, code and write Moses lines agree on."""

from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libc.stdlib cimport qsort


cdef enum:
    MOST_WORDS = 255  # of a phrase. A link is then 16 bits: target position << 8 | source position.
    MOST_LINKS = 4096

# A line's layout is its text with each piece swapped for one of these bytes, which UTF-8 never
# holds. A piece that would not be spelled back the same stays in the layout as it is.
cdef enum:
    SOURCE = 0xF8
    TARGET = 0xF9
    SCORE = 0xFA
    COUNT = 0xFB
    LINKS_BY_TARGET = 0xFC
    LINKS_BY_SOURCE = 0xFD
    LINKS_AS_WRITTEN = 0xFE  # spells nothing: says only that the line has links


cdef inline int compare_links(const void* first, const void* second) noexcept nogil:
    return <int> (<const uint16_t*> first)[0] - <int> (<const uint16_t*> second)[0]


cdef inline void sort_links(uint16_t* links, int count) noexcept nogil:
    cdef int place
    for place in range(1, count):
        if links[place] < links[place - 1]:
            qsort(links, count, sizeof(uint16_t), compare_links)
            return


cdef inline uint16_t flipped(uint16_t link) noexcept nogil:
    return <uint16_t> (link << 8 | link >> 8)


cdef inline uint8_t* format_position(uint8_t* out, int position) noexcept nogil:
    cdef int size = 1 + (position > 9) + (position > 99), place
    for place in range(size - 1, -1, -1):
        out[place] = c"0" + position % 10
        position //= 10
    return out + size


cdef inline uint8_t* format_links(
    uint8_t* out, const uint16_t* links, int count, uint8_t order
) noexcept nogil:
    """Write links that are sorted by target as `0-0 2-1`, in up to 8 bytes each. Gives the end."""
    cdef uint16_t[MOST_LINKS] by_source
    cdef uint16_t link
    cdef int place
    if order == LINKS_BY_SOURCE:
        for place in range(count):
            by_source[place] = flipped(links[place])
        sort_links(by_source, count)
    for place in range(count):
        link = flipped(by_source[place]) if order == LINKS_BY_SOURCE else links[place]
        if place:
            out[0] = c" "
            out += 1
        out = format_position(out, link & 0xFF)
        out[0] = c"-"
        out = format_position(out + 1, link >> 8)
    return out


cdef inline int hash_words(const uint8_t* phrase, Py_ssize_t size, uint32_t* out) noexcept nogil:
    """The FNV-1a hash of each word of a source phrase. Gives the number of words."""
    cdef int count = 1
    cdef Py_ssize_t place
    out[0] = 0x811C9DC5U
    for place in range(size):
        if phrase[place] == c" " and count < MOST_WORDS:
            out[count] = 0x811C9DC5U
            count += 1
        else:
            out[count - 1] = (out[count - 1] ^ phrase[place]) * 0x01000193U
    return count
