/* Operations on 64-bit words that C does not spell portably. Little-endian machines only. */
#ifndef BITEXTIDX_BITS_H
#define BITEXTIDX_BITS_H

#include <stdint.h>
#include <string.h>
#if defined(_MSC_VER)
#include <intrin.h>
#elif defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "bitextidx maps little-endian files, and needs a little-endian machine"
#endif

static inline uint64_t load64(const uint8_t *at) {
    uint64_t word;
    memcpy(&word, at, 8);
    return word;
}

/* Each byte of the result counts the ones in that byte of `word` and in those below it. */
static inline uint64_t running_ones(uint64_t word) {
    word -= (word >> 1) & 0x5555555555555555ULL;
    word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL);
    return ((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL;
}

static inline int count_ones(uint64_t word) { return (int)(running_ones(word) >> 56); }

/* The places of the lowest and the highest one. `word` is not zero. */
#if defined(_MSC_VER)
static inline int lowest_one(uint64_t word) {
    unsigned long place;
    _BitScanForward64(&place, word);
    return (int)place;
}
static inline int highest_one(uint64_t word) {
    unsigned long place;
    _BitScanReverse64(&place, word);
    return (int)place;
}
#else
static inline int lowest_one(uint64_t word) { return __builtin_ctzll(word); }
static inline int highest_one(uint64_t word) { return 63 - __builtin_clzll(word); }
#endif

/* Asks for memory that will soon be read. Any address will do. */
#if defined(_MSC_VER)
static inline void prefetch(const void *address) { (void)address; }
#else
static inline void prefetch(const void *address) { __builtin_prefetch(address); }
#endif

/* The place of the one that has `n` ones below it. `word` has more than `n`. */
static inline int nth_one(uint64_t word, int n) {
    const uint64_t tops = 0x8080808080808080ULL;
    uint64_t sums = running_ones(word);
    int skipped = lowest_one(((sums | tops) - (n + 1) * 0x0101010101010101ULL) & tops) - 7;
    word >>= skipped;
    for (n -= (int)((sums << 8 >> skipped) & 0xFF); n; n--) word &= word - 1;
    return skipped + lowest_one(word);
}

#endif
