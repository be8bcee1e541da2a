/* The vector filters of scan.h for x86-64. Which of them runs is decided on the user's machine. */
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
#define AVX2 __attribute__((target("avx2,popcnt")))
#define AVX512 __attribute__((target("avx512f,avx512bw,avx512vbmi,avx512vbmi2,popcnt")))
static int has_avx512(void) {
    return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi2");
}
static int has_avx2(void) { return __builtin_cpu_supports("avx2"); }
#endif

typedef struct { __m256i low, high; } Halves;

AVX2 static inline Halves halves_of(const Codewords *set, int back) {
    Halves halves = {
        _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)set->low[back])),
        _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)set->high[back]))};
    return halves;
}

/* The buckets that have both halves of each digit. A byte with its top bit set is in none. */
AVX2 static inline __m256i having(Halves halves, __m256i digits) {
    __m256i high = _mm256_and_si256(_mm256_srli_epi16(digits, 4), _mm256_set1_epi8(7));
    return _mm256_and_si256(
        _mm256_shuffle_epi8(halves.low, digits), _mm256_shuffle_epi8(halves.high, high));
}

/* A bit for each of 32 bytes that ends a codeword whose digits all lie in one bucket of its
   length. A stopper one or two bytes before it says that the codeword is that short. */
AVX2 static inline uint64_t passes_at(const Halves *halves, const uint8_t *at) {
    __m256i last = _mm256_loadu_si256((const __m256i *)at);
    __m256i second = _mm256_loadu_si256((const __m256i *)(at - 1));
    __m256i third = _mm256_loadu_si256((const __m256i *)(at - 2));
    __m256i buckets = _mm256_blendv_epi8(
        _mm256_shuffle_epi8(halves[2].low, third), _mm256_set1_epi8(TWO_BYTE_BUCKETS), third);
    buckets = _mm256_blendv_epi8(
        _mm256_and_si256(buckets, having(halves[1], second)), _mm256_set1_epi8(ONE_BYTE_BUCKETS),
        second);
    buckets = _mm256_and_si256(
        buckets, having(halves[0], _mm256_xor_si256(last, _mm256_set1_epi8(-128))));
    return (uint32_t)~_mm256_movemask_epi8(_mm256_cmpeq_epi8(buckets, _mm256_setzero_si256()));
}

static uint8_t ONES[256][8]; /* the places of each byte's ones */

static void list_ones(void) {
    for (int byte = 0; byte < 256; byte++)
        for (int bit = 0, count = 0; bit < 8; bit++)
            if (byte >> bit & 1) ONES[byte][count++] = (uint8_t)bit;
}

/* Two ways to write `start` plus the place of each one of `passes`. Both write more than they
   need to, which spares branches: the first is for a few ones, and the second for many. */
AVX2 static inline int32_t *write_few(int32_t *found, uint64_t passes, int32_t start) {
    int32_t *end = found + _mm_popcnt_u64(passes);
    do {
        for (int n = 0; n < 3; n++, passes &= passes - 1)
            *found++ = start + lowest_one(passes | 1ULL << 63);
    } while (passes);
    return end;
}

AVX2 static inline int32_t *write_many(int32_t *found, uint64_t passes, int32_t start) {
    __m256i starts = _mm256_set1_epi32(start);
    for (int n = 0; n < 8; n++, passes >>= 8) {
        __m256i places = _mm256_cvtepu8_epi32(_mm_loadl_epi64((__m128i *)ONES[passes & 255]));
        _mm256_storeu_si256((__m256i *)found, _mm256_add_epi32(places, starts));
        found += _mm_popcnt_u64(passes & 255);
        starts = _mm256_add_epi32(starts, _mm256_set1_epi32(8));
    }
    return found;
}

