from libc.stdint cimport int64_t, uint8_t, uint32_t

cdef extern from "bitextidx/succinct/etdc.h" nogil:
    const uint32_t ETDC_FIRST_RANKS[5]
    uint32_t etdc_forward(const uint8_t* stream, int64_t* place)
    uint32_t etdc_backward(const uint8_t* stream, int64_t* place)
