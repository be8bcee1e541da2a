/* Reads the codewords that etdc.py describes, without a branch on their length.
   Both functions load four bytes, so a stream has padding on either side. */
#ifndef BITEXTIDX_ETDC_H
#define BITEXTIDX_ETDC_H

#include "bitextidx/succinct/bits.h"

static const uint32_t ETDC_FIRST_RANKS[5] = {0, 0, 128, 16512, 2113664}; /* by length */

static inline uint32_t etdc_load(const uint8_t *at) {
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

/* The rank of a codeword of `length` bytes that fills the low end of `bytes`. */
static inline uint32_t etdc_rank(uint32_t bytes, int length) {
    bytes = (bytes & 0x007F007F) | (bytes & 0x7F007F00) >> 1;
    return ((bytes & 0x3FFF) | (bytes & 0x3FFF0000) >> 2) + ETDC_FIRST_RANKS[length];
}

/* The rank of the codeword that starts at `*place`, which moves to its end. */
static inline uint32_t etdc_forward(const uint8_t *stream, int64_t *place) {
    uint32_t bytes;
    memcpy(&bytes, stream + *place, 4);
    int length = (lowest_one((bytes & 0x808080) | 0x80000000) + 1) >> 3;
    uint32_t rank = etdc_rank(etdc_load(stream + *place) >> (32 - 8 * length), length);
    *place += length;
    return rank;
}

/* The rank of the codeword that ends at `*place`, which moves to its start: the byte after the
   stopper before it. So a codeword is never taken for the end of a longer one. */
static inline uint32_t etdc_backward(const uint8_t *stream, int64_t *place) {
    uint32_t bytes = etdc_load(stream + *place - 4);
    int length = lowest_one((bytes & 0x80808000) | 1ULL << 39) >> 3;
    *place -= length;
    return etdc_rank(bytes & (uint32_t)((1ULL << 8 * length) - 1), length);
}

#endif
