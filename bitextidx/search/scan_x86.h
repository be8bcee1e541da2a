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
#define AVX2 __attribute__((target("avx2")))
#define AVX512 __attribute__((target("avx512f,avx512bw,avx512vbmi,avx512vbmi2,popcnt")))
static int has_avx512(void) {
    return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi2");
}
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
    const Codewords *shared, const uint8_t *stream, int64_t *from, int64_t stop, int32_t *found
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
            found[count] = (int32_t)place + lowest_one(passes);
            count += is_member(set, stream, found[count]);
        }
    }
    *from = place;
    return count;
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
    const uint64_t always = set->is_common;
    int passed = 0, count = 0;
    int64_t place = *from;
    for (; place < stop && passed < SCAN_BATCH; place += 64) {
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
    for (int n = 0; n < passed; n++) {
        found[count] = found[n];
        count += is_member(set, stream, found[n]);
    }
    *from = place;
    return count;
}
#endif

/* The scan that looks at `width` bytes at once, or NULL if this processor cannot. */
static inline Scan vector_scan(int width) {
#ifdef AVX512
    if (width == 64 && has_avx512()) return scan_avx512;
#endif
    return width == 32 && has_avx2() ? scan_avx2 : NULL;
}
