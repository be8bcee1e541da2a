/* The vector filter of scan.h for 64-bit ARM, where every processor has NEON. */
#include <arm_neon.h>

typedef struct { uint8x16x4_t low, high; } Table; /* for the digits below 64, and the others */

static inline Table table_of(const uint8_t *buckets) {
    Table table;
    for (int n = 0; n < 4; n++) {
        table.low.val[n] = vld1q_u8(buckets + 16 * n);
        table.high.val[n] = vld1q_u8(buckets + 64 + 16 * n);
    }
    return table;
}

/* The buckets that have each digit. A byte with its top bit set is in none. */
static inline uint8x16_t buckets_of(const Table *table, uint8x16_t digits) {
    uint8x16_t low = vqtbl4q_u8(table->low, digits);
    return vqtbx4q_u8(low, table->high, veorq_u8(digits, vdupq_n_u8(64)));
}

static int scan_neon(
    const Codewords *set, const uint8_t *stream, int64_t *from, int64_t stop, int32_t *found
) {
    const Table tables[3] = {
        table_of(set->buckets[0]), table_of(set->buckets[1]), table_of(set->buckets[2])};
    const uint8x16_t top = vdupq_n_u8(0x80);
    int passed = 0;
    int64_t place = *from;
    for (; place < stop && passed < SCAN_BATCH; place += 16) {
        /* A lane passes if one bucket of its codeword's length has all of its digits. */
        uint8x16_t last = vld1q_u8(stream + place);
        uint8x16_t second = vld1q_u8(stream + place - 1);
        uint8x16_t third = vld1q_u8(stream + place - 2);
        uint8x16_t before = vbslq_u8(
            vtstq_u8(third, top), vdupq_n_u8(TWO_BYTE_BUCKETS), buckets_of(&tables[2], third));
        before = vbslq_u8(
            vtstq_u8(second, top), vdupq_n_u8(ONE_BYTE_BUCKETS),
            vandq_u8(before, buckets_of(&tables[1], second)));
        uint8x16_t lanes = vtstq_u8(before, buckets_of(&tables[0], veorq_u8(last, top)));
        /* NEON gathers no bit from each lane, but narrowing gives four. One of them is kept. */
        uint8x8_t narrow = vshrn_n_u16(vreinterpretq_u16_u8(lanes), 4);
        uint64_t passes = vget_lane_u64(vreinterpret_u64_u8(narrow), 0) & 0x1111111111111111ULL;
        if (stop - place < 16) passes &= (1ULL << 4 * (stop - place)) - 1;
        for (; passes; passes &= passes - 1)
            found[passed++] = (int32_t)place + lowest_one(passes) / 4;
    }
    *from = place;
    return keep_members(set, stream, found, passed);
}

/* The scan with vectors of `width` bytes, or NULL if this processor cannot. */
static inline Scan vector_scan(int width) { return width == 16 ? scan_neon : NULL; }
