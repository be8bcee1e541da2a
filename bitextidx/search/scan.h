/* Finds the codewords of a set in a stretch of the stream.

   Set-Horspool slides a window as long as the shortest codeword, checks backwards from the
   window's last byte, and shifts by that byte. The backward check needs no trie of pointers:
   ETDC is dense, so the bytes read backwards spell an index into a bitmap of ranks.

   Codewords are short, so the shifts are too. Where the processor has AVX2, a filter on each
   codeword's last three bytes chooses the windows instead, 32 at a time. */
#ifndef BITEXTIDX_SCAN_H
#define BITEXTIDX_SCAN_H

#include "bitextidx/succinct/etdc.h"

enum { SCAN_BATCH = 256 };

/* A set of 7-bit digits, as the vector lookup wants it: bit d >> 4 of byte d & 15. */
typedef struct { uint8_t rows[16]; } Digits;

typedef struct {
    uint8_t *ranks; /* a bit for each biword, and one more that stays 0 */
    uint32_t biwords;
    int shortest;
    /* digits[n][k]: the digits found k bytes before the end of a member of n + 1 bytes.
       Four-byte codewords count as three-byte ones. */
    Digits digits[3][3];
} Codewords;

static inline void codewords_init(Codewords *set, uint8_t *zeroed_ranks, uint32_t biwords) {
    memset(set, 0, sizeof *set);
    set->ranks = zeroed_ranks;
    set->biwords = biwords;
    set->shortest = 3;
}

static inline void codewords_add(Codewords *set, uint32_t rank) {
    int length = 1;
    while (length < 4 && rank >= ETDC_FIRST_RANKS[length + 1]) length++;
    set->ranks[rank >> 3] |= (uint8_t)(1 << (rank & 7));
    uint32_t digits = rank - ETDC_FIRST_RANKS[length];
    if (length == 4) length = 3;
    if (length < set->shortest) set->shortest = length;
    for (int back = 0; back < length; back++, digits >>= 7)
        set->digits[length - 1][back].rows[digits & 15] |= (uint8_t)(1 << (digits >> 4 & 7));
}

/* Whether the codeword whose stopper is at `last` is a member. */
static inline int is_member(const Codewords *set, const uint8_t *stream, int64_t last) {
    int64_t place = last + 1;
    uint32_t rank = etdc_backward(stream, &place);
    if (rank > set->biwords) rank = set->biwords;
    return set->ranks[rank >> 3] >> (rank & 7) & 1;
}

/* A scan puts in `found` the places of the members' stoppers from `*from` up to `stop`. It ends
   once it has SCAN_BATCH (with room needed for 32 more), moves `*from`, and returns how many. */
typedef int (*Scan)(const Codewords *, const uint8_t *, int64_t *from, int64_t stop, int64_t *found);

static inline int has_digit(const Codewords *set, int back, uint8_t digit) {
    int row = set->digits[1][back].rows[digit & 15] | set->digits[2][back].rows[digit & 15];
    return row >> (digit >> 4) & 1;
}

static int scan_horspool(
    const Codewords *set, const uint8_t *stream, int64_t *from, int64_t stop, int64_t *found
) {
    int count = 0;
    int64_t last = *from;
    while (last < stop && count < SCAN_BATCH) {
        uint8_t byte = stream[last];
        int shift = set->shortest;
        if (byte & 0x80) { /* a stopper is inside no codeword, so the shift is whole */
            found[count] = last;
            count += is_member(set, stream, last);
        } else if (shift > 1 && has_digit(set, 1, byte)) {
            shift = 1;
        } else if (shift > 2 && has_digit(set, 2, byte)) {
            shift = 2;
        }
        last += shift;
    }
    *from = last;
    return count;
}

#if defined(__x86_64__) || defined(_M_X64)
#include <immintrin.h>

#if defined(_MSC_VER) && !defined(__clang__)
#define AVX2
static int has_avx2(void) {
    int basic[4], extended[4];
    __cpuid(basic, 1);
    __cpuidex(extended, 7, 0);
    return (basic[2] >> 27 & 1) && (_xgetbv(0) & 6) == 6 && (extended[1] >> 5 & 1);
}
#else
#define AVX2 __attribute__((target("avx2")))
static int has_avx2(void) { return __builtin_cpu_supports("avx2"); }
#endif

AVX2 static inline __m256i rows_of(const Digits *digits, __m256i bytes) {
    __m256i rows = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)digits->rows));
    return _mm256_shuffle_epi8(rows, _mm256_and_si256(bytes, _mm256_set1_epi8(15)));
}

/* FF for each byte whose digit is missing from the row that goes with it. */
AVX2 static inline __m256i missing(__m256i rows, __m256i bytes) {
    __m256i high = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(15));
    __m256i bit = _mm256_shuffle_epi8(_mm256_set1_epi64x((int64_t)0x8040201008040201ULL), high);
    return _mm256_cmpeq_epi8(_mm256_and_si256(rows, bit), _mm256_setzero_si256());
}

AVX2 static int scan_avx2(
    const Codewords *shared, const uint8_t *stream, int64_t *from, int64_t stop, int64_t *found
) {
    const Codewords copy = *shared, *set = &copy; /* so the tables can stay in registers */
    int count = 0;
    int64_t place = *from;
    for (; place < stop && count < SCAN_BATCH; place += 32) {
        /* Each lane takes its byte for a stopper. The top bits of the two bytes before it give
           the codeword's length, and a blend on them picks the tables of that length. */
        __m256i last = _mm256_loadu_si256((const __m256i *)(stream + place));
        __m256i second = _mm256_loadu_si256((const __m256i *)(stream + place - 1));
        __m256i third = _mm256_loadu_si256((const __m256i *)(stream + place - 2));
        __m256i last_rows = _mm256_blendv_epi8(
            _mm256_blendv_epi8(
                rows_of(&set->digits[2][0], last), rows_of(&set->digits[1][0], last), third),
            rows_of(&set->digits[0][0], last), second);
        __m256i second_rows = _mm256_blendv_epi8(
            rows_of(&set->digits[2][1], second), rows_of(&set->digits[1][1], second), third);
        __m256i fails = _mm256_andnot_si256(third, missing(rows_of(&set->digits[2][2], third), third));
        fails = _mm256_andnot_si256(second, _mm256_or_si256(fails, missing(second_rows, second)));
        fails = _mm256_or_si256(fails, missing(last_rows, last));
        uint64_t passes = (uint32_t)_mm256_movemask_epi8(_mm256_andnot_si256(fails, last));
        if (stop - place < 32) passes &= (1ULL << (stop - place)) - 1;
        for (; passes; passes &= passes - 1) {
            found[count] = place + lowest_one(passes);
            count += is_member(set, stream, found[count]);
        }
    }
    *from = place;
    return count;
}

static inline Scan fastest_scan(void) { return has_avx2() ? scan_avx2 : scan_horspool; }
#else
static inline Scan fastest_scan(void) { return scan_horspool; }
#endif

#endif