AVX2 static int scan_avx2(
    const Codewords *set, const uint8_t *stream, int64_t *from, int64_t stop, int32_t *found
) {
    const Halves halves[3] = {halves_of(set, 0), halves_of(set, 1), halves_of(set, 2)};
    uint64_t passes[SCAN_BATCH]; /* of each 64 bytes in which any lane passes, and their start */
    int32_t starts[SCAN_BATCH];
    int64_t place = *from, kept = 0, passed = 0;
    for (; place < stop && passed < SCAN_BATCH; place += 64) {
        prefetch(stream + place + 1024);
        uint64_t lanes = passes_at(halves, stream + place);
        lanes |= passes_at(halves, stream + place + 32) << 32;
        if (stop - place < 64) lanes &= (1ULL << (stop - place)) - 1;
        passes[kept] = lanes;
        starts[kept] = (int32_t)place;
        kept += lanes != 0;
        passed += _mm_popcnt_u64(lanes);
    }
    int32_t *end = found;
    if (passed > 2 * kept)
        for (int n = 0; n < kept; n++) end = write_many(end, passes[n], starts[n]);
    else
        for (int n = 0; n < kept; n++) end = write_few(end, passes[n], starts[n]);
    *from = place;
    return keep_members(set, stream, found, (int)passed);
}

#ifdef AVX512
AVX512 static inline __m512i buckets_of(const uint8_t *table, __m512i bytes) {
    return _mm512_permutex2var_epi8(
        _mm512_loadu_si512(table), bytes, _mm512_loadu_si512(table + 64));
}

AVX512 static int scan_avx512(
    const Codewords *set, const uint8_t *stream, int64_t *from, int64_t stop, int32_t *restrict found
) {
    const __m512i lanes = _mm512_set_epi64(
        0x3F3E3D3C3B3A3938, 0x3736353433323130, 0x2F2E2D2C2B2A2928, 0x2726252423222120,
        0x1F1E1D1C1B1A1918, 0x1716151413121110, 0x0F0E0D0C0B0A0908, 0x0706050403020100);
    const uint64_t always = set->endings != NULL; /* a branch would often be guessed wrong */
    int passed = 0;
    int64_t place = *from;
    for (; place < stop && passed < SCAN_BATCH; place += 64) {
        prefetch(stream + place + 1024);
        /* A lane passes if one bucket of its codeword's length has all of its digits. */
        __m512i last = _mm512_loadu_si512(stream + place);
        __m512i second = _mm512_loadu_si512(stream + place - 1);
        __m512i third = _mm512_loadu_si512(stream + place - 2);
        __m512i before = _mm512_mask_mov_epi8(
            buckets_of(set->buckets[2], third), _mm512_movepi8_mask(third),
            _mm512_set1_epi8(TWO_BYTE_BUCKETS));
        before = _mm512_mask_mov_epi8(
            _mm512_and_si512(before, buckets_of(set->buckets[1], second)),
            _mm512_movepi8_mask(second), _mm512_set1_epi8(ONE_BYTE_BUCKETS));
        uint64_t passes = _mm512_mask_test_epi8_mask(
            _mm512_movepi8_mask(last), before, buckets_of(set->buckets[0], last));
        if (!(passes | always)) continue;
        if (stop - place < 64) passes &= (1ULL << (stop - place)) - 1;
        __m512i packed = _mm512_maskz_compress_epi8(passes, lanes);
        int written = passed;
        passed += (int)_mm_popcnt_u64(passes);
        do {
            __m512i places = _mm512_cvtepu8_epi32(_mm512_castsi512_si128(packed));
            _mm512_storeu_si512(
                found + written, _mm512_add_epi32(places, _mm512_set1_epi32((int)place)));
            packed = _mm512_alignr_epi32(packed, packed, 4);
        } while ((written += 16) < passed);
    }
    *from = place;
    return keep_members(set, stream, found, passed);
}
#endif

/* The scan with vectors of `width` bytes, or NULL if this processor cannot. */
static inline Scan vector_scan(int width) {
#ifdef AVX512
    if (width == 64 && has_avx512()) return scan_avx512;
#endif
    if (width != 32 || !has_avx2()) return NULL;
    list_ones();
    return scan_avx2;
}
