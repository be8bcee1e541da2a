"""A row of bytes that grows."""

from libc.stdint cimport int32_t, uint8_t
from libc.stdlib cimport realloc
from libc.string cimport memcpy


cdef struct Buffer:
    uint8_t* data  # the owner frees it
    Py_ssize_t size
    Py_ssize_t capacity


cdef inline uint8_t* reserve(Buffer* buffer, Py_ssize_t more) except NULL nogil:
    """The end of the buffer, with room for `more` bytes and a terminator."""
    cdef Py_ssize_t wanted = buffer.size + more + 1
    cdef uint8_t* data
    if wanted > buffer.capacity:
        wanted += wanted // 2 + 256
        data = <uint8_t*> realloc(buffer.data, wanted)
        if data == NULL:
            with gil:
                raise MemoryError
        buffer.data = data
        buffer.capacity = wanted
    return buffer.data + buffer.size


cdef inline int append(Buffer* buffer, const void* data, Py_ssize_t size) except -1 nogil:
    memcpy(reserve(buffer, size), data, size)
    buffer.size += size
    return 0


cdef inline int append_byte(Buffer* buffer, uint8_t byte) except -1 nogil:
    return append(buffer, &byte, 1)


cdef inline int append_int32(Buffer* buffer, int32_t value) except -1 nogil:
    return append(buffer, &value, sizeof(int32_t))


cdef inline bytes content(Buffer* buffer):
    return buffer.data[: buffer.size] if buffer.size else b""
